//! Finding where a start-up ends, with no path to follow there.

use super::contact::Gap;
use super::{Band, Rig, Station, Third, Touch};
use crate::cl::instruction::AxisRule;
use crate::geom::{Pose, Vec3, roots};

/// Of the places that satisfy the rig and `third`, the one that `cost` likes best.
///
/// Newton's method starts from `from`, and then from points on spheres round it, so that an answer
/// that is nearer, or that the first start could not reach, is found too.
pub fn nearest_stand(rig: &Rig, from: Pose, third: Third, cost: impl Fn(Vec3) -> f64) -> Option<Station> {
    let check = if let Third::Touch(touch) = third { Some(touch) } else { None };
    let touches = || [&rig.part, &rig.drive].into_iter().chain(check);
    let held = Rig { rule: AxisRule::Frozen, ..*rig };
    let solve = |seed: Pose| {
        let direct = rig.settle(seed, third, [0.0; 2], f64::INFINITY);
        let eased = || {
            held.settle(seed, third, [0.0; 2], f64::INFINITY)
                .and_then(|near| rig.settle(near.pose, third, [0.0; 2], f64::INFINITY))
        };
        let steadily = || Rig { steady: true, ..*rig }.settle(seed, third, [0.0; 2], f64::INFINITY);
        let found = if direct.is_none() && !rig.axis_is_fixed() { eased().or_else(steadily) } else { direct };
        found.filter(|station| touches().all(|touch| touch.gap(&station.pose).beyond <= touch.band.allowance()))
    };
    let mut best = solve(from);
    let distance = |station: &Station| (station.pose.tip - from.tip).norm();
    if rig.axis_is_fixed() && touches().all(Touch::is_plane) || best.is_some_and(|best| distance(&best) <= rig.width())
    {
        return best;
    }
    let size = touches()
        .map(|touch| touch.gap(&from).value.abs())
        .fold(rig.drive.cutter.radius() + 100.0 * rig.width(), f64::max);
    let mut radius = best.as_ref().map_or(size, distance).min(size) / 2.0;
    for _ in 0..10 {
        for seed in star().map(|direction| Pose { tip: from.tip + direction * radius, ..from }) {
            let better =
                |found: &Station| best.is_none_or(|best| cost(found.pose.tip) < cost(best.pose.tip) - rig.width());
            best = solve(seed).filter(better).or(best);
        }
        if best.is_some_and(|best| cost(best.pose.tip) < 1.5 * radius) {
            break;
        }
        radius *= 2.0;
    }
    best
}

/// Twenty directions spread evenly over the sphere, none along an axis: that is where symmetry stalls Newton's method.
fn star() -> impl Iterator<Item = Vec3> {
    (0..20).map(|n| {
        let (height, (sin, cos)) = ((f64::from(n) - 9.5) / 10.0, (0.3 + f64::from(n) * 2.399_963).sin_cos());
        let level = (1.0 - height * height).sqrt();
        Vec3::new(level * cos, level * sin, height)
    })
}

/// The first pose on the ray from `from` along the unit `direction`, within `far`, at which `gap` passes through
/// zero: downwards if `sense` is negative, upwards if it is positive, and either way if it is zero.
pub fn pierce(
    gap: impl Fn(&Pose) -> Gap,
    band: Band,
    sense: f64,
    from: Pose,
    direction: Vec3,
    far: f64,
) -> Option<Pose> {
    let pose = |reach: f64| Pose { tip: from.tip + direction * reach, ..from };
    let value = |reach: f64| gap(&pose(reach)).value;
    // Starting a little behind finds a zero at the very start.
    let mut last = (-1e-3 * band.width(), value(-1e-3 * band.width()));
    while last.0 < far {
        // The gap changes no faster than the cutter moves, so a step of its size skips nothing.
        let reach = last.0 + last.1.abs().max(band.width()).max(1e-3 * last.0);
        let next = (reach, value(reach));
        if next.1 * last.1 <= 0.0 && (next.1 - last.1) * sense >= 0.0 {
            let root = pose(roots::bracketed(last, next, 1e-14 * reach.abs(), |reach| Some(value(reach)))?);
            if gap(&root).value.abs() <= band.width() && gap(&root).beyond <= band.allowance() {
                return Some(root);
            }
        }
        last = next;
    }
    None
}
