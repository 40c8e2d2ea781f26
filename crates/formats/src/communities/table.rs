//! Communities in a text table.

use std::collections::HashSet;

use graph_core::Graph;

use super::Job;
use crate::column_names;
use crate::error::{Result, counted, first_few, refuse, shown};
use crate::loaded::Log;
use crate::matching::vertex_named;
use crate::text::{
    Content, Delimiter, SplitRow, Table, filled, float_spelled_integer, is_absent, is_numeric,
};

pub(super) fn read(text: &str, job: &mut Job, log: &mut Log) -> Result<()> {
    let mut table = Table::new(text, &job.options.text, Content::Labels(job.graph), log)?;
    // Pajek's partitions begin with their size.
    if table.sample[0]
        .row
        .text
        .to_ascii_lowercase()
        .starts_with("*vertices ")
        && table.width() == 1
    {
        table.take_first()?;
    }
    if has_ids(&table, job.graph) {
        read_pairs(table, job, log)
    } else {
        read_column(table, job, log)
    }
}

/// Tells `vertex label` from a single label with spaces, such as `Mr. Hi` or `Group 1`.
fn has_ids(table: &Table, graph: Option<&Graph>) -> bool {
    let firsts: HashSet<_> = table.sample.iter().map(|row| row.cell(0)).collect();
    let is_id =
        |id: &&str| is_numeric(id) || graph.is_some_and(|graph| vertex_named(graph, id).is_some());
    let ids = table
        .sample
        .iter()
        .map(|row| row.cell(0))
        .filter(is_id)
        .count();
    let is_most = |count: usize| count * 2 > table.sample.len();
    table.width() > 1
        && (table.delimiter != Delimiter::Blanks || is_most(ids) || is_most(firsts.len()))
}

fn is_header(row: &SplitRow) -> bool {
    let (first, second) = (row.cell(0), row.cell(1));
    let is_reversed =
        column_names::community(&[first]).is_some() && column_names::is_vertex(second);
    column_names::is_index(first)
        || column_names::is_vertex(first) && !is_numeric(second)
        || is_reversed
}

fn read_pairs(mut table: Table, job: &mut Job, log: &mut Log) -> Result<()> {
    table.skip_titles(is_header, log)?;
    let first = &table.sample[0];
    let is_vertex = job
        .graph
        .is_some_and(|graph| vertex_named(graph, first.cell(0)).is_some());
    let is_known = is_header(first) && (!is_vertex || table.repeats_below(first.cell(0), &[0]));
    let has_header = job
        .options
        .header
        .unwrap_or(is_known || !is_vertex && is_text_over_numbers(&table));
    let header = if has_header {
        Some(table.take_first()?)
    } else {
        table.commented_header().filter(is_header)
    };
    let names = header.as_ref().map(SplitRow::names).unwrap_or_default();
    if has_header {
        log.fact("header", first_few(&names));
    }
    let width = table.width().max(names.len()).max(2);
    let Some((id, label)) = columns(&names, width) else {
        refuse!(
            table.sample[0].row.line,
            "rows have {width} cells; give each vertex one community, as `vertex label` or under a header with `vertex` and `community`"
        );
    };
    if let Some(name) = names.get(label).filter(|_| width > 2) {
        log.note(format!("the column {} gives the communities", shown(name)));
    }
    let mut ids = Vec::new();
    let mut cells = Vec::new();
    for row in table.rows() {
        table.split(row, &mut cells)?;
        let count = filled(&cells);
        if count <= id.max(label) || cells[id].is_empty() {
            refuse!(
                row.line,
                "the row lacks its vertex or its community; fill it in or remove the row"
            );
        }
        if count > width {
            refuse!(
                row.line,
                "expected a vertex and its community, but found {}; put quotes around text with spaces",
                counted(count, "cell")
            );
        }
        ids.push(cells[id].to_string());
        job.labels
            .labels
            .push(plain_label(&cells[label], row.line)?);
        job.labels.lines.push(row.line);
    }
    job.labels.ids = Some(ids);
    Ok(())
}

/// The columns of the ids and of the labels.
pub(super) fn columns(names: &[&str], width: usize) -> Option<(usize, usize)> {
    let id = names.iter().position(|name| column_names::is_vertex(name));
    let label = column_names::community(names);
    let indexed = names
        .first()
        .is_some_and(|name| column_names::is_index(name));
    match (id, label) {
        _ if names.len() + 1 == width && width == 3 => {
            columns(names, 2).map(|(id, label)| (id + 1, label + 1))
        }
        (Some(1), _) if width == 2 => Some((1, 0)),
        _ if width == 2 => Some((0, 1)),
        (Some(id), Some(label)) => Some((id, label)),
        _ if width == 3 && indexed => Some((1, 2)),
        _ => None,
    }
}

fn read_column(mut table: Table, job: &mut Job, log: &mut Log) -> Result<()> {
    if is_numeric(table.sample[table.sample.len() - 1].cell(0)) {
        table.skip_titles(|_| false, log)?;
    }
    if job
        .options
        .header
        .unwrap_or_else(|| column_has_header(&table))
    {
        log.fact("header", shown(table.take_first()?.row.text));
    }
    let numbered = table.sample.iter().any(|row| is_numeric(row.cell(0))) && table.width() == 1;
    let mut cells = Vec::new();
    for row in table.rows() {
        table.split(row, &mut cells)?;
        let label = match filled(&cells) {
            1 => &*cells[0],
            count if numbered || table.delimiter != Delimiter::Blanks => refuse!(
                row.line,
                "this row has {count} cells and others have one; give every row an id, or none"
            ),
            _ => row.text.trim(),
        };
        job.labels.labels.push(plain_label(label, row.line)?);
    }
    Ok(())
}

fn column_has_header(table: &Table) -> bool {
    let name = table.sample[0].cell(0);
    let is_known = column_names::community(&[name]).is_some() && !name.contains(char::is_numeric);

    is_text_over_numbers(table) || is_known && !table.repeats_below(name, &[0])
}

/// Whether the first row ends in a word and every other in a number.
fn is_text_over_numbers(table: &Table) -> bool {
    let last = table.width().saturating_sub(1);
    let (first, rest) = (table.sample[0].cell(last), &table.sample[1..]);
    let numbers_below =
        |column| !rest.is_empty() && rest.iter().all(|row| is_numeric(row.cell(column)));
    !is_numeric(first) && !is_absent(first) && numbers_below(last)
}

/// Makes `1.0` and `1` one label.
fn plain_label(label: &str, line: usize) -> Result<String> {
    if label.is_empty() {
        refuse!(line, "the label is empty; give every vertex a community");
    }
    Ok(float_spelled_integer(label).map_or_else(|| label.to_owned(), |number| number.to_string()))
}
