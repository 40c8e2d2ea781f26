//! Lists the probability of every pair.

use graph_core::{Cancelled, Monitor};
use pulp::Simd;

use super::Model;
use crate::tiles::{
    Affinities, Corner, HEIGHT, Line, Pass, Region, Sink, Terms, Tile, Tiles, quad_count,
};

/// Keeps a copy of every tile.
struct Copies(Vec<(usize, Corner, Tile)>);

impl Sink for Copies {
    #[inline(always)]
    fn absorb<S: Simd>(
        &mut self,
        simd: S,
        term: usize,
        at: Corner,
        mut affinities: Affinities<'_>,
    ) {
        let mut tile = [Line::ZERO; HEIGHT];
        for (row, line) in tile.iter_mut().enumerate() {
            for quad in 0..quad_count::<S>() {
                line.quads_mut::<S>()[quad] = affinities.read(simd, row, quad);
            }
        }
        self.0.push((term, at, tile));
    }
}

impl Model {
    /// Calls `visit(source, target, p)` for every pair, both ways round if the graph is directed,
    /// in an order that never changes.
    pub(super) fn for_each_pair(
        &self,
        monitor: &dyn Monitor,
        mut visit: impl FnMut(u32, u32, f64),
    ) -> Result<(), Cancelled> {
        let count = self.problem.len();
        let tiles = Tiles::recomputed(self.space(), (0..count as u32).collect());
        let terms = Terms::new(&[self.fit.request()], tiles.order());
        let list = |_: &Region, copies: Copies| {
            for (term, at, tile) in &copies.0 {
                let term = terms.list[*term];
                let (ours, theirs) = (
                    &terms.sides[term.row_side].own,
                    &terms.sides[term.column_side].own,
                );
                for (row, line) in (at.row..count).zip(tile) {
                    let columns = (at.column..).zip(&theirs[at.column..]).zip(&line.0);
                    for ((column, weight), affinity) in
                        columns.filter(|((column, _), _)| *column > row)
                    {
                        let p = f64::from(ours[row] * weight * affinity);
                        let (source, target) = if term.is_reversed() {
                            (column, row)
                        } else {
                            (row, column)
                        };
                        visit(source as u32, target as u32, p);
                    }
                }
            }
        };
        let pass = Pass {
            regions: &tiles.regions,
            stage: "visiting all pairs",
            monitor,
        };
        pass.run(
            |region| tiles.visit(region, &terms, Copies(Vec::new())),
            list,
        )
    }
}
