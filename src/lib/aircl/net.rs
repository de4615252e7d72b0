//! A net of points on a loft, so fine that its facets lie within a stated error of the surface.

use super::loft::Loft;
use crate::geom::mesh::Facet;
use crate::geom::{Impossible, Vec3, fraction_along};
use rayon::prelude::*;

/// Points in one net. With their facets and tree they take about 1.5 GB.
const MOST_POINTS: usize = 4_000_000;

pub struct Net {
    pub lanes: Vec<f64>,
    pub places: Vec<f64>,
    /// By lane, then by place.
    pub points: Vec<Vec<Vec3>>,
}

impl Net {
    /// Cells are halved until the middles of their sides and their twist, together, are within `error`.
    pub fn new(loft: &Loft, error: f64) -> Result<Net, Impossible> {
        // An interval with a bend each way may be true at its middle, so each starts halved.
        let (mut lanes, mut places) = (halved(&loft.point_lanes(), |_| true), halved(&loft.section_places(), |_| true));
        loop {
            if lanes.len() * places.len() > MOST_POINTS {
                return Err(format!(
                    "the {} needs more than {MOST_POINTS} points to be held to the tolerance",
                    loft.part.name()
                ));
            }
            let (fine_lanes, fine_places) = (halved(&lanes, |_| true), halved(&places, |_| true));
            let row = |&lane: &f64| {
                let stringer = loft.stringer(lane);
                fine_places.iter().map(|&place| stringer.at(place)).collect()
            };
            let fine: Vec<Vec<Vec3>> = fine_lanes.par_iter().map(row).collect();
            let (wide, long) = coarse_cells(&fine, error);
            if !wide.contains(&true) && !long.contains(&true) {
                let points = fine.into_iter().step_by(2).map(|row| row.into_iter().step_by(2).collect()).collect();
                return Ok(Net { lanes, places, points });
            }
            (lanes, places) = (halved(&lanes, |n| wide[n]), halved(&places, |n| long[n]));
        }
    }

    /// Those of the cells that have a corner, by lane and place, that is `wanted`.
    pub fn facets(&self, wanted: impl Fn(usize, usize) -> bool) -> Vec<Facet> {
        let cells = (1..self.lanes.len()).flat_map(|lane| (1..self.places.len()).map(move |place| (lane, place)));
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

/// Which intervals of lanes, and which of places, must be halved. `fine` has the middles of all of them too.
fn coarse_cells(fine: &[Vec<Vec3>], error: f64) -> (Vec<bool>, Vec<bool>) {
    let bow = |from: Vec3, middle: Vec3, to: Vec3| (from.lerp(&to, fraction_along(middle, from, to)) - middle).norm();
    let (mut wide, mut long) = (vec![false; fine.len() / 2], vec![false; fine[0].len() / 2]);
    for (i, wide) in wide.iter_mut().enumerate() {
        for (j, long) in long.iter_mut().enumerate() {
            let at = |lane: usize, place: usize| fine[2 * i + lane][2 * j + place];
            let across = [0, 2].map(|n| bow(at(0, n), at(1, n), at(2, n))).into_iter().fold(0.0, f64::max);
            let along = [0, 2].map(|n| bow(at(n, 0), at(n, 1), at(n, 2))).into_iter().fold(0.0, f64::max);
            let normal = (at(2, 2) - at(0, 0)).cross(&(at(2, 0) - at(0, 2))).try_normalize(0.0).unwrap_or_default();
            let twist = normal.dot(&(at(0, 0) + at(2, 2) - at(0, 2) - at(2, 0))).abs() / 4.0;
            if across + along + twist > error {
                let is_wider = (at(2, 1) - at(0, 1)).norm() > (at(1, 2) - at(1, 0)).norm();
                let by_lanes = if twist > across.max(along) { is_wider } else { across > along };
                *(if by_lanes { &mut *wide } else { long }) = true;
            }
        }
    }
    (wide, long)
}
