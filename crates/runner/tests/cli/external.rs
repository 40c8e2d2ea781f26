//! Embeddings from other programs and from folders, and jobs that fail.
#![cfg(unix)]

use crate::lab::{Lab, assert_close, assert_mentions, number, wait_until};

/// Runs `script` with the arguments output, graph, seed and flavour.
fn lab_with(script: &str, keys: &str) -> Lab {
    let command = r#"["sh", "embed.sh", "{output}", "{graph}", "{seed}", "{flavour}"]"#;
    let lab = Lab::with("my dir/embed.sh", script);
    lab.write("my dir/c.toml", format!("[[graph]]\ndataset = \"karate\"\n[[embedding]]\nalgorithm = \"mine\"\ncommand = {command}\n{keys}"));
    std::os::unix::fs::symlink("my dir", lab.path("dir")).unwrap();
    lab.ok("embed karate --dim 4 -o dir/ready.emb");
    lab
}

#[test]
fn arguments_arrive_as_they_are_and_an_edited_script_runs_again() {
    let script = "printf '%s|' \"$3\" \"$4\" \"$(grep -c . \"$2\")\" >> calls; cp ready.emb \"$1\"";
    let lab = lab_with(script, r#"flavour = "$(touch x); {seed} *""#);
    lab.ok("sweep dir/c.toml --out out --seed 3");
    lab.ok("sweep dir/c.toml --out out --seed 3");
    assert_eq!(lab.read("dir/calls"), "3|$(touch x); {seed} *|78|");
    let divergence = lab.scores("karate dir/ready.emb --seed 3")[0]["divergence"]
        .as_f64()
        .unwrap();
    assert_close(
        number(&lab.results("out")[0], "divergence"),
        divergence,
        1e-9,
    );

    lab.write("dir/embed.sh", format!("{script} # edited"));
    assert_mentions(
        &lab.ok("sweep dir/c.toml --out out --seed 3").err,
        &["1 computed"],
    );
}

#[test]
fn a_failed_job_is_recorded_and_retried_while_the_others_go_on() {
    let script = "if [ \"$4\" = 1 ] && [ ! -e mended ]; then echo out of cheese >&2; exit 3; fi; cp ready.emb \"$1\"";
    let lab = lab_with(script, "flavour = [1, 2, 3]");
    lab.fails(
        "sweep dir/c.toml --out fast --fail-fast --threads 1",
        1,
        &["1 job failed"],
    );
    assert_mentions(&lab.ok("status fast").out, &["0 done, 1 failed, 2 left"]);

    lab.fails(
        "sweep dir/c.toml --out out",
        1,
        &[
            "flavour=1",
            "exit status: 3",
            "out of cheese",
            "1 job failed",
        ],
    );
    assert_eq!(lab.results("out").len(), 2);
    assert_mentions(
        &lab.ok("status out").out,
        &["2 done, 1 failed, 0 left", "out of cheese"],
    );
    assert_mentions(&lab.read("out/failures.csv"), &["out of cheese"]);

    lab.write("dir/mended", "");
    assert_mentions(
        &lab.ok("sweep dir/c.toml --out out").err,
        &["2 done before, 1 computed"],
    );
    assert!(!lab.path("out/failures.csv").exists());
}

#[test]
fn a_timeout_stops_the_program_and_what_it_started() {
    let lab = lab_with(
        "sleep 600 & echo $! > child; wait",
        "flavour = 1\ntimeout = 1",
    );
    lab.fails("sweep dir/c.toml --out out", 1, &["timed out after 1 s"]);
    let state = || {
        std::process::Command::new("ps")
            .args(["-o", "stat=", "-p", lab.read("dir/child").trim()])
            .output()
            .unwrap()
            .stdout
    };
    wait_until(|| matches!(state().trim_ascii().first(), None | Some(b'Z')));
}

#[test]
fn keys_and_placeholders_must_match() {
    lab_with("", "flavor = 1").fails(
        "sweep dir/c.toml",
        1,
        &["line 5", "`{flavour}` has no value"],
    );
    lab_with("", "flavour = 1\ndim = 2").fails(
        "sweep dir/c.toml",
        1,
        &["line 7", "unknown key `dim`"],
    );
    lab_with("true", "flavour = 1").fails("sweep dir/c.toml", 1, &["wrote nothing"]);
    let lab = Lab::with(
        "c.toml",
        "[[graph]]\ndataset = \"karate\"\n[[embedding]]\nalgorithm = \"x\"\ncommand = [\"x\", \"{alpha}\"]\nalpha = 1",
    );
    lab.fails("sweep c.toml", 1, &["line 6", "column of the results"]);
}

#[test]
fn a_folder_is_scored_by_its_content() {
    let lab = Lab::with(
        "c.toml",
        "seeds = 3\n[[graph]]\ndataset = \"karate\"\n[[embedding]]\nfolder = \"ready\"",
    );
    lab.ok("embed karate --dim 4 -o ready/a.npy");
    lab.ok("embed karate --dim 2 -o ready/more/b.txt");
    lab.ok("sweep c.toml --out out");
    let rows = lab.results("out");
    let found: Vec<_> = rows
        .iter()
        .map(|row| (row["file"].as_str(), row["dim"].as_str(), row.get("seed")))
        .collect();
    assert_eq!(found, [("a.npy", "4", None), ("more/b.txt", "2", None)]);

    lab.ok("embed karate --dim 3 -o ready/a.npy");
    assert_mentions(
        &lab.ok("sweep c.toml --out out").err,
        &["1 done before, 1 computed"],
    );
    assert_eq!(lab.results("out")[0]["dim"], "3");
}
