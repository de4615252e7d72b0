//! The flags of `aircl`.

use clap::Parser;
use cltape::aircl::{self, Cards};
use cltape::cl::Content;
use cltape::cli::{self, Common, Input, OnFailure};
use std::path::PathBuf;
use std::process::ExitCode;

/// Machines a wing and a fuselage from their sections, with a ball-end cutter
#[derive(Parser)]
#[command(
    name = "aircl",
    version,
    after_help = "Example: aircl model.deck model.tape4 | cl-transform --mirror y | apt-post > left.tap",
    mut_arg("file", |file| file.index(1).required(true).value_name("DECK").help("The $PRMTRS namelist and the cards after it; `-` is standard input"))
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// The file of wing and fuselage sections; standard input if it is `-` or left out
    #[arg(index = 2)]
    tape4: Option<PathBuf>,
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    flags.common.write_stream(Content::CutterLocations, OnFailure::Withhold, |sink, log| {
        let (deck, tape4) = (flags.common.input()?, Input::open(flags.tape4.as_deref())?);
        let (names, bytes) = ([deck.name(), tape4.name()], [deck.whole()?, tape4.whole()?]);
        let [deck, tape4] = [0, 1].map(|n| Cards { name: &names[n], bytes: &bytes[n] });
        aircl::machine(deck, tape4, sink, log)
    })
}
