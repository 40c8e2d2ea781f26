//! 1 − AUC and its variance (DeLong, DeLong and Clarke-Pearson, 1988), in about linear time.

/// Log-probabilities closer than this are tied: twins differ by this much through rounding alone.
const TIE: f64 = 1e-6;

/// The comparisons of an edge with a non-edge that the non-edge wins, ties counting half.
pub(super) struct Mistakes {
    pub(super) share: f64,
    /// The variance of `share` if the edges are a sample drawn with replacement.
    pub(super) edge_variance: f64,
    /// The same for the non-edges.
    pub(super) non_edge_variance: f64,
}

/// Compares every one of `edges`, which are finite, with every one of `non_edges`.
pub(super) fn mistakes(edges: &[f64], non_edges: impl ExactSizeIterator<Item = f64>) -> Mistakes {
    let (edge_count, non_edge_count) = (edges.len() as f64, non_edges.len() as f64);
    if non_edges.len() == 0 {
        return Mistakes {
            share: 0.5,
            edge_variance: 0.0,
            non_edge_variance: 0.0,
        };
    }
    let ladder = Ladder::new(edges);
    // How many half-wins of non-edges reach exactly so many edges, counted from the lowest.
    let mut reaching = vec![0_u32; edges.len() + 1];
    let mut by_non_edge = Moments::default();
    for value in non_edges {
        let (beaten, beaten_or_tied) = ladder.rungs_below(value);
        reaching[beaten] += 1;
        reaching[beaten_or_tied] += 1;
        by_non_edge.add((beaten + beaten_or_tied) as f64);
    }
    let mut by_edge = Moments::default();
    let mut half_losses = 0;
    for count in reaching[1..].iter().rev() {
        half_losses += count;
        by_edge.add(half_losses.into());
    }
    Mistakes {
        share: by_non_edge.sum / (2.0 * edge_count * non_edge_count),
        edge_variance: by_edge.variance_of_mean(edge_count) / (2.0 * non_edge_count).powi(2),
        non_edge_variance: by_non_edge.variance_of_mean(non_edge_count)
            / (2.0 * edge_count).powi(2),
    }
}

#[derive(Default)]
struct Moments {
    sum: f64,
    squares: f64,
}

impl Moments {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.squares += value * value;
    }

    fn variance_of_mean(&self, count: f64) -> f64 {
        (self.squares / count - (self.sum / count).powi(2)).max(0.0) / count
    }
}

/// Sorted values under evenly spaced bins, which make sorting and searching nearly free.
struct Ladder {
    rungs: Vec<f64>,
    /// Where each bin begins in `rungs`.
    starts: Vec<u32>,
    lowest: f64,
    bins_per_unit: f64,
}

impl Ladder {
    fn new(values: &[f64]) -> Self {
        let lowest = values.iter().copied().fold(f64::INFINITY, f64::min);
        let highest = values.iter().copied().fold(lowest, f64::max);
        let bins = 4 * values.len();
        let mut ladder = Self {
            rungs: vec![0.0; values.len()],
            starts: vec![0; bins + 1],
            lowest,
            bins_per_unit: bins as f64 / (highest - lowest + TIE),
        };
        for &value in values {
            let bin = ladder.bin(value);
            ladder.starts[bin] += 1;
        }
        let mut end = 0;
        for start in &mut ladder.starts {
            end += *start;
            *start = end;
        }
        for &value in values {
            let bin = ladder.bin(value);
            ladder.starts[bin] -= 1;
            ladder.rungs[ladder.starts[bin] as usize] = value;
        }
        for bounds in ladder
            .starts
            .windows(2)
            .filter(|bounds| bounds[1] - bounds[0] > 1)
        {
            ladder.rungs[bounds[0] as usize..bounds[1] as usize].sort_unstable_by(f64::total_cmp);
        }
        ladder
    }

    #[inline]
    fn bin(&self, value: f64) -> usize {
        (((value - self.lowest) * self.bins_per_unit) as u32 as usize).min(self.starts.len() - 2)
    }

    /// How many rungs are below `value`, without and with those tied with it.
    #[inline]
    fn rungs_below(&self, value: f64) -> (usize, usize) {
        let below = self.rank(value - TIE);
        match self.rungs.get(below) {
            Some(&next) if next < value + TIE => (below, self.rank(value + TIE)),
            _ => (below, below),
        }
    }

    #[inline]
    fn rank(&self, value: f64) -> usize {
        let bin = self.bin(value);
        let (start, end) = (self.starts[bin] as usize, self.starts[bin + 1] as usize);
        match self.rungs[start..].first_chunk::<4>() {
            // Counting a fixed few needs no branch; the rungs of later bins add nothing.
            Some(few) if end - start <= 4 => {
                start + few.iter().filter(|&&rung| rung < value).count()
            }
            _ => start + self.rungs[start..end].partition_point(|&rung| rung < value),
        }
    }
}
