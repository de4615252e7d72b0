//! Cutter-to-surface distance, cached for a fixed tool axis.

use super::contact::{ContactConstraint, RISING};
use super::gap::{Gap, Relation};
use crate::geom::surface::Foot;
use crate::geom::{Pose, Vec3};

/// A gap's value and gradient: all that matters of it while the axis is fixed.
#[derive(Clone, Copy)]
pub struct GapValue {
    pub value: f64,
    pub gradient: Vec3,
}

impl From<Gap> for GapValue {
    fn from(gap: Gap) -> GapValue {
        GapValue { value: gap.value, gradient: gap.gradient() }
    }
}

/// The gap is the distance of the point `above` the tip, on one side, less a length.
#[derive(Clone, Copy)]
struct AxisPoint {
    above: f64,
    side: f64,
    less: f64,
}

enum GapForm {
    /// The gap is linear: a tip, and the gap there.
    Linear(Vec3, GapValue),
    AxisPoint(AxisPoint),
    General,
}

/// Gives the same gaps as its constraint, to rounding.
pub struct FixedAxisGap<'a> {
    pub contact: &'a ContactConstraint<'a>,
    axis: Vec3,
    form: GapForm,
}

impl<'a> FixedAxisGap<'a> {
    /// `gap` is the constraint's at `pose`.
    pub fn new(contact: &'a ContactConstraint<'a>, pose: &Pose, gap: Gap) -> FixedAxisGap<'a> {
        let form = match contact.relation {
            _ if contact.is_linear() => GapForm::Linear(pose.tip, gap.into()),
            Relation::On => GapForm::AxisPoint(AxisPoint { above: 0.0, side: 1.0, less: 0.0 }),
            Relation::Beside(_) if contact.limit.is_some() => GapForm::General,
            Relation::Beside(side) if contact.surface.runs_along(pose.axis) => {
                GapForm::AxisPoint(AxisPoint { above: 0.0, side, less: contact.cutter.radius() + contact.thick })
            }
            Relation::Beside(side) => (contact.ball_outside_convex(side)).map_or(GapForm::General, |radius| {
                GapForm::AxisPoint(AxisPoint { above: radius, side, less: radius + contact.thick })
            }),
        };
        FixedAxisGap { contact, axis: pose.axis, form }
    }

    pub fn is_linear(&self) -> bool {
        matches!(self.form, GapForm::Linear(..))
    }

    #[inline(always)]
    pub fn at(&self, tip: Vec3) -> GapValue {
        match self.form {
            GapForm::Linear(there, gap) => GapValue { value: gap.value + gap.gradient.dot(&(tip - there)), ..gap },
            GapForm::AxisPoint(point) => {
                self.by_foot(point, tip, self.contact.surface.geometry.foot(tip + self.axis * point.above))
            }
            GapForm::General => self.general(tip),
        }
    }

    /// At `tip`; and at `also`, if that costs little more.
    #[inline(always)]
    pub fn at_both(&self, tip: Vec3, also: Vec3) -> (GapValue, Option<GapValue>) {
        if let GapForm::AxisPoint(point) = self.form
            && let lift = self.axis * point.above
            && let Some([first, second]) = self.contact.surface.geometry.feet([tip + lift, also + lift])
        {
            return (self.by_foot(point, tip, first), Some(self.by_foot(point, also, second)));
        }
        (self.at(tip), None)
    }

    #[inline(always)]
    fn by_foot(&self, AxisPoint { above, side, less }: AxisPoint, tip: Vec3, foot: Foot) -> GapValue {
        let gap = GapValue { value: foot.distance * side - less, gradient: foot.normal * side };
        if above == 0.0 || gap.gradient.dot(&self.axis) > RISING { gap } else { self.general(tip) }
    }

    #[inline(never)]
    fn general(&self, tip: Vec3) -> GapValue {
        self.contact.gap(&Pose { tip, axis: self.axis }).into()
    }
}
