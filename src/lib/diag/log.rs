//! What a stage has to say, held until it is known whether an earlier stage failed.

use super::{Diagnostic, Severity, Sources, Span};
use std::collections::HashSet;
use std::path::Path;

/// Beyond this many of one severity, messages are only counted, so that memory stays bounded.
const KEPT: [usize; 3] = [100, 200, 100_000];

/// A stage's diagnostics, and the sources that they point into.
#[derive(Debug, Default)]
pub struct Log {
    /// The files that places count in. Each stage notes those that it meets.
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

    /// Those that were kept: up to 100 errors and 200 warnings.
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
