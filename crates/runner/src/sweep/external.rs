//! Embedders that are other programs. No shell is involved: each argument is passed as it is.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use graph_core::{Embedding, Graph, Monitor};
use serde::{Deserialize, Serialize};

use super::config::Point;
use super::plan::Reading;
use crate::files;

pub(super) const DEFAULT_TIMEOUT: f64 = 3600.0;
pub(super) const STANDARD_PLACEHOLDERS: [&str; 3] = ["graph", "output", "seed"];

/// The process ids of the programs that are running.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Program {
    /// The program and its arguments, with placeholders.
    pub(super) command: Vec<String>,
    /// Where it runs: the config's folder.
    pub(super) directory: PathBuf,
    /// In seconds.
    pub(super) timeout: f64,
    /// Of the file that it writes.
    pub(super) extension: String,
    pub(super) reading: Reading,
}

/// One run of a [`Program`].
pub(super) struct Call<'a> {
    pub(super) graph: &'a Graph,
    pub(super) params: &'a Point,
    pub(super) seed: u64,
    pub(super) scratch: &'a Path,
    /// Receives all that the program prints.
    pub(super) log: &'a Path,
}

impl Program {
    /// The files that the command names, such as a script, whose content is part of a job's identity.
    pub(super) fn named_files(&self) -> impl Iterator<Item = PathBuf> {
        let values = self.command.iter().flat_map(|argument| {
            [
                Some(argument.as_str()),
                argument.split_once('=').map(|(_, value)| value),
            ]
        });
        values
            .flatten()
            .map(|value| self.directory.join(value))
            .filter(|path| path.is_file())
    }

    pub(super) fn embed(&self, call: &Call<'_>, monitor: &dyn Monitor) -> Result<Embedding> {
        let workspace = tempfile::tempdir_in(std::path::absolute(call.scratch)?)
            .map_err(|error| files::write_error(call.scratch, &error))?;
        let input = workspace.path().join("graph.edgelist");
        let output = workspace
            .path()
            .join("embedding")
            .with_added_extension(&self.extension);
        files::write_output(&input, |out| {
            Ok(formats::write_graph(out, &input, call.graph)?)
        })?;
        let value = |name: &str| match name {
            "graph" => input.to_string_lossy().into_owned(),
            "output" => output.to_string_lossy().into_owned(),
            "seed" => call.seed.to_string(),
            _ => call
                .params
                .get(name)
                .map(ToString::to_string)
                .unwrap_or_default(),
        };
        let arguments: Vec<String> = self
            .command
            .iter()
            .map(|argument| substitute(argument, value))
            .collect();
        let run = || {
            let status = self.run(&arguments, call.log, monitor)?;
            ensure!(status.success(), "`{}` ended with {status}", arguments[0]);
            ensure!(
                output.exists(),
                "`{}` wrote nothing to {{output}}",
                arguments[0]
            );
            self.reading.read(&output, call.graph)
        };
        run().map_err(|error| with_log(error, call.log))
    }

    fn run(&self, arguments: &[String], log: &Path, monitor: &dyn Monitor) -> Result<ExitStatus> {
        let name = &arguments[0];
        let open_log =
            || std::fs::create_dir_all(files::folder_of(log)).and_then(|()| File::create(log));
        let log_file = open_log().map_err(|error| files::write_error(log, &error))?;
        let mut command = Command::new(if name.contains('/') {
            self.directory.join(name)
        } else {
            name.into()
        });
        command.args(&arguments[1..]).current_dir(&self.directory);
        command
            .stdin(Stdio::null())
            .stdout(log_file.try_clone()?)
            .stderr(log_file);
        // A group of its own, so that stopping it also stops what it started.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);

        let mut child = {
            let mut running = running();
            let child = command.spawn().with_context(|| {
                format!("cannot start `{name}`; check that it is installed and on PATH")
            })?;
            running.push(child.id());
            child
        };
        let start = Instant::now();
        let mut wait = || loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            monitor.advance(0)?;
            if start.elapsed().as_secs_f64() > self.timeout {
                bail!(
                    "`{name}` timed out after {} s and was stopped; raise `timeout` if it needs longer",
                    self.timeout
                );
            }
            std::thread::sleep(
                (start.elapsed() / 10).clamp(Duration::from_millis(1), Duration::from_millis(100)),
            );
        };
        let outcome = wait();
        if outcome.is_err() {
            kill_group(child.id());
            let _ = child.kill().and_then(|()| child.wait());
        }
        running().retain(|&id| id != child.id());
        outcome
    }
}

/// Kills the running programs. No other starts or is reported while the guard lives.
pub(super) fn stop_all() -> MutexGuard<'static, Vec<u32>> {
    let running = running();
    running.iter().copied().for_each(kill_group);
    running
}

fn running() -> MutexGuard<'static, Vec<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn kill_group(leader: u32) {
    let _ = nix::sys::signal::killpg(
        nix::unistd::Pid::from_raw(leader.cast_signed()),
        nix::sys::signal::SIGKILL,
    );
}

#[cfg(not(unix))]
fn kill_group(_leader: u32) {}

/// Adds the last lines that the program printed.
fn with_log(error: anyhow::Error, log: &Path) -> anyhow::Error {
    let printed = std::fs::read(log).unwrap_or_default();
    let end = String::from_utf8_lossy(&printed[printed.len().saturating_sub(1000)..]);
    let lines: Vec<&str> = end.lines().filter(|line| !line.trim().is_empty()).collect();
    if lines.is_empty() || error.is::<graph_core::Cancelled>() {
        return error;
    }
    let last = lines[lines.len().saturating_sub(5)..].join("\n  | ");
    anyhow::anyhow!(
        "{error:#}. Its output is in {}, and ends:\n  | {last}",
        log.display()
    )
}

/// The names of the placeholders in `argument`.
pub(super) fn placeholders(argument: &str) -> Vec<String> {
    let mut names = Vec::new();
    substitute(argument, |name| {
        names.push(name.to_owned());
        String::new()
    });
    names
}

/// Replaces each `{name}`, and turns `{{name}}` into the text `{name}`. Other braces stay, and
/// what is put in is not looked at again.
fn substitute(argument: &str, mut value: impl FnMut(&str) -> String) -> String {
    let is_name = |name: &str| {
        name.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && name
                .chars()
                .all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter))
    };
    let between = |text, open, close| {
        str::strip_prefix(text, open)?
            .split_once(close)
            .filter(|(name, _)| is_name(name))
    };
    let (mut filled, mut rest) = (String::new(), argument);
    while let Some(letter) = rest.chars().next() {
        rest = if let Some((name, after)) = between(rest, "{{", "}}") {
            filled += &format!("{{{name}}}");
            after
        } else if let Some((name, after)) = between(rest, "{", "}") {
            filled += &value(name);
            after
        } else {
            filled.push(letter);
            &rest[letter.len_utf8()..]
        };
    }
    filled
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_placeholders_are_replaced() {
        let filled = super::substitute(r#"{"dim": {dim}} {{dim}} {} é{a}{b"#, |name| {
            format!("{{{name}_value}}")
        });
        assert_eq!(filled, r#"{"dim": {dim_value}} {dim} {} é{a_value}{b"#);
    }
}
