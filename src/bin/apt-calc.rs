//! The flags of `apt-calc`.

use clap::Parser;
use cltape::calc;
use cltape::cl::Content;
use cltape::cli::{self, Common, OnFailure};
use std::io::{BufWriter, stderr};
use std::process::ExitCode;

/// Works out cutter locations from apt-translate's instruction records
#[derive(Parser)]
#[command(name = "apt-calc", version, after_help = "Example: apt-translate part.apt | apt-calc | cl-print")]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// Show the solver's steps on standard error
    #[arg(long)]
    trace: bool,
    /// When a motion is impossible, keep the path up to it, so that it can be printed and plotted but never posted
    #[arg(long)]
    keep_going: bool,
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    let on_failure = if flags.keep_going { OnFailure::KeepPartial } else { OnFailure::Withhold };
    flags.common.write_stream(Content::CutterLocations, on_failure, |sink, log| {
        let mut input = flags.common.input()?.stream(Content::Instructions)?;
        let mut trace = BufWriter::new(stderr());
        let mut options = calc::Options::default();
        options.trace = flags.trace.then_some(&mut trace);
        options.draw_failure = flags.keep_going;
        let outcome = calc::calculate(&mut input, sink, options, log);
        input.explain(outcome)
    })
}
