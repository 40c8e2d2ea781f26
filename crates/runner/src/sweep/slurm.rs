//! Submits a sweep as a Slurm job array, followed by a job that writes the report.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::config::{Config, SlurmConfig};
use super::plan::{Plan, Planned};
use super::store::Store;
use super::{shard, status};
use crate::console::{self, count, shell_word};
use crate::files;
use crate::key::Key;

const DEFAULT_TASKS: u32 = 16;
/// Slurm's default `MaxArraySize`, for where `scontrol` cannot be asked.
const USUAL_ARRAY_LIMIT: usize = 1001;
const LOGS: &str = "slurm-logs";

struct Scripts {
    /// `None` when every job is done.
    array: Option<String>,
    report: String,
    jobs_left: usize,
    tasks: usize,
}

pub(crate) fn preview(
    planned: &Planned,
    folder: &Path,
    config: &Config,
    fail_fast: bool,
) -> Result<()> {
    let scripts = Scripts::new(
        &planned.plan,
        &planned.plan.key(),
        &Store::open(folder),
        config,
        fail_fast,
    )?;
    console::note(status::describe(&planned.plan));
    match &scripts.array {
        Some(array) => {
            console::note(format_args!(
                "after this array, with --dependency=afterany, comes:\n{}",
                scripts.report
            ));
            console::print(array.as_bytes())
        }
        None => {
            console::note("every job is done, so only the report would be submitted");
            console::print(scripts.report.as_bytes())
        }
    }
}

pub(crate) fn submit(
    planned: Planned,
    store: &Store,
    config: &Config,
    fail_fast: bool,
) -> Result<()> {
    let (plan, key) = planned.save(store)?;
    console::note(status::describe(&plan));
    let scripts = Scripts::new(&plan, &key, store, config, fail_fast)?;
    let logs = log_pattern(&store.folder().join(LOGS))?;

    let mut report_options = vec![format!("--output={logs}/%j-report.log")];
    if let Some(array) = &scripts.array {
        let id = sbatch(array, &[format!("--output={logs}/%A_%a.log")])?;
        console::show(format_args!(
            "submitted job array {id}: {} in {}",
            count(scripts.jobs_left, "job"),
            count(scripts.tasks, "task")
        ))?;
        report_options.push(format!("--dependency=afterany:{id}"));
    } else {
        console::show("every job is done already")?;
    }
    let id = sbatch(&scripts.report, &report_options).with_context(|| {
        format!(
            "the report job was not submitted; run `{}` when the jobs have ended",
            super::command("report", store)
        )
    })?;
    console::show(format_args!(
        "submitted report job {id}; `{}` shows the progress",
        super::command("status", store)
    ))
}

impl Scripts {
    fn new(
        plan: &Plan,
        plan_key: &Key,
        store: &Store,
        config: &Config,
        fail_fast: bool,
    ) -> Result<Self> {
        let slurm = &config.slurm;
        let jobs = plan.jobs();
        let shard_count = (slurm.tasks.unwrap_or(DEFAULT_TASKS) as usize)
            .min(jobs.len())
            .min(array_limit()?);
        let costs: Vec<u64> = jobs.iter().map(|job| job.cost.units()).collect();
        let outcomes = store.outcomes(&jobs);
        let assigned = shard::assign(&costs, shard_count)
            .into_iter()
            .zip(&outcomes);
        let left: Vec<usize> = assigned
            .filter(|(_, outcome)| outcome.record().is_none())
            .map(|(shard, _)| shard)
            .collect();
        let tasks: BTreeSet<usize> = left.iter().copied().collect();

        let word = |path: &Path| -> Result<String> {
            Ok(shell_word(std::path::absolute(path)?.to_str().context(
                "a Slurm script holds only UTF-8 paths; choose another --out",
            )?))
        };
        let (runner, folder) = (word(&std::env::current_exe()?)?, word(store.folder())?);
        let threads = r#"--threads "${SLURM_CPUS_PER_TASK:-1}""#;
        let name = files::safe_stem(&plan.name);
        let resources = resources(slurm);

        let cap = slurm
            .max_concurrent
            .map_or(String::new(), |cap| format!("%{cap}"));
        // A fifth of a task's memory is left for the graphs and the program itself.
        let budget = config.memory.or(slurm.memory.map(|bytes| bytes / 5 * 4));
        let memory = budget.map_or(String::new(), |bytes| {
            format!(" --memory {}K", bytes.div_ceil(1024))
        });
        let fail_fast = if fail_fast { " --fail-fast" } else { "" };
        let array = format!(
            "#!/bin/sh\n#SBATCH --job-name={name}\n#SBATCH --array={}{cap}\n{resources}\
             exec {runner} task {folder} --plan {plan_key} \\\n    \
             --shard \"$((SLURM_ARRAY_TASK_ID + 1))/{shard_count}\" {threads}{memory}{fail_fast}\n",
            ranges(&tasks)
        );
        let report = format!(
            "#!/bin/sh\n#SBATCH --job-name={name}-report\n{resources}\
             exec {runner} report {folder} {threads}\n"
        );
        Ok(Self {
            array: (!tasks.is_empty()).then_some(array),
            report,
            jobs_left: left.len(),
            tasks: tasks.len(),
        })
    }
}

fn resources(slurm: &SlurmConfig) -> String {
    let options = [
        ("partition", slurm.partition.clone()),
        ("account", slurm.account.clone()),
        ("time", slurm.time.clone()),
        (
            "mem",
            slurm
                .memory
                .map(|bytes| format!("{}M", bytes.div_ceil(1 << 20))),
        ),
        ("cpus-per-task", Some(slurm.cpus.unwrap_or(1).to_string())),
    ];
    options
        .into_iter()
        .filter_map(|(name, value)| Some(format!("#SBATCH --{name}={}\n", value?)))
        .collect()
}

/// `0-2,5` for 0, 1, 2 and 5.
fn ranges(indices: &BTreeSet<usize>) -> String {
    let indices: Vec<usize> = indices.iter().copied().collect();
    let range = |run: &[usize]| {
        if run.len() == 1 {
            run[0].to_string()
        } else {
            format!("{}-{}", run[0], run[run.len() - 1])
        }
    };
    indices
        .chunk_by(|a, b| a + 1 == *b)
        .map(range)
        .collect::<Vec<_>>()
        .join(",")
}

/// How many tasks an array may have. Indices must stay below `MaxArraySize`, so they count from 0.
fn array_limit() -> Result<usize> {
    let shown = Command::new("scontrol")
        .args(["show", "config"])
        .stdin(Stdio::null())
        .output();
    let limit = shown
        .ok()
        .and_then(|shown| parse_array_limit(&String::from_utf8_lossy(&shown.stdout)));
    ensure!(
        limit != Some(0),
        "this cluster allows no job arrays; submit `runner sweep --shard I/N` as single jobs"
    );
    Ok(limit.unwrap_or(USUAL_ARRAY_LIMIT))
}

fn parse_array_limit(config: &str) -> Option<usize> {
    let words: Vec<&str> = config
        .split([' ', '\n', ',', '='])
        .filter(|word| !word.is_empty())
        .collect();
    let limits = words
        .windows(2)
        .filter(|pair| ["MaxArraySize", "max_array_tasks"].contains(&pair[0]));
    limits.filter_map(|pair| pair[1].parse().ok()).min()
}

/// Creates the folder of the logs, without which Slurm fails a job silently, and spells it as in a
/// pattern of `--output`. Slurm expands `%` even in the working directory of a relative one.
fn log_pattern(logs: &Path) -> Result<String> {
    let absolute = std::path::absolute(logs)?.to_string_lossy().into_owned();
    ensure!(
        !absolute.contains('\\'),
        "Slurm cannot log to a path with a backslash ({absolute}); choose another --out"
    );
    std::fs::create_dir_all(logs).map_err(|error| files::write_error(logs, &error))?;
    Ok(absolute.replace('%', "%%"))
}

/// Submits `script`, and returns the job's id.
fn sbatch(script: &str, options: &[String]) -> Result<u64> {
    let mut command = Command::new("sbatch");
    command
        .arg("--parsable")
        .args(options)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().context("cannot start sbatch; submit from a login node of the cluster, or leave out --executor slurm")?;
    // If sbatch stops reading, its own message says why.
    let _ = child
        .stdin
        .take()
        .map(|mut input| input.write_all(script.as_bytes()));
    let answer = child.wait_with_output()?;
    ensure!(
        answer.status.success(),
        "{}\ncheck the config's [slurm] table",
        String::from_utf8_lossy(&answer.stderr).trim()
    );
    // The last line is `id` or `id;cluster`.
    let printed = String::from_utf8_lossy(&answer.stdout);
    let id = printed
        .lines()
        .next_back()
        .and_then(|line| line.split(';').next()?.trim().parse().ok());
    id.with_context(|| format!("sbatch answered `{}` instead of a job id", printed.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tighter_of_the_two_limits_holds() {
        assert_eq!(
            parse_array_limit("MaxArraySize            = 1001\nSchedulerParameters     = (null)\n"),
            Some(1001)
        );
        assert_eq!(
            parse_array_limit(
                "MaxArraySize = 9001\nSchedulerParameters = defer,max_array_tasks=50,x=1\n"
            ),
            Some(50)
        );
        assert_eq!(parse_array_limit(""), None);
    }

    #[test]
    fn consecutive_tasks_form_ranges() {
        assert_eq!(ranges(&[0, 1, 2, 5, 7, 8].into()), "0-2,5,7-8");
    }
}
