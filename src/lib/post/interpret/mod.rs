//! Records to steps. This only dispatches: the rules are in `state` and `expand`.

mod commands;
mod expected;
mod records;

pub use records::{Interpreter, Overrides};
