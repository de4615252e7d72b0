//! `cltape::tape`, as it was released.

use crate::checks::AutoTraits;
use cltape::diag::{Failed, Log};
use cltape::tape::{Code, Flow, Framing, Image, Length, Link, Options, Tape, Title, draw, punch};
use std::fmt::{Debug, Display};
use std::io::{self, BufRead, Read, Write};
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

open_enum!(Code { Eia, Iso });
implements!(Code: Clone, Copy, Debug, PartialEq, Eq, Display, AutoTraits);

implements!(Tape: AutoTraits);
const _: fn(&Tape) -> Code = Tape::code;
const _: fn(&Tape) -> usize = Tape::reels;
const _: fn(&Tape, usize) -> u64 = Tape::rows;

fn tape_image(tape: &mut Tape, reel: usize) -> io::Result<impl Read + '_> {
    Tape::image(tape, reel)
}

implements!(Length: Clone, Copy, Debug, PartialEq, Eq, FromStr<Err = String>, AutoTraits);

open_enum!(Flow { XonXoff, RtsCts, None });
implements!(Flow: Clone, Copy, Debug, PartialEq, Eq, AutoTraits);

implements!(Framing: Clone, Copy, Debug, PartialEq, Eq, FromStr<Err = String>, AutoTraits);

open_struct!(Link {
    device: PathBuf,
    baud: u32,
    framing: Framing,
    flow: Flow,
    row_time: Duration,
    block_delay: Duration,
    wait: bool,
    timeout: Duration,
});
implements!(Link: Clone, Debug, AutoTraits);
const _: fn(PathBuf) -> Link = Link::new;

fn link_send(link: &Link, image: impl Read, rows: u64, code: Code) -> Result<(), Failed> {
    Link::send(link, image, rows, code)
}

fn call_draw(image: impl Read, rows: u64, code: Code, out: &mut dyn Write) -> Result<(), Failed> {
    draw(image, rows, code, out)
}

implements!(Image: AutoTraits);

fn image_load(input: impl Read, stated: Option<Code>) -> Result<Image, Failed> {
    Image::load(input, stated)
}

const _: fn(&Image) -> Code = Image::code;
const _: fn(&Image) -> u64 = Image::rows;
const _: fn(&mut Image) -> io::Result<&mut dyn BufRead> = Image::holes;
const _: fn(&mut Image, bool, &mut dyn Write, &mut Log) -> Result<(), Failed> = Image::read;

implements!(Title: Clone, Debug, PartialEq, Eq, FromStr<Err = String>, AutoTraits);

open_struct!(Options {
    code: Code,
    leader: Length,
    title: Option<Title>,
    rewind_stop: bool,
    tv: bool,
    max_length: Option<Length>,
});
implements!(Options: Clone, Debug, Default, AutoTraits);

fn call_punch(input: impl Read, name: &str, options: &Options, log: &mut Log) -> Result<Tape, Failed> {
    punch(input, name, options, log)
}

#[test]
fn a_punched_program_reads_back() {
    let (mut log, mut text) = (Log::default(), vec![]);
    let mut tape = punch(&b"G1X12Y5\nM30\n"[..], "part.nc", &Options::default(), &mut log).unwrap();
    let mut image = Image::load(tape.image(0).unwrap(), None).unwrap();
    assert_eq!((tape.reels(), image.code(), image.rows()), (1, Code::Iso, tape.rows(0)));
    image.read(false, &mut text, &mut log).unwrap();
    assert!(String::from_utf8(text).unwrap().contains("G1X12Y5\nM30\n"));
}
