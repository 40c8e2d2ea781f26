//! The expected degree of every vertex: the sum that the solver asks for again and again.

use graph_core::Cancelled;
use pulp::Simd;
use pulp::bytemuck::{cast_slice, cast_slice_mut};

use crate::solver::Request;
use crate::tiles::{
    Affinities, Corner, HEIGHT, Line, Pass, Region, Sink, Terms, Tiles, WIDTH, quad_count, strip_of,
};

/// Room for a vector of up to 16 lanes for each row of a strip.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct RowVectors([f32; 16 * HEIGHT]);

/// Sums each pair into its row and its column, so that it is visited only once.
struct DegreeSink<'a> {
    terms: &'a Terms,
    region: &'a Region,
    /// For each term, the sums of the current strip, still spread over lanes.
    open_rows: Vec<RowVectors>,
    /// For each finished strip and each term, the sums of the rows.
    rows: Vec<[f32; HEIGHT]>,
    /// For each panel and each term, the sums of the columns.
    columns: Vec<Line>,
}

/// Answers `requests` from the pairs in the regions of `pass`.
pub(super) fn sum_degrees(
    tiles: &Tiles<'_>,
    pass: &Pass<'_>,
    requests: &[Request<'_>],
) -> Result<Vec<Vec<f64>>, Cancelled> {
    let order = tiles.order();
    let terms = Terms::new(requests, order);
    let term_count = terms.list.len();
    let mut totals = vec![vec![0.0; order.len().next_multiple_of(WIDTH)]; terms.sides.len()];
    let work = |region: &Region| {
        let sink = DegreeSink {
            terms: &terms,
            region,
            open_rows: vec![RowVectors([0.0; 16 * HEIGHT]); term_count],
            rows: Vec::with_capacity(region.strips().count() * term_count),
            columns: vec![Line::ZERO; region.panel_count() * term_count],
        };
        let DegreeSink { rows, columns, .. } = tiles.visit(region, &terms, sink);
        (rows, columns)
    };
    pass.run(work, |region, (rows, columns)| {
        for (row, sums) in region.strips().zip(rows.chunks(term_count)) {
            for (term, sums) in terms.list.iter().zip(sums) {
                add(&mut totals[term.row_side][row..], sums);
            }
        }
        for (column, sums) in region
            .columns
            .clone()
            .step_by(WIDTH)
            .zip(columns.chunks(term_count))
        {
            for (term, sums) in terms.list.iter().zip(sums) {
                add(&mut totals[term.column_side][column..], &sums.0);
            }
        }
    })?;

    let mut answers = vec![vec![0.0; requests[0].log_weights.len()]; requests.len()];
    let answer_sides = answers
        .iter_mut()
        .flat_map(|answer| answer.chunks_mut(order.len()));
    for ((answer, side), totals) in answer_sides.zip(&terms.sides).zip(totals) {
        for ((&vertex, &own), total) in order.iter().zip(&side.own).zip(totals) {
            answer[vertex as usize] = f64::from(own) * total;
        }
    }
    Ok(answers)
}

fn add(totals: &mut [f64], sums: &[f32]) {
    totals
        .iter_mut()
        .zip(sums)
        .for_each(|(total, &sum)| *total += f64::from(sum));
}

impl Sink for DegreeSink<'_> {
    #[inline(always)]
    fn absorb<S: Simd>(
        &mut self,
        simd: S,
        term: usize,
        at: Corner,
        mut affinities: Affinities<'_>,
    ) {
        let Terms { list, sides, .. } = self.terms;
        let row_weights = strip_of(&sides[list[term].row_side].multipliers, at.row);
        let column_weights = &sides[list[term].column_side].multipliers[at.column / WIDTH];
        let row_sums: &mut [S::f32s] = cast_slice_mut(&mut self.open_rows[term].0);
        let column_totals = &mut self.columns[self.region.panel(at) * list.len() + term];
        for quad in 0..quad_count::<S>() {
            let column_weights = column_weights.quads::<S>()[quad];
            let mut column_sums = [simd.splat_f32s(0.0); 4];
            for row in 0..HEIGHT {
                let (row_weight, mut row_sum) = (simd.splat_f32s(row_weights[row]), row_sums[row]);
                for (part, affinity) in affinities.read(simd, row, quad).into_iter().enumerate() {
                    row_sum = simd.mul_add_e_f32s(affinity, column_weights[part], row_sum);
                    column_sums[part] =
                        simd.mul_add_e_f32s(affinity, row_weight, column_sums[part]);
                }
                row_sums[row] = row_sum;
            }
            for (total, sum) in column_totals.quads_mut::<S>()[quad]
                .iter_mut()
                .zip(column_sums)
            {
                *total = simd.add_f32s(*total, sum);
            }
        }
    }

    #[inline(always)]
    fn end_strip<S: Simd>(&mut self, simd: S, _row: usize) {
        for open in &mut self.open_rows {
            let mut sums = [0.0; HEIGHT];
            for (sum, &lanes) in sums.iter_mut().zip(cast_slice::<f32, S::f32s>(&open.0)) {
                *sum = simd.reduce_sum_f32s(lanes);
            }
            self.rows.push(sums);
            open.0.fill(0.0);
        }
    }
}
