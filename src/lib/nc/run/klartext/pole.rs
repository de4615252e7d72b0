//! The pole that CC sets, and the arcs about it: C and CP.

use crate::cl::Sense;
use crate::diag::{Outcome, refuse};
use crate::geom::{Affine, Vec3, across};
use crate::nc::axes::{Go, Target};
use crate::nc::control::{ArcCentre, ArcWords};

#[derive(Clone, Copy)]
pub struct Pole {
    centre: Vec3,
    /// The axis that is normal to its plane.
    normal: usize,
}

impl Pole {
    /// `here` is where the tool is, which stands in for what `target` leaves out.
    pub fn new(target: Target, here: Vec3, normal: usize) -> Pole {
        let coordinate = |axis: usize, _| target[axis].and_then(|go| go.from(Some(here[axis]))).unwrap_or(here[axis]);
        Pole { centre: Vec3::from_fn(coordinate), normal }
    }

    fn words(self, sense: Sense, turns: u32) -> ArcWords {
        ArcWords { normal: self.normal, sense, centre: ArcCentre::At(self.centre), turns }
    }

    /// C: an arc to an end point.
    pub fn arc_to_point(self, start: Vec3, sense: Sense, target: Target) -> Outcome<(ArcWords, Target)> {
        let height = start[self.normal];
        if target[self.normal].and_then(|go| go.from(Some(height))).is_some_and(|end| end != height) {
            return refuse("C cannot leave its plane", "write a helix with CP IPA");
        }
        Ok((self.words(sense, 0), target))
    }

    /// CP: an arc to an angle (PA) or through one (IPA), in degrees.
    pub fn arc_by_angle(
        self,
        start: Vec3,
        sense: Sense,
        angle: Option<Go>,
        mut target: Target,
    ) -> Outcome<(ArcWords, Target)> {
        let (first, second, normal) = ((self.normal + 1) % 3, (self.normal + 2) % 3, Vec3::ith(self.normal, 1.0));
        if target[first].or(target[second]).is_some() {
            return refuse("CP takes an angle, and no coordinates in its plane", "use C for an end point");
        }
        let radial = across(start - self.centre, normal);
        let (degrees, turns) = match angle {
            Some(Go::To(degrees)) => (degrees - radial[second].atan2(radial[first]).to_degrees(), 0),
            Some(Go::By(degrees)) if degrees != 0.0 && (degrees > 0.0) == (sense == Sense::Anticlockwise) => {
                (degrees, ((degrees.abs() / 360.0).ceil() as u32).saturating_sub(1))
            }
            Some(Go::By(_)) => return refuse("IPA and DR do not have the same sign", "give both + or both -"),
            None => return refuse("CP has no angle", "give PA or IPA"),
        };
        let end = self.centre + Affine::rotation(normal, degrees % 360.0).vector(radial);
        (target[first], target[second]) = (Some(Go::To(end[first])), Some(Go::To(end[second])));
        Ok((self.words(sense, turns), target))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::assert_refused;

    #[test]
    fn an_angle_of_450_degrees_is_a_turn_and_a_quarter() {
        // The pole is at (1, 1), and the tool 2 to the right of it.
        let start = Vec3::new(3.0, 1.0, 0.0);
        let pole = Pole::new([Some(Go::By(-2.0)), Some(Go::To(1.0)), None, None, None], start, 2);
        let arc = |sense| pole.arc_by_angle(start, sense, Some(Go::By(450.0)), [None; 5]);
        let (words, target) = arc(Sense::Anticlockwise).unwrap();
        let [x, y] = [0, 1].map(|axis| target[axis].unwrap().from(None).unwrap());
        assert!(words.turns == 1 && (x - 1.0).abs() < 1e-12 && (y - 3.0).abs() < 1e-12);
        assert_refused(arc(Sense::Clockwise), "the same sign");
    }
}
