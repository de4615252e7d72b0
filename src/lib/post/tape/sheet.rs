//! Lines of the tape: words put together, numbered and counted.

use super::Outcome;
use super::grid::Counts;
use crate::diag::{Diagnostic, Place};
use crate::machine::{Format, Profile, Syntax};
use crate::post::step::Numbering;
use crate::post::{Listing, Role};
use crate::text::{SCALED_WIDTH, push_scaled, write_scaled};
use std::io::Write;

/// Characters that a block's number and its mark for skipping may take.
pub const NUMBER_WIDTH: usize = 12;
/// Bytes gathered for each write.
const BATCH: usize = 64 << 10;

struct Numbers {
    on: bool,
    /// Of the last block that had one in the sequence.
    last: Option<u64>,
    next: Option<u64>,
    step: u64,
    every: u64,
    /// Blocks to go before the next that is numbered.
    waiting: u64,
    /// For the next block alone.
    once: Option<u64>,
}

pub struct Sheet<'a> {
    format: &'a Format,
    syntax: Syntax,
    out: &'a mut dyn Write,
    /// Whole lines, and from `start` on the block being put together.
    pending: Vec<u8>,
    start: usize,
    numbers: Numbers,
    lines: u32,
    roles: Option<Vec<(u32, Role)>>,
    pub place: Place,
    pub skippable: bool,
    pub listing: Option<Listing>,
}

impl<'a> Sheet<'a> {
    pub fn new(profile: &'a Profile, listing: Option<Listing>, keeps_roles: bool, out: &'a mut dyn Write) -> Self {
        let (format, klartext) = (&profile.format, profile.syntax == Syntax::Klartext);
        let step = if klartext { 1 } else { u64::from(format.sequence_step) };
        let numbers = Numbers {
            on: step > 0,
            last: None,
            next: klartext.then_some(0),
            step: step.max(1),
            every: 1,
            waiting: 0,
            once: None,
        };
        let (roles, place) = (keeps_roles.then(Vec::new), Place::default());
        Sheet {
            format,
            syntax: profile.syntax,
            out,
            pending: vec![],
            start: 0,
            numbers,
            lines: 0,
            roles,
            place,
            skippable: false,
            listing,
        }
    }

    pub fn finish(self) -> (Option<Listing>, Vec<(u32, Role)>) {
        (self.listing, self.roles.unwrap_or_default())
    }

    pub fn lines(&self) -> u32 {
        self.lines
    }

    /// Says what the lines that follow come from.
    #[inline]
    pub fn begin(&mut self, place: Place, role: Role) {
        self.place = place;
        if let Some(roles) = self.roles.as_mut().filter(|roles| roles.last().is_none_or(|last| last.1 != role)) {
            roles.pop_if(|last| last.0 > self.lines);
            roles.push((self.lines + 1, role));
        }
    }

    pub fn renumber(&mut self, numbering: Numbering) {
        let numbers = &mut self.numbers;
        match numbering {
            Numbering::Once(number) => numbers.once = Some(number),
            Numbering::Switch(on) => numbers.on = on,
            Numbering::From { first, step, every } => {
                *numbers = Numbers { on: true, next: first, step, every, waiting: 0, ..*numbers }
            }
        }
    }

    fn next_number(&mut self) -> Option<u64> {
        let (numbers, largest) = (&mut self.numbers, self.format.largest_sequence.map_or(u64::MAX, u64::from));
        if numbers.once.is_some() || !numbers.on {
            return numbers.once.take();
        }
        if numbers.waiting > 0 {
            numbers.waiting -= 1;
            return None;
        }
        let number = numbers.next.take().unwrap_or(numbers.last.unwrap_or(0) + numbers.step);
        (numbers.last, numbers.waiting) =
            (Some(if number > largest { numbers.step.min(largest) } else { number }), numbers.every - 1);
        numbers.last
    }

    #[inline]
    pub fn word(&mut self, text: &str) -> &mut Self {
        if self.pending.len() > self.start {
            self.format.separator.bytes().for_each(|byte| self.pending.push(byte));
        } else if self.skippable || self.numbers.on || self.numbers.once.is_some() {
            self.open_block();
        }
        // Words are too short for a call to memcpy to pay.
        text.bytes().for_each(|byte| self.pending.push(byte));
        self
    }

    fn open_block(&mut self) {
        if let Some(mark) = self.format.block_delete.as_ref().filter(|_| self.skippable) {
            self.pending.extend_from_slice(mark.as_bytes());
        }
        if let Some(number) = self.next_number() {
            self.pending.extend_from_slice(if self.syntax == Syntax::Klartext { b"" } else { b"N" });
            self.pending.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
            self.pending.extend_from_slice(self.format.separator.as_bytes());
        }
    }

    /// A word with `count` of the last of so many decimals.
    #[inline]
    pub fn number(&mut self, letter: &str, count: i64, decimals: usize) -> &mut Self {
        if self.format.decimal_point {
            return self.decimal(letter, count, decimals);
        }
        self.word(letter).pending.extend_from_slice(itoa::Buffer::new().format(count).as_bytes());
        self
    }

    /// The same, with its point whatever the form of positions.
    pub fn decimal(&mut self, letter: &str, count: i64, decimals: usize) -> &mut Self {
        self.word(letter);
        push_scaled(&mut self.pending, count, decimals, self.format.trailing_point);
        self
    }

    /// The same for a position, which may need its sign.
    #[inline]
    pub fn signed(&mut self, letter: &str, count: i64, decimals: usize) -> &mut Self {
        if self.format.plus_sign && count >= 0 {
            self.number(&format!("{letter}+"), count, decimals)
        } else {
            self.number(letter, count, decimals)
        }
    }

    /// Whether [`Sheet::position`] writes what [`Sheet::signed`] would, with no block too long.
    pub fn takes_positions(&self) -> bool {
        let format = self.format;
        let fits = format.longest_line >= NUMBER_WIDTH + 3 * (SCALED_WIDTH - 4);
        fits && format.decimal_point && !format.plus_sign && format.separator.len() < 2 && self.listing.is_none()
    }

    /// A whole block, of the axes that change.
    #[inline]
    pub fn position(&mut self, from: Counts, to: Counts, decimals: usize) -> Outcome {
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

    #[inline]
    pub fn end(&mut self) -> Outcome {
        if self.pending.len() - self.start > self.format.longest_line {
            let error =
                format!("this block is longer than the {} characters that the control takes", self.format.longest_line);
            return Err(Diagnostic::error(error).into());
        }
        self.pending.push(b'\n');
        self.lines = self.lines.saturating_add(1);
        if let Some(listing) = &mut self.listing {
            listing.block(self.place, &self.pending[self.start..])?;
        }
        self.start = self.pending.len();
        if self.start >= BATCH { self.flush() } else { Ok(()) }
    }

    /// A line with no number and no mark.
    pub fn line(&mut self, text: &str) -> Outcome {
        self.pending.extend_from_slice(text.as_bytes());
        self.end()
    }

    /// One that starts with a blank goes on with the block before it.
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
