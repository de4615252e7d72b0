//! A punched program as reels, and each reel as rows of holes.

use super::code::{BLANK, Code};
use super::options::Options;
use crate::spool;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::ops::Range;

/// What one reel holds.
#[derive(Debug, Default)]
pub struct Reel {
    /// Blank rows that the program asks for, besides those of the options.
    pub leader: u64,
    pub trailer: u64,
    /// Whether the program itself opens the reel with a rewind stop.
    pub has_stop: bool,
    /// The rows of blocks that are added before and after the program's own.
    pub opening: Vec<u8>,
    pub closing: Vec<u8>,
    /// The range of the program's own rows that is on this reel.
    pub body: Range<u64>,
}

impl Reel {
    fn lacks_stop(&self, options: &Options) -> bool {
        options.rewind_stop && !self.has_stop
    }

    /// How many rows it has, if its title takes `title_rows`.
    pub fn rows(&self, options: &Options, title_rows: usize) -> u64 {
        let added = title_rows + 2 * usize::from(self.lacks_stop(options)) + self.opening.len() + self.closing.len();
        2 * options.leader.rows() + self.leader + self.trailer + added as u64 + (self.body.end - self.body.start)
    }
}

/// A whole program, ready to be punched. Its methods number the reels from 0.
pub struct Tape {
    options: Options,
    reels: Vec<Reel>,
    body: spool::Reader,
}

impl Tape {
    /// `body` has the rows of the program's own blocks, which the reels share out.
    pub(super) fn new(options: Options, reels: Vec<Reel>, body: spool::Reader) -> Tape {
        Tape { options, reels, body }
    }

    /// The code that it is punched in.
    pub fn code(&self) -> Code {
        self.options.code
    }

    /// The number of reels.
    pub fn reels(&self) -> usize {
        self.reels.len()
    }

    fn title_rows(&self, reel: usize) -> Vec<u8> {
        self.options.title_rows((self.reels.len() > 1).then_some(reel + 1))
    }

    /// A reel's length, at ten rows to the inch. Panics if there is no such reel.
    pub fn rows(&self, reel: usize) -> u64 {
        self.reels[reel].rows(&self.options, self.title_rows(reel).len())
    }

    /// A byte for each row, with channel 1 as its lowest bit. Panics if there is no such reel.
    pub fn image(&mut self, reel: usize) -> io::Result<impl Read + '_> {
        let (mut head, reel, options) = (self.title_rows(reel), &self.reels[reel], &self.options);
        if reel.lacks_stop(options) {
            options.encode("%", &mut head);
        }
        self.body.seek(SeekFrom::Start(reel.body.start))?;
        let blank = |more| io::repeat(BLANK).take(options.leader.rows() + more);
        Ok((blank(reel.leader).chain(Cursor::new(head)).chain(&*reel.opening))
            .chain(self.body.by_ref().take(reel.body.end - reel.body.start))
            .chain(&*reel.closing)
            .chain(blank(reel.trailer)))
    }
}
