//! What a report shows. The caller computes every statistic; this crate only draws and words them.

use graph_core::{Embedding, Graph, Partition, Value};

/// The results of a sweep.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// The name of the sweep.
    pub title: String,
    /// The version of the program that ran it.
    pub version: String,
    /// Sentences on what is missing: graphs left out, failed jobs.
    pub notices: Vec<String>,
    /// The name of the score that ranks the settings, such as `divergence`. Lower is better.
    pub ranked_by: String,
    /// The graphs, in the order to show them.
    pub graphs: Vec<GraphReport>,
}

/// The results for one graph. A figure or table without data is left out.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct GraphReport {
    /// The graph's name: any text.
    pub name: String,
    /// How the names of its files begin: unique, without a path separator or a leading dot.
    pub stem: String,
    /// A line such as "115 vertices, 613 edges; ecg found 12 communities".
    pub description: String,
    /// The clusterer whose communities rank the settings.
    pub clusterer: String,
    /// The recommendation.
    pub answer: Answer,
    /// All settings, best first.
    pub settings: Vec<Setting>,
    /// How well the rankings of each pair of clusterers agree.
    pub agreement: Vec<Agreement>,
    /// The divergence of the best embedding at each α, ascending.
    pub curve: Vec<CurvePoint>,
    /// The graph and the embeddings to draw.
    pub drawing: Option<Drawing>,
    /// The edges between communities, observed and as the best embedding expects them.
    pub blocks: Option<Blocks>,
}

/// Which embedding to take.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Answer {
    /// The label of the best setting.
    pub setting: String,
    /// Its mean divergence.
    pub divergence: f64,
    /// The divergence that the degrees alone achieve.
    pub baseline: f64,
    /// The best α of the best embedding.
    pub alpha: f64,
    /// The path of the best embedding, relative to the page.
    pub file: Option<String>,
    /// Sentences on ties, the smallest dimension and the test.
    pub remarks: Vec<String>,
    /// Sentences on reasons to doubt the answer.
    pub cautions: Vec<String>,
}

/// An algorithm with a value for each parameter, summarised over its seeds.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Setting {
    /// The setting in a few words.
    pub label: String,
    /// The algorithm's name.
    pub algorithm: String,
    /// The dimension.
    pub dim: usize,
    /// The parameters that vary for this algorithm, without the dimension.
    pub params: Vec<(String, Value)>,
    /// Its place, from 1.
    pub rank: usize,
    /// The number of embeddings.
    pub runs: usize,
    /// The mean of the score that ranks.
    pub mean: f64,
    /// The standard deviation of that score, given several runs.
    pub std: Option<f64>,
    /// Whether the test cannot tell it from the best setting.
    pub tied_with_best: bool,
    /// Further means for the table, by name.
    pub columns: Vec<(String, f64)>,
}

/// The agreement between the rankings under two clusterers.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Agreement {
    /// One clusterer.
    pub clusterer_a: String,
    /// The other.
    pub clusterer_b: String,
    /// Kendall's τ-b, where it is defined.
    pub tau: Option<f64>,
    /// The number of embeddings that both ranked.
    pub embeddings: usize,
}

/// The divergence and its parts at one α.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct CurvePoint {
    /// How strongly the model penalises long edges.
    pub alpha: f64,
    /// The mean of the two parts.
    pub divergence: f64,
    /// The part from edges within communities.
    pub internal: f64,
    /// The part from edges between communities.
    pub external: f64,
}

impl CurvePoint {
    /// A point with all its fields, in their order.
    pub fn new(alpha: f64, divergence: f64, internal: f64, external: f64) -> Self {
        Self {
            alpha,
            divergence,
            internal,
            external,
        }
    }
}

/// A graph with the embeddings to draw it by. All parts number the vertices alike.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Drawing {
    /// The graph.
    pub graph: Graph,
    /// The communities that colour the vertices.
    pub communities: Partition,
    /// What they are: "true communities" or "ecg communities".
    pub communities_source: String,
    /// A name for each community; if empty, they are numbered from 0.
    pub community_names: Vec<String>,
    /// Vertices to draw as white triangles.
    pub outliers: Vec<u32>,
    /// If not empty, only these communities get a colour.
    pub highlighted: Vec<u32>,
    /// The best embedding, with its label.
    pub best: (String, Embedding),
    /// The worst embedding, with its label.
    pub worst: Option<(String, Embedding)>,
    /// Random graphs from the model of the best embedding, each with its α.
    pub model_graphs: Vec<(f64, Graph)>,
}

impl Drawing {
    /// A drawing of the `best` embedding alone.
    pub fn new(graph: Graph, communities: Partition, best: (String, Embedding)) -> Self {
        Self {
            graph,
            communities,
            communities_source: "communities".to_owned(),
            community_names: Vec::new(),
            outliers: Vec::new(),
            highlighted: Vec::new(),
            best,
            worst: None,
            model_graphs: Vec::new(),
        }
    }
}

/// Edges between each pair of communities: square matrices, row after row, symmetric unless the
/// graph is directed.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Blocks {
    /// The number of rows and of columns.
    pub communities: usize,
    /// A name for each; if empty, they are numbered from 0.
    pub names: Vec<String>,
    /// The α of the model.
    pub alpha: f64,
    /// The graph's edges.
    pub observed: Vec<f64>,
    /// The edges that the model expects.
    pub expected: Vec<f64>,
}
