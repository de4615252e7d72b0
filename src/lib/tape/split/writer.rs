//! Collects the program's rows, and keeps count of which are on which reel and of how long the current reel is.

use crate::diag::Outcome;
use crate::spool;
use crate::tape::code::BLANK;
use crate::tape::image::{Reel, Tape};
use crate::tape::options::Options;
use std::io::{self, Read, Write};

/// Offsets count the rows of the program's own blocks, from the start of the first reel.
pub struct ReelWriter<'a> {
    options: &'a Options,
    body: spool::Writer,
    finished: Vec<Reel>,
    reel: Reel,
    /// The length of the current reel's title.
    title_rows: usize,
}

impl<'a> ReelWriter<'a> {
    pub fn new(options: &'a Options) -> Self {
        let title_rows = options.title_rows(Some(1)).len();
        ReelWriter { options, body: spool::writer(), finished: vec![], reel: Reel::default(), title_rows }
    }

    /// The number of the current reel, counting from 1.
    pub fn number(&self) -> usize {
        self.finished.len() + 1
    }

    /// Where the next block goes.
    pub fn offset(&self) -> u64 {
        self.reel.body.end
    }

    /// Whether none of the program is on the current reel yet.
    pub fn is_empty(&self) -> bool {
        self.reel.body.is_empty()
    }

    pub fn punch(&mut self, block: &str) -> io::Result<()> {
        let mut rows = Vec::with_capacity(block.len() + 2);
        self.options.encode(block, &mut rows);
        self.reel.body.end += rows.len() as u64;
        self.body.write_all(&rows)
    }

    /// Leaves blank tape between two blocks.
    pub fn feed_blank(&mut self, rows: u64) -> io::Result<()> {
        if rows > 0 {
            self.reel.body.end += io::copy(&mut io::repeat(BLANK).take(rows), &mut self.body)?;
        }
        Ok(())
    }

    pub fn lengthen_leader(&mut self, rows: u64) {
        self.reel.leader += rows;
    }

    pub fn lengthen_trailer(&mut self, rows: u64) {
        self.reel.trailer += rows;
    }

    /// Notes that the program opens this reel with its own `%`, so that none is added.
    pub fn note_opening_stop(&mut self) {
        self.reel.has_stop = true;
    }

    /// Whether the reel opens with a rewind stop, either the program's or an added one.
    pub fn opens_with_stop(&self) -> bool {
        self.options.rewind_stop || self.reel.has_stop
    }

    /// The rows of the reel that are not the program's: leader, title, added blocks and trailer.
    pub fn overhead(&self) -> u64 {
        self.reel.rows(self.options, self.title_rows) - (self.reel.body.end - self.reel.body.start)
    }

    /// Whether the reel is short enough if it ends at `offset` with the `closing` blocks.
    pub fn fits(&self, offset: u64, closing: &[String]) -> bool {
        self.options.max_length.is_none_or(|most| {
            self.overhead() + (offset - self.reel.body.start) + self.options.encoded(closing).len() as u64
                <= most.rows()
        })
    }

    /// Whether a split at `offset` leaves less to punch. It does not if the next reel's `opening` is longer than what
    /// this reel has held.
    pub fn gains_by_split(&self, offset: u64, opening: &[String]) -> bool {
        offset - self.reel.body.start + self.reel.opening.len() as u64 > self.options.encoded(opening).len() as u64
    }

    /// Ends the reel at `offset` with the `closing` blocks. The rest moves to a new reel, after the `opening` blocks.
    pub fn split(&mut self, offset: u64, closing: &[String], opening: &[String]) {
        let next = Reel {
            trailer: std::mem::take(&mut self.reel.trailer),
            has_stop: opening.first().is_some_and(|block| block == "%"),
            opening: self.options.encoded(opening),
            body: offset..self.reel.body.end,
            ..Reel::default()
        };
        (self.reel.body.end, self.reel.closing) = (offset, self.options.encoded(closing));
        self.finished.push(std::mem::replace(&mut self.reel, next));
        self.title_rows = self.options.title_rows(Some(self.number())).len();
    }

    pub fn finish(mut self) -> Outcome<Tape> {
        self.finished.push(self.reel);
        Ok(Tape::new(self.options.clone(), self.finished, spool::reread(self.body)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tape::length::Length;

    #[test]
    fn a_reel_counts_its_leaders_rewind_stop_and_added_blocks() {
        let options =
            Options { leader: Length::of_rows(5), max_length: Some(Length::of_rows(20)), ..Options::default() };
        let mut writer = ReelWriter::new(&options);
        ["G0X1", "G0X2"].into_iter().for_each(|block| writer.punch(block).unwrap());
        // Two leaders of 5, 2 rows for the `%`, 5 for each block and 3 for M2.
        let closing = ["M2".to_owned()];
        assert!(writer.fits(5, &closing) && !writer.fits(10, &[]));
        writer.split(5, &closing, &["G90".into()]);
        let tape = writer.finish().unwrap();
        assert_eq!([tape.rows(0), tape.rows(1)], [20, 21]);
    }
}
