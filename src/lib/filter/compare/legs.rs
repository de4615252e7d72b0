//! A stream as straight legs, each with the state that it is travelled in. Arcs, cycles, RETRCT and shifts are spelt out.

use super::Options;
use super::state::{CommandTally, State};
use crate::cl::{Body, MoveKind, Record, Records, Sink, Units};
use crate::diag::{Failed, Log, Place};
use crate::filter::linearize::{self, Linearizer};
use crate::filter::records::read_units;
use crate::geom::{Affine, Pose, across};
use crate::path::{Event, Follower};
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
    follower: Follower,
    /// From the stream's frame and units to the machine's frame and the comparison's units.
    to_machine: Affine,
    tally: CommandTally,
    queue: LegQueue,
}

/// Joins the pecks of a hole, unless they are to be compared.
struct LegQueue {
    legs: VecDeque<Leg>,
    /// How far a peck may be off its hole's axis; `None` if pecks are kept.
    pecking: Option<f64>,
    at: Option<Pose>,
    /// The last cut, if it went straight down the tool's axis, and the legs since, which have stayed on that line above it.
    plunge: Option<Leg>,
    held: Vec<Leg>,
}

impl LegQueue {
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
        let Gatherer { units, follower, to_machine, tally, queue } = self;
        tally.note(&record.body, follower);
        let placed =
            |path: &Follower| Affine::scaling(path.tracker().units.convert(1.0, *units)).after(&path.work_shift());
        follower.follow(&record, |path, event| {
            let (kind, end) = match event {
                Event::From(segment) | Event::Rapid(segment) => (MoveKind::Rapid, segment.end),
                Event::Cut(segment) => (MoveKind::Feed, segment.end),
                Event::Shift(_) => {
                    *to_machine = placed(path);
                    return Ok(());
                }
                // The linearizer has made straight moves of these.
                Event::Arc(..) | Event::Hole(_) | Event::LeaveCycle(_) | Event::Lift(_) => return Ok(()),
                Event::LiftToUnknown { .. } | Event::NewFrame { .. } | Event::Index { .. } => return Ok(()),
            };
            queue.add(Leg { end: to_machine.pose(end), place: path.place(), state: tally.state(path, kind, *units) });
            Ok(())
        })?;
        if let Body::Units(_) = record.body {
            *to_machine = placed(follower);
        }
        Ok(())
    }
}

pub struct Legs<'a> {
    input: &'a mut dyn Records,
    log: &'a mut Log,
    linearizer: Linearizer<Gatherer>,
    /// The units of the legs, and the tolerance in them.
    measure: (Units, f64),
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
        let (place, own) = read_units(input, log, |_| Ok(()))?;
        let (units, tolerance) = measure.unwrap_or((own, options.tolerance.unwrap_or(own.fine_tolerance())));
        let gatherer = Gatherer {
            units,
            follower: Follower::default(),
            to_machine: Affine::identity(),
            tally: CommandTally::default(),
            queue: LegQueue {
                legs: VecDeque::new(),
                pecking: (!options.pecks).then_some(tolerance),
                at: None,
                plunge: None,
                held: vec![],
            },
        };
        let chords = Some((units.convert(tolerance, own) * options.chord_share).max(1e-9));
        let mut linearizer =
            Linearizer::new(&linearize::Options { tolerance: chords, cycles: true, ..Default::default() }, gatherer)
                .inheriting_feeds();
        linearizer.put(Record { place, body: Body::Units(own) })?;
        Ok(Legs { input, log, linearizer, measure: (units, tolerance), passed: 0, ended: false })
    }

    pub fn measure(&self) -> (Units, f64) {
        self.measure
    }

    /// Leg `n`, counting from 0, which must not have been forgotten. `None` past the end.
    pub fn get(&mut self, n: usize) -> Result<Option<Leg>, Failed> {
        while !self.ended && self.linearizer.sink().queue.legs.len() <= n - self.passed {
            match self.input.read(self.log)? {
                Some(record) => self.linearizer.put(record)?,
                None => {
                    self.ended = true;
                    self.linearizer.finish()?;
                    self.linearizer.sink().queue.release();
                }
            }
        }
        Ok(self.linearizer.sink().queue.legs.get(n - self.passed).copied())
    }

    pub fn forget_before(&mut self, n: usize) {
        self.linearizer.sink().queue.legs.drain(..n - self.passed);
        self.passed = n;
    }
}
