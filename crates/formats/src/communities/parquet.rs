//! Communities in Parquet.

use super::{Job, table};
use crate::error::{Result, first_few, refuse};
use crate::loaded::Log;
use crate::parquet_table::ParquetTable;

pub(super) fn read(bytes: &[u8], job: &mut Job, log: &mut Log) -> Result<()> {
    let file = ParquetTable::open(bytes)?;
    let names = file.data_names();
    log.fact("columns", first_few(&names));
    let (ids, labels) = match table::columns(&names, names.len()) {
        _ if names.len() == 1 => (file.index()?, 0),
        Some((ids, labels)) => (Some(file.texts(ids)?), labels),
        None => refuse!(
            None,
            "it is not clear which of {} hold ids and labels; call them `vertex` and `community`",
            first_few(&names)
        ),
    };
    job.labels.ids = ids;
    job.labels.labels = file.texts(labels)?;
    Ok(())
}
