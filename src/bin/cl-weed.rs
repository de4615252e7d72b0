//! The flags of `cl-weed`.

use clap::Parser;
use cltape::cli::{self, Common};
use cltape::diag::Diagnostic;
use cltape::filter::weed::{Options, Tally, weed};
use std::io::{IsTerminal, stderr};
use std::process::ExitCode;

/// Drops the points that a cut does not need, and fits arcs
#[derive(Parser)]
#[command(
    name = "cl-weed",
    version,
    after_help = "Example: cl-weed --tolerance 0.005 --arcs job.cls | apt-post --machine linuxcnc"
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// How far the new path may be from the old [default: 0.002 mm or 0.0001 inch]
    #[arg(long, value_name = "T", value_parser = cli::tolerance, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// How far the tool axis may be from the old
    #[arg(long, value_name = "DEGREES", value_parser = cli::small_angle, allow_negative_numbers = true, default_value_t = Options::default().angle)]
    angle: f64,
    /// Fit arcs and helices in the XY, YZ and ZX planes
    #[arg(long)]
    arcs: bool,
    /// Tell how much was removed, even when standard error is not a terminal
    #[arg(short, long)]
    verbose: bool,
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    let mut options = Options::default();
    (options.tolerance, options.angle, options.arcs) = (flags.tolerance, flags.angle, flags.arcs);
    flags.common.filter(&Default::default(), |input, out, log| {
        let Tally { before, lines, arcs, .. } = weed(input, &options, out, log)?;
        if flags.verbose || stderr().is_terminal() {
            let removed = 100 * (before - lines - arcs) / before.max(1);
            log.report(Diagnostic::listing(format!(
                "cl-weed: {before} straight cuts became {lines}, and {arcs} arcs: {removed}% removed"
            )));
        }
        Ok(())
    })
}
