//! A grid of points on a loft, so fine that its facets lie within a stated error of the surface.

use super::loft::Loft;
use crate::geom::mesh::Facet;
use crate::geom::{Impossible, Vec3, fraction_along};
use rayon::prelude::*;

/// The most points in one tessellation. With their facets and tree they take about 1.5 GB.
const MOST_POINTS: usize = 4_000_000;

pub struct Tessellation {
    pub u_values: Vec<f64>,
    pub v_values: Vec<f64>,
    /// Indexed by `u`, then by `v`.
    pub points: Vec<Vec<Vec3>>,
}

impl Tessellation {
    /// Cells are halved until the chord errors of their sides and their twist add up to no more than `error`.
    pub fn new(loft: &Loft, error: f64) -> Result<Tessellation, Impossible> {
        // An S-shaped interval may have no chord error at its middle, so each starts halved.
        let (mut u_values, mut v_values) =
            (halved(&loft.given_u_values(), |_| true), halved(&loft.section_v_values(), |_| true));
        loop {
            if u_values.len() * v_values.len() > MOST_POINTS {
                return Err(format!(
                    "the {} needs more than {MOST_POINTS} points to be held to the tolerance",
                    loft.component.name()
                ));
            }
            let (fine_u, fine_v) = (halved(&u_values, |_| true), halved(&v_values, |_| true));
            let row = |&u: &f64| {
                let stringer = loft.stringer(u);
                fine_v.iter().map(|&v| stringer.at(v)).collect()
            };
            let fine: Vec<Vec<Vec3>> = fine_u.par_iter().map(row).collect();
            let (wide, long) = coarse_cells(&fine, error);
            if !wide.contains(&true) && !long.contains(&true) {
                let points = fine.into_iter().step_by(2).map(|row| row.into_iter().step_by(2).collect()).collect();
                return Ok(Tessellation { u_values, v_values, points });
            }
            (u_values, v_values) = (halved(&u_values, |n| wide[n]), halved(&v_values, |n| long[n]));
        }
    }

    /// The facets of the cells that have a corner for whose `u` and `v` indices `wanted` is true.
    pub fn facets(&self, wanted: impl Fn(usize, usize) -> bool) -> Vec<Facet> {
        let cells = (1..self.u_values.len()).flat_map(|u| (1..self.v_values.len()).map(move |v| (u, v)));
        let corners = cells.map(|(i, j)| [(i - 1, j - 1), (i - 1, j), (i, j), (i, j - 1)]);
        let kept = corners.filter(|corners| corners.iter().any(|&(i, j)| wanted(i, j)));
        kept.map(|corners| corners.map(|(i, j)| self.points[i][j]))
            .flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]])
            .collect()
    }
}

fn halved(values: &[f64], chosen: impl Fn(usize) -> bool) -> Vec<f64> {
    let steps = values
        .windows(2)
        .enumerate()
        .flat_map(|(n, pair)| [chosen(n).then(|| pair[0].midpoint(pair[1])), Some(pair[1])]);
    std::iter::once(values[0]).chain(steps.flatten()).collect()
}

/// Which intervals of `u`, and which of `v`, must be halved. `fine` has the middles of all of them too.
fn coarse_cells(fine: &[Vec<Vec3>], error: f64) -> (Vec<bool>, Vec<bool>) {
    let chord_error =
        |from: Vec3, middle: Vec3, to: Vec3| (from.lerp(&to, fraction_along(middle, from, to)) - middle).norm();
    let (mut wide, mut long) = (vec![false; fine.len() / 2], vec![false; fine[0].len() / 2]);
    for (i, wide) in wide.iter_mut().enumerate() {
        for (j, long) in long.iter_mut().enumerate() {
            let at = |u: usize, v: usize| fine[2 * i + u][2 * j + v];
            let across = [0, 2].map(|n| chord_error(at(0, n), at(1, n), at(2, n))).into_iter().fold(0.0, f64::max);
            let along = [0, 2].map(|n| chord_error(at(n, 0), at(n, 1), at(n, 2))).into_iter().fold(0.0, f64::max);
            let normal = (at(2, 2) - at(0, 0)).cross(&(at(2, 0) - at(0, 2))).try_normalize(0.0).unwrap_or_default();
            let twist = normal.dot(&(at(0, 0) + at(2, 2) - at(0, 2) - at(2, 0))).abs() / 4.0;
            if across + along + twist > error {
                let is_wider = (at(2, 1) - at(0, 1)).norm() > (at(1, 2) - at(1, 0)).norm();
                let halve_u = if twist > across.max(along) { is_wider } else { across > along };
                *(if halve_u { &mut *wide } else { long }) = true;
            }
        }
    }
    (wide, long)
}
