//! What the program has asked for, and what the machine is known to be doing. Each part owns its rules, and sees only
//! the [`Output`](super::output::Output) that it writes to.

mod coolant;
mod cutter_comp;
mod drive;
mod feed;
mod frames;
mod lintol;
mod position;
mod spindle;
mod tooling;
mod work_offsets;

pub use coolant::{Coolant, CoolantBefore};
pub use cutter_comp::CutterComp;
pub use feed::FeedRate;
pub use frames::Frames;
pub use lintol::Lintol;
pub use position::Position;
pub use spindle::{Spindle, SpindleBefore};
pub use tooling::{ToolChange, Tooling};
pub use work_offsets::WorkOffsets;
