//! Ctrl-C and SIGTERM. The store survives a stop at any moment, so the process just ends.

use super::external;
use super::store::Store;
use crate::console;

const INTERRUPTED: i32 = 130;

pub(super) fn install(store: &Store) {
    let scratch = store.scratch().to_owned();
    let stop = move || {
        // Held to the end, so that no worker reports or starts anything more.
        let _programs = external::stop_all();
        console::error("interrupted. Finished jobs are kept: run the same command again to resume");
        let _silence = std::io::stderr().lock();
        let _ = std::fs::remove_dir_all(&scratch);
        std::process::exit(INTERRUPTED);
    };
    // Without the handler a signal still ends the process, only without the advice.
    let _ = ctrlc::set_handler(stop);
}
