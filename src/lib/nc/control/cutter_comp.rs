//! Cutter compensation: G40, G41 and G42. The stream keeps the programmed path, and says which side the cutter is on.

use crate::cl::{Axis, Body, Compensation, Side};
use crate::diag::{Outcome, refuse};
use crate::nc::dialects::Dialect;

#[derive(Clone, Copy, PartialEq)]
enum Engagement {
    Off,
    /// Until the straight move that takes up the offset.
    Starting,
    On,
}

pub struct CutterCompState {
    refuses_second_start: bool,
    engagement: Engagement,
}

impl CutterCompState {
    pub fn new(dialect: &Dialect) -> Self {
        CutterCompState { refuses_second_start: dialect.refuses_compensation_twice, engagement: Engagement::Off }
    }

    /// `normal` is the axis that is normal to the plane in force.
    pub fn start(&mut self, side: Side, register: Option<u32>, normal: usize) -> Outcome<Body> {
        if self.engagement != Engagement::Off && self.refuses_second_start {
            return refuse("cutter compensation is on already", "end it with G40 before starting it again");
        }
        self.engagement = Engagement::Starting;
        let normal = (normal != 2).then(|| Axis::ALL[normal]);
        Ok(Body::Compensation(Compensation { side: Some(side), register, normal, ..Compensation::default() }))
    }

    /// Gives a record only if it was on.
    pub fn cancel(&mut self) -> Option<Body> {
        let was_on = std::mem::replace(&mut self.engagement, Engagement::Off) != Engagement::Off;
        was_on.then(|| Body::Compensation(Compensation { on: Some(false), ..Compensation::default() }))
    }

    pub fn note_straight_move(&mut self) {
        if self.engagement == Engagement::Starting {
            self.engagement = Engagement::On;
        }
    }

    pub fn check_arc(&self) -> Outcome {
        if self.engagement == Engagement::Starting {
            return refuse("cutter compensation cannot start on an arc", "start it on a straight move before the arc");
        }
        Ok(())
    }

    /// For something that cannot be done under compensation. `what` begins the error: "the plane changes".
    pub fn require_off(&self, what: &str) -> Outcome {
        if self.engagement != Engagement::Off {
            return refuse(format!("{what} with cutter compensation on"), "end the compensation first");
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::ControlKind;
    use crate::nc::dialects::dialect_of;
    use crate::nc::fixtures::assert_refused;

    fn started(control: ControlKind) -> CutterCompState {
        let mut compensation = CutterCompState::new(dialect_of(control));
        compensation.start(Side::Left, Some(1), 2).unwrap();
        compensation
    }

    #[test]
    fn an_arc_must_wait_for_a_straight_move() {
        let mut compensation = started(ControlKind::Fanuc);
        assert_refused(compensation.check_arc(), "cannot start on an arc");
        compensation.note_straight_move();
        assert_eq!(compensation.check_arc(), Ok(()));
        assert!(compensation.cancel().is_some() && compensation.cancel().is_none());
    }

    #[test]
    fn only_linuxcnc_refuses_a_second_start() {
        assert!(started(ControlKind::Fanuc).start(Side::Right, None, 2).is_ok());
        assert_refused(started(ControlKind::LinuxCnc).start(Side::Right, None, 2), "on already");
    }
}
