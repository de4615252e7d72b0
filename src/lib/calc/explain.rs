//! Saying why a motion is impossible, in shop terms.

use super::solver::{Halt, Rig, Stance, Touch, Track, Watch};
use crate::cl::instruction::{AxisRule, Role, Stop};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3, shown};
use crate::text::Rounded;

fn length(value: f64) -> Rounded {
    Rounded(value, if value.abs() < 0.01 { 6 } else { 4 })
}

/// A cutter that is to run inside a circle smaller than itself.
pub fn misfit(touch: &Touch, pose: Pose) -> Option<Diagnostic> {
    let circle = touch.circle(pose.axis).filter(|_| touch.stance == Stance::Beside(-1.0))?;
    let radius = touch.radius_at(&pose);
    (radius + touch.thick > circle.radius + touch.band.inner + 1e-7).then(|| {
        let stock = if touch.thick == 0.0 { String::new() } else { format!(" with THICK {}", length(touch.thick)) };
        let error = format!(
            "the cutter, radius {}{stock}, does not fit inside {}, radius {}",
            length(radius),
            touch.name(),
            length(circle.radius)
        );
        Diagnostic::error(error).at(touch.named.span).help("use a smaller cutter, or a larger radius")
    })
}

/// Refuses to start a cut away from its part or drive surface.
pub fn adrift(touch: &Touch, from: Pose, is_drive: bool) -> Result<(), Diagnostic> {
    let gap = touch.gap(&from);
    if gap.value.abs() <= touch.band.allowance() && gap.beyond <= touch.band.allowance() {
        return Ok(());
    }
    if let Some(misfit) = misfit(touch, from) {
        return Err(misfit);
    }
    let (role, name, tip) = (if is_drive { "drive" } else { "part" }, touch.name(), shown(from.tip));
    let how = match touch.stance {
        _ if gap.beyond > touch.band.allowance() => format!("{} past the border of", length(gap.beyond)),
        Stance::On => format!("not ON but {} from", length(gap.value.abs())),
        Stance::Beside(_) if gap.value > 0.0 => format!("{} clear of", length(gap.value)),
        Stance::Beside(_) => format!("{} into", length(-gap.value)),
    };
    let help = match (is_drive, touch.stance) {
        (true, Stance::On) => "TLON is in force: stop ON this surface first, or say TLLFT or TLRGT",
        (true, _) => {
            "the move before must end TO, PAST or TANTO this surface, with the same cutter and THICK; GO/ brings the cutter there"
        }
        (false, Stance::On) => "TLONPS is in force: start with GO/...,ON,surface, or say TLOFPS",
        (false, _) => "name the floor with PSIS or as GO's second surface, or say AUTOPS to cut at this height",
    };
    let error = Diagnostic::error(format!("at {tip}, the cutter is {how} the {role} surface, {name}")).help(help);
    Err(if is_drive { error.at(touch.named.span) } else { error })
}

/// Refuses TLAXIS/PARLEL on a surface that has no rulings.
pub fn unruled(rig: &Rig, near: Vec3) -> Result<(), Diagnostic> {
    let AxisRule::Rulings(role) = rig.rule else { return Ok(()) };
    let touch = if role == Role::Part { &rig.part } else { &rig.drive };
    touch.surface.ruling(near).map(drop).ok_or_else(|| {
        let error = format!("TLAXIS/PARLEL follows the rulings of {}, which has none", touch.name());
        Diagnostic::error(error)
            .help("1 means the part surface and 2 the drive surface; TLAXIS/1 holds the axis as it is")
    })
}

pub fn tangent_surfaces(rig: &Rig, tip: Vec3) -> Diagnostic {
    let error = format!(
        "at {}, {} and {} are parallel, and give the cutter no line to follow",
        shown(tip),
        rig.drive.name(),
        rig.part.name()
    );
    Diagnostic::error(error)
        .help("the drive surface must cross the part surface; change one of them, with PSIS for the part surface")
}

pub fn no_axis(rig: &Rig, tip: Vec3) -> Diagnostic {
    let error = format!(
        "at {}, no tool axis obeys TLAXIS with the cutter on {} and {}",
        shown(tip),
        rig.drive.name(),
        rig.part.name()
    );
    Diagnostic::error(error).help(match rig.rule {
        AxisRule::FourAxis(..) => {
            "a four-axis plane must come within the stated angle of the surface's normal; check TLAXIS"
        }
        _ => "leaning as it is told, the cutter may not fit there; try a smaller angle, or a shorter cutter",
    })
}

pub fn no_stand(rig: &Rig, check: Option<&Touch>, from: Pose) -> Diagnostic {
    let (drive, part) = (rig.drive.name(), rig.part.name());
    let surfaces =
        check.map_or_else(|| format!("{drive} and {part}"), |check| format!("{drive}, {part} and {}", check.name()));
    let error = Diagnostic::error(format!(
        "from {}, no place was found where the cutter meets {surfaces} as asked",
        shown(from.tip)
    ));
    let error = error
        .help("the surfaces must cross one another; check each TO, ON and PAST against the side the cutter starts on");
    if rig.axis_is_fixed() {
        error
    } else {
        error.help("TLAXIS applies to a start-up too, and may have no answer there")
    }
}

pub fn not_reached(rig: &Rig, track: &Track, watches: &[Watch]) -> Diagnostic {
    let (drive, last) = (rig.drive.name(), track.last());
    let names = watches.iter().map(|watch| watch.touch.name()).collect::<Vec<_>>().join(" or ");
    match track.halt {
        Halt::OffBorder(n) => {
            let error = format!(
                "at {}, the cutter runs off the border of {} before it reaches {names}",
                shown(last.pose.tip),
                [&rig.part, &rig.drive][n].name()
            );
            Diagnostic::error(error).help("check the direction of this cut, or make the surface longer")
        }
        Halt::Stuck if last.gaps[0].normal.cross(&last.gaps[1].normal).norm() < 0.02 => {
            tangent_surfaces(rig, last.pose.tip).help(format!("the cutter has not reached {names} by then"))
        }
        Halt::Stuck if !rig.axis_is_fixed() => {
            no_axis(rig, last.pose.tip).help(format!("the cutter has not reached {names} by then"))
        }
        Halt::Stuck => {
            let error = format!(
                "at {}, the cutter cannot go on along {drive} and {} towards {names}",
                shown(last.pose.tip),
                rig.part.name()
            );
            Diagnostic::error(error).help("a surface has a point or an edge there, or leaves no room for this cutter")
        }
        _ => missed(drive, track, &watches[0], &names),
    }
}

fn missed(drive: &str, track: &Track, watch: &Watch, names: &str) -> Diagnostic {
    let nearest = watch.nearest.map(|(miss, station)| (length(miss), shown(station.pose.tip)));
    let error =
        |text: String| Diagnostic::error(format!("moving along {drive}, the cutter {text}")).at(watch.touch.named.span);
    let heading = format!(
        "it set off from {} towards {}; check the turn, and the side it is on",
        shown(track.stations[0].pose.tip),
        shown(track.stations[0].tangent)
    );
    match (watch.met(), nearest) {
        (met @ 1.., _) => {
            let times = if met == 1 { "once".to_owned() } else { format!("{met} times") };
            error(format!("meets {names} in this way only {times}, not {}", watch.count))
                .help("INTOF counts only meetings of the kind named, and never the start")
        }
        (_, Some((miss, tip))) if watch.wants_tangency() => {
            error(format!("finds no place where {names} is tangent; it misses by {miss} at {tip}"))
                .help("construct the surfaces so that they are tangent, or use TO, ON or PAST")
        }
        (_, None) => error(format!("finds no place where {names} is tangent"))
            .help(heading)
            .help("TANTO is for a tangent to the drive surface, and PSTAN to the part surface"),
        _ if watch.initial.abs() <= watch.blind => {
            error(format!("starts at {names} and never comes to it again")).help(heading)
        }
        _ if watch.stop == Stop::To && watch.initial < 0.0 => {
            error(format!("starts {} into {names}, and so never comes TO it", length(-watch.initial))).help(heading)
        }
        (_, Some((miss, tip))) if watch.stop == Stop::Past && watch.initial < 0.0 => {
            error(format!("never gets clear PAST {names}; it still overlaps by {miss} at {tip}")).help(heading)
        }
        (_, Some((miss, tip))) => {
            error(format!("never reaches {names}; nearest approach {miss} at {tip}")).help(heading)
        }
    }
}
