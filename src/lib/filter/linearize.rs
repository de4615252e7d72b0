//! `cl-linearize`: arcs to chords, cycles to plain moves, and long moves to short ones.

use super::drilling::{Driller, Stroke};
use super::errands::Errands;
use super::rotary::Filler;
use crate::cl::{
    Body, Command, Feed, Motion, Move, MoveKind, Record, Records, Runs, Sense, Sink, Spindle, Text, TextKind, Tracker,
    Units,
};
use crate::diag::{Diagnostic, Failed, Log, Place};
use crate::geom::{Arc, Pose, Vec3};
use crate::machine::Profile;

/// Moves that one move may become.
const MOST_PIECES: f64 = 2e7;

/// Lengths are in the stream's units.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// How far a chord may be from its arc; [`Units::fine_tolerance`] if there is none.
    pub tolerance: Option<f64>,
    /// Spell out drilling cycles, RETRCT and GOHOME.
    pub cycles: bool,
    /// Of a cut or a rapid.
    pub longest: Option<f64>,
    /// Add the points that keep the tip on its line on this machine.
    pub machine: Option<&'a Profile>,
}

/// Turns every arc into chords, and does what else the options ask.
pub fn linearize(input: &mut dyn Records, options: &Options, out: &mut dyn Sink, log: &mut Log) -> Result<(), Failed> {
    let mut run = |out: &mut dyn Sink| {
        let mut linearizer = Linearizer::new(options, out);
        let outcome = super::each_record(input, log, |record, _| linearizer.put(record));
        linearizer.finish().and(outcome)
    };
    let Some(profile) = options.machine else { return run(out) };
    let mut filler = Filler::new(profile, options.tolerance, out);
    run(&mut filler).and_then(|()| filler.finish())
}

/// The chords of an arc, after its start.
pub(crate) fn chords(
    arc: &Arc,
    start: Option<Pose>,
    units: Units,
    tolerance: f64,
) -> Result<impl Iterator<Item = Vec3> + use<>, Diagnostic> {
    let start = start.map(|start| start.tip).filter(|&start| arc.miss(start) <= units.arc_slack(arc.radius(start)));
    let start = start.ok_or_else(|| {
        Diagnostic::error("the tool is not at the start of this arc")
            .help("go to the arc's start first, also after a cycle or RETRCT")
    })?;
    let chords = arc.chords(start, tolerance);
    if chords.len() as f64 > MOST_PIECES {
        return Err(too_many("give a larger --tolerance"));
    }
    Ok(chords)
}

fn too_many(help: &str) -> Diagnostic {
    Diagnostic::error(format!("this move would become over {MOST_PIECES} moves")).help(help)
}

/// A sink that passes on straight moves only.
pub(super) struct Linearizer<S> {
    tolerance: Option<f64>,
    cycles: bool,
    tracker: Tracker,
    pub out: Moves<S>,
}

/// What has been sent on.
pub(super) struct Moves<S> {
    pub runs: Runs<S>,
    longest: Option<f64>,
    /// Whether a cut with no feed may take a cycle's.
    pub lenient: bool,
    driller: Driller,
    errands: Errands,
    place: Place,
    /// Where the tool is, if that is known.
    at: Option<Pose>,
    /// Whether the postprocessor will have taken the tool from `at`, so that the next move must not be split.
    lifted: bool,
    feed: Option<Feed>,
    sense: Sense,
    /// As the stream has it, whatever a cycle has done since.
    running: bool,
}

impl<S: Sink> Linearizer<S> {
    pub fn new(options: &Options, out: S) -> Self {
        let out = Moves {
            runs: Runs::new(out),
            longest: options.longest,
            lenient: false,
            driller: Driller::default(),
            errands: Errands::default(),
            place: Place::default(),
            at: None,
            lifted: false,
            feed: None,
            sense: Sense::Clockwise,
            running: false,
        };
        Linearizer { tolerance: options.tolerance, cycles: options.cycles, tracker: Tracker::default(), out }
    }

    pub fn finish(&mut self) -> Result<(), Failed> {
        self.out.end_cycle(&self.tracker)?;
        self.out.runs.flush()
    }
}

impl<S: Sink> Sink for Linearizer<S> {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        let options = &Options { tolerance: self.tolerance, cycles: self.cycles, ..Options::default() };
        let Linearizer { tracker, out, .. } = self;
        out.place = record.place;
        if record.body == Body::CycleOff || record.body.starts_a_cycle() {
            out.end_cycle(tracker)?;
        }
        tracker
            .follow(&record, |state, step| out.make(state, step, options).map_err(|failed| failed.at(step.place)))?;
        if let Some(change) = out.errands.note(&record.body) {
            out.at = out.at.map(|at| change.pose(at));
        }
        match &record.body {
            Body::Goto(_) | Body::Arc(_) => return Ok(()),
            body if options.cycles && (*body == Body::CycleOff || body.starts_a_cycle()) => return Ok(()),
            Body::Feed(feed) => out.feed = Some(*feed),
            Body::Spindle(spindle) => (out.running, out.sense) = (spindle.running, spindle.sense.unwrap_or(out.sense)),
            Body::Command(command) if command.lifts_the_tool() => {
                // Where the stream does not say, it is left to the machine.
                match out.at.and_then(|at| out.errands.destination(command, at).ok()) {
                    Some(end) if options.cycles => return out.stroke(Stroke::Rapid(end.tip), tracker, end),
                    end => (out.at, out.lifted) = (end, true),
                }
            }
            Body::LoadTool(_) => out.lifted = true,
            _ => {}
        }
        out.runs.put(record)
    }
}

impl<S: Sink> Moves<S> {
    fn make(&mut self, state: &Tracker, step: Move, options: &Options) -> Result<(), Failed> {
        self.place = step.place;
        match step.kind {
            MoveKind::From => (self.at, self.lifted) = (Some(step.end), false),
            MoveKind::Rapid => self.line(Motion::Rapid, step.end)?,
            MoveKind::Feed => self.cut(step.end, state.feed)?,
            MoveKind::Arc(arc) => {
                let tolerance = options.tolerance.unwrap_or(state.units.fine_tolerance());
                // Each chord alone may be within the limit.
                if self.at.zip(self.longest).is_some_and(|(at, longest)| arc.length(at.tip) / longest > MOST_PIECES) {
                    return Err(too_many("give a larger --max-length").into());
                }
                chords(&arc, self.at, state.units, tolerance)?
                    .try_for_each(|tip| self.cut(Pose { tip, ..step.end }, state.feed))?;
            }
            MoveKind::Hole if options.cycles => {
                let cycle = state.cycle.as_ref().ok_or_else(super::drilling::not_understood)?;
                for stroke in self.driller.hole(cycle, self.at.map(|at| at.tip), step.end, state.units)? {
                    self.stroke(stroke, state, step.end)?;
                }
            }
            MoveKind::Hole => {
                (self.at, self.lifted) = (Some(step.end), true);
                self.runs.point(Motion::Hole, step.place, step.end)?;
            }
        }
        Ok(())
    }

    fn send(&mut self, body: Body) -> Result<(), Failed> {
        self.runs.put(Record { place: self.place, body })
    }

    fn set_feed(&mut self, feed: Option<Feed>) -> Result<(), Failed> {
        let changed = feed.filter(|&feed| self.feed.replace(feed) != Some(feed));
        changed.map_or(Ok(()), |feed| self.send(Body::Feed(feed)))
    }

    fn cut(&mut self, end: Pose, feed: Option<Feed>) -> Result<(), Failed> {
        if feed.is_none() && self.feed.is_some() && !self.lenient {
            let error =
                Diagnostic::error("this cut has no feed rate, and would take that of the drilling cycle before it");
            return Err(error.help("give it one with FEDRAT").into());
        }
        self.set_feed(feed)?;
        self.line(Motion::Feed, end)
    }

    fn line(&mut self, motion: Motion, end: Pose) -> Result<(), Failed> {
        let lifted = std::mem::take(&mut self.lifted);
        let start = self.at.replace(end).filter(|_| !lifted);
        if let Some((start, longest)) = start.zip(self.longest) {
            let pieces = ((end.tip - start.tip).norm() / longest * (1.0 - 1e-12)).ceil();
            if pieces > 1.0 && (start.axis + end.axis).norm() < 1e-6 {
                let error =
                    Diagnostic::error("the tool turns right over in this move, and which way round cannot be told");
                return Err(error.help("put a point between").into());
            }
            if pieces > MOST_PIECES {
                return Err(too_many("give a larger --max-length").into());
            }
            (1..pieces as u32).try_for_each(|n| {
                self.runs.point(motion, self.place, start.swung_towards(&end, f64::from(n) / pieces))
            })?;
        }
        self.runs.point(motion, self.place, end)
    }

    fn stroke(&mut self, stroke: Stroke, state: &Tracker, hole: Pose) -> Result<(), Failed> {
        let spindle = |running, sense| Body::Spindle(Spindle { running, speed: None, sense, rest: vec![] });
        match stroke {
            Stroke::Rapid(tip) if self.at == Some(Pose { tip, ..hole }) && !self.lifted => Ok(()),
            Stroke::Rapid(tip) => self.line(Motion::Rapid, Pose { tip, ..hole }),
            Stroke::Feed(tip) => self.cut(Pose { tip, ..hole }, state.feed_for(MoveKind::Hole)),
            Stroke::Mill(tip) => self.cut(Pose { tip, ..hole }, state.feed),
            Stroke::Dwell(seconds) => self.send(Body::Command(Command::new("DELAY", vec![seconds.into()]))),
            Stroke::Reverse => {
                self.sense = self.sense.reversed();
                self.send(spindle(true, Some(self.sense)))
            }
            Stroke::StopSpindle | Stroke::StartSpindle if !self.running => Ok(()),
            Stroke::StopSpindle => self.send(spindle(false, None)),
            Stroke::StartSpindle => self.send(spindle(true, None)),
            Stroke::Halt(task) => {
                self.send(Body::Text(Text { kind: TextKind::Note, text: task.into() }))?;
                self.send(Body::Command(Command::new("STOP", vec![])))
            }
        }
    }

    fn end_cycle(&mut self, state: &Tracker) -> Result<(), Failed> {
        self.driller.close().zip(self.at).map_or(Ok(()), |(stroke, at)| self.stroke(stroke, state, at))
    }
}
