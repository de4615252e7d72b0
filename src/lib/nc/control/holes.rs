//! Holes, whichever way their cycle was written.

use super::moves::{Joints, joints};
use super::{Control, Event, Go, Target};
use crate::cl::{Body, Cycle, CycleKind, Feed, Motion, Retract, Sense};
use crate::geom::{Vec3, angle_between};
use crate::machine::Field;
use crate::nc::family::Family;
use crate::nc::templates::Values;
use crate::nc::words::Number;
use crate::nc::{Outcome, refuse};

const MOST_PECKS: usize = 10_000;

#[derive(Clone, Debug)]
pub struct Drilling {
    pub cycle: Cycle,
    /// The Z of the hole's point.
    pub top: f64,
    /// The way that the spindle must turn for a tap.
    pub hand: Option<Sense>,
}

impl Drilling {
    /// With no feed, dwell or pecks yet. `top`, `bottom` and `retract` are values of Z.
    pub fn new(kind: CycleKind, top: f64, bottom: f64, clearance: f64, retract: Option<f64>) -> Outcome<Drilling> {
        // A difference of decimals is one too.
        let below = |high: f64, low: f64| ((high - low) * 1e9).round() / 1e9 + 0.0;
        if bottom > top || bottom >= top + clearance {
            return refuse("the bottom of this hole is not below its top", "check the cycle's heights and their signs");
        }
        let retract = retract.map_or(Retract::Clearance, |level| Retract::Height(below(level, top)));
        let cycle =
            Cycle { kind, depth: below(top, bottom), clearance, retract, feed: None, dwell: 0.0, pecks: vec![] };
        Ok(Drilling { cycle, top, hand: None })
    }

    /// Makes it a rigid tap. The pitch is negative for a left hand.
    pub fn tap(&mut self, pitch: f64) -> Outcome {
        if pitch == 0.0 {
            return refuse("this tap has no pitch", "give the pitch as a length");
        }
        self.hand = Some(if pitch > 0.0 { Sense::Clockwise } else { Sense::Anticlockwise });
        (self.cycle.kind, self.cycle.feed) = (CycleKind::Tap, Some(Feed::PerRevolution(pitch.abs())));
        Ok(())
    }
}

/// Pecks from `first`, each made from the one before it, until they settle or reach the depth.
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

impl Control<'_> {
    /// Sets the cycle that a call runs. One with no feed takes the F in force then.
    pub fn define_cycle(&mut self, drilling: Drilling) {
        self.fulfil(|meaning| matches!(meaning, Event::Cycle(..)));
        self.defined_cycle = Some(drilling);
    }

    /// For a shop's cycle that is known only by its template.
    pub(super) fn define_by_fields(&mut self, kind: CycleKind, hand: Option<Sense>, values: &Values) -> Outcome {
        let mut length = |field| values.get(field).map(|number| self.length(number)).transpose();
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
        drilling.cycle.feed = values.get(Field::Feed).map(|feed| self.cycle_feed(feed)).transpose()?;
        pitch.map_or(Ok(()), |pitch| drilling.tap(pitch))?;
        drilling.hand = hand;
        for field in [Field::Seconds, Field::Milliseconds] {
            drilling.cycle.dwell += values.get(field).map_or(Ok(0.0), |time| self.seconds(time, field))?;
        }
        self.define_cycle(drilling);
        if self.profile.cycles.as_ref().is_some_and(|cycles| cycles.call.is_some()) {
            Ok(())
        } else {
            self.call_cycle()
        }
    }

    /// A feed that is one of a cycle's parameters.
    pub fn cycle_feed(&mut self, number: Number) -> Outcome<Feed> {
        match self.rate(number)? {
            rate if rate > 0.0 => Ok(Feed::PerMinute(rate)),
            _ => refuse("this cycle has no feed", "give one above zero"),
        }
    }

    /// Drills where the tool is.
    pub(super) fn call_cycle(&mut self) -> Outcome {
        match self.defined_cycle.clone() {
            Some(drilling) => self.hole(drilling, [None; 5]),
            None => refuse("no cycle has been defined", "define one before this call"),
        }
    }

    /// Goes to `target` and drills there.
    pub fn hole(&mut self, Drilling { mut cycle, top, hand }: Drilling, target: Target) -> Outcome {
        let start = self.here("this cycle")?;
        if self.is_compensating() {
            return refuse("a cycle cannot run with cutter compensation on", "end the compensation first");
        }
        cycle.feed = Some(cycle.feed.map_or_else(|| self.drilling_feed(), Ok)?);
        let over = joints(self.destination(target)?).unwrap_or(start);
        // A hole in the stream is reached at the tool's height or the clearance. Any other way there is a rapid.
        let is_level = over.linear.z == start.linear.z && over.linear.z >= top + cycle.clearance;
        let is_there =
            over.linear.xy() == start.linear.xy() && over.linear.z <= start.linear.z.max(top + cycle.clearance);
        if over.angles != start.angles || !(is_level || is_there) {
            self.go(Motion::Rapid, target)?;
        }
        let at = |z| Joints { linear: Vec3::new(over.linear.x, over.linear.y, z), ..over };
        let pose = self.pose(at(top))?;
        if angle_between(self.placing(over.angles)?.vector(Vec3::z()), pose.axis) > 1e-4 {
            return refuse("this cycle drills along Z, and the tool is tilted from it", "spell the hole out as moves");
        }
        let height = if let Retract::Height(height) = cycle.retract { height } else { cycle.clearance };
        let position = |z| [over.linear.x, over.linear.y, z, over.angles[0], over.angles[1]].map(Some);
        let out = Go::By(height.max(cycle.clearance)).from(Some(top)).unwrap_or(top);
        self.check_travel(position(top - cycle.depth))?;
        self.check_travel(position(out))?;
        self.check_hand(hand)?;
        self.spindle.stopped_by_tap &= hand.is_none();
        self.set_off(Motion::Hole)?;
        self.spindle.stopped_by_tap |= hand.is_some() && self.family == Family::Klartext;
        let ends_low = height < cycle.clearance - 1e-9;
        if self.written_cycle.as_ref() != Some(&cycle) {
            self.out.put(Body::Cycle(cycle.clone()))?;
            self.written_cycle = Some(cycle);
        }
        self.position = position(out);
        self.out.point(Motion::Hole, pose)?;
        // In the stream no hole ends below its clearance.
        if ends_low { self.go(Motion::Rapid, [None, None, Some(Go::To(top + height)), None, None]) } else { Ok(()) }
    }

    fn check_hand(&mut self, hand: Option<Sense>) -> Outcome {
        match (hand, self.spindle.turning) {
            (Some(hand), Some(sense)) if hand != sense => refuse(
                "this tap's hand is against the way that the spindle turns",
                "use M3 for a right hand, M4 for a left",
            ),
            (Some(_), None) if self.family == Family::LinuxCnc || self.spindle.rpm.is_none() => {
                refuse("the spindle is not turning for this tap", "give its speed, and start it")
            }
            // Rigid tapping starts it.
            (Some(_), None) => self.turn_spindle(hand),
            _ => Ok(()),
        }
    }

    pub fn spindle(&self) -> (Option<Sense>, Option<f64>) {
        (self.spindle.turning, self.spindle.rpm)
    }

    pub fn end_holes(&mut self) -> Outcome {
        self.written_cycle.take().map_or(Ok(()), |_| self.out.put(Body::CycleOff))
    }
}
