//! Source text to statements: `cards` joins lines, `tokens` splits them, `typos` looks for missing punctuation,
//! `parser` reads one statement, and `program` collects the main program and its macros from every included file.

mod builder;
mod cards;
mod names;
mod parser;
mod program;
mod synonyms;
mod tokens;
mod tree;
mod typos;

#[cfg(test)]
pub use program::parsed;
pub use program::read_program;
pub use tree::{Action, Command, Expr, ExprKind, Macro, MightDefine, Program, Routine, Statement, Word};
