//! A stream as straight legs, each with the state that it is travelled in. Arcs, cycles, RETRCT and shifts are spelt out.

use super::Options;
use crate::cl::{Body, Feed, MoveKind, Record, Records, Sense, Sink, Speed, Tracker, Units};
use crate::diag::{Diagnostic, Failed, Log, Place};
use crate::filter::errands::Errands;
use crate::filter::linearize::{self, Linearizer};
use crate::geom::Pose;
use crate::text::Rounded;
use std::collections::VecDeque;

/// Of the tolerance, for the chords of arcs.
const CHORD_SHARE: f64 = 0.01;

#[derive(Clone, Copy)]
pub struct Leg {
    pub end: Pose,
    pub place: Place,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq)]
pub struct State {
    rapid: bool,
    /// For each minute, if the spindle's speed allows.
    feed: Option<Feed>,
    tool: Option<u32>,
    /// While it runs.
    spindle: Option<(Sense, Option<Speed>)>,
}

impl State {
    /// The first thing that differs, and what each has. Only cuts are held to their spindle.
    pub fn difference(&self, other: &State, fraction: f64) -> Option<(&'static str, [String; 2])> {
        if self == other {
            return None;
        }
        let close = |a: f64, b: f64| (a - b).abs() <= fraction * a.abs().max(b.abs());
        let same_feed = match (self.feed, other.feed) {
            (Some(a), Some(b)) => a.with_rate(0.0) == b.with_rate(0.0) && close(a.rate(), b.rate()),
            (a, b) => a == b,
        };
        let same_spindle = match (self.spindle, other.spindle) {
            // A tape holds whole revolutions.
            (Some((one, Some(Speed::Rpm(a)))), Some((two, Some(Speed::Rpm(b))))) => {
                one == two && (close(a, b) || (a - b).abs() <= 0.5)
            }
            (Some((one, Some(Speed::Surface(a)))), Some((two, Some(Speed::Surface(b))))) => one == two && close(a, b),
            (a, b) => a == b,
        };
        let (what, show): (_, fn(&State) -> String) = match () {
            () if self.rapid != other.rapid => {
                ("the kind of move", |state| if state.rapid { "a rapid" } else { "a cut" }.into())
            }
            () if self.tool != other.tool => {
                ("the tool", |state| state.tool.map_or("none".into(), |tool| tool.to_string()))
            }
            () if self.rapid => return None,
            () if !same_feed => ("the feed", |state| match state.feed {
                Some(Feed::PerMinute(rate)) => format!("{} a minute", Rounded(rate, 4)),
                Some(feed) => format!("{} a revolution", Rounded(feed.rate(), 6)),
                None => "none".into(),
            }),
            () if !same_spindle => ("the spindle", State::spindle_in_words),
            () => return None,
        };
        Some((what, [show(self), show(other)]))
    }

    fn spindle_in_words(&self) -> String {
        let Some((sense, speed)) = self.spindle else { return "off".into() };
        let sense = if sense == Sense::Clockwise { "clockwise" } else { "anticlockwise" };
        match speed {
            Some(Speed::Rpm(rpm)) => format!("{sense} at {} rpm", Rounded(rpm, 1)),
            Some(Speed::Surface(speed)) => format!("{sense} at a surface speed of {}", Rounded(speed, 1)),
            None => sense.into(),
        }
    }
}

/// Takes straight moves and keeps them as legs.
struct Gatherer {
    units: Units,
    tracker: Tracker,
    errands: Errands,
    tool: Option<u32>,
    sense: Sense,
    running: bool,
    legs: VecDeque<Leg>,
}

impl Sink for Gatherer {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        self.errands.note(&record.body);
        match &record.body {
            Body::LoadTool(tool) => self.tool = Some(tool.number),
            Body::Spindle(spindle) => {
                (self.running, self.sense) =
                    (spindle.running && spindle.speed != Some(Speed::Rpm(0.0)), spindle.sense.unwrap_or(self.sense))
            }
            _ => {}
        }
        self.tracker.follow(&record, |state, step| {
            let convert = |length| state.units.convert(length, self.units);
            let feed = state.rate_for(step.kind).map(Feed::PerMinute).or(state.feed_for(step.kind));
            let speed =
                state.rpm().map(Speed::Rpm).or(state.speed.map(|speed| speed.converted(state.units, self.units)));
            self.legs.push_back(Leg {
                end: Pose { tip: (step.end.tip + self.errands.shift()).map(convert), ..step.end },
                place: step.place,
                state: State {
                    rapid: matches!(step.kind, MoveKind::From | MoveKind::Rapid),
                    feed: feed.map(|feed| feed.with_rate(convert(feed.rate()))),
                    tool: self.tool,
                    spindle: self.running.then_some((self.sense, speed)),
                },
            });
            Ok(())
        })
    }
}

pub struct Legs<'a> {
    input: &'a mut dyn Records,
    log: &'a mut Log,
    stages: Linearizer<Gatherer>,
    tolerance: f64,
    /// Legs that have been forgotten.
    passed: usize,
    ended: bool,
}

impl<'a> Legs<'a> {
    /// `measure` is the units to give legs in and the tolerance in them; without it, they are this stream's.
    pub fn open(
        (input, log): (&'a mut dyn Records, &'a mut Log),
        measure: Option<(Units, f64)>,
        options: Options,
    ) -> Result<Self, Failed> {
        let (place, own) = loop {
            match input.read(log)? {
                Some(Record { place, body: Body::Units(units) }) => break (place, units),
                Some(Record { body: Body::Source(_) | Body::Text(_) | Body::Unknown { .. }, .. }) => {}
                _ => return Err(Diagnostic::error("the stream does not state its units").into()),
            }
        };
        let (units, tolerance) = measure.unwrap_or((own, options.tolerance.unwrap_or(own.fine_tolerance())));
        let gatherer = Gatherer {
            units,
            tracker: Tracker::default(),
            errands: Errands::default(),
            tool: None,
            sense: Sense::Clockwise,
            running: false,
            legs: VecDeque::new(),
        };
        let chords = Some((units.convert(tolerance, own) * CHORD_SHARE).max(1e-9));
        let mut stages =
            Linearizer::new(linearize::Options { tolerance: chords, cycles: true, longest: None }, gatherer);
        stages.out.lenient = true;
        stages.put(Record { place, body: Body::Units(own) })?;
        Ok(Legs { input, log, stages, tolerance, passed: 0, ended: false })
    }

    pub fn measure(&self) -> (Units, f64) {
        (self.stages.out.runs.sink.units, self.tolerance)
    }

    /// Leg `n`, counting from 0, which must not have been forgotten. `None` past the end.
    pub fn get(&mut self, n: usize) -> Result<Option<Leg>, Failed> {
        while !self.ended && self.stages.out.runs.sink.legs.len() <= n - self.passed {
            match self.input.read(self.log)? {
                Some(record) => self.stages.put(record)?,
                None => {
                    self.ended = true;
                    self.stages.finish()?;
                }
            }
        }
        Ok(self.stages.out.runs.sink.legs.get(n - self.passed).copied())
    }

    pub fn forget_before(&mut self, n: usize) {
        self.stages.out.runs.sink.legs.drain(..n - self.passed);
        self.passed = n;
    }
}
