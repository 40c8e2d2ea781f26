//! Encodings, line ends, delimiters, quotes and numbers.

use formats::{TextOptions, decode_text};
use graph_core::spreadsheet_text;

use crate::common::*;

#[test]
fn every_encoding_and_line_end_gives_the_same_text() {
    for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let text = format!("name = \"Zürich\"{line_end}seeds = 5{line_end}");
        let marked = format!("\u{feff}{text}");
        let utf16 =
            |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let files: [Vec<u8>; 8] = [
            text.clone().into(),
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            marked
                .chars()
                .flat_map(|letter| u32::from(letter).to_le_bytes())
                .collect(),
            text.chars().map(|letter| letter as u8).collect(),
        ];
        for bytes in files {
            let decoded = decode_text(&input(bytes), &TextOptions::default()).unwrap();
            assert_eq!(decoded.value, "name = \"Zürich\"\nseeds = 5\n");
        }
    }
}

#[test]
fn a_code_page_is_assumed_aloud_and_can_be_named() {
    let bytes = b"a b\nb \xa3\xf3d\x9f\n";
    assert_noted(
        &load_graph(bytes).unwrap(),
        true,
        "Windows-1252 … line 2 … --encoding",
    );
    assert_eq!(
        spelled(&load_graph(b"Z\xc3\xbcrich K\xf6ln").unwrap().value),
        "Köln-Zürich"
    );
    let named =
        |label: &str| graph_with(bytes, |options| options.text.encoding = Some(label.into()));
    assert_eq!(spelled(&named("cp1250").unwrap().value), "a-b b-Łódź");
    assert_refused(named("utf-8"), "line 2 … not valid UTF-8");
    assert_refused(named("klingon"), "--encoding must be");
}

#[test]
fn dialects_give_the_same_edges() {
    let files = [
        "1 2\n2 3",
        "1\t2\n2\t3\n",
        "1,2\n2,3\n",
        "1;2\n2;3\n",
        "1|2\n2|3\n",
        "1, 2\n2, 3\n",
        "1,\t2\n2,\t3\n",
        "  1   2  \n\n\n  2   3\n",
        "1\t\t2\n2\t\t3\n",
        "1\t2\n2 3\n",
        "1,2,\n2,3,\n,,\n",
        ",1,2\n,2,3\n",
        "\"1\",\"2\"\n\"2\",\"3\"\n",
        "sep=;\n1;2\n2;3\n",
        "1 2\n\u{feff}2 3\n\u{1a}",
        "1\u{a0},2\n2,3\n",
        "# Directed graph: x.txt\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        "% a, b\n1 2 # one, two\n#5 6\n2 3\n",
        "1.0 2.0\n2.0 3.0\n",
        "1,2.0\n2,3.0\n",
        "1 2 {}\n2 3 {}\n",
        "Friends, 2024\n\nSource,Target\n1,2\n2,3\n",
        "My friends;\n1;2\n2;3\n",
        "The friends of 2024\n1 2\n2 3\n",
        "source,target\n1,2\nsource,target\n2,3\n",
        "from,to,note\n1,2,\"two\nlines, \"\"quoted\"\"\"\n2,3,\n",
        "from,to,note\n1,2,a \"b\n2,3,c\"\n",
    ];
    assert_graphs(&files.map(|file| (file, "1-2 2-3")));
}

#[test]
fn ids_stay_what_they_are() {
    assert_graphs(&[
        ("007 7\n7 NA\nNA nan", "007-7 7-NA NA-nan"),
        (
            "18446744073709551616 18446744073709551617",
            "18446744073709551616-18446744073709551617",
        ),
        ("1.10 1.1\n1.1 1.0", "1.0-1.1 1.1-1.10"),
        (
            "New York,Los Angeles\nLos Angeles,São Paulo",
            "Los Angeles-New York Los Angeles-São Paulo",
        ),
        (
            "New York\tBoston\nBoston\tRome",
            "Boston-New York Boston-Rome",
        ),
        (
            "\"a, b\" \"c \"\"d\"\"\"\n\"a, b\" e",
            "a, b-c \"d\" a, b-e",
        ),
        ("gi|1 gi|2\ngi|2 gi|3", "gi|1-gi|2 gi|2-gi|3"),
        ("# tags\n#rust #go\n#go ann", "#go-#rust #go-ann"),
        ("PAR1 PAR2\nPAR2 F2", "F2-PAR2 PAR1-PAR2"),
    ]);
    assert_noted(
        &load_graph("ann bob\n#rust ann\nbob cy").unwrap(),
        true,
        "line 2 … --comment none",
    );
    let plain = graph_with("ann bob\n#rust ann", |options| {
        options.text.comment = Some("none".into())
    });
    assert_eq!(spelled(&plain.unwrap().value), "#rust-ann ann-bob");
}

#[test]
fn decimal_commas_and_grouped_digits_are_read() {
    assert_graphs(&[
        ("1;2;0,5\n2;3;2", "1-2:0.5 2-3:2"),
        ("1\t2\t0,5\n2\t3\t2,25", "1-2:0.5 2-3:2.25"),
        ("1 2 0,5\n2 3 2,25", "1-2:0.5 2-3:2.25"),
        ("1,2,\"0,5\"\n2,3,2", "1-2:0.5 2-3:2"),
        ("1;2;1,500\n2;3;2,250", "1-2:1.5 2-3:2.25"),
        ("1;2;1,234\n2;3;0,5", "1-2:1.234 2-3:0.5"),
        ("1;2;1.234,5\n2;3;1 000", "1-2:1234.5 2-3:1000"),
        ("1,2,\"1,234.5\"\n2,3,5e-1", "1-2:1234.5 2-3:0.5"),
    ]);
}

#[test]
fn what_can_be_read_in_two_ways_names_its_flag() {
    assert_all_refused(
        |file| load_graph(file),
        &[
            ("1,2,\"1,234\"\n2,3,987", "line 1 … --decimal"),
            ("1;2;987\n2;3;1.234", "line 2 … --decimal"),
            ("1;2;0,5\n2;3;1.234", "line 2 … --decimal"),
            ("1;2;0,5\n2;3;0.25", "line 2 … --decimal"),
            ("Smith,J Doe,K\nDoe,K Roe,L", "--delimiter"),
            ("1,2\n\"2,3\n3,4", "line 2 … quote"),
            ("1 2\n2 3\n\0\0", "line 3 … zero byte"),
        ],
    );
    let named = |mark: &str| {
        graph_with("1;2;1,234\n2;3;2", |options| {
            options.text.decimal = Some(mark.into())
        })
    };
    assert_eq!(spelled(&named("point").unwrap().value), "1-2:1234 2-3:2");
    assert_eq!(spelled(&named("comma").unwrap().value), "1-2:1.234 2-3:2");
}

#[test]
fn formulas_are_guarded_and_numbers_are_not() {
    for text in ["=1+1", "+x", "-x", "@x", "\tx", " =x", "'=x", "-inf"] {
        assert_eq!(spreadsheet_text(text), format!("'{text}"));
    }
    for text in ["-1", "-1.5e-3", "a=b", "'tis", ""] {
        assert_eq!(spreadsheet_text(text), text);
    }
}

#[test]
fn messages_carry_no_terminal_codes() {
    assert_refused(load_graph("1 2 1\n2 3 \x1b[2J"), "`\\u{1b}[2J`");
}
