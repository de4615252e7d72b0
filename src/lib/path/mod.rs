//! The one follower of a stream: where the tool is, in which frame, and under which cycle and modal state.
//!
//! The postprocessor, the filters and the plotter each give their records to a [`Follower`], and act on its [`Event`]s.

mod chords;
mod clearance;
mod follower;
mod hole;
mod modal;
#[cfg(test)]
mod tests;
mod work_shift;

pub use chords::{MOST_PIECES, chords, too_many_pieces};
pub use follower::{Event, Follower, Segment, is_same_frame};
pub use hole::{Hole, Stroke, cycle_not_understood, peck_depths, retract_height};
pub use modal::{CompMode, CoolantMode, SpindleMode};
