//! What can go wrong, and the wording that messages share.

use std::fmt::Display;
use std::io;

/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system could not open, read or write the file.
    #[error("{file}: {cause}")]
    Io {
        /// The file's name.
        file: String,
        /// The system's reason.
        cause: io::Error,
    },
    /// The content is wrong, ambiguous or past a limit.
    #[error("{file}{}: {message}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    Invalid {
        /// The file's name.
        file: String,
        /// The line, counted from 1, if the fault has one.
        line: Option<usize>,
        /// The cause and the remedy.
        message: String,
    },
    /// An option has a value that it does not take.
    #[error("{flag} must be {choices}, not {}", shown(value))]
    Option {
        /// The option, spelled as on the command line.
        flag: &'static str,
        /// The value given.
        value: String,
        /// What the option takes.
        choices: String,
    },
}

/// An [`Error`] that does not know its file yet.
#[derive(Debug)]
pub(crate) struct Fault(Box<Error>);

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

impl Fault {
    /// A fault at `line`, or of the whole file.
    pub(crate) fn new(line: impl Into<Option<usize>>, message: String) -> Self {
        Self(Box::new(Error::Invalid {
            file: String::new(),
            line: line.into(),
            message,
        }))
    }

    pub(crate) fn option(flag: &'static str, value: &str, choices: &str) -> Self {
        Self(Box::new(Error::Option {
            flag,
            value: value.to_owned(),
            choices: choices.to_owned(),
        }))
    }

    pub(crate) fn in_file(mut self, name: &str) -> Error {
        if let Error::Io { file, .. } | Error::Invalid { file, .. } = &mut *self.0 {
            name.clone_into(file);
        }
        *self.0
    }
}

impl From<io::Error> for Fault {
    fn from(cause: io::Error) -> Self {
        let file = String::new();
        Self(Box::new(Error::Io { file, cause }))
    }
}

/// Makes a [`Fault`] from a line (or `None`) and a format string.
macro_rules! fault {
    ($line:expr, $($message:tt)+) => {
        $crate::error::Fault::new($line, format!($($message)+))
    };
}

/// Returns a [`fault!`].
macro_rules! refuse {
    ($($arguments:tt)+) => {
        return Err($crate::error::fault!($($arguments)+))
    };
}

pub(crate) use {fault, refuse};

/// Users' text in a message.
pub(crate) fn shown(text: &str) -> String {
    format!("`{}`", printable(text, 48))
}

/// At most `longest` letters of `text`, safe for a terminal.
pub(crate) fn printable(text: &str, longest: usize) -> String {
    let mut printable = String::new();
    for (index, letter) in text.chars().enumerate().take(longest + 1) {
        match letter {
            _ if index == longest => printable.push('…'),
            '"' | '\'' | '\\' => printable.push(letter),
            _ => printable.extend(letter.escape_debug()),
        }
    }
    printable
}

/// The first few of `names`.
pub(crate) fn first_few(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const FEW: usize = 5;
    let mut names = names.into_iter();
    let few = names.by_ref().take(FEW);
    let mut list: Vec<_> = few.map(|name| shown(name.as_ref())).collect();
    list.extend(names.next().map(|_| "…".to_owned()));
    list.join(", ")
}

/// A number with its noun: `1 vertex`, `2 vertices`.
pub(crate) fn counted(count: usize, noun: &str) -> impl Display {
    match (count, noun.strip_suffix("ex"), noun.strip_suffix('y')) {
        (1, ..) => format!("1 {noun}"),
        (_, Some(stem), _) => format!("{count} {stem}ices"),
        (_, _, Some(stem)) => format!("{count} {stem}ies"),
        _ => format!("{count} {noun}s"),
    }
}
