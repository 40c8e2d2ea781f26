//! Figures and the HTML report of a gcl-lab sweep.

mod error;
mod input;

pub use error::ReportError;
use graph_core::Monitor;
pub use input::{Agreement, Answer, Blocks, CurvePoint, Drawing, GraphReport, Report, Setting};

/// A file for the caller to write.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// Where it belongs, relative to the folder of results, with `/` as the separator.
    pub path: String,
    /// Its bytes.
    pub contents: Vec<u8>,
}

/// Makes `report.html`, which so far names the best setting of each graph.
pub fn render(report: &Report, monitor: &dyn Monitor) -> Result<Vec<File>, ReportError> {
    monitor.advance(0)?;
    let answers: Vec<String> = (report.graphs.iter())
        .map(|graph| format!("{}: {}", graph.name, graph.answer.setting))
        .collect();
    let template =
        "<!doctype html><meta charset=utf-8>{% for a in answers %}<p>{{ a|e }}{% endfor %}";
    let page = minijinja::Environment::new()
        .render_str(template, minijinja::context! { answers })
        .map_err(|error| ReportError::Page(error.to_string()))?;
    Ok(vec![File {
        path: "report.html".to_owned(),
        contents: page.into_bytes(),
    }])
}
