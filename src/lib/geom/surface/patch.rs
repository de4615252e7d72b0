//! The nearest point of a smooth patch, given as a function on the unit square.

use super::Foot;
use crate::geom::{Vec2, Vec3};
use nalgebra::Matrix2;

/// A point of a patch, and its derivatives with respect to the two parameters.
pub(super) type PatchPoint = (Vec3, [Vec3; 2]);

/// Samples of a patch, from the nearest of which the search starts.
#[derive(Clone, Debug, Default)]
pub(super) struct StartPoints(Vec<(Vec2, Vec3)>);

impl StartPoints {
    /// `counts` samples along each parameter, in the middles of their cells: a patch may be pinched at its border.
    pub fn new(counts: [usize; 2], patch: impl Fn(Vec2) -> PatchPoint) -> StartPoints {
        let place = |n: usize| {
            Vec2::new(
                ((n % counts[0]) as f64 + 0.5) / counts[0] as f64,
                ((n / counts[0]) as f64 + 0.5) / counts[1] as f64,
            )
        };
        StartPoints((0..counts[0] * counts[1]).map(place).map(|place| (place, patch(place).0)).collect())
    }

    pub fn points(&self) -> impl Iterator<Item = Vec3> + '_ {
        self.0.iter().map(|seed| seed.1)
    }

    /// The foot of `point`, by Newton's method. The positive side is the one that the cross product of the two
    /// derivatives points to.
    pub fn foot(&self, point: Vec3, patch: impl Fn(Vec2) -> PatchPoint) -> Foot {
        /// The search keeps this far inside the border, where a pinched patch still has a normal.
        const MARGIN: f64 = 1e-7;
        let nearest =
            self.0.iter().map(|seed| ((seed.1 - point).norm_squared(), seed.0)).min_by(|a, b| a.0.total_cmp(&b.0));
        let mut place = nearest.map_or(Vec2::repeat(0.5), |seed| seed.1);
        let mut here = patch(place);
        let gradient = |local: &PatchPoint| Vec2::from(local.1.map(|rate| rate.dot(&(local.0 - point))));
        for _ in 0..40 {
            let slope = gradient(&here);
            let held =
                [0, 1].map(|n| place[n] <= MARGIN && slope[n] > 0.0 || place[n] >= 1.0 - MARGIN && slope[n] < 0.0);
            let nudged = |n: usize| {
                let nudge = if place[n] > 0.5 { -1e-6 } else { 1e-6 };
                (gradient(&patch(place + Vec2::ith(n, nudge))) - slope) / nudge
            };
            let freed = |matrix: Matrix2<f64>| {
                Matrix2::from_fn(|i, j| if held[i] || held[j] { f64::from(i == j) } else { matrix[(i, j)] })
            };
            // Newton's step, or the Gauss-Newton step where the distance is not convex.
            let newton = Some(freed(Matrix2::from_columns(&[nudged(0), nudged(1)])))
                .filter(|m| m.m11 > 0.0 && m.determinant() > 0.0);
            let matrix = newton.unwrap_or_else(|| freed(Matrix2::from_fn(|i, j| here.1[i].dot(&here.1[j]))));
            let Some(inverse) = matrix.try_inverse() else { break };
            let step = inverse * Vec2::from_fn(|n, _| if held[n] { 0.0 } else { -slope[n] });
            let better =
                (0..20).map(|halvings| (place + step * 0.5f64.powi(halvings)).map(|t| t.clamp(MARGIN, 1.0 - MARGIN)));
            let closer = |next: &(Vec2, PatchPoint)| {
                step.amax() < 1e-6 || (next.1.0 - point).norm_squared() <= (here.0 - point).norm_squared()
            };
            let Some(next) = better.map(|place| (place, patch(place))).find(closer) else { break };
            (place, here) = next;
            if step.amax() < 1e-9 {
                break;
            }
        }
        let normal = here.1[0].cross(&here.1[1]).try_normalize(0.0).unwrap_or(Vec3::z());
        Foot::on_tangent_plane(normal, point - here.0, place.min() <= MARGIN || place.max() >= 1.0 - MARGIN)
    }
}
