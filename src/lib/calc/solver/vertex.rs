//! The gap between a cutter and the vertex of a cone.
//!
//! The distance from a cone has no slope at its vertex or on its axis, so a search down that slope stalls there. Both
//! solids are convex, and their gap is the widest that any plane touching the cone leaves between them.

use super::gap::Gap;
use crate::geom::cutter::Cutter;
use crate::geom::surface::Cone;
use crate::geom::{Pose, Vec3, any_across, roots};
use std::f64::consts::TAU;

const SAMPLES: u32 = 16;

/// Where they overlap, the gap is the shortest move that would part them.
pub fn gap_at_vertex(cone: &Cone, body: &Cutter, pose: &Pose) -> Gap {
    let offset = |normal: Vec3| body.support(pose, -normal) - cone.vertex;
    let (first, second) = (any_across(cone.axis), cone.axis.cross(&any_across(cone.axis)));
    let side = |turn: f64| (first * turn.cos() + second * turn.sin()) * cone.cos - cone.axis * cone.sin;
    let slope = |turn: f64| (second * turn.cos() - first * turn.sin()).dot(&offset(side(turn)));
    let sample = |n: u32| {
        let turn = 0.1 + TAU * f64::from(n) / f64::from(SAMPLES);
        (turn, slope(turn))
    };
    let peaks = (0..SAMPLES)
        .map(|n| (sample(n), sample(n + 1)))
        .filter(|(from, to)| from.1 > 0.0 && to.1 <= 0.0)
        .filter_map(|(from, to)| roots::bracketed(from, to, 1e-13, |turn| Some(slope(turn))));
    let faces = body.normals_near(pose, cone.vertex).map(|outwards| -outwards);
    let gap = |normal: Vec3| Gap {
        value: normal.dot(&offset(normal)),
        normal,
        edge_term: Vec3::zeros(),
        on_corner: false,
        foot: cone.vertex,
        beyond: 0.0,
    };
    (peaks.map(side).chain(faces.filter(|normal| normal.dot(&cone.axis) <= -cone.sin)).map(gap))
        .fold(gap(-cone.axis), |widest, next| if next.value > widest.value { next } else { widest })
}
