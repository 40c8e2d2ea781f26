//! A value read from a file, with what there is to say about the reading.

use std::fmt::{self, Display};

use crate::error::{Error, Result};

/// What a reader returns.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// What was read.
    pub value: T,
    /// What was dropped or inferred. A clean file gives none.
    pub notes: Vec<Note>,
    /// How the file was understood, as names and values.
    pub facts: Vec<(&'static str, String)>,
}

/// Something that the user should know about a file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    text: String,
    warning: bool,
}

impl Note {
    /// Whether the file may not mean what its author intended.
    pub fn is_warning(&self) -> bool {
        self.warning
    }
}

impl Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// Collects notes and facts while a file is read.
#[derive(Default)]
pub(crate) struct Log {
    pub(crate) notes: Vec<Note>,
    facts: Vec<(&'static str, String)>,
}

impl Log {
    /// Runs `read`, and puts the file's `name` on its notes or its error.
    pub(crate) fn record<T>(
        name: &str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Loaded<T>, Error> {
        let mut log = Self::default();
        let value = read(&mut log).map_err(|fault| fault.in_file(name))?;
        let Self { mut notes, facts } = log;
        for note in &mut notes {
            note.text = format!("{name}: {}", note.text);
        }
        Ok(Loaded {
            value,
            notes,
            facts,
        })
    }

    pub(crate) fn note(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.notes.push(Note {
            text,
            warning: false,
        });
    }

    pub(crate) fn warn(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.notes.push(Note {
            text,
            warning: true,
        });
    }

    /// States a fact, in place of an earlier one of that name.
    pub(crate) fn fact(&mut self, name: &'static str, value: impl Display) {
        match self.facts.iter_mut().find(|fact| fact.0 == name) {
            Some(fact) => fact.1 = value.to_string(),
            None => self.facts.push((name, value.to_string())),
        }
    }
}
