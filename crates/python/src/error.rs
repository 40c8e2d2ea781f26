//! The Python exception for each error.

use std::fmt::Display;
use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyValueError};

/// A `ValueError`.
pub(crate) fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// The `OSError` of its kind if the file could not be opened.
pub(crate) fn unreadable(error: formats::Error) -> PyErr {
    match &error {
        formats::Error::Io { cause, .. } => io::Error::new(cause.kind(), error.to_string()).into(),
        _ => invalid(error),
    }
}

pub(crate) fn untrained(error: embedders::TrainError) -> PyErr {
    match error {
        embedders::TrainError::OutOfMemory { .. } => PyMemoryError::new_err(error.to_string()),
        _ => invalid(error),
    }
}
