//! Ids as they are written, so that they come back the same and no spreadsheet runs them.

use std::borrow::Cow;

use super::number::float_spelled_integer;
use super::split::Delimiter;
use crate::error::{Result, refuse, shown};

/// Guards a CSV cell: text that a spreadsheet would run as a formula gets a leading `'`.
///
/// The cell still needs CSV's own quoting. This crate's readers take the guard off again.
///
/// ```
/// assert_eq!(formats::spreadsheet_text("=1+1"), "'=1+1");
/// assert_eq!(formats::spreadsheet_text("-0.5"), "-0.5");
/// ```
pub fn spreadsheet_text(text: &str) -> Cow<'_, str> {
    if needs_guard(text) {
        Cow::Owned(format!("'{text}"))
    } else {
        Cow::Borrowed(text)
    }
}

/// Text that looks guarded is guarded again, so that exactly one guard can be taken off.
pub(super) fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches(['\'', ' ']);
    bare.starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
        && !text.parse().is_ok_and(f64::is_finite)
}

/// `id` as a cell between `delimiter`s.
pub(crate) fn written_id(id: &str, delimiter: Delimiter) -> Result<Cow<'_, str>> {
    if id.is_empty() || id.contains(['\0', '\r']) || id.contains("\n\u{feff}") {
        refuse!(
            None,
            "a text file cannot hold the id {}; rename the vertex",
            shown(id)
        );
    }
    let id = match delimiter {
        Delimiter::Blanks => Cow::Borrowed(id),
        Delimiter::Mark(_) => spreadsheet_text(id),
    };
    let is_special = |letter: char| {
        letter.is_whitespace() || letter.is_control() || "\",;|[\u{feff}".contains(letter)
    };
    let needs_quotes = id.contains(is_special)
        || id.starts_with(['#', '%', '{', '<', '*'])
        || id.starts_with("sep=")
        // The edge from `source` to `target` must differ from a repeated header.
        || id == "source"
        || float_spelled_integer(&id).is_some();
    Ok(if needs_quotes {
        Cow::Owned(format!("\"{}\"", id.replace('"', "\"\"")))
    } else {
        id
    })
}
