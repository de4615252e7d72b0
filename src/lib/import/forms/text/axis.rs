//! The modal tool axis, which a point with only three numbers takes.

use crate::geom::Vec3;
use crate::import::dialects::MissingAxis;

/// The tool axis for a point that has none of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ImpliedAxis {
    Known(Vec3),
    /// Probably that of the point before, which is tilted.
    ProbablyKept,
    Unknown,
}

pub struct ToolAxis {
    rule: MissingAxis,
    implied: ImpliedAxis,
}

impl ToolAxis {
    pub fn new(rule: MissingAxis) -> ToolAxis {
        ToolAxis { rule, implied: ImpliedAxis::Known(Vec3::z()) }
    }

    #[inline]
    pub fn implied(&self) -> ImpliedAxis {
        self.implied
    }

    /// Takes the axis of a point with six numbers.
    #[inline]
    pub fn note_point(&mut self, axis: Vec3) {
        self.implied = match self.rule {
            MissingAxis::Kept => ImpliedAxis::Known(axis),
            MissingAxis::Upright => ImpliedAxis::Known(Vec3::z()),
            _ if axis == Vec3::z() => ImpliedAxis::Known(axis),
            MissingAxis::KeptWithWarning => ImpliedAxis::ProbablyKept,
            MissingAxis::Error => ImpliedAxis::Unknown,
        };
    }

    /// TLAXIS
    pub fn set(&mut self, axis: Vec3) {
        self.implied = ImpliedAxis::Known(axis);
    }

    /// MULTAX/OFF: an axis that was in doubt becomes +Z.
    pub fn end_multiaxis(&mut self) {
        if !matches!(self.implied, ImpliedAxis::Known(_)) {
            self.set(Vec3::z());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ImpliedAxis::*;

    #[test]
    fn each_rule_has_its_own_answer_after_a_tilted_point() {
        let rules = [MissingAxis::Kept, MissingAxis::Upright, MissingAxis::KeptWithWarning, MissingAxis::Error];
        let mut axes = rules.map(ToolAxis::new);
        axes.iter_mut().for_each(|axis| axis.note_point(Vec3::x()));
        let (x, z) = (Known(Vec3::x()), Known(Vec3::z()));
        assert_eq!(axes.each_ref().map(ToolAxis::implied), [x, z, ProbablyKept, Unknown]);
        axes.iter_mut().for_each(ToolAxis::end_multiaxis);
        assert_eq!(axes.each_ref().map(ToolAxis::implied), [x, z, z, z]);
    }
}
