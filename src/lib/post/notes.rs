//! Warnings that are given once, with a count, however often their cause comes.

use crate::diag::{Diagnostic, Log, Place};

/// Kinds that are told apart.
const MOST_KINDS: usize = 100;
/// Lines for standard error.
const MOST_PRINTED: usize = 100_000;

#[derive(Default)]
pub struct Notes {
    /// What is said of each kind, where it first came, and how often.
    kinds: Vec<(String, Place, u64)>,
    /// Text for the operator that the tape cannot hold.
    printed: Vec<String>,
    /// Whether any feed or speed on the tape is less than the program's.
    pub slowed: bool,
    /// Whether any is more, or is not the tip's.
    pub hastened: bool,
}

impl Notes {
    pub fn warn(&mut self, place: Place, message: &str) {
        let known = |kinds: &[(String, Place, u64)], message: &str| kinds.iter().position(|kind| kind.0 == message);
        let message = if self.kinds.len() < MOST_KINDS || known(&self.kinds, message).is_some() {
            message
        } else {
            "other statements have no effect"
        };
        match known(&self.kinds, message) {
            Some(n) => self.kinds[n].2 += 1,
            None => self.kinds.push((message.to_owned(), place, 1)),
        }
    }

    pub fn print(&mut self, text: &str) {
        if self.printed.len() < MOST_PRINTED {
            self.printed.push(text.to_owned());
        }
    }

    pub fn report(self, log: &mut Log) {
        self.printed.into_iter().for_each(|text| log.report(Diagnostic::listing(text)));
        for (message, place, count) in self.kinds {
            log.report(
                Diagnostic::warning(if count > 1 { format!("{message} ({count} times)") } else { message }).at(place),
            );
        }
    }
}
