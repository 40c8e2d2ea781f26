//! How long computations report progress and learn that they should stop.

/// The work stopped early because its [`Monitor`] asked for that.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("interrupted")]
pub struct Cancelled;

/// Watches a computation. It is called from any thread, some tens of times a second.
pub trait Monitor: Sync {
    /// A stage of about `total` units of work begins.
    fn begin(&self, _stage: &str, _total: u64) {}

    /// `units` more of the current stage are done. An error asks the computation to stop.
    fn advance(&self, _units: u64) -> Result<(), Cancelled> {
        Ok(())
    }
}

/// A [`Monitor`] that shows nothing and never cancels.
#[derive(Debug, Clone, Copy)]
pub struct Silent;

impl Monitor for Silent {}
