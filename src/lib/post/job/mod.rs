//! The first stage: records as steps, with what the machine lacks spelt out or asked of the operator.

mod commands;
mod compensation;
mod expected;
mod holes;
mod indexing;
mod moves;
mod reels;
mod services;
mod skipping;
mod tools;

use super::limits::Limits;
use super::notes::Notes;
use super::pacing::Pacer;
use super::rotaries::Rotaries;
use super::step::{Action, Audience, Setup, Stage, Step, Value};
use super::tape::Tape;
use super::{Head, Listing, Options, Proof, Role, Spooled};
use crate::cl::{Body, Command, Motion, Record, Tracker, Units};
use crate::diag::{Diagnostic, Failed, Log, Outcome, Place};
use crate::filter::drilling::Driller;
use crate::filter::errands::Errands;
use crate::geom::{Affine, Pose};
use crate::machine::{Field, Kinematics, Profile, Template};
use std::io::Write;

pub struct Job<'a> {
    profile: &'a Profile,
    options: &'a Options,
    kinematics: Kinematics,
    chain: Rotaries<'a, Pacer<'a, Limits<Tape<'a>>>>,
    notes: Notes,
    /// For the proof.
    input: Option<Result<(Spooled, Units), &'static str>>,
    tracker: Tracker,
    /// Of the tape.
    units: Units,
    /// Tape units in a stream unit.
    scale: f64,
    /// The record in hand, or its move in hand.
    place: Place,
    setup: Setup,
    errands: Errands,
    driller: Driller,
    /// From the stream's frame and units to the work's.
    placement: Affine,
    /// Where the tool is, in the stream's frame. A cycle or RETRCT leaves it away from the stream's last point.
    at: Option<Pose>,
    /// Whether a tool change, or the start, has left the machine at a place that only it knows.
    astray: bool,
    /// Whether that place is at the top of Z.
    raised: bool,
    moved: bool,
    paths: moves::Paths,
    services: services::Services,
    tools: tools::Tools,
    indexing: indexing::Indexing,
    skipped: Option<skipping::Skipped>,
    /// A CYCLE that is not understood, and why.
    strange_cycle: Option<(Place, String)>,
    /// An END or REWIND that closes the tape if nothing follows it, and whether it rewinds.
    ended: Option<(Place, bool)>,
    /// Blank lines that LEADER has asked for since then.
    trailer: u64,
}

impl<'a> Job<'a> {
    pub fn start(head: &'a Head, options: &'a Options, out: &'a mut dyn Write) -> Result<Job<'a>, Failed> {
        let (profile, units) = (&head.profile, head.profile.units(head.units));
        let (kinematics, scale) = (profile.kinematics(units), head.units.convert(1.0, units));
        let setup = Setup {
            tool: None,
            register: None,
            tool_length: None,
            linearization: Some(kinematics.tolerance),
            overshoot: None,
            indexed: None,
            operations: 0,
            tip_control: false,
        };
        let tape = Tape::start(profile, units, &head.part_name, setup, options, out)?;
        let limits = Limits::new(kinematics.clone(), tape.unit(), tape);
        Ok(Job {
            profile,
            options,
            chain: Rotaries::new(profile, units, setup, Pacer::new(profile, units, limits)),
            paths: moves::Paths::new(kinematics.tolerance),
            kinematics,
            notes: Notes::default(),
            input: options.proof.then(|| Ok((Spooled::new(), head.units))),
            tracker: Tracker::default(),
            units,
            scale,
            place: Place::default(),
            setup,
            errands: Errands::default(),
            driller: Driller::default(),
            placement: Affine::scaling(scale),
            at: None,
            astray: true,
            raised: false,
            moved: false,
            services: services::Services::default(),
            tools: tools::Tools::default(),
            indexing: indexing::Indexing::default(),
            skipped: None,
            strange_cycle: None,
            ended: None,
            trailer: 0,
        })
    }

    pub fn take(&mut self, record: &Record) -> Outcome {
        self.place = record.place;
        self.follow(record).map_err(|failed| failed.at(self.place))
    }

    fn follow(&mut self, record: &Record) -> Outcome {
        if matches!(record.body, Body::Units(units) if units.convert(1.0, self.units) != self.scale) {
            return Err(Diagnostic::error("the stream changes its units").into());
        }
        self.expect_ahead_of(record)?;
        if record.body == Body::CycleOff || record.body.starts_a_cycle() {
            self.end_cycle()?;
        }
        if let Some(change) = self.errands.note(&record.body) {
            self.at = self.at.map(|at| change.pose(at));
            self.place_the_work();
        }
        let mut tracker = std::mem::take(&mut self.tracker);
        let moved = match &record.body {
            Body::Goto(run) if run.motion == Motion::Feed && run.axes.is_empty() => self.cut_through(&mut tracker, run),
            _ => tracker.follow(record, |state, step| self.make_move(state, step)),
        };
        self.tracker = tracker;
        moved.and_then(|()| self.expect_record(record)).and_then(|()| self.obey(&record.body))
    }

    pub fn finish(mut self, log: &mut Log) -> Result<(Option<Listing>, Option<Proof>), Failed> {
        self.end_cycle()?;
        let (place, rewind) = self.ended.take().unwrap_or_default();
        self.place = place;
        self.check_tools_were_loaded();
        self.close(rewind, false)?;
        self.leave_trailer()?;
        self.chain.flush(&mut self.notes)?;
        if !self.moved {
            self.notes.warn(Place::default(), "the program has no moves");
        }
        let (listing, proof) = self.chain.next.next.next.finish(self.input, &self.notes)?;
        self.notes.report(log);
        Ok((listing, proof))
    }

    /// Ends the program or the reel.
    fn close(&mut self, rewind: bool, more: bool) -> Outcome {
        let blocks = &self.profile.blocks;
        self.pause()?;
        if !more {
            self.cancel_compensation()?;
            if blocks.retract.is_some() && self.moved && !self.raised {
                self.withdraw()?;
            }
        }
        self.act(Action::End(blocks.end_and_rewind.as_ref().filter(|_| rewind).unwrap_or(&blocks.end), more))
    }

    #[inline]
    fn act(&mut self, action: Action<'a>) -> Outcome {
        self.act_as(Role::Programmed, action)
    }

    #[inline]
    fn act_as(&mut self, role: Role, action: Action<'a>) -> Outcome {
        if self.ended.is_some()
            && !matches!(
                action,
                Action::Comment(..) | Action::Setup(_) | Action::Mark(_) | Action::Numbering(_) | Action::Skippable(_)
            )
        {
            let place = self.ended.take().map_or(self.place, |(place, _)| place);
            self.notes.warn(place, "the program goes on after END or REWIND, so the machine only stops there");
            self.stop()?;
            self.leave_trailer()?;
        }
        self.chain.take(Step { place: self.place, role, action }, &mut self.notes)
    }

    fn write(&mut self, template: &'a Template, values: &[(Field, Value)], meaning: Option<Body>) -> Outcome {
        self.act(Action::Blocks(template, values.to_vec(), meaning.map(Box::new)))
    }

    fn change_setup(&mut self, change: impl FnOnce(&mut Setup)) -> Outcome {
        change(&mut self.setup);
        self.act(Action::Setup(Box::new(self.setup)))
    }

    fn stop(&mut self) -> Outcome {
        // Most controls switch off at a stop whatever is still running.
        self.services.doubt_all();
        self.write(&self.profile.blocks.stop, &[], Some(command("STOP", None)))
    }

    fn tell(&mut self, task: &str) -> Outcome {
        self.act(Action::Comment(task.to_owned(), Audience::Operator))
    }

    /// Stops for the operator to do something.
    fn ask(&mut self, task: &str) -> Outcome {
        self.tell(task).and_then(|()| self.stop())
    }

    fn warn(&mut self, message: &str) {
        self.notes.warn(self.place, message);
    }

    /// Warns that the machine lacks something, and says what comes of that.
    fn lacks(&mut self, what: &str, so: &str) {
        self.warn(&format!("{} has no {what}, so {so}", self.profile.name));
    }
}

fn command(major: &str, word: Option<&str>) -> Body {
    Body::Command(Command::new(major, word.into_iter().map(Into::into).collect()))
}
