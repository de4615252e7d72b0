//! A drilling cycle spelt out as plain moves.

use crate::cl::{Cycle, CycleKind, Units};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3};

const MOST_PECKS: usize = 10_000;
/// Inches above the last peck's bottom at which the next one's feed starts.
const PECK_GAP: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    Rapid(Vec3),
    Feed(Vec3),
    Dwell(f64),
    /// Turn the spindle the other way.
    Reverse,
}

/// The strokes for one hole. The tool crosses to it no lower than it is, and no lower than the clearance.
pub fn strokes(cycle: &Cycle, from: Option<Vec3>, hole: Pose, units: Units) -> Result<Vec<Stroke>, Diagnostic> {
    let at = |height: f64| hole.tip + hole.axis * height;
    let mut strokes = vec![];
    if let Some((from, height)) = from.map(|from| (from, (from - hole.tip).dot(&hole.axis))) {
        strokes.push(Stroke::Rapid(if height < cycle.clearance {
            from + hole.axis * (cycle.clearance - height)
        } else {
            at(height)
        }));
    }
    strokes.push(Stroke::Rapid(at(cycle.clearance)));
    let mut reached = 0.0;
    for (count, peck) in cycle.pecks.iter().chain(cycle.pecks.last().into_iter().cycle()).enumerate() {
        reached += peck;
        if reached >= cycle.depth * (1.0 - 1e-9) {
            break;
        }
        if count == MOST_PECKS {
            return Err(Diagnostic::error(format!("this hole takes more than {MOST_PECKS} pecks"))
                .help("check the cycle's STEP"));
        }
        let resume = (Units::Inch.convert(PECK_GAP, units) - reached).min(cycle.clearance);
        strokes.extend([Stroke::Feed(at(-reached)), Stroke::Rapid(at(cycle.clearance)), Stroke::Rapid(at(resume))]);
    }
    strokes.push(Stroke::Feed(at(-cycle.depth)));
    strokes.extend((cycle.dwell > 0.0).then_some(Stroke::Dwell(cycle.dwell)));
    match cycle.kind {
        CycleKind::Tap => strokes.extend([Stroke::Reverse, Stroke::Feed(at(cycle.clearance)), Stroke::Reverse]),
        CycleKind::Ream => strokes.push(Stroke::Feed(at(cycle.clearance))),
        CycleKind::Drill | CycleKind::Deep => {}
    }
    strokes.push(Stroke::Rapid(at(cycle.retract.unwrap_or(cycle.clearance).max(cycle.clearance))));
    Ok(strokes)
}
