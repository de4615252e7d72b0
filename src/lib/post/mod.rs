//! `apt-post`: cutter locations to a program for one machine.
//!
//! `job` interprets the records and spells out what the machine lacks, as `Step`s. Those pass through `rotaries`,
//! `pacing` and `limits` to `tape`, which rounds once and writes blocks.

mod job;
mod limits;
mod listing;
mod notes;
mod pacing;
mod proof;
mod rotaries;
mod step;
mod tape;

pub use listing::Listing;
pub use proof::Proof;
pub(crate) use proof::{Role, Spooled};

use crate::cl::print::Statement;
use crate::cl::{Body, Record, Records, TextKind, Units};
use crate::diag::{Diagnostic, Failed, Log};
use crate::machine::{self, Profile};
use job::Job;
use std::io::Write;

/// Records that may come before the MACHIN statement that selects the machine.
const MOST_BEFORE_MACHIN: usize = 2000;

/// How [`post`] runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Overrides MACHIN.
    pub machine: Option<Profile>,
    /// For cuts that the stream gives no feed for, in its units per minute.
    pub feed: Option<f64>,
    /// Make a listing for the operator.
    pub listing: bool,
    /// Keep what [`crate::verify::verify`] needs.
    pub proof: bool,
}

/// What is made besides the program.
#[non_exhaustive]
pub struct Posted {
    /// The machine that was posted for.
    pub profile: Profile,
    /// If [`Options::listing`] asked for it.
    pub listing: Option<Listing>,
    /// If [`Options::proof`] asked for it.
    pub proof: Option<Proof>,
}

/// What the top of a stream says.
struct Head {
    records: Vec<Record>,
    profile: Profile,
    units: Units,
    part_name: String,
}

/// Writes the program. If this fails, what it has written must be thrown away.
pub fn post(input: &mut dyn Records, options: &Options, out: &mut dyn Write, log: &mut Log) -> Result<Posted, Failed> {
    let head = read_head(input, options, log)?;
    let mut job = Job::start(&head, options, out)?;
    head.records.iter().try_for_each(|record| job.take(record))?;
    while let Some(record) = input.read(log)? {
        job.take(&record)?;
    }
    let (listing, proof) = job.finish(log)?;
    Ok(Posted { profile: head.profile, listing, proof })
}

/// Reads until the machine is known and the moves begin.
fn read_head(input: &mut dyn Records, options: &Options, log: &mut Log) -> Result<Head, Failed> {
    let (mut records, mut profile, mut unknown) = (vec![], options.machine.clone(), None);
    let (mut units, mut part_name, mut moving) = (None, None, false);
    while (profile.is_none() || !moving) && records.len() < MOST_BEFORE_MACHIN {
        let Some(record) = input.read(log)? else { break };
        match &record.body {
            Body::Units(stated) => units = units.or(Some(*stated)),
            Body::Text(text) if text.kind == TextKind::PartName => part_name = part_name.or(Some(text.text.clone())),
            Body::Command(command) if command.major == "MACHIN" && profile.is_none() => {
                profile = machine::for_machin(command);
                unknown.get_or_insert_with(|| (record.place, Statement(command).to_string()));
            }
            Body::From(_) | Body::Goto(_) => moving = true,
            _ => {}
        }
        records.push(record);
    }
    let profile = profile.ok_or_else(|| {
        let error = match unknown {
            Some((place, named)) => {
                Diagnostic::error(format!("there is no profile for this machine, {named}")).at(place)
            }
            None => Diagnostic::error("no machine is named"),
        };
        let names: Vec<_> = machine::built_in_names().collect();
        error.help(format!(
            "choose one with --machine, with MACHIN at the top of the program, or with a deck's postprocessor card: {}",
            names.join(", ")
        ))
    })?;
    let units = units.ok_or_else(|| Diagnostic::error("the stream does not state its units"))?;
    Ok(Head { records, profile, units, part_name: part_name.unwrap_or_default() })
}
