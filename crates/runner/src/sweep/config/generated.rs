//! The config that `runner sweep --graph` writes for a graph.

use std::path::Path;

use anyhow::{Context, Result};
use graph_core::Graph;

use crate::datasets::Dataset;
use crate::files;

/// A grid for graphs of up to `vertices` vertices. Larger graphs get fewer settings and less
/// training for each vertex, so that the sweep stays affordable.
struct Tier {
    vertices: usize,
    seeds: u32,
    dims: &'static [usize],
    q: &'static str,
    walks: u32,
    walk_length: u32,
    window: u32,
    verse_steps: u32,
    line_orders: &'static str,
}

const ALL_ORDERS: &str = r#"["first", "second", "both"]"#;

#[rustfmt::skip]
const TIERS: [Tier; 4] = [
    Tier { vertices: 300, seeds: 5, dims: &[2, 4, 8, 16, 32, 64], q: "[0.5, 1, 2]", walks: 10, walk_length: 80, window: 10, verse_steps: 100_000, line_orders: ALL_ORDERS },
    Tier { vertices: 3_000, seeds: 3, dims: &[8, 16, 32, 64, 128], q: "[0.5, 2]", walks: 10, walk_length: 40, window: 10, verse_steps: 20_000, line_orders: ALL_ORDERS },
    Tier { vertices: 50_000, seeds: 3, dims: &[16, 64, 128], q: "1", walks: 5, walk_length: 40, window: 5, verse_steps: 5_000, line_orders: r#""both""# },
    Tier { vertices: usize::MAX, seeds: 3, dims: &[32, 128], q: "1", walks: 3, walk_length: 30, window: 5, verse_steps: 2_000, line_orders: r#""both""# },
];

/// The text of a config for `graph`, which was read from `path` with the keys in `reading`.
pub(crate) fn generate(
    path: &Path,
    graph: &Graph,
    reading: &[(String, toml::Value)],
) -> Result<String> {
    let quoted = |text: &str| toml::Value::from(text).to_string();
    let source = match Dataset::instead_of(path) {
        Some(dataset) => format!("dataset = {}", quoted(dataset.name)),
        None => {
            let absolute = std::path::absolute(path)?;
            format!(
                "path = {}",
                quoted(
                    absolute
                        .to_str()
                        .context("a config holds only UTF-8 paths; rename the graph file")?
                )
            )
        }
    };
    let reading: String = reading
        .iter()
        .map(|(key, value)| format!("{key} = {value}\n"))
        .collect();
    let name = quoted(&files::plain_name(path));
    let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
    let tier = TIERS
        .iter()
        .find(|tier| vertices <= tier.vertices)
        .unwrap_or(&TIERS[3]);
    let Tier {
        seeds,
        q,
        walks,
        walk_length,
        window,
        verse_steps,
        line_orders,
        ..
    } = tier;
    let dims: Vec<usize> = tier
        .dims
        .iter()
        .copied()
        .filter(|&dim| dim <= vertices.max(2))
        .collect();
    Ok(format!(
        r#"# A grid for a graph of {vertices} vertices and {edges} edges. Edit it and pass it to `runner sweep`:
# in the same result folder, only new jobs are computed.
name = {name}
seeds = {seeds}
clusterers = ["ecg", "louvain", "leiden"]

[[graph]]
{source}
{reading}
[[embedding]]
algorithm = "node2vec"
dim = {dims:?}
q = {q}
walks = {walks}
walk_length = {walk_length}
window = {window}

[[embedding]]
algorithm = "verse"
dim = {dims:?}
steps = {verse_steps}

[[embedding]]
algorithm = "line"
dim = {dims:?}
order = {line_orders}
"#
    ))
}
