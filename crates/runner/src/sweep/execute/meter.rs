//! Lets one step of one job move the sweep's progress bar.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use graph_core::{Cancelled, Monitor};

use crate::progress::Progress;

/// Adds exactly `worth` units to the bar: as the step reports progress, and the rest when dropped.
pub(super) struct Meter<'a> {
    progress: &'a Progress,
    stop: &'a AtomicBool,
    worth: u64,
    stage_total: AtomicU64,
    stage_done: AtomicU64,
    added: AtomicU64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(progress: &'a Progress, stop: &'a AtomicBool, worth: u64) -> Self {
        Self {
            progress,
            stop,
            worth,
            stage_total: 1.into(),
            stage_done: 0.into(),
            added: 0.into(),
        }
    }

    fn reach(&self, units: u64) {
        self.progress
            .add(units.saturating_sub(self.added.fetch_max(units, Relaxed)));
    }
}

impl Monitor for Meter<'_> {
    fn begin(&self, _stage: &str, total: u64) {
        self.stage_total.store(total.max(1), Relaxed);
        self.stage_done.store(0, Relaxed);
    }

    fn advance(&self, units: u64) -> Result<(), Cancelled> {
        let share = (self.stage_done.fetch_add(units, Relaxed) + units) as f64
            / self.stage_total.load(Relaxed) as f64;
        self.reach((share.min(1.0) * self.worth as f64) as u64);
        if self.stop.load(Relaxed) {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.reach(self.worth);
    }
}
