//! The heights at which rapids are safe: the clearance plane, and the highest that the cutter has been clear at.

use crate::cl::{Body, Lift};
use crate::diag::Failed;
use crate::geom::{Affine, Pose, Vec3};
use crate::path::Follower;

/// Both are places on the machine, which TRACUT does not move. Arguments and results are before TRACUT.
#[derive(Default)]
pub struct ClearanceHeights {
    follower: Follower,
    highest: Option<Vec3>,
}

impl ClearanceHeights {
    /// Follows CLRSRF.
    pub fn note(&mut self, body: &Body) -> Result<(), Failed> {
        self.follower.note(body)
    }

    /// Records that the tip is clear at `tip`, and returns the highest Z so recorded.
    pub fn note_clear(&mut self, tip: Vec3, tracut: &Affine) -> f64 {
        let known = self.highest.zip(tracut.inverse()).map(|(point, back)| back.point(point).z);
        if known.is_none_or(|known| tip.z > known) {
            self.highest = Some(tracut.point(tip));
        }
        known.map_or(tip.z, |known| known.max(tip.z))
    }

    /// The Z that RETRCT would lift the cutter to from `point`.
    pub(super) fn plane_over(&self, point: Vec3, tracut: &Affine) -> Option<f64> {
        let from = tracut.pose(Pose::upright(point));
        let to = self.follower.destination(Lift::ToClearance, from).ok()?;
        let lift = (to.tip - from.tip).norm() / tracut.vector(Vec3::z()).norm();
        Some(if lift > 1e-9 { point.z + lift } else { point.z })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Clearance;

    #[test]
    fn a_tracut_that_raises_the_work_lowers_both_heights() {
        let (mut heights, raised) = (ClearanceHeights::default(), Affine::translation(Vec3::z() * 3.0));
        assert_eq!(heights.plane_over(Vec3::zeros(), &raised), None);
        heights.note(&Body::Clearance(Clearance { normal: Vec3::z(), offset: 10.0, pivot: None })).unwrap();
        heights.note_clear(Vec3::z() * 8.0, &Affine::identity());
        assert_eq!(heights.plane_over(Vec3::zeros(), &raised), Some(7.0));
        assert_eq!(heights.note_clear(Vec3::zeros(), &raised), 5.0);
    }
}
