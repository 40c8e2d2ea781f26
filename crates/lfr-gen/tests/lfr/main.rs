//! The generator as its callers see it.

mod laws;
mod promises;
mod refusals;

use graph_core::{Params, Seed, Silent};
use lfr_gen::{Lfr, PARAMS};

/// Parameters from text such as `n=100 mu=0.3`.
fn params(text: &str) -> Params {
    let given = text.split_whitespace().map(|setting| {
        let (name, value) = setting.split_once('=').unwrap();
        (name, value.parse::<f64>().unwrap().into())
    });
    Params::new(PARAMS, given).unwrap()
}

fn generate(text: &str, seed: u64) -> Lfr {
    lfr_gen::generate(&params(text), Seed::new(seed), &Silent)
        .unwrap_or_else(|error| panic!("{text}, seed {seed}: {error}"))
}

fn degrees(lfr: &Lfr) -> Vec<usize> {
    let degree = |vertex| lfr.graph.neighbours(vertex).len();
    lfr.graph.vertices().map(degree).collect()
}

fn sizes(lfr: &Lfr) -> Vec<usize> {
    lfr.communities.members().iter().map(Vec::len).collect()
}
