//! Adjusted mutual information (Vinh, Epps and Bailey, 2010).

use graph_core::Partition;

/// Overlaps less likely than this, relative to the likeliest, add nothing to an `f64` sum.
const NEGLIGIBLE: f64 = 1e-20;

/// How far two partitions agree: 1 if they are equal, and 0 on average if they are independent.
///
/// This is (MI − E) / (H − E), where MI is their mutual information, E its mean over all ways to
/// shuffle the vertices, and H the arithmetic mean of their entropies.
///
/// # Panics
/// If the partitions differ in their number of vertices.
pub fn adjusted_mutual_information(first: &Partition, second: &Partition) -> f64 {
    assert_eq!(first.vertex_count(), second.vertex_count());
    if first == second {
        return 1.0;
    }
    let n = first.vertex_count() as f64;
    let first_sizes = frequencies(first.labels().to_vec());
    let second_sizes = frequencies(second.labels().to_vec());
    let overlaps = frequencies(first.labels().iter().zip(second.labels()).collect());
    let entropies = entropy(&first_sizes, n) + entropy(&second_sizes, n);
    let mutual = entropies - entropy(&overlaps, n);

    // Communities of one size contribute alike, and there are fewer than √(2n) sizes.
    let distinct = |sizes: &[(u32, usize)]| frequencies(sizes.iter().map(|size| size.1).collect());
    let (rows, columns) = (distinct(&first_sizes), distinct(&second_sizes));
    let mut expected = 0.0;
    for &(a, a_count) in &rows {
        for &(b, b_count) in &columns {
            expected += (a_count * b_count) as f64 * expected_information(a as f64, b as f64, n);
        }
    }
    (mutual - expected) / (entropies / 2.0 - expected)
}

/// Each distinct item with the number of times that it occurs.
fn frequencies<T: Ord + Copy>(mut items: Vec<T>) -> Vec<(T, usize)> {
    items.sort_unstable();
    let runs = items.chunk_by(|a, b| a == b);
    runs.map(|run| (run[0], run.len())).collect()
}

fn entropy<T>(frequencies: &[(T, usize)], n: f64) -> f64 {
    let shares = frequencies.iter().map(|&(_, count)| count as f64 / n);
    shares.map(|share| -share * share.ln()).sum()
}

/// What random sets of `a` and `b` out of `n` vertices add to the mutual information, on average.
///
/// Their overlap is hypergeometric. Its probabilities follow from their ratios, outwards from the
/// mode, which needs no factorials and skips the negligible tails.
fn expected_information(a: f64, b: f64, n: f64) -> f64 {
    let information = |k: f64| k / n * (n * k.max(1.0) / (a * b)).ln();
    let next_over_this = |k: f64| (a - k) * (b - k) / ((k + 1.0) * (n - a - b + k + 1.0));
    let mode = ((a + 1.0) * (b + 1.0) / (n + 2.0)).floor();
    let (mut total, mut sum) = (1.0, information(mode));

    let (mut k, mut chance) = (mode, 1.0);
    while k < a.min(b) && chance > NEGLIGIBLE {
        (k, chance) = (k + 1.0, chance * next_over_this(k));
        (total, sum) = (total + chance, sum + chance * information(k));
    }
    (k, chance) = (mode, 1.0);
    while k > (a + b - n).max(0.0) && chance > NEGLIGIBLE {
        (k, chance) = (k - 1.0, chance / next_over_this(k - 1.0));
        (total, sum) = (total + chance, sum + chance * information(k));
    }
    sum / total
}
