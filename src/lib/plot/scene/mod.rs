//! Everything that a plot shows, in the coordinate frame that the toolpath starts in.

mod extent;
mod figure;
mod tools;
mod vertex;

pub use extent::Extent;
pub use figure::Drawing;
pub use vertex::{Hole, MoveEnd, Pen, Vertex, VertexGroup};

use crate::cl::Units;
use crate::text::Rounded;
use tools::Tools;

/// The largest coordinate that is drawn. No machine goes so far.
pub const FARTHEST: f64 = 1e12;

#[derive(Default)]
pub struct Scene {
    pub title: String,
    pub units: Units,
    /// The path as straight segments.
    pub vertices: Vec<Vertex>,
    /// The vertices, in runs that share a tool, an operation and a source file.
    pub groups: Vec<VertexGroup>,
    pub tools: Tools,
    pub operations: Vec<String>,
    pub holes: Vec<Hole>,
    /// Each vertex at which the feed changes, and the new length per minute: 0 if it is not known.
    pub feeds: Vec<(u32, f32)>,
    pub moves: u64,
    /// Whether the tool axis is ever other than +Z.
    pub tilted: bool,
    /// The bounding box of the toolpath.
    pub extent: Extent,
    /// The bounding box of the toolpath and the drawings.
    pub frame: Extent,
    pub drawings: Vec<Drawing>,
    /// Why the path stops short, if it does.
    pub failure: Option<String>,
    /// Notes under the picture, about what it does not show.
    pub notes: Vec<String>,
}

impl Scene {
    pub fn tool_at(&self, vertex: usize) -> usize {
        self.groups[self.groups.partition_point(|group| group.vertices.end <= vertex)].tool
    }

    /// The length of a whisker, the short line that shows the tool axis.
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
