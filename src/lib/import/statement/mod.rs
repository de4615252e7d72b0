//! The syntax of CL text, which is the same in every dialect: lines, statements, and their words and numbers.

mod fields;
mod goto;
mod lines;
pub mod passthrough;

pub use fields::{free_text, is_definition, numbers_of, parameters, split_major};
pub use goto::PlainGoto;
pub use lines::{Continuation, LONGEST_LINE, Statement, join_lines, text_word};
