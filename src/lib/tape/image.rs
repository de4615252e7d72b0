//! Reels as rows of holes.

use super::code::BLANK;
use super::{Code, Options, ROWS_IN_AN_INCH};
use crate::spool;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::ops::Range;

/// Blank rows between a title and the rewind stop.
const AFTER_TITLE: usize = 2 * ROWS_IN_AN_INCH as usize;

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
    /// Its share of the program's rows.
    pub body: Range<u64>,
}

impl Options {
    /// Adds the rows of a block, all of whose characters the code has.
    pub(super) fn encode(&self, block: &str, rows: &mut Vec<u8>) {
        let padding = (self.tv && block.len().is_multiple_of(2)).then_some(' ');
        rows.extend(block.chars().chain(padding).chain(['\n']).filter_map(|character| self.code.row(character)));
    }

    pub(super) fn encoded(&self, blocks: &[String]) -> Vec<u8> {
        let mut rows = vec![];
        blocks.iter().for_each(|block| self.encode(block, &mut rows));
        rows
    }

    /// The title and the blank after it.
    pub(super) fn lettering(&self, number: Option<usize>) -> Vec<u8> {
        let rows = |title: &super::Title| [title.rows(number, self.code), vec![BLANK; AFTER_TITLE]].concat();
        self.title.as_ref().map_or(vec![], rows)
    }
}

impl Reel {
    fn lacks_stop(&self, options: &Options) -> bool {
        options.rewind_stop && !self.has_stop
    }

    /// How many rows it has, with so many of lettering.
    pub fn rows(&self, options: &Options, lettering: usize) -> u64 {
        let added = lettering + 2 * usize::from(self.lacks_stop(options)) + self.opening.len() + self.closing.len();
        2 * options.leader.rows + self.leader + self.trailer + added as u64 + (self.body.end - self.body.start)
    }
}

/// A whole program, ready to be punched. Reels count from 0 here.
pub struct Tape {
    pub(super) options: Options,
    pub(super) reels: Vec<Reel>,
    pub(super) body: spool::Reader,
}

impl Tape {
    /// The code that it is punched in.
    pub fn code(&self) -> Code {
        self.options.code
    }

    /// How many it has.
    pub fn reels(&self) -> usize {
        self.reels.len()
    }

    fn lettering(&self, reel: usize) -> Vec<u8> {
        self.options.lettering((self.reels.len() > 1).then_some(reel + 1))
    }

    /// A reel's length, at ten rows to the inch. Panics if there is no such reel.
    pub fn rows(&self, reel: usize) -> u64 {
        self.reels[reel].rows(&self.options, self.lettering(reel).len())
    }

    /// A byte for each row, with channel 1 as its lowest bit. Panics if there is no such reel.
    pub fn image(&mut self, reel: usize) -> io::Result<impl Read + '_> {
        let (mut head, reel, options) = (self.lettering(reel), &self.reels[reel], &self.options);
        if reel.lacks_stop(options) {
            options.encode("%", &mut head);
        }
        self.body.seek(SeekFrom::Start(reel.body.start))?;
        let blank = |more| io::repeat(BLANK).take(options.leader.rows + more);
        Ok((blank(reel.leader).chain(Cursor::new(head)).chain(&*reel.opening))
            .chain(self.body.by_ref().take(reel.body.end - reel.body.start))
            .chain(&*reel.closing)
            .chain(blank(reel.trailer)))
    }
}
