//! Which of the control's canned cycles (G81 and its kin) does what a CYCLE asks, and the moves that go round it.

use super::moves::Mover;
use crate::cl::{Cycle, CycleKind, Retract, Sense};
use crate::diag::Outcome;
use crate::geom::Pose;
use crate::machine::{CycleStyle, Field, Profile, Template};
use crate::path::{Hole, Segment, peck_depths, retract_height};
use crate::post::output::Output;
use crate::post::state::Spindle;
use crate::post::step::{Action, CannedHole};

pub struct CannedCycle<'a, 'c> {
    template: &'a Template,
    style: CycleStyle,
    cycle: &'c Cycle,
}

impl<'a, 'c> CannedCycle<'a, 'c> {
    /// `None` unless the control has one that makes exactly the strokes of `cycle`.
    pub fn find(cycle: &'c Cycle, spindle: &Spindle, profile: &'a Profile) -> Option<Self> {
        let cycles = profile.cycles.as_ref()?;
        let has_even_pecks = cycle.pecks.iter().all(|peck| *peck == cycle.pecks[0]) && peck_depths(cycle).is_ok();
        let is_reversed = spindle.sense() == Sense::Anticlockwise;
        // The boring cycles start the spindle again, which not every control does in reverse.
        let can_restart = spindle.is_running() && !is_reversed;
        let candidates: &[&Option<Template>] = match cycle.kind {
            CycleKind::Drill => &[&cycles.drill, &cycles.drill_dwell],
            CycleKind::Deep if has_even_pecks => &[&cycles.deep],
            CycleKind::BreakChip if has_even_pecks => &[&cycles.break_chip],
            CycleKind::Tap if is_reversed => &[&cycles.tap_left],
            CycleKind::Tap => &[&cycles.tap],
            CycleKind::Ream => &[&cycles.ream, &cycles.ream_dwell],
            CycleKind::BoreDrag if can_restart => &[&cycles.bore_drag],
            CycleKind::BoreOriented(0.0) if can_restart => &[&cycles.bore_oriented],
            _ => &[],
        };
        let can_dwell = |template: &Template| template.has(Field::Seconds) || template.has(Field::Milliseconds);
        let template =
            candidates.iter().copied().flatten().find(|template| cycle.dwell == 0.0 || can_dwell(template))?;
        // A called cycle takes its clearance and its depth as lengths, each side of the surface.
        let fits = cycles.style == CycleStyle::Modal || cycle.clearance >= 0.0 && cycle.depth > 0.0;
        fits.then_some(CannedCycle { template, style: cycles.style, cycle })
    }

    /// The tool goes the same way as it does when the cycle is spelt out.
    pub fn drill(
        &self,
        hole: &Hole,
        feed: f64,
        mover: &mut Mover,
        spindle: &mut Spindle,
        out: &mut Output<'a>,
    ) -> Outcome {
        let (cycle, is_modal) = (self.cycle, self.style == CycleStyle::Modal);
        let mut at = hole.start;
        let mut to = |end| Segment::onward(&mut at, end);
        let level = hole.crossing_height(cycle);
        if let Some((start, height)) = hole.start.zip(hole.start_height()).filter(|&(_, height)| height < level) {
            mover.rapid(to(Pose { tip: start.tip + hole.top.axis * (level - height), ..hole.top }), out)?;
        }
        // A modal cycle crosses to its hole by itself, if the control knows where Z is and no rotary axis has to turn.
        if mover.position.take_new_length() || !mover.position.is_known() || !is_modal || out.target.has_rotaries() {
            mover.rapid(to(hole.above(level)), out)?;
        }
        // A modal cycle can end only at the R plane (G99), or at the level that it began at (G98). Controls differ on
        // how far one that feeds out goes on feeding, so those end at the R plane.
        let wanted = retract_height(cycle, hole.start_height());
        let is_g98 = (wanted - level).abs() < 1e-9 && !matches!(cycle.kind, CycleKind::Tap | CycleKind::Ream);
        let ends = if !is_modal || is_g98 { wanted } else { cycle.clearance };
        out.send(Action::CannedCycle(Box::new(CannedHole {
            template: self.template,
            top: mover.frames.place(hole.top)?,
            cycle: Cycle { retract: Retract::Height(ends), ..cycle.clone() }.stretched(out.target.scale),
            feed,
            rpm: spindle.rpm(),
        })))?;
        if cycle.kind == CycleKind::Tap && !is_modal {
            // Rigid tapping may leave the spindle stopped.
            spindle.restart_before_next_cut();
        }
        let rest = Segment { start: Some(hole.above(ends)), end: hole.above(wanted) };
        if ends < wanted { mover.rapid(rest, out) } else { Ok(()) }
    }
}
