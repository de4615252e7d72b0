//! `apt-post`: cutter locations to a program for one machine.
//!
//! The stages are `moves` and `commands`, which turn records into [`action::Action`]s and spell out what the machine
//! lacks; `grid`, which rounds once; and `word_address`, which writes blocks.

mod action;
mod commands;
mod comment;
mod grid;
mod job;
mod moves;
mod word_address;

use crate::cl::{Body, Record, Records, Units};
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
}

/// Writes the program. If this fails, what it has written must be thrown away.
pub fn post(input: &mut dyn Records, options: &Options, out: &mut dyn Write, log: &mut Log) -> Result<(), Failed> {
    let (head, profile) = read_head(input, options, log)?;
    let units = head.iter().find_map(|record| if let Body::Units(units) = record.body { Some(units) } else { None });
    let units: Units = units.ok_or_else(|| Diagnostic::error("the stream does not state its units"))?;
    let mut job = Job::start(&profile, units, options, out)?;
    head.iter().try_for_each(|record| job.take(record, log))?;
    while let Some(record) = input.read(log)? {
        job.take(&record, log)?;
    }
    job.finish(log)
}

/// Reads until the machine and the units are known.
fn read_head(input: &mut dyn Records, options: &Options, log: &mut Log) -> Result<(Vec<Record>, Profile), Failed> {
    let (mut head, mut profile, mut has_units, mut unknown) = (vec![], options.machine.clone(), false, None);
    while (profile.is_none() || !has_units) && head.len() < MOST_BEFORE_MACHIN {
        let Some(record) = input.read(log)? else { break };
        match &record.body {
            Body::Units(_) => has_units = true,
            Body::Command(command) if command.major == "MACHIN" && profile.is_none() => {
                profile = machine::for_machin(command);
                unknown.get_or_insert(record.place);
            }
            _ => {}
        }
        head.push(record);
    }
    let profile = profile.ok_or_else(|| {
        let error = match unknown {
            Some(place) => Diagnostic::error("there is no profile for this machine").at(place),
            None => Diagnostic::error("no machine is named"),
        };
        let names: Vec<_> = machine::built_in().map(|profile| profile.name).collect();
        error.help(format!("choose one with --machine, or with MACHIN at the top of the program: {}", names.join(", ")))
    })?;
    Ok((head, profile))
}
