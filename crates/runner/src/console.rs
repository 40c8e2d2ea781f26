//! What the user reads: results on standard output, everything else on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
use indicatif::MultiProgress;

static QUIET: AtomicBool = AtomicBool::new(false);
/// Messages go through the bars, so that neither overwrites the other.
pub(crate) static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

pub(crate) fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

pub(crate) fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

pub(crate) fn note(message: impl Display) {
    if !is_quiet() {
        tell("note", message);
    }
}

pub(crate) fn warn(message: impl Display) {
    tell("warning", message);
}

pub(crate) fn error(message: impl Display) {
    tell("error", message);
}

/// Passes on what a reader has to say, and returns what it read.
pub(crate) fn relay<T>(loaded: formats::Loaded<T>) -> T {
    for remark in &loaded.notes {
        if remark.is_warning() {
            warn(remark)
        } else {
            note(remark)
        }
    }
    loaded.value
}

fn tell(kind: &str, message: impl Display) {
    let line = format!("{kind}: {}\n", printable(&message.to_string()));
    // Nobody is left to tell if standard error is closed.
    let _ = BARS.suspend(|| io::stderr().write_all(line.as_bytes()));
}

/// Prints text for people, with a final newline.
pub(crate) fn show(text: impl Display) -> Result<()> {
    print(format!("{}\n", printable(&text.to_string())).as_bytes())
}

/// Prints a result as it is. A reader that has had enough, like `head`, is no error.
pub(crate) fn print(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

/// Keeps users' text from steering the terminal.
fn printable(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'),
        "\u{fffd}",
    )
}

/// Lines up `rows` under `header`.
pub(crate) fn columns(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let header = header.iter().map(|&title| title.to_owned()).collect();
    let rows: Vec<Vec<String>> = std::iter::once(header).chain(rows).collect();
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let pad = |(cell, &width): (&String, &usize)| {
            format!("{cell}{}", " ".repeat(width - cell.chars().count()))
        };
        row.iter()
            .zip(&widths)
            .map(pad)
            .collect::<Vec<_>>()
            .join("  ")
            .trim_end()
            .to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// `1 job`, `2 jobs`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Quotes `word` for a POSIX shell, where it needs that.
pub(crate) fn shell_word(word: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_./=:,+@".contains(&byte);
    if !word.is_empty() && word.bytes().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
