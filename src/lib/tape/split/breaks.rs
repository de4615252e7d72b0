//! Recognises where the program itself asks for a new reel: at a BREAK comment, or at an end code.

use crate::diag::Place;
use crate::tape::program::{Line, LineKind, Style};

/// A change of reel that the program asks for.
#[derive(Debug, PartialEq)]
pub enum ReelChange {
    /// The BREAK comment here was followed by M0. Blocks must be added to end one reel and start the next.
    AtStop(Place),
    /// The program has ended, and what follows is a complete program too.
    NewProgram,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum After {
    #[default]
    Block,
    BreakComment(Place),
    /// The M0 that follows a BREAK comment.
    BreakStop(Place),
    /// M2 or M30.
    EndCode {
        at_break: bool,
    },
    /// The `%` that follows an end code.
    ClosingPercent,
}

#[derive(Default)]
pub struct Breaks(After);

impl Breaks {
    /// Whether the program is in the middle of neither a BREAK nor its ending.
    pub fn is_running(&self) -> bool {
        self.0 == After::Block
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.0, After::EndCode { .. } | After::ClosingPercent)
    }

    pub fn note_break_comment(&mut self, place: Place) {
        if self.is_running() {
            self.0 = After::BreakComment(place);
        }
    }

    pub fn note_block(&mut self, line: &Line) {
        self.0 = match self.0 {
            after if line.end_code().is_some() => After::EndCode { at_break: matches!(after, After::BreakComment(_)) },
            After::BreakComment(place) if line.has_code('M', &[0]) && !line.has_block_delete() => {
                After::BreakStop(place)
            }
            _ => After::Block,
        };
    }

    /// The change that is due before a line of this kind. Must be called for every line that is not blank.
    pub fn change_before(&mut self, kind: LineKind, style: &Style) -> Option<ReelChange> {
        let is_percent = kind == LineKind::RewindStop;
        let change = match self.0 {
            After::BreakStop(place) => ReelChange::AtStop(place),
            After::EndCode { .. } if is_percent && style.ends_with_percent() => {
                self.0 = After::ClosingPercent;
                return None;
            }
            After::EndCode { at_break } if at_break || style.is_words_only() => ReelChange::NewProgram,
            After::ClosingPercent if is_percent => ReelChange::NewProgram,
            _ => return None,
        };
        self.0 = After::Block;
        Some(change)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_break_counts_only_if_a_stop_or_an_end_code_comes_next() {
        let change = |block| {
            let mut breaks = Breaks::default();
            breaks.note_break_comment(Place::default());
            breaks.note_block(&Line::new(block));
            breaks.change_before(LineKind::Code, &Style::default())
        };
        assert_eq!(change("M0"), Some(ReelChange::AtStop(Place::default())));
        assert_eq!(change("M30"), Some(ReelChange::NewProgram));
        assert_eq!(["/M0", "G0 X1"].map(change), [None, None]);
    }
}
