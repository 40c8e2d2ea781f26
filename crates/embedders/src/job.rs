//! Runs numbered batches of work on one thread or all, and keeps the monitor informed.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use graph_core::{Cancelled, Monitor, Seed};
use rayon::prelude::*;

use crate::embedder::TrainOptions;
use crate::error::TrainError;

const REPORT_INTERVAL: Duration = Duration::from_millis(25);

/// The circumstances of a training run.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) seed: Seed,
    parallel: bool,
    monitor: &'a dyn Monitor,
}

impl<'a> Job<'a> {
    pub(crate) fn new(options: &TrainOptions, monitor: &'a dyn Monitor) -> Self {
        Self {
            seed: options.seed,
            parallel: options.parallel,
            monitor,
        }
    }

    /// The same job with independent randomness, for the part called `label`.
    pub(crate) fn named(self, label: &str) -> Self {
        Self {
            seed: self.seed.named(label),
            ..self
        }
    }

    /// Calls `worker` once on each thread, to share out the batches `0..batches`.
    pub(crate) fn run(
        self,
        stage: &str,
        batches: u64,
        worker: &(dyn Fn(&mut Shift<'_>) -> Result<(), TrainError> + Sync),
    ) -> Result<(), TrainError> {
        self.monitor.begin(stage, batches);
        let threads = if self.parallel {
            rayon::current_num_threads()
        } else {
            1
        };
        let (next, failed) = (AtomicU64::new(0), AtomicBool::new(false));
        let work = |number: usize| {
            let mut shift = Shift {
                monitor: self.monitor,
                number: number as u64,
                batches,
                next: &next,
                failed: &failed,
                unreported: 0,
                interval: REPORT_INTERVAL * threads as u32,
                last_report: Instant::now(),
            };
            let outcome = worker(&mut shift).and_then(|()| Ok(shift.report()?));
            outcome.inspect_err(|_| failed.store(true, Relaxed))
        };
        match threads {
            1 => work(0),
            _ => (0..threads).into_par_iter().try_for_each(work),
        }
    }
}

/// One thread's share of a stage.
pub(crate) struct Shift<'a> {
    monitor: &'a dyn Monitor,
    number: u64,
    batches: u64,
    next: &'a AtomicU64,
    failed: &'a AtomicBool,
    unreported: u64,
    interval: Duration,
    last_report: Instant,
}

impl Shift<'_> {
    /// Tells this thread from the others.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// Claims a batch, unless none is left or another thread has failed.
    pub(crate) fn next_batch(&mut self) -> Option<u64> {
        let batch = self.next.fetch_add(1, Relaxed);
        let claimed = batch < self.batches && !self.failed.load(Relaxed);
        self.unreported += u64::from(claimed);
        claimed.then_some(batch)
    }

    /// Calls the monitor if that is due.
    pub(crate) fn check_in(&mut self) -> Result<(), Cancelled> {
        if self.last_report.elapsed() < self.interval {
            return Ok(());
        }
        self.report()
    }

    fn report(&mut self) -> Result<(), Cancelled> {
        self.last_report = Instant::now();
        self.monitor.advance(std::mem::take(&mut self.unreported))
    }
}
