//! Turns rows of holes into blocks of text, and reports bad rows.

use crate::diag::{Diagnostic, Failed, Log};
use crate::tape::code::{BLANK, Code};
use crate::tape::title;
use std::io::Write;

/// The most rows in a letter of any punch's title.
pub const WIDEST_LETTER: usize = 8;
/// The most rows in a block.
pub const LONGEST_BLOCK: usize = 1 << 18;
/// The most bad rows that are reported.
const MOST_FAULTS: usize = 10;
/// The most characters of a block that a message shows.
const QUOTED: usize = 60;

/// A row's number, counting from 1 at the start of the image, and its holes.
pub type Row = (u64, u8);

pub struct Decoder<'a> {
    code: Code,
    keeps_stop: bool,
    out: &'a mut dyn Write,
    log: &'a mut Log,
    block: Vec<Row>,
    blocks: u64,
    faults: usize,
    opens_reel: bool,
}

impl<'a> Decoder<'a> {
    /// The opening `%` is written only if `keeps_stop` is true.
    pub fn new(code: Code, keeps_stop: bool, out: &'a mut dyn Write, log: &'a mut Log) -> Self {
        Decoder { code, keeps_stop, out, log, block: vec![], blocks: 0, faults: 0, opens_reel: true }
    }

    pub fn take(&mut self, row: Row) -> Result<(), Failed> {
        if row.1 != BLANK {
            self.block.push(row);
        } else if let Some(&(_, before)) = self.block.last().filter(|last| last.1 != BLANK) {
            let holes: Vec<u8> = self.block.iter().take(WIDEST_LETTER).map(|row| row.1).collect();
            if title::is_letter(&holes, self.code) {
                // Another reel follows.
                self.block.clear();
            } else if holes.len() == 1 && self.code.character(before) == Some('%') {
                return self.end_block();
            } else {
                self.block.push(row);
            }
        }
        if self.block.len() > LONGEST_BLOCK {
            let error = format!("the block that starts at row {} has no end", self.block[0].0);
            return Err(Diagnostic::error(error).help("check that it is the right file").into());
        }
        if self.code.character(row.1) == Some('\n') { self.end_block() } else { Ok(()) }
    }

    /// The current block, with `?` for a bad row.
    fn text(&self) -> String {
        let rows = self.block.iter().filter(|row| row.1 != BLANK || self.code == Code::Eia);
        let mut text: String = rows.map(|row| self.code.character(row.1).unwrap_or('?')).collect();
        text.truncate(text.trim_end().len());
        text
    }

    fn end_block(&mut self) -> Result<(), Failed> {
        self.blocks += 1;
        let (code, text) = (self.code, self.text());
        // ISO ignores a blank row. In EIA it may be a digit whose one hole was not punched.
        let is_bad = |row: &&Row| code.character(row.1).is_none() && (row.1 != BLANK || code == Code::Eia);
        for &(number, holes) in self.block.iter().filter(is_bad) {
            let channels: Vec<_> = (1..=8).filter(|n| holes >> (n - 1) & 1 == 1).map(|n| n.to_string()).collect();
            let has = if holes == BLANK { "no holes".into() } else { format!("holes in {}", channels.join("-")) };
            let (fault, why) = match (code.has_parity(holes), code) {
                (true, _) => ("unknown character", "has no such character"),
                (false, Code::Eia) => ("parity error", "needs an odd number"),
                (false, Code::Iso) => ("parity error", "needs an even number"),
            };
            let error = Diagnostic::error(format!("{fault} in row {number}, block {}", self.blocks));
            let error = error.help(format!("the row has {has}, and {code} code {why}"));
            self.log
                .report(error.help(format!("the block reads `{text:.QUOTED$}`; repair the tape, or read it again")));
            self.faults += 1;
            if self.faults == MOST_FAULTS {
                return Err(Diagnostic::error(format!("the reading stops after {MOST_FAULTS} bad rows")).into());
            }
        }
        self.block.clear();
        if !(std::mem::take(&mut self.opens_reel) && text == "%" && !self.keeps_stop) {
            writeln!(self.out, "{text}")?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<(), Failed> {
        self.take((0, BLANK))?;
        self.block.pop_if(|row| row.1 == BLANK);
        let Some(&(last, _)) = self.block.last() else { return Ok(()) };
        let faults = self.faults;
        // A bad row may be the end of block itself.
        self.end_block()?;
        if self.faults == faults {
            let error =
                Diagnostic::error(format!("the tape stops at row {last}, in the middle of block {}", self.blocks));
            return Err(error.help("it is torn, or was not read to its end").into());
        }
        Ok(())
    }
}
