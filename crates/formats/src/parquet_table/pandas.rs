//! The index of a data frame, which pandas describes in a Parquet file's metadata.

use parquet::file::metadata::FileMetaData;
use serde_json::Value;

pub(super) enum Index {
    /// No index, or one that only counts the rows.
    None,
    LastColumn,
    /// Evenly spaced integers, which pandas does not store.
    Range {
        start: i64,
        step: i64,
    },
}

impl Index {
    pub(super) fn of(metadata: &FileMetaData, names: &[String]) -> Self {
        let entry = metadata
            .key_value_metadata()
            .and_then(|entries| entries.iter().find(|entry| entry.key == "pandas"));
        let description: Option<Value> =
            entry.and_then(|entry| serde_json::from_str(entry.value.as_ref()?).ok());
        let columns = description
            .as_ref()
            .and_then(|description| description["index_columns"].as_array());
        match columns.map(Vec::as_slice) {
            Some([Value::String(name)]) if names.last() == Some(name) => Self::LastColumn,
            Some([range]) => match (range["start"].as_i64(), range["step"].as_i64()) {
                (Some(0), Some(1)) if range["name"].is_null() => Self::None,
                (Some(start), Some(step)) => Self::Range { start, step },
                _ => Self::None,
            },
            _ => Self::None,
        }
    }
}
