//! An arc as chords, for whatever cannot take it whole.

use crate::cl::Units;
use crate::diag::Diagnostic;
use crate::geom::{Arc, Pose, Vec3};

/// Moves that one move may become.
pub const MOST_PIECES: f64 = 2e7;

/// The ends of chords that keep within `tolerance` of an arc. Fails unless the tool, at `start`, is on the arc.
pub fn chords(
    arc: &Arc,
    start: Option<Pose>,
    units: Units,
    tolerance: f64,
) -> Result<impl Iterator<Item = Vec3> + use<>, Diagnostic> {
    let start =
        start.map(|start| start.tip).filter(|&start| arc.end_error(start) <= units.arc_slack(arc.radius(start)));
    let start = start.ok_or_else(|| {
        Diagnostic::error("the tool is not at the start of this arc")
            .help("go to the arc's start first, also after a cycle or RETRCT")
    })?;
    let chords = arc.chords(start, tolerance);
    if chords.len() as f64 > MOST_PIECES {
        return Err(too_many_pieces("give a larger --tolerance"));
    }
    Ok(chords)
}

pub fn too_many_pieces(help: &str) -> Diagnostic {
    Diagnostic::error(format!("this move would become over {MOST_PIECES} moves")).help(help)
}
