//! Finds where a start-up ends, with no path to follow there.

use super::gap::{Gap, ToleranceBand};
use super::part_and_drive::{PartAndDrive, PathPoint, ThirdCondition};
use crate::cl::instruction::AxisRule;
use crate::geom::{Pose, Vec3, roots};

/// Of the points on the part and drive surfaces that satisfy `third`, the one with the least `cost`.
///
/// Newton's method starts from `from`, and then from points on spheres round it, so that an answer that is nearer, or
/// that the first start could not reach, is found too.
pub fn nearest_solution(
    guides: &PartAndDrive,
    from: Pose,
    third: ThirdCondition,
    cost: impl Fn(Vec3) -> f64,
) -> Option<PathPoint> {
    let check = if let ThirdCondition::Contact(contact) = third { Some(contact) } else { None };
    let contacts = || [&guides.part, &guides.drive].into_iter().chain(check);
    let held = PartAndDrive { rule: AxisRule::Frozen, ..*guides };
    let solve = |seed: Pose| {
        let direct = guides.solve(seed, third, [0.0; 2], f64::INFINITY);
        let from_fixed_axis = || {
            held.solve(seed, third, [0.0; 2], f64::INFINITY)
                .and_then(|near| guides.solve(near.pose, third, [0.0; 2], f64::INFINITY))
        };
        let by_tip_normals =
            || PartAndDrive { normals_at_tip: true, ..*guides }.solve(seed, third, [0.0; 2], f64::INFINITY);
        let found = if direct.is_none() && !guides.axis_is_fixed() {
            from_fixed_axis().or_else(by_tip_normals)
        } else {
            direct
        };
        found.filter(|path_point| {
            contacts().all(|contact| contact.gap(&path_point.pose).beyond <= contact.band.allowance())
        })
    };
    let mut best = solve(from);
    let distance = |path_point: &PathPoint| (path_point.pose.tip - from.tip).norm();
    if guides.axis_is_fixed() && contacts().all(|contact| contact.surface.is_plane())
        || best.is_some_and(|best| distance(&best) <= guides.width())
    {
        return best;
    }
    let size = contacts()
        .map(|contact| contact.gap(&from).value.abs())
        .fold(guides.drive.cutter.radius() + 100.0 * guides.width(), f64::max);
    let mut radius = best.as_ref().map_or(size, distance).min(size) / 2.0;
    for _ in 0..10 {
        for seed in seed_directions().map(|direction| Pose { tip: from.tip + direction * radius, ..from }) {
            let better =
                |found: &PathPoint| best.is_none_or(|best| cost(found.pose.tip) < cost(best.pose.tip) - guides.width());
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
fn seed_directions() -> impl Iterator<Item = Vec3> {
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
    band: ToleranceBand,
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
