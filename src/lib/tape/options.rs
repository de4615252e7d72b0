//! The settings of the punch, and the rows that they give a block or a title.

use super::code::{BLANK, Code};
use super::length::{Length, ROWS_IN_AN_INCH};
use super::title::Title;

/// Blank rows between a title and the rewind stop.
const AFTER_TITLE: usize = 2 * ROWS_IN_AN_INCH as usize;

/// How a tape is punched.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The tape code; ISO by default.
    pub code: Code,
    /// Blank tape at each end of a reel.
    pub leader: Length,
    /// A man-readable title, punched in the leader.
    pub title: Option<Title>,
    /// Open a reel with a rewind stop, if the program does not.
    pub rewind_stop: bool,
    /// Pad each block to an even number of rows, for a control's TV check.
    pub tv: bool,
    /// The greatest length of one reel, including its leader and trailer.
    pub max_length: Option<Length>,
}

impl Default for Options {
    fn default() -> Self {
        let leader = Length::of_rows(12 * ROWS_IN_AN_INCH);
        Options { code: Code::Iso, leader, title: None, rewind_stop: true, tv: false, max_length: None }
    }
}

impl Options {
    /// Appends the rows of a block and its end-of-block. The code must have all of its characters.
    pub(super) fn encode(&self, block: &str, rows: &mut Vec<u8>) {
        self.code.punch(block.as_bytes(), rows);
        self.code.punch(if self.tv && block.len().is_multiple_of(2) { b" \n" } else { b"\n" }, rows);
    }

    pub(super) fn encoded(&self, blocks: &[String]) -> Vec<u8> {
        let mut rows = vec![];
        blocks.iter().for_each(|block| self.encode(block, &mut rows));
        rows
    }

    /// The title, with the reel's number if one is given, and the blank tape after it.
    pub(super) fn title_rows(&self, number: Option<usize>) -> Vec<u8> {
        let rows = |title: &Title| [title.rows(number, self.code), vec![BLANK; AFTER_TITLE]].concat();
        self.title.as_ref().map_or(vec![], rows)
    }
}
