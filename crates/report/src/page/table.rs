//! The sortable table of settings.

use minijinja::{Value, context};

use crate::Setting;
use crate::chart::extent;
use crate::text::{decimals, grouped, name, significant};

/// A browser sorts this many rows without a pause.
const MOST_ROWS: usize = 1000;

struct Column {
    heading: String,
    /// The classes of its cells in the style sheet.
    class: &'static str,
    cells: Vec<String>,
}

pub(super) fn table(all: &[Setting], ranked_by: &str) -> Value {
    let settings = &all[..all.len().min(MOST_ROWS)];
    let column = |heading: &str, class, cell: &dyn Fn(&Setting) -> String| Column {
        heading: name(heading),
        class,
        cells: settings.iter().map(cell).collect(),
    };
    let numbers = |heading: &str, value: &dyn Fn(&Setting) -> Option<f64>| Column {
        heading: name(heading),
        class: "",
        cells: aligned(&settings.iter().map(value).collect::<Vec<_>>()),
    };
    let mut columns = vec![
        column("rank", "rank", &|setting| setting.rank.to_string()),
        column("setting", "label", &|setting| name(&setting.label)),
        numbers(ranked_by, &|setting| Some(setting.mean)),
        numbers("± sd", &|setting| setting.std),
        column("runs", "", &|setting| setting.runs.to_string()),
    ];
    for key in keys(settings.iter().map(|setting| &setting.columns)) {
        if key != ranked_by {
            columns.push(numbers(key, &|setting| {
                find(&setting.columns, key).copied()
            }));
        }
    }
    columns.push(column("dim", "factor", &|setting| setting.dim.to_string()));
    for key in keys(settings.iter().map(|setting| &setting.params)) {
        columns.push(column(key, "factor", &|setting| {
            find(&setting.params, key).map_or_else(String::new, |value| name(&value.to_string()))
        }));
    }
    columns.retain(|column| column.cells.iter().any(|cell| !cell.is_empty()));

    let row = |(index, setting): (usize, &Setting)| {
        context! {
            standing => if index == 0 { "best" } else if setting.tied_with_best { "tied" } else { "" },
            cells => columns.iter().map(|column| column.cells[index].as_str()).collect::<Value>(),
        }
    };
    let heading = |column: &Column| context! { heading => &column.heading, class => column.class };
    context! {
        columns => columns.iter().map(heading).collect::<Value>(),
        rows => settings.iter().enumerate().map(row).collect::<Value>(),
        ties => settings.iter().skip(1).any(|setting| setting.tied_with_best),
        cut_to => (settings.len() < all.len()).then(|| grouped(settings.len())),
    }
}

/// The names in `lists`, in order of appearance.
fn keys<'a, T: 'a>(lists: impl Iterator<Item = &'a Vec<(String, T)>>) -> Vec<&'a str> {
    let mut keys = Vec::new();
    for (key, _) in lists.flatten() {
        if !keys.contains(&key.as_str()) {
            keys.push(key);
        }
    }
    keys
}

fn find<'a, T>(list: &'a [(String, T)], key: &str) -> Option<&'a T> {
    list.iter()
        .find(|entry| entry.0 == key)
        .map(|entry| &entry.1)
}

/// A column of numbers with the same decimals, enough for the smallest, so that the digits line up.
fn aligned(values: &[Option<f64>]) -> Vec<String> {
    let sizes = || {
        values
            .iter()
            .flatten()
            .map(|value| value.abs())
            .filter(|&size| size > 0.0)
    };
    let (least, most) = extent(sizes()).unwrap_or((1.0, 1.0));
    let whole = sizes().all(|size| size.fract() == 0.0);
    let digits = if most > 10.0 * least && least < 1e-3 {
        2
    } else {
        3
    };
    let places = if whole { 0 } else { decimals(least, digits) };
    let cell = |value: &Option<f64>| match value.filter(|value| value.is_finite()) {
        None => String::new(),
        Some(value) if places <= 7 && most < 1e9 => format!("{value:.places$}"),
        Some(value) => significant(value, 3),
    };
    values.iter().map(cell).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_shares_its_decimals_unless_they_would_be_too_many() {
        assert_eq!(
            aligned(&[Some(0.002691), None, Some(0.25)]),
            ["0.00269", "", "0.25000"]
        );
        assert_eq!(
            aligned(&[Some(12.0), Some(0.0), Some(f64::NAN)]),
            ["12", "0", ""]
        );
        assert_eq!(aligned(&[Some(3e-12), Some(0.25)]), ["3.00e-12", "0.250"]);
    }
}
