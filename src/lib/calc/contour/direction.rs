//! Which way along the drive surface GOFWD, GOLFT and the rest go, and which side of it the cutter is then on.

use crate::calc::explain::contour as explain;
use crate::calc::solver::{ContactConstraint, Heading, PartAndDrive, PathPoint, Relation};
use crate::cl::instruction::{DriveSide, Turn};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3, across};

/// A direction with a smaller component along another is square to it.
pub const SQUARE: f64 = 1e-6;

/// What a cut says of its direction.
pub struct CutDirection {
    pub from: Pose,
    /// Of the move before.
    pub forward: Option<Vec3>,
    pub turn: Turn,
    /// TLLFT, TLRGT or TLON, or the side that the last motion left the cutter on.
    pub wanted: Option<DriveSide>,
}

impl CutDirection {
    /// Sets the heading of `guides`, and returns the side that the cutter is on. A cutter of no size is moved to the
    /// side that is wanted.
    pub fn choose<'a>(
        &self,
        guides: &mut PartAndDrive,
        first_check: impl FnOnce() -> ContactConstraint<'a>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<DriveSide, Diagnostic> {
        let here = guides.evaluate(self.from).filter(|here| here.tangent != Vec3::zeros());
        let here = here.ok_or_else(|| explain::tangent_surfaces(guides, self.from.tip))?;
        let mut forward = self.forward.map(|forward| self.deciding(forward, here.tangent));
        if self.turn == Turn::Forward && forward.is_some_and(|forward| forward.norm() < SQUARE) {
            // Forward is along the tool axis and square to the path, so no turn can be told from it.
            let check = first_check();
            warnings.push(explain::heads_for(&check));
            forward = Some(check.gap(&self.from).normal * -check.gap(&self.from).value.signum());
        }
        let along = here.tangent.dot(&self.turned(forward).ok_or_else(|| explain::no_forward(self.turn))?);
        if along.abs() < SQUARE {
            return Err(explain::neither_way(
                self.turn,
                &guides.drive,
                here.tangent,
                self.forward.unwrap_or(self.from.axis),
            ));
        }
        guides.heading = Heading::Sense(along.signum());
        let Relation::Beside(side) = guides.drive.relation else { return Ok(DriveSide::On) };
        let actual = self.side_at(&here, along.signum());
        let Some(wanted) = self.wanted.filter(|&wanted| wanted != actual && wanted != DriveSide::On) else {
            return Ok(actual);
        };
        let other = guides.drive.with(Relation::Beside(-side));
        if other.gap(&self.from).value.abs() <= other.band.allowance() {
            (guides.drive, guides.heading) = (other, Heading::Sense(-along.signum()));
            return Ok(wanted);
        }
        warnings.push(explain::other_side(&guides.drive, actual));
        Ok(actual)
    }

    /// Forward is a direction in space. Where that is square to the path, it is seen along the tool axis.
    fn deciding(&self, forward: Vec3, tangent: Vec3) -> Vec3 {
        let is_square = tangent.dot(&forward).abs() < SQUARE && matches!(self.turn, Turn::Forward | Turn::Back);
        if is_square { across(forward, self.from.axis) } else { forward }
    }

    /// The way that the motion word points.
    fn turned(&self, forward: Option<Vec3>) -> Option<Vec3> {
        let axis = self.from.axis;
        match self.turn {
            Turn::Forward => forward,
            Turn::Back => forward.map(|forward| -forward),
            Turn::Left => forward.map(|forward| axis.cross(&forward)),
            Turn::Right => forward.map(|forward| forward.cross(&axis)),
            Turn::Up => Some(axis),
            Turn::Down => Some(-axis),
        }
    }

    /// Left is seen from the tool axis, or from the part surface's normal where the axis lies along the drive normal.
    fn side_at(&self, here: &PathPoint, sense: f64) -> DriveSide {
        let leftness =
            [self.from.axis, here.gaps[0].normal].map(|up| up.cross(&(here.tangent * sense)).dot(&here.gaps[1].normal));
        match leftness.into_iter().find(|leftness| leftness.abs() > 0.1) {
            Some(leftness) if leftness > 0.0 => DriveSide::Left,
            Some(_) => DriveSide::Right,
            None => self.wanted.filter(|&side| side != DriveSide::On).unwrap_or(DriveSide::Left),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turns_are_seen_from_the_top_of_the_cutter() {
        let turned = |turn| {
            CutDirection { from: Pose::upright(Vec3::zeros()), forward: None, turn, wanted: None }
                .turned(Some(Vec3::x()))
        };
        let ways = [Turn::Back, Turn::Left, Turn::Right, Turn::Down].map(turned);
        assert_eq!(ways, [-Vec3::x(), Vec3::y(), -Vec3::y(), -Vec3::z()].map(Some));
    }
}
