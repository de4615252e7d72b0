//! The targets of `.ci/fuzz/`: each parser, and the stages behind it, as a function of bytes. This is compiled only for
//! tests and fuzzing.

use crate::cl::print::{Format, print};
use crate::cl::{Body, Record, Sink};
use crate::diag::{Diagnostic, Failed, Log, render};
use crate::filter::{linearize, transform, weed};
use crate::geom::{Affine, Vec3};
use crate::import::{Dialect, Importer};
use crate::machine::{self, Profile};
use crate::{aircl, apt, calc, cl, import, nc, plot, post, siegel, tape, text, verify};
use std::io::{Cursor, sink};
use std::sync::LazyLock;

/// Runs the named target on `bytes`, and returns the messages as a tool would show them.
pub fn feed(parser: &str, bytes: &[u8]) -> String {
    let mut log = Log::default();
    if let Err(Failed::With(error)) = read(parser, bytes, &mut log) {
        log.report(error);
    }
    render(&mut log, false)
}

fn read(parser: &str, bytes: &[u8], log: &mut Log) -> Result<(), Failed> {
    static MACHINES: LazyLock<Vec<Profile>> = LazyLock::new(|| machine::built_in().collect());
    let split_after = |mark: u8| bytes.split_at(bytes.iter().position(|&byte| byte == mark).map_or(0, |at| at + 1));
    // The first line names the machine.
    let for_machine = || {
        let (name, rest) = split_after(b'\n');
        (MACHINES.iter().find(|profile| profile.name.as_bytes() == name.trim_ascii()).unwrap_or(&MACHINES[0]), rest)
    };
    match parser {
        "apt" => translate(bytes, log).map(drop),
        "siegel" => siegel::translate(&text::decode(bytes), None, &Default::default(), &mut vec![], log),
        "text" | "ibm" => {
            let options = import::Options { dialect: (parser == "ibm").then_some(Dialect::Ibm), ..Default::default() };
            print(&mut Importer::open(bytes, "input", &options)?, Format::Text, &mut sink(), log)
        }
        "stream" => print(&mut cl::Reader::new(bytes)?, Format::Text, &mut sink(), log),
        "nc" => {
            let (profile, program) = for_machine();
            let mut reader = nc::Reader::open(program, "input", profile, &Default::default())?;
            print(&mut reader, Format::Summary, &mut sink(), log)
        }
        // A form feed ends the deck.
        "cards" => {
            let (deck, tape4) = split_after(b'\x0c');
            aircl::read(aircl::Cards { name: "deck", bytes: deck }, aircl::Cards { name: "tape4", bytes: tape4 }, log)
                .map(drop)
        }
        "stl" => Ok(crate::model::stl::read("input", bytes, bytes).map(drop)?),
        "tape" => tape::Image::load(bytes, None)?.read(true, &mut sink(), log),
        "calc" => {
            calc::calculate(&mut translate(bytes, log)?.into_iter(), &mut ShortPath::default(), Default::default(), log)
        }
        "filters" => filter(path(bytes, log)?, log),
        "post" => {
            let (profile, text) = for_machine();
            post_and_verify(path(text, log)?, profile, log)
        }
        _ => panic!("there is no parser called {parser}"),
    }
}

/// Keeps records, and refuses a path that is too long for a quick run.
#[derive(Default)]
struct ShortPath {
    records: Vec<Record>,
    points: usize,
}

impl Sink for ShortPath {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        self.points += if let Body::Goto(run) = &record.body { run.tips.len() } else { 1 };
        self.records.push(record);
        if self.points < 5000 { Ok(()) } else { Err(Diagnostic::error("the path is too long to fuzz").into()) }
    }
}

fn translate(bytes: &[u8], log: &mut Log) -> Result<Vec<Record>, Failed> {
    let (options, mut records) = (apt::Options { most_statements: 2000, ..Default::default() }, vec![]);
    apt::translate(&text::decode(bytes), None, &options, &mut records, log).map(|_| records)
}

fn path(text: &[u8], log: &mut Log) -> Result<Vec<Record>, Failed> {
    let (mut importer, mut short) = (Importer::open(text, "input", &Default::default())?, ShortPath::default());
    while let Some(record) = cl::Records::read(&mut importer, log)? {
        short.put(record)?;
    }
    Ok(short.records)
}

fn filter(path: Vec<Record>, log: &mut Log) -> Result<(), Failed> {
    let [mut mirrored, mut straight] = [ShortPath::default(), ShortPath::default()];
    let operations = vec![transform::Operation::Map(Affine::mirror(Vec3::new(0.6, 0.8, 0.0), 1.0))];
    transform::transform(
        &mut path.into_iter(),
        &transform::Options { operations, tolerance: None },
        &mut mirrored,
        log,
    )?;
    let options = linearize::Options { tolerance: Some(0.01), cycles: true, ..Default::default() };
    linearize::linearize(&mut mirrored.records.clone().into_iter(), &options, &mut straight, log)?;
    let options = weed::Options { tolerance: Some(0.02), arcs: true, ..Default::default() };
    weed::weed(&mut straight.records.into_iter(), &options, &mut ShortPath::default(), log)?;
    plot::plot(&mut mirrored.records.into_iter(), &Default::default(), &mut sink(), log)
}

/// Panics if the postprocessor writes G-code that fails its own `--verify`.
fn post_and_verify(path: Vec<Record>, profile: &Profile, log: &mut Log) -> Result<(), Failed> {
    let options = post::Options { machine: Some(profile.clone()), feed: Some(10.0), listing: true, proof: true };
    // A fixed buffer refuses a long tape.
    let mut tape = Cursor::new(vec![0; 1 << 16].into_boxed_slice());
    let posted = post::post(&mut path.into_iter(), &options, &mut tape, log)?;
    let mut tape = Cursor::new(&tape.get_ref()[..tape.position() as usize]);
    if let Some(Err(Failed::With(error))) = posted.proof.map(|proof| verify::verify(proof, profile, &mut tape, log)) {
        panic!("{}", error.message());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::feed;

    #[test]
    fn every_parser_refuses_noise() {
        for parser in
            ["apt", "siegel", "text", "stream", "ibm", "nc", "cards", "stl", "tape", "calc", "filters", "post"]
        {
            assert!(feed(parser, b"\x01=,\xfe/(\x0c)\n\x7f$").contains("error"), "{parser}");
        }
    }
}
