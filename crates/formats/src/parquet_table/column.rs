//! The values of one Parquet column.

use std::borrow::Cow;

use half::f16;
use parquet::basic::{ConvertedType, LogicalType, Type as Physical};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{ByteArray, DataType, FixedLenByteArray};
use parquet::file::reader::FileReader;
use parquet::schema::types::ColumnDescriptor;

use super::{ParquetTable, damaged};
use crate::error::{Result, fault, refuse, shown};

/// Rows decoded at a time, so that the limit is checked before much is allocated.
const BATCH_ROWS: usize = 4096;

/// One of the vectors is filled.
pub(crate) struct Column<'a> {
    name: &'a str,
    /// Wide enough for `u64` and `i64` alike.
    integers: Vec<i128>,
    reals: Vec<f64>,
    texts: Vec<ByteArray>,
}

pub(super) fn is_numeric(column: &ColumnDescriptor) -> bool {
    let is_plain = matches!(
        column.logical_type_ref(),
        None | Some(LogicalType::Integer { .. })
    );
    match column.physical_type() {
        Physical::INT32 | Physical::INT64 => {
            is_plain && column.converted_type() != ConvertedType::DECIMAL
        }
        Physical::FLOAT | Physical::DOUBLE => true,
        _ => column.logical_type_ref() == Some(&LogicalType::Float16) && column.type_length() == 2,
    }
}

impl<'a> Column<'a> {
    pub(super) fn read(table: &'a ParquetTable, index: usize) -> Result<Self> {
        let (name, descriptor) = (&table.names[index], table.descriptor(index));
        let is_text = descriptor.physical_type() == Physical::BYTE_ARRAY
            && descriptor.converted_type() != ConvertedType::DECIMAL;
        if !is_text && !is_numeric(descriptor) {
            refuse!(
                None,
                "the column {} holds neither text, integers nor floats; convert it or leave it out",
                shown(name)
            );
        }
        let unsigned = matches!(
            descriptor.converted_type(),
            ConvertedType::UINT_32 | ConvertedType::UINT_64
        );
        let mut column = Self {
            name,
            integers: Vec::new(),
            reals: Vec::new(),
            texts: Vec::new(),
        };
        let Self {
            integers,
            reals,
            texts,
            ..
        } = &mut column;
        let mut shape = Shape {
            name,
            descriptor,
            most_values: table.most_values,
            rows: 0,
            values: 0,
            width: None,
        };
        for group in 0..table.reader.num_row_groups() {
            match table
                .reader
                .get_row_group(group)?
                .get_column_reader(index)?
            {
                ColumnReader::Int32ColumnReader(reader) => shape.drain(reader, integers, |value| {
                    if unsigned {
                        (value as u32).into()
                    } else {
                        value.into()
                    }
                }),
                ColumnReader::Int64ColumnReader(reader) => shape.drain(reader, integers, |value| {
                    if unsigned {
                        (value as u64).into()
                    } else {
                        value.into()
                    }
                }),
                ColumnReader::FloatColumnReader(reader) => shape.drain(reader, reals, f64::from),
                ColumnReader::DoubleColumnReader(reader) => {
                    shape.drain(reader, reals, |value| value)
                }
                ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                    shape.drain(reader, reals, half_float)
                }
                ColumnReader::ByteArrayColumnReader(reader) => {
                    shape.drain(reader, texts, |value| value)
                }
                _ => Ok(()),
            }?;
        }
        if shape.rows != table.rows
            || integers.len() + reals.len() + texts.len() != table.rows * shape.width.unwrap_or(1)
        {
            return Err(damaged("a column's length differs from the footer's"));
        }
        Ok(column)
    }

    /// A value as an id; `3.0` is `3`.
    pub(crate) fn text(&self, row: usize) -> Result<Cow<'_, str>> {
        let invalid = |what| {
            fault!(
                None,
                "row {}: the column {} holds {what}; correct it",
                row + 1,
                shown(self.name)
            )
        };
        match (self.integers.get(row), self.reals.get(row)) {
            (Some(integer), _) => Ok(integer.to_string().into()),
            (_, Some(real)) if real.is_finite() => Ok(real.to_string().into()),
            (_, Some(_)) => Err(invalid("an id that is not finite")),
            _ => str::from_utf8(self.texts[row].data())
                .map(Cow::Borrowed)
                .map_err(|_| invalid("text that is not UTF-8")),
        }
    }

    pub(super) fn into_numbers(mut self) -> Result<Vec<f64>> {
        if !self.texts.is_empty() {
            refuse!(
                None,
                "the column {} holds text, where numbers are needed; convert it or leave it out",
                shown(self.name)
            );
        }
        self.reals
            .extend(self.integers.iter().map(|&integer| integer as f64));
        Ok(self.reals)
    }
}

fn half_float(value: FixedLenByteArray) -> f64 {
    value
        .data()
        .try_into()
        .map_or(f64::NAN, |bytes| f16::from_le_bytes(bytes).into())
}

/// Checks, as a column is read, that no value is null and that all rows are equally long.
struct Shape<'a> {
    name: &'a str,
    descriptor: &'a ColumnDescriptor,
    most_values: usize,
    rows: usize,
    values: usize,
    /// The length of the first list.
    width: Option<usize>,
}

impl Shape<'_> {
    fn drain<T: DataType, V>(
        &mut self,
        mut reader: ColumnReaderImpl<T>,
        into: &mut Vec<V>,
        convert: impl Fn(T::T) -> V,
    ) -> Result<()> {
        let (mut definitions, mut repetitions, mut batch) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            definitions.clear();
            repetitions.clear();
            let (rows, _, levels) = reader.read_records(
                BATCH_ROWS,
                Some(&mut definitions),
                Some(&mut repetitions),
                &mut batch,
            )?;
            if levels == 0 {
                return Ok(());
            }
            self.check(&definitions, &repetitions)?;
            self.rows += rows;
            self.values += levels;
            if self.values > self.most_values {
                return Err(damaged(
                    "a column unpacks to more than a file of this size may hold",
                ));
            }
            into.extend(batch.drain(..).map(&convert));
        }
    }

    /// A repetition level of 0 begins a row; a definition level below the greatest marks a null.
    fn check(&mut self, definitions: &[i16], repetitions: &[i16]) -> Result<()> {
        let name = shown(self.name);
        let defined = self.descriptor.max_def_level();
        if let Some(at) = definitions.iter().position(|&level| level < defined) {
            let row = repetitions.get(..=at).map_or(at + 1, |levels| {
                levels.iter().filter(|&&level| level == 0).count()
            });
            refuse!(
                None,
                "row {}: the column {name} has no value; fill it in or remove the row",
                self.rows + row
            );
        }
        for (list, row) in repetitions
            .chunk_by(|_, &next| next != 0)
            .zip(self.rows + 1..)
        {
            let width = *self.width.get_or_insert(list.len());
            if list.len() != width {
                refuse!(
                    None,
                    "row {row}: the column {name} has {} values, and the first row has {width}; make them equal",
                    list.len()
                );
            }
        }
        Ok(())
    }
}
