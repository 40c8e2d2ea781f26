//! Progress bars on a terminal, and an occasional line in a log.

use std::io::IsTerminal;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use graph_core::{Cancelled, Monitor};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::console;

const LOG_INTERVAL: Duration = Duration::from_secs(30);

/// Shows one piece of work until it is dropped.
pub(crate) struct Progress {
    bar: ProgressBar,
    /// `None` where there is a bar to look at.
    last_logged: Option<Mutex<Instant>>,
}

impl Progress {
    pub(crate) fn new() -> Self {
        let is_drawn = std::io::stderr().is_terminal() && !console::is_quiet();
        let bar = if is_drawn {
            console::BARS.add(ProgressBar::no_length())
        } else {
            ProgressBar::hidden()
        };
        let style =
            ProgressStyle::with_template("{msg} [{wide_bar}] {percent}%  {elapsed}  ETA {eta}");
        bar.set_style(style.expect("the template is valid").progress_chars("=> "));
        Self {
            bar,
            last_logged: (!is_drawn).then(|| Mutex::new(Instant::now())),
        }
    }

    pub(crate) fn describe(&self, stage: String) {
        self.bar.set_message(stage);
    }

    pub(crate) fn add(&self, units: u64) {
        self.bar.inc(units);
        if let Some(Ok(mut last)) = self.last_logged.as_ref().map(Mutex::try_lock)
            && last.elapsed() >= LOG_INTERVAL
        {
            *last = Instant::now();
            let percent = 100 * u128::from(self.bar.position())
                / u128::from(self.bar.length().unwrap_or(1).max(1));
            console::note(format_args!(
                "{}: {percent}%, about {} left",
                self.bar.message(),
                HumanDuration(self.bar.eta())
            ));
        }
    }
}

impl Monitor for Progress {
    fn begin(&self, stage: &str, total: u64) {
        self.bar.set_length(total);
        self.describe(stage.to_owned());
        self.bar.reset();
    }

    fn advance(&self, units: u64) -> Result<(), Cancelled> {
        self.add(units);
        Ok(())
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
        console::BARS.remove(&self.bar);
    }
}

/// Runs `work` under a progress bar, and returns its result and the seconds that it took.
pub(crate) fn timed<T, E>(work: impl FnOnce(&dyn Monitor) -> Result<T, E>) -> Result<(T, f64), E> {
    let (progress, start) = (Progress::new(), Instant::now());
    Ok((work(&progress)?, start.elapsed().as_secs_f64()))
}
