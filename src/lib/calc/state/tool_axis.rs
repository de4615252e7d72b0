//! TLAXIS: the rule for the tool axis, and the axis that a point-to-point move has under it.

use crate::cl::instruction::{AxisRule, Target};
use crate::geom::{Pose, Vec3};

pub struct AxisMode {
    /// Never `Frozen`.
    rule: AxisRule,
}

impl Default for AxisMode {
    fn default() -> Self {
        AxisMode { rule: AxisRule::Fixed(Vec3::z()) }
    }
}

impl AxisMode {
    /// `at` is where the cutter is, whose axis TLAXIS/1 holds.
    pub fn set(&mut self, rule: AxisRule, at: Option<Pose>) {
        self.rule = if rule == AxisRule::Frozen { AxisRule::Fixed(self.applied(at).axis) } else { rule };
    }

    pub fn rule(&self) -> AxisRule {
        self.rule
    }

    /// The pose from which a move starts: a fixed axis takes effect at once. An unknown position is the origin.
    pub fn applied(&self, at: Option<Pose>) -> Pose {
        let pose = at.unwrap_or(Pose::upright(Vec3::zeros()));
        if let AxisRule::Fixed(axis) = self.rule { Pose { axis, ..pose } } else { pose }
    }

    /// The end of a FROM or a GOTO. An axis that it states replaces the rule.
    pub fn pose_at(&mut self, target: &Target, from: Option<Pose>) -> Pose {
        self.rule = target.axis.map_or(self.rule, AxisRule::Fixed);
        Pose { tip: target.tip, ..self.applied(from) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::instruction::Role;

    const ALONG_X: Option<Pose> = Some(Pose { tip: Vec3::new(0.0, 0.0, 0.0), axis: Vec3::new(1.0, 0.0, 0.0) });

    #[test]
    fn freezing_keeps_the_axis_that_a_surface_gave() {
        let mut axis = AxisMode::default();
        axis.set(AxisRule::Normal(Role::Part), None);
        axis.set(AxisRule::Frozen, ALONG_X);
        assert_eq!(axis.rule(), AxisRule::Fixed(Vec3::x()));
    }

    #[test]
    fn an_axis_in_a_goto_stays_for_the_next() {
        let mut axis = AxisMode::default();
        axis.pose_at(&Target { tip: Vec3::zeros(), axis: Some(Vec3::y()) }, None);
        assert_eq!(axis.pose_at(&Target { tip: Vec3::z(), axis: None }, ALONG_X).axis, Vec3::y());
    }
}
