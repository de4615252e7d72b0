//! Circles and helices (G2, G3), with the checks that a control makes of them.

use crate::cl::{Sense, Units};
use crate::diag::{Outcome, refuse};
use crate::geom::{Arc, Vec3, across};
use crate::machine::Profile;
use crate::text::Rounded;

/// Ends that are nearer than this are the same number.
const CLOSED: f64 = 1e-9;

#[derive(Clone, Copy)]
pub enum ArcCentre {
    At(Vec3),
    /// Negative for the longer way round.
    Radius(f64),
}

/// What a block says of an arc, but for its end.
#[derive(Clone, Copy)]
pub struct ArcWords {
    /// The axis that is normal to its plane. The sense is seen from that axis's positive end.
    pub normal: usize,
    pub sense: Sense,
    pub centre: ArcCentre,
    /// Whole turns besides the way from its start to its end.
    pub turns: u32,
}

impl ArcWords {
    /// The arc between two points that are in `units`, if the machine would cut it.
    pub(super) fn between(self, start: Vec3, end: Vec3, profile: &Profile, units: Units) -> Outcome<Arc> {
        let (name, axis) = (profile.name(), self.normal);
        let Some(rules) = profile.arcs.as_ref().filter(|arcs| arcs.planes.word(axis).is_some()) else {
            return refuse(format!("{name} has no arcs in this plane"), "use straight moves");
        };
        if !rules.helix && (end[axis] - start[axis]).abs() > CLOSED {
            return refuse(format!("{name} cannot cut a helix"), "use straight moves");
        }
        let slack = Units::Millimetre.convert(rules.radius_error, units);
        let normal = Vec3::ith(axis, if self.sense == Sense::Clockwise { -1.0 } else { 1.0 });
        let mut centre = match self.centre {
            ArcCentre::At(centre) => centre,
            ArcCentre::Radius(radius) => centre_for(radius, start, across(end - start, normal), normal, slack)?,
        };
        centre[axis] = start[axis];
        let [first, last] = [start, end].map(|point| across(point - centre, normal).norm());
        if first.min(last) <= CLOSED {
            return refuse("this arc has no radius", "give its centre, measured from its start");
        }
        let error = (first - last).abs();
        if error > slack + CLOSED && error > (0.001 * first).min(100.0 * slack) {
            let [first, last] = [first, last].map(|radius| Rounded(radius, 5));
            let why = format!("this arc's radius is {first} at its start and {last} at its end");
            return refuse(why, format!("the control allows {} mm or 0.1 %; check the centre", rules.radius_error));
        }
        let arc = Arc::between(start, end, centre, normal, CLOSED);
        Ok(Arc { sweep: arc.sweep + 360.0 * f64::from(self.turns), ..arc })
    }
}

fn centre_for(radius: f64, start: Vec3, chord: Vec3, normal: Vec3, slack: f64) -> Outcome<Vec3> {
    let half = chord.norm() / 2.0;
    if half <= CLOSED {
        return refuse("a radius cannot give a whole circle", "give the centre, or cut two halves");
    }
    if half > radius.abs() + slack {
        let why = format!("a radius of {} cannot span ends {} apart", Rounded(radius.abs(), 5), Rounded(2.0 * half, 5));
        return refuse(why, "check the radius and the end point");
    }
    let aside = (radius * radius - half * half).max(0.0).sqrt().copysign(radius);
    Ok(start + chord / 2.0 + normal.cross(&chord) * (aside / (2.0 * half)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::{assert_refused, profile};

    fn arc(centre: ArcCentre, end: Vec3) -> Outcome<Arc> {
        let words = ArcWords { normal: 2, sense: Sense::Anticlockwise, centre, turns: 0 };
        words.between(Vec3::zeros(), end, profile("grbl"), Units::Millimetre)
    }

    #[test]
    fn the_sign_of_r_chooses_the_side_of_the_chord() {
        // A 3-4-5 triangle.
        let centre = |radius| arc(ArcCentre::Radius(radius), Vec3::x() * 8.0).unwrap().centre;
        assert_eq!([centre(5.0), centre(-5.0)], [Vec3::new(4.0, 3.0, 0.0), Vec3::new(4.0, -3.0, 0.0)]);
    }

    #[test]
    fn the_two_radii_must_agree_within_the_profiles_error() {
        assert!(arc(ArcCentre::At(Vec3::x()), Vec3::x() * 2.004).is_ok());
        assert_refused(arc(ArcCentre::At(Vec3::x()), Vec3::x() * 2.006), "1.006 at its end");
    }
}
