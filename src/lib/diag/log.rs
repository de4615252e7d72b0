//! What a stage has to say, held until it is known whether an earlier stage failed.

use super::{Diagnostic, Severity, Sources, Span};
use std::collections::HashSet;

/// Beyond this many of one severity, messages are only counted, so that memory stays bounded.
const KEPT: [usize; 3] = [100, 200, 100_000];

/// Why a stage stopped.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failed {
    /// For this reason, which has yet to be logged.
    With(Diagnostic),
    /// For the errors in the log.
    Logged,
    /// An earlier stage failed, and has said why.
    Upstream,
    /// Whatever reads the output has closed it.
    ClosedPipe,
}

impl Failed {
    /// Gives a place to a reason that has none.
    pub fn at(self, span: impl Into<Span>) -> Failed {
        if let Failed::With(error) = self { Failed::With(error.at(span)) } else { self }
    }
}

impl From<Diagnostic> for Failed {
    fn from(diagnostic: Diagnostic) -> Self {
        Failed::With(diagnostic)
    }
}

impl From<std::io::Error> for Failed {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Failed::ClosedPipe,
            _ => Failed::With(Diagnostic::error(format!("cannot write the output: {error}"))),
        }
    }
}

/// A stage's diagnostics, and the sources that they point into.
#[derive(Debug, Default)]
pub struct Log {
    pub sources: Sources,
    kept: Vec<Diagnostic>,
    seen: HashSet<(Severity, Option<Span>, String)>,
    counts: [usize; 3],
}

impl Log {
    /// Keeps a diagnostic. A loop that draws the same one at the same place again adds nothing.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let severity = diagnostic.severity();
        let key = (severity, diagnostic.span(), diagnostic.message().to_owned());
        if self.seen.contains(&key) {
            return;
        }
        self.counts[severity as usize] += 1;
        if self.counts[severity as usize] <= KEPT[severity as usize] {
            if severity != Severity::Listing {
                self.seen.insert(key);
            }
            self.kept.push(diagnostic);
        }
    }

    /// Puts what several passes found into the order of the source. Listings keep their order, and come first.
    pub(crate) fn sort(&mut self) {
        let place = |diagnostic: &Diagnostic| {
            diagnostic.calls().last().copied().or(diagnostic.span()).map(|span| (span.place, span.start))
        };
        self.kept.sort_by_key(place);
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.kept
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.counts[severity as usize]
    }

    /// How many messages were counted but not kept.
    pub fn left_out(&self) -> usize {
        self.counts.iter().sum::<usize>() - self.kept.len()
    }
}
