//! The lexer of G-code, which `nc-read` and `tape-punch` share. A line of G-code is one block.
//!
//! It knows nothing of machines or of what a code means, it allocates nothing, and it never fails: text that is not
//! G-code comes out as [`Token::Other`], and the caller decides whether that is an error.
//!
//! ```text
//! /            N10   G1    X -1.5   (roughing)   CR     =5
//! BlockDelete  Word  Word  Word     Comment      Name   Other, or Lexer::assigned_value
//! ```

mod comments;
mod lexer;
mod number;

pub use comments::{CommentMarks, Segment, Segments};
pub use lexer::{Lexer, Token, split_block_number};
pub use number::Number;
