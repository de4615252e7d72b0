//! Circular and helical moves.

use super::{Affine, Vec3, across, sin_cos};

/// A move round a circle or a helix. It starts wherever the tool is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    /// Where the tip stops.
    pub end: Vec3,
    /// Any point of the line that the move turns about.
    pub centre: Vec3,
    /// The unit vector along that line.
    pub normal: Vec3,
    /// The angle swept, in degrees: positive, and right-handed about the normal. Over 360 is more than one turn.
    pub sweep: f64,
}

impl Arc {
    /// The arc of at most a turn from `start` to `end`. Ends that are within `closed` of each other, seen along the
    /// normal, make a whole turn.
    pub fn between(start: Vec3, end: Vec3, centre: Vec3, normal: Vec3, closed: f64) -> Arc {
        let (first, last) = (across(start - centre, normal), across(end - centre, normal));
        let sweep = first.cross(&last).dot(&normal).atan2(first.dot(&last)).to_degrees().rem_euclid(360.0);
        Arc { end, centre, normal, sweep: if (last - first).norm() <= closed || sweep == 0.0 { 360.0 } else { sweep } }
    }

    /// The same arc with whole turns added, to bring its sweep nearest to `degrees`.
    pub(crate) fn with_sweep_near(self, degrees: f64) -> Arc {
        Arc { sweep: self.sweep + 360.0 * ((degrees - self.sweep) / 360.0).round().max(0.0), ..self }
    }

    /// The distance from `start` to the line that the move turns about.
    pub fn radius(&self, start: Vec3) -> f64 {
        across(start - self.centre, self.normal).norm()
    }

    /// How far the move goes along its normal.
    pub fn rise(&self, start: Vec3) -> f64 {
        (self.end - start).dot(&self.normal)
    }

    /// The length along the arc or helix.
    pub fn length(&self, start: Vec3) -> f64 {
        (self.radius(start) * self.sweep.to_radians()).hypot(self.rise(start))
    }

    /// The point `fraction` of the way along.
    pub fn point(&self, start: Vec3, fraction: f64) -> Vec3 {
        let spoke = across(start - self.centre, self.normal);
        let (sin, cos) = sin_cos(self.sweep * fraction);
        start + spoke * (cos - 1.0) + self.normal.cross(&spoke) * sin + self.normal * (self.rise(start) * fraction)
    }

    /// How far the stated end is from where the sweep leads.
    pub(crate) fn end_error(&self, start: Vec3) -> f64 {
        (self.point(start, 1.0) - self.end).norm()
    }

    /// The ends of the fewest equal chords that stay within `tolerance` of the arc. The last is the arc's own end.
    pub fn chords(&self, start: Vec3, tolerance: f64) -> impl ExactSizeIterator<Item = Vec3> + use<> {
        let half_step = 2.0 * (tolerance / (2.0 * self.radius(start))).min(0.25).sqrt().asin();
        let count = (self.sweep.to_radians() / (2.0 * half_step)).ceil().clamp(1.0, 1e15) as usize;
        let arc = *self;
        (1..count + 1).map(move |n| if n == count { arc.end } else { arc.point(start, n as f64 / count as f64) })
    }

    /// The points at which the arc is farthest along or against each axis, leaving aside its rise.
    pub(crate) fn extremes(&self, start: Vec3) -> impl Iterator<Item = Vec3> + use<> {
        let (arc, spoke) = (*self, across(start - self.centre, self.normal));
        let side = self.normal.cross(&spoke);
        (0..6).filter_map(move |n| {
            let degrees = (side[n / 2].atan2(spoke[n / 2]).to_degrees() + 180.0 * (n % 2) as f64).rem_euclid(360.0);
            (degrees < arc.sweep).then(|| arc.point(start, degrees / arc.sweep))
        })
    }

    /// The image of the arc, if that is an arc too, to a part in 10⁹.
    pub fn mapped(&self, map: &Affine) -> Option<Arc> {
        let first = super::any_across(self.normal);
        let (u, v, w) = (map.vector(first), map.vector(self.normal.cross(&first)), map.vector(self.normal));
        let normal = super::unit(u.cross(&v))?;
        let slack = 1e-9 * u.norm_squared();
        let round = u.dot(&v).abs() < slack && (u.norm_squared() - v.norm_squared()).abs() < slack;
        let arc = Arc { end: map.point(self.end), centre: map.point(self.centre), normal, sweep: self.sweep };
        (round && across(w, normal).norm() <= 1e-9 * w.norm()).then_some(arc)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const START: Vec3 = Vec3::new(3.0, 1.0, 0.0);

    fn helix() -> Arc {
        Arc { end: Vec3::new(1.0, 3.0, -5.0), centre: Vec3::new(1.0, 1.0, 7.0), normal: Vec3::z(), sweep: 450.0 }
    }

    #[test]
    fn a_helix_rises_evenly() {
        assert!((helix().point(START, 0.4) - Vec3::new(-1.0, 1.0, -2.0)).norm() < 1e-12);
        assert!(helix().end_error(START) < 1e-12);
    }

    #[test]
    fn chords_are_the_fewest_within_tolerance() {
        // A chord of a circle of radius 2 sags 0.01 when it spans 2 acos(0.995) = 11.46 degrees.
        assert_eq!(helix().chords(START, 0.01).len(), 40);
    }

    #[test]
    fn a_mirror_turns_the_sense_and_a_stretch_is_refused() {
        let mirrored = helix().mapped(&Affine::mirror(Vec3::x(), 0.0)).unwrap();
        assert_eq!(mirrored.normal, -Vec3::z());
        assert!(helix().mapped(&Affine::frame([Vec3::x() * 2.0, Vec3::y(), Vec3::z()], Vec3::zeros())).is_none());
    }
}
