//! Random vertices, edges and walks, drawn many at a time.

mod alias;
mod biased;
mod bits;
mod hops;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use alias::Distribution;
pub(crate) use biased::BiasedWalker;
pub(crate) use bits::{RandomBits, below};
pub(crate) use hops::{Hops, arc_count};
