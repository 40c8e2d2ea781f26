//! Embeddings in text: word2vec's format, CSV and TSV, with or without a header and ids.

use std::io::Write;

use graph_core::{Embedding, Graph, VertexIds};

use super::header::{self, Header};
use super::rows::Layout;
use super::{Job, id_column, is_single_precision};
use crate::column_names;
use crate::error::{Result, counted, refuse};
use crate::limits;
use crate::loaded::Log;
use crate::output::TableWriter;
use crate::text::{Content, Delimiter, SplitRow, Table, is_numeric};

pub(super) fn read(text: &str, job: &mut Job, log: &mut Log) -> Result<()> {
    let mut table = Table::new(text, &job.options.text, Content::Vectors(job.graph), log)?;
    let header = header::take(&mut table, job, log)?;
    let rows: Vec<_> = table.rows().collect();
    let mut width = usual_width(&table, job.graph);
    let mut names = Vec::new();
    let mut has_ids = job.options.ids;
    match &header {
        Header::None => {}
        &Header::Shape {
            line,
            rows: promised,
            dim,
        } => {
            if promised != rows.len() {
                let remedy = if promised > rows.len() {
                    "the file was cut short"
                } else {
                    "two files may have been joined"
                };
                refuse!(
                    line,
                    "the header promises {}, but {} follow; {remedy}, or the header needs correcting",
                    counted(promised, "vector"),
                    rows.len()
                );
            }
            limits::check_dimension(dim)?;
            let is_spaced_id = |row: &SplitRow| !is_numeric(row.cell(0));
            if width != dim
                && width != dim + 1
                && !(width > dim && table.sample.iter().all(is_spaced_id))
            {
                refuse!(
                    line,
                    "the header promises dimension {dim}, but rows have {}; correct the header",
                    counted(width, "cell")
                );
            }
            // Ids with one coordinate too few are not vectors without ids.
            if width == dim
                && has_ids.is_none()
                && id_column::is_present(&table, job.graph).unwrap_or(false)
            {
                refuse!(
                    line,
                    "the header promises dimension {dim}, but rows seem to have an id and {}; correct the header, or give --embedding-ids no",
                    counted(dim - 1, "coordinate")
                );
            }
            width = dim + usize::from(*has_ids.get_or_insert(width > dim));
        }
        Header::Names(row) => {
            names = row.names();
            // R's `write.table` does not name its column of row names.
            if names.len() + 1 == width {
                names.insert(0, "");
            }
            width = names.len();
        }
    }
    let indexed = names
        .first()
        .is_some_and(|name| column_names::is_index(name));
    let mut coordinates = usize::from(indexed)..width;
    let named = [coordinates.start, width.saturating_sub(1)]
        .into_iter()
        .find(|&column| {
            names
                .get(column)
                .is_some_and(|name| column_names::is_vertex(name))
        });
    let id = match named {
        Some(column) => Some(column),
        None if indexed => Some(usize::from(is_text_column(&table, 1))),
        None => has_ids
            .map_or_else(|| id_column::is_present(&table, job.graph), Ok)?
            .then_some(0),
    };
    match id {
        Some(column) if column == coordinates.start => coordinates.start += 1,
        Some(column) if column > coordinates.start => coordinates.end -= 1,
        _ => {}
    }
    limits::check_dimension(coordinates.len())?;
    let decimal = table.decimal(|column| coordinates.contains(&column), log)?;
    let id = id.filter(|_| has_ids != Some(false));
    job.vectors = Layout {
        table: &table,
        graph: job.graph,
        width,
        id,
        coordinates,
        decimal,
    }
    .parse(&rows)?;
    Ok(())
}

fn is_text_column(table: &Table, column: usize) -> bool {
    !table.sample.iter().any(|row| is_numeric(row.cell(column)))
}

/// The commonest number of cells, where an unquoted id with spaces counts as one.
fn usual_width(table: &Table, graph: Option<&Graph>) -> usize {
    let width = table.width();
    let Some((graph, row)) = graph.zip(table.sample.iter().find(|row| row.width() == width)) else {
        return width;
    };
    const LONGEST_ID: usize = 16;
    let is_id = |&words: &usize| {
        graph
            .ids()
            .position(&row.names()[..words].join(" "))
            .is_some()
    };
    let words = (1..width.min(LONGEST_ID))
        .rfind(is_id)
        .filter(|_| table.delimiter == Delimiter::Blanks);
    width + 1 - words.unwrap_or(1)
}

pub(super) fn write(
    out: &mut dyn Write,
    extension: &str,
    ids: &VertexIds,
    embedding: &Embedding,
) -> Result<()> {
    let coordinates = (1..=embedding.dim()).map(|axis| format!("x{axis}"));
    let header: Vec<_> = ["vertex".to_owned()]
        .into_iter()
        .chain(coordinates)
        .collect();
    let mut table = TableWriter::new(out, extension, ids, &header)?;
    if !table.has_header() {
        table.cell(&format!("{} {}", ids.len(), embedding.dim()));
        table.end_row()?;
    }
    let single = is_single_precision(embedding);
    let mut buffer = zmij::Buffer::new();
    for (vector, vertex) in embedding.rows().zip(0..) {
        table.vertex(vertex);
        for &value in vector {
            table.cell(if single {
                buffer.format(value as f32)
            } else {
                buffer.format(value)
            });
        }
        table.end_row()?;
    }
    Ok(())
}
