//! `tape-punch`: NC text to punched tape, and back. `docs/tape.md` has the rules.
//!
//! `survey` reads the whole text and checks its characters. `reels` then turns its blocks into rows, and ends a reel
//! where the program or its length says; `state` knows where that is safe, and what the next reel must say again.
//! The `image` of a reel goes to a file, a `picture` or a serial `link`.

mod block;
mod code;
mod image;
mod link;
mod picture;
mod read;
mod reels;
mod restart;
mod state;
mod survey;
mod title;

pub use code::Code;
pub use link::{Flow, Framing, Link};
pub use title::Title;

pub(crate) use image::Tape;
pub(crate) use picture::draw;
pub(crate) use read::{Image, is_image};

use crate::diag::{Diagnostic, Failed, Log};
use std::io::{BufRead, BufReader, BufWriter, Read, Seek};
use std::str::FromStr;
use tempfile::SpooledTempFile;

const ROWS_IN_AN_INCH: u64 = 10;
/// Inches in one leader.
const LONGEST_LEADER: f64 = 10_000.0;

/// How a tape is punched.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub code: Code,
    /// Blank tape at each end of a reel.
    pub leader: Length,
    pub title: Option<Title>,
    /// Open a reel with a rewind stop, if the program does not.
    pub rewind_stop: bool,
    /// Pad each block to an even number of rows, for a control's TV check.
    pub tv: bool,
    /// Of one reel, with its leader and trailer.
    pub max_length: Option<Length>,
}

impl Default for Options {
    fn default() -> Self {
        let leader = Length { rows: 12 * ROWS_IN_AN_INCH };
        Options { code: Code::Iso, leader, title: None, rewind_stop: true, tv: false, max_length: None }
    }
}

/// A length of tape. It is read from a number of inches, or from one that ends in `in`, `ft`, `mm` or `m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    rows: u64,
}

impl Length {
    /// The same as `parse`, within the limit for a leader.
    pub fn leader(text: &str) -> Result<Length, String> {
        let length: Length = text.parse()?;
        let fits = length.rows as f64 <= LONGEST_LEADER * ROWS_IN_AN_INCH as f64;
        fits.then_some(length).ok_or_else(|| format!("a leader is at most {LONGEST_LEADER} inches"))
    }

    /// The whole rows that fit.
    fn inches(inches: f64) -> Length {
        Length { rows: (inches * ROWS_IN_AN_INCH as f64 + 1e-6) as u64 }
    }
}

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Length, String> {
        let units = [("in", 1.0), ("ft", 12.0), ("mm", 1.0 / 25.4), ("m", 1000.0 / 25.4), ("", 1.0)];
        let text = text.to_ascii_lowercase();
        let inches = units
            .into_iter()
            .find_map(|(unit, inches)| Some(crate::text::parse_number(text.strip_suffix(unit)?.trim())? * inches));
        (inches.filter(|inches| (0.0..1e12).contains(inches)).map(Length::inches))
            .ok_or_else(|| "expected inches, or a length such as 300ft or 90m".into())
    }
}

/// Makes the reels of a program, whose text starts with `head`. What cannot be punched is in the log.
pub(crate) fn punch(head: Vec<u8>, rest: impl Read, options: &Options, log: &mut Log) -> Result<Tape, Failed> {
    let mut text = spool();
    let style = survey::survey(head, rest, options.code, &mut text, log)?;
    let mut winder = reels::Winder::new(options, &style, log);
    let (mut text, mut line) = (reread(text)?, String::new());
    while text.read_line(&mut line)? > 0 {
        winder.take(line.trim_end())?;
        line.clear();
    }
    winder.finish()
}

/// In memory at first, then in a temporary file.
fn spool() -> BufWriter<SpooledTempFile> {
    BufWriter::with_capacity(1 << 16, SpooledTempFile::new(4 << 20))
}

fn reread(spool: BufWriter<SpooledTempFile>) -> std::io::Result<BufReader<SpooledTempFile>> {
    let mut held = spool.into_inner().map_err(std::io::IntoInnerError::into_error)?;
    held.rewind()?;
    Ok(BufReader::with_capacity(1 << 16, held))
}

fn unreadable(error: std::io::Error) -> Failed {
    Diagnostic::error(format!("cannot read the input: {error}")).into()
}
