//! The parts that figures share: axes, frames, legends, grids of coloured cells.

mod axis;
mod frame;
mod heat;
mod legend;
pub(crate) mod palette;

pub(crate) use axis::{Axis, extent};
pub(crate) use frame::Frame;
pub(crate) use heat::{ColourScale, Grid};
pub(crate) use legend::{Key, legend};

/// A figure across the page of a journal: 7 inches.
pub(crate) const FULL_WIDTH: f32 = 504.0;
/// A figure of one panel: 4.5 inches.
pub(crate) const NARROW_WIDTH: f32 = 324.0;
