//! An edge list in Parquet.

use super::columns::Outline;
use super::edges::{Edges, Place};
use crate::error::Result;
use crate::loaded::Log;
use crate::parquet_table::ParquetTable;

pub(super) fn read(bytes: &[u8], edges: &mut Edges, log: &mut Log) -> Result<()> {
    let table = ParquetTable::open(bytes)?;
    let names = table.data_names();
    let outline = Outline {
        names: &names,
        width: names.len(),
        is_numeric: &|column| table.is_numeric(column),
    };
    let columns = outline.choose(edges.options, log)?;
    let (sources, targets) = (table.ids(columns.source)?, table.ids(columns.target)?);
    let weights = columns
        .weight
        .map(|column| table.scalars(column))
        .transpose()?;
    for row in 0..table.rows {
        let weight = weights.as_ref().map(|weights| weights[row]);
        edges.add(
            Place::Row(row + 1),
            &sources.text(row)?,
            &targets.text(row)?,
            weight,
        )?;
    }
    Ok(())
}
