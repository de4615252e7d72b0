//! Running G-code blocks.

mod interpreter;
mod modes;
mod motion;
mod offsets;

pub use interpreter::GcodeInterpreter;
