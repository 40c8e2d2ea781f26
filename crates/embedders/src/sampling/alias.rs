//! Weighted choice in constant time, by the alias method (Walker, 1977; Vose, 1991).
//!
//! One random word picks a column and, with what is left of it, one of the column's two outcomes.

use std::hint::select_unpredictable;

use super::bits::{MAX_WORDS, RandomBits, below};

/// A column of an alias table: its own outcome below `threshold`, and `alias` from there on.
#[derive(Debug, Clone, Copy)]
pub(super) struct Column {
    threshold: u32,
    alias: u32,
}

/// Appends to `table` a column for each of the positive `weights`; aliases index the whole table.
pub(super) fn append_columns(table: &mut Vec<Column>, weights: impl Iterator<Item = f64>) {
    let mut heights: Vec<f64> = weights.collect();
    let scale = heights.len() as f64 / heights.iter().sum::<f64>();
    heights.iter_mut().for_each(|height| *height *= scale);

    let (start, count) = (table.len() as u32, heights.len() as u32);
    table.extend((start..start + count).map(|alias| Column {
        threshold: u32::MAX,
        alias,
    }));
    let (mut short, mut tall): (Vec<u32>, Vec<u32>) =
        (0..count).partition(|&column| heights[column as usize] < 1.0);
    while let (Some(filled), Some(&donor)) = (short.pop(), tall.last()) {
        let height = heights[filled as usize];
        table[(start + filled) as usize] = Column {
            threshold: (height * f64::from(u32::MAX)) as u32,
            alias: start + donor,
        };
        heights[donor as usize] -= 1.0 - height;
        if heights[donor as usize] < 1.0 {
            short.extend(tall.pop());
        }
    }
}

/// Draws from the `count` columns of `table` that begin at `start`.
#[inline]
pub(super) fn draw(table: &[Column], start: u32, count: u32, word: u32) -> u32 {
    let scaled = u64::from(word) * u64::from(count);
    let own = start + (scaled >> 32) as u32;
    let Column { threshold, alias } = table[own as usize];
    select_unpredictable((scaled as u32) < threshold, own, alias)
}

/// A distribution over `0..len`.
pub(crate) struct Distribution {
    len: u32,
    /// Empty if all outcomes are equally likely.
    table: Vec<Column>,
}

impl Distribution {
    pub(crate) fn uniform(len: usize) -> Self {
        Self {
            len: len as u32,
            table: Vec::new(),
        }
    }

    pub(crate) fn weighted(weights: impl Iterator<Item = f64>) -> Self {
        let mut table = Vec::new();
        append_columns(&mut table, weights);
        Self {
            len: table.len() as u32,
            table,
        }
    }

    /// word2vec's distribution of negative samples: frequency to the power 3/4.
    pub(crate) fn noise(frequencies: impl Iterator<Item = f64>) -> Self {
        // Square roots are rounded alike on every system, which `powf` is not.
        Self::weighted(frequencies.map(|frequency| (frequency * frequency.sqrt()).sqrt()))
    }

    /// A bound on the bytes that building a weighted distribution takes.
    pub(crate) fn memory(len: usize) -> u64 {
        36 * len as u64
    }

    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }

    /// Overwrites `outcomes` with independent draws.
    pub(crate) fn fill(&self, bits: &mut RandomBits, outcomes: &mut [u32]) {
        let (table, len) = (&self.table[..], self.len);
        for outcomes in outcomes.chunks_mut(MAX_WORDS) {
            let draws = bits.words(outcomes.len()).iter().zip(outcomes);
            if table.is_empty() {
                draws.for_each(|(&word, outcome)| *outcome = below(len, word));
            } else {
                draws.for_each(|(&word, outcome)| *outcome = draw(table, 0, len, word));
            }
        }
    }
}
