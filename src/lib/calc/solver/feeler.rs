//! A touch made ready for many gaps with one tool axis.

use super::contact::{Gap, RISING};
use super::{Stance, Touch};
use crate::geom::surface::Foot;
use crate::geom::{Pose, Vec3};

/// A gap's value and gradient: all that matters of it while the axis is fixed.
#[derive(Clone, Copy)]
pub struct Feel {
    pub value: f64,
    pub gradient: Vec3,
}

impl From<Gap> for Feel {
    fn from(gap: Gap) -> Feel {
        Feel { value: gap.value, gradient: gap.gradient() }
    }
}

/// The gap is the distance of the point `above` the tip, on one side, less a length.
#[derive(Clone, Copy)]
struct Point {
    above: f64,
    side: f64,
    less: f64,
}

enum Way {
    /// The gap is linear, and is this at that tip.
    Even(Vec3, Feel),
    Point(Point),
    Whole,
}

/// Gives the same gaps as its touch, to rounding.
pub struct Feeler<'a> {
    pub touch: &'a Touch<'a>,
    axis: Vec3,
    way: Way,
}

impl<'a> Feeler<'a> {
    /// `gap` is the touch's at `pose`.
    pub fn new(touch: &'a Touch<'a>, pose: &Pose, gap: Gap) -> Feeler<'a> {
        let way = match touch.stance {
            _ if touch.is_linear() => Way::Even(pose.tip, gap.into()),
            Stance::On => Way::Point(Point { above: 0.0, side: 1.0, less: 0.0 }),
            Stance::Beside(_) if touch.limit.is_some() => Way::Whole,
            Stance::Beside(side) if touch.runs_along(pose.axis) => {
                Way::Point(Point { above: 0.0, side, less: touch.cutter.radius() + touch.thick })
            }
            Stance::Beside(side) => (touch.ball_on_dome(side))
                .map_or(Way::Whole, |radius| Way::Point(Point { above: radius, side, less: radius + touch.thick })),
        };
        Feeler { touch, axis: pose.axis, way }
    }

    pub fn is_even(&self) -> bool {
        matches!(self.way, Way::Even(..))
    }

    #[inline(always)]
    pub fn at(&self, tip: Vec3) -> Feel {
        match self.way {
            Way::Even(there, feel) => Feel { value: feel.value + feel.gradient.dot(&(tip - there)), ..feel },
            Way::Point(point) => self.by_foot(point, tip, self.touch.surface.foot(tip + self.axis * point.above)),
            Way::Whole => self.whole(tip),
        }
    }

    /// At `tip`; and at `also`, if that costs little more.
    #[inline(always)]
    pub fn at_both(&self, tip: Vec3, also: Vec3) -> (Feel, Option<Feel>) {
        if let Way::Point(point) = self.way
            && let lift = self.axis * point.above
            && let Some([first, second]) = self.touch.surface.feet([tip + lift, also + lift])
        {
            return (self.by_foot(point, tip, first), Some(self.by_foot(point, also, second)));
        }
        (self.at(tip), None)
    }

    #[inline(always)]
    fn by_foot(&self, Point { above, side, less }: Point, tip: Vec3, foot: Foot) -> Feel {
        let feel = Feel { value: foot.distance * side - less, gradient: foot.normal * side };
        if above == 0.0 || feel.gradient.dot(&self.axis) > RISING { feel } else { self.whole(tip) }
    }

    #[inline(never)]
    fn whole(&self, tip: Vec3) -> Feel {
        self.touch.gap(&Pose { tip, axis: self.axis }).into()
    }
}
