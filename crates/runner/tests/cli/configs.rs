//! Reading configs.

use crate::lab::{Lab, SMALL, assert_mentions, expect, repository};

#[test]
fn every_config_of_the_project_can_be_planned() {
    let lab = Lab::new();
    let configs = ["configs", "experiments"]
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(repository().join(folder)).unwrap());
    let configs: Vec<_> = configs
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
        .collect();
    assert!(configs.len() >= 7);
    for config in configs {
        let ran = expect(lab.command("sweep --dry-run").arg(&config), 0);
        if config.ends_with("paper.toml") {
            assert_mentions(&ran.out, &[&format!("{} left", 5 * 315)]);
        }
    }
    assert!(lab.files("").is_empty(), "a dry run writes nothing");
}

#[test]
fn a_mistake_points_at_its_line_before_any_work() {
    let mistakes = [
        ("seeds = 2", "seds = 2", "line 2", "`seeds`"),
        ("seeds = 2", "seeds = 0", "line 2", "whole number"),
        ("seeds = 2", "seeds = [1, 1]", "line 2", "twice"),
        ("seeds = 2", "seeds = 2 2", "line 2", "TOML"),
        ("seeds = 2", "seeds\u{a0}= 2", "line 2", "non-breaking"),
        ("\"small\"", "“small”", "line 1", "curly quotes"),
        ("\"small\"", r#""C:\graphs""#, "line 1", "single quotes"),
        ("seeds = 2", "seeds = 900000", "line 8", "limit"),
        ("seeds = 2", "memory = \"8\"", "line 2", "unit"),
        ("seeds = 2", "score = { alpha_step = -1 }", "line 2", "step"),
        (
            "seeds = 2",
            "score = { prior = \"one\" }",
            "line 2",
            "a number",
        ),
        (
            "seeds = 2",
            "score = { metric = \"taxi\" }",
            "line 2",
            "cosine",
        ),
        (
            "seeds = 2",
            "slurm = { account = \"a\\n#SBATCH -x\" }",
            "line 2",
            "line breaks",
        ),
        ("\"louvain\"", "\"luvain\"", "line 3", "louvain"),
        (
            "\"louvain\"",
            "{ algorithm = \"louvain\", resolution = -1 }",
            "line 3",
            "`resolution`",
        ),
        ("\"football\"", "\"soccer\"", "line 6", "football"),
        (
            "dataset = \"football\"",
            "path = \"absent.csv\"",
            "line 6",
            "absent.csv",
        ),
        (
            "dataset = \"football\"",
            "datset = \"football\"",
            "line 6",
            "`dataset`",
        ),
        (
            "dataset = \"football\"",
            "dataset = \"karate\"\ndirected = \"yes\"",
            "line 7",
            "true or false",
        ),
        (
            "dataset = \"football\"",
            "lfr = { n = 10, mu = 0.1, avg_degree = 50 }",
            "line 6",
            "degree",
        ),
        ("algorithm", "algoritm", "line 9", "`algorithm`"),
        ("[[embedding]]", "[[embeddings]]", "line 8", "`embedding`"),
        ("dim = [2, 8]", "dims = [2, 8]", "line 11", "`dim`"),
        ("dim = [2, 8]", "dim = []", "line 11", "at least one"),
        ("dim = [2, 8]", "dim = [2,\n2.5]", "line 12", "whole number"),
        ("p = [0.5, 2]", "p = nan", "line 12", "finite"),
        (
            "p = [0.5, 2]",
            "order = \"first\"",
            "line 12",
            "unknown key `order`",
        ),
    ];
    let lab = Lab::new();
    for (right, wrong, line, cause) in mistakes {
        lab.write("c.toml", SMALL.replace(right, wrong));
        lab.fails("sweep c.toml", 1, &[&format!("c.toml, {line}:"), cause]);
    }
    assert!(!lab.path("results").exists());
}

#[test]
fn a_config_saved_on_windows_is_the_same_config() {
    let lab = Lab::with("plain.toml", SMALL);
    let windows = format!("\u{feff}{}", SMALL.replace('\n', "\r\n"));
    lab.write(
        "wide.toml",
        windows
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    );
    assert_eq!(
        lab.ok("sweep wide.toml --dry-run").out,
        lab.ok("sweep plain.toml --dry-run").out
    );
}

#[test]
fn overlapping_grids_count_each_job_once() {
    let again = "[[embedding]]\nalgorithm = \"node2vec\"\nwalk_length = 80\ndim = [8, 8.0, 16]\np = 2\nq = 1";
    let lab = Lab::with("c.toml", &format!("{SMALL}{again}"));
    assert_mentions(&lab.ok("sweep c.toml --dry-run").out, &["10 left"]);
}
