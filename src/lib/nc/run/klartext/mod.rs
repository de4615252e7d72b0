//! Running blocks of Klartext.

mod interpreter;
mod pole;

pub use interpreter::KlartextInterpreter;
