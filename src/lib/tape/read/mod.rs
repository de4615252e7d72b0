//! Reads a tape image back as text.

mod decode;
mod detect;

pub use detect::is_image;

use super::code::{BLANK, Code};
use super::title;
use crate::diag::{Diagnostic, Failed, Log, refuse, unreadable};
use crate::spool;
use decode::{Decoder, LONGEST_BLOCK, Row, WIDEST_LETTER};
use detect::{is_plain_text, score};
use std::io::{self, Read, Seek, Write};

/// The fewest blank rows between another punch's title and a first block that is not a rewind stop.
const LEAST_GAP: u64 = 4;

/// Whether a run of rows between blank ones is part of the program, even if one row is damaged.
fn holds_a_block(rows: &[u8], code: Code) -> bool {
    let end = code.row('\n').unwrap_or(BLANK);
    let bad = rows.iter().filter(|&&row| code.character(row).is_none()).count();
    match rows.iter().position(|&row| row == end) {
        Some(_) if rows.len() > WIDEST_LETTER => true,
        Some(at) => at > 0 && bad <= 1,
        None => bad == 1 && matches!(rows, [_, .., last] if (last ^ end).count_ones() == 1),
    }
}

/// A whole image, whose code is known.
pub struct Image {
    rows: spool::Reader,
    length: u64,
    code: Code,
}

impl Image {
    /// Reads an image of a byte for each row, and detects its code. A code that is `stated` must be the tape's.
    pub fn load(mut input: impl Read, stated: Option<Code>) -> Result<Image, Failed> {
        let mut held = spool::writer();
        let length = io::copy(&mut input, &mut held).map_err(unreadable)?;
        let mut image = Image { rows: spool::reread(held)?, length, code: Code::Iso };
        let mut scores = [0; 2];
        for (total, code) in scores.iter_mut().zip(Code::ALL) {
            *total = score(image.holes()?.bytes().map_while(Result::ok), code);
        }
        let found = Code::ALL[usize::from(scores[1] > scores[0])];
        image.code = found;
        let mut rows = image.holes()?.bytes().map_while(Result::ok).filter(|&row| row != BLANK).peekable();
        if rows.peek().is_none() {
            return refuse("the tape is blank", "check that it is the right file");
        }
        if is_plain_text(rows) {
            return refuse("this is plain text, not a tape image", "to punch it, leave out --read");
        }
        match stated {
            _ if scores == [0; 2] => refuse(
                "this is not a tape in EIA or ISO code: it has no whole block",
                "check that it is the right file",
            ),
            Some(code) if code != found => {
                refuse(format!("the tape is in {found} code, not {code}"), "leave out --code, and it is detected")
            }
            _ => Ok(image),
        }
    }

    /// The code that it is punched in.
    pub fn code(&self) -> Code {
        self.code
    }

    /// Its length, at ten rows to the inch.
    pub fn rows(&self) -> u64 {
        self.length
    }

    /// A byte for each row, with channel 1 as its lowest bit.
    pub fn holes(&mut self) -> io::Result<&mut dyn io::BufRead> {
        self.rows.rewind()?;
        Ok(&mut self.rows)
    }

    /// All but the rows that a control ignores.
    fn significant(&mut self) -> io::Result<impl Iterator<Item = io::Result<Row>>> {
        let code = self.code;
        let rows = self.holes()?.bytes().zip(1..).map(|(holes, number)| Ok((number, holes?)));
        Ok(rows.filter(move |row| !matches!(row, Ok((_, holes)) if code.ignores(*holes))))
    }

    /// The number of the program's first row. A title from another punch may hold any rows at all, so it is
    /// recognised by the blanks between its letters, and gives a warning.
    fn start(&mut self, log: &mut Log) -> io::Result<u64> {
        let code = self.code;
        // Among the rows that are not this tool's own title: the first, the first since a gap, and the last.
        let (mut first, mut since_gap, mut last) = (None, 0, 0);
        let (mut run, mut start) = (Vec::<Row>::new(), None);
        for row in self.significant()?.chain([Ok((0, BLANK))]) {
            let row = row?;
            if row.1 != BLANK && run.len() < LONGEST_BLOCK {
                run.push(row);
                continue;
            }
            let holes: Vec<u8> = run.iter().map(|row| row.1).collect();
            if let Some(&(number, _)) = run.first().filter(|_| !title::is_letter(&holes, code)) {
                since_gap = if first.is_none() || number - last > LEAST_GAP { number } else { since_gap };
                (first, last) = (first.or(Some(number)), run[run.len() - 1].0);
                if holds_a_block(&holes, code) {
                    start = Some(if code.character(holes[0]) == Some('%') { number } else { since_gap });
                    break;
                }
            }
            run.clear();
        }
        if let Some((first, start)) = first.zip(start).filter(|(first, start)| first < start) {
            let warning =
                format!("the holes from row {first} to the first block, at row {start}, are taken for a title");
            log.report(Diagnostic::warning(warning));
        }
        Ok(start.or(first).unwrap_or(1))
    }

    /// Writes the text. The opening rewind stop is left out unless `keeps_stop` is true. Bad rows are reported in the log.
    pub fn read(&mut self, keeps_stop: bool, out: &mut dyn Write, log: &mut Log) -> Result<(), Failed> {
        let (code, start) = (self.code, self.start(log)?);
        let mut decoder = Decoder::new(code, keeps_stop, out, log);
        for row in self.significant()? {
            let row = row?;
            if row.0 >= start {
                decoder.take(row)?;
            }
        }
        decoder.finish()
    }
}
