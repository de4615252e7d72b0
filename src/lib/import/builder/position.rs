//! Where the tool is, as far as the file tells.

use crate::diag::{Outcome, refuse};
use crate::geom::{Pose, Vec3, shown};

/// The largest coordinate or radius. No machine travels so far, so a larger one is a damaged number.
pub const FARTHEST: f64 = 1e9;

#[derive(Default)]
pub struct Position {
    last: Option<Pose>,
    /// Whether the tool has since retracted to a height that the file does not give.
    retracted: bool,
    /// The last move, if it was straight; otherwise zero.
    direction: Vec3,
}

impl Position {
    /// The last programmed point, whether or not the tool is still there.
    pub fn last_point(&self) -> Option<Pose> {
        self.last
    }

    /// Where the tool is now, if that is known.
    pub fn current(&self) -> Option<Pose> {
        self.last.filter(|_| !self.retracted)
    }

    /// The last move as a vector, or zero if it was not a straight move from a known point.
    pub fn direction(&self) -> Vec3 {
        self.direction
    }

    #[inline]
    pub fn line_to(&mut self, pose: Pose) {
        self.direction = self.last.map_or(Vec3::zeros(), |last| pose.tip - last.tip);
        (self.last, self.retracted) = (Some(pose), false);
    }

    pub fn arc_to(&mut self, pose: Pose) {
        *self = Position { last: Some(pose), ..Position::default() };
    }

    /// Notes a retract to an unknown height, as after RETRCT or a hole.
    #[inline]
    pub fn retract(&mut self) {
        self.retracted = true;
    }
}

/// Fails for a point beyond [`FARTHEST`].
#[inline]
pub fn check_range(point: Vec3) -> Outcome {
    if point.iter().all(|part| part.abs() <= FARTHEST) {
        return Ok(());
    }
    refuse("this point is more than 1,000,000,000 units from the origin", "check its numbers")
}

/// Normalises a vector that the file has rounded. One that is of unit length already keeps every digit.
pub fn unit_vector(vector: Vec3, what: &str) -> Outcome<Vec3> {
    match (vector.norm_squared() - 1.0).abs() {
        error if error < 1e-11 => Ok(vector + Vec3::zeros()),
        error if error < 0.02 => Ok(vector.normalize() + Vec3::zeros()),
        _ => refuse(
            format!("{what}, {}, is not of unit length", shown(vector)),
            "check that the numbers are in the order that the dialect has them",
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_retract_hides_the_position_until_the_next_move() {
        let pose = |x| Pose { tip: Vec3::new(x, 0.0, 0.0), axis: Vec3::z() };
        let mut position = Position::default();
        position.line_to(pose(1.0));
        position.retract();
        assert_eq!((position.current(), position.last_point()), (None, Some(pose(1.0))));
        position.line_to(pose(4.0));
        assert_eq!((position.current(), position.direction().x), (Some(pose(4.0)), 3.0));
    }

    #[test]
    fn a_vector_may_be_one_percent_from_unit_length() {
        assert_eq!(unit_vector(Vec3::new(0.0, 0.0, 1.009), "it").ok(), Some(Vec3::z()));
        assert!(unit_vector(Vec3::new(0.0, 0.0, 1.011), "it").is_err());
    }
}
