//! The limit on a program's work, which stops an endless loop: `--max-statements`.

use super::fault::{Fault, Outcome};
use crate::diag::Diagnostic;

/// Work is counted in statements. A large pattern, surface or listing counts as several, so memory is bounded too.
pub struct Budget {
    limit: u64,
    remaining: u64,
}

impl Budget {
    /// Each statement that is written in the main program adds four to `limit`, so that length alone does not reach it.
    pub fn new(limit: u64, written: usize) -> Budget {
        Budget { limit, remaining: limit.saturating_add(4 * written as u64) }
    }

    pub fn spend(&mut self, statements: usize) -> Outcome {
        self.remaining = self.remaining.checked_sub(statements as u64).ok_or_else(|| {
            let error = Diagnostic::error(format!("the program is still running after {} statements", self.limit));
            Fault::Fatal(
                error.help("look for a loop that never ends; if there is none, raise the limit with --max-statements"),
            )
        })?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_statement_after_the_last_allowed_is_fatal() {
        let mut budget = Budget::new(10, 2);
        assert_eq!(budget.spend(10 + 4 * 2), Ok(()));
        assert!(matches!(budget.spend(1), Err(Fault::Fatal(_))));
    }
}
