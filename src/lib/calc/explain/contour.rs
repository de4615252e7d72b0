//! What is said of a cut that is impossible, or doubtful.

use crate::calc::solver::{CheckSurface, ContactConstraint, ExactPath, PartAndDrive, PathEnd, Relation};
use crate::calc::state::Slot;
use crate::cl::instruction::{AxisRule, DriveSide, Role, Stop, Turn};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3, shown};
use crate::text::Rounded;

fn length(value: f64) -> Rounded {
    Rounded(value, if value.abs() < 0.01 { 6 } else { 4 })
}

/// A cutter that is to run inside a circle smaller than itself.
pub fn cutter_too_large(contact: &ContactConstraint, pose: Pose) -> Option<Diagnostic> {
    let circle = contact.surface.circle(pose.axis).filter(|_| contact.relation == Relation::Beside(-1.0))?;
    let radius = contact.radius_at(&pose);
    (radius + contact.thick > circle.radius + contact.band.intol + 1e-7).then(|| {
        let stock = if contact.thick == 0.0 { String::new() } else { format!(" with THICK {}", length(contact.thick)) };
        let error = format!(
            "the cutter, radius {}{stock}, does not fit inside {}, radius {}",
            length(radius),
            contact.name(),
            length(circle.radius)
        );
        Diagnostic::error(error).at(contact.surface.named.span).help("use a smaller cutter, or a larger radius")
    })
}

/// Refuses to start a cut away from its part or drive surface.
pub fn require_contact(contact: &ContactConstraint, from: Pose, role: Role) -> Result<(), Diagnostic> {
    let is_drive = role == Role::Drive;
    let gap = contact.gap(&from);
    if gap.value.abs() <= contact.band.allowance() && gap.beyond <= contact.band.allowance() {
        return Ok(());
    }
    if let Some(error) = cutter_too_large(contact, from) {
        return Err(error);
    }
    let (role, name, tip) = (if is_drive { "drive" } else { "part" }, contact.name(), shown(from.tip));
    let how = match contact.relation {
        _ if gap.beyond > contact.band.allowance() => format!("{} past the border of", length(gap.beyond)),
        Relation::On => format!("not ON but {} from", length(gap.value.abs())),
        Relation::Beside(_) if gap.value > 0.0 => format!("{} clear of", length(gap.value)),
        Relation::Beside(_) => format!("{} into", length(-gap.value)),
    };
    let help = match (is_drive, contact.relation) {
        (true, Relation::On) => "TLON is in force: stop ON this surface first, or say TLLFT or TLRGT",
        (true, _) => {
            "the move before must end TO, PAST or TANTO this surface, with the same cutter and THICK; GO/ brings the cutter there"
        }
        (false, Relation::On) => "TLONPS is in force: start with GO/...,ON,surface, or say TLOFPS",
        (false, _) => "name the floor with PSIS or as GO's second surface, or say AUTOPS to cut at this height",
    };
    let error = Diagnostic::error(format!("at {tip}, the cutter is {how} the {role} surface, {name}")).help(help);
    Err(if is_drive { error.at(contact.surface.named.span) } else { error })
}

/// Refuses TLAXIS/PARLEL on a surface that has no rulings.
pub fn require_rulings(guides: &PartAndDrive, near: Vec3) -> Result<(), Diagnostic> {
    let AxisRule::Rulings(role) = guides.rule else { return Ok(()) };
    let contact = if role == Role::Part { &guides.part } else { &guides.drive };
    contact.surface.geometry.ruling(near).map(drop).ok_or_else(|| {
        let error = format!("TLAXIS/PARLEL follows the rulings of {}, which has none", contact.name());
        Diagnostic::error(error)
            .help("1 means the part surface and 2 the drive surface; TLAXIS/1 holds the axis as it is")
    })
}

pub fn tangent_surfaces(guides: &PartAndDrive, tip: Vec3) -> Diagnostic {
    let error = format!(
        "at {}, {} and {} are parallel, and give the cutter no line to follow",
        shown(tip),
        guides.drive.name(),
        guides.part.name()
    );
    Diagnostic::error(error)
        .help("the drive surface must cross the part surface; change one of them, with PSIS for the part surface")
}

pub fn no_axis(guides: &PartAndDrive, tip: Vec3) -> Diagnostic {
    let error = format!(
        "at {}, no tool axis obeys TLAXIS with the cutter on {} and {}",
        shown(tip),
        guides.drive.name(),
        guides.part.name()
    );
    Diagnostic::error(error).help(match guides.rule {
        AxisRule::FourAxis(..) => {
            "a four-axis plane must come within the stated angle of the surface's normal; check TLAXIS"
        }
        _ => "tilted as it is told, the cutter may not fit there; try a smaller angle, or a shorter cutter",
    })
}

pub fn not_reached(guides: &PartAndDrive, path: &ExactPath, check_surfaces: &[CheckSurface]) -> Diagnostic {
    let (drive, last) = (guides.drive.name(), path.last());
    let names =
        check_surfaces.iter().map(|check_surface| check_surface.contact.name()).collect::<Vec<_>>().join(" or ");
    match path.end {
        PathEnd::OffBorder(n) => {
            let error = format!(
                "at {}, the cutter runs off the border of {} before it reaches {names}",
                shown(last.pose.tip),
                [&guides.part, &guides.drive][n].name()
            );
            Diagnostic::error(error).help("check the direction of this cut, or make the surface longer")
        }
        PathEnd::Stuck if last.gaps[0].normal.cross(&last.gaps[1].normal).norm() < 0.02 => {
            tangent_surfaces(guides, last.pose.tip).help(format!("the cutter has not reached {names} by then"))
        }
        PathEnd::Stuck if !guides.axis_is_fixed() => {
            no_axis(guides, last.pose.tip).help(format!("the cutter has not reached {names} by then"))
        }
        PathEnd::Stuck => {
            let error = format!(
                "at {}, the cutter cannot go on along {drive} and {} towards {names}",
                shown(last.pose.tip),
                guides.part.name()
            );
            Diagnostic::error(error).help("a surface has a point or an edge there, or leaves no room for this cutter")
        }
        PathEnd::AtCheck(_) | PathEnd::Looped | PathEnd::Endless => missed(drive, path, &check_surfaces[0], &names),
    }
}

fn missed(drive: &str, path: &ExactPath, check_surface: &CheckSurface, names: &str) -> Diagnostic {
    let nearest = check_surface.nearest().map(|(miss, path_point)| (length(miss), shown(path_point.pose.tip)));
    let error = |text: String| {
        Diagnostic::error(format!("moving along {drive}, the cutter {text}")).at(check_surface
            .contact
            .surface
            .named
            .span)
    };
    let heading = format!(
        "it set off from {} towards {}; check the turn, and the side it is on",
        shown(path.points[0].pose.tip),
        shown(path.points[0].tangent)
    );
    match (check_surface.met(), nearest) {
        (met @ 1.., _) => {
            let times = if met == 1 { "once".to_owned() } else { format!("{met} times") };
            error(format!("meets {names} in this way only {times}, not {}", check_surface.count))
                .help("INTOF counts only meetings of the kind named, and never the start")
        }
        (_, Some((miss, tip))) if check_surface.wants_tangency() => {
            error(format!("finds no place where {names} is tangent; it misses by {miss} at {tip}"))
                .help("construct the surfaces so that they are tangent, or use TO, ON or PAST")
        }
        (_, None) => error(format!("finds no place where {names} is tangent"))
            .help(heading)
            .help("TANTO is for a tangent to the drive surface, and PSTAN to the part surface"),
        _ if check_surface.started_at_stop() => {
            error(format!("starts at {names} and never comes to it again")).help(heading)
        }
        _ if check_surface.stop == Stop::To && check_surface.initial() < 0.0 => {
            error(format!("starts {} into {names}, and so never comes TO it", length(-check_surface.initial())))
                .help(heading)
        }
        (_, Some((miss, tip))) if check_surface.stop == Stop::Past && check_surface.initial() < 0.0 => {
            error(format!("never gets clear PAST {names}; it still overlaps by {miss} at {tip}")).help(heading)
        }
        (_, Some((miss, tip))) => {
            error(format!("never reaches {names}; nearest approach {miss} at {tip}")).help(heading)
        }
    }
}

fn motion_word(turn: Turn) -> &'static str {
    match turn {
        Turn::Forward => "GOFWD",
        Turn::Back => "GOBACK",
        Turn::Left => "GOLFT",
        Turn::Right => "GORGT",
        Turn::Up => "GOUP",
        Turn::Down => "GODOWN",
    }
}

pub fn no_forward(turn: Turn) -> Diagnostic {
    Diagnostic::error(format!("{} is measured from the last move, and there has been none", motion_word(turn)))
        .help("give a direction with INDIRV or INDIRP")
}

/// The turn is square to `tangent`, the direction of the path.
pub fn neither_way(turn: Turn, drive: &ContactConstraint, tangent: Vec3, forward: Vec3) -> Diagnostic {
    let (word, name, [tangent, forward]) = (motion_word(turn), drive.name(), [tangent, forward].map(shown));
    let error = format!(
        "{word} picks neither way along {name}: it runs towards {tangent} and back, and the cutter was going towards {forward}"
    );
    let other = if matches!(turn, Turn::Forward | Turn::Back) { "GOLFT or GORGT" } else { "GOFWD or GOBACK" };
    Diagnostic::error(error).at(drive.surface.named.span).help(format!("use {other}, or give a direction with INDIRV"))
}

pub fn other_side(drive: &ContactConstraint, actual: DriveSide) -> Diagnostic {
    let (is, word) = if actual == DriveSide::Left { ("left", "TLLFT") } else { ("right", "TLRGT") };
    let text =
        format!("the cutter is on the {is} of {}, the other side from the one in force, and cuts there", drive.name());
    Diagnostic::warning(text)
        .at(drive.surface.named.span)
        .help(format!("if that is meant, say {word}; if not, check this turn and the TO or PAST before it"))
}

pub fn heads_for(check: &ContactConstraint) -> Diagnostic {
    let text = format!("forward is along the tool axis, and picks neither way, so GOFWD heads for {}", check.name());
    Diagnostic::warning(text).help("give a direction along the path with INDIRV or INDIRP")
}

pub fn fills_fillet(drive: &ContactConstraint) -> Diagnostic {
    Diagnostic::error(format!("the cutter just fills {}, so it cannot move along it", drive.name()))
        .at(drive.surface.named.span)
        .help("enter and leave such a fillet with GOFWD and TANTO, or use a smaller cutter")
}

pub fn stays(drive: &ContactConstraint, check: &ContactConstraint) -> Diagnostic {
    let (drive, check) = (drive.name(), check.name());
    Diagnostic::warning(format!(
        "the path along {drive} only touches {check}, just where the cutter is, so it stays there"
    ))
}

/// Only the cutter's end has been kept to the surface with this name.
pub fn shank_gouges(name: &str, slot: Slot) -> Diagnostic {
    let text = format!("the cutter's upper part goes through {name}; only its end is kept to that surface");
    Diagnostic::warning(text).help(match slot {
        Slot::Drive => "check that there is no metal there; CUTTER/OPTION,2,radius,0 says so",
        Slot::Part | Slot::Check(_) => "give the cutter's real height as CUTTER's seventh number",
    })
}

pub fn axis_reverses(tip: Vec3) -> Diagnostic {
    Diagnostic::error(format!("at {}, the tool axis would have to turn end for end against the work", shown(tip)))
        .help("give TLAXIS before the start-up, or before a GOTO that is clear of the work")
}

pub fn no_tolerance() -> Diagnostic {
    Diagnostic::error("with INTOL and OUTTOL both zero, straight moves cannot follow a curve")
        .help("give the cut some tolerance, as in OUTTOL/0.0005")
}

pub fn out_of_tolerance(guides: &PartAndDrive, tip: Vec3) -> Diagnostic {
    let (drive, part, width, tip) = (guides.drive.name(), guides.part.name(), Rounded(guides.width(), 9), shown(tip));
    Diagnostic::error(format!("along {drive} and {part}, the cut cannot be held within a band of {width} beyond {tip}"))
        .help("a cut is at most a million moves: widen INTOL or OUTTOL, or lengthen MAXDP")
}
