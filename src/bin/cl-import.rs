//! The flags of `cl-import`.

use clap::Parser;
use cltape::cl::Units;
use cltape::cli::{self, Common};
use cltape::import::{Dialect, Options};
use std::process::ExitCode;

/// Reads a CAM system's CL file, IBM APT's binary tape or a table of points, and writes it as a binary toolpath for the other tools
#[derive(Parser)]
#[command(
    name = "cl-import",
    version,
    after_help = "Example: cl-import --units mm job.cls | apt-post --machine linuxcnc > job.ngc"
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// The system that wrote the file [default: recognised from its content]
    #[arg(long, value_enum, value_name = "NAME", ignore_case = true)]
    dialect: Option<Dialect>,
    /// The units of a file that does not state them; nothing is converted
    #[arg(long, value_enum, ignore_case = true)]
    units: Option<Units>,
    /// How far chords may be from the spline that they replace [default: 0.002 mm or 0.0001 inch]
    #[arg(long, value_name = "T", value_parser = cli::tolerance, allow_negative_numbers = true)]
    tolerance: Option<f64>,
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    let mut options = Options::default();
    (options.dialect, options.units, options.tolerance) = (flags.dialect, flags.units, flags.tolerance);
    flags.common.filter(&options, |input, sink, log| {
        while let Some(record) = input.read(log)? {
            sink.put(record)?;
        }
        Ok(())
    })
}
