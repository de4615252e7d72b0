//! Classic CL data: a circle, and then the points of a polygon that follows it. The points show the sense.

use super::Outcome;
use super::circle::{CLOSED, Circle};
use super::path::Path;
use crate::diag::{Diagnostic, Place};
use crate::geom::{Arc, Pose, Vec3, across};

/// Points that are held; a longer arc is given in pieces.
const MOST_HELD: usize = 4096;
/// Degrees between points. Near a half turn, a step shows no sense.
const LONGEST_STEP: f64 = 150.0;
const ANY_SLOPE: [f64; 2] = [f64::MIN, f64::MAX];

pub struct Traced {
    circle: Circle,
    start: Pose,
    /// How far a point may be from the circle.
    band: f64,
    rapid: bool,
    /// Each with its line, and its signed degrees from the start.
    points: Vec<(Place, Pose, f64)>,
    longest_step: f64,
    /// The least and the most rise for a degree of a helix that passes all the points.
    slopes: [f64; 2],
    /// Whether points that make no arc are sure to be good as chords.
    chords_will_do: bool,
}

impl Traced {
    pub fn new(circle: Circle, band: f64, chords_will_do: bool, path: &Path) -> Outcome<Traced> {
        let (start, rapid) = (path.start()?, path.rapid);
        Ok(Traced { circle, start, band, rapid, points: vec![], longest_step: 0.0, slopes: ANY_SLOPE, chords_will_do })
    }

    pub fn place(&self) -> Place {
        self.circle.place
    }

    pub fn is_begun(&self) -> bool {
        !self.points.is_empty()
    }

    /// Takes a point if it goes on round the circle as the others have.
    pub fn extend(&mut self, pose: Pose, path: &mut Path) -> Outcome<bool> {
        let Circle { centre, normal, .. } = self.circle;
        let (last, turned) = self.points.last().map_or((self.start, 0.0), |&(_, pose, turned)| (pose, turned));
        let (from, to) = (across(last.tip - centre, normal), across(pose.tip - centre, normal));
        if (pose.tip - last.tip).norm() <= CLOSED {
            return Ok(true);
        }
        // The move onto the circle may come after its record.
        let on_stated = |spoke: Vec3| self.circle.radius.map(|radius| (spoke.norm() - radius).abs() <= self.band);
        if self.points.is_empty()
            && (from.norm() - to.norm()).abs() > self.band
            && (on_stated(from), on_stated(to)) == (Some(false), Some(true))
        {
            (self.start, self.rapid) = (pose, false);
            return path.goto(pose).map(|()| true);
        }
        let step = from.cross(&to).dot(&normal).atan2(from.dot(&to)).to_degrees();
        let (slope, play) =
            ((pose.tip - self.start.tip).dot(&normal) / (turned + step), self.band / (turned + step).abs());
        let on_it = (to.norm() - across(self.start.tip - centre, normal).norm()).abs() <= self.band
            && pose.axis == self.start.axis
            && step != 0.0
            && step.abs() < LONGEST_STEP;
        // A polygon outside its circle starts with half a step. A longer one is a straight move that happens to end on it.
        let growth = if self.points.len() == 1 { 2.1 } else { 1.25 };
        let in_step = turned == 0.0
            || step * turned > 0.0
                && step.abs() <= growth * self.longest_step
                && (self.slopes[0]..=self.slopes[1]).contains(&slope);
        if !(on_it && in_step) {
            return Ok(false);
        }
        self.points.push((path.here, pose, turned + step));
        self.longest_step = self.longest_step.max(step.abs());
        self.slopes = [self.slopes[0].max(slope - play), self.slopes[1].min(slope + play)];
        if self.points.len() == MOST_HELD {
            self.close(path)?;
            (self.start, self.slopes, self.chords_will_do) = (pose, ANY_SLOPE, true);
        }
        Ok(true)
    }

    /// Gives the points so far to the path.
    pub fn close(&mut self, path: &mut Path) -> Outcome {
        let points = std::mem::take(&mut self.points);
        let radius = across(self.start.tip - self.circle.centre, self.circle.normal).norm();
        let sag = |turned: f64| radius * (1.0 - (turned / 2.0).to_radians().cos());
        let flat = |turned: f64| sag(turned) <= self.band;
        // These are no chords of it, but its end and then a straight move.
        let coarse =
            self.circle.nx_tolerance.is_some_and(|tolerance| sag(self.longest_step) > self.band + 2.0 * tolerance);
        let here = path.here;
        match points[..] {
            _ if coarse => return Err(self.unknown_sense().into()),
            [_, _, ..] if !self.rapid => self.arcs(&points, 0.0, path)?,
            [] if !self.chords_will_do => return Err(self.unknown_sense().into()),
            [(_, _, turned)] if !self.chords_will_do && !flat(turned) => return Err(self.unknown_sense().into()),
            _ => points.iter().try_for_each(|&(place, pose, _)| {
                (path.here, path.rapid) = (place, self.rapid);
                path.goto(pose)
            })?,
        }
        path.here = here;
        Ok(())
    }

    /// The polygon's ends are only near the circle, so the centre moves to be as far from one as from the other.
    /// For ends that are close after nearly a turn, that would move it far, so such an arc is halved.
    fn arcs(&self, points: &[(Place, Pose, f64)], before: f64, path: &mut Path) -> Outcome {
        let (start, &(place, end, turned)) = (path.start()?.tip, &points[points.len() - 1]);
        let (normal, mut centre) = (self.circle.normal * turned.signum(), self.circle.centre);
        let (first, last, sweep) =
            (across(start - centre, normal), across(end.tip - centre, normal), (turned - before).abs());
        if (first.norm() - last.norm()).abs() > path.units.fine_tolerance() / 10.0 {
            if sweep > 200.0 {
                let (early, late) = points.split_at(points.len() / 2);
                self.arcs(early, before, path)?;
                return self.arcs(late, early[early.len() - 1].2, path);
            }
            centre +=
                (last - first) * ((last.norm_squared() - first.norm_squared()) / (2.0 * (last - first).norm_squared()));
        }
        path.here = place;
        let arc = Arc::between(start, end.tip, centre, normal.map(|part| part + 0.0), CLOSED);
        path.arc(arc.wound(sweep), end.axis, None)
    }

    fn unknown_sense(&self) -> Diagnostic {
        let error = Diagnostic::error("which way this arc turns cannot be told: the system that wrote the file is not known")
            .at(self.circle.place)
            .help("name it with cl-import --dialect: nx turns clockwise about the CIRCLE's vector; creo and solidworks, anticlockwise");
        if self.circle.nx_tolerance.is_some() {
            error.help("a CIRCLE of eleven numbers is what NX writes")
        } else {
            error
        }
    }
}
