//! Whether a CL file is complete. Text has no checksum, so only its closing statement shows that it was not cut short.

use crate::diag::{Outcome, refuse};
use crate::import::dialects::{EndMarker, Unfinished};

pub struct FileEnd {
    marker: EndMarker,
    has_partno: bool,
    /// Whether a closing statement has come since the last move.
    is_closed: bool,
    has_fini: bool,
}

impl FileEnd {
    pub fn new(marker: EndMarker) -> FileEnd {
        FileEnd { marker, has_partno: false, is_closed: false, has_fini: false }
    }

    pub fn note_partno(&mut self) {
        self.has_partno = true;
    }

    #[inline]
    pub fn note_move(&mut self) {
        self.is_closed = false;
    }

    pub fn note_end(&mut self) {
        self.is_closed |= self.marker != EndMarker::Fini;
    }

    pub fn note_fini(&mut self) {
        (self.is_closed, self.has_fini) = (true, true);
    }

    #[inline]
    pub fn check_not_past_fini(&self) -> Outcome {
        if self.has_fini {
            return refuse("there is more after FINI", "files cannot be joined with cat; give one at a time");
        }
        Ok(())
    }

    /// What the file lacks if it ends here. `own` is the dialect's answer, for [`EndMarker::Own`].
    pub fn unfinished(&self, has_unused_tangent: bool, own: Option<Unfinished>) -> Option<Unfinished> {
        Some(match self.marker {
            _ if has_unused_tangent && !self.is_closed => Unfinished::Certainly("the arc that its last INDIRV begins"),
            EndMarker::Own => return own.filter(|_| !self.has_fini),
            _ if self.is_closed => return None,
            EndMarker::IfNamed if !self.has_partno => Unfinished::Possibly("FINI"),
            EndMarker::Fini | EndMarker::IfNamed => Unfinished::Certainly("FINI"),
            EndMarker::EndOrFini => Unfinished::Certainly("END or FINI"),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn end_closes_a_file_only_where_the_dialect_allows_and_no_move_follows() {
        let [mut strict, mut lenient] = [EndMarker::Fini, EndMarker::EndOrFini].map(FileEnd::new);
        strict.note_end();
        lenient.note_end();
        assert_eq!(strict.unfinished(false, None), Some(Unfinished::Certainly("FINI")));
        assert_eq!(lenient.unfinished(false, None), None);
        lenient.note_move();
        assert_eq!(lenient.unfinished(false, None), Some(Unfinished::Certainly("END or FINI")));
    }

    #[test]
    fn a_partno_makes_a_missing_fini_an_error() {
        let mut end = FileEnd::new(EndMarker::IfNamed);
        assert_eq!(end.unfinished(false, None), Some(Unfinished::Possibly("FINI")));
        end.note_partno();
        assert_eq!(end.unfinished(false, None), Some(Unfinished::Certainly("FINI")));
    }
}
