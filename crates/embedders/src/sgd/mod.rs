//! Stochastic gradient descent with negative sampling, shared by all algorithms.
//!
//! An algorithm supplies pairs of a source and a similar target. Each pair gets some random targets
//! as well, the negatives, and one step raises the likelihood of the labels, 1 for the similar target and 0 for the
//! others, under the model σ(source · target − bias).

mod isa;
mod kernel;
mod matrix;
mod tile;

use graph_core::Graph;

use crate::error::TrainError;
use crate::job::{Job, Shift};
use crate::sampling::{Distribution, RandomBits};
use kernel::{Kernel, Steps};
use matrix::Matrix;
use tile::GROUP;

/// How many pairs to draw at once: enough to hide latencies, few enough to stay in the cache.
pub(crate) const BATCH: usize = 1024;
/// The share of the learning rate that is left when it has decayed.
const FINAL_RATE: f64 = 1e-4;

/// The number of pairs in `batch`, when `total` are split into batches of [`BATCH`].
pub(crate) fn batch_size(total: u64, batch: u64) -> usize {
    (total - batch * BATCH as u64).min(BATCH as u64) as usize
}

/// What a source's vector is compared with, and the conventions that go with that.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Contrast {
    /// Its targets' context vectors, as in word2vec: a small start and a linearly decaying rate.
    Contexts,
    /// Its targets' own vectors, and otherwise the same.
    Vertices,
    /// Its targets' own vectors, with the biases of noise-contrastive estimation against uniform
    /// noise, as in VERSE: a wide start and a constant rate.
    Normalised,
}

/// A model to fit.
pub(crate) struct Sgd {
    pub(crate) dim: usize,
    pub(crate) negatives: usize,
    pub(crate) learning_rate: f64,
    pub(crate) contrast: Contrast,
}

/// Draws the pairs of a numbered batch and passes them to the learner.
type Teacher<'a> = dyn Fn(u64, &mut Learner<'_, '_>) -> Result<(), TrainError> + Sync + 'a;

impl Sgd {
    /// A bound on the bytes that [`fit`](Self::fit) holds, its result included.
    pub(crate) fn memory(&self, graph: &Graph) -> u64 {
        self.model_bytes(graph) + 4 * graph.vertex_count() as u64 * self.dim as u64
    }

    /// The rough time of one pair with its negatives, which grows as the model outgrows the caches.
    pub(crate) fn pair_seconds(&self, graph: &Graph) -> f64 {
        let stride = Matrix::stride(self.dim) as f64;
        let arithmetic = (self.negatives + 3) as f64 * (1.4e-9 + 0.065e-9 * stride);
        arithmetic * (1.0 + (self.model_bytes(graph) as f64 / 5e6).min(4.5))
    }

    fn model_bytes(&self, graph: &Graph) -> u64 {
        let matrices = 1 + u64::from(self.contrast == Contrast::Contexts);
        matrices * 4 * graph.vertex_count() as u64 * Matrix::stride(self.dim) as u64
    }

    /// Learns from the batches `0..batches` against negatives from `noise`, which spans all vertices.
    /// Returns the vertices' vectors, row after row.
    pub(crate) fn fit(
        &self,
        noise: &Distribution,
        batches: u64,
        job: Job<'_>,
        teacher: &Teacher<'_>,
    ) -> Result<Vec<f32>, TrainError> {
        let (rows, count) = (noise.len(), noise.support() as f64);
        let (spread, decay, biases) = match self.contrast {
            Contrast::Normalised => (
                1.0,
                0.0,
                [count, count / self.negatives as f64].map(f64::ln),
            ),
            _ => (2.0 / self.dim as f32, 1.0 - FINAL_RATE, [0.0; 2]),
        };
        let vertices = Matrix::random(rows, self.dim, spread, job.seed.named("start"));
        let contexts = (self.contrast == Contrast::Contexts).then(|| Matrix::zeros(rows, self.dim));

        job.run("training", batches, &|shift| {
            let mut learner = Learner {
                sgd: self,
                noise,
                vertices: &vertices,
                contexts: contexts.as_ref().unwrap_or(&vertices),
                kernel: Kernel::new(self.dim, self.negatives, biases.map(|bias| bias as f32)),
                bits: RandomBits::new(job.seed.nth(shift.number())),
                sources: Vec::new(),
                similar: Vec::new(),
                negatives: Vec::new(),
                rate: 0.0,
                shift,
            };
            while let Some(batch) = learner.shift.next_batch() {
                let progress = batch as f64 / batches as f64;
                learner.rate = (self.learning_rate * (1.0 - decay * progress)) as f32;
                teacher(batch, &mut learner)?;
                learner.flush()?;
            }
            Ok(())
        })?;
        if (0..rows as u32).any(|row| vertices.has_diverged(row)) {
            return Err(self.diverged());
        }
        Ok(vertices.to_vec())
    }

    fn diverged(&self) -> TrainError {
        TrainError::Diverged {
            learning_rate: self.learning_rate,
        }
    }
}

/// One thread's access to the model.
pub(crate) struct Learner<'a, 'job> {
    sgd: &'a Sgd,
    noise: &'a Distribution,
    vertices: &'a Matrix,
    contexts: &'a Matrix,
    kernel: Kernel,
    bits: RandomBits,
    /// The pairs that wait for a step.
    sources: Vec<u32>,
    similar: Vec<u32>,
    negatives: Vec<u32>,
    rate: f32,
    shift: &'a mut Shift<'job>,
}

impl Learner<'_, '_> {
    /// This thread's randomness.
    pub(crate) fn bits(&mut self) -> &mut RandomBits {
        &mut self.bits
    }

    /// Learns from pairs of a source and a similar vertex, now or along with later ones.
    #[inline]
    pub(crate) fn learn(
        &mut self,
        pairs: impl Iterator<Item = (u32, u32)> + Clone,
    ) -> Result<(), TrainError> {
        self.sources.extend(pairs.clone().map(|pair| pair.0));
        self.similar.extend(pairs.map(|pair| pair.1));
        if self.sources.len() >= BATCH {
            self.flush()?;
        }
        Ok(())
    }

    /// Takes the steps for all waiting pairs that make up whole groups.
    fn flush(&mut self) -> Result<(), TrainError> {
        let sources = self.sources.as_chunks().0;
        self.negatives.resize(sources.len() * self.sgd.negatives, 0);
        self.noise.fill(&mut self.bits, &mut self.negatives);
        self.kernel.apply(Steps {
            vertices: self.vertices,
            contexts: self.contexts,
            sources,
            similar: self.similar.as_chunks().0,
            negatives: &self.negatives,
            rate: self.rate,
        });
        // Divergence spreads along the pairs, so one row is enough to stop a lost run early.
        if let Some(&[source, ..]) = sources.first()
            && self.vertices.has_diverged(source)
        {
            return Err(self.sgd.diverged());
        }
        let done = sources.len() * GROUP;
        self.sources.drain(..done);
        self.similar.drain(..done);
        Ok(self.shift.check_in()?)
    }
}
