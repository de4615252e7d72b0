//! A program's cuts as they are written: on the edge of the part, not yet offset by the cutter.

use super::curve::Curve;
use crate::diag::Span;
use crate::geom::Vec2;

pub struct Cut {
    pub curve: Curve,
    /// The points that it is programmed from and to, which may be off its circle by the tolerance.
    pub ends: [Vec2; 2],
    pub height: f64,
    pub feed: f64,
    /// The cutter's radius: positive if it is to the left, and negative to the right.
    pub offset: f64,
    pub tolerance: f64,
    pub span: Span,
    /// What is done between the last cut and this one.
    pub before: Vec<(Span, Step)>,
}

/// What is done between cuts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// To this height.
    Plunge(f64),
    Raise(f64),
    /// The feed of a cut of no length.
    Feed(f64),
    Stop,
    End,
}

#[derive(Default)]
pub struct Program {
    pub cuts: Vec<Cut>,
    /// What is done after the last cut.
    pub after: Vec<(Span, Step)>,
}

/// The distance within which two points coincide, in inches. A coarse tolerance must not swallow a short cut.
pub fn coincidence(tolerance: f64) -> f64 {
    tolerance.min(0.0001)
}
