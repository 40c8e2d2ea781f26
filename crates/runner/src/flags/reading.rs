//! Flags that say how to read files.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use clap::Args;
use clap::builder::BoolishValueParser;
use formats::{CommunityOptions, EmbeddingOptions, GraphOptions, Input, TextOptions};
use graph_core::Graph;
use serde::{Deserialize, Serialize};

use crate::console;
use crate::datasets::{DATASETS, Dataset};

const HEADING: &str = "Reading files";

#[derive(Debug, Clone, Default, Args, Serialize, Deserialize)]
pub(crate) struct TextFlags {
    /// Encoding of text files, such as windows-1252 or utf-16le
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<String>,
    /// What separates columns: space, tab, comma or semicolon
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    delimiter: Option<String>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"], help_heading = HEADING)]
    decimal: Option<String>,
    /// The characters that start a comment line [default: #%]
    #[arg(long, value_name = "CHARS|none", help_heading = HEADING)]
    comment: Option<String>,
}

impl TextFlags {
    pub(crate) fn options(&self) -> TextOptions {
        let mut options = TextOptions::default();
        options.encoding.clone_from(&self.encoding);
        options.delimiter.clone_from(&self.delimiter);
        options.decimal.clone_from(&self.decimal);
        options.comment.clone_from(&self.comment);
        options
    }
}

#[derive(Debug, Clone, Default, Args, Serialize)]
pub(crate) struct GraphFlags {
    /// Edges lead from the first vertex to the second
    #[arg(long, help_heading = HEADING)]
    directed: bool,
    /// Ignore direction, even if the file declares one
    #[arg(long, conflicts_with = "directed", help_heading = HEADING)]
    undirected: bool,
    /// Ignore weights; otherwise a third column is a weight
    #[arg(long, help_heading = HEADING)]
    unweighted: bool,
    /// Format of the graph, where its content does not tell
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    graph_format: Option<String>,
    /// Whether the edge list starts with column names
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    header: Option<bool>,
    /// Column of the sources, by name or counting from 1
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    source_column: Option<String>,
    /// Column of the targets
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    target_column: Option<String>,
    /// Column or attribute of the weights
    #[arg(long, value_name = "COLUMN", conflicts_with = "unweighted", help_heading = HEADING)]
    weight_column: Option<String>,
    /// The vertex attribute of a GML, GraphML or Pajek file that gives the ids
    #[arg(long, value_name = "NAME|id", help_heading = HEADING)]
    id_attribute: Option<String>,
}

impl GraphFlags {
    pub(crate) fn options(&self, text: &TextFlags) -> GraphOptions {
        let mut options = GraphOptions::default();
        options.directed = (self.directed || self.undirected).then_some(self.directed);
        options.unweighted = self.unweighted;
        options.format.clone_from(&self.graph_format);
        options.header = self.header;
        options.source_column.clone_from(&self.source_column);
        options.target_column.clone_from(&self.target_column);
        options.weight_column.clone_from(&self.weight_column);
        options.id_attribute.clone_from(&self.id_attribute);
        options.text = text.options();
        options
    }
}

#[derive(Debug, Clone, Default, Args, Serialize, Deserialize)]
pub(crate) struct EmbeddingFlags {
    /// Format of the embeddings, where their content does not tell
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    embedding_format: Option<String>,
    /// Whether embeddings start with a header line
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    embedding_header: Option<bool>,
    /// Whether each row of an embedding starts with its vertex id
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    embedding_ids: Option<bool>,
    /// Dimension of raw f32 embeddings, where their size does not tell
    #[arg(long, value_name = "D", help_heading = HEADING)]
    embedding_dim: Option<usize>,
}

impl EmbeddingFlags {
    pub(crate) fn options(&self, text: &TextFlags) -> EmbeddingOptions {
        let mut options = EmbeddingOptions::default();
        options.format.clone_from(&self.embedding_format);
        options.header = self.embedding_header;
        options.ids = self.embedding_ids;
        options.dim = self.embedding_dim;
        options.text = text.options();
        options
    }
}

#[derive(Debug, Clone, Default, Args, Serialize)]
pub(crate) struct CommunityFlags {
    /// Whether the community file starts with column names
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    communities_header: Option<bool>,
}

impl CommunityFlags {
    pub(crate) fn options(&self, text: &TextFlags) -> CommunityOptions {
        let mut options = CommunityOptions::default();
        options.header = self.communities_header;
        options.text = text.options();
        options
    }
}

/// The graph that a command works on.
#[derive(Debug, Args)]
pub(crate) struct GraphInput {
    /// A graph file, `-` for standard input, or a dataset: karate, football, email-Eu-core
    #[arg(id = "graph", value_name = "GRAPH")]
    pub(crate) path: PathBuf,
    #[command(flatten)]
    flags: GraphFlags,
    #[command(flatten)]
    pub(crate) text: TextFlags,
}

impl GraphInput {
    pub(crate) fn read(&self) -> Result<Graph> {
        let input = Self::open(&self.path)?;
        Ok(console::relay(formats::read_graph(
            &input,
            &self.flags.options(&self.text),
        )?))
    }

    pub(crate) fn open(path: &Path) -> Result<Input> {
        match Dataset::instead_of(path) {
            Some(dataset) => Ok(dataset.fetch(true)?.edges),
            None if path.exists() || path.extension().is_some() => Ok(Input::open(path)?),
            None => Input::open(path).map_err(|error| {
                let names: Vec<&str> = DATASETS.iter().map(|dataset| dataset.name).collect();
                anyhow!("{error}; the datasets are {}", names.join(", "))
            }),
        }
    }
}
