//! The gap between a cutter and a surface, and the tolerance on it.

use crate::geom::{Pose, Vec3};

/// How a cutter meets a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    /// With its tip on it.
    On,
    /// Touching it from the positive side (1) or the negative side (-1).
    Beside(f64),
}

/// INTOL and OUTTOL: how far the cutter may gouge a surface, and how much it may leave on it.
#[derive(Clone, Copy, Debug)]
pub struct ToleranceBand {
    pub intol: f64,
    pub outtol: f64,
}

impl ToleranceBand {
    /// Never quite zero, so that it can serve as the scale of what is negligible.
    pub fn width(&self) -> f64 {
        (self.intol + self.outtol).max(1e-9)
    }

    /// How far from a surface a cut may start, or a tangent miss. IBM APT's limit is about the same.
    pub fn allowance(&self) -> f64 {
        2.0 * self.width() + 1e-6
    }
}

/// How far a cutter is from its relation to a surface.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    /// Zero when the relation holds, and negative for a gouge.
    pub value: f64,
    /// The way to move the cutter to widen the gap: from the surface towards it.
    pub normal: Vec3,
    /// The gradient less the normal. Under LIMSRF, a cutter that rises is narrower at the wall's top edge.
    pub edge_term: Vec3,
    /// Under LIMSRF, whether the wall's height has run out, so that a point low on the cutter's corner keeps to it.
    pub on_corner: bool,
    /// The surface's point that is nearest the cutter.
    pub foot: Vec3,
    /// How far that is past the surface's border.
    pub beyond: f64,
}

impl Gap {
    pub fn gradient(&self) -> Vec3 {
        self.normal + self.edge_term
    }

    /// How fast the gap grows while the tip moves at `velocity` and the axis at `axis_rate`.
    pub fn rate(&self, pose: &Pose, velocity: Vec3, axis_rate: Vec3) -> f64 {
        self.gradient().dot(&(velocity + pose.axis.cross(&axis_rate).cross(&(self.foot - pose.tip))))
    }

    pub(super) fn less(self, length: f64) -> Gap {
        Gap { value: self.value - length, ..self }
    }

    pub(super) fn least(self, other: Gap) -> Gap {
        if other.value < self.value { other } else { self }
    }
}
