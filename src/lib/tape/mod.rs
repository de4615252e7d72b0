//! `tape-punch`: NC text to punched tape, and back. `docs/tape.md` has the rules.
//!
//! `survey` reads the whole text and checks its characters. `reels` then turns its blocks into rows, and ends a reel
//! where the program or its length says; `state` knows where that is safe, and what the next reel must say again.
//! The `image` of a reel goes to a file, a `picture` or a serial `link`.

mod block;
mod code;
mod image;
mod length;
mod link;
mod picture;
mod read;
mod reels;
mod restart;
mod state;
mod survey;
mod title;

pub use code::Code;
pub use image::Tape;
pub use length::Length;
pub use link::{Flow, Framing, Link};
pub use picture::draw;
pub use read::Image;
pub(crate) use read::is_image;
pub use title::Title;

use crate::diag::{Failed, Log, Sources, unreadable};
use crate::{spool, text};
use std::io::{BufRead, Read};

const ROWS_IN_AN_INCH: u64 = 10;
/// Bytes read ahead to tell what the input is.
pub(crate) const HEAD: u64 = 64 << 10;

/// How a tape is punched.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// ISO by default.
    pub code: Code,
    /// Blank tape at each end of a reel.
    pub leader: Length,
    /// Lettered in the leader, for a person to read.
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

/// Makes the reels of an NC program. `name` is the file's, for messages. What cannot be punched is in the log.
pub fn punch(mut input: impl Read, name: &str, options: &Options, log: &mut Log) -> Result<Tape, Failed> {
    let (mut head, mut text) = (vec![], spool::writer());
    input.by_ref().take(HEAD).read_to_end(&mut head).map_err(unreadable)?;
    log.sources.declare(0, name, Sources::fingerprint(&text::decode(&head)));
    let style = survey::survey(head, input, options.code, &mut text, log)?;
    let mut winder = reels::Winder::new(options, &style, log);
    let (mut text, mut line) = (spool::reread(text)?, String::new());
    while text.read_line(&mut line)? > 0 {
        winder.take(line.trim_end())?;
        line.clear();
    }
    winder.finish()
}
