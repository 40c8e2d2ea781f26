//! Decides which embeddings of a graph to keep when not all are: those that can still turn out to
//! be the best or the worst.

use gcl_core::{RankBy, Score};

use crate::key::Key;
use crate::sweep::plan::Job;

/// Two measures, lower being better, and the job's index to break ties. The combined rank is known
/// only at the end, but its winner is beaten by no other in both of its parts.
#[derive(Clone, Copy)]
struct Standing([f64; 2], i64);

impl Standing {
    fn beats(self, other: Self) -> bool {
        self.0[0] <= other.0[0]
            && self.0[1] <= other.0[1]
            && (self.0 != other.0 || self.1 < other.1)
    }
}

pub(super) struct Keeper {
    rank_by: RankBy,
    /// The unbeaten ones, from the best end and from the worst, with their keys if we stored them.
    fronts: [Vec<(Standing, Option<Key>)>; 2],
}

/// What to do with the store after an offer.
#[derive(Default)]
pub(super) struct Verdict {
    pub(super) keep: bool,
    pub(super) displaced: Vec<Key>,
}

impl Keeper {
    pub(super) fn new(rank_by: RankBy) -> Self {
        Self {
            rank_by,
            fronts: Default::default(),
        }
    }

    /// An embedding that is not `fresh` was stored by another run, and is never displaced.
    pub(super) fn offer(&mut self, job: &Job, score: &Score, fresh: bool) -> Verdict {
        let measures = match self.rank_by {
            RankBy::Combined => [score.joint, score.local],
            single => [gcl_core::ranking_values(&[score], single)[0]; 2],
        };
        let index = job.index as i64;
        let standings = [
            Standing(measures, index),
            Standing(measures.map(|measure| -measure), -index),
        ];
        let mut verdict = Verdict::default();
        for (front, standing) in self.fronts.iter_mut().zip(standings) {
            if !front.iter().any(|(other, _)| other.beats(standing)) {
                verdict.displaced.extend(
                    front
                        .extract_if(.., |(other, _)| standing.beats(*other))
                        .filter_map(|(_, key)| key),
                );
                front.push((standing, fresh.then(|| job.embedding.clone())));
                verdict.keep = true;
            }
        }
        verdict.displaced.retain(|key| {
            !self
                .fronts
                .iter()
                .flatten()
                .any(|(_, kept)| kept.as_ref() == Some(key))
        });
        verdict
    }
}
