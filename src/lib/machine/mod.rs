//! Machines, as their profiles describe them.

mod blocks;
mod catalogue;
mod faults;
mod kinematics;
mod layer;
mod profile;
mod template;

pub(crate) use blocks::{CycleStyle, Cycles};
pub use catalogue::{built_in, load};
pub(crate) use catalogue::{built_in_names, for_machin};
pub(crate) use kinematics::{Angles, Kinematics, Rotary, Solutions};
pub use profile::Profile;
pub(crate) use profile::{Comments, Dynamics, FeedNumber, Format, Letter, Range, Syntax};
pub(crate) use template::{Field, Template};
