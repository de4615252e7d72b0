//! A hole of a drilling cycle, and the plain moves that make it.

use crate::cl::{Cycle, CycleKind, Retract, Units};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3};

const MOST_PECKS: usize = 10_000;
/// Inches above the last peck's bottom at which the next one's feed starts, as in LinuxCNC's G73 and G83.
const PECK_GAP: f64 = 0.01;

/// One step of a cycle. The points are the tip's; the tool's axis is the hole's throughout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    Rapid(Vec3),
    /// At the cycle's feed.
    Feed(Vec3),
    /// At the feed of FEDRAT.
    Mill(Vec3),
    /// Seconds.
    Dwell(f64),
    /// Turn the spindle the other way.
    Reverse,
    StopSpindle,
    StartSpindle,
    /// Stop the program, and ask the operator to do this.
    Ask(&'static str),
}

/// A point under a drilling cycle.
#[derive(Clone, Copy, Debug)]
pub struct Hole {
    /// Where the tool comes from, if that is known.
    pub start: Option<Pose>,
    /// The hole's point, and its axis.
    pub top: Pose,
    /// Under CYCLE/MILL, once the tool is down: where it would have come out at the point before.
    last_way_out: Option<Vec3>,
}

impl Hole {
    pub fn new(start: Option<Pose>, top: Pose) -> Hole {
        Hole { start, top, last_way_out: None }
    }

    /// The same point of a CYCLE/MILL whose tool may be down already.
    pub(super) fn after(self, last_way_out: Option<Vec3>) -> Hole {
        Hole { last_way_out, ..self }
    }

    /// The tool on the hole's axis, this far above its point.
    pub fn above(&self, height: f64) -> Pose {
        Pose { tip: self.top.tip + self.top.axis * height, ..self.top }
    }

    fn height_of(&self, point: Vec3) -> f64 {
        (point - self.top.tip).dot(&self.top.axis)
    }

    /// How far above the hole's point the tool comes from.
    pub fn start_height(&self) -> Option<f64> {
        self.start.map(|start| self.height_of(start.tip))
    }

    /// The height at which the tool crosses to the hole: no lower than it is, and no lower than the R plane.
    pub fn crossing_height(&self, cycle: &Cycle) -> f64 {
        self.start_height().map_or(cycle.clearance, |height| height.max(cycle.clearance))
    }

    /// Where the tool comes out.
    pub fn way_out(&self, cycle: &Cycle) -> Pose {
        self.above(retract_height(cycle, self.last_way_out.map(|tip| self.height_of(tip)).or(self.start_height())))
    }

    /// Where the strokes leave the tool. CYCLE/MILL leaves it down, and CYCLE/MANUAL never takes it down.
    pub fn end(&self, cycle: &Cycle) -> Pose {
        match cycle.kind {
            CycleKind::Mill => self.above(-cycle.depth),
            CycleKind::Manual => self.above(self.crossing_height(cycle)),
            _ => self.way_out(cycle),
        }
    }

    pub fn strokes(&self, cycle: &Cycle, units: Units) -> Result<Vec<Stroke>, Diagnostic> {
        let at = |height: f64| self.above(height).tip;
        if self.last_way_out.is_some() {
            return Ok(vec![Stroke::Mill(at(-cycle.depth))]);
        }
        let mut strokes = vec![];
        if let Some((start, height)) = self.start.zip(self.start_height()) {
            let raised = start.tip + self.top.axis * (cycle.clearance - height);
            strokes.push(Stroke::Rapid(if height < cycle.clearance { raised } else { at(height) }));
        }
        if cycle.kind == CycleKind::Manual {
            strokes.extend([Stroke::Rapid(self.end(cycle).tip), Stroke::Ask("DO THE WORK AT THIS POINT BY HAND")]);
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
                strokes.extend([Stroke::StopSpindle, Stroke::Ask("FREE THE BORING TOOL FROM THE WALL BY HAND")])
            }
            CycleKind::Drill | CycleKind::Deep | CycleKind::BreakChip | CycleKind::Manual => {}
        }
        strokes.push(Stroke::Rapid(self.way_out(cycle).tip));
        if strokes.contains(&Stroke::StopSpindle) {
            strokes.push(Stroke::StartSpindle);
        }
        Ok(strokes)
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
pub fn cycle_not_understood() -> Diagnostic {
    Diagnostic::error("this point is a hole, but its CYCLE is not understood")
        .help("write CYCLE/DRILL,RAPTO,0.1,FEDTO,-0.75,IPM,5; docs/machines.md has the other kinds")
}
