//! Places the vertices of an embedding in the plane.
//!
//! UMAP is written here from its paper (McInnes, Healy and Melville, arXiv:1802.03426), because
//! manifolds-rs brings about a hundred crates to the build for this one function. At most a few
//! thousand vertices are drawn, so their neighbours are found exactly.

mod layout;
mod neighbours;
mod points;
mod spacing;
#[cfg(test)]
mod tests;

use graph_core::{Cancelled, Embedding, Monitor, Seed};
use rand::RngExt;

use crate::canvas::Point;
pub(crate) use layout::MIN_DIST;
pub(crate) use neighbours::NEIGHBOURS;
use points::Points;
pub(crate) use spacing::{keep_apart, size, stretch};

/// How the vertices came to their places.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Method {
    /// All vectors are the same, and UMAP would invent differences.
    OnePoint,
    /// One dimension, with random heights.
    Spread,
    Unchanged,
    /// Two dimensions in which the vertices lie on only this many points.
    Piles(usize),
    /// Too few vertices to have neighbourhoods.
    PrincipalComponents,
    Umap,
}

impl Method {
    pub(crate) fn describe(self, dim: usize) -> String {
        match self {
            Self::OnePoint => "all vertices at one point".to_owned(),
            Self::Spread => "1 dimension, at random heights".to_owned(),
            Self::Unchanged => "2 dimensions, as they are".to_owned(),
            Self::Piles(count) => format!("2 dimensions: only {count} points, fanned out"),
            Self::PrincipalComponents => format!("principal components of {dim} dimensions"),
            Self::Umap => format!("UMAP of {dim} dimensions"),
        }
    }
}

pub(crate) struct Projection {
    pub places: Vec<Point>,
    pub method: Method,
}

pub(crate) fn project(
    embedding: &Embedding,
    monitor: &dyn Monitor,
) -> Result<Projection, Cancelled> {
    let points = Points::new(embedding);
    let mut rng = Seed::default().named("projection").rng();
    let (method, places) = match embedding.dim() {
        _ if points.coincide() => (Method::OnePoint, vec![[0.0; 2]; points.len()]),
        1 => {
            let places = points
                .rows()
                .map(|row| [row[0], rng.random_range(-0.3..0.3)]);
            (Method::Spread, places.collect())
        }
        2 => {
            let mut places: Vec<Point> = points.rows().map(|row| [row[0], row[1]]).collect();
            let piles = spacing::fan_out(&mut places);
            (piles.map_or(Method::Unchanged, Method::Piles), places)
        }
        _ if points.len() <= NEIGHBOURS => (
            Method::PrincipalComponents,
            points.principal_components(&mut rng),
        ),
        _ => {
            let links = neighbours::fuzzy_graph(&points, monitor)?;
            let start = points.principal_components(&mut rng);
            (
                Method::Umap,
                layout::optimise(start, &links, &mut rng, monitor)?,
            )
        }
    };
    Ok(Projection { places, method })
}
