//! Works out a table's delimiter from its first lines.

use super::number::is_numeric;
use super::rows::Row;
use super::split::Delimiter;
use crate::error::{Result, refuse};

/// `has_numbers` tells whether the cells after the second may be numbers with a decimal comma.
pub(super) fn delimiter(rows: &[Row], has_numbers: bool) -> Result<Delimiter> {
    let lines: Vec<String> = rows.iter().map(|row| outline(row.text)).collect();
    let most = |test: &dyn Fn(&str) -> bool| {
        lines.iter().filter(|line| test(line)).count() * 2 >= lines.len()
    };
    let all_but_first = |test: &dyn Fn(&str) -> bool| {
        lines
            .iter()
            .skip(usize::from(lines.len() > 1))
            .all(|line| test(line))
    };
    for mark in ['\t', ';', ',', '|'] {
        if !most(&|line| line.contains(mark)) {
            continue;
        }
        if mark == '\t' {
            // A spreadsheet's cells keep their own tabs; tabs that pad CSV are only padding.
            if most(&|line| {
                line.contains(",\t") || line.contains(";\t") || !line.trim().contains('\t')
            }) && most(&|line| line.contains([',', ';']))
            {
                continue;
            }
            let aligned =
                lines.iter().all(|line| !line.trim().contains(' ')) && is_aligned_by_tabs(&lines);
            let mixed = lines.iter().all(|line| spaces_separate_numbers(line));
            return Ok(
                if aligned || mixed && lines.iter().any(|line| line.trim().contains(' ')) {
                    Delimiter::Blanks
                } else {
                    Delimiter::Mark(b'\t')
                },
            );
        }
        if has_numbers
            && most(&|line| line.contains(mark) && ends_in_blank_separated_number(line, mark))
        {
            break;
        }
        if all_but_first(&|line| is_inside_both_ids(line, mark)) {
            if mark == '|' {
                break;
            }
            refuse!(
                rows[rows.len() - 1].line,
                "cells may be separated by spaces or by `{mark}`; give --delimiter space or --delimiter '{mark}'"
            );
        }
        return Ok(Delimiter::Mark(mark as u8));
    }
    Ok(Delimiter::Blanks)
}

/// `line` with each quoted cell as one letter, and without an attribute dictionary or a comment.
fn outline(line: &str) -> String {
    let dictionary = ["{'", "{}"]
        .iter()
        .filter_map(|start| line.find(start))
        .min();
    let line = &line[..dictionary
        .filter(|_| line.trim_end().ends_with('}'))
        .unwrap_or(line.len())];
    let mut outline = String::new();
    let mut inside = false;
    let mut previous = ' ';
    for letter in line.chars() {
        if letter == '"' && (inside || " \t,;|\"".contains(previous)) {
            inside = !inside;
            outline.extend(inside.then_some('q'));
        } else if !inside {
            outline.push(letter);
        }
        previous = letter;
    }
    if let Some(start) = outline
        .find(" # ")
        .filter(|&start| outline[..start].trim().contains([' ', '\t']))
    {
        outline.truncate(start);
    }
    outline
}

/// Whether runs of tabs line the cells up, as against marking empty cells.
fn is_aligned_by_tabs(lines: &[String]) -> bool {
    let width = |line: &String| line.split_whitespace().count();
    lines.iter().all(|line| width(line) == width(&lines[0]))
        && lines.iter().any(|line| line.trim().contains("\t\t"))
}

/// As in `id<tab>0.1 0.2`, and unlike `New York<tab>Boston`.
fn spaces_separate_numbers(line: &str) -> bool {
    let is_numbers = |cell: &str| cell.split_whitespace().all(is_numeric);
    !line.contains('\t')
        || line
            .split('\t')
            .all(|cell| !cell.trim().contains(' ') || is_numbers(cell))
}

/// As in `a b 0,5` and `a,b 0.1 0.2`.
fn ends_in_blank_separated_number(line: &str, mark: char) -> bool {
    let words: Vec<_> = line.split_whitespace().collect();
    let is_number =
        |word: &&str| is_numeric(word) && !word.starts_with(mark) && !word.ends_with(mark);
    match &words[..] {
        [first, second, rest @ ..] if !rest.is_empty() && rest.iter().all(is_number) => {
            !first.ends_with(mark)
                && (is_number(second) || !first.contains(mark) && !second.contains(mark))
        }
        _ => false,
    }
}

/// As in `gi|12 gi|34`.
fn is_inside_both_ids(line: &str, mark: char) -> bool {
    let words: Vec<_> = line.split_whitespace().collect();
    let marks = |word: &str| word.trim_matches(mark).matches(mark).count();
    matches!(words[..], [first, second] | [first, second, _] if marks(first) > 0 && marks(first) == marks(second) && !first.ends_with(mark))
}
