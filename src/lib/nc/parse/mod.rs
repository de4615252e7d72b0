//! Text to typed blocks. Nothing here runs a block, or knows what ran before it.
//!
//! A block that is wrong keeps its error, which is raised only if the block is run.

mod block;
mod faults;
pub mod klartext;
mod layout;
mod parser;
pub mod word_address;

pub use block::{BlockContent, ParsedBlock};
pub use layout::LineStyle;
pub use parser::Parser;
