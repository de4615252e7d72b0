//! Runs `tape-punch`, whose output may be several files, a picture or a serial line.

use super::common::Common;
use super::exit::{conclude, usage_error};
use super::output::{Destination, Spool};
use crate::cl::{Content, MAGIC, Reader};
use crate::diag::{Diagnostic, Log, Outcome, refuse};
use crate::tape::{self, Code, Image, Link, Tape};
use crate::text;
use std::io::{self, BufWriter, Cursor, IsTerminal, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Punches G-code: to the `link` if there is one, and else to the output. `reel` picks one, counting from 1.
pub fn run_punch(common: &Common, options: &tape::Options, link: Option<&Link>, reel: Option<usize>) -> ExitCode {
    if let Some(error) = bad_usage(common, options, link) {
        return usage_error(error);
    }
    let mut log = Log::default();
    let outcome = punch(common, options, &mut log).and_then(|mut tape| {
        let count = tape.reels();
        let reels = match reel {
            Some(reel) if (1..=count).contains(&reel) => reel - 1..reel,
            Some(reel) => return refuse(format!("there is no reel {reel}"), format!("the tape has {count}")),
            None => 0..count,
        };
        let Some(link) = link else { return write_reels(common, &mut tape, reels, reel.is_none(), &mut log) };
        if reels.len() > 1 {
            return refuse(format!("the tape has {count} reels"), "send them one at a time, with --reel 1 and so on");
        }
        common.check_log(&log)?;
        // The operator must see the warnings before the machine moves.
        conclude(Ok(()), std::mem::take(&mut log));
        let (rows, code) = (tape.rows(reels.start), tape.code());
        link.send(tape.image(reels.start)?, rows, code)
    });
    conclude(outcome, log)
}

/// Turns a tape image into text, or draws it. Its code is detected, and must be `code` if that is given.
pub fn run_tape_reader(common: &Common, code: Option<Code>, keeps_rewind_stop: bool) -> ExitCode {
    let mut log = Log::default();
    let outcome = open(common).and_then(|(_, head, rest)| {
        let (mut image, mut out) = (Image::load(Cursor::new(head).chain(rest), code)?, Spool::default());
        if has_extension(common, "svg") {
            let (rows, code) = (image.rows(), image.code());
            tape::draw(image.holes()?, rows, code, &mut out)?;
        } else {
            image.read(keeps_rewind_stop, &mut out, &mut log)?;
        }
        common.check_log(&log)?;
        out.deliver(Destination::open(common.output.as_deref())?)
    });
    conclude(outcome, log)
}

fn has_extension(common: &Common, wanted: &str) -> bool {
    common.output.as_deref().and_then(Path::extension).is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn bad_usage(common: &Common, options: &tape::Options, link: Option<&Link>) -> Option<Diagnostic> {
    let (why, help) = match link {
        Some(link) if !link.framing.carries_channel_8() && (options.code == Code::Eia || options.title.is_some()) => {
            ("EIA code and titles need all 8 channels, and this framing has 7 data bits", "use --framing 8N1 or 8N2")
        }
        Some(link) if link.wait && link.flow != tape::Flow::XonXoff => {
            ("--wait waits for an XON, which this --flow ignores", "leave out one of them")
        }
        None if common.output_file().is_none() && io::stdout().is_terminal() => return Some(terminal()),
        None if has_extension(common, "png") || has_extension(common, "html") => {
            ("a tape is drawn only in SVG", "name a file that ends in .svg")
        }
        _ => return None,
    };
    Some(Diagnostic::error(why).help(help))
}

fn terminal() -> Diagnostic {
    Diagnostic::error("a tape image is binary, and is not written to a terminal")
        .help("name a file with -o, a picture with -o FILE.svg, or a serial port with --device")
}

/// The input's name, its first bytes and the rest. It is an error if it is empty, or a stream.
fn open(common: &Common) -> Outcome<(String, Vec<u8>, Box<dyn Read>)> {
    let input = common.input()?;
    let (name, help) = (input.name(), input.help_if_empty());
    let (head, rest) = input.split_at(tape::HEAD)?;
    if head.is_empty() {
        return refuse(format!("{name} is empty, so there is no tape"), help);
    }
    if head.starts_with(MAGIC) {
        let mut stream = Reader::new(Cursor::new(head).chain(rest))?;
        stream.drain()?;
        let (what, missing) = match stream.content() {
            Content::Instructions => ("instruction records", "apt-calc and apt-post"),
            Content::CutterLocations => ("cutter locations", "apt-post"),
        };
        return refuse(format!("{name} holds {what}, not G-code"), format!("put {missing} before this tool"));
    }
    Ok((name, head, rest))
}

fn punch(common: &Common, options: &tape::Options, log: &mut Log) -> Outcome<Tape> {
    let (name, head, rest) = open(common)?;
    if tape::is_image(&head) {
        return refuse(format!("{name} is a tape image already"), "turn it into text with --read");
    }
    if text::is_binary(&text::decode(&head).replace('\0', "")) {
        return refuse(format!("{name} is a binary file, not G-code"), "give this tool the program as plain text");
    }
    tape::punch(Cursor::new(head).chain(rest), &name, options, log)
}

/// `part.tape` as `part-2.tape`.
fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    path.extension().into_iter().for_each(|extension| name.extend([".".as_ref(), extension]));
    path.with_file_name(name)
}

/// Every file is complete before any takes its name. `is_all` says that no reel has been picked.
fn write_reels(common: &Common, tape: &mut Tape, reels: Range<usize>, is_all: bool, log: &mut Log) -> Outcome {
    let (count, output) = (reels.len(), common.output_file());
    let file = output.filter(|path| !std::fs::metadata(path).is_ok_and(|old| !old.is_file()));
    let outputs: Vec<(Option<PathBuf>, Range<usize>)> = match file {
        Some(file) if count > 1 => reels.map(|reel| (Some(numbered(file, reel + 1)), reel..reel + 1)).collect(),
        _ => vec![(output.map(Path::to_owned), reels)],
    };
    if count > outputs.len() {
        let warning = Diagnostic::warning(format!("the tape has {count} reels, which are written one after another"));
        log.report(warning.help("-o FILE gives a file for each, and --reel picks one"));
    }
    if let Some(file) = file.filter(|_| is_all) {
        let others = if count > 1 { vec![file.to_owned(), numbered(file, count + 1)] } else { vec![numbered(file, 1)] };
        for other in others.iter().filter(|other| other.exists()) {
            let warning = Diagnostic::warning(format!("{} is not part of this tape", other.display()));
            log.report(warning.help("if it is left from an earlier one, remove it"));
        }
    }
    common.check_log(log)?;
    let (mut written, is_picture) = (vec![], has_extension(common, "svg"));
    for (path, reels) in &outputs {
        let destination = Destination::open(path.as_deref())?;
        if !is_picture && matches!(&destination, Destination::Special(device) if device.is_terminal()) {
            return Err(terminal().into());
        }
        let mut out = BufWriter::with_capacity(1 << 16, destination);
        for reel in reels.clone() {
            let (rows, code) = (tape.rows(reel), tape.code());
            if is_picture {
                tape::draw(tape.image(reel)?, rows, code, &mut out)?;
            } else {
                io::copy(&mut tape.image(reel)?, &mut out)?;
            }
        }
        out.flush()?;
        written.push(out.into_parts().0);
    }
    written.into_iter().try_for_each(Destination::keep)?;
    for (path, reels) in outputs.iter().filter(|_| outputs.len() > 1) {
        let (name, feet) = (path.clone().unwrap_or_default(), text::Rounded(tape.rows(reels.start) as f64 / 120.0, 1));
        log.report(Diagnostic::listing(format!("reel {} of {count}: {}, {feet} ft", reels.end, name.display())));
    }
    Ok(())
}
