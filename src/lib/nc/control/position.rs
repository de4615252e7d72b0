//! Where the axes are, as far as the program shows it.

use crate::diag::{Outcome, refuse};
use crate::geom::Vec3;
use crate::machine::Angles;
use crate::nc::axes::{AxisLetters, AxisValues, Go, NamedAxes, PerAxis, Target};

pub struct Position {
    /// `None` for an axis whose position in the work's coordinates is not known.
    axes: PerAxis<f64>,
    letters: AxisLetters,
    /// An incremental machine has no other coordinates, so it never loses its position.
    is_incremental: bool,
    longest_increment: Option<f64>,
}

impl Position {
    /// `start` is given for an incremental machine. On any other, X, Y and Z start unknown. Rotary axes start at 0.
    pub fn new(letters: AxisLetters, start: Option<Vec3>, longest_increment: Option<f64>) -> Position {
        let linear = |axis: usize| start.map(|start| start[axis]);
        let axes = [linear(0), linear(1), linear(2), Some(0.0), Some(0.0)];
        Position { axes, letters, is_incremental: start.is_some(), longest_increment }
    }

    pub fn is_incremental(&self) -> bool {
        self.is_incremental
    }

    pub fn if_known(&self) -> Option<AxisValues> {
        AxisValues::if_known(self.axes)
    }

    /// For something that cannot start from just anywhere. `what` names it in the error: "this arc".
    pub fn start_of(&self, what: &str) -> Outcome<AxisValues> {
        self.if_known().map_or_else(|| self.not_known(&format!("{what} starts")), Ok)
    }

    pub fn angles(&self) -> Option<Angles> {
        Some([self.axes[3]?, self.axes[4]?])
    }

    /// A cut may end at a height that is not known, but every other axis must be known.
    pub fn check_end_of_cut(&self) -> Outcome {
        if (0..5).any(|axis| axis != 2 && self.axes[axis].is_none()) { self.not_known("this cut is") } else { Ok(()) }
    }

    fn not_known<T>(&self, what: &str) -> Outcome<T> {
        let unknown = self.letters.iter().zip(self.axes).filter(|axis| axis.1.is_none());
        let unknown = unknown.map(|axis| axis.0.to_string()).collect::<Vec<_>>().join(", ");
        refuse(
            format!("{what} where the position is not known in {unknown}"),
            "move there in absolute coordinates first: at the start, and after a tool change, a retract or a new offset",
        )
    }

    /// Where a move would end.
    pub fn destination(&self, target: Target) -> Outcome<PerAxis<f64>> {
        if let Some(longest) = self.longest_increment
            && target.iter().any(|go| matches!(go, Some(Go::By(step)) if step.abs() > longest + 1e-9))
        {
            return refuse(format!("an increment is at most {longest} on this control"), "split the move");
        }
        Ok(std::array::from_fn(|axis| target[axis].map_or(self.axes[axis], |go| go.from(self.axes[axis]))))
    }

    pub fn move_to(&mut self, axes: PerAxis<f64>) {
        self.axes = axes;
    }

    pub fn forget(&mut self, named: NamedAxes) {
        for (axis, is_named) in self.axes.iter_mut().zip(named) {
            axis.take_if(|_| is_named && !self.is_incremental);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::axes::{ONLY_Z, XYZ};
    use crate::nc::fixtures::{assert_refused, profile};

    fn position(start: Option<Vec3>, longest_increment: Option<f64>) -> Position {
        Position::new(AxisLetters::of(profile("fanuc")), start, longest_increment)
    }

    #[test]
    fn an_increment_from_an_unknown_position_is_unknown() {
        let mut position = position(None, None);
        position.move_to(position.destination([Some(Go::To(1.0)), Some(Go::By(2.0)), None, None, None]).unwrap());
        assert_refused(position.start_of("this arc"), "not known in Y, Z");
    }

    #[test]
    fn a_cut_needs_every_axis_but_z() {
        let mut position = position(None, None);
        position.move_to([Some(0.0); 5]);
        position.forget(ONLY_Z);
        assert_eq!((position.if_known(), position.check_end_of_cut()), (None, Ok(())));
        position.forget(XYZ);
        assert_refused(position.check_end_of_cut(), "not known in X, Y, Z");
    }

    #[test]
    fn an_incremental_machine_adds_exactly_and_never_forgets() {
        let mut position = position(Some(Vec3::new(0.1, 0.0, 0.0)), Some(5.0));
        position.forget(XYZ);
        let by = |step| position.destination([Some(Go::By(step)), None, None, None, None]);
        assert_eq!(by(0.2).unwrap()[0], Some(0.3));
        assert_refused(by(-5.1), "at most 5");
    }
}
