//! Which canned cycle is in force, in the control and in the stream.

use super::drilling::Drilling;
use crate::cl::{Body, Cycle};
use crate::diag::{Outcome, refuse};

#[derive(Default)]
pub struct CannedCycle {
    /// The one that a call runs, as after CYCL DEF.
    defined: Option<Drilling>,
    /// The one that the stream has in force.
    written: Option<Cycle>,
}

impl CannedCycle {
    pub fn define(&mut self, drilling: Drilling) {
        self.defined = Some(drilling);
    }

    pub fn defined(&self) -> Outcome<Drilling> {
        self.defined.clone().map_or_else(|| refuse("no cycle has been defined", "define one before this call"), Ok)
    }

    /// The record that must come before a hole, unless the last hole had the same cycle.
    pub fn before_hole(&mut self, cycle: Cycle) -> Option<Body> {
        (self.written.as_ref() != Some(&cycle)).then(|| Body::Cycle(self.written.insert(cycle).clone()))
    }

    /// The record that ends a series of holes, if one is open. The definition stays.
    pub fn end_holes(&mut self) -> Option<Body> {
        self.written.take().map(|_| Body::CycleOff)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::CycleKind;

    #[test]
    fn a_cycle_is_written_once_for_each_series_of_holes() {
        let (mut canned, drilling) = (CannedCycle::default(), Drilling::new(CycleKind::Ream, 0.0, -5.0, 2.0, None));
        assert!(canned.defined().is_err());
        canned.define(drilling.unwrap());
        let hole = |canned: &mut CannedCycle| canned.before_hole(canned.defined().unwrap().cycle).is_some();
        assert!(hole(&mut canned) && !hole(&mut canned));
        assert_eq!((canned.end_holes(), canned.end_holes()), (Some(Body::CycleOff), None));
        assert!(hole(&mut canned));
    }
}
