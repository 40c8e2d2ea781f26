//! Algorithm parameters. One declaration serves the command line, configs, Python, validation and
//! the key under which a result is stored.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// The value of a parameter.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// A whole number.
    Integer(i64),
    /// A real number.
    Real(f64),
    /// A word.
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(formatter),
            Self::Real(value) => value.fmt(formatter),
            Self::Text(value) => value.fmt(formatter),
        }
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Self {
        Self::Integer(value)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::Real(value)
    }
}

impl From<&str> for Value {
    fn from(value: &str) -> Self {
        Self::Text(value.to_owned())
    }
}

/// The values that a parameter accepts. Ranges include both ends.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum ParamKind {
    /// A whole number from the first bound to the second.
    Integer(i64, i64),
    /// A real number from the first bound to the second.
    Real(f64, f64),
    /// One of these words.
    Choice(&'static [&'static str]),
}

impl fmt::Display for ParamKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(min, max) => write!(formatter, "a whole number from {min} to {max}"),
            Self::Real(min, max) => write!(formatter, "a number from {min} to {max}"),
            Self::Choice(words) => write!(formatter, "one of {}", words.join(", ")),
        }
    }
}

/// Why parameters were refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ParamError {
    /// The algorithm has no such parameter.
    #[error("there is no parameter `{name}`; the parameters are: {known}")]
    Unknown {
        /// The name given.
        name: String,
        /// The algorithm's parameters.
        known: String,
    },
    /// The value is of the wrong type or out of range.
    #[error("`{name}` must be {kind}, not `{value}`")]
    Invalid {
        /// The parameter.
        name: &'static str,
        /// What it accepts.
        kind: ParamKind,
        /// The value given.
        value: Value,
    },
}

/// The declaration of a parameter.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Param {
    /// Its config key and column; as a flag it is written with `-` for `_`.
    pub name: &'static str,
    /// The values that it accepts.
    pub kind: ParamKind,
    /// Its default as a user would type it, or `None` if the algorithm works one out.
    pub default: Option<&'static str>,
    /// One line on what it does.
    pub help: &'static str,
}

impl Param {
    /// Declares a parameter.
    pub const fn new(
        name: &'static str,
        kind: ParamKind,
        default: Option<&'static str>,
        help: &'static str,
    ) -> Self {
        Self {
            name,
            kind,
            default,
            help,
        }
    }

    /// Returns `value` in this parameter's own type, so that `1` and `1.0` are one setting.
    pub fn check(&self, value: Value) -> Result<Value, ParamError> {
        let number = match value {
            Value::Integer(number) => number as f64,
            Value::Real(number) => number,
            Value::Text(_) => f64::NAN,
        };
        match (self.kind, &value) {
            (ParamKind::Integer(min, max), _)
                if number.fract() == 0.0 && (min as f64..=max as f64).contains(&number) =>
            {
                Ok(Value::Integer(number as i64))
            }
            (ParamKind::Real(min, max), _) if (min..=max).contains(&number) => {
                Ok(Value::Real(number))
            }
            (ParamKind::Choice(words), Value::Text(word)) if words.contains(&word.as_str()) => {
                Ok(value)
            }
            _ => Err(ParamError::Invalid {
                name: self.name,
                kind: self.kind,
                value,
            }),
        }
    }

    /// Reads and checks a value as typed on a command line.
    pub fn parse(&self, text: &str) -> Result<Value, ParamError> {
        match (self.kind, text.parse()) {
            (ParamKind::Integer(..) | ParamKind::Real(..), Ok(number)) => {
                self.check(Value::Real(number))
            }
            _ => self.check(text.into()),
        }
    }
}

/// Checked values for a set of declared parameters, with the defaults filled in.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Params {
    values: BTreeMap<&'static str, Value>,
}

impl Params {
    /// Checks the `given` values against the `declared` parameters.
    pub fn new<'a>(
        declared: &[Param],
        given: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<Self, ParamError> {
        let mut values = BTreeMap::new();
        for param in declared {
            if let Some(default) = param.default {
                values.insert(param.name, param.parse(default)?);
            }
        }
        for (name, value) in given {
            let Some(param) = declared.iter().find(|param| param.name == name) else {
                let known: Vec<_> = declared.iter().map(|param| param.name).collect();
                let known = if known.is_empty() {
                    "none".to_owned()
                } else {
                    known.join(", ")
                };
                return Err(ParamError::Unknown {
                    name: name.to_owned(),
                    known,
                });
            };
            values.insert(param.name, param.check(value)?);
        }
        Ok(Self { values })
    }

    /// The value of a whole-number parameter, if it has one.
    pub fn integer(&self, name: &str) -> Option<i64> {
        match self.values.get(name)? {
            Value::Integer(value) => Some(*value),
            _ => None,
        }
    }

    /// The value of a real parameter, if it has one.
    pub fn real(&self, name: &str) -> Option<f64> {
        match self.values.get(name)? {
            Value::Real(value) => Some(*value),
            _ => None,
        }
    }

    /// The word chosen for a parameter, if it has one.
    pub fn choice(&self, name: &str) -> Option<&str> {
        match self.values.get(name)? {
            Value::Text(value) => Some(value),
            _ => None,
        }
    }

    /// Every parameter that has a value, sorted by name.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Value)> {
        self.values.iter().map(|(&name, value)| (name, value))
    }
}
