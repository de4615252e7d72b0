//! Runs the linker over a strategy's passes, and sends the moves to the output.

use super::clearance::ClearanceHeights;
use crate::calc::explain;
use crate::calc::output::{OutputStages, Purpose};
use crate::calc::state::{CutterPosition, MotionSetup, Slot};
use crate::calc::statement::CurrentStatement;
use crate::calc::step::{ArcStep, MotionStep};
use crate::diag::{Diagnostic, Failed};
use crate::geom::outline::SideArc;
use crate::geom::{Affine, Arc, Pose, Vec3};
use crate::surfacing::{Linker, Pass, PassMove, SafeHeights, Toolpath};

/// Where the passes of one statement go.
pub struct AreaOutput<'a, 'o, 's> {
    heights: HeightsUnderTracut<'a>,
    moves: LinkedMoves<'a, 'o, 's>,
}

struct HeightsUnderTracut<'a> {
    clearance: &'a mut ClearanceHeights,
    tracut: Affine,
    /// Each Z that has stood in for a clearance plane that was too low, to four decimals.
    crossings: Vec<f64>,
}

struct LinkedMoves<'a, 'o, 's> {
    position: &'a mut CutterPosition,
    output: &'a mut OutputStages<'o>,
    statement: &'a mut CurrentStatement<'s>,
    /// For chords, where an arc cannot stay one.
    arc_tolerance: f64,
}

impl<'a, 'o, 's> AreaOutput<'a, 'o, 's> {
    pub fn new(
        clearance: &'a mut ClearanceHeights,
        position: &'a mut CutterPosition,
        output: &'a mut OutputStages<'o>,
        statement: &'a mut CurrentStatement<'s>,
    ) -> Self {
        let heights = HeightsUnderTracut { clearance, tracut: output.tracut(), crossings: vec![] };
        AreaOutput { heights, moves: LinkedMoves { position, output, statement, arc_tolerance: 0.0 } }
    }

    /// As the part program left it.
    pub(super) fn tip(&self) -> Option<Vec3> {
        self.moves.position.pose().map(|pose| pose.tip)
    }

    /// Where the machine has the tip, which a new TRACUT does not move.
    pub(super) fn machine_tip(&mut self) -> Option<Vec3> {
        self.moves.tip()
    }

    pub(super) fn plane_over(&self, point: Vec3) -> Option<f64> {
        self.heights.plane_over(point)
    }

    /// Whether TRACUT turns climb milling into conventional.
    pub(super) fn is_mirrored(&self) -> bool {
        self.heights.tracut.mirrors()
    }

    pub(super) fn warn(&mut self, warnings: impl IntoIterator<Item = Diagnostic>) {
        self.moves.statement.warn(warnings);
    }

    /// `highest` is the Z of the work, which the last retract must clear.
    pub(super) fn link(
        mut self,
        passes: impl Iterator<Item = Result<Pass, Failed>>,
        highest: f64,
        setup: MotionSetup,
    ) -> Result<(), Failed> {
        self.moves.arc_tolerance = setup.tolerances.band(Slot::Drive).width();
        let outcome = Linker::new(&mut self.heights, &mut self.moves, setup.tolerances.air_gap()).link(passes, highest);
        self.moves.statement.warn(self.heights.crossings.into_iter().map(explain::area::plane_too_low));
        outcome
    }
}

impl SafeHeights for HeightsUnderTracut<'_> {
    fn plane_over(&self, point: Vec3) -> Option<f64> {
        self.clearance.plane_over(point, &self.tracut)
    }

    fn note_clear(&mut self, tip: Vec3) -> f64 {
        self.clearance.note_clear(tip, &self.tracut)
    }

    fn plane_is_too_low(&mut self, crossing: f64) {
        if self.crossings.iter().all(|known| (known * 1e4).round() != (crossing * 1e4).round()) {
            self.crossings.push(crossing);
        }
    }
}

impl LinkedMoves<'_, '_, '_> {
    fn put(&mut self, steps: Vec<MotionStep>) -> Result<(), Failed> {
        // The last two are enough to give the position and the forward direction.
        steps[steps.len().saturating_sub(2)..].iter().for_each(|step| self.position.go(step.end()));
        self.output.moves(steps, Purpose::Contour, self.statement)
    }
}

impl Toolpath for LinkedMoves<'_, '_, '_> {
    type Error = Failed;

    /// After a new TRACUT, the retract must start from where the machine really is.
    fn tip(&mut self) -> Option<Vec3> {
        let pose = self.position.pose()?;
        let Some(tip) = self.output.rebased(pose.tip) else { return Some(pose.tip) };
        self.position.rebase(tip);
        Some(tip)
    }

    fn rapid(&mut self, to: Vec3) -> Result<(), Failed> {
        if self.output.is_cutting() {
            self.output.make_next_rapid(self.statement)?;
        }
        self.put(vec![MotionStep::Line(Pose::upright(to))])
    }

    fn cut(&mut self, pass: Pass) -> Result<(), Failed> {
        let steps = pass.moves.into_iter().map(|step| as_step(&step, self.arc_tolerance));
        self.put([MotionStep::Line(Pose::upright(pass.start))].into_iter().chain(steps).collect())
    }
}

fn as_step(step: &PassMove, tolerance: f64) -> MotionStep {
    // A scrap of helix, as at the edge of a vertical wall, is a line to any machine.
    let is_bent = |arc: &SideArc| {
        step.heights[0] == step.heights[1] || step.side.length() * arc.sweep.abs() / 8.0 > 0.005 * tolerance
    };
    let Some(SideArc { centre, sweep }) = step.side.arc.filter(is_bent) else {
        return MotionStep::Line(Pose::upright(step.end()));
    };
    let (centre, normal) = (centre.push(step.heights[0]), Vec3::z() * sweep.signum());
    let arc = Arc { end: step.end(), centre, normal, sweep: sweep.abs().to_degrees() };
    MotionStep::Arc(ArcStep { start: Pose::upright(step.start()), arc, tolerance: tolerance.max(1e-7), outside: false })
}
