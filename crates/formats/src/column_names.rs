//! What people call their columns. Case, spaces and punctuation do not count.

/// Names for the two ends of an edge that are hardly ever ids.
const ENDS: &[(&str, &str)] = &[
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("from", "to"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
];
/// Names for the two ends that may well be ids.
const ENDS_OR_IDS: &[(&str, &str)] = &[
    ("1", "2"),
    ("a", "b"),
    ("u", "v"),
    ("i", "j"),
    ("v1", "v2"),
    ("head", "tail"),
    ("start", "end"),
    ("row", "col"),
];
/// Words that may come before or after another without changing its meaning.
const FILLERS: &[&str] = &["node", "vertex", "id", "name"];

const WEIGHTS: &[&str] = &["weight", "weights", "edgeweight", "w", "wt"];
const NOT_WEIGHTS: &[&str] = &[
    "time",
    "timestamp",
    "ts",
    "date",
    "datetime",
    "year",
    "id",
    "edgeid",
    "key",
    "type",
    "label",
];
const VERTICES: &[&str] = &[
    "node", "nodes", "vertex", "vertices", "id", "ids", "name", "word", "key",
];
const COMMUNITIES: &[&str] = &[
    "community",
    "communities",
    "cluster",
    "module",
    "modularityclass",
    "membership",
    "partition",
    "group",
    "class",
    "label",
];

fn plain(name: &str) -> String {
    let letters = name.chars().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// `FromNodeId` becomes `from`, and `node_id` becomes `id`.
fn stem(name: &str) -> String {
    let plain = plain(name);
    let mut stem = plain.as_str();
    while let Some(shorter) = FILLERS.iter().find_map(|filler| {
        let shorter = stem.strip_prefix(filler).or(stem.strip_suffix(filler));
        shorter.filter(|shorter| !shorter.is_empty())
    }) {
        stem = shorter;
    }
    stem.to_owned()
}

fn find_pair(names: &[&str], pairs: &[(&str, &str)]) -> Option<(usize, usize)> {
    let has_letter = |name: &str| name.chars().any(char::is_alphabetic);
    let stems: Vec<_> = names
        .iter()
        .map(|name| has_letter(name).then(|| stem(name)))
        .collect();
    let find = |wanted: &str| {
        stems
            .iter()
            .position(|stem| stem.as_deref() == Some(wanted))
    };
    pairs
        .iter()
        .find_map(|&(source, target)| find(source).zip(find(target)))
}

/// The source and target columns, under names such as `source` and `target`.
pub(crate) fn certain_ends(names: &[&str]) -> Option<(usize, usize)> {
    find_pair(names, ENDS)
}

/// The source and target columns, also under names such as `node1` and `node2`.
pub(crate) fn ends(names: &[&str]) -> Option<(usize, usize)> {
    certain_ends(names).or_else(|| find_pair(names, ENDS_OR_IDS))
}

/// `weight`, also with a unit in brackets.
pub(crate) fn is_weight(name: &str) -> bool {
    WEIGHTS.contains(&&*plain(name.split(['(', '[']).next().unwrap_or(name)))
}

/// A column that is no weight even if it holds numbers.
pub(crate) fn is_never_weight(name: &str) -> bool {
    NOT_WEIGHTS.contains(&&*plain(name))
}

/// The row index that pandas and R write.
pub(crate) fn is_index(name: &str) -> bool {
    name.is_empty() || ["unnamed0", "index", "indexlevel0"].contains(&&*plain(name))
}

pub(crate) fn is_vertex(name: &str) -> bool {
    VERTICES.contains(&&*plain(name)) || VERTICES.contains(&&*stem(name))
}

/// The column of communities; `community` wins over a vaguer name such as `label`.
pub(crate) fn community(names: &[&str]) -> Option<usize> {
    let stems: Vec<_> = names.iter().map(|name| stem(name)).collect();
    COMMUNITIES
        .iter()
        .find_map(|wanted| stems.iter().position(|stem| stem == wanted))
}
