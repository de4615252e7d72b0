//! The source line that each record and each message refers to.

use crate::diag::Place;

/// The source number of the input file in messages, when the records keep the numbers of their original sources.
const PRINTED_FILE: u16 = u16::MAX - 1;

/// A file that `cl-print` wrote says which line of the original source made each record. Records then carry that line,
/// while messages about the file still refer to the file's own.
#[derive(Default)]
pub struct SourceLines {
    input: Place,
    original: Option<Place>,
}

impl SourceLines {
    /// For `cl-print`'s text, which declares its own sources.
    pub fn of_printed_text() -> SourceLines {
        SourceLines { input: Place { source: PRINTED_FILE, line: 0 }, original: Some(Place::default()) }
    }

    /// The line of the input that is being read.
    #[inline]
    pub fn input(&self) -> Place {
        self.input
    }

    #[inline]
    pub fn set_input_line(&mut self, line: u32) {
        self.input.line = line;
    }

    pub fn set_original(&mut self, place: Place) {
        self.original = Some(place);
    }

    /// Moves on by so many lines of the original source, if there is one.
    pub fn advance_original(&mut self, lines: u32) {
        self.original = self.original.map(|place| Place { line: place.line.saturating_add(lines), ..place });
    }

    /// Whether `cl-print` wrote the input, so that its records are to be restored exactly and not corrected.
    pub fn is_printed(&self) -> bool {
        self.original.is_some()
    }

    #[inline]
    pub fn for_record(&self) -> Place {
        self.original.unwrap_or(self.input)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn records_take_the_original_line_once_there_is_one() {
        let mut lines = SourceLines::default();
        lines.set_input_line(5);
        lines.advance_original(2);
        assert_eq!(lines.for_record().line, 5);
        lines.set_original(Place { source: 1, line: 40 });
        lines.advance_original(2);
        assert_eq!((lines.for_record(), lines.input().line), (Place { source: 1, line: 42 }, 5));
    }
}
