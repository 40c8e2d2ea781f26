//! Keyword arguments, as the options of the other crates. `_options.py` has checked their types.

use std::fmt::Display;
use std::str::FromStr;

use formats::{CommunityOptions, EmbeddingOptions, GraphOptions, TextOptions};
use graph_core::{Param, Params, Seed, Value};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::invalid;

#[derive(FromPyObject)]
pub(crate) struct Options<'py>(Bound<'py, PyDict>);

impl<'py> Options<'py> {
    pub(crate) fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let value = self.0.get_item(name)?;
        value
            .map(|value| value.extract().map_err(Into::into))
            .transpose()
    }

    /// Reads an option as the command line would read its text.
    pub(crate) fn parse<T: FromStr<Err: Display>>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(text) = self.text(name)? else {
            return Ok(None);
        };
        let refusal = |cause| invalid(format!("invalid value {text:?} for `{name}`: {cause}"));
        text.parse().map(Some).map_err(refusal)
    }

    pub(crate) fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.get(name)?.unwrap_or(false))
    }

    pub(crate) fn seed(&self) -> PyResult<Seed> {
        Ok(self.get("seed")?.map_or_else(Seed::default, Seed::new))
    }

    pub(crate) fn graph(&self) -> PyResult<GraphOptions> {
        let mut options = GraphOptions::default();
        options.directed = self.get("directed")?;
        options.unweighted = self.flag("unweighted")?;
        options.format = self.text("graph_format")?;
        options.header = self.get("header")?;
        options.source_column = self.text("source_column")?;
        options.target_column = self.text("target_column")?;
        options.weight_column = self.text("weight_column")?;
        options.id_attribute = self.text("id_attribute")?;
        options.text = self.text_files()?;
        Ok(options)
    }

    pub(crate) fn embedding(&self) -> PyResult<EmbeddingOptions> {
        let mut options = EmbeddingOptions::default();
        options.format = self.text("embedding_format")?;
        options.header = self.get("embedding_header")?;
        options.ids = self.get("embedding_ids")?;
        options.dim = self.get("embedding_dim")?;
        options.allow_missing = self.flag("allow_missing")?;
        options.text = self.text_files()?;
        Ok(options)
    }

    pub(crate) fn communities(&self) -> PyResult<CommunityOptions> {
        let mut options = CommunityOptions::default();
        options.header = self.get("communities_header")?;
        options.text = self.text_files()?;
        Ok(options)
    }

    /// Takes every keyword for one of the `declared` parameters.
    pub(crate) fn params(&self, declared: &[Param]) -> PyResult<Params> {
        let given: Vec<(String, Setting)> = self.0.items().extract()?;
        let given = given.iter().map(|(name, setting)| {
            let value = match setting {
                Setting::Number(number) => Value::Real(*number),
                Setting::Word(word) => word.as_str().into(),
            };
            (name.as_str(), value)
        });
        Params::new(declared, given).map_err(invalid)
    }

    fn text_files(&self) -> PyResult<TextOptions> {
        let mut options = TextOptions::default();
        options.encoding = self.text("encoding")?;
        options.delimiter = self.text("delimiter")?;
        options.decimal = self.text("decimal")?;
        options.comment = self.text("comment")?;
        Ok(options)
    }

    fn text(&self, name: &str) -> PyResult<Option<String>> {
        Ok(self.0.get_item(name)?.map(|value| value.to_string()))
    }
}

#[derive(FromPyObject)]
enum Setting {
    Number(f64),
    Word(String),
}
