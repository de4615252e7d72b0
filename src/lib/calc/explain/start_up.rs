//! What is said of a GO or an OFFSET that has no answer, or a doubtful one.

use crate::calc::solver::{ContactConstraint, PartAndDrive};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3, shown};

pub fn no_solution(guides: &PartAndDrive, check: Option<&ContactConstraint>, from: Pose) -> Diagnostic {
    let (drive, part) = (guides.drive.name(), guides.part.name());
    let surfaces =
        check.map_or_else(|| format!("{drive} and {part}"), |check| format!("{drive}, {part} and {}", check.name()));
    let error = Diagnostic::error(format!(
        "from {}, no place was found where the cutter meets {surfaces} as asked",
        shown(from.tip)
    ));
    let error = error
        .help("the surfaces must cross one another; check each TO, ON and PAST against the side the cutter starts on");
    if guides.axis_is_fixed() {
        error
    } else {
        error.help("TLAXIS applies to a start-up too, and may have no answer there")
    }
}

/// The cutter is equally near all round the drive surface. It is a warning if an `earlier` direction settles the tie.
pub fn no_nearest_point(drive: &ContactConstraint, from: Vec3, earlier: Option<Vec3>) -> Diagnostic {
    let text = format!("from {}, no one point of {} is the nearest", shown(from), drive.name());
    let message = match earlier.map(shown) {
        Some(way) => {
            Diagnostic::warning(format!("{text}; the cutter goes towards {way}, as an earlier INDIRV or INDIRP said"))
        }
        None => Diagnostic::error(text).at(drive.surface.named.span),
    };
    message.help("say which way to go with INDIRV or INDIRP just before it, or add a check surface")
}

pub fn ends_underneath(part: &ContactConstraint, tip: Vec3) -> Diagnostic {
    let text = format!("the cutter ends under {}, with its top against it and its tip at {}", part.name(), shown(tip));
    Diagnostic::warning(text)
        .help("TO means the side that the middle of the cutter is on; start from above the surface")
}

pub fn either_side(contact: &ContactConstraint, taken: Vec3) -> Diagnostic {
    let (name, taken) = (contact.name(), shown(taken));
    Diagnostic::warning(format!(
        "the cutter starts on {name}, so either side could be TO; it takes the side towards {taken}"
    ))
    .at(contact.surface.named.span)
    .help("say which side with SRFVCT, or start clear of the surface")
}

pub fn direction_misses(drive: &ContactConstraint, end: Vec3) -> Diagnostic {
    Diagnostic::warning(format!("the direction given misses {}; the cutter goes to {}", drive.name(), shown(end)))
        .help("check INDIRV or INDIRP, or add a check surface")
}

pub fn never_reaches(drive: &ContactConstraint, from: Vec3, direction: Vec3) -> Diagnostic {
    let (name, [from, direction]) = (drive.name(), [from, direction].map(shown));
    Diagnostic::error(format!("going from {from} towards {direction}, the cutter never reaches {name}"))
        .at(drive.surface.named.span)
        .help("check the direction given by INDIRV or INDIRP, and whether TO or PAST is meant")
}

pub fn nowhere_tangent(check: &ContactConstraint, other: &ContactConstraint) -> Diagnostic {
    Diagnostic::error(format!("{} is nowhere tangent to {}", check.name(), other.name()))
        .at(check.surface.named.span)
        .help("use TO, ON or PAST where surfaces cross")
}
