//! `manifest.json`: what was run, on what, and what came of it.

use anyhow::Result;
use serde_json::{Value, json};

use super::Finding;
use crate::sweep::plan::Plan;
use crate::sweep::store::{FORMAT_VERSION, Output, Tally};

pub(super) fn write(
    plan: &Plan,
    tally: Tally,
    findings: &[Finding<'_>],
    notices: &[String],
) -> Result<Output> {
    let graph = |finding: &Finding<'_>| {
        let (graph, best) = (finding.results.graph, finding.results.deciding().best());
        json!({
            "name": graph.name,
            "description": graph.description,
            "content_hash": graph.content,
            "method": graph.method,
            "best_setting": finding.advice.setting,
            "best_embedding": plan.label(best.job),
            "best_file": finding.best_file(),
            "remarks": finding.advice.remarks,
            "cautions": finding.advice.cautions,
        })
    };
    let manifest = json!({
        "format_version": FORMAT_VERSION,
        "program_version": plan.program_version,
        "name": plan.name,
        "ranked_by": plan.rank_by,
        "jobs": tally,
        "notices": notices,
        "graphs": findings.iter().map(graph).collect::<Value>(),
        "inputs": plan.inputs.iter().map(|(path, digest)| json!({ "path": path, "sha256": digest })).collect::<Value>(),
        "config": plan.config,
    });
    Ok(Output::new(
        "manifest.json",
        format!("{manifest:#}\n").into_bytes(),
    ))
}
