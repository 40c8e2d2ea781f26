//! Ctrl-C and SIGTERM. The store survives a stop at any moment, so the process just ends.

use super::store::Store;

/// SIGHUP is left alone, so that `nohup` works.
#[cfg(unix)]
pub(super) fn install(store: &Store) {
    use signal_hook::consts::{SIGINT, SIGTERM};

    // Without the handler a signal still ends the process, only without the advice.
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else {
        return;
    };
    let scratch = store.scratch().to_owned();
    std::thread::spawn(move || {
        let Some(signal) = signals.forever().next() else {
            return;
        };
        // Both are held to the end, so that no worker reports or starts anything more.
        let _programs = super::external::stop_all();
        crate::console::error(
            "interrupted. Finished jobs are kept: run the same command again to resume",
        );
        let _silence = std::io::stderr().lock();
        let _ = std::fs::remove_dir_all(&scratch);
        std::process::exit(128 + signal);
    });
}

#[cfg(not(unix))]
pub(super) fn install(_store: &Store) {}
