//! Reads or generates a config's graphs, and prepares them as it asks.

use anyhow::{Context, Result};
use formats::Input;
use graph_core::{Graph, GraphBuilder, Partition, Seed};

use super::settings::Inputs;
use crate::console;
use crate::datasets::Dataset;
use crate::progress::Progress;
use crate::sweep::config::{Config, GraphConfig, GraphSource, params};
use crate::sweep::store::{Marks, Subject};

pub(super) fn prepare(
    table: &GraphConfig,
    config: &Config,
    may_download: bool,
    inputs: &mut Inputs,
) -> Result<Subject> {
    let read_graph = |input: &Input| {
        formats::read_graph(input, &table.graph_flags.options(&table.text)).map(console::relay)
    };
    let (mut graph, mut truth, mut dataset) = match &table.source {
        GraphSource::Path(path) => {
            inputs.add(path)?;
            (read_graph(&Input::open(path)?)?, None, None)
        }
        GraphSource::Lfr {
            params: point,
            seed,
        } => {
            let lfr = lfr_gen::generate(
                &params(lfr_gen::PARAMS, point)?,
                Seed::new((*seed).into()),
                &Progress::new(),
            );
            let lfr = lfr.with_context(|| table.name.clone())?;
            console::note(format_args!("{}: {}", table.name, lfr.realised));
            (lfr.graph, Some(lfr.communities), None)
        }
        GraphSource::Dataset(name) => {
            let dataset = Dataset::find(name).context("no such dataset")?;
            let files = dataset.fetch(may_download)?;
            let graph = read_graph(&files.edges)?;
            let truth =
                formats::read_communities(&files.communities, &graph, &Default::default())?.value;
            (graph, Some(truth), Some(dataset))
        }
    };
    if let Some(path) = &table.communities {
        inputs.add(path)?;
        let options = table.community_flags.options(&table.text);
        truth = Some(console::relay(formats::read_communities(
            &Input::open(path)?,
            &graph,
            &options,
        )?));
        dataset = None;
    }
    if table.largest_component {
        let kept = in_id_order(&graph, graph.largest_component());
        truth = truth.map(|truth| truth.select(&kept));
        graph = graph.induced(&kept);
    }
    let mut marks = dataset
        .zip(truth.as_ref())
        .map_or_else(Marks::default, |(dataset, truth)| {
            marks(dataset, &graph, truth)
        });
    if let (true, Some(truth)) = (marks.community_names.is_empty(), &truth) {
        marks.community_names = truth.names().to_vec();
    }
    let mut held_out = Vec::new();
    if let Some(share) = config.checks.link_holdout {
        (graph, held_out) = downstream::hold_out(
            &graph,
            share,
            Seed::new(config.seed.into()).named("hold out"),
        );
    }
    gcl_core::check_graph(&graph).with_context(|| table.name.clone())?;
    Ok(Subject {
        graph,
        truth,
        held_out,
        marks,
    })
}

/// `vertices` as a graph of them alone would number them. That differs from their present order
/// when only integer ids are left of a mixture.
fn in_id_order(graph: &Graph, vertices: Vec<u32>) -> Vec<u32> {
    let mut builder = GraphBuilder::undirected();
    vertices
        .into_iter()
        .for_each(|vertex| builder.add_vertex(graph.ids().name(vertex)));
    builder
        .build()
        .0
        .ids()
        .iter()
        .filter_map(|id| graph.ids().position(id))
        .collect()
}

fn marks(dataset: &Dataset, graph: &Graph, truth: &Partition) -> Marks {
    let label = |vertex: u32| truth.labels()[vertex as usize];
    let degree = |vertex: u32| graph.neighbours(vertex).len();
    let inner_degree = |vertex: u32| {
        graph
            .neighbours(vertex)
            .iter()
            .filter(|&&other| label(other) == label(vertex))
            .count()
    };
    let is_outlier =
        |&vertex: &u32| dataset.marks_outliers && 2 * inner_degree(vertex) <= degree(vertex);

    let inner_share = |members: &Vec<u32>| {
        let total = |count: &dyn Fn(u32) -> usize| {
            members.iter().map(|&vertex| count(vertex)).sum::<usize>() as f64
        };
        total(&inner_degree) / total(&degree).max(1.0)
    };
    let mut shares: Vec<(f64, u32)> = truth.members().iter().map(inner_share).zip(0..).collect();
    shares.sort_by(|a, b| b.0.total_cmp(&a.0));
    let highlighted = shares
        .iter()
        .take(dataset.strongest)
        .map(|&(_, community)| community)
        .collect();
    let community_names = dataset
        .community_names
        .iter()
        .map(|&name| name.to_owned())
        .collect();
    Marks {
        community_names,
        outliers: graph.vertices().filter(is_outlier).collect(),
        highlighted,
    }
}
