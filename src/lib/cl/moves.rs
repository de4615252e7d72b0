//! A stream seen as moves, each with the state that it is made in.

use super::{Body, Cycle, Feed, Motion, Record, Speed, Units};
use crate::diag::Place;
use crate::geom::{Arc, Pose};

/// How the tool comes to the end of a [`Move`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum MoveKind {
    /// It is there already.
    From,
    /// As fast as the machine goes.
    Rapid,
    /// By a straight cut.
    Feed,
    /// By a cut along this arc.
    Arc(Arc),
    /// The end is the top of a hole, for the cycle in force.
    Hole,
}

/// One point of a run, an arc, or a FROM.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// How the tool gets there.
    pub kind: MoveKind,
    /// The source line of this point.
    pub place: Place,
    /// Where the move before ended, if there was one.
    pub start: Option<Pose>,
    /// Where it leaves the tool.
    pub end: Pose,
}

/// Follows the modal state of a stream.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tracker {
    /// Inches, until the stream states them.
    pub units: Units,
    /// The end of the last move.
    pub pose: Option<Pose>,
    /// The last that was given.
    pub feed: Option<Feed>,
    /// The spindle's last, whether or not it is running.
    pub speed: Option<Speed>,
    /// From the last CUTTER.
    pub cutter_diameter: Option<f64>,
    /// The cycle in force, if it is one whose layout is understood.
    pub cycle: Option<Cycle>,
}

impl Tracker {
    /// Takes in a record, and gives each of its moves to `visit`.
    pub fn follow<E>(
        &mut self,
        record: &Record,
        mut visit: impl FnMut(&Tracker, Move) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut go = |tracker: &mut Tracker, kind, place, end| {
            let start = tracker.pose.replace(end);
            visit(tracker, Move { kind, place, start, end })
        };
        self.note(&record.body);
        if let Body::Goto(run) = &record.body {
            let kind = match run.motion {
                Motion::Feed => MoveKind::Feed,
                Motion::Rapid => MoveKind::Rapid,
                Motion::Hole => MoveKind::Hole,
            };
            run.placed(record.place).try_for_each(|(place, pose)| go(self, kind, place, pose))
        } else if let Body::Arc(step) = &record.body {
            go(self, MoveKind::Arc(step.arc), record.place, step.end())
        } else if let Body::From(pose) = record.body {
            go(self, MoveKind::From, record.place, pose)
        } else {
            Ok(())
        }
    }

    /// Takes in all of a record but its moves.
    pub(crate) fn note(&mut self, body: &Body) {
        match body {
            Body::Units(units) => self.units = *units,
            Body::Feed(feed) => self.feed = Some(*feed),
            Body::Spindle(spindle) => self.speed = spindle.speed.or(self.speed),
            Body::Cutter(dimensions) => self.cutter_diameter = dimensions.first().copied(),
            Body::Cycle(cycle) => self.cycle = Some(cycle.clone()),
            Body::CycleOff => self.cycle = None,
            Body::Command(_) => self.cycle = self.cycle.take().filter(|_| !body.starts_a_cycle()),
            Body::From(_) | Body::Goto(_) | Body::Arc(_) => {}
            Body::LoadTool(_) | Body::SelectTool(_) | Body::Compensation(_) | Body::Setting(_) => {}
            Body::Clearance(_) | Body::Landmark(_) | Body::Shift(_) | Body::Frame(_) | Body::Text(_) => {}
            Body::Source(_) | Body::SourceText(_) | Body::Figure(_) | Body::Instruction(_) | Body::Unknown { .. } => {}
        }
    }

    /// The spindle's speed. A surface speed is that of the cutter's edge.
    pub fn rpm(&self) -> Option<f64> {
        let rpm = match self.speed? {
            Speed::Rpm(rpm) => rpm,
            Speed::Surface(speed) => {
                speed * self.units.surface_length() / (std::f64::consts::PI * self.cutter_diameter?)
            }
        };
        (rpm > 0.0 && rpm.is_finite()).then_some(rpm)
    }

    /// The feed that a move of this kind is made at.
    pub fn feed_for(&self, kind: MoveKind) -> Option<Feed> {
        match kind {
            MoveKind::From | MoveKind::Rapid => None,
            MoveKind::Feed | MoveKind::Arc(_) => self.feed,
            MoveKind::Hole => self.cycle.as_ref()?.feed.or(self.feed),
        }
    }

    /// That feed as length per minute, where it is known.
    pub fn rate_for(&self, kind: MoveKind) -> Option<f64> {
        self.feed_for(kind)?.per_minute(self.rpm())
    }
}
