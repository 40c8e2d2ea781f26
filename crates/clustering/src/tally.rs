//! Sums of link weights by community.

use crate::network::Links;

/// A sparse accumulator: clearing it costs only as much as was added.
pub(crate) struct Tally {
    sums: Vec<f64>,
    /// The first `len` entries are the labels with a positive sum, in order of arrival.
    seen: Vec<u32>,
    len: usize,
}

impl Tally {
    /// An empty tally for labels below `label_count`.
    pub(crate) fn new(label_count: usize) -> Self {
        Self {
            sums: vec![0.0; label_count],
            seen: vec![0; label_count + 1],
            len: 0,
        }
    }

    /// Adds each link's weight to the label of its target.
    #[inline]
    pub(crate) fn add(&mut self, links: Links, labels: &[u32]) {
        let (sums, seen, mut len) = (&mut self.sums[..], &mut self.seen[..], self.len);
        links.for_each(|target, weight| {
            let label = labels[target as usize];
            let sum = &mut sums[label as usize];
            // Whether a label is new cannot be predicted, so it is written down either way.
            seen[len] = label;
            len += usize::from(sum.to_bits() == 0);
            *sum += weight;
        });
        self.len = len;
    }

    #[inline]
    pub(crate) fn get(&self, label: u32) -> f64 {
        self.sums[label as usize]
    }

    /// Visits every label with its sum, and leaves the tally empty.
    #[inline]
    pub(crate) fn drain(&mut self, mut visit: impl FnMut(u32, f64)) {
        let sums = &mut self.sums[..];
        for &label in &self.seen[..std::mem::take(&mut self.len)] {
            visit(label, std::mem::take(&mut sums[label as usize]));
        }
    }
}
