//! The flags of `apt-post`.

use clap::Parser;
use cltape::cli::{self, Common, Depfile, OnFailure, Spool};
use cltape::verify::verify;
use cltape::{machine, post};
use std::path::PathBuf;
use std::process::ExitCode;

/// Postprocesses a toolpath into G-code or Klartext for one machine
#[derive(Parser)]
#[command(
    name = "apt-post",
    version,
    after_help = "Example: apt-translate part.apt | apt-calc | apt-post --machine bendix3 > part.tap"
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// A built-in machine or a profile; overrides MACHIN
    #[arg(long, value_name = "NAME|FILE.toml")]
    machine: Option<String>,
    /// The feed for cuts that have none, in the stream's units per minute
    #[arg(long, value_name = "F", value_parser = cli::positive, allow_negative_numbers = true)]
    feed: Option<f64>,
    /// Write the tools, messages, extents, time and blocks to this file, for the operator
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,
    /// Run the program back as the control would, and release it only if it does what the input says
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    depfile: Depfile,
    /// List the built-in machines
    #[arg(long)]
    list_machines: bool,
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    if flags.list_machines {
        let line = |profile: machine::Profile| {
            format!("{:<16}{}; checked by {}\n", profile.name(), profile.description(), profile.checked())
        };
        return cli::print_plain(&machine::built_in().map(line).collect::<String>());
    }
    flags.common.write_text(OnFailure::Withhold, |input, out, log| {
        let mut options = post::Options::default();
        (options.machine, options.feed) =
            (flags.machine.as_ref().map(|name| machine::load(name, log)).transpose()?, flags.feed);
        (options.listing, options.proof) = (flags.listing.is_some(), flags.verify);
        let posted = post::post(input, &options, out, log)?;
        if let Some(proof) = posted.proof {
            verify(proof, &posted.profile, out.held()?, log)?;
        }
        flags.common.check_log(log)?;
        flags.depfile.write(&flags.common, posted.profile.files())?;
        let Some((listing, path)) = posted.listing.zip(flags.listing.as_ref()) else { return Ok(()) };
        let mut text = Spool::default();
        listing.write(&mut log.sources, &mut text).and_then(|()| text.save(path))
    })
}
