//! Steps along the part and drive surfaces until a check surface is met.

use super::check_surface::CheckSurface;
use super::part_and_drive::{PartAndDrive, PathPoint, ThirdCondition};
use super::tangency::step_to_tangency;
use crate::geom::{Pose, angle_between};

/// A step may leave the tangent at either of its ends by this many radians.
const MOST_BEND: f64 = 0.15;
/// The most, in radians, that the tool axis may turn in a step.
const MOST_TILT: f64 = 0.1;
/// The most steps in one cut. A smooth turn takes about 30, so this is thousands of turns.
const MOST_STEPS: usize = 200_000;
/// A corner takes some tens of ever shorter steps. This many within a hundred band widths mean that the cut has
/// stalled.
const STALL_STEPS: usize = 500;

/// Why a path ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PathEnd {
    /// At the stop of the check surface with this index.
    AtCheck(usize),
    /// It came back to its start without meeting a check surface.
    Looped,
    /// It went past the search distance, or took too many steps.
    Endless,
    /// No way on was found.
    Stuck,
    /// The part (0) or drive (1) surface ran out.
    OffBorder(usize),
}

/// Exact points, close enough that the path between two is nearly the cubic through them.
pub struct ExactPath {
    pub points: Vec<PathPoint>,
    /// The indices of the points at which contact jumps and the path has a corner.
    pub corners: Vec<usize>,
    pub end: PathEnd,
}

impl ExactPath {
    /// Steps from `start` until it stops at a check surface, or the cutter is `far` from where it began.
    pub fn follow(guides: &PartAndDrive, start: PathPoint, check_surfaces: &mut [CheckSurface], far: f64) -> ExactPath {
        let mut path = ExactPath { points: Vec::with_capacity(16), corners: vec![], end: PathEnd::Endless };
        path.points.push(start);
        path.end = path.extend(guides, check_surfaces, far);
        if let (PathEnd::Stuck | PathEnd::OffBorder(_), [_, .., last]) = (path.end, &path.points[..]) {
            // A path may end, as at the pole of a sphere, just where it was meant to stop.
            path.end = check_surfaces
                .iter()
                .position(|check_surface| check_surface.is_met_at(guides, last))
                .map_or(path.end, PathEnd::AtCheck);
        }
        path
    }

    /// Cuts a path that met nothing back to one of its points, or to a point between two.
    pub fn end_at(&mut self, end: PathPoint) {
        let holds_end = |pair: &[PathPoint]| {
            pair.iter().all(|path_point| {
                (path_point.pose.tip - end.pose.tip).norm() <= (pair[1].pose.tip - pair[0].pose.tip).norm()
            })
        };
        self.points.truncate(self.points.windows(2).position(holds_end).unwrap_or(0) + 1);
        self.points.push(end);
        self.corners.retain(|&corner| corner + 2 < self.points.len());
    }

    pub fn last(&self) -> &PathPoint {
        &self.points[self.points.len() - 1]
    }

    fn extend(&mut self, guides: &PartAndDrive, check_surfaces: &mut [CheckSurface], far: f64) -> PathEnd {
        let start = self.points[0];
        let feature_size =
            guides.part.surface.geometry.feature_size().min(guides.drive.feature_size()).max(10.0 * guides.width());
        let (mut step, mut travelled) = (feature_size.min(far * 1e-4) / 4.0, 0.0);
        let (mut loops, mut met_by_last_loop) = (0, 0);
        check_surfaces.iter_mut().for_each(|check_surface| check_surface.begin(guides, &start));
        while self.points.len() < MOST_STEPS && (self.last().pose.tip - start.pose.tip).norm() < far {
            let here = *self.last();
            let safe = check_surfaces.iter().map(CheckSurface::safe_step).fold(feature_size, f64::min);
            // Far beyond the size of any feature, steps grow, so that a cut that never ends is soon found out.
            let longest = safe.max(0.02 * (travelled - 2000.0 * safe));
            step = step.min(longest);
            let direct = if let ([check_surface], ..=4) = (&*check_surfaces, self.points.len()) {
                step_to_tangency(guides, &here, check_surface)
            } else {
                None
            };
            let next = direct.map(|next| (next, false)).or_else(|| advance(guides, &here, &mut step));
            let Some((next, cornered)) = next else { return PathEnd::Stuck };
            let stops = check_surfaces.iter_mut().enumerate().filter_map(|(n, check_surface)| {
                Some((n, check_surface.look_in_step(guides, &here, &next, travelled)?))
            });
            let arrival = stops.min_by(|a, b| a.1.0.total_cmp(&b.1.0));
            let reached = arrival.map_or(next, |(_, (_, path_point))| path_point);
            if let Some(n) =
                (0..2).find(|&n| reached.gaps[n].beyond > [&guides.part, &guides.drive][n].band.allowance())
            {
                return self.end_at_border(guides, &here, &reached, n);
            }
            if cornered {
                self.corners.push(self.points.len() - 1);
            }
            self.points.push(reached);
            if let Some((n, _)) = arrival {
                return PathEnd::AtCheck(n);
            }
            let stalled = |back: &PathPoint| (back.pose.tip - next.pose.tip).norm() < 100.0 * guides.width();
            if self.points.len().is_multiple_of(STALL_STEPS) && self.points.iter().rev().take(STALL_STEPS).all(stalled)
            {
                return PathEnd::Stuck;
            }
            if travelled > 0.0 && passes(&start, &here, &next) {
                let met = check_surfaces.iter().map(CheckSurface::met).sum();
                // The second time round finds a stop that lies at the very start.
                if loops > 0 && met == met_by_last_loop {
                    return PathEnd::Looped;
                }
                (loops, met_by_last_loop) = (loops + 1, met);
            }
            travelled += (next.pose.tip - here.pose.tip).norm();
        }
        PathEnd::Endless
    }

    /// Ends the path at the border of surface `n`, which lies between two points.
    fn end_at_border(&mut self, guides: &PartAndDrive, inside: &PathPoint, outside: &PathPoint, n: usize) -> PathEnd {
        let (mut low, mut high, mut edge) = (0.0, 1.0, None);
        for _ in 0..30 {
            let middle = (low + high) / 2.0;
            match guides
                .between(inside, outside, middle)
                .filter(|path_point| path_point.gaps[n].beyond <= inside.gaps[n].beyond)
            {
                Some(path_point) => (low, edge) = (middle, Some(path_point)),
                None => high = middle,
            }
        }
        self.points.extend(edge);
        PathEnd::OffBorder(n)
    }
}

/// Whether the step from `from` to `to` goes through `start` again, the same way.
fn passes(start: &PathPoint, from: &PathPoint, to: &PathPoint) -> bool {
    let ahead = |path_point: &PathPoint| start.tangent.dot(&(path_point.pose.tip - start.pose.tip));
    let (before, after) = (ahead(from), ahead(to));
    before < 0.0 && after >= 0.0 && {
        let crossing = from.pose.tip.lerp(&to.pose.tip, before / (before - after));
        (crossing - start.pose.tip).norm() <= MOST_BEND * (to.pose.tip - from.pose.tip).norm()
    }
}

/// The next point, and whether a corner was turned to reach it. `step` is left ready for the one after.
fn advance(guides: &PartAndDrive, here: &PathPoint, step: &mut f64) -> Option<(PathPoint, bool)> {
    let shortest = 2e-4 * guides.width() + 1e-12 * here.pose.tip.amax();
    *step = step.max(shortest);
    while *step >= shortest {
        let tip = here.pose.tip + here.tangent * *step;
        let tip = guides.onto_circle(here, tip).unwrap_or(tip);
        let axis =
            if guides.axis_is_fixed() { here.pose.axis } else { (here.pose.axis + here.axis_rate * *step).normalize() };
        let guess = Pose { tip, axis };
        if let Some(next) = guides.solve(guess, ThirdCondition::Plane(tip, here.tangent), [0.0; 2], *step) {
            let chord = next.pose.tip - here.pose.tip;
            let worse_tangent =
                if here.tangent.dot(&chord) < next.tangent.dot(&chord) { here.tangent } else { next.tangent };
            let bend = if next.tangent.dot(&chord) > 0.0 { angle_between(worse_tangent, chord) } else { 1.0 };
            let overshoot = (bend / MOST_BEND).max(angle_between(here.pose.axis, next.pose.axis) / MOST_TILT);
            // Where a wall runs out the path swerves and has a corner, which the ends of a long step do not show.
            if overshoot <= 1.0 && next.gaps[1].on_corner == here.gaps[1].on_corner {
                *step *= (0.9 / overshoot).min(4.0);
                return Some((next, false));
            }
        }
        *step /= 2.0;
    }
    turn_corner(guides, here, 4.0 * shortest).map(|next| (next, true))
}

/// Where a second point of the cutter comes into contact, the path goes on along that contact's tangent.
fn turn_corner(guides: &PartAndDrive, here: &PathPoint, nudge: f64) -> Option<PathPoint> {
    let past = guides.evaluate(Pose { tip: here.pose.tip + here.tangent * nudge, ..here.pose })?;
    // At a corner the cutter would gouge. Where the surfaces only become tangent, the tangent just reverses.
    let jumps = (0..2).any(|n| angle_between(past.gaps[n].gradient(), here.gaps[n].gradient()) > 1e-3);
    let jumps = jumps || past.gaps[1].on_corner != here.gaps[1].on_corner;
    // An axis that follows a surface also turns at a new rate where the curvature jumps.
    let jumps = jumps || !guides.axis_is_fixed() && past.tangent.dot(&here.tangent) > 0.5;
    (0..8).filter(|_| jumps).find_map(|tries| {
        let reach = nudge * 2.0 * 3f64.powi(tries);
        let tip = here.pose.tip + past.tangent * reach;
        let next =
            guides.solve(Pose { tip, ..past.pose }, ThirdCondition::Plane(tip, past.tangent), [0.0; 2], reach)?;
        let near = (next.pose.tip - here.pose.tip).norm() < 2.0 * reach
            && angle_between(next.pose.axis, here.pose.axis) < MOST_TILT / 10.0;
        (near && next.tangent.dot(&past.tangent) > 0.5).then_some(next)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calc::solver::axis::Heading;
    use crate::calc::solver::contact::tests::{against, mill, plane};
    use crate::cl::instruction::{AxisRule, Stop};
    use crate::geom::Vec3;

    /// A cutter of radius 1 goes along +X on the floor Z = 0, beside the wall Y = 0, to the plane X = `check`.
    fn cut(check: f64, stop: Stop) -> ExactPath {
        let (floor, wall) = (plane(Vec3::zeros(), Vec3::z()), plane(Vec3::zeros(), Vec3::y()));
        let (check, cutter) = (plane(Vec3::x() * check, Vec3::x()), mill(0.0));
        let (rule, heading) = (AxisRule::Fixed(Vec3::z()), Heading::Towards(Vec3::x()));
        let guides = PartAndDrive::new(against(&floor, &cutter), against(&wall, &cutter), rule, heading);
        let start = guides.solve_across(Pose::upright(Vec3::new(0.0, 1.5, 0.5))).unwrap();
        ExactPath::follow(&guides, start, &mut [CheckSurface::new(against(&check, &cutter), stop, 1)], 1e3)
    }

    #[test]
    fn to_on_and_past_are_a_radius_apart() {
        for (stop, x) in [(Stop::To, 6.0), (Stop::On, 7.0), (Stop::Past, 8.0)] {
            let path = cut(7.0, stop);
            assert_eq!(path.end, PathEnd::AtCheck(0));
            assert!((path.last().pose.tip - Vec3::new(x, 1.0, 0.0)).norm() < 1e-9, "{stop:?}");
        }
    }

    #[test]
    fn a_check_surface_behind_the_cutter_is_never_met() {
        assert_eq!(cut(-7.0, Stop::To).end, PathEnd::Endless);
    }
}
