//! A stage's messages. They are held back until it is known whether an earlier stage failed.

use super::{Diagnostic, Severity, Sources, Span};
use std::collections::HashSet;
use std::path::Path;

/// The most errors, warnings and listings that are kept. Any more are only counted, so that memory stays bounded.
const MOST_KEPT: [usize; 3] = [100, 200, 100_000];

/// A stage's diagnostics, and the sources that they point into.
#[derive(Debug, Default)]
pub struct Log {
    /// The source files that the diagnostics point into. Each stage adds those that it meets.
    pub sources: Sources,
    kept: Vec<Diagnostic>,
    seen: HashSet<(Severity, Option<Span>, String)>,
    counts: [usize; 3],
}

impl Log {
    /// Keeps a diagnostic. The same message at the same place, as from a loop, is kept only once.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let severity = diagnostic.severity();
        let key = (severity, diagnostic.span(), diagnostic.message().to_owned());
        if self.seen.contains(&key) {
            return;
        }
        self.counts[severity as usize] += 1;
        if self.counts[severity as usize] <= MOST_KEPT[severity as usize] {
            if severity != Severity::Listing {
                self.seen.insert(key);
            }
            self.kept.push(diagnostic);
        }
    }

    /// Makes a part program the first source, and returns what messages call it.
    pub(crate) fn begin_program(&mut self, path: Option<&Path>, text: &str) -> Result<String, Diagnostic> {
        let name = path.map_or("<stdin>".into(), |path| path.display().to_string());
        match self.sources.add(&name, text) {
            Some(0) => Ok(name),
            _ => Err(Diagnostic::error("each translation needs a log of its own")),
        }
    }

    /// Puts what several passes found into the order of the source. Listings keep their order, and come first.
    pub(crate) fn sort(&mut self) {
        let place = |diagnostic: &Diagnostic| {
            diagnostic.calls().last().copied().or(diagnostic.span()).map(|span| (span.place, span.start))
        };
        self.kept.sort_by_key(place);
    }

    /// The diagnostics that were kept, with at most 100 errors and 200 warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.kept
    }

    /// How many were reported, whether kept or not.
    pub fn count(&self, severity: Severity) -> usize {
        self.counts[severity as usize]
    }

    /// How many messages were counted but not kept.
    pub fn left_out(&self) -> usize {
        self.counts.iter().sum::<usize>() - self.kept.len()
    }
}
