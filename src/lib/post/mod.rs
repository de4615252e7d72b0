//! `apt-post`: cutter locations to the G-code, or the Klartext, of one machine.
//!
//! `interpret` hands each record to the part of `state` that it concerns, and `expand` spells out what the machine
//! lacks. The steps that they send go through `passes` (rotary axes, feed limits, travel) to `emit`, which rounds once
//! and writes blocks.

mod emit;
mod expand;
mod interpret;
mod listing;
mod messages;
mod output;
mod passes;
mod preamble;
mod proof;
mod state;
mod step;
mod target;

pub(crate) use emit::syntax_of;
pub use listing::Listing;
pub use proof::Proof;
pub(crate) use proof::{Role, Roles};

use crate::cl::Records;
use crate::diag::{Failed, Log};
use crate::machine::Profile;
use crate::path::Follower;
use emit::{Emitter, Observers};
use interpret::{Interpreter, Overrides};
use listing::Summary;
use output::Output;
use passes::{FeedLimiter, RotaryPass, TravelCheck};
use proof::{InputCopy, VerifyRecord};
use std::io::Write;
use target::Target;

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

/// Writes the program. If this fails, what it has written must be thrown away.
pub fn post(input: &mut dyn Records, options: &Options, out: &mut dyn Write, log: &mut Log) -> Result<Posted, Failed> {
    let preamble = preamble::read(input, options.machine.clone(), log)?;
    let target = Target::new(preamble.profile, preamble.units);

    let summary = options.listing.then(|| Summary::new(&target, &preamble.part_name));
    let observers = Observers::new(&target, summary, options.proof.then(VerifyRecord::default));
    let emitter = Emitter::start(&target, &preamble.part_name, observers, out)?;
    let passes = RotaryPass::new(&target, FeedLimiter::new(&target, TravelCheck::new(&target, emitter)));
    let mut output = Output::new(&target, passes);

    let overrides = Overrides { has_machine: options.machine.is_some(), feed: options.feed };
    let mut interpreter = Interpreter::new(&target, overrides, options.proof.then(|| InputCopy::new(preamble.units)));
    let mut follower = Follower::default();
    preamble.records.iter().try_for_each(|record| interpreter.take(record, &mut follower, &mut output))?;
    while let Some(record) = input.read(log)? {
        interpreter.take(&record, &mut follower, &mut output)?;
    }
    let input_copy = interpreter.finish(&mut follower, &mut output)?;

    let (passes, messages) = output.finish()?;
    let (listing, record) = passes.into_next().into_next().into_next().finish();
    let (units, rates) = (target.units, messages.rate_changes());
    let proof = record.zip(input_copy).map(|((record, roles), input)| Proof { input, record, roles, units, rates });
    messages.report(log);
    Ok(Posted { profile: target.profile, listing, proof })
}
