//! Holes: by the control's canned cycle where that does exactly what is asked, and otherwise spelt out as moves.

use super::auxiliary::dwell;
use super::canned_cycles::CannedCycle;
use super::cutting::Cutting;
use super::moves::Mover;
use crate::cl::{Cycle, CycleKind, MoveKind, Tracker};
use crate::diag::{Diagnostic, Outcome};
use crate::geom::Pose;
use crate::path::{Hole, Segment, Stroke};

use crate::post::output::Output;
use crate::post::state::Spindle;

/// The fraction by which a tap's pitch on the machine may differ from the program's.
const PITCH_ERROR: f64 = 0.01;

/// One hole that is to be drilled.
pub struct Drilling<'d> {
    pub hole: Hole,
    pub cycle: &'d Cycle,
    /// The feed down the hole, as length per minute in the tape's units.
    pub rate: f64,
    /// The program's feeds, speed and units.
    pub tracker: &'d Tracker,
}

impl Drilling<'_> {
    pub fn write(&self, mover: &mut Mover, cutting: &mut Cutting, out: &mut Output) -> Outcome {
        if self.cycle.kind == CycleKind::Tap {
            self.check_tapping(&cutting.spindle, out)?;
        }
        // A canned cycle drills along Z, and makes its rapids at full speed.
        let may_be_canned = mover.frames.is_along_z(self.hole.top)? && !mover.has_rapid_feed();
        match CannedCycle::find(self.cycle, &cutting.spindle, &out.target.profile).filter(|_| may_be_canned) {
            Some(canned) => canned.drill(&self.hole, self.rate, mover, &mut cutting.spindle, out),
            None => self.spell_out(mover, cutting, out),
        }
    }

    /// A tap breaks unless its feed and its speed are the ones asked for, and it can be turned back.
    fn check_tapping(&self, spindle: &Spindle, out: &Output) -> Result<(), Diagnostic> {
        let blocks = &out.target.profile.blocks;
        if !spindle.is_running() || blocks.spindle_anticlockwise.is_none() || blocks.spindle_clockwise.is_none() {
            return Err(Diagnostic::error("tapping needs a spindle that is running, and can be reversed")
                .help("start it with SPINDL"));
        }
        let asked = self.tracker.rate_for(MoveKind::Hole).zip(self.tracker.rpm());
        match asked.map(|(rate, rpm)| rate * out.target.scale / rpm).zip(spindle.rpm()) {
            Some((pitch, rpm)) if (self.rate / rpm / pitch - 1.0).abs() > PITCH_ERROR => {
                Err(Diagnostic::error("the machine cannot do both this tap's feed and its speed")
                    .help("choose a speed at which it can"))
            }
            _ => Ok(()),
        }
    }

    fn spell_out(&self, mover: &mut Mover, cutting: &mut Cutting, out: &mut Output) -> Outcome {
        match self.cycle.kind {
            CycleKind::Tap => out.warn("this tapping is spelt out as moves, so the tap needs a floating holder"),
            CycleKind::BoreOriented(_) => {
                out.warn_of_lack("canned cycle for this BORE,NODRAG", "the operator is asked to free the tool")
            }
            _ => {}
        }
        let mut at = self.hole.start;
        let mut to = |tip| Segment::onward(&mut at, Pose { tip, ..self.hole.top });
        self.hole.strokes(self.cycle, self.tracker.units)?.into_iter().try_for_each(|stroke| match stroke {
            Stroke::Rapid(tip) => mover.rapid(to(tip), out),
            Stroke::Feed(tip) => mover.cut(to(tip), self.rate, out),
            Stroke::Mill(tip) => cutting.start(self.tracker.feed, out).and_then(|rate| mover.cut(to(tip), rate, out)),
            Stroke::Dwell(seconds) => dwell(seconds, out),
            Stroke::Reverse => cutting.spindle.reverse(out),
            Stroke::StopSpindle => cutting.spindle.stop(out),
            Stroke::StartSpindle => cutting.resume(out),
            // The operator may need the spindle for a hole made by hand, but never while freeing a tool.
            Stroke::Ask(task) if self.cycle.kind == CycleKind::Manual => out.ask(task),
            Stroke::Ask(task) => cutting.pause(out).and_then(|()| out.ask(task)),
        })
    }
}
