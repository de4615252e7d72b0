//! Messages, placed at the statement that is running and traced through the macro calls that led to it.

use crate::apt::value::Name;
use crate::diag::{Diagnostic, Log, Severity, Sources, Span};
use std::collections::HashSet;

/// Where the program is.
#[derive(Default)]
pub struct Location {
    span: Span,
    /// The CALL statements under way, outermost first.
    calls: Vec<Span>,
}

impl Location {
    /// The command that is running.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The CALL statements that led here, innermost first.
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = Span> {
        self.calls.iter().rev().copied()
    }
}

pub struct Reporter<'log> {
    log: &'log mut Log,
    location: Location,
    /// Words that have had their one warning.
    warned: HashSet<Name>,
    /// Each place that has had an error, followed by the calls that led there.
    failed_places: HashSet<Vec<Span>>,
}

impl<'log> Reporter<'log> {
    pub fn new(log: &'log mut Log) -> Self {
        Reporter { log, location: Location::default(), warned: HashSet::new(), failed_places: HashSet::new() }
    }

    pub fn location(&self) -> &Location {
        &self.location
    }

    pub fn move_to(&mut self, span: Span) {
        self.location.span = span;
    }

    pub fn enter_call(&mut self, call: Span) {
        self.location.calls.push(call);
    }

    pub fn leave_call(&mut self) {
        self.location.calls.pop();
    }

    /// A loop that fails at one place fails there on every turn, so only the first error at a place is kept.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let calls: Vec<Span> = self.location.calls().collect();
        let diagnostic = diagnostic.at(self.location.span).called_from(&calls);
        let places = diagnostic.span().into_iter().chain(calls).collect();
        if diagnostic.severity() != Severity::Error || self.failed_places.insert(places) {
            self.log.report(diagnostic);
        }
    }

    /// Reports a warning about `word` unless there has been one.
    pub fn warn_once(&mut self, word: &Name, warning: impl FnOnce() -> Diagnostic) {
        if self.warned.insert(word.clone()) {
            self.report(warning());
        }
    }

    pub fn has_warned(&self, word: &str) -> bool {
        self.warned.contains(word)
    }

    /// Shows text that the program asked for, with PRINT or TITLES.
    pub fn print(&mut self, text: impl Into<String>) {
        self.log.report(Diagnostic::listing(text));
    }

    pub fn sources(&self) -> &Sources {
        &self.log.sources
    }

    /// Whether the source text of `span` has a blank in it, where the writer may have meant a comma.
    pub fn has_blank(&self, span: Span) -> bool {
        let text = self.sources().text(span.place.source);
        text.and_then(|text| text.get(span.start as usize..span.end as usize))
            .is_some_and(|text| text.contains(char::is_whitespace))
    }

    pub fn into_log(self) -> &'log mut Log {
        self.log
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_has_one_error_for_each_call_that_reaches_it() {
        let (mut log, at) = (Log::default(), |start| Span { start, ..Span::default() });
        let mut reporter = Reporter::new(&mut log);
        for (call, message) in [(1, "first"), (1, "second"), (2, "third")] {
            reporter.enter_call(at(call));
            reporter.move_to(at(9));
            reporter.report(message.into());
            reporter.leave_call();
        }
        let kept: Vec<_> =
            log.diagnostics().iter().map(|error| (error.message(), error.span(), error.calls())).collect();
        assert_eq!(kept, [("first", Some(at(9)), &[at(1)][..]), ("third", Some(at(9)), &[at(2)])]);
    }
}
