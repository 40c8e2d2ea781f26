//! Random vertices, edges and walks, drawn many at a time.

mod alias;
mod biased;
mod bits;
mod hops;

pub(crate) use alias::Distribution;
pub(crate) use biased::BiasedWalker;
pub(crate) use bits::{RandomBits, below};
pub(crate) use hops::{Hops, arc_count};
