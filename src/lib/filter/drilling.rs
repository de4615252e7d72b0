//! A drilling cycle spelt out as plain moves.

use crate::cl::{Cycle, CycleKind, Retract, Units};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3};

const MOST_PECKS: usize = 10_000;
/// Inches above the last peck's bottom at which the next one's feed starts, as in LinuxCNC's G73 and G83.
const PECK_GAP: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    Rapid(Vec3),
    /// At the cycle's feed.
    Feed(Vec3),
    /// At the feed of FEDRAT.
    Mill(Vec3),
    Dwell(f64),
    /// Turn the spindle the other way.
    Reverse,
    StopSpindle,
    StartSpindle,
    /// Stop, and ask the operator to do this.
    Halt(&'static str),
}

/// Spells out holes, one after another.
#[derive(Default)]
pub struct Driller {
    /// Under CYCLE/MILL, where the tool will come out.
    way_out: Option<Vec3>,
}

impl Driller {
    /// The strokes for one hole. The tool crosses to it no lower than it is, and no lower than the clearance.
    pub fn hole(
        &mut self,
        cycle: &Cycle,
        from: Option<Vec3>,
        hole: Pose,
        units: Units,
    ) -> Result<Vec<Stroke>, Diagnostic> {
        let at = |height: f64| hole.tip + hole.axis * height;
        let above = |point: Vec3| (point - hole.tip).dot(&hole.axis);
        let out = at(retract_height(cycle, self.way_out.or(from).map(above)));
        if cycle.kind == CycleKind::Mill && self.way_out.replace(out).is_some() {
            return Ok(vec![Stroke::Mill(at(-cycle.depth))]);
        }
        let mut strokes = vec![];
        if let Some((from, height)) = from.map(|from| (from, above(from))) {
            let low = height < cycle.clearance;
            strokes.push(Stroke::Rapid(if low { from + hole.axis * (cycle.clearance - height) } else { at(height) }));
        }
        if cycle.kind == CycleKind::Manual {
            strokes.push(Stroke::Rapid(at(from.map_or(cycle.clearance, |from| above(from).max(cycle.clearance)))));
            strokes.push(Stroke::Halt("DO THE WORK AT THIS POINT BY HAND"));
            return Ok(strokes);
        }
        strokes.push(Stroke::Rapid(at(cycle.clearance)));
        for reached in peck_depths(cycle)? {
            strokes.push(Stroke::Feed(at(-reached)));
            strokes.extend((cycle.kind != CycleKind::BreakChip).then_some(Stroke::Rapid(at(cycle.clearance))));
            strokes.push(Stroke::Rapid(at((Units::Inch.convert(PECK_GAP, units) - reached).min(cycle.clearance))));
        }
        strokes.push(Stroke::Feed(at(-cycle.depth)));
        strokes.extend((cycle.dwell > 0.0).then_some(Stroke::Dwell(cycle.dwell)));
        match cycle.kind {
            CycleKind::Mill => return Ok(strokes),
            CycleKind::Tap => strokes.extend([Stroke::Reverse, Stroke::Feed(at(cycle.clearance)), Stroke::Reverse]),
            CycleKind::Ream => strokes.push(Stroke::Feed(at(cycle.clearance))),
            CycleKind::BoreDrag => strokes.push(Stroke::StopSpindle),
            CycleKind::BoreOriented(_) | CycleKind::BoreManual => {
                strokes.extend([Stroke::StopSpindle, Stroke::Halt("FREE THE BORING TOOL FROM THE WALL BY HAND")])
            }
            CycleKind::Drill | CycleKind::Deep | CycleKind::BreakChip | CycleKind::Manual => {}
        }
        strokes.push(Stroke::Rapid(out));
        if strokes.contains(&Stroke::StopSpindle) {
            strokes.push(Stroke::StartSpindle);
        }
        Ok(strokes)
    }

    /// The stroke that is left to make when the cycle ends.
    pub fn close(&mut self) -> Option<Stroke> {
        self.way_out.take().map(Stroke::Rapid)
    }
}

/// How far above the hole's point the tool ends, having come from the height `from`.
pub fn retract_height(cycle: &Cycle, from: Option<f64>) -> f64 {
    let height = match cycle.retract {
        // From below the top of one hole, the way to the next is through the work.
        Retract::Clearance if cycle.clearance < 0.0 => Some(from.map_or(0.0, |from| from.max(0.0))),
        Retract::Clearance => None,
        Retract::Height(height) => Some(height),
        Retract::Start => from,
    };
    height.map_or(cycle.clearance, |height| height.max(cycle.clearance))
}

/// The bottom of each peck but the last. The first is measured from the hole's point, or from the clearance if that is lower.
pub fn peck_depths(cycle: &Cycle) -> Result<Vec<f64>, Diagnostic> {
    let pecks = cycle.pecks.iter().chain(cycle.pecks.last().into_iter().cycle());
    // A cycle of no depth has its point at the bottom, so the stock starts somewhere below the clearance.
    let top = if cycle.depth == 0.0 { -cycle.clearance } else { (-cycle.clearance).max(0.0) };
    let reached = pecks.scan(top, |reached, peck| {
        *reached += peck;
        Some(*reached)
    });
    let slack = 1e-9 * (cycle.depth - top);
    let depths: Vec<f64> = reached.take_while(|&reached| reached < cycle.depth - slack).take(MOST_PECKS).collect();
    if depths.len() == MOST_PECKS {
        return Err(
            Diagnostic::error(format!("this hole takes more than {MOST_PECKS} pecks")).help("check the cycle's STEP")
        );
    }
    Ok(depths)
}

/// For a hole under a CYCLE that has no type.
pub fn not_understood() -> Diagnostic {
    Diagnostic::error("this point is a hole, but its CYCLE is not understood")
        .help("write CYCLE/DRILL,RAPTO,0.1,FEDTO,-0.75,IPM,5; docs/machines.md has the other kinds")
}
