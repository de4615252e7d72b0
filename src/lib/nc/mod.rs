//! `nc-read`: runs a G-code or Klartext program as a machine's control would. `docs/nc-read.md` has the rules.
//!
//! ```text
//! text ─ gcode lexer ─ parse/ ─ program.rs ─ run/ ─ control/ ─ records
//!                      typed    a program    one    position, frames, spindle, coolant, tooling,
//!                      blocks   counter      block  cutter compensation, feed, canned cycle
//! ```
//!
//! `dialects/` says which codes and quirks each control has, `cycles/` reads the parameters of its canned cycles, and
//! `templates/` recognises the profile's own blocks, which may hold codes that are not known here.
//!
//! Nothing here may use `post`: reading a tape back proves something only while the two are independent.

mod addresses;
mod axes;
mod control;
mod cycles;
mod dialects;
mod event;
#[cfg(test)]
mod fixtures;
mod options;
mod parse;
mod program;
mod reader;
mod run;
mod templates;
mod warning;
mod words;

pub use options::Options;
pub use reader::Reader;
