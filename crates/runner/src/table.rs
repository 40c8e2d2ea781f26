//! Typed tables, written by polars as Parquet or CSV.

use anyhow::Result;
use gcl_core::Score;
use polars::prelude::{Column, CsvWriter, DataFrame, DataType, ParquetWriter, SerWriter};

/// A table with a line for each of `rows`, built a column at a time.
pub(crate) struct Table<'a, R> {
    rows: &'a [R],
    columns: Vec<Column>,
}

impl<'a, R> Table<'a, R> {
    pub(crate) fn new(rows: &'a [R]) -> Self {
        Self {
            rows,
            columns: Vec::new(),
        }
    }

    pub(crate) fn text<T: ToString>(&mut self, name: &str, cell: impl Fn(&'a R) -> T) -> &mut Self {
        self.optional_text(name, |row| Some(cell(row).to_string()))
    }

    pub(crate) fn optional_text(
        &mut self,
        name: &str,
        cell: impl Fn(&'a R) -> Option<String>,
    ) -> &mut Self {
        self.push(Column::new(name.into(), self.cells(&cell)))
    }

    pub(crate) fn count(&mut self, name: &str, cell: impl Fn(&'a R) -> usize) -> &mut Self {
        self.integer(name, |row| Some(cell(row) as i64))
    }

    pub(crate) fn integer(&mut self, name: &str, cell: impl Fn(&'a R) -> Option<i64>) -> &mut Self {
        self.push(Column::new(name.into(), self.cells(&cell)))
    }

    pub(crate) fn real<T: Into<Option<f64>>>(
        &mut self,
        name: &str,
        cell: impl Fn(&'a R) -> T,
    ) -> &mut Self {
        self.push(Column::new(
            name.into(),
            self.cells(&|row| cell(row).into()),
        ))
    }

    pub(crate) fn flag(&mut self, name: &str, cell: impl Fn(&'a R) -> Option<bool>) -> &mut Self {
        self.push(Column::new(name.into(), self.cells(&cell)))
    }

    /// Adds the fields of a score.
    pub(crate) fn score(&mut self, score: impl Fn(&'a R) -> &'a Score) -> &mut Self {
        self.real("divergence", |row| score(row).divergence)
            .real("alpha", |row| score(row).alpha)
            .real("internal", |row| score(row).internal)
            .real("external", |row| score(row).external)
            .real("joint", |row| score(row).joint)
            .real("joint_alpha", |row| score(row).joint_alpha)
            .real("baseline", |row| score(row).baseline)
            .flag("alpha_at_limit", |row| Some(score(row).alpha_at_limit))
            .text("method", |row| score(row).method)
            .real("local", |row| score(row).local)
            .real("local_alpha", |row| score(row).local_alpha)
            .real("standard_error", |row| score(row).standard_error)
            .real("local_standard_error", |row| {
                score(row).local_standard_error
            })
            .count("communities", |row| score(row).communities)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name().as_str())
    }

    pub(crate) fn parquet(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        ParquetWriter::new(&mut bytes)
            .finish(&mut DataFrame::new(self.rows.len(), self.columns.clone())?)?;
        Ok(bytes)
    }

    pub(crate) fn csv(&self) -> Result<Vec<u8>> {
        csv(self.rows.len(), &self.columns)
    }

    fn cells<T>(&self, cell: &dyn Fn(&'a R) -> Option<T>) -> Vec<Option<T>> {
        self.rows.iter().map(cell).collect()
    }

    fn push(&mut self, column: Column) -> &mut Self {
        self.columns.push(column);
        self
    }
}

/// Text cells are guarded, since CSV files end up in spreadsheets.
fn csv(height: usize, columns: &[Column]) -> Result<Vec<u8>> {
    let guard = |column: &Column| -> Result<Column> {
        if column.dtype() != &DataType::String {
            return Ok(column.clone());
        }
        let guarded = |text: &str| graph_core::spreadsheet_text(text).into_owned();
        let cells: Vec<Option<String>> =
            column.str()?.iter().map(|cell| cell.map(guarded)).collect();
        Ok(Column::new(column.name().clone(), cells))
    };
    let mut frame = DataFrame::new(height, columns.iter().map(guard).collect::<Result<_>>()?)?;
    let mut bytes = Vec::new();
    CsvWriter::new(&mut bytes).finish(&mut frame)?;
    Ok(bytes)
}
