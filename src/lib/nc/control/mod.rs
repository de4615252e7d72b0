//! What every control does, whatever its syntax. Lengths here are in the stream's units.
//!
//! Each part of a control's state is a type in a file of its own. [`Control`] only passes things between them: events
//! in `controller.rs`, and moves in `motion.rs`.

mod active_template;
mod arcs;
mod canned_cycle;
mod comments;
mod controller;
mod coolant;
mod cutter_comp;
mod drilling;
mod feed;
mod frames;
mod motion;
mod numbers;
mod output;
mod position;
mod progress;
mod rotary_path;
mod spindle;
mod tooling;
mod travel;
mod units;

pub use arcs::{ArcCentre, ArcWords};
pub use controller::Control;
pub use drilling::{Drilling, shrinking_pecks};
pub use frames::Frame;
pub use numbers::Numbers;
#[cfg(test)]
pub use numbers::with_numbers;
