//! The toolpath as a polyline, and what is known at each of its points.

use crate::geom::Vec3;
use std::ops::Range;

/// The end of a segment.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub tip: Vec3,
    pub axis: [f32; 3],
    pub line: u32,
    pub pen: Pen,
    /// The move that ends here. Arcs and holes take several segments.
    pub ends: Option<MoveEnd>,
}

impl Vertex {
    pub fn axis(&self) -> Vec3 {
        self.axis.map(f64::from).into()
    }
}

/// How the tool comes to a vertex. `page/model.js` has the same numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pen {
    /// The move is not known, so no line is drawn.
    Up = 0,
    Rapid = 1,
    Cut = 2,
}

/// The kind of move that ends at a vertex. `page/model.js` has the same numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MoveEnd {
    From = 1,
    Rapid = 2,
    Feed = 3,
    Arc = 4,
    Hole = 5,
    /// RETRCT, GOHOME, or the way out of a cycle.
    Retract = 6,
}

/// Consecutive vertices that share a tool, an operation, a cutter and a source file. The first three are indices into
/// the scene's lists.
#[derive(Clone, PartialEq)]
pub struct VertexGroup {
    pub vertices: Range<usize>,
    pub tool: usize,
    pub operation: Option<usize>,
    pub cutter: Option<usize>,
    pub source: u16,
}

pub struct Hole {
    pub top: Vec3,
    /// The vertex at which the hole's moves end.
    pub vertex: usize,
    /// The cutter's radius, or 0 if that is not known.
    pub radius: f64,
}
