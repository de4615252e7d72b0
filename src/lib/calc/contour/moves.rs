//! Turns an exact path into moves: an arc round an upright circle on a level floor, and otherwise chords.

use crate::calc::explain::contour as explain;
use crate::calc::solver::{CheckSurface, ExactPath, PartAndDrive, PathPoint, ThirdCondition, chords};
use crate::calc::step::{ArcStep, MotionStep};
use crate::cl::instruction::{AxisRule, Stop};
use crate::diag::Diagnostic;
use crate::geom::surface::Cylinder;
use crate::geom::{Arc, Pose, across, angle_between};

pub struct MoveFitter<'a> {
    pub guides: &'a PartAndDrive<'a>,
    /// Where the cutter really is: near the path's start, but maybe with another axis.
    pub origin: Pose,
    /// The longest move: MAXDP.
    pub longest: f64,
}

impl MoveFitter<'_> {
    /// Appends the moves, or as many as can be found. `stop` is the check surface that ended the path, if one did.
    pub fn record(
        &self,
        path: &ExactPath,
        stop: Option<&CheckSurface>,
        steps: &mut Vec<MotionStep>,
    ) -> Result<(), Diagnostic> {
        let (guides, start, end) = (self.guides, path.points[0], path.last().pose);
        let flat = guides.axis_is_fixed() && guides.part.surface.is_plane() && self.keeps_its_distance(path);
        let level = flat && start.gaps[0].normal.cross(&start.pose.axis).norm() < 1e-12;
        let (found, outcome) = match guides.drive.surface.circle(start.pose.axis) {
            _ if flat && guides.drive.surface.is_plane() || path.points.len() == 1 => {
                (vec![MotionStep::Line(end)], Ok(()))
            }
            Some(circle) if level => (self.arcs(path, circle), Ok(())),
            _ => self.chords(path, stop),
        };
        let first =
            found.first().map_or(start.pose, |step| if let MotionStep::Line(pose) = step { *pose } else { start.pose });
        let there = (self.origin.tip - start.pose.tip).norm() < 1e-3 * guides.width()
            && (self.origin.axis - start.pose.axis).norm() < 1e-9;
        if !there && !guides.holds_between(self.origin, first)
            || self.origin.axis != start.pose.axis && matches!(found.first(), Some(MotionStep::Arc(_)))
        {
            self.tilt_to(self.origin, start.pose, steps)?;
        }
        // A long cut is not copied.
        if steps.is_empty() {
            *steps = found;
        } else {
            steps.extend(found);
        }
        outcome
    }

    /// Whether the tip stays as far from the drive surface as it starts, which under LIMSRF it need not.
    fn keeps_its_distance(&self, path: &ExactPath) -> bool {
        let (guides, points) = (self.guides, &path.points);
        let distance = |path_point: &PathPoint| guides.drive.surface.at(path_point.pose.tip, 1.0).value;
        let is_even =
            |path_point: &PathPoint| (distance(path_point) - distance(&points[0])).abs() <= 1e-3 * guides.width();
        let middle_is_even = |pair: &[PathPoint]| guides.between(&pair[0], &pair[1], 0.5).as_ref().is_none_or(is_even);
        guides.drive.limit.is_none() || points.iter().all(is_even) && points.windows(2).all(middle_is_even)
    }

    /// Goes from the origin to the path's start, turning the axis by steps that keep the cutter on its surfaces.
    fn tilt_to(&self, from: Pose, to: Pose, steps: &mut Vec<MotionStep>) -> Result<(), Diagnostic> {
        const MOST_STEPS: usize = 10_000;
        let (held, angle) =
            (PartAndDrive { rule: AxisRule::Frozen, ..*self.guides }, angle_between(from.axis, to.axis));
        if from.axis.dot(&to.axis) < -1.0 + 1e-9 {
            return Err(explain::axis_reverses(from.tip));
        }
        // A cutter that starts just outside the band has to jog into it.
        if angle < 1e-9 || angle < 1e-3 && !held.holds_at(&from) || held.holds_between(from, to) {
            steps.push(MotionStep::Line(to));
            return Ok(());
        }
        // In the middle of the band there is room for the gap to bulge either way.
        let offsets = [&held.part, &held.drive].map(|contact| (contact.limits().0 + contact.limits().1) / 2.0);
        let middle = held
            .solve_across(from.towards(&to, 0.5))
            .and_then(|on| held.solve(on.pose, ThirdCondition::Plane(on.pose.tip, on.tangent), offsets, f64::INFINITY))
            // Each half must be a smaller turn than the whole, or the halving would never end.
            .filter(|middle| [from, to].iter().all(|end| angle_between(end.axis, middle.pose.axis) < 0.75 * angle))
            .filter(|_| steps.len() < MOST_STEPS)
            .ok_or_else(|| explain::no_axis(self.guides, from.tip))?;
        self.tilt_to(from, middle.pose, steps)?;
        self.tilt_to(middle.pose, to, steps)
    }

    fn arcs(&self, path: &ExactPath, circle: &Cylinder) -> Vec<MotionStep> {
        let (start, end) = (path.points[0], path.last().pose);
        let spoke = |path_point: &PathPoint| across(path_point.pose.tip - circle.point, circle.axis);
        let sweep = path
            .points
            .windows(2)
            .map(|pair| angle_between(spoke(&pair[0]), spoke(&pair[1])))
            .sum::<f64>()
            .to_degrees();
        // A tangency is found to about 10⁻⁹ degree, and a quarter turn should be written as 90.
        let sweep = Some((sweep * 1e3).round() / 1e3).filter(|round| (round - sweep).abs() < 2e-9).unwrap_or(sweep);
        let normal = circle.axis * circle.axis.dot(&spoke(&start).cross(&start.tangent)).signum();
        let arc = Arc { end: end.tip, centre: start.pose.tip - spoke(&start), normal, sweep };
        let ((floor, ceiling), outwards) = (self.guides.drive.limits(), start.gaps[1].normal.dot(&spoke(&start)) > 0.0);
        let (inside, outside) = if outwards { (-floor, ceiling) } else { (ceiling, -floor) };
        let mut rest =
            ArcStep { start: start.pose, arc, tolerance: inside.max(outside).max(1e-7), outside: outside > inside };
        let mut steps = vec![];
        for left in (2..=(arc.length(start.pose.tip) / self.longest).ceil().min(1e6) as usize).rev() {
            let first;
            [first, rest] = rest.split(1.0 / left as f64);
            steps.push(MotionStep::Arc(first));
        }
        steps.push(if sweep > 1e-7 { MotionStep::Arc(rest) } else { MotionStep::Line(end) });
        steps
    }

    fn chords(&self, path: &ExactPath, stop: Option<&CheckSurface>) -> (Vec<MotionStep>, Result<(), Diagnostic>) {
        let (guides, start, last) = (self.guides, path.points[0], path.last());
        if [&guides.part, &guides.drive].iter().any(|contact| !contact.is_linear() && contact.band.width() < 1e-8) {
            return (vec![], Err(explain::no_tolerance()));
        }
        let check = stop.map(|check_surface| match check_surface.stop {
            Stop::To | Stop::Past => check_surface.contact.with(check_surface.contact.side_of(&last.pose)),
            _ => check_surface.contact,
        });
        let tangency = stop.is_some_and(CheckSurface::wants_tangency);
        let third = check.as_ref().map(|check| {
            if tangency { ThirdCondition::Plane(last.pose.tip, last.tangent) } else { ThirdCondition::Contact(check) }
        });
        let as_it_is = PartAndDrive { rule: AxisRule::Frozen, ..*guides }.evaluate(self.origin);
        let origin = as_it_is
            .filter(|origin| angle_between(origin.pose.axis, start.pose.axis) < 2e-3 && guides.holds_at(&origin.pose));
        let (poses, outcome) = match chords(guides, path, origin.unwrap_or(start), third, self.longest) {
            Ok(poses) => (poses, Ok(())),
            Err(poses) => {
                let error = explain::out_of_tolerance(guides, poses.last().unwrap_or(&start.pose).tip);
                (poses, Err(error))
            }
        };
        (poses.into_iter().map(MotionStep::Line).collect(), outcome)
    }
}
