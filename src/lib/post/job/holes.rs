//! Holes: by the control's own cycle where that does exactly what is asked, and otherwise spelt out.

use super::moves::UPRIGHT;
use super::{Job, Outcome};
use crate::cl::{Cycle, CycleKind, MoveKind, Retract, Sense, Tracker};
use crate::diag::Diagnostic;
use crate::filter::drilling::{Stroke, not_understood, peck_depths, retract_height};
use crate::geom::{Pose, Vec3};
use crate::machine::{CycleStyle, Cycles, Field, Template};
use crate::post::step::{Action, Canned};

impl<'a> Job<'a> {
    pub(super) fn hole(&mut self, state: &Tracker, top: Pose) -> Outcome {
        let cycle = state.cycle.as_ref().ok_or_else(|| {
            self.strange_cycle
                .clone()
                .map_or(not_understood(), |(place, why)| not_understood().also(place, "this one").help(why))
        })?;
        if cycle.clearance < 0.0 {
            self.warn("this cycle's rapid goes below the top of the hole; check that the way is clear");
        }
        if cycle.kind != CycleKind::Mill && self.cancel_compensation()? {
            self.warn("cutter compensation is switched off for the holes");
        }
        let rate = if cycle.kind == CycleKind::Manual {
            0.0
        } else {
            self.start_cutting(state, state.feed_for(MoveKind::Hole))?
        };
        if cycle.kind == CycleKind::Tap {
            self.check_tapping(state, rate)?;
        }
        if let Some((cycles, template)) = self.own_cycle(cycle, top)? {
            return self.canned(cycles, template, cycle, top, rate);
        }
        match cycle.kind {
            CycleKind::Tap => self.warn("this tapping is spelt out as moves, so the tap needs a floating holder"),
            CycleKind::BoreOriented(_) => {
                self.lacks("cycle for this BORE,NODRAG", "the operator is asked to free the tool")
            }
            _ => {}
        }
        let strokes = self.driller.hole(cycle, self.at.map(|at| at.tip), top, state.units)?;
        strokes.into_iter().try_for_each(|stroke| match stroke {
            Stroke::Rapid(tip) => self.rapid(Pose { tip, ..top }),
            Stroke::Feed(tip) => self.line(Pose { tip, ..top }, rate),
            Stroke::Mill(tip) => {
                self.start_cutting(state, state.feed).and_then(|rate| self.line(Pose { tip, ..top }, rate))
            }
            Stroke::Dwell(seconds) => self.dwell(seconds),
            Stroke::Reverse => self.reverse_spindle(),
            Stroke::StopSpindle => self.stop_spindle(),
            Stroke::StartSpindle => self.restore(),
            // The operator may need the spindle for a hole made by hand, but never while freeing a tool.
            Stroke::Halt(task) if cycle.kind == CycleKind::Manual => self.ask(task),
            Stroke::Halt(task) => self.pause().and_then(|()| self.ask(task)),
        })
    }

    pub(super) fn end_cycle(&mut self) -> Outcome {
        match (self.driller.close(), self.at) {
            (Some(Stroke::Rapid(tip)), Some(at)) => self.rapid(Pose { tip, ..at }),
            _ => Ok(()),
        }
    }

    /// A tap breaks unless its feed and its speed are the ones asked for, and it can be turned back.
    fn check_tapping(&self, state: &Tracker, rate: f64) -> Result<(), Diagnostic> {
        let blocks = &self.profile.blocks;
        if !self.services.running || blocks.spindle_anticlockwise.is_none() || blocks.spindle_clockwise.is_none() {
            return Err(Diagnostic::error("tapping needs a spindle that is running, and can be reversed")
                .help("start it with SPINDL"));
        }
        let pitch = state.rate_for(MoveKind::Hole).zip(state.rpm()).map(|(rate, rpm)| rate * self.scale / rpm);
        match pitch.zip(self.services.rpm) {
            Some((pitch, rpm)) if (rate / rpm / pitch - 1.0).abs() > 0.01 => {
                Err(Diagnostic::error("the machine cannot do both this tap's feed and its speed")
                    .help("choose a speed at which it can"))
            }
            _ => Ok(()),
        }
    }

    fn own_cycle(&self, cycle: &Cycle, top: Pose) -> Result<Option<(&'a Cycles, &'a Template)>, Diagnostic> {
        let upright = (self.station(top)?.pose.axis - Vec3::z()).norm() < UPRIGHT;
        let Some(cycles) = self.profile.cycles.as_ref().filter(|_| upright && self.paths.rapid_feed.is_none()) else {
            return Ok(None);
        };
        let even = cycle.pecks.iter().all(|peck| *peck == cycle.pecks[0]) && peck_depths(cycle).is_ok();
        let left = self.services.sense == Sense::Anticlockwise;
        let kinds = match cycle.kind {
            CycleKind::Drill => [&cycles.drill, &cycles.drill_dwell],
            CycleKind::Deep if even => [&cycles.deep; 2],
            CycleKind::BreakChip if even => [&cycles.break_chip; 2],
            CycleKind::Tap => [if left { &cycles.tap_left } else { &cycles.tap }; 2],
            CycleKind::Ream => [&cycles.ream, &cycles.ream_dwell],
            // These start the spindle again, which not every control does in reverse.
            CycleKind::BoreDrag if self.services.running && !left => [&cycles.bore_drag; 2],
            CycleKind::BoreOriented(0.0) if self.services.running && !left => [&cycles.bore_oriented; 2],
            _ => return Ok(None),
        };
        // A called cycle takes its clearance and its depth as lengths, each side of the surface.
        let fits = cycles.style == CycleStyle::Modal || cycle.clearance >= 0.0 && cycle.depth > 0.0;
        let dwells = |template: &&Template| {
            cycle.dwell == 0.0 || template.has(Field::Seconds) || template.has(Field::Milliseconds)
        };
        Ok(kinds.into_iter().flatten().find(dwells).filter(|_| fits).map(|template| (cycles, template)))
    }

    /// The tool goes the same way as it does when the cycle is spelt out.
    fn canned(&mut self, cycles: &Cycles, template: &'a Template, cycle: &Cycle, top: Pose, rate: f64) -> Outcome {
        let above = |height: f64| Pose { tip: top.tip + top.axis * height, ..top };
        let came_from = self.at.map(|at| (at, (at.tip - top.tip).dot(&top.axis)));
        let level = came_from.map_or(cycle.clearance, |(_, height)| height.max(cycle.clearance));
        if let Some((at, height)) = came_from.filter(|&(_, height)| height < level) {
            self.rapid(Pose { tip: at.tip + top.axis * (level - height), ..top })?;
        }
        let modal = cycles.style == CycleStyle::Modal;
        if std::mem::take(&mut self.tools.length_changed)
            || self.astray
            || !modal
            || !self.kinematics.rotaries.is_empty()
        {
            self.rapid(above(level))?;
        }
        let out = retract_height(cycle, came_from.map(|(_, height)| height));
        // A modal cycle can end only at its clearance, or at the level that it began at.
        // Controls differ on how far one that feeds out goes on feeding, so those end at the clearance.
        let returns = (out - level).abs() < 1e-9 && !matches!(cycle.kind, CycleKind::Tap | CycleKind::Ream);
        let ends = if !modal || returns { out } else { cycle.clearance };
        let cycle = Cycle { retract: Retract::Height(ends), ..cycle.clone() }.stretched(self.scale);
        let rigid = cycle.kind == CycleKind::Tap && !modal;
        self.at = Some(above(ends));
        self.act(Action::Drill(Box::new(Canned {
            template,
            top: self.station(top)?,
            cycle,
            feed: rate,
            rpm: self.services.rpm,
        })))?;
        if rigid {
            self.services.doubt_spindle();
        }
        if ends < out { self.rapid(above(out)) } else { Ok(()) }
    }
}
