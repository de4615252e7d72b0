//! Circles and helices, with the tests that a control makes of them.

use super::moves::{Offsetting, joints};
use super::{Control, Target};
use crate::cl::{ArcMove, Body, Motion, Sense};
use crate::geom::{Arc, Vec3, across};
use crate::nc::{Outcome, refuse};
use crate::text::Rounded;

/// Ends that are nearer than this are the same number.
const CLOSED: f64 = 1e-9;

#[derive(Clone, Copy)]
pub enum Centre {
    At(Vec3),
    /// Negative for the longer way round.
    Radius(f64),
}

#[derive(Clone, Copy)]
pub struct Circle {
    /// The axis that is square to its plane, from whose positive end the sense is seen.
    pub normal: usize,
    pub sense: Sense,
    pub centre: Centre,
    /// Whole turns besides the way from its start to its end.
    pub turns: u32,
}

impl Control<'_> {
    pub fn arc(&mut self, circle: Circle, target: Target) -> Outcome {
        let start = self.here("this arc")?;
        let position = self.destination(target)?;
        let Some(end) = joints(position).filter(|end| end.angles == start.angles) else {
            return refuse("a rotary axis turns during this arc, which is not followed", "use straight moves");
        };
        if self.compensation == Offsetting::Starting {
            return refuse("cutter compensation cannot start on an arc", "start it on a straight move before the arc");
        }
        let arc = self.shape(circle, start.linear, end.linear)?;
        // The rise is even, so a helix is at its ends along the normal and at its extremes across it.
        for point in arc.extremes(start.linear).chain([arc.end]) {
            self.check_travel([point.x, point.y, point.z, end.angles[0], end.angles[1]].map(Some))?;
        }
        self.end_holes()?;
        self.set_off(Motion::Feed)?;
        self.write_feed(Some(arc.length(start.linear)))?;
        self.position = position;
        let (placing, pose) = (self.placing(end.angles)?, self.pose(end)?);
        let arc = Arc { end: pose.tip, centre: placing.point(arc.centre), normal: placing.vector(arc.normal), ..arc };
        self.out.put(Body::Arc(ArcMove { arc, axis: pose.axis }))
    }

    fn shape(&mut self, circle: Circle, start: Vec3, end: Vec3) -> Outcome<Arc> {
        let (name, axis) = (self.profile.name(), circle.normal);
        let Some(rules) = self.profile.arcs.as_ref().filter(|arcs| arcs.planes.word(axis).is_some()) else {
            return refuse(format!("{name} has no arcs in this plane"), "use straight moves");
        };
        if !rules.helix && (end[axis] - start[axis]).abs() > CLOSED {
            return refuse(format!("{name} cannot cut a helix"), "use straight moves");
        }
        let slack = self.millimetres(rules.radius_error)?;
        let normal = Vec3::ith(axis, if circle.sense == Sense::Clockwise { -1.0 } else { 1.0 });
        let mut centre = match circle.centre {
            Centre::At(centre) => centre,
            Centre::Radius(radius) => centre_for(radius, start, across(end - start, normal), normal, slack)?,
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
        Ok(Arc { sweep: arc.sweep + 360.0 * f64::from(circle.turns), ..arc })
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
