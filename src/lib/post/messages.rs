//! Warnings that are given once, with a count, however often their cause comes.

use crate::diag::{Diagnostic, Log, Place};

/// Different warnings that are kept apart. Any more are counted together.
const MOST_KINDS: usize = 100;
/// Lines of the operator's text for standard error.
const MOST_PRINTED: usize = 100_000;

/// How the tape's feeds and spindle speeds differ from the program's. `--verify` allows for these.
#[derive(Clone, Copy, Default)]
pub struct RateChanges {
    /// Whether any is lower.
    pub lowered: bool,
    /// Whether any is higher, or is the feed of the axes and not of the tool's tip.
    pub raised: bool,
}

#[derive(Default)]
pub struct Messages {
    /// Each warning, where it first came, and how often.
    warnings: Vec<(String, Place, u64)>,
    /// Text for the operator, where the tape cannot hold comments.
    printed: Vec<String>,
    rate_changes: RateChanges,
}

impl Messages {
    pub fn warn(&mut self, place: Place, message: &str) {
        let find = |message: &str| self.warnings.iter().position(|warning| warning.0 == message);
        let has_room = self.warnings.len() < MOST_KINDS || find(message).is_some();
        let message = if has_room { message } else { "other statements have no effect" };
        match find(message) {
            Some(n) => self.warnings[n].2 += 1,
            None => self.warnings.push((message.to_owned(), place, 1)),
        }
    }

    pub fn print(&mut self, text: &str) {
        if self.printed.len() < MOST_PRINTED {
            self.printed.push(text.to_owned());
        }
    }

    pub fn note_lower_rate(&mut self, is_lower: bool) {
        self.rate_changes.lowered |= is_lower;
    }

    pub fn note_higher_rate(&mut self, is_higher: bool) {
        self.rate_changes.raised |= is_higher;
    }

    pub fn rate_changes(&self) -> RateChanges {
        self.rate_changes
    }

    #[cfg(test)]
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(|warning| &*warning.0)
    }

    pub fn report(self, log: &mut Log) {
        self.printed.into_iter().for_each(|text| log.report(Diagnostic::listing(text)));
        for (message, place, count) in self.warnings {
            let message = if count > 1 { format!("{message} ({count} times)") } else { message };
            log.report(Diagnostic::warning(message).at(place));
        }
    }
}
