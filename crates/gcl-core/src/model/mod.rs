//! The fitted model at one α, for a closer look than a score gives.

mod pairs;
mod sample;
mod vertex_fit;

use graph_core::{Embedding, Graph, Monitor, Partition};

pub use self::sample::Sample;
pub use self::vertex_fit::VertexFit;
use crate::cells::Cells;
use crate::check::{check_community_limit, check_size};
use crate::exact::{AllPairs, CellSums, Footprint};
use crate::options::check_alpha;
use crate::problem::Problem;
use crate::solver::Fit;
use crate::tiles::{Space, instruction_set};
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
        // With an infinite diameter every closeness is 1, and α = 1 is the model of α = 0.
        let (mut diameter, mut fit) = (
            f64::INFINITY,
            Fit {
                alpha: 1.0,
                ..chung_lu::fit(&problem)?
            },
        );
        if alpha > 0.0 && !problem.points.are_equidistant() {
            let footprint = Footprint::new(graph, problem.len(), embedding.dim(), 0, options);
            let (distances, _) = footprint.choose(options.memory_budget);
            let pairs = AllPairs::new(&problem, distances, monitor)?;
            // The fits on the way give a hard one somewhere to start from.
            let alphas = [alpha / 4.0, alpha / 2.0, alpha];
            (diameter, fit) = (
                pairs.space.diameter,
                pairs.fit_from(&fit, &alphas)?.remove(2),
            );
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
        let expected = CellSums::new(self.space(), &labels, communities)
            .sum(&[&self.fit], monitor)?
            .remove(0);
        Ok(Blocks {
            communities,
            observed: Cells::observed(&self.problem.graph, &labels, communities).to_matrix(),
            expected: expected.to_matrix(),
        })
    }

    fn space(&self) -> Space<'_> {
        Space {
            points: &self.problem.points,
            diameter: self.diameter,
            arch: instruction_set(),
        }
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
