//! The state of one run of the postprocessor.

use super::Options;
use super::action::{Action, Coolant};
use super::word_address::{Done, Writer};
use crate::cl::{Body, Clearance, Record, Sense, Tracker, Units};
use crate::diag::{Diagnostic, Failed, Log, Place};
use crate::filter::drilling::{Driller, Stroke};
use crate::geom::{Affine, Vec3};
use crate::machine::Profile;
use std::io::Write;

/// Kinds of statement without effect that are told apart in the warnings.
const MOST_KINDS_IGNORED: usize = 100;

pub struct Job<'a> {
    pub profile: &'a Profile,
    pub options: &'a Options,
    writer: Writer<'a>,
    pub tracker: Tracker,
    /// Tape units in a stream unit.
    pub scale: f64,
    /// The record in hand, or its move in hand.
    pub place: Place,
    /// Where the tool is, in the stream's frame. A cycle or RETRCT leaves it away from the stream's last point.
    pub at: Option<Vec3>,
    /// Whether a tool change, or the start, has left the machine at a place that only it knows.
    pub astray: bool,
    pub home: Option<Vec3>,
    pub clearance: Option<Clearance>,
    /// The shifts of ORIGIN and TRANS, from the stream's frame to the machine's.
    pub shifts: [Vec3; 2],
    pub sense: Sense,
    pub spinning: bool,
    /// Whether a tool change has stopped a spindle that the program takes to be running.
    pub resume: bool,
    pub coolant: Coolant,
    pub cooling: bool,
    /// A CYCLE that is not understood.
    pub strange_cycle: Option<Place>,
    /// An END or REWIND that closes the tape if nothing follows it.
    pub ended: Option<(Place, bool)>,
    /// Statements without effect: what is said of each kind, where it first came, and how often.
    ignored: Vec<(String, Place, u64)>,
    pub moved: bool,
    pub driller: Driller,
    pub frame: Option<Affine>,
}

impl<'a> Job<'a> {
    pub fn start(
        profile: &'a Profile,
        units: Units,
        options: &'a Options,
        out: &'a mut dyn Write,
    ) -> Result<Job<'a>, Failed> {
        Ok(Job {
            profile,
            options,
            writer: Writer::start(profile, profile.units(units), out)?,
            tracker: Tracker { units, ..Tracker::default() },
            scale: units.convert(1.0, profile.units(units)),
            place: Place::default(),
            at: None,
            astray: true,
            home: None,
            clearance: None,
            shifts: [Vec3::zeros(); 2],
            sense: Sense::Clockwise,
            spinning: false,
            resume: false,
            coolant: Coolant::Flood,
            cooling: false,
            strange_cycle: None,
            ended: None,
            ignored: vec![],
            moved: false,
            driller: Driller::default(),
            frame: None,
        })
    }

    pub fn take(&mut self, record: &Record, log: &mut Log) -> Result<(), Failed> {
        self.place = record.place;
        if matches!(record.body, Body::Units(units) if units != self.tracker.units) {
            return Err(Diagnostic::error("the stream changes its units").at(record.place).into());
        }
        if record.body == Body::CycleOff || record.body.starts_a_cycle() {
            self.end_cycle()?;
        }
        let mut tracker = std::mem::take(&mut self.tracker);
        let moved = tracker.follow(record, |state, step| self.make_move(state, step, log));
        self.tracker = tracker;
        moved.and_then(|()| self.obey(&record.body, log)).map_err(|failed| match failed {
            Failed::With(error) => Failed::With(error.at(self.place)),
            other => other,
        })
    }

    fn end_cycle(&mut self) -> Result<(), Failed> {
        if let Some(Stroke::Rapid(tip)) = self.driller.close() { self.rapid(tip) } else { Ok(()) }
    }

    /// Writes an action. What the machine cannot do draws a warning.
    pub fn act(&mut self, action: Action) -> Result<(), Failed> {
        let idle = matches!(action, Action::Comment(_) | Action::SpindleOff | Action::Coolant(None) | Action::At(_));
        if let Some((place, _)) = self.ended.take_if(|_| !idle) {
            self.note(place, "the program goes on after END or REWIND, so the machine only stops there".into());
            self.writer.write(&Action::Stop)?;
        }
        if let Done::Lacking(what) = self.writer.write(&action)? {
            self.ignore(format!("{} has no {what}, so this has no effect", self.profile.name));
        }
        Ok(())
    }

    /// Counts a warning that is given once, however often its cause comes.
    pub fn ignore(&mut self, message: String) {
        self.note(self.place, message);
    }

    fn note(&mut self, place: Place, message: String) {
        let message = if self.ignored.len() < MOST_KINDS_IGNORED || self.ignored.iter().any(|kind| kind.0 == message) {
            message
        } else {
            "other statements have no effect".into()
        };
        match self.ignored.iter_mut().find(|kind| kind.0 == message) {
            Some(kind) => kind.2 += 1,
            None => self.ignored.push((message, place, 1)),
        }
    }

    pub fn finish(mut self, log: &mut Log) -> Result<(), Failed> {
        self.end_cycle()?;
        let rewind = self.ended.take().is_some_and(|(_, rewind)| rewind);
        self.shut_down()?;
        self.act(Action::End { rewind })?;
        if !self.moved {
            log.report(Diagnostic::warning("the program has no moves"));
        }
        for (message, place, count) in self.ignored {
            log.report(
                Diagnostic::warning(if count > 1 { format!("{message} ({count} times)") } else { message }).at(place),
            );
        }
        Ok(())
    }

    /// Stops the coolant and the spindle, if they are on.
    pub fn shut_down(&mut self) -> Result<(), Failed> {
        if std::mem::take(&mut self.cooling) {
            self.act(Action::Coolant(None))?;
        }
        if std::mem::take(&mut self.spinning) {
            self.act(Action::SpindleOff)?;
        }
        Ok(())
    }
}
