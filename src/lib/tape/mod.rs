//! `tape-punch`: turns G-code into punched tape, and back. `docs/tape.md` has the rules.
//!
//! [`punch`] reads the program twice. The first pass, in `program`, checks its characters and learns its style. The
//! second, in `split`, turns its blocks into rows and shares them out among reels; `modal` knows where a reel can safely
//! end, and what the next one must restate. A reel's image can then be saved, drawn by [`draw`] or sent over a serial
//! [`Link`]. [`Image`] reads one back.

mod code;
mod image;
mod length;
mod modal;
mod options;
mod picture;
mod program;
mod read;
mod serial;
mod split;
mod title;

pub use code::Code;
pub use image::Tape;
pub use length::Length;
pub use options::Options;
pub use picture::draw;
pub use read::Image;
pub(crate) use read::is_image;
pub use serial::{Flow, Framing, Link};
pub use title::Title;

use crate::diag::{Failed, Log, Sources, unreadable};
use crate::{spool, text};
use std::io::{BufRead, Read};

/// Bytes read ahead to tell what the input is.
pub(crate) const HEAD: u64 = 64 << 10;

/// Makes the reels of G-code. `name` is the file's name, for messages. Whatever cannot be punched is reported in the log.
pub fn punch(mut input: impl Read, name: &str, options: &Options, log: &mut Log) -> Result<Tape, Failed> {
    let (mut head, mut text) = (vec![], spool::writer());
    input.by_ref().take(HEAD).read_to_end(&mut head).map_err(unreadable)?;
    log.sources.declare(0, name, Sources::fingerprint(&text::decode(&head)));
    let style = program::scan(head, input, options.code, &mut text, log)?;
    let mut splitter = split::Splitter::new(options, &style, log);
    let (mut text, mut line) = (spool::reread(text)?, String::new());
    while text.read_line(&mut line)? > 0 {
        splitter.take(line.trim_end())?;
        line.clear();
    }
    splitter.finish()
}
