//! MOVARC: an arc that the part program gives outright.

use crate::calc::solver::ToleranceBand;
use crate::calc::step::ArcStep;
use crate::cl::instruction::Round;
use crate::diag::Diagnostic;
use crate::geom::{Arc, Pose, Vec3, shown};
use crate::text::Rounded;

/// The arc from `start` to `end`, if its circle and angle lead there within tolerance.
pub fn programmed_arc(round: &Round, start: Vec3, end: Pose, band: ToleranceBand) -> Result<ArcStep, Diagnostic> {
    let arc = Arc { end: end.tip, centre: round.centre, normal: round.normal, sweep: round.sweep };
    let miss = arc.end_error(start).max((arc.radius(start) - round.radius).abs());
    if miss > band.allowance() {
        let error = format!("from {}, MOVARC's circle and angle miss this point by {}", shown(start), Rounded(miss, 6));
        return Err(Diagnostic::error(error).help("the angle is right-handed about MOVARC's vector"));
    }
    Ok(ArcStep { start: Pose { tip: start, ..end }, arc, tolerance: band.width(), outside: false })
}
