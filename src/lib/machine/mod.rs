//! Machines, as their profiles describe them.

mod axes;
mod blocks;
mod catalogue;
mod checks;
mod control;
mod format;
mod keys;
mod kinematics;
mod layer;
mod migration;
mod profile;
mod speeds;
mod template;
mod toml_errors;

pub(crate) use axes::Letter;
pub(crate) use blocks::{CycleStyle, Cycles};
pub use catalogue::{built_in, load};
pub(crate) use catalogue::{built_in_names, for_machin};
pub(crate) use control::ControlKind;
pub(crate) use format::{Comments, Format, Syntax};
pub(crate) use kinematics::{Angles, Kinematics, Rotary, Solutions};
pub use profile::Profile;
pub(crate) use speeds::{Dynamics, FeedNumber, Range};
pub(crate) use template::{Field, Template};
