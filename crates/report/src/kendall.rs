//! The agreement between clusterers as the lower triangle of a table, in three formats.

use crate::Agreement;
use crate::text::printable;

const CORNER: &str = "clusterer";

/// A row for each clusterer but the first, and a column for each but the last.
pub(crate) struct Table<'a> {
    /// In order of appearance.
    pub clusterers: Vec<String>,
    pairs: &'a [Agreement],
}

impl<'a> Table<'a> {
    /// None for fewer than two clusterers.
    pub(crate) fn new(pairs: &'a [Agreement]) -> Option<Self> {
        let mut clusterers = Vec::new();
        for name in pairs
            .iter()
            .flat_map(|pair| [&pair.clusterer_a, &pair.clusterer_b])
        {
            if !clusterers.contains(name) {
                clusterers.push(name.clone());
            }
        }
        (clusterers.len() > 1).then_some(Self { clusterers, pairs })
    }

    /// The number of rows and of columns.
    pub(crate) fn side(&self) -> usize {
        self.clusterers.len() - 1
    }

    pub(crate) fn tau(&self, row: usize, column: usize) -> Option<f64> {
        let (one, other) = (&self.clusterers[row + 1], &self.clusterers[column]);
        let pair = self.pairs.iter().find(|pair| {
            let names = (&pair.clusterer_a, &pair.clusterer_b);
            names == (one, other) || names == (other, one)
        });
        pair?.tau.filter(|tau| tau.is_finite())
    }

    pub(crate) fn csv(&self) -> String {
        let rows = self.cells(csv_text, |tau| format!("{tau:.4}"));
        rows.iter().map(|row| row.join(",") + "\n").collect()
    }

    pub(crate) fn markdown(&self) -> String {
        let rows = self.cells(markdown_text, |tau| format!("{tau:.2}"));
        let mut lines: Vec<String> = rows
            .iter()
            .map(|row| format!("| {} |\n", row.join(" | ")))
            .collect();
        lines.insert(1, format!("|---|{}\n", "--:|".repeat(self.side())));
        lines.concat()
    }

    /// A `tabular` that needs no package.
    pub(crate) fn latex(&self) -> String {
        let rows = self.cells(latex_text, |tau| format!("${tau:.2}$"));
        let lines: Vec<String> = rows
            .iter()
            .map(|row| format!("  {} \\\\\n", row.join(" & ")))
            .collect();
        let rule = "  \\hline\n";
        format!(
            "\\begin{{tabular}}{{l{}}}\n{rule}{}{rule}{}{rule}\\end{{tabular}}\n",
            "r".repeat(self.side()),
            lines[0],
            lines[1..].concat()
        )
    }

    /// The header and the rows.
    fn cells(&self, text: fn(&str) -> String, number: fn(f64) -> String) -> Vec<Vec<String>> {
        let name = |index: usize| text(&printable(&self.clusterers[index]));
        let header = std::iter::once(CORNER.to_owned()).chain((0..self.side()).map(name));
        let rows = (0..self.side()).map(|row| {
            let values = (0..self.side()).map(|column| match self.tau(row, column) {
                _ if column > row => String::new(),
                Some(tau) => number(tau),
                None => "n/a".to_owned(),
            });
            std::iter::once(name(row + 1)).chain(values).collect()
        });
        std::iter::once(header.collect()).chain(rows).collect()
    }
}

fn csv_text(text: &str) -> String {
    let text = graph_core::spreadsheet_text(text).into_owned();
    if text.contains([',', ';', '"']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

fn markdown_text(text: &str) -> String {
    let escape = |character: char| character.is_ascii_punctuation().then_some('\\');
    text.chars()
        .flat_map(|character| escape(character).into_iter().chain([character]))
        .collect()
}

fn latex_text(text: &str) -> String {
    let escape = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        // After the `\\` of the row above, the first two would be read as its arguments. The others
        // join their neighbours in ligatures.
        '[' | '*' | '-' | '`' | '\'' => format!("{{}}{character}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '"' => "\\texttt{\\char34}".to_owned(),
        char::REPLACEMENT_CHARACTER => "{?}".to_owned(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
