//! Graphs, embeddings and partitions, made from files or arrays and held for Python.

use std::path::PathBuf;
use std::sync::Arc;

use formats::{Input, Loaded, Note};
use graph_core::GraphBuilder;
use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::error::{invalid, unreadable};
use crate::options::Options;
use crate::workers::Workers;

pub(crate) type Array<'py, T> = Bound<'py, PyArray1<T>>;
/// Each is a text, and whether it is a warning.
pub(crate) type Notes = Vec<(String, bool)>;

fn texts(notes: &[Note]) -> Notes {
    let text = |note: &Note| (note.to_string(), note.is_warning());
    notes.iter().map(text).collect()
}

/// The ends of the edges, pair after pair.
pub(crate) fn ends<'py>(py: Python<'py>, graph: &graph_core::Graph) -> Array<'py, u32> {
    let ends = graph
        .edges()
        .flat_map(|(source, target, _)| [source, target]);
    PyArray1::from_iter(py, ends)
}

/// A path, or a name and content.
#[derive(FromPyObject)]
enum File {
    Content(String, Vec<u8>),
    Path(PathBuf),
}

impl File {
    fn read<T>(
        self,
        reader: impl FnOnce(&Input) -> Result<Loaded<T>, formats::Error>,
    ) -> PyResult<(T, Notes)> {
        let input = match self {
            Self::Content(name, bytes) => Input::from_bytes(&name, bytes),
            Self::Path(path) => Input::open(&path).map_err(unreadable)?,
        };
        let loaded = reader(&input).map_err(unreadable)?;
        Ok((loaded.value, texts(&loaded.notes)))
    }
}

/// A graph, with the threads that work on it.
#[pyclass(frozen, module = "gcl_lab._native")]
pub(crate) struct Graph {
    pub(crate) inner: graph_core::Graph,
    pub(crate) workers: Arc<Workers>,
}

impl Graph {
    /// Another graph for the same threads.
    pub(crate) fn sibling(&self, inner: graph_core::Graph) -> Self {
        let workers = self.workers.clone();
        Self { inner, workers }
    }
}

#[pymethods]
impl Graph {
    #[staticmethod]
    fn read(py: Python<'_>, file: File, options: Options<'_>) -> PyResult<(Self, Notes)> {
        let workers = Arc::new(Workers::new(options.get("threads")?)?);
        let options = options.graph()?;
        let read = |input: &Input| formats::read_graph(input, &options);
        let (inner, notes) = workers.run(py, |_| file.read(read))?;
        Ok((Self { inner, workers }, notes))
    }

    /// `ends` are positions in `ids`, pair after pair.
    #[staticmethod]
    fn from_edges(
        py: Python<'_>,
        ids: Vec<String>,
        ends: PyReadonlyArray1<'_, u32>,
        weights: Option<PyReadonlyArray1<'_, f64>>,
        options: Options<'_>,
    ) -> PyResult<(Self, Notes)> {
        let workers = Arc::new(Workers::new(options.get("threads")?)?);
        let mut builder = if options.flag("directed")? {
            GraphBuilder::directed()
        } else {
            GraphBuilder::undirected()
        };
        // Copies, since another thread may write to the arrays once the GIL is released.
        let ends = ends.as_array().to_vec();
        let weights = weights.map(|weights| weights.as_array().to_vec());
        let (inner, notes) = workers.run(py, |monitor| {
            ids.iter().for_each(|id| builder.add_vertex(id));
            for (edge, pair) in ends.chunks_exact(2).enumerate() {
                monitor.advance(1).map_err(invalid)?;
                let (source, target) = (&ids[pair[0] as usize], &ids[pair[1] as usize]);
                let weight = weights.as_ref().map_or(1.0, |weights| weights[edge]);
                builder.add_edge(source, target, weight).map_err(|cause| {
                    invalid(format!(
                        "graph, edge `{source}` to `{target}`: {cause}; correct it, or ignore all \
                         weights with --unweighted"
                    ))
                })?;
            }
            let (graph, cleanup) = builder.build();
            let notes = texts(&formats::cleanup_notes(&graph, &cleanup));
            Ok((graph, notes))
        })?;
        Ok((Self { inner, workers }, notes))
    }

    /// The same vertices, with no edge at any of the ascending `vertices`.
    fn without(&self, py: Python<'_>, vertices: Vec<u32>) -> PyResult<Self> {
        let stays = |vertex| vertices.binary_search(&vertex).is_err();
        let keep = |source, target| stays(source) && stays(target);
        self.workers
            .run(py, |_| Ok(self.sibling(self.inner.filter_edges(keep))))
    }

    fn ids(&self) -> Vec<&str> {
        self.inner.ids().iter().collect()
    }

    fn ends<'py>(&self, py: Python<'py>) -> Array<'py, u32> {
        ends(py, &self.inner)
    }

    /// In their original unit, if they differ.
    fn weights<'py>(&self, py: Python<'py>) -> Option<Array<'py, f64>> {
        let unit = self.inner.weight_unit();
        let weights = self
            .inner
            .edges()
            .map(|(_, _, weight)| f64::from(weight) * unit);
        self.inner
            .is_weighted()
            .then(|| PyArray1::from_iter(py, weights))
    }

    fn isolated<'py>(&self, py: Python<'py>) -> Array<'py, bool> {
        let is_isolated = |vertex| self.inner.is_isolated(vertex);
        PyArray1::from_iter(py, self.inner.vertices().map(is_isolated))
    }

    fn edge_count(&self) -> usize {
        self.inner.edge_count()
    }

    fn weight_unit(&self) -> f64 {
        self.inner.weight_unit()
    }
}

/// A vector for each vertex of a graph.
#[pyclass(frozen, module = "gcl_lab._native")]
pub(crate) struct Embedding {
    pub(crate) inner: graph_core::Embedding,
    /// The vertices that have edges and no vector.
    #[pyo3(get)]
    missing: Vec<u32>,
}

impl Embedding {
    fn matched(matched: formats::Matched) -> Self {
        let (inner, missing) = (matched.embedding, matched.missing);
        Self { inner, missing }
    }
}

#[pymethods]
impl Embedding {
    #[staticmethod]
    fn read(
        py: Python<'_>,
        graph: &Graph,
        file: File,
        options: Options<'_>,
    ) -> PyResult<(Self, Notes)> {
        let options = options.embedding()?;
        let read = |input: &Input| formats::read_embedding(input, &graph.inner, &options);
        let (matched, notes) = graph.workers.run(py, |_| file.read(read))?;
        Ok((Self::matched(matched), notes))
    }

    /// `rows` are in the order of the graph's vertices.
    #[staticmethod]
    fn from_rows(rows: PyReadonlyArray2<'_, f64>) -> PyResult<Self> {
        let rows = rows.as_array();
        let inner = graph_core::Embedding::new(rows.ncols(), rows.iter().copied().collect());
        let (inner, missing) = (inner.map_err(invalid)?, Vec::new());
        Ok(Self { inner, missing })
    }

    #[staticmethod]
    fn from_named_rows(
        graph: &Graph,
        name: &str,
        ids: Vec<String>,
        rows: PyReadonlyArray2<'_, f64>,
        options: Options<'_>,
    ) -> PyResult<(Self, Notes)> {
        let py = rows.py();
        let (rows, options) = (Self::from_rows(rows)?.inner, options.embedding()?);
        let loaded = graph.workers.run(py, |_| {
            formats::match_embedding(name, Some(ids), rows, &graph.inner, &options)
                .map_err(unreadable)
        })?;
        Ok((Self::matched(loaded.value), texts(&loaded.notes)))
    }
}

/// A community for each vertex of a graph.
#[pyclass(frozen, module = "gcl_lab._native")]
pub(crate) struct Partition(pub(crate) graph_core::Partition);

#[pymethods]
impl Partition {
    #[staticmethod]
    fn read(
        py: Python<'_>,
        graph: &Graph,
        file: File,
        options: Options<'_>,
    ) -> PyResult<(Self, Notes)> {
        let options = options.communities()?;
        let read = |input: &Input| formats::read_communities(input, &graph.inner, &options);
        let (partition, notes) = graph.workers.run(py, |_| file.read(read))?;
        Ok((Self(partition), notes))
    }

    #[staticmethod]
    fn from_labels(labels: PyReadonlyArray1<'_, i64>) -> Self {
        Self(graph_core::Partition::from_labels(labels.as_array()))
    }

    fn names(&self) -> Vec<String> {
        self.0.names().to_vec()
    }

    fn labels<'py>(&self, py: Python<'py>) -> Array<'py, u32> {
        PyArray1::from_slice(py, self.0.labels())
    }
}
