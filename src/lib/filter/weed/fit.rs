//! Whether one line or one arc can stand for some points and the chords between them.

use crate::cl::Axis;
use crate::diag::Place;
use crate::geom::{Arc, Pose, Vec2, Vec3, angle_between, fraction_along};
use nalgebra::Matrix2;

/// Of the tolerance. The rest is left for whatever turns the arc to chords again, such as cl-diff.
const ARC_SHARE: f64 = 0.98;

#[derive(Clone, Copy)]
pub struct Limits {
    pub length: f64,
    /// Radians.
    pub angle: f64,
}

#[derive(Clone, Copy)]
pub struct Point {
    pub place: Place,
    pub pose: Pose,
    /// The length and the angle by which dropped points stray from the chord that ends here.
    pub used: [f64; 2],
}

impl Point {
    pub fn new(place: Place, pose: Pose) -> Point {
        Point { place, pose, used: [0.0; 2] }
    }
}

/// The greatest length and angle between the points and their partners on the line from the first to the last, if
/// those are within the limits. Partners never go backwards.
pub fn line(points: &[Point], limits: Limits) -> Option<[f64; 2]> {
    let [Point { pose: first, .. }, between @ .., last] = points else { return None };
    let (mut worst, mut fraction) = (last.used, 0.0f64);
    let swing = angle_between(first.axis, last.pose.axis);
    // Past a quarter turn, a machine's way between two axes is far from the shortest.
    if swing > std::f64::consts::FRAC_PI_2 && !between.is_empty() {
        return None;
    }
    // Whichever of the tip and the axis moves by more of its tolerance is the better guide to a point's partner.
    let by_axis = swing * limits.length > (last.pose.tip - first.tip).norm() * limits.angle;
    for Point { pose, used, .. } in between {
        let along = if by_axis {
            angle_between(first.axis, pose.axis) / swing
        } else {
            fraction_along(pose.tip, first.tip, last.pose.tip)
        };
        fraction = fraction.max(along.min(1.0));
        let partner = first.slerp(&last.pose, fraction);
        let angle = if partner.axis == pose.axis { 0.0 } else { angle_between(partner.axis, pose.axis) };
        worst = [worst[0].max((partner.tip - pose.tip).norm() + used[0]), worst[1].max(angle + used[1])];
        if worst[0] > limits.length || worst[1] > limits.angle {
            return None;
        }
    }
    Some(worst)
}

/// An arc or a helix about X, Y or Z, exactly through the first and the last point, with the tool axis held.
pub fn arc(points: &[Point], limits: Limits, only_about: Option<Vec3>) -> Option<Arc> {
    let axis = points[0].pose.axis;
    if points[points.len() - 1].pose.axis != axis {
        return None;
    }
    let allowed = |normal: &Axis| only_about.is_none_or(|only| only.cross(&normal.vector()).norm() < 1e-9);
    [Axis::Z, Axis::Y, Axis::X].into_iter().filter(allowed).find_map(|normal| about(normal as usize, points, limits))
}

fn about(normal: usize, points: &[Point], limits: Limits) -> Option<Arc> {
    let (start, end) = (points[0].pose, points[points.len() - 1].pose.tip);
    let [u, v] = [(normal + 1) % 3, (normal + 2) % 3];
    let flat = |point: &Point| Vec2::new(point.pose.tip[u] - start.tip[u], point.pose.tip[v] - start.tip[v]);
    let centre = centre(points.iter().map(flat), flat(&points[points.len() - 1]))?;
    let (radius, tolerance) = (centre.norm(), limits.length * ARC_SHARE);
    let turn = |pair: &[Point]| {
        let (from, to) = (flat(&pair[0]) - centre, flat(&pair[1]) - centre);
        from.perp(&to).atan2(from.dot(&to))
    };
    let off_circle = |point: &Point| (flat(point) - centre).norm() - radius;
    // Controls refuse an arc of a huge radius, and one no larger than the noise means nothing.
    if !(4.0 * tolerance..=1e6 * tolerance).contains(&radius)
        || points.iter().any(|point| off_circle(point).abs() > tolerance)
    {
        return None;
    }
    let total: f64 = points.windows(2).map(turn).sum();
    let rise = end[normal] - start.tip[normal];
    let (mut turned, mut reached, mut last_error) = (0.0, 0.0f64, 0.0f64);
    for pair in points.windows(2) {
        turned += turn(pair) * total.signum();
        let step = (turned.min(total.abs()) - reached).max(0.0);
        reached += step;
        let Point { pose, used, .. } = pair[1];
        let height = pose.tip[normal] - start.tip[normal] - rise * reached / total.abs();
        let error = Vec3::new(off_circle(&pair[1]), height, (radius + tolerance) * (reached - turned)).norm() + used[0];
        // Between its ends, a chord of the helix is within this of it.
        let sag = radius * step * step / 8.0;
        let steady = pose.axis == start.axis || angle_between(pose.axis, start.axis) + used[1] <= limits.angle;
        if !(error.max(last_error) + sag <= tolerance && steady) {
            return None;
        }
        last_error = error;
    }
    let mut middle = start.tip;
    (middle[u], middle[v]) = (middle[u] + centre.x, middle[v] + centre.y);
    let normal = Vec3::ith(normal, total.signum());
    Some(Arc { end, centre: middle, normal, sweep: total.abs().to_degrees() }).filter(|arc| arc.sweep > 0.0)
}

/// The centre of the circle through the origin and `last` that best fits the points, in that |p|² − 2 p·c is least.
fn centre(points: impl Iterator<Item = Vec2>, last: Vec2) -> Option<Vec2> {
    let (mut spread, mut pull) = (Matrix2::zeros(), Vec2::zeros());
    for point in points {
        spread += point * point.transpose();
        pull += point * (point.norm_squared() / 2.0);
    }
    if last.norm_squared() <= 1e-20 * spread.trace() {
        return spread.try_inverse().map(|inverse| inverse * pull);
    }
    let (middle, across) = (last / 2.0, Vec2::new(-last.y, last.x));
    let centre = middle + across * (across.dot(&(pull - spread * middle)) / across.dot(&(spread * across)));
    centre.iter().all(|part| part.is_finite()).then_some(centre)
}
