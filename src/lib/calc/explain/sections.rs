//! A wire model of any surface, from its distances alone.

use crate::geom::Vec3;
use crate::geom::surface::Surface;

/// Cutting planes square to each axis, and cells along the side of each.
const PLANES: usize = 7;
const CELLS: usize = 28;

/// The ends of segments along which planes cut the surface, within `half` of `centre` along each axis. Each end is
/// within a hundredth of a cell of the surface.
pub fn sections(surface: &dyn Surface, centre: Vec3, half: f64) -> Vec<Vec3> {
    let (cell, mut ends) = (2.0 * half / CELLS as f64, vec![]);
    for (axis, plane) in (0..3).flat_map(|axis| (0..PLANES).map(move |plane| (axis, plane))) {
        let level = Vec3::ith(axis, half * ((2 * plane + 1) as f64 / PLANES as f64 - 1.0));
        // The grid is set off a little, so that no node falls on a surface through the centre.
        let along = |turn: usize, n: usize| Vec3::ith((axis + turn) % 3, (n as f64 + 0.137) * cell - half);
        let node = |n: usize| centre + level + along(1, n % (CELLS + 1)) + along(2, n / (CELLS + 1));
        let nodes: Vec<_> = (0..(CELLS + 1).pow(2)).map(node).map(|at| (at, surface.foot(at).distance)).collect();
        for first in (0..CELLS * (CELLS + 1)).filter(|n| n % (CELLS + 1) < CELLS) {
            let corners = [first, first + 1, first + CELLS + 2, first + CELLS + 1].map(|n| nodes[n]);
            let crossings: Vec<_> =
                (0..4).filter_map(|n| crossing(surface, corners[n], corners[(n + 1) % 4], cell)).collect();
            ends.extend(&crossings[..crossings.len() & !1]);
        }
    }
    ends
}

/// Where the surface passes between two points of known distance. The sign also changes beyond its border, which is no
/// crossing.
fn crossing(surface: &dyn Surface, mut a: (Vec3, f64), mut b: (Vec3, f64), cell: f64) -> Option<Vec3> {
    if (a.1 < 0.0) == (b.1 < 0.0) || (a.1 - b.1).abs() < 1e-6 * cell {
        return None;
    }
    for _ in 0..4 {
        let point = a.0.lerp(&b.0, a.1 / (a.1 - b.1));
        let foot = surface.foot(point);
        if foot.distance.abs() < 0.01 * cell {
            return (foot.beyond < 0.01 * cell).then_some(point);
        }
        *(if (foot.distance < 0.0) == (a.1 < 0.0) { &mut a } else { &mut b }) = (point, foot.distance);
    }
    None
}
