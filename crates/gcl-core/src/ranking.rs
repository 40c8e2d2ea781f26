//! Orders scores.

use crate::{RankBy, Score};

/// For each score, the number to sort it by: lower is better.
///
/// Under [`RankBy::Combined`] ranks count from 1 among `scores`, and equal values share their mean.
pub fn ranking_values(scores: &[&Score], by: RankBy) -> Vec<f64> {
    match by {
        RankBy::Divergence => scores.iter().map(|score| score.divergence).collect(),
        RankBy::Joint => scores.iter().map(|score| score.joint).collect(),
        RankBy::Local => scores.iter().map(|score| score.local).collect(),
        RankBy::Combined => {
            let [joint, local] =
                [RankBy::Joint, RankBy::Local].map(|part| ranks(&ranking_values(scores, part)));
            let both = joint.into_iter().zip(local);
            both.map(|(joint, local)| joint.midpoint(local)).collect()
        }
    }
}

/// The positions of `scores`, best first; `divergence` breaks ties.
pub fn ranking_order(scores: &[&Score], by: RankBy) -> Vec<usize> {
    let values = ranking_values(scores, by);
    let mut order: Vec<usize> = (0..scores.len()).collect();
    order.sort_by(|&a, &b| {
        let tie = scores[a].divergence.total_cmp(&scores[b].divergence);
        values[a].total_cmp(&values[b]).then(tie)
    });
    order
}

fn ranks(values: &[f64]) -> Vec<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let rank = |value: &f64| {
        let first = sorted.partition_point(|other| other < value) + 1;
        let last = sorted.partition_point(|other| other <= value);
        (first + last) as f64 / 2.0
    };
    values.iter().map(rank).collect()
}
