//! The flags of `cl-diff`.

use clap::Parser;
use cltape::cli;
use cltape::filter::compare::Options;
use std::path::PathBuf;
use std::process::ExitCode;

/// Compares two paths in order, with their feeds, rapids, tools and spindle. The exit status is 0 if they agree
#[derive(Parser)]
#[command(
    name = "cl-diff",
    version,
    after_help = "Example: cl-weed --tolerance 0.01 job.cls | cl-diff --tolerance 0.01 job.cls -"
)]
struct Flags {
    /// A stream or a CL file; `-` is standard input
    a: PathBuf,
    /// The other
    #[arg(default_value = "-")]
    b: PathBuf,
    /// How far apart the paths may be, in A's units [default: 0.002 mm or 0.0001 inch]
    #[arg(long, value_name = "T", value_parser = cli::tolerance, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// How far apart the tool axes may be
    #[arg(long, value_name = "DEGREES", value_parser = cli::small_angle, allow_negative_numbers = true, default_value_t = Options::default().angle)]
    angle: f64,
    /// How far feeds and spindle speeds may differ
    #[arg(long, value_name = "PERCENT", value_parser = cli::positive, allow_negative_numbers = true, default_value_t = 100.0 * Options::default().rates)]
    rates: f64,
    /// Ignore feeds, rapids, tools and the spindle
    #[arg(long)]
    path_only: bool,
    /// Compare the pecks of deep holes too
    #[arg(long)]
    pecks: bool,
    /// Compare coolant, cutter compensation, tool length offsets, dwells, stops and machining frames too
    #[arg(long)]
    commands: bool,
    /// Write the report to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Make warnings errors
    #[arg(long)]
    strict: bool,
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    let mut options = Options::default();
    (options.tolerance, options.angle) = (flags.tolerance, flags.angle);
    (options.rates, options.path_only) = (flags.rates / 100.0, flags.path_only);
    (options.pecks, options.commands) = (flags.pecks, flags.commands);
    cli::run_comparison([&flags.a, &flags.b], &options, flags.output.as_deref(), flags.strict)
}
