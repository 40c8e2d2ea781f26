//! The config that `runner sweep --graph` writes for a graph.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use graph_core::Graph;
use serde::Serialize;

use super::{Keep, Overrides};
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
/// It includes the `overrides`, so that it repeats the sweep without them.
pub(crate) fn generate(
    path: &Path,
    graph: &Graph,
    reading: &[(String, toml::Value)],
    overrides: &Overrides,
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
    let [general, scoring] = override_keys(overrides)?;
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
# results go to the folder that it is in, and only new jobs are computed.
name = {name}
seeds = {seeds}
clusterers = ["ecg", "louvain", "leiden"]
{general}{scoring}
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

/// The lines for the top of a config, and its `[score]` table.
fn override_keys(overrides: &Overrides) -> Result<[String; 2]> {
    #[derive(Serialize)]
    struct General {
        seed: Option<u32>,
        keep: Option<Keep>,
        memory: Option<String>,
    }
    let mebibytes = |bytes: u64| format!("{}M", bytes as f64 / f64::from(1 << 20));
    let general = toml::to_string(&General {
        seed: overrides.seed,
        keep: overrides.keep,
        memory: overrides.memory.map(mebibytes),
    })?;
    let mut scoring = toml::to_string(&overrides.scoring)?;
    if !scoring.is_empty() {
        scoring.insert_str(0, "\n[score]\n");
    }
    Ok([general, scoring])
}

/// `folder`, or the first of `folder-2`, `folder-3`, … in which no config was saved for another
/// graph than that of the `generated` one. Many graphs are called `edges.csv`.
pub(crate) fn own_folder(folder: &Path, generated: &str) -> PathBuf {
    let source = |config: &str| {
        let config: toml::Table = config.parse().ok()?;
        let graph = config.get("graph")?.get(0)?;
        graph.get("path").or(graph.get("dataset")).cloned()
    };
    let is_taken = |folder: &Path| {
        let saved = std::fs::read_to_string(folder.join("config.toml")).unwrap_or_default();
        source(&saved).is_some_and(|saved| Some(saved) != source(generated))
    };
    let (mut own, mut number) = (folder.to_owned(), 1);
    while is_taken(&own) {
        number += 1;
        own = format!("{}-{number}", folder.display()).into();
    }
    own
}
