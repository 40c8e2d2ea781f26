//! `report.html`: one file that holds its figures, style and script, and loads nothing.

mod table;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use minijinja::{Environment, UndefinedBehavior, Value, context};

use crate::figures::Picture;
use crate::text::{counted, grid_value, name, printable, significant};
use crate::{Answer, GraphReport, Report, ReportError};

/// Notices beyond these are folded away, so that they do not bury the results.
const OPEN_NOTICES: usize = 5;

/// The page, given the `pictures` of each graph.
pub(crate) fn write(report: &Report, pictures: &[Vec<Picture>]) -> Result<String, ReportError> {
    let graphs: Value = (report.graphs.iter().zip(pictures))
        .map(|(graph, pictures)| section(graph, pictures, &report.ranked_by))
        .collect();
    let (open, folded) = report
        .notices
        .split_at(report.notices.len().min(OPEN_NOTICES));
    let page = context! {
        title => name(&report.title),
        version => name(&report.version),
        ranked_by => name(&report.ranked_by),
        notices => sentences(open),
        more_notices => sentences(folded),
        graphs,
        style => trusted(include_str!("style.css")),
        script => trusted(include_str!("script.js")),
    };
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    // The extension turns on the escaping of every value.
    environment
        .render_named_str("page.html", include_str!("page.html"), page)
        .map_err(|error| ReportError::Page(error.to_string()))
}

fn section(graph: &GraphReport, pictures: &[Picture], ranked_by: &str) -> Value {
    let answer = &graph.answer;
    let (gain, gain_words) = gain(answer);
    let embeddings = graph.settings.iter().map(|setting| setting.runs).sum();
    context! {
        name => name(&graph.name),
        description => printable(&graph.description),
        clusterer => name(&graph.clusterer),
        setting => name(&answer.setting),
        divergence => significant(answer.divergence, 3),
        baseline => significant(answer.baseline, 3),
        alpha => grid_value(answer.alpha),
        gain,
        gain_words,
        file => answer.file.as_deref().map(printable),
        link => answer.file.as_deref().map(relative_link),
        remarks => sentences(&answer.remarks),
        cautions => sentences(&answer.cautions),
        settings => counted(graph.settings.len(), "setting"),
        embeddings => counted(embeddings, "embedding"),
        table => table::table(&graph.settings, ranked_by),
        figures => pictures.iter().map(figure).collect::<Value>(),
    }
}

/// How the divergence compares with the baseline: a number, and the words that follow it.
fn gain(answer: &Answer) -> (String, &'static str) {
    let share = answer.divergence / answer.baseline;
    if !share.is_finite() {
        ("–".to_owned(), "against the baseline")
    } else if share >= 1.0 {
        ("No".to_owned(), "better than the baseline")
    } else if share > 0.5 || share <= 0.0 {
        (
            format!("{}%", significant(100.0 * (1.0 - share), 2)),
            "below the baseline",
        )
    } else {
        (
            format!("{}×", significant(share.recip(), 2)),
            "lower than the baseline",
        )
    }
}

fn figure(picture: &Picture) -> Value {
    let [width, height] = picture
        .size
        .map(|points| (points * 4.0 / 3.0).round() as u32);
    context! {
        title => picture.title,
        caption => picture.caption.as_str(),
        file_stem => printable(&picture.file_stem),
        narrow => picture.size[0] < crate::chart::FULL_WIDTH,
        width,
        height,
        data => Value::from_safe_string(STANDARD.encode(&picture.svg)),
    }
}

fn sentences(texts: &[String]) -> Value {
    texts.iter().map(|text| printable(text)).collect()
}

fn trusted(source: &str) -> Value {
    Value::from_safe_string(source.to_owned())
}

/// A link that can name no scheme and no host.
fn relative_link(path: &str) -> String {
    let encode = |byte: u8| match byte {
        b'/' | b'.' | b'-' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    format!("./{}", path.bytes().map(encode).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gain_is_worded_for_every_case() {
        let cases = [
            (0.002, 0.075, "38× lower than the baseline"),
            (0.06, 0.08, "25% below the baseline"),
            (0.0, 0.08, "100% below the baseline"),
            (0.08, 0.08, "No better than the baseline"),
            (0.0, 0.0, "– against the baseline"),
        ];
        for (divergence, baseline, expected) in cases {
            let (number, words) = gain(&Answer {
                divergence,
                baseline,
                ..Answer::default()
            });
            assert_eq!(format!("{number} {words}"), expected);
        }
    }
}
