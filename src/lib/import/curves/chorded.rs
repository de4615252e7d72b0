//! Classic APT arcs: a circle, then the points of the chords that follow it. The points show the direction.

use super::circle::{Circle, FULL_CIRCLE_GAP};
use crate::diag::{Diagnostic, Outcome, Place};
use crate::geom::{Arc, Pose, Vec3, across};
use crate::import::builder::Builder;

/// The most points that are held. A longer arc is added in pieces.
const MOST_HELD: usize = 4096;
/// The most degrees between points. A step of nearly 180 degrees could go either way round.
const LONGEST_STEP: f64 = 150.0;
const ANY_SLOPE: [f64; 2] = [f64::MIN, f64::MAX];

/// What to do when there are too few points to show an arc.
#[derive(Clone, Copy, PartialEq)]
pub enum Fallback {
    /// Keep them as straight moves: they are known to be chords within the tolerance.
    Chords,
    /// Fail: a single point may be the end of an arc that a CAM system wrote.
    Error,
}

#[derive(Clone, Copy)]
struct Vertex {
    place: Place,
    pose: Pose,
    /// Signed degrees from the start of the arc.
    turned: f64,
}

/// An arc whose points are being collected.
pub struct ChordedArc {
    circle: Circle,
    start: Pose,
    /// How far a point may be from the circle.
    band: f64,
    rapid: bool,
    points: Vec<Vertex>,
    /// In degrees.
    longest_step: f64,
    /// The least and the greatest rise per degree of a helix that passes within `band` of all the points.
    slopes: [f64; 2],
    fallback: Fallback,
}

impl ChordedArc {
    pub fn new(circle: Circle, band: f64, fallback: Fallback, out: &Builder) -> Outcome<ChordedArc> {
        let (start, rapid) = (out.curve_start()?, out.is_rapid());
        Ok(ChordedArc { circle, start, band, rapid, points: vec![], longest_step: 0.0, slopes: ANY_SLOPE, fallback })
    }

    pub fn place(&self) -> Place {
        self.circle.place
    }

    pub fn has_points(&self) -> bool {
        !self.points.is_empty()
    }

    /// Takes a point if it continues round the circle in the same direction and at a similar step. False if it does not.
    pub fn extend(&mut self, pose: Pose, out: &mut Builder) -> Outcome<bool> {
        let Circle { centre, normal, .. } = self.circle;
        let (last, turned) = self.points.last().map_or((self.start, 0.0), |last| (last.pose, last.turned));
        let (from, to) = (across(last.tip - centre, normal), across(pose.tip - centre, normal));
        if (pose.tip - last.tip).norm() <= FULL_CIRCLE_GAP {
            return Ok(true);
        }
        // The move onto the circle may come after its record.
        let on_stated = |radial: Vec3| self.circle.radius.map(|radius| (radial.norm() - radius).abs() <= self.band);
        if self.points.is_empty()
            && (from.norm() - to.norm()).abs() > self.band
            && (on_stated(from), on_stated(to)) == (Some(false), Some(true))
        {
            (self.start, self.rapid) = (pose, false);
            return out.goto(pose).map(|()| true);
        }
        let step = from.cross(&to).dot(&normal).atan2(from.dot(&to)).to_degrees();
        let (slope, margin) =
            ((pose.tip - self.start.tip).dot(&normal) / (turned + step), self.band / (turned + step).abs());
        let on_circle = (to.norm() - across(self.start.tip - centre, normal).norm()).abs() <= self.band
            && pose.axis == self.start.axis
            && step != 0.0
            && step.abs() < LONGEST_STEP;
        // A polygon outside its circle starts with half a step. A longer one is a straight move that happens to end on it.
        let growth = if self.points.len() == 1 { 2.1 } else { 1.25 };
        let in_step = turned == 0.0
            || step * turned > 0.0
                && step.abs() <= growth * self.longest_step
                && (self.slopes[0]..=self.slopes[1]).contains(&slope);
        if !(on_circle && in_step) {
            return Ok(false);
        }
        self.points.push(Vertex { place: out.place(), pose, turned: turned + step });
        self.longest_step = self.longest_step.max(step.abs());
        self.slopes = [self.slopes[0].max(slope - margin), self.slopes[1].min(slope + margin)];
        if self.points.len() == MOST_HELD {
            self.close(out)?;
            (self.start, self.slopes, self.fallback) = (pose, ANY_SLOPE, Fallback::Chords);
        }
        Ok(true)
    }

    /// Adds the points so far, as arcs if there are two or more.
    pub fn close(&mut self, out: &mut Builder) -> Outcome {
        let points = std::mem::take(&mut self.points);
        let radius = across(self.start.tip - self.circle.centre, self.circle.normal).norm();
        let sag = |turned: f64| radius * (1.0 - (turned / 2.0).to_radians().cos());
        let flat = |turned: f64| sag(turned) <= self.band;
        // Steps too long for NX's tolerance are not chords: they are the arc's end, and then a straight move.
        let coarse =
            self.circle.nx_tolerance.is_some_and(|tolerance| sag(self.longest_step) > self.band + 2.0 * tolerance);
        let may_be_an_arc = self.fallback == Fallback::Error;
        match points[..] {
            _ if coarse => Err(self.unknown_sense().into()),
            [_, _, ..] if !self.rapid => self.arcs(&points, 0.0, out),
            [] if may_be_an_arc => Err(self.unknown_sense().into()),
            [only] if may_be_an_arc && !flat(only.turned) => Err(self.unknown_sense().into()),
            _ => points.iter().try_for_each(|point| {
                out.set_rapid(self.rapid);
                out.at_line(point.place, |out| out.goto(point.pose))
            }),
        }
    }

    /// The end points are only near the circle, so the centre is moved until it is equally far from both. That would
    /// move it a long way if the ends are close after nearly a full turn, so such an arc is split in two.
    fn arcs(&self, points: &[Vertex], before: f64, out: &mut Builder) -> Outcome {
        let (start, Vertex { place, pose: end, turned }) = (out.curve_start()?.tip, points[points.len() - 1]);
        let (normal, mut centre) = (self.circle.normal * turned.signum(), self.circle.centre);
        let (first, last, sweep) =
            (across(start - centre, normal), across(end.tip - centre, normal), (turned - before).abs());
        if (first.norm() - last.norm()).abs() > out.units().get().fine_tolerance() / 10.0 {
            if sweep > 200.0 {
                let (early, late) = points.split_at(points.len() / 2);
                self.arcs(early, before, out)?;
                return self.arcs(late, early[early.len() - 1].turned, out);
            }
            centre +=
                (last - first) * ((last.norm_squared() - first.norm_squared()) / (2.0 * (last - first).norm_squared()));
        }
        let arc = Arc::between(start, end.tip, centre, normal.map(|part| part + 0.0), FULL_CIRCLE_GAP);
        out.at_line(place, |out| out.arc(arc.with_sweep_near(sweep), end.axis, None))
    }

    fn unknown_sense(&self) -> Diagnostic {
        let error = Diagnostic::error("which way this arc turns depends on the system that wrote the file, which is not known")
            .at(self.circle.place)
            .help("name it with cl-import --dialect: nx turns clockwise about the CIRCLE's vector; creo and solidworks, anticlockwise");
        if self.circle.nx_tolerance.is_some() {
            error.help("a CIRCLE of eleven numbers is what NX writes")
        } else {
            error
        }
    }
}
