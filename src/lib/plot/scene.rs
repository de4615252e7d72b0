//! All that there is to draw, in the frame that the path starts in.

use super::drawing::Drawing;
use super::tools::Tools;
use crate::cl::Units;
use crate::geom::Vec3;
use crate::text::Rounded;
use std::ops::Range;

/// The largest coordinate that is drawn. No machine goes so far.
pub const FARTHEST: f64 = 1e12;

#[derive(Default)]
pub struct Scene {
    pub title: String,
    pub units: Units,
    /// The path as straight segments.
    pub vertices: Vec<Vertex>,
    pub groups: Vec<VertexGroup>,
    pub tools: Tools,
    pub operations: Vec<String>,
    pub holes: Vec<Hole>,
    /// Each vertex at which the feed changes, and the new length per minute: 0 if it is not known.
    pub feeds: Vec<(u32, f32)>,
    pub moves: u64,
    /// Whether the tool is ever other than upright.
    pub tilted: bool,
    /// Of the path.
    pub extent: Bounds,
    /// Of the path and the drawings.
    pub frame: Bounds,
    pub drawings: Vec<Drawing>,
    /// Why the path stops short, if it does.
    pub failure: Option<String>,
    /// What a reader should know of what is not shown.
    pub notes: Vec<String>,
}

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
    /// By no known way.
    Up = 0,
    Rapid = 1,
    Cut = 2,
}

/// A kind of move. `page/model.js` has the same numbers.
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

/// Vertices that have all these in common. Each is an index into the scene's list of its kind.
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
    /// The one that its move ends at.
    pub vertex: usize,
    /// 0 if the cutter is not known.
    pub radius: f64,
}

/// A box along the axes; empty at first.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub low: Vec3,
    pub high: Vec3,
}

impl Default for Bounds {
    fn default() -> Self {
        Bounds { low: Vec3::repeat(f64::INFINITY), high: Vec3::repeat(f64::NEG_INFINITY) }
    }
}

impl Bounds {
    pub fn with(self, point: Vec3) -> Bounds {
        Bounds { low: self.low.inf(&point), high: self.high.sup(&point) }
    }

    pub fn is_empty(&self) -> bool {
        self.low.x > self.high.x
    }

    pub fn diagonal(&self) -> f64 {
        if self.is_empty() { 0.0 } else { (self.high - self.low).norm() }
    }

    pub fn centre(&self) -> Vec3 {
        if self.is_empty() { Vec3::zeros() } else { (self.low + self.high) / 2.0 }
    }

    pub fn grown(&self, by: Vec3) -> Bounds {
        Bounds { low: self.low - by, high: self.high + by }
    }

    pub fn holds(&self, point: Vec3) -> bool {
        self.low <= point && point <= self.high
    }

    /// The part of a segment that is inside. The ends that are inside already are kept exactly.
    pub fn clip(&self, from: Vec3, to: Vec3) -> Option<[Vec3; 2]> {
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for n in 0..3 {
            if from[n] != to[n] {
                let [a, b] = [self.low[n], self.high[n]].map(|wall| (wall - from[n]) / (to[n] - from[n]));
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if from[n] < self.low[n] || from[n] > self.high[n] {
                return None;
            }
        }
        (enter < leave).then(|| [from.lerp(&to, enter), from.lerp(&to, leave)])
    }
}

impl Scene {
    pub fn tool_at(&self, vertex: usize) -> usize {
        self.groups[self.groups.partition_point(|group| group.vertices.end <= vertex)].tool
    }

    /// The length to draw a tool axis.
    pub fn whisker(&self) -> f64 {
        0.07 * self.frame.diagonal()
    }

    /// The count of moves and the extent, in a line.
    pub fn summary(&self) -> String {
        let mut text = format!("{} move{}", self.moves, if self.moves == 1 { "" } else { "s" });
        if !self.extent.is_empty() {
            let length = |length| Rounded(length, if self.units == Units::Inch { 4 } else { 3 });
            for (n, axis) in ["X", "Y", "Z"].into_iter().enumerate() {
                text += &format!(" · {axis} {} to {}", length(self.extent.low[n]), length(self.extent.high[n]));
            }
        }
        format!("{text} · {}", self.units.name())
    }
}
