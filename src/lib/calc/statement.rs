//! The statement that is being carried out: its place in the part program, and its messages.

use crate::diag::{Diagnostic, Failed, Log, Span};

pub struct CurrentStatement<'a> {
    span: Span,
    /// The macro calls that led to it, innermost first.
    calls: &'a [Span],
    warnings: Vec<Diagnostic>,
    log: &'a mut Log,
}

impl<'a> CurrentStatement<'a> {
    pub fn new(span: Span, calls: &'a [Span], log: &'a mut Log) -> Self {
        CurrentStatement { span, calls, warnings: vec![], log }
    }

    pub fn span(&self) -> Span {
        self.span
    }

    /// For messages about other statements, which carry their own places.
    pub fn log(&mut self) -> &mut Log {
        self.log
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Diagnostic>) {
        self.warnings.extend(warnings);
    }

    /// Reports the warnings, and gives them and any error the statement's place and macro calls.
    pub fn finish(self, outcome: Result<(), Failed>) -> Result<(), Failed> {
        let placed = |diagnostic: Diagnostic| diagnostic.at(self.span).called_from(self.calls);
        self.warnings.into_iter().for_each(|warning| self.log.report(placed(warning)));
        outcome.map_err(|failed| if let Failed::With(error) = failed { Failed::With(placed(error)) } else { failed })
    }
}
