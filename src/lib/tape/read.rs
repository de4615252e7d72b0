//! A tape image back to text.

use super::code::{BLANK, Code};
use super::title;
use crate::diag::{Diagnostic, Failed, Log, unreadable};
use crate::spool;
use std::io::{self, Read, Seek, Write};

/// Rows in the widest letter of any title.
const WIDEST_LETTER: usize = 8;
/// Blank rows that must part a title of unknown lettering from a first block that is not a rewind stop.
const LEAST_GAP: u64 = 4;
/// Rows in a block.
const LONGEST_BLOCK: usize = 1 << 18;
/// Bad rows that are reported.
const MOST_FAULTS: usize = 10;
/// Characters of a block that a message shows.
const QUOTED: usize = 60;

/// A row's number, from 1 at the start of the image, and its holes.
type Row = (u64, u8);

/// How many rows lie in unbroken stretches of a code's characters that run up to an end of block.
fn score(rows: impl Iterator<Item = u8>, code: Code) -> u64 {
    let (mut total, mut stretch) = (0, 0);
    for row in rows.filter(|&row| !code.ignores(row)) {
        match code.character(row) {
            Some('\n') if stretch == 0 => {}
            Some('\n') => total += std::mem::take(&mut stretch) + 1,
            Some(_) => stretch += 1,
            None => stretch = 0,
        }
    }
    total
}

/// Whether rows that lie between blank ones are of the program, though one of them be damaged.
fn holds_a_block(rows: &[u8], code: Code) -> bool {
    let end = code.row('\n').unwrap_or(BLANK);
    let bad = rows.iter().filter(|&&row| code.character(row).is_none()).count();
    match rows.iter().position(|&row| row == end) {
        Some(_) if rows.len() > WIDEST_LETTER => true,
        Some(at) => at > 0 && bad <= 1,
        None => bad == 1 && matches!(rows, [_, .., last] if (last ^ end).count_ones() == 1),
    }
}

/// Whether a file that starts so is a tape image, and not text.
pub fn is_image(head: &[u8]) -> bool {
    let holes = head.iter().filter(|&&row| row != BLANK).count() as u64;
    let is_leader = head.len() > 100 && holes == 0;
    let reads = |code| score(head.iter().copied(), code) * 10 > holes * 9;
    let is_titled = |code| {
        head.split(|&row| row == BLANK).find(|run| !run.is_empty()).is_some_and(|run| title::is_letter(run, code))
            && Code::ALL.into_iter().any(|code| score(head.iter().copied(), code) > 4)
    };
    is_leader || !head.is_ascii() && Code::ALL.into_iter().any(|code| reads(code) || is_titled(code))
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
        let refuse = |why: &str, help: &str| Err(Diagnostic::error(why).help(help).into());
        let mut rows = image.holes()?.bytes().map_while(Result::ok).filter(|&row| row != BLANK).peekable();
        if rows.peek().is_none() {
            return refuse("the tape is blank", "check that it is the right file");
        }
        let is_text = |row: u8| matches!(row, b' '..=b'~' | b'\t' | b'\r' | b'\n' | 0x1a);
        let (count, odd) = rows
            .try_fold((0u64, 0u64), |(count, odd), row| {
                is_text(row).then(|| (count + 1, odd + u64::from(row.count_ones() % 2)))
            })
            .unwrap_or((0, 0));
        if odd > 1 && odd * 10 > count {
            return refuse("this is plain text, not a tape image", "to punch it, leave out --read");
        }
        match stated {
            _ if scores == [0; 2] => refuse(
                "this is not a tape in EIA or ISO code: it has no whole block",
                "check that it is the right file",
            ),
            Some(code) if code != found => {
                refuse(&format!("the tape is in {found} code, not {code}"), "leave out --code, and it is detected")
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

    /// The number of the program's first row. Lettering of other people's making may hold any rows at all, so it is
    /// told by the blanks between its letters, and draws a warning.
    fn start(&mut self, log: &mut Log) -> io::Result<u64> {
        let code = self.code;
        // Of the rows that are not this tool's own lettering: the first, and the first since a gap.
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

    /// Writes the text, less the opening rewind stop unless that is to be kept. Bad rows go in the log.
    pub fn read(&mut self, keeps_stop: bool, out: &mut dyn Write, log: &mut Log) -> Result<(), Failed> {
        let (code, start) = (self.code, self.start(log)?);
        let mut reader = Reader { code, keeps_stop, out, log, block: vec![], blocks: 0, faults: 0, opens_reel: true };
        for row in self.significant()? {
            let row = row?;
            if row.0 >= start {
                reader.take(row)?;
            }
        }
        reader.finish()
    }
}

struct Reader<'a> {
    code: Code,
    keeps_stop: bool,
    out: &'a mut dyn Write,
    log: &'a mut Log,
    block: Vec<Row>,
    blocks: u64,
    faults: usize,
    opens_reel: bool,
}

impl Reader<'_> {
    fn take(&mut self, row: Row) -> Result<(), Failed> {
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

    /// With `?` for a bad row.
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
            self.log.report(error.help(format!("the block reads `{text:.QUOTED$}`; mend the tape, or read it again")));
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

    fn finish(mut self) -> Result<(), Failed> {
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
