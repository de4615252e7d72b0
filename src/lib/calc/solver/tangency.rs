//! Tangencies of lines and circles on a level floor, in closed form. This only proposes a step, whose end is checked as
//! any other step's is.

use super::check_surface::CheckSurface;
use super::part_and_drive::{PartAndDrive, PathPoint};
use crate::cl::instruction::Stop;
use crate::geom::{Pose, Vec3, across};
use std::f64::consts::{PI, TAU};

/// The most radians in one step. Round a circle, the slope of the gap is zero twice in a turn.
const WIDEST: f64 = 0.55 * PI;

/// The point at the tangency that `check_surface` waits for, or on the way to it.
pub(super) fn step_to_tangency(
    guides: &PartAndDrive,
    here: &PathPoint,
    check_surface: &CheckSurface,
) -> Option<PathPoint> {
    let (Pose { tip, axis }, check) = (here.pose, &check_surface.contact);
    let is_plain = check_surface.stop == Stop::Tanto
        && check_surface.count == 1
        && guides.is_level_at(here)
        && check.limit.is_none();
    if !(is_plain && guides.drive.surface.runs_along(axis) && check.surface.runs_along(axis)) {
        return None;
    }
    let (contact_point, target) = (here.gaps[1].foot, check.surface.circle(axis).map(|circle| circle.point));
    let is_on_check = |point: Vec3| check.surface.at(point, 1.0).value.abs() <= check.band.allowance();
    let end = if let Some(circle) = guides.drive.surface.circle(axis) {
        let (spoke, centre) = (across(tip - circle.point, axis), tip - across(tip - circle.point, axis));
        let towards = target
            .map(|point| across(point - centre, axis))
            .or(check.surface.is_plane().then(|| check.surface.at(tip, 1.0).normal))?;
        let towards = towards.try_normalize(check.band.allowance().min(0.5))?;
        let mut ways = [towards, -towards].into_iter().filter(|way| is_on_check(centre + way * circle.radius));
        let way = ways.next().filter(|_| ways.next().is_none() && spoke.dot(&(contact_point - centre)) > 0.0)?;
        let (radius, turn) =
            (spoke.norm(), (way.dot(&here.tangent) * spoke.norm()).atan2(way.dot(&spoke)).rem_euclid(TAU));
        if turn.min(TAU - turn) * radius <= 100.0 * check_surface.start_zone() {
            return None;
        }
        let (sin, cos) = (turn / (turn / WIDEST).ceil()).sin_cos();
        centre + spoke * cos + here.tangent * (radius * sin)
    } else {
        let ahead = (target.filter(|_| guides.drive.surface.is_plane())? - tip).dot(&here.tangent);
        (ahead > 100.0 * check_surface.start_zone() && is_on_check(contact_point + here.tangent * ahead))
            .then(|| tip + here.tangent * ahead)?
    };
    let noise = 1e-14 * (end.amax() + tip.amax() + check.cutter.height());
    guides.evaluate(Pose { tip: end, axis }).filter(|next| next.gaps[0].value.abs() + next.gaps[1].value.abs() <= noise)
}
