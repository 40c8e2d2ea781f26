//! `embed`, `cluster`, `lfr`, `sample`, `inspect` and `completions`.

use crate::lab::{Lab, assert_close, assert_mentions};

#[test]
fn every_embedding_format_gives_the_same_score() {
    let lab = Lab::new();
    let files = [
        "e.txt",
        "e.npy",
        "e.npz",
        "e.csv",
        "e.bin",
        "e.parquet",
        "e.txt.gz",
    ];
    for file in files {
        lab.ok(&format!(
            "embed karate --algorithm verse --dim 4 --steps 2000 -o {file}"
        ));
    }
    let scores = lab.scores(&format!("karate {}", files.join(" ")));
    let divergence = |rank: usize| scores[rank]["divergence"].as_f64().unwrap();
    assert_close(divergence(files.len() - 1), divergence(0), 1e-4);
}

#[test]
fn seeds_repeat_and_differ() {
    let lab = Lab::new();
    let train = |flags: &str| {
        lab.ok(&format!(
            "embed karate --algorithm line --order both --dim 4 --samples 20000 -o - {flags}"
        ))
        .out
    };
    assert_eq!(train("--threads 1"), train("--threads 2"));
    assert_ne!(train(""), train("--seed 1"));
}

#[test]
fn wrong_calls_end_with_status_2() {
    let lab = Lab::new();
    lab.fails(
        "embed karate --algorithm verse --p 2 -o e",
        2,
        &["verse has no --p"],
    );
    lab.fails("embed karate --dim 0 -o e", 2, &["`dim`"]);
    lab.fails("embed karate --algorithm word2vec -o e", 2, &["node2vec"]);
    lab.fails("lfr --n 100 --mu 1.5 -o g", 2, &["`mu`"]);
    lab.fails(
        "lfr --n 100 --mu 0.2 --avg-degree 30 --max-degree 20 -o g",
        2,
        &["degree"],
    );
    lab.fails("sweep", 2, &["--graph"]);
    lab.fails("sweep c.toml --directed", 2, &["[[graph]]"]);
    lab.fails("sweep c.toml --shard 0/2", 2, &["1 to N"]);
    assert!(lab.files("").is_empty());
}

#[test]
fn an_input_is_never_the_output() {
    let lab = Lab::with("g.txt", "a b\nb c\nc a\n");
    lab.fails("cluster g.txt -o ./g.txt", 1, &["is an input"]);
    assert_eq!(lab.read("g.txt"), "a b\nb c\nc a\n");
}

#[test]
fn every_clusterer_finds_the_planted_communities() {
    let lab = Lab::new();
    lab.ok("lfr --n 300 --mu 0.05 --avg-degree 15 --max-degree 30 --min-community 40 --max-community 60 -o planted.1");
    for algorithm in ["ecg", "louvain", "infomap", "leiden"] {
        let found = lab
            .ok(&format!(
                "cluster planted.1.edgelist --algorithm {algorithm}"
            ))
            .out;
        assert_eq!(found, lab.read("planted.1.community"), "{algorithm}");
    }
}

#[test]
fn a_sample_has_about_the_edges_of_the_graph_and_says_when_it_was_capped() {
    let lab = Lab::new();
    lab.ok("embed football --dim 8 -o e");
    let ran = lab.ok("sample football e --alpha 1");
    assert_close(ran.out.lines().count() as f64, 613.0, 0.15);
    assert!(!ran.err.contains("capped"));
    assert_mentions(&lab.ok("sample football e --alpha 30").err, &["capped"]);
}

#[test]
fn inspect_says_how_a_file_was_read() {
    let lab = Lab::with(
        "g.csv",
        "\u{feff}Source;Target;Weight\r\na;b;1,5\r\nb;b;2\r\nb;c;2\r\n",
    );
    assert_mentions(
        &lab.ok("inspect g.csv").out,
        &["semicolon", "loop", "Weight"],
    );
}

#[test]
fn completions_know_the_parameters() {
    assert_mentions(
        &Lab::new().ok("completions bash").out,
        &["--walk-length", "--alpha-max"],
    );
}
