//! The modal settings of a part program, and where the cutter is.

mod control_surfaces;
mod cutter;
mod feeds;
mod position;
mod setup;
mod surface_cache;
mod tolerances;
mod tool_axis;

pub use feeds::{Deceleration, FeedState};
pub use position::CutterPosition;
pub use setup::{Modes, MotionSetup};
pub use surface_cache::SurfaceCache;
pub use tolerances::Slot;
