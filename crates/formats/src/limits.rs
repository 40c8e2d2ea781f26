//! Sizes above anything real, past which a file is refused before memory is spent on it.

use crate::error::{Result, refuse};

pub(crate) const VERTICES: usize = 500_000_000;
pub(crate) const DIMENSION: usize = 65_536;
/// Leaves room for ids beside the widest embedding.
pub(crate) const COLUMNS: usize = DIMENSION + 2;
pub(crate) const LINE_BYTES: usize = 16 << 20;
const UNPACKED_BYTES: u64 = 32 << 30;

/// How large `packed` bytes may become. Real data shrinks less than twentyfold.
pub(crate) fn unpacked_bytes(packed: usize) -> u64 {
    (packed as u64 * 200).clamp(256 << 20, UNPACKED_BYTES)
}

pub(crate) fn check_dimension(dim: usize) -> Result<()> {
    if !(1..=DIMENSION).contains(&dim) {
        refuse!(
            None,
            "the vectors have {dim} coordinates; an embedding needs from 1 to {DIMENSION}"
        );
    }
    Ok(())
}
