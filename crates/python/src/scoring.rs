//! Scores, their ranking, and the model behind them.

use gcl_core::{Model, RankBy, ScoreOptions};
use graph_core::Seed;
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::error::invalid;
use crate::inputs::{Array, Embedding, Graph, Partition};
use crate::options::Options;

/// A score, kept for ranking.
#[pyclass(frozen, module = "gcl_lab._native")]
pub(crate) struct Score {
    inner: gcl_core::Score,
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Score {
    /// The fields as the command line prints them.
    fn json(&self) -> PyResult<String> {
        serde_json::to_string(&self.inner).map_err(invalid)
    }
}

/// Checked options for scoring.
#[pyclass(frozen, module = "gcl_lab._native")]
pub(crate) struct Scorer {
    options: ScoreOptions,
    rank_by: RankBy,
}

#[pymethods]
impl Scorer {
    #[new]
    fn new(given: Options<'_>) -> PyResult<Self> {
        let mut options = ScoreOptions::default();
        options.alpha_min = given.get("alpha_min")?.unwrap_or(options.alpha_min);
        options.alpha_max = given.parse("alpha_max")?.unwrap_or(options.alpha_max);
        options.alpha_step = given.get("alpha_step")?.unwrap_or(options.alpha_step);
        options.prior = given.get("prior")?.unwrap_or(options.prior);
        options.metric = given.parse("metric")?.unwrap_or(options.metric);
        options.method = given.parse("method")?.unwrap_or(options.method);
        options.memory_budget = given.get("memory")?.unwrap_or(options.memory_budget);
        options.seed = given.seed()?;
        options.validate().map_err(invalid)?;
        let rank_by = given.parse("rank_by")?.unwrap_or(RankBy::Divergence);
        Ok(Self { options, rank_by })
    }

    /// Refuses a graph, or its partition, on which no embedding has a score.
    #[staticmethod]
    fn check(graph: &Graph, partition: Option<&Partition>) -> PyResult<()> {
        match partition {
            Some(partition) => gcl_core::check_partition(&graph.inner, &partition.0),
            None => gcl_core::check_graph(&graph.inner),
        }
        .map_err(invalid)
    }

    fn score(
        &self,
        py: Python<'_>,
        graph: &Graph,
        embedding: &Embedding,
        partition: &Partition,
    ) -> PyResult<Score> {
        let inner = graph.workers.run(py, |monitor| {
            let (graph, partitions) = (&graph.inner, &[&partition.0]);
            let scores = gcl_core::score(
                graph,
                &embedding.inner,
                partitions,
                &self.options_for(graph),
                monitor,
            );
            Ok(scores.map_err(invalid)?.remove(0))
        })?;
        let at_limit = inner
            .alpha_at_limit
            .then(|| self.options.alpha_max.limit_advice());
        let warnings = inner
            .warnings
            .iter()
            .map(ToString::to_string)
            .chain(at_limit)
            .collect();
        Ok(Score { inner, warnings })
    }

    /// The places of `scores`, best first.
    fn order(&self, scores: Vec<Bound<'_, Score>>) -> Vec<usize> {
        let scores: Vec<_> = scores.iter().map(|score| &score.get().inner).collect();
        gcl_core::ranking_order(&scores, self.rank_by)
    }

    /// For each vertex with an edge: its number, entropy, gap and a share for each community.
    fn vertex_fits<'py>(
        &self,
        py: Python<'py>,
        graph: &Graph,
        embedding: &Embedding,
        partition: &Partition,
        alpha: f64,
    ) -> PyResult<Array<'py, f64>> {
        let fits = graph.workers.run(py, |monitor| {
            let options = self.options_for(&graph.inner);
            Model::fit(&graph.inner, &embedding.inner, alpha, &options, monitor)
                .and_then(|model| model.vertex_fits(&partition.0, monitor))
                .map_err(invalid)
        })?;
        let rows = fits.into_iter().flat_map(|fit| {
            [fit.vertex.into(), fit.entropy, fit.gap]
                .into_iter()
                .chain(fit.expected_shares)
        });
        Ok(PyArray1::from_iter(py, rows))
    }

    /// A random graph on the same vertices, and the number of pairs whose probability was capped.
    fn sample(
        &self,
        py: Python<'_>,
        graph: &Graph,
        embedding: &Embedding,
        alpha: f64,
        seed: u64,
    ) -> PyResult<(Graph, u64)> {
        let sample = graph.workers.run(py, |monitor| {
            Model::fit(
                &graph.inner,
                &embedding.inner,
                alpha,
                &self.options,
                monitor,
            )
            .and_then(|model| model.sample(Seed::new(seed), monitor))
            .map_err(invalid)
        })?;
        Ok((graph.sibling(sample.graph), sample.capped_pairs))
    }
}

impl Scorer {
    fn options_for(&self, graph: &graph_core::Graph) -> ScoreOptions {
        let mut options = self.options.clone();
        options.method = gcl_core::choose_method(graph, &options);
        options
    }
}
