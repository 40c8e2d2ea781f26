//! A sweep never loses or repeats work, and never harms other files.

use std::collections::BTreeMap;
use std::process::Stdio;
use std::time::Duration;

use graph_core::Seed;
use rand::RngExt;

use crate::lab::{Lab, SMALL, assert_mentions, wait_until};

#[test]
fn only_what_changed_is_computed() {
    let edges = include_str!("../../datasets/karate.edgelist");
    let config = SMALL.replace("dataset = \"football\"", "path = \"g.txt\"");
    let lab = Lab::with("g.txt", edges);
    let sweep = |config: &str, expected: &str| {
        lab.write("c.toml", config);
        assert_mentions(&lab.ok("sweep c.toml --out out").err, &[expected]);
        lab.results("out")
    };
    let first = sweep(&config, "8 computed (8 embeddings trained)");
    assert_eq!(sweep(&config, "8 done before, 0 computed"), first);
    assert_eq!(
        sweep(
            &config.replace("[2, 8]", "[4, 8, 2]"),
            "8 done before, 4 computed"
        )
        .len(),
        24
    );
    assert_eq!(sweep(&config, "0 computed"), first);
    sweep(
        &config.replace("\"louvain\"", "\"leiden\""),
        "8 computed (0 embeddings trained)",
    );
    assert_ne!(
        sweep(
            &format!("{config}[score]\nprior = 0.5"),
            "8 computed (0 embeddings trained)"
        ),
        first
    );
    assert_ne!(
        sweep(
            &format!("{config}window = 3"),
            "8 computed (8 embeddings trained)"
        ),
        first
    );

    lab.write(
        "g.txt",
        edges
            .lines()
            .rev()
            .map(|line| format!("{line}\r\n"))
            .collect::<String>(),
    );
    assert_eq!(sweep(&config, "0 computed"), first);
    lab.write("g.txt", format!("{edges}0 33\n"));
    assert_ne!(sweep(&config, "8 computed (8 embeddings trained)"), first);
}

#[test]
fn keeping_the_best_keeps_two_embeddings_and_the_same_winner() {
    let lab = Lab::with("c.toml", SMALL);
    for rank_by in ["divergence", "combined"] {
        lab.ok(&format!(
            "sweep c.toml --out all --keep all --rank-by {rank_by}"
        ));
        lab.ok(&format!(
            "sweep c.toml --out {rank_by} --keep best --rank-by {rank_by}"
        ));
        assert_eq!(
            lab.read(&format!("{rank_by}/best/football.embedding")),
            lab.read("all/best/football.embedding")
        );
    }
    assert_eq!(
        [
            lab.files("all/store/embeddings").len(),
            lab.files("divergence/store/embeddings").len()
        ],
        [8, 2]
    );
}

/// Every stored job, as its bytes.
fn stored(lab: &Lab, folder: &str) -> BTreeMap<std::path::PathBuf, Vec<u8>> {
    let files = lab.files(&format!("{folder}/store/scores"));
    files
        .into_iter()
        .map(|path| (path.clone(), std::fs::read(path).unwrap()))
        .collect()
}

/// A record holds its job's times, so one that was computed twice would differ in its bytes.
#[test]
fn a_hundred_kills_lose_double_and_change_nothing() {
    let lab = Lab::with(
        "c.toml",
        &SMALL
            .replace("seeds = 2", "seeds = 30\nkeep = \"best\"")
            .replace("football", "karate"),
    );
    lab.ok("sweep c.toml --out calm");
    let (mut rng, mut kills, mut round) = (Seed::new(7).rng(), 0, 0);
    while kills < 100 {
        round += 1;
        let (folder, mut finished) = (format!("storm{round}"), BTreeMap::new());
        // The last kills of a round hit a sweep that is writing its tables and figures.
        let mut late_kills = 0;
        while late_kills < 3 && kills < 100 {
            let mut sweep = lab
                .command(&format!("sweep c.toml --out {folder}"))
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap();
            let is_late = finished.len() == 120;
            if !is_late && rng.random_bool(0.7) {
                wait_until(|| lab.files(&format!("{folder}/store/scores")).len() > finished.len());
            }
            std::thread::sleep(Duration::from_micros(
                rng.random_range(0..if is_late { 600_000 } else { 10_000 }),
            ));
            sweep.kill().unwrap();
            kills += usize::from(!sweep.wait().unwrap().success());
            late_kills += usize::from(is_late);
            let now = stored(&lab, &folder);
            assert!(
                finished
                    .iter()
                    .all(|(path, bytes)| now.get(path) == Some(bytes))
            );
            finished = now;
        }
        let last = lab.ok(&format!("sweep c.toml --out {folder}"));
        assert!(
            last.err
                .contains(&format!("{} done before", finished.len()))
                && !last.err.contains("damaged"),
            "{}",
            last.err
        );
        assert_eq!(lab.results(&folder), lab.results("calm"));
        assert_eq!(
            lab.read(&format!("{folder}/best/karate.embedding")),
            lab.read("calm/best/karate.embedding")
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_says_how_to_go_on() {
    let lab = Lab::with("c.toml", &SMALL.replace("seeds = 2", "seeds = 5000"));
    let sweep = lab
        .command("sweep c.toml --out out")
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    wait_until(|| !lab.files("out/store/scores").is_empty());
    nix::sys::signal::kill(
        nix::unistd::Pid::from_raw(sweep.id().cast_signed()),
        nix::sys::signal::SIGINT,
    )
    .unwrap();
    let output = sweep.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert_mentions(
        &String::from_utf8_lossy(&output.stderr),
        &["run the same command again"],
    );
    assert_mentions(
        &lab.ok("status out").out,
        &[&format!(
            ": {} done, 0 failed",
            lab.files("out/store/scores").len()
        )],
    );
}

#[test]
fn two_processes_on_one_folder_do_each_job_once() {
    let lab = Lab::with("c.toml", SMALL);
    let logs = std::thread::scope(|scope| {
        [0, 1]
            .map(|_| scope.spawn(|| lab.ok("sweep c.toml --out out").err))
            .map(|run| run.join().unwrap())
    });
    assert_mentions(
        &logs.concat(),
        &["0 done before, 8 computed", "8 done before, 0 computed"],
    );
}

#[test]
fn any_damaged_file_is_reported_or_replaced_and_the_rest_survives() {
    let lab = Lab::with("c.toml", SMALL);
    lab.ok("sweep c.toml --out out");
    let whole = lab.results("out");
    let records = lab.files("out/store/scores");
    std::fs::write(&records[0], "").unwrap();
    std::fs::write(
        &records[1],
        std::fs::read_to_string(&records[1])
            .unwrap()
            .replace("\"prior\"", "")
            .replace("\"dim\":", "\"dim\":1"),
    )
    .unwrap();
    std::fs::copy(&records[3], &records[2]).unwrap();
    assert_mentions(&lab.ok("status out").out, &["5 done, 0 failed, 3 left"]);
    for shelf in ["graphs", "partitions", "embeddings", "plans", "current.gcl"] {
        lab.files(&format!("out/store/{shelf}"))
            .iter()
            .for_each(|path| std::fs::write(path, "\0\0\n\0").unwrap());
    }
    lab.fails("report out", 1, &["damaged", "run the sweep again"]);
    assert_mentions(
        &lab.ok("sweep c.toml --out out").err,
        &["is damaged", "5 done before, 3 computed"],
    );
    assert_eq!(lab.results("out"), whole);
}

#[test]
fn other_peoples_files_are_left_alone() {
    let lab = Lab::with("c.toml", SMALL);
    lab.write("out/summary.csv", "mine");
    lab.fails("sweep c.toml --out out", 1, &["summary.csv", "--out"]);
    std::fs::rename(lab.path("out/summary.csv"), lab.path("out/mine.csv")).unwrap();
    lab.write("out/figures/mine.svg", "mine");
    lab.ok("sweep c.toml --out out");

    lab.write("out/best/football.embedding", "mine");
    lab.fails("report out", 1, &["best/football.embedding"]);
    lab.write("c.toml", SMALL.replace("football", "karate"));
    lab.ok("sweep c.toml --out out");
    for name in ["mine.csv", "figures/mine.svg", "best/football.embedding"] {
        assert_eq!(lab.read(&format!("out/{name}")), "mine");
    }
    assert!(
        lab.files("out/figures")
            .iter()
            .all(|path| !path.to_string_lossy().contains("football")),
        "stale figures are removed"
    );
}

#[test]
fn a_store_that_cannot_be_written_stops_the_sweep_and_keeps_the_rest() {
    let lab = Lab::with("c.toml", SMALL);
    lab.fails(
        "sweep c.toml --out c.toml/out",
        1,
        &["cannot write", "c.toml/out"],
    );
    lab.ok("sweep c.toml --out out --shard 1/2");
    std::fs::remove_dir_all(lab.path("out/store/embeddings")).unwrap();
    lab.write("out/store/embeddings", "in the way");
    lab.fails(
        "sweep c.toml --out out",
        1,
        &["cannot write", "finished jobs are kept"],
    );
    assert_mentions(&lab.ok("status out").out, &["4 done, 0 failed, 4 left"]);
}
