//! `runner score`.

use crate::lab::{Lab, assert_close, assert_mentions, expect, number, repository};

/// With `good.emb`, `poor.emb` and `football.ecg`.
fn football() -> Lab {
    let lab = Lab::new();
    lab.ok("embed football --dim 16 -o good.emb");
    lab.ok("embed football --dim 2 --walks 1 --walk-length 3 -o poor.emb");
    lab.ok("cluster football -o football.ecg");
    lab
}

fn edges() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("../../datasets/football.edgelist")
        .lines()
        .map(|line| line.split_once(' ').unwrap())
}

#[test]
fn json_lists_every_promised_field_best_first() {
    let scores = football().scores("football poor.emb good.emb");
    assert_eq!(
        [&scores[0]["embedding"], &scores[1]["embedding"]],
        ["good.emb", "poor.emb"]
    );
    let field = |name: &str| {
        scores[0][name]
            .as_f64()
            .unwrap_or_else(|| panic!("no {name}"))
    };
    assert_close(
        field("divergence"),
        (field("internal") + field("external")) / 2.0,
        1e-12,
    );
    assert!(
        field("divergence") < field("baseline") / 3.0
            && field("joint") > 0.0
            && field("local") < 0.2
    );
    assert!(field("alpha") > 0.0 && field("joint_alpha") > 0.0 && field("local_alpha") > 0.0);
    assert_eq!(scores[0]["method"], "exact");
    assert_eq!(scores[0]["alpha_at_limit"], field("alpha") == 10.0);
    assert_eq!(scores[0]["curve"].as_array().unwrap().len(), 41);
}

#[test]
fn the_score_ignores_rotation_scale_place_names_and_order() {
    let lab = football();
    let name = |id: &str| format!("team-{}", id.parse::<u32>().unwrap() * 37 % 115);
    let moved = |line: &str| {
        let (id, vector) = line.split_once(' ').unwrap();
        let vector: Vec<f64> = vector
            .split_whitespace()
            .map(|value| value.parse().unwrap())
            .collect();
        let rotated = vector
            .chunks(2)
            .flat_map(|pair| [0.6 * pair[0] - 0.8 * pair[1], 0.8 * pair[0] + 0.6 * pair[1]]);
        format!(
            "{}{}\n",
            name(id),
            rotated
                .map(|value| format!(" {}", value * 1e-3 + 1e6))
                .collect::<String>()
        )
    };
    let embedding = lab.read("good.emb");
    lab.write(
        "moved.emb",
        embedding
            .lines()
            .rev()
            .take(115)
            .map(moved)
            .collect::<String>(),
    );
    lab.write(
        "renamed.edgelist",
        edges()
            .map(|(a, b)| format!("{} {}\n", name(b), name(a)))
            .collect::<String>(),
    );
    let communities = lab.read("football.ecg");
    let renamed = communities
        .lines()
        .map(|line| line.split_once(' ').unwrap())
        .map(|(id, label)| format!("{} {label}\n", name(id)));
    lab.write("renamed.ecg", renamed.collect::<String>());

    let before = &lab.scores("football good.emb --communities football.ecg")[0];
    let after = &lab.scores("renamed.edgelist moved.emb --communities renamed.ecg")[0];
    for field in ["divergence", "alpha", "joint", "local", "baseline"] {
        assert_close(
            after[field].as_f64().unwrap(),
            before[field].as_f64().unwrap(),
            1e-3,
        );
    }
}

#[test]
fn the_unit_of_weights_changes_nothing() {
    let lab = Lab::new();
    let outcomes = [1, 1000].map(|unit| {
        lab.write(
            "weighted.txt",
            edges()
                .zip(0..)
                .map(|((a, b), edge)| format!("{a} {b} {}\n", (1 + edge % 7) * unit))
                .collect::<String>(),
        );
        ["", "--directed"].map(|flag| {
            lab.ok(&format!(
                "embed weighted.txt {flag} --dim 8 -o weighted.emb"
            ));
            lab.scores(&format!("weighted.txt weighted.emb {flag}"))
        })
    });
    assert_eq!(outcomes[0], outcomes[1]);
    assert_ne!(outcomes[0][0], outcomes[0][1]);
}

#[test]
fn one_bad_file_does_not_lose_the_others() {
    let lab = football();
    lab.write("all/a/=1+1.emb", lab.read("good.emb"));
    lab.write(
        "all/b.emb",
        lab.read("good.emb").replacen("\n3 ", "\n3 oops", 1),
    );
    lab.write("all/.hidden", "");
    lab.write("=1+1.emb", lab.read("poor.emb"));
    let ran = lab.fails(
        "score football all =1+1.emb absent.emb --format csv",
        1,
        &["b.emb", "line 5", "absent.emb", "2 of 4"],
    );
    lab.write("scores.csv", ran.out);
    let names: Vec<String> = lab
        .rows("scores.csv")
        .into_iter()
        .map(|row| row["embedding"].clone())
        .collect();
    assert_eq!(names, ["all/a/=1+1.emb", "'=1+1.emb"]);
}

#[test]
fn missing_vectors_are_an_error_unless_the_common_part_is_asked_for() {
    let lab = football();
    let without = |file: &str, id: &str| -> String {
        lab.read(file)
            .lines()
            .skip(1)
            .filter(|line| line.split(' ').next() != Some(id))
            .map(|line| format!("{line}\n"))
            .collect()
    };
    lab.write("no17.emb", without("good.emb", "17"));
    lab.write("no42.emb", without("poor.emb", "42"));
    lab.fails(
        "score football no17.emb",
        1,
        &["no17.emb", "17", "--allow-missing"],
    );

    let rest = edges().filter(|(a, b)| ![a, b].iter().any(|id| ["17", "42"].contains(id)));
    lab.write(
        "rest.txt",
        rest.map(|(a, b)| format!("{a} {b}\n")).collect::<String>(),
    );
    let common =
        lab.scores("football no17.emb no42.emb --allow-missing --communities football.ecg");
    let by_hand = lab.scores("rest.txt good.emb poor.emb --communities football.ecg");
    for (common, by_hand) in common.iter().zip(by_hand) {
        assert_close(
            common["divergence"].as_f64().unwrap(),
            by_hand["divergence"].as_f64().unwrap(),
            1e-5,
        );
    }
}

#[test]
fn bad_input_is_named() {
    let lab = Lab::with("square.txt", "a b\nb c\nc d\nd a\n");
    lab.write(
        "square.emb",
        "a 0.0 0.5\nb 1.0 0.5\nc 1.0 1.5\nd 0.0 1.75\n",
    );
    lab.write("nan.emb", "a 0.0 0.5\nb 1.0 0.5\nc NaN 1.5\nd 0.0 1.75\n");
    lab.write("star.txt", "a b\na c\na d\n");
    lab.write("broken.txt", "a b\nb c\nc\nd a\n");
    lab.write("one.txt", "x\nx\nx\nx\n");
    lab.write("two.txt", "x\nx\ny\ny\n");
    lab.fails("score absent.txt square.emb", 1, &["absent.txt"]);
    lab.fails("score broken.txt square.emb", 1, &["broken.txt", "line 3"]);
    lab.fails(
        "score square.txt nan.emb --communities two.txt",
        1,
        &["nan.emb", "line 3", "NaN"],
    );
    lab.fails("score star.txt square.emb", 1, &["star.txt", "star"]);
    lab.fails(
        "score square.txt square.emb --communities one.txt",
        1,
        &["one.txt", "one community"],
    );
    assert_mentions(
        &lab.ok("score square.txt square.emb --communities two.txt")
            .err,
        &["warning", "joint"],
    );
    for flags in [
        "--alpha-step 0",
        "--alpha-min 11",
        "--prior nan",
        "--rank-by luck",
        "--threads 0",
        "--memory 3",
    ] {
        lab.fails(
            &format!("score square.txt square.emb {flags}"),
            2,
            &["error"],
        );
    }
}

#[test]
fn a_graph_can_come_from_standard_input() {
    let lab = football();
    let edges =
        std::fs::File::open(repository().join("crates/runner/datasets/football.edgelist")).unwrap();
    let piped = expect(lab.command("score - good.emb").stdin(edges), 0);
    assert_eq!(piped.out, lab.ok("score football good.emb").out);
}

#[test]
fn per_vertex_shares_add_up_and_give_the_entropy() {
    let lab = football();
    lab.ok("score football good.emb --per-vertex fit.csv");
    let rows = lab.rows("fit.csv");
    assert_eq!(rows.len(), 115);
    for row in rows {
        let shares: Vec<f64> = row
            .keys()
            .filter(|name| name.starts_with("share_"))
            .map(|name| number(&row, name))
            .collect();
        assert_close(shares.iter().sum(), 1.0, 1e-6);
        assert_close(
            number(&row, "entropy"),
            shares
                .iter()
                .map(|share| -share * share.max(1e-300).ln())
                .sum(),
            1e-6,
        );
    }
}

#[test]
fn communities_keep_their_labels_in_tables_and_figures() {
    let lab = football();
    let label = |vertex: usize| ["west", "17", "=east"][vertex % 3];
    let lines = (0..115).map(|vertex| format!("{vertex} {}\n", label(vertex)));
    lab.write("sides.txt", lines.collect::<String>());
    lab.ok("score football good.emb --communities sides.txt --per-vertex fit.csv");
    let rows = lab.rows("fit.csv");
    let found = [0, 1, 2].map(|vertex| rows[vertex]["community"].as_str());
    assert_eq!(found, ["west", "17", "'=east"]);
    assert!(rows[0].contains_key("share_17") && !rows[0].contains_key("share_0"));

    lab.write(
        "sides.toml",
        "seeds = 1\nclusterers = \"given\"\n\
         [[graph]]\ndataset = \"football\"\ncommunities = \"sides.txt\"\n\
         [[embedding]]\nalgorithm = \"node2vec\"\ndim = 2\n",
    );
    lab.ok("sweep sides.toml --out out");
    let figure = |kind: &str| lab.read(&format!("out/figures/football-{kind}.svg"));
    assert_mentions(&figure("embeddings"), &[">west<", ">17<", ">=east<"]);
    assert_mentions(&figure("blocks"), &["0: west; 1: 17; 2: =east"]);
}

#[test]
fn rows_without_ids_that_may_be_out_of_order_get_a_warning() {
    let lab = football();
    let text = lab.read("good.emb");
    let rows: Vec<&str> = text
        .lines()
        .skip(1)
        .map(|row| row.split_once(' ').unwrap().1)
        .collect();
    lab.write("sorted.txt", rows.join("\n"));
    let shuffled: Vec<&str> = (0..115).map(|row| rows[row * 47 % 115]).collect();
    lab.write("shuffled.txt", shuffled.join("\n"));
    let err = lab.ok("score football sorted.txt shuffled.txt").err;
    assert_mentions(&err, &["shuffled.txt: it hardly beats"]);
    assert!(!err.contains("sorted.txt: it hardly beats"));
}
