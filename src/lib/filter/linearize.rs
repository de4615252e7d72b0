//! `cl-linearize`: arcs to chords, cycles to plain moves, and long moves to short ones.

use super::records::each_record;
use super::rotary::RotaryPoints;
use crate::cl::{Body, Command, Feed, Motion, MoveKind, Record, Records, Runs, Sink, Spindle, Text, TextKind};
use crate::diag::{Diagnostic, Failed, Log, Outcome, Place};
use crate::geom::{Arc, Pose};
use crate::machine::Profile;
use crate::path::{Event, Follower, Hole, MOST_PIECES, Segment, Stroke, chords, cycle_not_understood, too_many_pieces};

/// Lengths are in the stream's units.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// How far a chord may be from its arc; [`Units::fine_tolerance`](crate::cl::Units::fine_tolerance) if there is none.
    pub tolerance: Option<f64>,
    /// Spell out drilling cycles, RETRCT and GOHOME.
    pub cycles: bool,
    /// The greatest length of a cut or a rapid.
    pub longest: Option<f64>,
    /// Add the points that keep the tip on its line on this machine.
    pub machine: Option<&'a Profile>,
}

/// Turns every arc into chords, and does what else the options ask.
pub fn linearize(input: &mut dyn Records, options: &Options, out: &mut dyn Sink, log: &mut Log) -> Result<(), Failed> {
    let mut run = |out: &mut dyn Sink| {
        let mut linearizer = Linearizer::new(options, out);
        let outcome = each_record(input, log, |record, _| linearizer.put(record));
        linearizer.finish().and(outcome)
    };
    let Some(profile) = options.machine else { return run(out) };
    let mut points = RotaryPoints::new(profile, options.tolerance, out);
    run(&mut points).and_then(|()| points.finish())
}

/// A sink that passes on straight moves only.
pub(super) struct Linearizer<S> {
    follower: Follower,
    lines: LineWriter<S>,
}

/// Writes the path's events as straight moves.
struct LineWriter<S> {
    runs: Runs<S>,
    tolerance: Option<f64>,
    spells_out_cycles: bool,
    longest: Option<f64>,
    /// Whether a cut with no feed may take that of a cycle before it.
    inherits_feeds: bool,
    place: Place,
    /// Whether the postprocessor will have taken the tool away, so that the next move must not be split.
    is_away: bool,
    /// The last that has been sent on, which may be a cycle's.
    feed: Option<Feed>,
}

impl<S: Sink> Linearizer<S> {
    pub fn new(options: &Options, out: S) -> Self {
        let lines = LineWriter {
            runs: Runs::new(out),
            tolerance: options.tolerance,
            spells_out_cycles: options.cycles,
            longest: options.longest,
            inherits_feeds: false,
            place: Place::default(),
            is_away: false,
            feed: None,
        };
        Linearizer { follower: Follower::default(), lines }
    }

    /// For a path that is only looked at, where a cut with no feed is no error.
    pub fn inheriting_feeds(mut self) -> Self {
        self.lines.inherits_feeds = true;
        self
    }

    pub fn sink(&mut self) -> &mut S {
        &mut self.lines.runs.sink
    }

    pub fn finish(&mut self) -> Outcome {
        self.follower.finish(|path, event| self.lines.event(event, path))?;
        self.lines.runs.flush()
    }
}

impl<S: Sink> Sink for Linearizer<S> {
    fn put(&mut self, record: Record) -> Outcome {
        let (lines, body) = (&mut self.lines, &record.body);
        let mut is_spelt_out = *body == Body::CycleOff || body.starts_a_cycle();
        self.follower.follow(&record, |path, event| {
            is_spelt_out |= matches!(event, Event::Lift(_));
            lines.event(event, path)
        })?;
        if matches!(body, Body::Goto(_) | Body::Arc(_)) || is_spelt_out && lines.spells_out_cycles {
            return Ok(());
        }
        if let Body::Feed(feed) = *body {
            lines.feed = Some(feed);
        }
        lines.is_away |= matches!(body, Body::LoadTool(_));
        lines.runs.put(record)
    }
}

impl<S: Sink> LineWriter<S> {
    #[inline]
    fn event(&mut self, event: Event, path: &Follower) -> Outcome {
        self.place = path.place();
        match event {
            Event::From(_) => self.is_away = false,
            Event::Rapid(segment) => self.line(Motion::Rapid, segment)?,
            Event::Cut(segment) => self.cut(segment, path.tracker().feed)?,
            Event::Arc(segment, arc) => self.arc(segment, &arc, path)?,
            Event::Hole(hole) if self.spells_out_cycles => self.hole(&hole, path)?,
            Event::LeaveCycle(segment) | Event::Lift(segment) if self.spells_out_cycles => {
                self.rapid_if_moved(segment)?
            }
            Event::Hole(hole) => {
                self.is_away = true;
                self.runs.point(Motion::Hole, self.place, hole.top)?
            }
            Event::LeaveCycle(_) | Event::Lift(_) | Event::LiftToUnknown { .. } => self.is_away = true,
            Event::Shift(_) | Event::NewFrame { .. } | Event::Index { .. } => {}
        }
        Ok(())
    }

    fn send(&mut self, body: Body) -> Outcome {
        self.runs.put(Record { place: self.place, body })
    }

    fn arc(&mut self, Segment { mut start, end }: Segment, arc: &Arc, path: &Follower) -> Outcome {
        // Each chord alone may be within the limit.
        if start.zip(self.longest).is_some_and(|(start, longest)| arc.length(start.tip) / longest > MOST_PIECES) {
            return Err(too_many_pieces("give a larger --max-length").into());
        }
        let units = path.tracker().units;
        chords(arc, start, units, self.tolerance.unwrap_or(units.fine_tolerance()))?
            .try_for_each(|tip| self.cut(Segment::onward(&mut start, Pose { tip, ..end }), path.tracker().feed))
    }

    fn cut(&mut self, segment: Segment, feed: Option<Feed>) -> Outcome {
        if feed.is_none() && self.feed.is_some() && !self.inherits_feeds {
            let error =
                Diagnostic::error("this cut has no feed rate, and would take that of the drilling cycle before it");
            return Err(error.help("give it one with FEDRAT").into());
        }
        if let Some(feed) = feed.filter(|&feed| self.feed.replace(feed) != Some(feed)) {
            self.send(Body::Feed(feed))?;
        }
        self.line(Motion::Feed, segment)
    }

    fn rapid_if_moved(&mut self, segment: Segment) -> Outcome {
        if segment.start == Some(segment.end) && !self.is_away { Ok(()) } else { self.line(Motion::Rapid, segment) }
    }

    fn line(&mut self, motion: Motion, Segment { start, end }: Segment) -> Outcome {
        let was_away = std::mem::take(&mut self.is_away);
        if let Some((start, longest)) = start.zip(self.longest).filter(|_| !was_away) {
            let pieces = ((end.tip - start.tip).norm() / longest * (1.0 - 1e-12)).ceil();
            if pieces > 1.0 && (start.axis + end.axis).norm() < 1e-6 {
                let error =
                    Diagnostic::error("the tool turns right over in this move, and which way round cannot be told");
                return Err(error.help("put a point between").into());
            }
            if pieces > MOST_PIECES {
                return Err(too_many_pieces("give a larger --max-length").into());
            }
            (1..pieces as u32)
                .try_for_each(|n| self.runs.point(motion, self.place, start.slerp(&end, f64::from(n) / pieces)))?;
        }
        self.runs.point(motion, self.place, end)
    }

    fn hole(&mut self, hole: &Hole, path: &Follower) -> Outcome {
        let (tracker, mut spindle, mut at) = (path.tracker(), path.spindle(), hole.start);
        let cycle = tracker.cycle.as_ref().ok_or_else(cycle_not_understood)?;
        let mut to = |tip| Segment::onward(&mut at, Pose { tip, ..hole.top });
        let switch = |running, sense| Body::Spindle(Spindle { running, speed: None, sense, rest: vec![] });
        hole.strokes(cycle, tracker.units)?.into_iter().try_for_each(|stroke| match stroke {
            Stroke::Rapid(tip) => self.rapid_if_moved(to(tip)),
            Stroke::Feed(tip) => self.cut(to(tip), tracker.feed_for(MoveKind::Hole)),
            Stroke::Mill(tip) => self.cut(to(tip), tracker.feed),
            Stroke::Dwell(seconds) => self.send(Body::Command(Command::new("DELAY", vec![seconds.into()]))),
            Stroke::Reverse => {
                spindle.reverse();
                self.send(switch(true, Some(spindle.sense())))
            }
            Stroke::StopSpindle | Stroke::StartSpindle if !spindle.is_running() => Ok(()),
            Stroke::StopSpindle => self.send(switch(false, None)),
            Stroke::StartSpindle => self.send(switch(true, None)),
            Stroke::Ask(task) => {
                self.send(Body::Text(Text { kind: TextKind::Note, text: task.into() }))?;
                self.send(Body::Command(Command::new("STOP", vec![])))
            }
        })
    }
}
