//! The fitted model at one α, for a closer look than a score gives.

mod sample;
mod vertex_fit;

use graph_core::{Cancelled, Embedding, Graph, Monitor, Partition};

pub use self::sample::Sample;
pub use self::vertex_fit::VertexFit;
use crate::cells::Cells;
use crate::check::{check_community_limit, check_size};
use crate::engine::Engine;
use crate::exact::{Exact, for_each_pair};
use crate::options::check_alpha;
use crate::problem::Problem;
use crate::solver::Fit;
use crate::{ScoreError, ScoreOptions, chung_lu};

/// The Geometric Chung-Lu model: a random graph that expects p(i,j) = x_i x_j g(i,j) edges between
/// two vertices, with weights x that give every vertex its real degree on average.
#[derive(Debug, Clone)]
pub struct Model {
    /// The graph as given, without its edges.
    vertices: Graph,
    problem: Problem<'static>,
    diameter: f64,
    fit: Fit,
}

/// The edges between communities, in the graph and in the model.
///
/// Both tables have `communities` rows and columns, row after row, numbered as in the partition.
/// Entry (a, b) holds the edges from a to b; without direction, the edges between a and b, as does
/// (b, a). An edge counts by its weight relative to the mean.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Blocks {
    /// The number of communities.
    pub communities: usize,
    /// The edges of the graph.
    pub observed: Vec<f64>,
    /// The edges that the model expects.
    pub expected: Vec<f64>,
}

impl Model {
    /// Fits the model at `alpha`, over all pairs of vertices. Of `options`, only the metric and the
    /// memory budget matter.
    pub fn fit(
        graph: &Graph,
        embedding: &Embedding,
        alpha: f64,
        options: &ScoreOptions,
        monitor: &dyn Monitor,
    ) -> Result<Self, ScoreError> {
        check_alpha("alpha", alpha)?;
        let problem = Problem::new(graph, embedding, options.metric)?;
        let (mut diameter, mut fit) = (f64::INFINITY, chung_lu::fit(&problem)?);
        if alpha > 0.0 && !problem.points.are_equidistant() {
            let exact = Exact::new(&problem, &[], monitor)?;
            (diameter, fit) = (exact.diameter(), exact.fit(&[alpha], &fit)?.remove(0));
        }
        Ok(Self {
            vertices: graph.filter_edges(|_, _| false),
            problem: problem.into_owned(),
            diameter,
            fit,
        })
    }

    /// The observed and the expected edges between the communities of `partition`.
    pub fn blocks(
        &self,
        partition: &Partition,
        monitor: &dyn Monitor,
    ) -> Result<Blocks, ScoreError> {
        let (labels, communities) = (self.labels(partition)?, partition.community_count());
        let mut expected = Cells::zeros(communities, self.problem.graph.is_directed());
        self.for_each_pair(monitor, |a, b, p| {
            expected.add(labels[a as usize], labels[b as usize], p)
        })?;
        Ok(Blocks {
            communities,
            observed: Cells::observed(&self.problem.graph, &labels, communities).to_matrix(),
            expected: expected.to_matrix(),
        })
    }

    fn for_each_pair(
        &self,
        monitor: &dyn Monitor,
        mut visit: impl FnMut(u32, u32, f64),
    ) -> Result<(), Cancelled> {
        for_each_pair(
            &self.problem,
            self.diameter,
            &[self.fit.request()],
            monitor,
            |_, a, b, p| visit(a, b, p),
        )
    }

    /// The community of each vertex that has edges.
    fn labels(&self, partition: &Partition) -> Result<Vec<u32>, ScoreError> {
        check_size(&self.vertices, "partition", partition.vertex_count())?;
        check_community_limit(partition.community_count())?;
        let vertices = self.problem.vertices.iter();
        Ok(vertices
            .map(|&vertex| partition.labels()[vertex as usize])
            .collect())
    }
}
