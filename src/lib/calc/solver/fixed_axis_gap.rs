//! A touch made ready for many gaps with one tool axis.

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
struct Point {
    above: f64,
    side: f64,
    less: f64,
}

enum Form {
    /// The gap is linear, and is this at that tip.
    Linear(Vec3, GapValue),
    Point(Point),
    General,
}

/// Gives the same gaps as its touch, to rounding.
pub struct FixedAxisGap<'a> {
    pub contact: &'a ContactConstraint<'a>,
    axis: Vec3,
    form: Form,
}

impl<'a> FixedAxisGap<'a> {
    /// `gap` is the touch's at `pose`.
    pub fn new(contact: &'a ContactConstraint<'a>, pose: &Pose, gap: Gap) -> FixedAxisGap<'a> {
        let form = match contact.relation {
            _ if contact.is_linear() => Form::Linear(pose.tip, gap.into()),
            Relation::On => Form::Point(Point { above: 0.0, side: 1.0, less: 0.0 }),
            Relation::Beside(_) if contact.limit.is_some() => Form::General,
            Relation::Beside(side) if contact.surface.runs_along(pose.axis) => {
                Form::Point(Point { above: 0.0, side, less: contact.cutter.radius() + contact.thick })
            }
            Relation::Beside(side) => (contact.ball_outside_convex(side)).map_or(Form::General, |radius| {
                Form::Point(Point { above: radius, side, less: radius + contact.thick })
            }),
        };
        FixedAxisGap { contact, axis: pose.axis, form }
    }

    pub fn is_linear(&self) -> bool {
        matches!(self.form, Form::Linear(..))
    }

    #[inline(always)]
    pub fn at(&self, tip: Vec3) -> GapValue {
        match self.form {
            Form::Linear(there, gap) => GapValue { value: gap.value + gap.gradient.dot(&(tip - there)), ..gap },
            Form::Point(point) => {
                self.by_foot(point, tip, self.contact.surface.geometry.foot(tip + self.axis * point.above))
            }
            Form::General => self.general(tip),
        }
    }

    /// At `tip`; and at `also`, if that costs little more.
    #[inline(always)]
    pub fn at_both(&self, tip: Vec3, also: Vec3) -> (GapValue, Option<GapValue>) {
        if let Form::Point(point) = self.form
            && let lift = self.axis * point.above
            && let Some([first, second]) = self.contact.surface.geometry.feet([tip + lift, also + lift])
        {
            return (self.by_foot(point, tip, first), Some(self.by_foot(point, also, second)));
        }
        (self.at(tip), None)
    }

    #[inline(always)]
    fn by_foot(&self, Point { above, side, less }: Point, tip: Vec3, foot: Foot) -> GapValue {
        let gap = GapValue { value: foot.distance * side - less, gradient: foot.normal * side };
        if above == 0.0 || gap.gradient.dot(&self.axis) > RISING { gap } else { self.general(tip) }
    }

    #[inline(never)]
    fn general(&self, tip: Vec3) -> GapValue {
        self.contact.gap(&Pose { tip, axis: self.axis }).into()
    }
}
