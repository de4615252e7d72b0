//! What statements put out, before TRACUT, COPY, RAPID and canned cycles are applied.

use crate::calc::step::{self, MotionStep};
use crate::cl::Body;
use crate::diag::Span;
use crate::geom::{Affine, Pose};

#[derive(Clone, Debug)]
pub struct OutputEvent {
    pub span: Span,
    pub kind: EventKind,
}

#[derive(Clone, Debug)]
pub enum EventKind {
    From(Pose, AxisOutput),
    Moves(Vec<MotionStep>, Purpose, AxisOutput),
    Rapid,
    /// Boxed so that the events kept for COPY stay small.
    Other(Box<Body>),
}

/// What a move is for, which decides what a canned cycle makes of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// To a point: a hole.
    Position,
    /// Over an obstacle, by AVOID: a rapid.
    Avoid,
    /// Along a surface: an error.
    Contour,
}

/// Whether MULTAX was in force.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AxisOutput {
    Written,
    Upright,
}

impl OutputEvent {
    pub fn mapped(&self, map: &Affine) -> OutputEvent {
        let kind = match &self.kind {
            EventKind::From(pose, axes) => EventKind::From(map.pose(*pose), *axes),
            EventKind::Moves(steps, purpose, axes) => EventKind::Moves(step::mapped(steps, map), *purpose, *axes),
            other => other.clone(),
        };
        OutputEvent { span: self.span, kind }
    }

    /// How much it counts towards the limit on copies.
    pub fn weight(&self) -> usize {
        if let EventKind::Moves(steps, ..) = &self.kind { steps.len().max(1) } else { 1 }
    }
}
