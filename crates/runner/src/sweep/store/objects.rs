//! What the store holds, and how each kind is encoded.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Result};
use gcl_core::Score;
use graph_core::{Embedding, Graph, GraphBuilder, Partition};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Shelf, Store};
use crate::key::Key;
use crate::sweep::plan::Job;

/// A line of JSON, then binary data.
pub(in crate::sweep) struct Encoded(pub(super) Vec<u8>);

impl Encoded {
    pub(in crate::sweep) fn json(value: &impl Serialize) -> Self {
        let mut bytes = serde_json::to_vec(value).expect("plain data can be written as JSON");
        bytes.push(b'\n');
        Self(bytes)
    }

    pub(in crate::sweep) fn key(&self) -> Key {
        Key::of_bytes(&[&self.0])
    }
}

/// A prepared graph, and what is known about it.
pub(in crate::sweep) struct Subject {
    /// Without the edges that are held out.
    pub(in crate::sweep) graph: Graph,
    pub(in crate::sweep) truth: Option<Partition>,
    pub(in crate::sweep) held_out: Vec<(u32, u32)>,
    pub(in crate::sweep) marks: Marks,
}

/// What figures show of the true communities.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(in crate::sweep) struct Marks {
    pub(in crate::sweep) community_names: Vec<String>,
    pub(in crate::sweep) outliers: Vec<u32>,
    pub(in crate::sweep) highlighted: Vec<u32>,
}

/// Followed by each edge as `u32`, `u32`, `f32`, little-endian.
#[derive(Serialize, Deserialize)]
struct SubjectHeader {
    ids: Vec<String>,
    directed: bool,
    truth: Option<Vec<u32>>,
    held_out: Vec<(u32, u32)>,
    marks: Marks,
}

impl Subject {
    /// Also returns the key of the graph alone, on which embeddings and partitions depend.
    pub(in crate::sweep) fn encode(&self) -> (Encoded, Key) {
        let header = SubjectHeader {
            ids: self.graph.ids().iter().map(str::to_owned).collect(),
            directed: self.graph.is_directed(),
            truth: self.truth.as_ref().map(|truth| truth.labels().to_vec()),
            held_out: self.held_out.clone(),
            marks: self.marks.clone(),
        };
        let mut encoded = Encoded::json(&header);
        let edges_start = encoded.0.len();
        for (source, target, weight) in self.graph.edges() {
            encoded.0.extend_from_slice(
                [source, target, weight.to_bits()]
                    .map(u32::to_le_bytes)
                    .as_flattened(),
            );
        }
        let content = Key::of(&(
            &header.ids,
            header.directed,
            Key::of_bytes(&[&encoded.0[edges_start..]]),
        ));
        (encoded, content)
    }

    fn decode(header: SubjectHeader, edges: &[u8]) -> Option<Self> {
        let mut builder = if header.directed {
            GraphBuilder::directed()
        } else {
            GraphBuilder::undirected()
        };
        header.ids.iter().for_each(|id| builder.add_vertex(id));
        let id = |vertex: u32| header.ids.get(vertex as usize);
        for edge in edges.as_chunks::<4>().0.as_chunks::<3>().0 {
            let [source, target, weight] = edge.map(u32::from_le_bytes);
            builder
                .add_edge(id(source)?, id(target)?, f32::from_bits(weight).into())
                .ok()?;
        }
        let truth = header.truth.map(Partition::from_labels);
        Some(Self {
            graph: builder.build().0,
            truth,
            held_out: header.held_out,
            marks: header.marks,
        })
    }
}

pub(in crate::sweep) struct Trained {
    pub(in crate::sweep) embedding: Embedding,
    pub(in crate::sweep) seconds: f64,
}

/// Followed by the coordinates, little-endian: as `f32` where that loses nothing.
#[derive(Serialize, Deserialize)]
struct TrainedHeader {
    dim: usize,
    is_f32: bool,
    seconds: f64,
}

/// A finished job.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::sweep) struct Record {
    pub(in crate::sweep) dim: usize,
    pub(in crate::sweep) train_seconds: f64,
    pub(in crate::sweep) score_seconds: f64,
    /// By the key of the partition. Curves are left out: they would be nine tenths of the store.
    pub(in crate::sweep) scores: BTreeMap<Key, Score>,
    pub(in crate::sweep) knn_error: Option<f64>,
    pub(in crate::sweep) link_error: Option<f64>,
}

pub(in crate::sweep) enum Outcome {
    Done(Record),
    Failed(String),
    Left,
}

impl Outcome {
    pub(in crate::sweep) fn record(&self) -> Option<&Record> {
        if let Self::Done(record) = self {
            Some(record)
        } else {
            None
        }
    }
}

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub(in crate::sweep) struct Tally {
    pub(in crate::sweep) done: usize,
    pub(in crate::sweep) failed: usize,
    pub(in crate::sweep) left: usize,
}

impl Tally {
    pub(in crate::sweep) fn of(outcomes: &[Outcome]) -> Self {
        let mut tally = Self::default();
        outcomes.iter().for_each(|outcome| tally.add(outcome));
        tally
    }

    pub(in crate::sweep) fn add(&mut self, outcome: &Outcome) {
        match outcome {
            Outcome::Done(_) => self.done += 1,
            Outcome::Failed(_) => self.failed += 1,
            Outcome::Left => self.left += 1,
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} done, {} failed, {} left",
            self.done, self.failed, self.left
        )
    }
}

impl Store {
    pub(in crate::sweep) fn subject(&self, key: &Key) -> Result<Subject> {
        let stored = self
            .get(Shelf::Graphs, key)
            .and_then(|(header, edges)| Subject::decode(header, &edges));
        stored.context("the stored graph is missing or damaged; run the sweep again, which keeps its finished jobs")
    }

    pub(in crate::sweep) fn partition(&self, key: &Key) -> Option<Partition> {
        self.get::<Vec<u32>>(Shelf::Partitions, key)
            .map(|(labels, _)| Partition::from_labels(labels))
    }

    pub(in crate::sweep) fn put_partition(&self, key: &Key, partition: &Partition) -> Result<()> {
        self.put(Shelf::Partitions, key, &Encoded::json(&partition.labels()))
    }

    pub(in crate::sweep) fn trained(&self, key: &Key) -> Option<Trained> {
        let (header, bytes) = self.get::<TrainedHeader>(Shelf::Embeddings, key)?;
        let values = if header.is_f32 {
            bytes
                .as_chunks()
                .0
                .iter()
                .map(|&value| f32::from_le_bytes(value).into())
                .collect()
        } else {
            bytes
                .as_chunks()
                .0
                .iter()
                .map(|&value| f64::from_le_bytes(value))
                .collect()
        };
        Some(Trained {
            embedding: Embedding::new(header.dim, values).ok()?,
            seconds: header.seconds,
        })
    }

    pub(in crate::sweep) fn put_trained(&self, key: &Key, trained: &Trained) -> Result<()> {
        let values = trained.embedding.values();
        let is_f32 = values.iter().all(|&value| f64::from(value as f32) == value);
        let mut encoded = Encoded::json(&TrainedHeader {
            dim: trained.embedding.dim(),
            is_f32,
            seconds: trained.seconds,
        });
        for &value in values {
            if is_f32 {
                encoded.0.extend((value as f32).to_le_bytes())
            } else {
                encoded.0.extend(value.to_le_bytes())
            }
        }
        self.put(Shelf::Embeddings, key, &encoded)
    }

    pub(in crate::sweep) fn put_record(&self, job: &Job, record: &Record) -> Result<()> {
        self.put(Shelf::Scores, &job.key, &Encoded::json(record))?;
        self.remove(Shelf::Failures, &job.key);
        Ok(())
    }

    pub(in crate::sweep) fn put_failure(&self, job: &Job, cause: &str) -> Result<()> {
        self.put(Shelf::Failures, &job.key, &Encoded::json(&cause))
    }

    pub(in crate::sweep) fn outcomes(&self, jobs: &[Job]) -> Vec<Outcome> {
        let outcome = |job: &Job| match self.get(Shelf::Scores, &job.key) {
            Some((record, _)) => Outcome::Done(record),
            None => self
                .get(Shelf::Failures, &job.key)
                .map_or(Outcome::Left, |(cause, _)| Outcome::Failed(cause)),
        };
        jobs.par_iter().map(outcome).collect()
    }
}
