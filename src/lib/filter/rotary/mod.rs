//! A path on rotary axes: which angles to take, and the points that keep the tool on its way between them.

mod lookahead;
mod points;
mod subdivision;

pub use lookahead::{Choice, Link, Lookahead, Request};
pub(super) use points::RotaryPoints;
pub use subdivision::{RotaryPose, Subdivision, tool_length};
