//! What the words of a [`Command`](super::Command) mean. They are read here and nowhere else, so every stage agrees.
//!
//! The stream keeps a command as its words. To add one, give it a variant in `kinds.rs` and a row in `read.rs`.

mod kinds;
mod read;
mod spindle;
#[cfg(test)]
mod tests;

pub(crate) use kinds::*;
pub(crate) use spindle::{SpindleHold, SpindleOption};
