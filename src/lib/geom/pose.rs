//! A cutter's position and tool axis.

use super::{Vec3, angle_between, any_across, square_to, unit};

/// Where a cutter is: its tip, and the unit vector up its axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// The middle of the cutter's end.
    pub tip: Vec3,
    /// The unit vector from the tip towards the spindle.
    pub axis: Vec3,
}

impl Pose {
    /// A pose whose tool axis is +Z.
    pub fn upright(tip: Vec3) -> Pose {
        Pose { tip, axis: Vec3::z() }
    }

    /// The pose `fraction` of the way along a straight move to `end`.
    #[inline]
    pub fn towards(&self, end: &Pose, fraction: f64) -> Pose {
        let axis = if self.axis == end.axis { None } else { unit(self.axis.lerp(&end.axis, fraction)) };
        Pose { tip: self.tip + (end.tip - self.tip) * fraction, axis: axis.unwrap_or(self.axis) }
    }

    /// As [`Pose::towards`], but the axis turns at a constant rate (a slerp). Between opposite axes it turns in an
    /// arbitrary plane.
    pub(crate) fn slerp(&self, end: &Pose, fraction: f64) -> Pose {
        let turned = (self.axis != end.axis).then(|| {
            let normal = square_to(self.axis, end.axis).unwrap_or_else(|| any_across(self.axis));
            let (sin, cos) = (angle_between(self.axis, end.axis) * fraction).sin_cos();
            self.axis * cos + normal.cross(&self.axis) * sin
        });
        Pose { tip: self.tip + (end.tip - self.tip) * fraction, axis: turned.unwrap_or(self.axis) }
    }
}
