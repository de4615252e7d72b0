//! The flags of `cl-print`.

use clap::Parser;
use cltape::cl::print::{Format, print};
use cltape::cli::{self, Common, OnFailure};
use std::process::ExitCode;

/// Prints a stream of cutter locations
#[derive(Parser)]
#[command(
    name = "cl-print",
    version,
    after_help = "Example: apt-translate part.apt | apt-calc | cl-print --format summary"
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// The form to print it in
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    format: Format,
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    flags.common.write_text(OnFailure::KeepPartial, |input, out, log| print(input, flags.format, out, log))
}
