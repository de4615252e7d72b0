//! Tangencies of lines and circles on a level floor, in closed form. This only proposes a step: the rig and the watch
//! judge where it lands, as they do any other.

use super::{Rig, Station, Watch};
use crate::cl::instruction::Stop;
use crate::geom::{Pose, Vec3, across};
use std::f64::consts::{PI, TAU};

/// The most radians in a leap. Round a circle, a slope is level twice in a turn.
const WIDEST: f64 = 0.55 * PI;

/// The station at the tangency that `watch` waits for, or on the way to it.
pub(super) fn leap(rig: &Rig, here: &Station, watch: &Watch) -> Option<Station> {
    let (Pose { tip, axis }, check) = (here.pose, &watch.touch);
    let is_plain = watch.stop == Stop::Tanto && watch.count == 1 && rig.is_level_at(here) && check.limit.is_none();
    if !(is_plain && rig.drive.runs_along(axis) && check.runs_along(axis)) {
        return None;
    }
    let (contact, target) = (here.gaps[1].foot, check.circle(axis).map(|circle| circle.point));
    let touches = |point: Vec3| check.at(point, 1.0).value.abs() <= check.band.allowance();
    let end = if let Some(circle) = rig.drive.circle(axis) {
        let (spoke, centre) = (across(tip - circle.point, axis), tip - across(tip - circle.point, axis));
        let towards =
            target.map(|point| across(point - centre, axis)).or(check.is_plane().then(|| check.at(tip, 1.0).normal))?;
        let towards = towards.try_normalize(check.band.allowance().min(0.5))?;
        let mut ways = [towards, -towards].into_iter().filter(|way| touches(centre + way * circle.radius));
        let way = ways.next().filter(|_| ways.next().is_none() && spoke.dot(&(contact - centre)) > 0.0)?;
        let (radius, turn) =
            (spoke.norm(), (way.dot(&here.tangent) * spoke.norm()).atan2(way.dot(&spoke)).rem_euclid(TAU));
        if turn.min(TAU - turn) * radius <= 100.0 * watch.blind {
            return None;
        }
        let (sin, cos) = (turn / (turn / WIDEST).ceil()).sin_cos();
        centre + spoke * cos + here.tangent * (radius * sin)
    } else {
        let ahead = (target.filter(|_| rig.drive.is_plane())? - tip).dot(&here.tangent);
        (ahead > 100.0 * watch.blind && touches(contact + here.tangent * ahead)).then(|| tip + here.tangent * ahead)?
    };
    let noise = 1e-14 * (end.amax() + tip.amax() + check.cutter.height());
    rig.survey(Pose { tip: end, axis }).filter(|next| next.gaps[0].value.abs() + next.gaps[1].value.abs() <= noise)
}
