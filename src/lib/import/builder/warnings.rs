//! Warnings that wait to be reported. A large file would repeat them thousands of times, so each is given once.

use crate::diag::Diagnostic;

#[derive(Default)]
pub struct Warnings {
    pending: Vec<Diagnostic>,
    given: Vec<String>,
}

impl Warnings {
    /// Adds a warning, unless it has been given already.
    pub fn once(&mut self, message: &str, help: &str) {
        if !self.given.iter().any(|given| given == message) {
            self.given.push(message.to_owned());
            self.push(Diagnostic::warning(message).help(help));
        }
    }

    pub fn push(&mut self, warning: Diagnostic) {
        self.pending.push(warning);
    }

    #[inline]
    pub fn any_pending(&self) -> bool {
        !self.pending.is_empty()
    }

    #[inline]
    pub fn take(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.pending)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_warning_is_not_repeated_after_it_has_been_taken() {
        let mut warnings = Warnings::default();
        ["a", "b", "a"].into_iter().for_each(|message| warnings.once(message, "help"));
        assert_eq!(warnings.take().len(), 2);
        warnings.once("b", "help");
        assert!(!warnings.any_pending());
    }
}
