//! Runs work without the GIL, and stops it at Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use graph_core::{Cancelled, Monitor};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// The threads of one call. Rayon's global pool would ignore `threads` and hang after a fork.
pub(crate) struct Workers(rayon::ThreadPool);

impl Workers {
    pub(crate) fn new(threads: Option<usize>) -> PyResult<Self> {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
        let refusal = |cause| format!("cannot start threads; lower --threads: {cause}");
        let pool = builder.build().map_err(refusal);
        pool.map(Self).map_err(PyRuntimeError::new_err)
    }

    /// The calling thread only waits: Python handles signals on its main thread and on no other.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&dyn Monitor) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let interrupt = &Interrupt::default();
        let (sender, receiver) = mpsc::channel();
        let wait = move || loop {
            match receiver.recv_timeout(SIGNAL_INTERVAL) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                    .inspect_err(|_| interrupt.0.store(true, Ordering::Relaxed))?,
                // The work panicked, and the scope passes that on.
                Err(cause) => return Err(PyRuntimeError::new_err(cause.to_string())),
            }
        };
        py.detach(move || {
            self.0.in_place_scope(|scope| {
                scope.spawn(move |_| drop(sender.send(work(interrupt))));
                wait()
            })
        })
    }
}

#[derive(Default)]
struct Interrupt(AtomicBool);

impl Monitor for Interrupt {
    fn advance(&self, _units: u64) -> Result<(), Cancelled> {
        if self.0.load(Ordering::Relaxed) {
            return Err(Cancelled);
        }
        Ok(())
    }
}
