//! Source text to statements: `cards` joins lines, `tokens` splits them, `slips` looks for missing
//! punctuation, `parser` reads one statement, and `program` gathers them into blocks, with their macros and
//! included files.

mod cards;
mod gathering;
mod parser;
mod program;
mod slips;
mod synonyms;
mod tokens;
mod tree;

pub use program::read_program;
pub use tree::*;
