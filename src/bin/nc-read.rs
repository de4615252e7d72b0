//! The flags of `nc-read`.

use clap::Parser;
use cltape::cl::{Content, Records, Units};
use cltape::cli::{self, Common, OnFailure};
use cltape::geom::Vec3;
use cltape::text::parse_number;
use cltape::{machine, nc};
use std::process::ExitCode;

/// Runs a G-code or Klartext program as a machine's control would, and writes its tool path as a stream
#[derive(Parser)]
#[command(name = "nc-read", version, after_help = "Example: nc-read --machine haas job.nc | cl-diff - job.cls")]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// A built-in machine or a profile
    #[arg(long, value_name = "NAME|FILE.toml")]
    machine: String,
    /// Where an incremental machine's tool starts, in the program's units [default: 0,0,0]
    #[arg(long, value_name = "X,Y,Z", value_parser = cli::numbers::<3>, allow_hyphen_values = true)]
    from: Option<[f64; 3]>,
    /// The units of a program that does not state them
    #[arg(long, value_enum, ignore_case = true)]
    units: Option<Units>,
    /// Tool N is L long, in the program's units; for a tilting head without TCP
    #[arg(long, value_name = "N=L", value_parser = tool_length)]
    tool_length: Vec<(u32, f64)>,
    /// Add no points inside blocks that turn a rotary axis
    #[arg(long)]
    block_ends: bool,
    /// Skip the blocks marked /, as with the control's block-delete switch on
    #[arg(long)]
    block_delete: bool,
}

fn tool_length(text: &str) -> Result<(u32, f64), String> {
    let pair = text.split_once('=').and_then(|(tool, length)| Some((tool.parse().ok()?, parse_number(length)?)));
    pair.filter(|pair| (0.0..1e9).contains(&pair.1)).ok_or_else(|| "give a tool and its length, as in 3=120.5".into())
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    let mut options = nc::Options::default();
    (options.start, options.units) = (flags.from.map(Vec3::from), flags.units);
    (options.block_ends_only, options.block_delete) = (flags.block_ends, flags.block_delete);
    options.tool_lengths.extend(flags.tool_length);
    flags.common.write_stream(Content::CutterLocations, OnFailure::Withhold, |sink, log| {
        let profile = machine::load(&flags.machine, log)?;
        let input = flags.common.input()?;
        let name = input.name();
        let mut reader = nc::Reader::open(input.nc_program()?, &name, &profile, &options)?;
        while let Some(record) = reader.read(log)? {
            sink.put(record)?;
        }
        Ok(())
    })
}
