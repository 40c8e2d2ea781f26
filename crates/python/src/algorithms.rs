//! The embedders, the clusterers and the LFR generator.

use clustering::{CLUSTERERS, Clusterer};
use embedders::{EMBEDDERS, Embedder, TrainOptions};
use graph_core::Param;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use crate::error::{invalid, untrained};
use crate::inputs::{Array, Graph, Notes, Partition, ends};
use crate::options::Options;
use crate::workers::Workers;

/// For each algorithm of a command, its parameters: name, accepted values, default and help.
#[pyfunction]
pub(crate) fn parameters<'py>(py: Python<'py>, command: &str) -> PyResult<Bound<'py, PyDict>> {
    let algorithms: Vec<(&str, &[Param])> = match command {
        "embed" => EMBEDDERS
            .iter()
            .map(|it| (it.name(), it.params()))
            .collect(),
        "cluster" => CLUSTERERS
            .iter()
            .map(|it| (it.name(), it.params()))
            .collect(),
        _ => vec![("lfr", lfr_gen::PARAMS)],
    };
    let describe = |param: &Param| {
        (
            param.name,
            param.kind.to_string(),
            param.default,
            param.help,
        )
    };
    let described = algorithms
        .into_iter()
        .map(|(name, params)| (name, params.iter().map(describe).collect::<Vec<_>>()));
    described.into_py_dict(py)
}

/// The coordinates, row after row.
#[pyfunction]
pub(crate) fn embed<'py>(
    py: Python<'py>,
    graph: &Graph,
    algorithm: &str,
    params: Options<'py>,
    options: Options<'py>,
) -> PyResult<Array<'py, f32>> {
    let embedder = Embedder::find(algorithm).ok_or_else(|| invalid("no such embedder"))?;
    let params = params.params(embedder.params())?;
    let mut training = TrainOptions::default();
    training.seed = options.seed()?;
    training.parallel = options.flag("parallel")?;
    let values = graph.workers.run(py, |monitor| {
        let embedding = embedder
            .train(&graph.inner, &params, &training, monitor)
            .map_err(untrained)?;
        // Nothing is lost: training is in f32.
        Ok(embedding
            .values()
            .iter()
            .map(|&value| value as f32)
            .collect())
    })?;
    Ok(PyArray1::from_vec(py, values))
}

#[pyfunction]
pub(crate) fn cluster(
    py: Python<'_>,
    graph: &Graph,
    algorithm: &str,
    params: Options<'_>,
    options: Options<'_>,
) -> PyResult<(Partition, Notes)> {
    let clusterer = Clusterer::find(algorithm).ok_or_else(|| invalid("no such clusterer"))?;
    let (params, seed) = (params.params(clusterer.params())?, options.seed()?);
    let partition = graph.workers.run(py, |monitor| {
        clusterer
            .cluster(&graph.inner, &params, seed, monitor)
            .map_err(invalid)
    })?;
    let mut notes = Notes::new();
    if graph.inner.is_directed() && clusterer.symmetrises() {
        let note = format!("{algorithm} ignores direction: it clusters the symmetrised graph");
        notes.push((note, false));
    }
    Ok((Partition(partition), notes))
}

/// The ends of the edges, the communities, and a line on what came out.
#[pyfunction]
pub(crate) fn lfr<'py>(
    py: Python<'py>,
    params: Options<'py>,
    options: Options<'py>,
) -> PyResult<(Array<'py, u32>, Partition, String)> {
    let (params, seed) = (params.params(lfr_gen::PARAMS)?, options.seed()?);
    let lfr = Workers::new(options.get("threads")?)?.run(py, |monitor| {
        lfr_gen::generate(&params, seed, monitor).map_err(invalid)
    })?;
    Ok((
        ends(py, &lfr.graph),
        Partition(lfr.communities),
        lfr.realised.to_string(),
    ))
}
