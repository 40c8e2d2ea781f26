//! The symbols that stand for vertices and measurements.

use std::f32::consts::{PI, TAU};

use super::{Colour, Point};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Symbol {
    Circle,
    Square,
    Diamond,
    Plus,
    Star,
    Triangle,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Marker {
    pub symbol: Symbol,
    /// The radius of the circle that looks as large.
    pub radius: f32,
    pub fill: Colour,
    pub outline: Colour,
}

impl Marker {
    /// A marker with a darker rim, which keeps pale colours visible in print.
    pub(crate) fn new(symbol: Symbol, fill: Colour) -> Self {
        let outline = fill.towards(Colour::INK, 0.55);
        Self {
            symbol,
            radius: 2.6,
            fill,
            outline,
        }
    }

    pub(crate) fn hollow(symbol: Symbol) -> Self {
        Self {
            outline: Colour::INK,
            ..Self::new(symbol, Colour::WHITE)
        }
    }

    pub(crate) fn sized(self, radius: f32) -> Self {
        Self { radius, ..self }
    }

    pub(super) fn outline_width(self) -> f32 {
        (0.17 * self.radius).min(0.5)
    }

    /// The corners around the origin; none for a circle.
    pub(super) fn corners(self) -> Vec<Point> {
        let ring = |count: usize, start: f32, radii: &[f32]| -> Vec<Point> {
            let corner = |index: usize| {
                let angle = start + TAU * index as f32 / count as f32;
                let radius = self.radius * radii[index % radii.len()];
                [radius * angle.sin(), -radius * angle.cos()]
            };
            (0..count).map(corner).collect()
        };
        match self.symbol {
            Symbol::Circle => Vec::new(),
            Symbol::Square => ring(4, PI / 4.0, &[1.25]),
            Symbol::Diamond => ring(4, 0.0, &[1.3]),
            Symbol::Triangle => ring(3, 0.0, &[1.45]),
            Symbol::Star => ring(10, 0.0, &[1.5, 0.72]),
            Symbol::Plus => {
                let (near, far) = (0.44 * self.radius, 1.18 * self.radius);
                let arm = [[-near, -far], [near, -far], [near, -near]];
                std::iter::successors(Some(arm), |arm| Some(arm.map(|[x, y]| [-y, x])))
                    .take(4)
                    .flatten()
                    .collect()
            }
        }
    }
}
