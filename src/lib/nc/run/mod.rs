//! Running a parsed block: each syntax keeps its own modal state, and tells the control what to do.

mod klartext;
mod language;
mod word_address;

pub use klartext::KlartextInterpreter;
pub use language::Language;
pub use word_address::GcodeInterpreter;
