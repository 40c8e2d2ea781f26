//! Runs the jobs of a plan that the store does not hold yet, and stores each as it ends.

mod bench;
mod keeper;
mod meter;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

use anyhow::{Result, anyhow};
use graph_core::Monitor;

pub(super) use bench::Bench;

use super::plan::{Job, Origin, Plan};
use super::shard::Shard;
use super::store::{Record, Shelf, Store, Trained};
use crate::console::{self, count};
use crate::flags::size;
use crate::progress::Progress;
use crate::workers;
use keeper::{Keeper, Verdict};
use meter::Meter;

const FAILURES_SHOWN: usize = 20;

#[derive(Debug)]
pub(crate) struct RunOptions {
    pub(crate) shard: Option<Shard>,
    pub(crate) fail_fast: bool,
    /// Bytes for all running jobs together.
    pub(crate) memory: u64,
}

/// What the jobs of one graph share.
struct Station<'a> {
    bench: Bench<'a>,
    keeper: Mutex<Keeper>,
}

impl Station<'_> {
    /// Calls `act` before any other job of the graph is offered.
    fn offer<T>(
        &self,
        job: &Job,
        record: &Record,
        fresh: bool,
        act: impl FnOnce(Verdict) -> T,
    ) -> T {
        let mut keeper = self.keeper.lock().unwrap_or_else(PoisonError::into_inner);
        let score = self
            .bench
            .ranking_partition()
            .ok()
            .and_then(|(key, _)| record.scores.get(key));
        act(score
            .map(|score| keeper.offer(job, score, fresh))
            .unwrap_or_default())
    }
}

struct Execution<'a> {
    plan: &'a Plan,
    store: &'a Store,
    fail_fast: bool,
    stations: BTreeMap<usize, Station<'a>>,
    progress: Progress,
    stop: AtomicBool,
    trained: AtomicUsize,
    done: AtomicUsize,
    failed: AtomicUsize,
}

/// Returns how many jobs failed. An error means that the store cannot be written.
pub(super) fn run(plan: &Plan, store: &Store, options: &RunOptions) -> Result<usize> {
    let start = Instant::now();
    let jobs = plan.share(options.shard);
    let outcomes = store.outcomes(&jobs);
    let mut pending: Vec<&Job> = jobs
        .iter()
        .zip(&outcomes)
        .filter(|(_, outcome)| outcome.record().is_none())
        .map(|(job, _)| job)
        .collect();
    let mut stations = BTreeMap::new();
    for job in &pending {
        if let Entry::Vacant(slot) = stations.entry(job.graph) {
            slot.insert(Station {
                bench: Bench::new(plan, &plan.graphs[job.graph], store)?,
                keeper: Mutex::new(Keeper::new(plan.rank_by)),
            });
        }
    }
    for (job, outcome) in jobs.iter().zip(outcomes) {
        if let (Some(station), Some(record)) = (stations.get(&job.graph), outcome.record()) {
            station.offer(job, record, false, drop);
        }
    }
    // The longest first, so that no thread is left alone with one at the end.
    pending.sort_by_key(|job| Reverse(job.cost.units()));

    let execution = Execution {
        plan,
        store,
        fail_fast: options.fail_fast,
        stations,
        progress: Progress::new(),
        stop: false.into(),
        trained: 0.into(),
        done: 0.into(),
        failed: 0.into(),
    };
    execution.run_all(&pending, options.memory)?;
    let [trained, done, failed] = [&execution.trained, &execution.done, &execution.failed]
        .map(|counter| counter.load(Relaxed));
    console::note(format_args!(
        "{}: {} done before, {done} computed ({} trained), {failed} failed, in {:.1} s",
        count(jobs.len(), "job"),
        jobs.len() - pending.len(),
        count(trained, "embedding"),
        start.elapsed().as_secs_f64()
    ));
    Ok(failed)
}

impl Execution<'_> {
    fn run_all(&self, jobs: &[&Job], memory: u64) -> Result<()> {
        let job_bytes = jobs.iter().map(|job| job.cost.bytes).max().unwrap_or(0);
        let workers = workers::fitting(jobs.len(), job_bytes, memory);
        if job_bytes > memory {
            console::warn(format_args!(
                "one job alone may need {}, more than the budget of {}; jobs run one at a time",
                size(job_bytes),
                size(memory)
            ));
        } else if workers < workers::fitting(jobs.len(), 0, u64::MAX) {
            console::note(format_args!(
                "{} at a time, to stay within {}; --memory changes that",
                count(workers, "job"),
                size(memory)
            ));
        }
        self.progress.begin(
            &format!("0/{} jobs", jobs.len()),
            jobs.iter().map(|job| job.cost.units()).sum(),
        );
        let fatal = OnceLock::new();
        workers::run(jobs, workers, |job| {
            if self.stop.load(Relaxed) {
                return;
            }
            if let Err(error) = self.run_one(job) {
                self.stop.store(true, Relaxed);
                let _ = fatal.set(error);
            }
            self.progress.describe(format!(
                "{}/{} jobs",
                self.done.load(Relaxed) + self.failed.load(Relaxed),
                jobs.len()
            ));
        })?;
        fatal.into_inner().map_or(Ok(()), |error| {
            Err(error.context("the sweep stopped, and its finished jobs are kept"))
        })
    }

    fn run_one(&self, job: &Job) -> Result<()> {
        let station = &self.stations[&job.graph];
        let [training, scoring] = [job.cost.train_micros, job.cost.score_micros]
            .map(|worth| Meter::new(&self.progress, &self.stop, worth));
        if let Err(error) = station.bench.ranking_partition() {
            return self.fail(job, &error);
        }
        let (trained, fresh) = match self.store.trained(&job.embedding) {
            Some(trained) => (trained, false),
            None => match contained(|| station.bench.make(job, &training)) {
                Ok(trained) => (trained, true),
                Err(error) => return self.fail(job, &error),
            },
        };
        drop(training);
        // A ready embedding is on disk already; only those that the report shows are copied.
        let is_trained =
            fresh && !matches!(self.plan.settings[job.setting].origin, Origin::File { .. });
        self.trained.fetch_add(is_trained.into(), Relaxed);
        let keep_anyway = is_trained && self.plan.keep_all;
        if keep_anyway {
            self.store.put_trained(&job.embedding, &trained)?;
        }
        let record = match contained(|| station.bench.measure(&trained, &scoring)) {
            Ok(record) => record,
            Err(error) => return self.fail(job, &error),
        };
        let is_unstored = fresh && !keep_anyway;
        station.offer(job, &record, is_unstored, |verdict| {
            self.finish(job, &record, is_unstored.then_some(&trained), &verdict)
        })?;
        self.done.fetch_add(1, Relaxed);
        Ok(())
    }

    /// In this order, a stop at any moment leaves the best finished job with its embedding.
    fn finish(
        &self,
        job: &Job,
        record: &Record,
        unstored: Option<&Trained>,
        verdict: &Verdict,
    ) -> Result<()> {
        if let Some(trained) = unstored.filter(|_| verdict.keep) {
            self.store.put_trained(&job.embedding, trained)?;
        }
        self.store.put_record(job, record)?;
        verdict
            .displaced
            .iter()
            .for_each(|key| self.store.remove(Shelf::Embeddings, key));
        Ok(())
    }

    fn fail(&self, job: &Job, error: &anyhow::Error) -> Result<()> {
        // Once the sweep is stopping, jobs end because they were cancelled.
        if self.stop.fetch_or(self.fail_fast, Relaxed) {
            return Ok(());
        }
        let cause = format!("{error:#}");
        match self.failed.fetch_add(1, Relaxed) {
            0..FAILURES_SHOWN => {
                console::error(format_args!("{} failed: {cause}", self.plan.title(job)))
            }
            FAILURES_SHOWN => console::error("more jobs failed; their causes are recorded"),
            _ => {}
        }
        self.store.put_failure(job, &cause)
    }
}

/// Keeps a bug that one job meets from ending the others.
fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(anyhow!(
            "an internal error, printed above; please report it"
        ))
    })
}
