//! A stream as straight legs, each with the state that it is travelled in. Arcs, cycles, RETRCT and shifts are spelt out.

use super::Options;
use super::state::{Follower, State};
use crate::cl::{Body, Record, Records, Sink, Tracker, Units};
use crate::diag::{Diagnostic, Failed, Log, Place};
use crate::filter::errands::Errands;
use crate::filter::linearize::{self, Linearizer};
use crate::geom::{Affine, Pose, across};
use std::collections::VecDeque;

/// Legs in the way out of a hole and back between two pecks.
const MOST_HELD: usize = 2000;

#[derive(Clone, Copy)]
pub struct Leg {
    pub end: Pose,
    pub place: Place,
    pub state: State,
}

/// Takes straight moves and keeps them as legs.
struct Gatherer {
    units: Units,
    tracker: Tracker,
    errands: Errands,
    /// From the stream's frame and units to the machine's frame and the comparison's units.
    placement: Affine,
    follower: Follower,
    path: Path,
}

struct Path {
    legs: VecDeque<Leg>,
    /// How far a peck may be off its hole's axis; `None` if pecks are kept.
    pecking: Option<f64>,
    at: Option<Pose>,
    /// The last cut, if it went straight down the tool's axis, and the legs since, which have stayed on that line above it.
    plunge: Option<Leg>,
    held: Vec<Leg>,
}

impl Path {
    /// A plunge that is taken up again, after the tool has been out and back along it, becomes one.
    fn add(&mut self, leg: Leg) {
        let (from, Some(slack)) = (self.at.replace(leg.end), self.pecking) else { return self.legs.push_back(leg) };
        // Of the leg's end above a pose, if it is on that pose's axis.
        let height = |pose: Pose| {
            let offset = leg.end.tip - pose.tip;
            (across(offset, pose.axis).norm() <= slack && (pose.axis - leg.end.axis).norm() < 1e-4)
                .then(|| offset.dot(&pose.axis))
        };
        let plunges = !leg.state.rapid && from.and_then(height).is_some_and(|height| height < 0.0);
        match self.plunge.and_then(|plunge| height(plunge.end)).filter(|_| self.held.len() < MOST_HELD) {
            Some(height) if plunges && height < -slack => self.held.clear(),
            Some(height) if height >= -slack && (plunges || leg.state.rapid) => return self.held.push(leg),
            _ if self.held.is_empty() => {}
            _ => {
                self.release();
                return self.add(leg);
            }
        }
        self.plunge = plunges.then_some(leg);
        self.legs.push_back(leg);
    }

    /// The held legs went no deeper, but may be the pecks of another hole at the same place.
    fn release(&mut self) {
        while let Some(plunge) = self.plunge.take().filter(|_| !self.held.is_empty()) {
            self.at = Some(plunge.end);
            std::mem::take(&mut self.held).into_iter().for_each(|leg| self.add(leg));
        }
    }
}

impl Sink for Gatherer {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        let Gatherer { units, tracker, errands, placement, follower, path } = self;
        follower.note(&record.body);
        tracker.follow(&record, |state, step| {
            path.add(Leg {
                end: placement.pose(step.end),
                place: step.place,
                state: follower.state(state, step.kind, *units),
            });
            Ok::<_, Failed>(())
        })?;
        if errands.note(&record.body).is_some() || matches!(record.body, Body::Units(_)) {
            *placement = Affine::scaling(tracker.units.convert(1.0, *units)).after(&errands.placement());
        }
        Ok(())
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
        options: &Options,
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
            placement: Affine::identity(),
            follower: Follower::new(),
            path: Path {
                legs: VecDeque::new(),
                pecking: (!options.pecks).then_some(tolerance),
                at: None,
                plunge: None,
                held: vec![],
            },
        };
        let chords = Some((units.convert(tolerance, own) * options.chord_share).max(1e-9));
        let mut stages =
            Linearizer::new(&linearize::Options { tolerance: chords, cycles: true, ..Default::default() }, gatherer);
        stages.out.lenient = true;
        stages.put(Record { place, body: Body::Units(own) })?;
        Ok(Legs { input, log, stages, tolerance, passed: 0, ended: false })
    }

    pub fn measure(&self) -> (Units, f64) {
        (self.stages.out.runs.sink.units, self.tolerance)
    }

    /// Leg `n`, counting from 0, which must not have been forgotten. `None` past the end.
    pub fn get(&mut self, n: usize) -> Result<Option<Leg>, Failed> {
        while !self.ended && self.stages.out.runs.sink.path.legs.len() <= n - self.passed {
            match self.input.read(self.log)? {
                Some(record) => self.stages.put(record)?,
                None => {
                    self.ended = true;
                    self.stages.finish()?;
                    self.stages.out.runs.sink.path.release();
                }
            }
        }
        Ok(self.stages.out.runs.sink.path.legs.get(n - self.passed).copied())
    }

    pub fn forget_before(&mut self, n: usize) {
        self.stages.out.runs.sink.path.legs.drain(..n - self.passed);
        self.passed = n;
    }
}
