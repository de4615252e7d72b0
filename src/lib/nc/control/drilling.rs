//! What a canned cycle does at a hole, whichever way the cycle was written.

use super::numbers::Numbers;
use crate::cl::{Cycle, CycleKind, Feed, Retract, Sense};
use crate::diag::{Outcome, refuse};
use crate::machine::Field;
use crate::nc::axes::{AxisValues, Go};
use crate::nc::templates::FieldValues;

const MOST_PECKS: usize = 10_000;

#[derive(Clone, Debug)]
pub struct Drilling {
    /// With no feed, it takes the F in force at each hole.
    pub cycle: Cycle,
    /// The Z from which the cycle's depth and heights are measured.
    pub top: f64,
    /// The direction in which the spindle must turn, for a tap.
    pub hand: Option<Sense>,
}

impl Drilling {
    /// With no feed, dwell or pecks yet. `top`, `bottom` and `retract` are values of Z.
    pub fn new(kind: CycleKind, top: f64, bottom: f64, clearance: f64, retract: Option<f64>) -> Outcome<Drilling> {
        // Rounded, so that the difference of two decimals is a decimal too.
        let below = |high: f64, low: f64| ((high - low) * 1e9).round() / 1e9 + 0.0;
        if bottom > top || bottom >= top + clearance {
            return refuse("the bottom of this hole is not below its top", "check the cycle's heights and their signs");
        }
        let retract = retract.map_or(Retract::Clearance, |level| Retract::Height(below(level, top)));
        let cycle =
            Cycle { kind, depth: below(top, bottom), clearance, retract, feed: None, dwell: 0.0, pecks: vec![] };
        Ok(Drilling { cycle, top, hand: None })
    }

    /// A shop's cycle that is known only by the fields of its template.
    pub fn from_fields(
        kind: CycleKind,
        hand: Option<Sense>,
        values: &FieldValues,
        numbers: &mut Numbers,
    ) -> Outcome<Drilling> {
        let mut length = |field| numbers.optional_length(values.get(field));
        let (top, clearance) = (length(Field::Surface)?, length(Field::Clearance)?);
        let bottom = length(Field::Bottom)?.or(top.zip(length(Field::Depth)?).map(|(top, depth)| top - depth));
        let level = length(Field::RetractLevel)?.or(top.zip(length(Field::Retract)?).map(|(top, up)| top + up));
        let (peck, pitch) = (length(Field::Peck)?, length(Field::Pitch)?);
        let (Some(top), Some(bottom), Some(clearance)) = (top, bottom, clearance) else {
            let help = "its template needs {surface}, {clearance}, and {depth} or {bottom}";
            return refuse("this cycle's template does not show where the hole is", help);
        };
        let mut drilling = Drilling::new(kind, top, bottom, clearance, level)?;
        drilling.cycle.pecks.extend(peck.filter(|&peck| peck > 0.0));
        drilling.cycle.feed = values.get(Field::Feed).map(|feed| numbers.cycle_feed(feed)).transpose()?;
        pitch.map_or(Ok(()), |pitch| drilling.make_rigid_tap(pitch))?;
        drilling.hand = hand;
        for field in [Field::Seconds, Field::Milliseconds] {
            drilling.cycle.dwell += values.get(field).map_or(Ok(0.0), |time| numbers.seconds(time, field))?;
        }
        Ok(drilling)
    }

    /// The pitch is negative for a left-hand thread.
    pub fn make_rigid_tap(&mut self, pitch: f64) -> Outcome {
        if pitch == 0.0 {
            return refuse("this tap has no pitch", "give the pitch as a length");
        }
        self.hand = Some(if pitch > 0.0 { Sense::Clockwise } else { Sense::Anticlockwise });
        (self.cycle.kind, self.cycle.feed) = (CycleKind::Tap, Some(Feed::PerRevolution(pitch.abs())));
        Ok(())
    }

    /// Whether the way from `start` to `over` the hole must be written as a rapid of its own.
    ///
    /// A hole in the stream is reached at the tool's height or at the clearance, whichever is higher.
    pub(super) fn needs_rapid(&self, start: AxisValues, over: AxisValues) -> bool {
        let (from, to, clear) = (start.linear, over.linear, self.top + self.cycle.clearance);
        let is_level = to.z == from.z && to.z >= clear;
        let is_there = to.xy() == from.xy() && to.z <= from.z.max(clear);
        over.angles != start.angles || !(is_level || is_there)
    }

    pub(super) fn bottom(&self) -> f64 {
        self.top - self.cycle.depth
    }

    fn retract_height(&self) -> f64 {
        if let Retract::Height(height) = self.cycle.retract { height } else { self.cycle.clearance }
    }

    /// The Z at which the stream's hole ends, which is never below the clearance.
    pub(super) fn exit_level(&self) -> f64 {
        Go::By(self.retract_height().max(self.cycle.clearance)).from(Some(self.top)).unwrap_or(self.top)
    }

    /// The Z at which the control leaves the tool, if that is below [`Drilling::exit_level`].
    pub(super) fn lower_exit_level(&self) -> Option<f64> {
        (self.retract_height() < self.cycle.clearance - 1e-9).then(|| self.top + self.retract_height())
    }
}

/// Pecks from `first`, each made from the one before it, until they stop shrinking or reach the depth.
pub fn shrinking_pecks(first: f64, depth: f64, next: impl Fn(f64) -> f64) -> Outcome<Vec<f64>> {
    let (mut pecks, mut peck, mut reached) = (vec![], first, 0.0);
    while peck > 0.0 && pecks.len() < MOST_PECKS {
        pecks.push(peck);
        reached += peck;
        if reached >= depth || next(peck) == peck {
            return Ok(pecks);
        }
        peck = next(peck);
    }
    refuse("these pecks never reach the bottom", "give a first peck and a least peck above zero")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Vec3;
    use crate::nc::fixtures::assert_refused;

    #[test]
    fn crossing_below_the_clearance_needs_a_rapid() {
        let drilling = Drilling::new(CycleKind::Drill, 1.0, -4.0, 2.0, Some(2.0)).unwrap();
        let at = |x, z| AxisValues { linear: Vec3::new(x, 0.0, z), angles: [0.0; 2] };
        assert!(!drilling.needs_rapid(at(0.0, 3.0), at(5.0, 3.0)));
        assert!(drilling.needs_rapid(at(0.0, 2.0), at(5.0, 2.0)));
        assert_eq!((drilling.bottom(), drilling.exit_level(), drilling.lower_exit_level()), (-4.0, 3.0, Some(2.0)));
    }

    #[test]
    fn pecks_are_listed_until_they_settle() {
        assert_eq!(shrinking_pecks(4.0, 99.0, |peck| (peck - 1.0).max(2.0)), Ok(vec![4.0, 3.0, 2.0]));
        assert_refused(shrinking_pecks(2.0, 99.0, |peck| peck - 1.0), "never reach");
    }
}
