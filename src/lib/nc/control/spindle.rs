//! The spindle: S, M3, M4 and M5.

use crate::cl::{self, Body, Record, Sense, Speed};
use crate::diag::{Outcome, Place, refuse};
use crate::gcode::Number;
use crate::nc::dialects::Dialect;

pub struct SpindleState {
    dialect: &'static Dialect,
    /// `None` while it is stopped.
    direction: Option<Sense>,
    rpm: Option<f64>,
    /// Where its speed changed as it ran. That is written late, since an M3 or M4 may follow and say the same.
    new_speed_at: Option<Place>,
    is_stopped_by_tap: bool,
}

impl SpindleState {
    pub fn new(dialect: &'static Dialect) -> SpindleState {
        SpindleState { dialect, direction: None, rpm: None, new_speed_at: None, is_stopped_by_tap: false }
    }

    pub fn direction(&self) -> Option<Sense> {
        self.direction
    }

    pub fn rpm(&self) -> Option<f64> {
        self.rpm
    }

    pub fn is_stopped_by_tap(&self) -> bool {
        self.is_stopped_by_tap
    }

    pub fn set_speed(&mut self, rpm: Number, place: Place) -> Outcome {
        if rpm.value < 0.0 {
            return refuse("a spindle speed cannot be negative", "M4 turns the spindle the other way");
        }
        if rpm.has_point && self.dialect.whole_speeds_and_dwells {
            return refuse("S cannot have a decimal point on this control", "give whole revolutions per minute");
        }
        if self.rpm.replace(rpm.value) != Some(rpm.value) && self.direction.is_some() {
            self.new_speed_at = Some(place);
        }
        Ok(())
    }

    /// The record of a change of speed that has not been written yet.
    pub fn take_new_speed(&mut self) -> Option<Record> {
        self.new_speed_at.take().map(|place| Record { place, body: self.record() })
    }

    /// Starts it, or stops it for `None`.
    pub fn turn(&mut self, direction: Option<Sense>) -> Body {
        (self.direction, self.new_speed_at, self.is_stopped_by_tap) = (direction, None, false);
        self.record()
    }

    /// Before a tap that must turn as `hand` says. Gives a record if the cycle starts the spindle itself.
    pub fn begin_tap(&mut self, hand: Sense) -> Outcome<Option<Body>> {
        self.is_stopped_by_tap = false;
        match self.direction {
            Some(direction) if direction != hand => refuse(
                "this tap's hand is against the way that the spindle turns",
                "use M3 for a right hand, M4 for a left",
            ),
            Some(_) => Ok(None),
            None if self.dialect.cycle_needs_spindle || self.rpm.is_none() => {
                refuse("the spindle is not turning for this tap", "give its speed, and start it")
            }
            None => Ok(Some(self.turn(Some(hand)))),
        }
    }

    pub fn end_tap(&mut self) {
        self.is_stopped_by_tap = self.dialect.tap_stops_spindle;
    }

    fn record(&self) -> Body {
        let sense = self.direction.filter(|_| self.rpm != Some(0.0));
        let speed = sense.and(self.rpm).map(Speed::Rpm);
        Body::Spindle(cl::Spindle { running: sense.is_some(), speed, sense, rest: vec![] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::ControlKind;
    use crate::nc::dialects::dialect_of;
    use crate::nc::fixtures::{assert_refused, number};

    fn at_500(control: ControlKind) -> SpindleState {
        let mut spindle = SpindleState::new(dialect_of(control));
        spindle.set_speed(number("500"), Place::default()).unwrap();
        spindle
    }

    #[test]
    fn a_new_speed_is_written_at_its_own_line_and_only_while_the_spindle_turns() {
        let (mut spindle, place) = (at_500(ControlKind::Fanuc), Place { source: 0, line: 7 });
        assert_eq!(spindle.take_new_speed(), None);
        spindle.turn(Some(Sense::Clockwise));
        spindle.set_speed(number("800"), place).unwrap();
        let (speed, sense) = (Some(Speed::Rpm(800.0)), Some(Sense::Clockwise));
        let body = Body::Spindle(cl::Spindle { running: true, speed, sense, rest: vec![] });
        assert_eq!((spindle.take_new_speed(), spindle.take_new_speed()), (Some(Record { place, body }), None));
    }

    #[test]
    fn a_tap_starts_the_spindle_except_on_linuxcnc() {
        let mut spindle = at_500(ControlKind::Fanuc);
        assert!(spindle.begin_tap(Sense::Anticlockwise).unwrap().is_some());
        assert_refused(spindle.begin_tap(Sense::Clockwise), "tap's hand");
        assert_refused(at_500(ControlKind::LinuxCnc).begin_tap(Sense::Clockwise), "not turning");
    }
}
