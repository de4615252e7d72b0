//! Lines of the tape: words put together into blocks, which are numbered, marked for block delete, and counted.

use super::grid::Counts;
use super::sequence::Sequence;
use crate::cl::Numbering;
use crate::diag::{Diagnostic, Outcome, Place};
use crate::machine::Format;
use crate::post::listing::Transcript;
use crate::text::{SCALED_WIDTH, push_scaled, write_scaled};
use std::io::Write;

/// Characters that a block's number and its `/` may take.
pub const NUMBER_WIDTH: usize = 12;
/// Bytes gathered for each write.
const BATCH: usize = 64 << 10;

pub struct BlockWriter<'a> {
    format: &'a Format,
    out: &'a mut dyn Write,
    /// Whole lines, and from `start` on the block being put together.
    pending: Vec<u8>,
    start: usize,
    sequence: Sequence,
    /// What stands before a block's number: `N`, or nothing.
    number_prefix: &'static str,
    lines: u32,
    /// The source line that the blocks come from.
    place: Place,
    is_skippable: bool,
    /// A copy of each line, for the listing.
    transcript: Option<Transcript>,
}

impl<'a> BlockWriter<'a> {
    pub fn new(
        format: &'a Format,
        (sequence, number_prefix): (Sequence, &'static str),
        transcript: Option<Transcript>,
        out: &'a mut dyn Write,
    ) -> Self {
        let (pending, place) = (vec![], Place::default());
        BlockWriter {
            format,
            out,
            pending,
            start: 0,
            sequence,
            number_prefix,
            lines: 0,
            place,
            is_skippable: false,
            transcript,
        }
    }

    pub fn finish(self) -> Option<Transcript> {
        self.transcript
    }

    /// Lines written so far.
    pub fn lines(&self) -> u32 {
        self.lines
    }

    pub fn set_place(&mut self, place: Place) {
        self.place = place;
    }

    /// Whether blocks are being marked for block delete.
    pub fn is_skippable(&self) -> bool {
        self.is_skippable
    }

    pub fn set_skippable(&mut self, on: bool) {
        self.is_skippable = on;
    }

    pub fn renumber(&mut self, numbering: Numbering) {
        self.sequence.change(numbering);
    }

    #[inline]
    pub fn word(&mut self, text: &str) -> &mut Self {
        if self.pending.len() > self.start {
            self.format.separator.bytes().for_each(|byte| self.pending.push(byte));
        } else if self.is_skippable || self.sequence.is_on() {
            self.open_block();
        }
        // Words are too short for a call to memcpy to pay.
        text.bytes().for_each(|byte| self.pending.push(byte));
        self
    }

    fn open_block(&mut self) {
        if let Some(mark) = self.format.block_delete.as_ref().filter(|_| self.is_skippable) {
            self.pending.extend_from_slice(mark.as_bytes());
        }
        if let Some(number) = self.sequence.advance() {
            self.pending.extend_from_slice(self.number_prefix.as_bytes());
            self.pending.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
            self.pending.extend_from_slice(self.format.separator.as_bytes());
        }
    }

    /// A word whose value is `count` in the last of so many decimals. It has its point, as F must.
    pub fn decimal(&mut self, letter: &str, count: i64, decimals: usize) -> &mut Self {
        self.word(letter);
        push_scaled(&mut self.pending, count, decimals, self.format.trailing_point);
        self
    }

    /// The same for a position, which the control may want with a plus sign, or as a bare count with no point.
    #[inline]
    pub fn coordinate(&mut self, letter: &str, count: i64, decimals: usize) -> &mut Self {
        self.word(letter);
        if self.format.plus_sign && count >= 0 {
            self.pending.push(b'+');
        }
        if self.format.decimal_point {
            push_scaled(&mut self.pending, count, decimals, self.format.trailing_point);
        } else {
            self.pending.extend_from_slice(itoa::Buffer::new().format(count).as_bytes());
        }
        self
    }

    /// Whether [`BlockWriter::plain_line`] writes what [`BlockWriter::coordinate`] would, with no block too long.
    pub fn takes_plain_lines(&self) -> bool {
        let format = self.format;
        let fits = format.longest_line >= NUMBER_WIDTH + 3 * (SCALED_WIDTH - 4);
        fits && format.decimal_point && !format.plus_sign && format.separator.len() < 2
    }

    /// A whole block, of those among X, Y and Z that change.
    #[inline]
    pub fn plain_line(&mut self, from: Counts, to: Counts, decimals: usize) -> Outcome {
        const ROOM: usize = 3 * (SCALED_WIDTH + 2);
        self.word("");
        let (start, separator) = (self.pending.len(), self.format.separator.as_bytes());
        self.pending.extend_from_slice(&[0; ROOM]);
        let (out, mut length) = (&mut self.pending[start..], 0);
        for n in (0..3).filter(|&n| to[n] != from[n]) {
            out[length] = b"XYZ"[n];
            length += 1 + write_scaled(&mut out[length + 1..], to[n], decimals, self.format.trailing_point);
            out[length] = separator.first().copied().unwrap_or(0);
            length += separator.len();
        }
        self.pending.truncate(start + length - separator.len());
        self.end()
    }

    /// Ends the block.
    #[inline]
    pub fn end(&mut self) -> Outcome {
        if self.pending.len() - self.start > self.format.longest_line {
            let error =
                format!("this block is longer than the {} characters that the control takes", self.format.longest_line);
            return Err(Diagnostic::error(error).into());
        }
        self.pending.push(b'\n');
        self.lines = self.lines.saturating_add(1);
        if let Some(transcript) = &mut self.transcript {
            transcript.add(self.place, &self.pending[self.start..])?;
        }
        self.start = self.pending.len();
        if self.start >= BATCH { self.flush() } else { Ok(()) }
    }

    /// A line with no number and no `/`.
    pub fn line(&mut self, text: &str) -> Outcome {
        self.pending.extend_from_slice(text.as_bytes());
        self.end()
    }

    /// Whole blocks. One that starts with a blank continues the block before it, and so takes no number.
    pub fn blocks(&mut self, blocks: &[String]) -> Outcome {
        blocks
            .iter()
            .try_for_each(|block| if block.starts_with(' ') { self.line(block) } else { self.word(block).end() })
    }

    pub fn flush(&mut self) -> Outcome {
        self.out.write_all(&self.pending)?;
        self.pending.clear();
        self.start = 0;
        Ok(())
    }
}
