//! The spline through the points, with continuous curvature, as a function on the unit square.

use super::{Table, spacing};
use crate::geom::{Affine, Vec2, Vec3, angle_between};

/// A search keeps this far inside the border, where a pinched patch still has a normal.
const MARGIN: f64 = 1e-9;
/// A closed line is faired with this many more of its points at each end, over which the ends' effect falls to 10⁻¹³.
const OVERLAP: usize = 24;

#[derive(Debug)]
pub(super) struct Net {
    /// The parameters along a row, and along a column.
    pub knots: [Vec<f64>; 2],
    /// Row by row: the point, its rates with each parameter, and its twist.
    nodes: [Vec<Vec3>; 4],
    /// Whether rows, and columns, end where they start.
    closed: [bool; 2],
}

/// A point of the surface, with its derivatives.
#[derive(Clone, Copy)]
pub(super) struct Local {
    pub point: Vec3,
    pub rates: [Vec3; 2],
    pub bends: [Vec3; 2],
    pub twist: Vec3,
}

impl Local {
    pub fn normal(&self) -> Vec3 {
        self.rates[0].cross(&self.rates[1]).try_normalize(0.0).unwrap_or(Vec3::z())
    }
}

impl Net {
    pub fn new(table: Table, frame: &Affine) -> Net {
        let knots = spacing::knots(table);
        let closed = [0, 1].map(|way| {
            let meets = |line: usize| {
                let [first, second, last] = [0, 1, table.counts[way] - 1].map(|n| table.at(way, line, n));
                (last - first).norm() <= 1e-9 * (second - first).norm() + 1e-14 * first.amax()
            };
            table.counts[way] > 3 && (0..table.counts[1 - way]).all(meets)
        });
        let rates = |points: &[Vec3], way: usize| {
            let (table, mut rates) = (Table { points, ..table }, vec![Vec3::zeros(); points.len()]);
            for line in 0..table.counts[1 - way] {
                let steps = (1..table.counts[way]).map(|n| {
                    let width = knots[way][n] - knots[way][n - 1];
                    (width, (table.at(way, line, n) - table.at(way, line, n - 1)) / width)
                });
                let steps: Vec<_> = steps.collect();
                let found = if closed[way] { slopes_round(&steps) } else { slopes(&steps) };
                found.into_iter().enumerate().for_each(|(n, rate)| rates[table.index(way, line, n)] = rate);
            }
            rates
        };
        let points: Vec<Vec3> = table.points.iter().map(|&point| frame.point(point)).collect();
        let (first, second) = (rates(&points, 0), rates(&points, 1));
        let twists = rates(&first, 1);
        Net { nodes: [points, first, second, twists], knots, closed }
    }

    pub fn local(&self, place: Vec2) -> Local {
        let ((column, u), (row, v)) = (weights(&self.knots[0], place.x), weights(&self.knots[1], place.y));
        let first = row * self.knots[0].len() + column;
        // Along the two rows, for the points and for their rates across: the value and two derivatives.
        let along = |n: usize, what: usize| {
            let (values, rates) = (&self.nodes[what], &self.nodes[what + 1]);
            blend([values[n], values[n + 1], rates[n], rates[n + 1]], &u)
        };
        let second = first + self.knots[0].len();
        let rows = [along(first, 0), along(second, 0), along(first, 2), along(second, 2)];
        let across = |order: usize| blend([rows[0][order], rows[1][order], rows[2][order], rows[3][order]], &v);
        let (plain, sloped, bent) = (across(0), across(1), across(2));
        Local { point: plain[0], rates: [sloped[0], plain[1]], bends: [bent[0], plain[2]], twist: sloped[1] }
    }

    /// The nearest place that is on the surface. A closed surface goes on round its seam.
    pub fn confined(&self, place: Vec2) -> Vec2 {
        Vec2::from_fn(|way, _| match self.closed[way] {
            true => place[way].rem_euclid(1.0),
            false => place[way].clamp(MARGIN, 1.0 - MARGIN),
        })
    }

    /// Whether the border keeps a parameter from changing with the sign of `change`.
    pub fn is_held(&self, place: Vec2, way: usize, change: f64) -> bool {
        !self.closed[way] && if change < 0.0 { place[way] <= MARGIN } else { place[way] >= 1.0 - MARGIN }
    }

    pub fn is_at_border(&self, place: Vec2) -> bool {
        (0..2).any(|way| self.is_held(place, way, -1.0) || self.is_held(place, way, 1.0))
    }

    /// The shortest stretch of any row or column that bends one way, or that turns through half a radian.
    pub fn feature_size(&self) -> f64 {
        let table = Table { points: &self.nodes[0], counts: [self.knots[0].len(), self.knots[1].len()] };
        let (mut least, mut sizes, mut cells) = (f64::INFINITY, [0.0f64; 2], [0.0f64; 2]);
        for (way, line) in (0..2).flat_map(|way| (0..table.counts[1 - way]).map(move |line| (way, line))) {
            let (mut length, mut run, mut sign) = (0.0, f64::INFINITY, 0.0);
            for n in 1..table.counts[way] {
                let [from, to] = [n - 1, n].map(|n| table.index(way, line, n));
                let (chord, rates) = (table.points[to] - table.points[from], &self.nodes[1 + way]);
                let area = self.nodes[1][from].cross(&self.nodes[2][from]);
                (length, run) = (length + chord.norm(), run + chord.norm());
                // Where the surface is pinched, a line has no length and no bend.
                if area.norm() <= 1e-9 * (self.nodes[1][from].norm_squared() + self.nodes[2][from].norm_squared()) {
                    continue;
                }
                let sag = area.normalize().dot(&chord) / chord.norm();
                let turn = angle_between(rates[from], rates[to]);
                if sag.abs() > 1e-7 && sag.signum() != sign {
                    least = if sign == 0.0 { least } else { least.min(run) };
                    (run, sign) = (if sign == 0.0 { f64::INFINITY } else { 0.0 }, sag.signum());
                }
                least = least.min(0.5 * chord.norm() / turn);
            }
            sizes[way] = sizes[way].max(length);
            cells[way] = sizes[way] / (table.counts[way] - 1) as f64;
        }
        // One small cell is no reason to crawl over all the others.
        (least / 2.0).max(cells[0].min(cells[1]) / 8.0).min(sizes[0].max(sizes[1]) / 8.0)
    }
}

/// The cell that holds `t`, and Hermite's weights there for the value and two derivatives: of the rise and the two rates.
#[inline(always)]
fn weights(knots: &[f64], t: f64) -> (usize, [[f64; 3]; 3]) {
    let cell = knots.partition_point(|&knot| knot <= t).clamp(1, knots.len() - 1) - 1;
    let width = knots[cell + 1] - knots[cell];
    let s = (t - knots[cell]) / width;
    let value = [s * s * (3.0 - 2.0 * s), width * s * (1.0 - s) * (1.0 - s), width * s * s * (s - 1.0)];
    let rate = [6.0 * s * (1.0 - s) / width, (1.0 - s) * (1.0 - 3.0 * s), s * (3.0 * s - 2.0)];
    (cell, [value, rate, [(6.0 - 12.0 * s) / (width * width), (6.0 * s - 4.0) / width, (6.0 * s - 2.0) / width]])
}

#[inline(always)]
fn blend([start, end, first, last]: [Vec3; 4], weights: &[[f64; 3]; 3]) -> [Vec3; 3] {
    let weighted = |[rise, a, b]: [f64; 3]| (end - start) * rise + first * a + last * b;
    [start + weighted(weights[0]), weighted(weights[1]), weighted(weights[2])]
}

/// The slopes of the not-a-knot spline over steps given as (width, mean slope). Any cubic is its own spline.
fn slopes(steps: &[(f64, Vec3)]) -> Vec<Vec3> {
    match *steps {
        [(_, only)] => return vec![only; 2],
        [(a, first), (b, last)] => {
            let bend = (last - first) / (a + b);
            return vec![first - bend * a, first + bend * a, last + bend * b];
        }
        _ => {}
    }
    let end = |(a, near): (f64, Vec3), (b, far): (f64, Vec3)| {
        (b, a + b, (near * (b * (3.0 * a + 2.0 * b)) + far * (a * a)) / (a + b))
    };
    let count = steps.len();
    let (first, last) = (end(steps[0], steps[1]), end(steps[count - 1], steps[count - 2]));
    let inner = steps.windows(2).map(|pair| {
        let [(a, before), (b, after)] = [pair[0], pair[1]];
        (b, 2.0 * (a + b), a, (before * b + after * a) * 3.0)
    });
    // Thomas's method: each row is left as its upper term and its right side, over a diagonal of 1.
    let mut rows = vec![(first.1 / first.0, first.2 / first.0)];
    for (n, (lower, diagonal, upper, right)) in inner.chain([(last.1, last.0, 0.0, last.2)]).enumerate() {
        let pivot = diagonal - lower * rows[n].0;
        rows.push((upper / pivot, (right - rows[n].1 * lower) / pivot));
    }
    for n in (0..count).rev() {
        rows[n].1 = rows[n].1 - rows[n + 1].1 * rows[n].0;
    }
    rows.into_iter().map(|row| row.1).collect()
}

fn slopes_round(steps: &[(f64, Vec3)]) -> Vec<Vec3> {
    let skipped = steps.len() - OVERLAP % steps.len();
    let unrolled: Vec<_> = steps.iter().copied().cycle().skip(skipped).take(steps.len() + 2 * OVERLAP).collect();
    slopes(&unrolled)[OVERLAP..=OVERLAP + steps.len()].to_vec()
}
