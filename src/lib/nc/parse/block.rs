//! A parsed block, in either syntax.

use crate::diag::Diagnostic;

/// `S` is what the syntax makes of the block's code.
pub struct ParsedBlock<S> {
    /// The first of its lines, counting from 1.
    pub line: u32,
    /// That line's text, for a message to quote.
    pub text: String,
    /// Its code and comments, in the form in which templates are compared.
    pub squeezed: String,
    pub comments: Vec<String>,
    /// Whether it stands outside the two `%` lines and looks like prose, as in a listing.
    pub is_outside_program: bool,
    /// A fault in its block number, its comments or its length.
    pub fault: Option<Diagnostic>,
    pub content: BlockContent<S>,
}

pub enum BlockContent<S> {
    /// Comments, a block number, or both.
    NoCode,
    /// A line that starts with `%`.
    Percent(String),
    /// A line such as `O1000`, with its text. It names the program, or is an ordinary block if the program has begun.
    ProgramNumber(String, S),
    Statement(S),
}
