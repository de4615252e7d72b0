//! The one trait behind which word address and Klartext stand.

use crate::diag::Outcome;
use crate::nc::control::Control;
use crate::nc::dialects::Vocabulary;
use crate::nc::parse::LineStyle;

/// A syntax. A value of the type is the modal state that only this syntax has.
pub trait Language {
    /// The code of one block, parsed.
    type Statement;

    const LINE_STYLE: LineStyle;

    /// The block that must close a program, even after an end code.
    const CLOSING_BLOCK: Option<&'static str>;

    /// `code` is in capitals, and has no block number or comments. The result does not depend on any other block.
    fn parse(code: &str, vocabulary: &Vocabulary) -> Self::Statement;

    /// The state in which a program starts.
    fn at_start(vocabulary: &Vocabulary) -> Self;

    fn run(&mut self, statement: &Self::Statement, vocabulary: &Vocabulary, control: &mut Control) -> Outcome;
}
