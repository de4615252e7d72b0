//! The flags of `cl-linearize`.

use clap::Parser;
use cltape::cli::{self, Common};
use cltape::filter::linearize::{Options, linearize};
use cltape::machine;
use std::process::ExitCode;

/// Turns arcs into chords, drilling cycles into plain moves, and long moves into short ones
#[derive(Parser)]
#[command(
    name = "cl-linearize",
    version,
    after_help = "Example: cl-linearize --tolerance 0.01 --cycles job.cls | cl-print --format csv"
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// How far a chord may be from its arc [default: 0.002 mm or 0.0001 inch]
    #[arg(long, value_name = "T", value_parser = cli::tolerance, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Spell out drilling cycles, RETRCT and GOHOME as plain moves
    #[arg(long)]
    cycles: bool,
    /// Split cuts and rapids that are longer than this
    #[arg(long, value_name = "L", value_parser = cli::tolerance, allow_negative_numbers = true)]
    max_length: Option<f64>,
    /// Add the points that keep the tip within the tolerance, or LINTOL, as this machine's rotary axes turn
    #[arg(long, value_name = "NAME|FILE.toml")]
    machine: Option<String>,
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    flags.common.filter(&Default::default(), |input, out, log| {
        let profile = flags.machine.as_ref().map(|name| machine::load(name, log)).transpose()?;
        let mut options = Options::default();
        (options.tolerance, options.cycles) = (flags.tolerance, flags.cycles);
        (options.longest, options.machine) = (flags.max_length, profile.as_ref());
        linearize(input, &options, out, log)
    })
}
