//! Finished records, each with its source line. Points are joined into runs, and the units precede the first length.

use crate::cl::{Body, Motion, Record, Runs, Sink, Units};
use crate::diag::{Outcome, Place};
use crate::geom::Pose;
use std::collections::VecDeque;

pub struct RecordQueue {
    runs: Runs<VecDeque<Record>>,
    /// The units, until a record has stated them.
    unstated_units: Option<Units>,
}

impl RecordQueue {
    pub fn new(units: Units) -> RecordQueue {
        RecordQueue { runs: Runs::new(VecDeque::new()), unstated_units: Some(units) }
    }

    pub fn push(&mut self, place: Place, body: Body) -> Outcome {
        if let Body::Units(_) = body {
            self.unstated_units = None;
        } else if !matches!(body, Body::Source(_) | Body::Text(_) | Body::Unknown { .. }) {
            self.state_units(place)?;
        }
        self.runs.put(Record { place, body })
    }

    #[inline]
    pub fn push_point(&mut self, place: Place, motion: Motion, pose: Pose) -> Outcome {
        if self.unstated_units.is_some() {
            self.state_units(place)?;
        }
        self.runs.point(motion, place, pose)
    }

    /// Adds the Units record, unless there has been one.
    fn state_units(&mut self, place: Place) -> Outcome {
        self.unstated_units.take().map_or(Ok(()), |units| self.runs.put(Record { place, body: Body::Units(units) }))
    }

    /// Ends the run of points, so that the next point starts a new record.
    pub fn end_run(&mut self) -> Outcome {
        self.runs.flush()
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Record> {
        self.runs.sink.pop_front()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Vec3;

    #[test]
    fn the_units_come_once_before_the_first_point() {
        let (mut queue, place) = (RecordQueue::new(Units::Inch), Place::default());
        for _ in 0..2 {
            queue.push_point(place, Motion::Feed, Pose { tip: Vec3::x(), axis: Vec3::z() }).unwrap();
        }
        queue.push(place, Body::CycleOff).unwrap();
        let bodies: Vec<_> = std::iter::from_fn(|| queue.pop()).map(|record| record.body).collect();
        assert!(
            matches!(&bodies[..], [Body::Units(Units::Inch), Body::Goto(run), Body::CycleOff] if run.tips.len() == 2)
        );
    }
}
