//! Whether a canned cycle is on, which makes each point a hole.

use crate::cl::Motion;
use crate::diag::{Diagnostic, Outcome, Place};

#[derive(Default)]
pub struct ActiveCycle {
    /// The line of the CYCLE statement in force.
    started: Option<Place>,
}

impl ActiveCycle {
    pub fn start(&mut self, place: Place) {
        self.started = Some(place);
    }

    pub fn cancel(&mut self) {
        self.started = None;
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.started.is_some()
    }

    /// What a point that is not a rapid means.
    #[inline]
    pub fn motion(&self) -> Motion {
        if self.is_on() { Motion::Hole } else { Motion::Feed }
    }

    /// Fails while a cycle is on, because a curve has no meaning there.
    pub fn allow_curve(&self) -> Outcome {
        let Some(started) = self.started else { return Ok(()) };
        let error = Diagnostic::error("this curve comes while a drilling cycle is on");
        Err(error.also(started, "the cycle began here").help("end the cycle with CYCLE/OFF").into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_makes_holes_and_forbids_curves_until_it_is_cancelled() {
        let mut cycle = ActiveCycle::default();
        cycle.start(Place::default());
        assert_eq!((cycle.motion(), cycle.allow_curve().is_ok()), (Motion::Hole, false));
        cycle.cancel();
        assert_eq!((cycle.motion(), cycle.allow_curve().is_ok()), (Motion::Feed, true));
    }
}
