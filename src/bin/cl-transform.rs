//! The flags of `cl-transform`.

use clap::Parser;
use cltape::cli::{self, Common, Operations};
use cltape::filter::transform::{Options, transform};
use std::process::ExitCode;

/// Moves, turns, mirrors, scales, converts or repeats a path. The operations act in the order given
#[derive(Parser)]
#[command(
    name = "cl-transform",
    version,
    after_help = "Example: cl-transform --mirror y --translate 0,120,0 right.cls | apt-post --machine linuxcnc"
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    operations: Operations,
    /// How far chords may be from an arc that a matrix distorts [default: 0.002 mm or 0.0001 inch]
    #[arg(long, value_name = "T", value_parser = cli::tolerance, allow_negative_numbers = true)]
    tolerance: Option<f64>,
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    let mut options = Options::default();
    (options.operations, options.tolerance) = (flags.operations.0, flags.tolerance);
    flags.common.filter(&Default::default(), |input, out, log| transform(input, &options, out, log))
}
