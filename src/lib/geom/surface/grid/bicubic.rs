//! The spline through the points, with continuous curvature, as a function on the unit square.

use super::spacing;
use super::table::Table;
use crate::geom::{Affine, Vec2, Vec3, angle_between};

/// A search keeps this far inside the border, where a pinched patch still has a normal.
const MARGIN: f64 = 1e-9;
/// A closed row or column is fitted with this many of its points repeated at each end, over which the effect of the end
/// conditions falls to 10⁻¹³.
const OVERLAP: usize = 24;

#[derive(Debug)]
pub(super) struct Bicubic {
    /// The parameters along a row, and along a column.
    pub knots: [Vec<f64>; 2],
    /// Row by row: the point, its derivative with respect to each parameter, and its twist.
    nodes: [Vec<Vec3>; 4],
    /// Whether rows, and columns, end where they start.
    closed: [bool; 2],
}

/// A point of the surface, with its derivatives.
#[derive(Clone, Copy)]
pub(super) struct SurfacePoint {
    pub point: Vec3,
    pub derivatives: [Vec3; 2],
    pub second_derivatives: [Vec3; 2],
    pub twist: Vec3,
}

impl SurfacePoint {
    pub fn normal(&self) -> Vec3 {
        self.derivatives[0].cross(&self.derivatives[1]).try_normalize(0.0).unwrap_or(Vec3::z())
    }
}

impl Bicubic {
    pub fn new(table: Table, frame: &Affine) -> Bicubic {
        let knots = spacing::knots(table);
        let closed = [0, 1].map(|axis| {
            let meets = |line: usize| {
                let [first, second, last] = [0, 1, table.counts[axis] - 1].map(|n| table.at(axis, line, n));
                (last - first).norm() <= 1e-9 * (second - first).norm() + 1e-14 * first.amax()
            };
            table.counts[axis] > 3 && (0..table.counts[1 - axis]).all(meets)
        });
        let derivatives = |points: &[Vec3], axis: usize| {
            let (table, mut derivatives) = (Table { points, ..table }, vec![Vec3::zeros(); points.len()]);
            for line in 0..table.counts[1 - axis] {
                let steps = (1..table.counts[axis]).map(|n| {
                    let width = knots[axis][n] - knots[axis][n - 1];
                    (width, (table.at(axis, line, n) - table.at(axis, line, n - 1)) / width)
                });
                let steps: Vec<_> = steps.collect();
                let found = if closed[axis] { closed_slopes(&steps) } else { slopes(&steps) };
                found.into_iter().enumerate().for_each(|(n, rate)| derivatives[table.index(axis, line, n)] = rate);
            }
            derivatives
        };
        let points: Vec<Vec3> = table.points.iter().map(|&point| frame.point(point)).collect();
        let (first, second) = (derivatives(&points, 0), derivatives(&points, 1));
        let twists = derivatives(&first, 1);
        Bicubic { nodes: [points, first, second, twists], knots, closed }
    }

    pub fn local(&self, place: Vec2) -> SurfacePoint {
        let ((column, u), (row, v)) = (weights(&self.knots[0], place.x), weights(&self.knots[1], place.y));
        let first = row * self.knots[0].len() + column;
        // Along the two rows, for the points and for their rates across: the value and two derivatives.
        let along = |n: usize, what: usize| {
            let (values, derivatives) = (&self.nodes[what], &self.nodes[what + 1]);
            blend([values[n], values[n + 1], derivatives[n], derivatives[n + 1]], &u)
        };
        let second = first + self.knots[0].len();
        let rows = [along(first, 0), along(second, 0), along(first, 2), along(second, 2)];
        let across = |order: usize| blend([rows[0][order], rows[1][order], rows[2][order], rows[3][order]], &v);
        let (plain, sloped, bent) = (across(0), across(1), across(2));
        SurfacePoint {
            point: plain[0],
            derivatives: [sloped[0], plain[1]],
            second_derivatives: [bent[0], plain[2]],
            twist: sloped[1],
        }
    }

    /// The nearest parameters that are on the surface. A closed surface wraps round at its seam.
    pub fn clamped(&self, place: Vec2) -> Vec2 {
        Vec2::from_fn(|axis, _| match self.closed[axis] {
            true => place[axis].rem_euclid(1.0),
            false => place[axis].clamp(MARGIN, 1.0 - MARGIN),
        })
    }

    /// Whether the border keeps a parameter from changing with the sign of `change`.
    pub fn is_blocked_by_border(&self, place: Vec2, axis: usize, change: f64) -> bool {
        !self.closed[axis] && if change < 0.0 { place[axis] <= MARGIN } else { place[axis] >= 1.0 - MARGIN }
    }

    pub fn is_at_border(&self, place: Vec2) -> bool {
        (0..2).any(|axis| self.is_blocked_by_border(place, axis, -1.0) || self.is_blocked_by_border(place, axis, 1.0))
    }

    /// The shortest length of any row or column that bends one way, or that turns through half a radian.
    pub fn feature_size(&self) -> f64 {
        let table = Table { points: &self.nodes[0], counts: [self.knots[0].len(), self.knots[1].len()] };
        let (mut least, mut sizes, mut cells) = (f64::INFINITY, [0.0f64; 2], [0.0f64; 2]);
        for (axis, line) in (0..2).flat_map(|axis| (0..table.counts[1 - axis]).map(move |line| (axis, line))) {
            let (mut length, mut run, mut sign) = (0.0, f64::INFINITY, 0.0);
            for n in 1..table.counts[axis] {
                let [from, to] = [n - 1, n].map(|n| table.index(axis, line, n));
                let (chord, derivatives) = (table.points[to] - table.points[from], &self.nodes[1 + axis]);
                let area = self.nodes[1][from].cross(&self.nodes[2][from]);
                (length, run) = (length + chord.norm(), run + chord.norm());
                // Where the surface is pinched, a line has no length and no bend.
                if area.norm() <= 1e-9 * (self.nodes[1][from].norm_squared() + self.nodes[2][from].norm_squared()) {
                    continue;
                }
                let sag = area.normalize().dot(&chord) / chord.norm();
                let turn = angle_between(derivatives[from], derivatives[to]);
                if sag.abs() > 1e-7 && sag.signum() != sign {
                    least = if sign == 0.0 { least } else { least.min(run) };
                    (run, sign) = (if sign == 0.0 { f64::INFINITY } else { 0.0 }, sag.signum());
                }
                least = least.min(0.5 * chord.norm() / turn);
            }
            sizes[axis] = sizes[axis].max(length);
            cells[axis] = sizes[axis] / (table.counts[axis] - 1) as f64;
        }
        // One small cell should not force tiny steps over all the others.
        (least / 2.0).max(cells[0].min(cells[1]) / 8.0).min(sizes[0].max(sizes[1]) / 8.0)
    }
}

/// The cell that holds `t`, and the Hermite weights there of the rise and the two end slopes: for the value, and for
/// its first and second derivatives.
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

fn closed_slopes(steps: &[(f64, Vec3)]) -> Vec<Vec3> {
    let skipped = steps.len() - OVERLAP % steps.len();
    let unrolled: Vec<_> = steps.iter().copied().cycle().skip(skipped).take(steps.len() + 2 * OVERLAP).collect();
    slopes(&unrolled)[OVERLAP..=OVERLAP + steps.len()].to_vec()
}
