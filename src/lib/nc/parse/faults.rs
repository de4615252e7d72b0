//! Errors in a block's code, kept until the block is run.

use crate::diag::{Diagnostic, Outcome};

#[derive(Debug, Default)]
pub struct Faults {
    /// The first word that is not understood. A profile's template may have such words.
    unknown: Option<Diagnostic>,
    /// What stopped the parser, which is an error in a template too.
    fatal: Option<Diagnostic>,
}

impl Faults {
    pub fn note_unknown(&mut self, error: Diagnostic) {
        self.unknown.get_or_insert(error);
    }

    pub fn note_fatal(&mut self, error: Diagnostic) {
        self.fatal = Some(error);
    }

    pub fn has_unknown(&self) -> bool {
        self.unknown.is_some()
    }

    /// Raises the first error that applies.
    pub fn check(&self, is_in_template: bool) -> Outcome {
        let first = self.unknown.as_ref().filter(|_| !is_in_template).or(self.fatal.as_ref());
        first.map_or(Ok(()), |error| Err(error.clone().into()))
    }
}
