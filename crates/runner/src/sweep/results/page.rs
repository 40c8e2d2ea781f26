//! Hands a sweep's results to the `report` crate, which draws them.

use anyhow::Result;
use gcl_core::{Method, Model};
use graph_core::Embedding;
use report::{Agreement, Blocks, CurvePoint, Drawing, GraphReport, Report, Setting};

use super::Finding;
use super::ranking::{AVERAGED, Ranking, Run, Summary};
use crate::progress::Progress;
use crate::sweep::execute::Bench;
use crate::sweep::plan::Plan;
use crate::sweep::store::Output;

/// Drawing a model graph visits every pair of vertices, three times over.
const LARGEST_MODEL_GRAPH: usize = 20_000;

/// The parts of a graph's section that need its embeddings.
#[derive(Default)]
pub(super) struct Pictures {
    curve: Vec<CurvePoint>,
    drawing: Option<Drawing>,
    blocks: Option<Blocks>,
}

impl Pictures {
    pub(super) fn draw(
        &mut self,
        plan: &Plan,
        bench: &Bench<'_>,
        ranking: &Ranking<'_>,
        best: Embedding,
        worst: Option<Embedding>,
    ) -> Result<()> {
        let (subject, options, progress) = (&bench.subject, &bench.options, Progress::new());
        let (graph, partition) = (&subject.graph, &bench.ranking_partition()?.1);
        let caption = |run: &Run<'_>| plan.label(run.job);
        let (communities, source) = match &subject.truth {
            Some(truth) => (truth, "true communities".to_owned()),
            None => (partition, format!("{} communities", ranking.clusterer)),
        };
        let drawing = self.drawing.insert(Drawing::new(
            graph.clone(),
            communities.clone(),
            (caption(ranking.best()), best),
        ));
        drawing.communities_source = source;
        drawing
            .community_names
            .clone_from(&subject.marks.community_names);
        drawing.outliers.clone_from(&subject.marks.outliers);
        drawing.highlighted.clone_from(&subject.marks.highlighted);
        drawing.worst = worst.map(|worst| (caption(ranking.worst()), worst));
        let best = &drawing.best.1;

        let score = gcl_core::score(graph, best, &[partition], options, &progress)?.remove(0);
        self.curve = score
            .curve
            .iter()
            .map(|point| {
                CurvePoint::new(
                    point.alpha,
                    point.divergence,
                    point.internal,
                    point.external,
                )
            })
            .collect();
        if score.method != Method::Exact {
            return Ok(());
        }
        let fit = |alpha| Model::fit(graph, best, alpha, options, &progress);
        let fitted = fit(score.alpha)?;
        let blocks = fitted.blocks(partition, &progress)?;
        let shown = self.blocks.insert(Blocks::default());
        (shown.communities, shown.alpha) = (blocks.communities, score.alpha);
        (shown.observed, shown.expected) = (blocks.observed, blocks.expected);
        if subject.truth.as_ref() == Some(partition) {
            shown.names.clone_from(&subject.marks.community_names);
        }

        if graph.vertex_count() <= LARGEST_MODEL_GRAPH {
            let larger = (2.0 * score.alpha).max(score.alpha + 3.0);
            let mut draw = |alpha, model: &Model| -> Result<()> {
                drawing
                    .model_graphs
                    .push((alpha, model.sample(options.seed, &progress)?.graph));
                Ok(())
            };
            if score.alpha > 0.0 {
                draw(0.0, &fit(0.0)?)?;
            }
            draw(score.alpha, &fitted)?;
            draw(larger, &fit(larger)?)?;
        }
        Ok(())
    }
}

pub(super) fn section(finding: &Finding<'_>, pictures: Pictures) -> GraphReport {
    let (results, advice) = (finding.results, &finding.advice);
    let (graph, ranking) = (results.graph, results.deciding());
    let mut section = GraphReport::default();
    section.name.clone_from(&graph.name);
    section.stem.clone_from(&graph.stem);
    section.description = format!(
        "{}; {} communities by {}",
        graph.description,
        ranking.best().score.communities,
        ranking.clusterer
    );
    section.clusterer = ranking.clusterer.to_owned();
    section.answer.setting.clone_from(&advice.setting);
    section.answer.divergence = advice.divergence;
    section.answer.baseline = advice.baseline;
    section.answer.alpha = ranking.best().score.alpha;
    section.answer.file = finding.best_file().map(str::to_owned);
    section.answer.remarks.clone_from(&advice.remarks);
    section.answer.cautions.clone_from(&advice.cautions);
    section.settings = ranking
        .summaries
        .iter()
        .map(|summary| setting(ranking, summary))
        .collect();
    for pair in &results.agreements {
        let mut agreement = Agreement::default();
        [agreement.clusterer_a, agreement.clusterer_b] = pair.clusterers.map(str::to_owned);
        agreement.tau = pair.kendall.map(|kendall| kendall.tau);
        agreement.embeddings = pair.embeddings;
        section.agreement.push(agreement);
    }
    (section.curve, section.drawing, section.blocks) =
        (pictures.curve, pictures.drawing, pictures.blocks);
    section
}

fn setting(ranking: &Ranking<'_>, summary: &Summary<'_>) -> Setting {
    let planned = summary.setting;
    let varied = planned.varied.iter().filter(|name| *name != "dim");
    let mut setting = Setting::default();
    setting.label = planned.label();
    setting.algorithm.clone_from(&planned.algorithm);
    setting.dim = summary.dim;
    setting.params = varied
        .filter_map(|name| Some((name.clone(), planned.params.get(name)?.clone())))
        .collect();
    setting.rank = summary.rank;
    setting.runs = summary.value.runs;
    setting.mean = summary.value.mean;
    setting.std = summary.value.std;
    setting.tied_with_best = summary.is_tied_with_best();
    setting.columns = AVERAGED
        .into_iter()
        .filter_map(|(name, measure)| Some((name.to_owned(), ranking.mean(summary, measure)?)))
        .collect();
    setting
}

pub(super) fn render(
    plan: &Plan,
    mut sections: Vec<GraphReport>,
    notices: &[String],
) -> Result<Vec<Output>> {
    let ranked_by = plan.rank_by.to_string();
    for setting in sections
        .iter_mut()
        .flat_map(|section| &mut section.settings)
    {
        // The page shows these two in other places.
        setting
            .columns
            .retain(|(name, _)| *name != ranked_by && name != "baseline");
    }
    let mut report = Report::default();
    report.title.clone_from(&plan.name);
    report.version.clone_from(&plan.program_version);
    report.notices = notices.to_vec();
    report.ranked_by = ranked_by;
    report.graphs = sections;
    let files = report::render(&report, &Progress::new())?;
    Ok(files
        .into_iter()
        .map(|file| Output::new(file.path, file.contents))
        .collect())
}
