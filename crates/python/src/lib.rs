//! `gcl_lab._native`, the private half of the Python package.
//!
//! The Python half, in `python/gcl_lab`, turns users' objects into arrays and results into objects.
//! This half runs the other crates, and numbers vertices as they do. `_native.pyi` gives its types.

mod algorithms;
mod error;
mod inputs;
mod options;
mod scoring;
mod workers;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::algorithms::{cluster, embed, lfr, parameters};
    #[pymodule_export]
    use crate::inputs::{Embedding, Graph, Partition};
    #[pymodule_export]
    use crate::scoring::{Score, Scorer};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
