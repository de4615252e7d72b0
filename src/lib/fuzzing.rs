//! Each parser as a function of bytes, for `.ci/fuzz/`; and what fuzzing has found, as tests. It is not in a usual build.

use crate::cl::print::{Format, print};
use crate::diag::{Failed, Log, render};
use crate::import::{Dialect, Importer};
use crate::machine::{self, Profile};
use crate::{aircl, apt, cl, import, nc, siegel, tape, text};
use std::io::sink;
use std::sync::LazyLock;

/// Reads `bytes` to their end or their refusal, and gives the messages as a tool would show them.
pub fn feed(parser: &str, bytes: &[u8]) -> String {
    let mut log = Log::default();
    if let Err(Failed::With(error)) = read(parser, bytes, &mut log) {
        log.report(error);
    }
    render(&mut log, false)
}

fn read(parser: &str, bytes: &[u8], log: &mut Log) -> Result<(), Failed> {
    static MACHINES: LazyLock<Vec<Profile>> = LazyLock::new(|| machine::built_in().collect());
    let parted_at = |mark: u8| bytes.split_at(bytes.iter().position(|&byte| byte == mark).map_or(0, |at| at + 1));
    match parser {
        "apt" => {
            let options = apt::Options { most_statements: 2000, ..Default::default() };
            apt::translate(&text::decode(bytes), None, &options, &mut vec![], log).map(drop)
        }
        "siegel" => siegel::translate(&text::decode(bytes), None, &Default::default(), &mut vec![], log),
        "text" | "ibm" => {
            let options = import::Options { dialect: (parser == "ibm").then_some(Dialect::Ibm), ..Default::default() };
            print(&mut Importer::open(bytes, "input", &options)?, Format::Text, &mut sink(), log)
        }
        "stream" => print(&mut cl::Reader::new(bytes)?, Format::Text, &mut sink(), log),
        // The first line names the machine.
        "nc" => {
            let (name, program) = parted_at(b'\n');
            let profile = MACHINES.iter().find(|profile| profile.name.as_bytes() == name.trim_ascii());
            let mut reader = nc::Reader::open(program, "input", profile.unwrap_or(&MACHINES[0]), &Default::default())?;
            print(&mut reader, Format::Summary, &mut sink(), log)
        }
        // A form feed ends the deck.
        "cards" => {
            let (deck, tape4) = parted_at(b'\x0c');
            aircl::read(aircl::Cards { name: "deck", bytes: deck }, aircl::Cards { name: "tape4", bytes: tape4 }, log)
                .map(drop)
        }
        "stl" => Ok(apt::stl::read("input", bytes, bytes.len() as u64).map(drop)?),
        "tape" => tape::Image::load(bytes, None)?.read(true, &mut sink(), log),
        _ => panic!("there is no parser called {parser}"),
    }
}

#[cfg(test)]
mod tests {
    use super::feed;

    #[test]
    fn every_parser_refuses_noise() {
        for parser in ["apt", "siegel", "text", "stream", "ibm", "nc", "cards", "stl", "tape"] {
            assert!(feed(parser, b"\x01=,\xfe/(\x0c)\n\x7f$").contains("error"), "{parser}");
        }
    }
}
