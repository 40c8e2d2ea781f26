//! The Python dictionary that networkx writes after an edge: `{'weight': 2, 'colour': 'red'}`.

use super::edges::Edges;
use crate::error::{Result, refuse, shown};
use crate::text::Decimal;

/// The weight among the attributes, if there is one.
pub(super) fn weight(dictionary: &str, line: usize, edges: &Edges) -> Result<Option<f64>> {
    let Some(mut rest) = dictionary
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
    else {
        refuse!(
            line,
            "expected attributes in braces as on the other lines, but found {}; correct the line",
            shown(dictionary)
        );
    };
    while !rest.trim().is_empty() {
        let Some((key, after)) = split_outside_brackets(rest, b':') else {
            refuse!(
                line,
                "the attributes {} are not a Python dictionary; correct the line",
                shown(dictionary)
            );
        };
        let value;
        (value, rest) = split_outside_brackets(after, b',').unwrap_or((after, ""));
        if edges.is_weight(key.trim().trim_matches(['\'', '"'])) {
            return Decimal::POINT
                .read(unwrapped(value.trim()), "weight", line)
                .map(Some);
        }
    }
    Ok(None)
}

/// The number in `np.float64(2.5)` or `'2.5'`.
fn unwrapped(value: &str) -> &str {
    let call = value
        .strip_prefix("np.")
        .and_then(|call| call.strip_suffix(')')?.split_once('('));
    call.map_or(value, |call| call.1).trim_matches('\'')
}

/// Splits at the first `mark` that is in no string and no brackets.
fn split_outside_brackets(text: &str, mark: u8) -> Option<(&str, &str)> {
    let mut depth = 0usize;
    let mut quote = None;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (quote, byte) {
            (Some(_), b'\\') => drop(bytes.next()),
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            (None, _) if byte == mark && depth == 0 => return Some((&text[..at], &text[at + 1..])),
            (None, _) => {}
        }
    }
    None
}
