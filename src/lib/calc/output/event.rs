//! What the arithmetic element puts out, before TRACUT, COPY, RAPID and cycles have had their say.

use crate::calc::step::{self, Step};
use crate::cl::Body;
use crate::diag::Span;
use crate::geom::{Affine, Pose};

#[derive(Clone, Debug)]
pub struct Event {
    pub span: Span,
    pub kind: EventKind,
}

#[derive(Clone, Debug)]
pub enum EventKind {
    From(Pose, Axes),
    Moves(Vec<Step>, Purpose, Axes),
    Rapid,
    /// Boxed so that the events kept for COPY stay small.
    Other(Box<Body>),
}

/// What a move is for, which decides what a drilling cycle makes of it.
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
pub enum Axes {
    Written,
    Upright,
}

impl Event {
    pub fn mapped(&self, map: &Affine) -> Event {
        let kind = match &self.kind {
            EventKind::From(pose, axes) => EventKind::From(map.pose(*pose), *axes),
            EventKind::Moves(steps, purpose, axes) => EventKind::Moves(step::mapped(steps, map), *purpose, *axes),
            other => other.clone(),
        };
        Event { span: self.span, kind }
    }

    /// How much it counts towards the limit on copies.
    pub fn weight(&self) -> usize {
        if let EventKind::Moves(steps, ..) = &self.kind { steps.len().max(1) } else { 1 }
    }
}
