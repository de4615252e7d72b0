//! Modal cycles: G81 and its kin.

use super::{Block, WordAddress};
use crate::cl::{CycleKind, Motion};
use crate::machine::Field;
use crate::nc::control::{Control, Drilling, Go};
use crate::nc::family::Family;
use crate::nc::vocabulary::{Distance, Level};
use crate::nc::{Outcome, refuse};

const MOST_REPEATS: u32 = 9999;

/// The cycle in force, and those of its words that hold from hole to hole.
#[derive(Clone, Copy, Default)]
pub struct Canned {
    index: usize,
    /// Z at the first hole of the series.
    initial: Option<f64>,
    /// As they were written: absolute, or R from the initial level and Z from R.
    r: Option<f64>,
    z: Option<f64>,
    peck: Option<f64>,
    dwell: Option<f64>,
}

impl WordAddress {
    pub(super) fn start_cycle(&mut self, index: usize, control: &mut Control) -> Outcome {
        let old = self.canned.unwrap_or_default();
        // LinuxCNC keeps a cycle's words only while the same code holds.
        let keeps = control.family != Family::LinuxCnc || old.index == index;
        self.canned = Some(if keeps {
            Canned { index, ..old }
        } else {
            Canned { index, initial: old.initial, ..Canned::default() }
        });
        Ok(())
    }

    pub(super) fn take_cycle_words(&mut self, block: &mut Block, control: &mut Control) -> Outcome {
        let Some(canned) = self.canned.as_mut().filter(|_| !block.is_foreign) else { return Ok(()) };
        let code = &self.vocabulary.cycles[canned.index];
        let is_time = |field| matches!(field, Field::Seconds | Field::Milliseconds);
        // A cycle whose template has no dwell takes one as the profile's others do.
        let others = self.vocabulary.cycles.iter().flat_map(|other| &other.fields).filter(|it| is_time(it.1));
        let borrows = control.family == Family::Fanuc || code.kind == CycleKind::Tap;
        for &(letter, field) in code.fields.iter().chain(others.filter(|_| borrows)) {
            if field == Field::Peck || is_time(field) {
                let Some(number) = block.letters.take(letter) else { continue };
                match field {
                    Field::Peck => canned.peck = Some(control.length(number)?),
                    _ => canned.dwell = Some(control.seconds(number, field)?),
                }
            }
        }
        for &letter in code.letters.iter().filter(|letter| !"XYZRS".contains(**letter)) {
            block.letters.take(letter);
        }
        Ok(())
    }

    pub(super) fn drill(&mut self, block: &mut Block, control: &mut Control) -> Outcome {
        let Some(mut canned) = self.canned else { return Ok(()) };
        let (family, has_axis) = (control.family, block.letters.has_any("XYZABC"));
        if !(has_axis || block.letters.has_any("R") || block.mode().is_some()) {
            return Ok(());
        }
        if family == Family::LinuxCnc && !has_axis {
            return refuse("LinuxCNC needs X, Y or Z in a cycle's block", "give the hole's place");
        }
        if self.normal != 2 {
            return refuse("cycles are read along Z only", "put G17 before the cycle, or spell the hole out as moves");
        }
        let mut length = |letter| block.letters.take(letter).map(|number| control.length(number)).transpose();
        (canned.r, canned.z) = (length('R')?.or(canned.r), length('Z')?.or(canned.z));
        let initial = *canned.initial.get_or_insert(control.here("this cycle")?.linear.z);
        self.canned = Some(canned);
        let repeats = match block.letters.take_whole('L')? {
            None if family == Family::Fanuc => block.letters.take_whole('K')?,
            repeats => repeats,
        };
        let repeats = repeats.unwrap_or(1);
        if repeats > MOST_REPEATS || repeats == 0 && family != Family::Fanuc {
            return refuse(format!("a cycle cannot be run {repeats} times"), format!("give 1 to {MOST_REPEATS}"));
        }
        let (drilling, mut target) = (self.drilling(canned, initial, control)?, self.target(block, control)?);
        if repeats == 0 && target.iter().any(Option::is_some) {
            return refuse(
                "controls differ on whether a cycle that is run no times moves",
                "move in a block before it",
            );
        }
        for _ in 0..repeats {
            if family == Family::LinuxCnc {
                target[2] = self.crossing(initial, drilling.top, control)?;
            }
            control.hole(drilling.clone(), target)?;
        }
        Ok(())
    }

    /// The Z at which LinuxCNC arrives over a hole, if that is not the tool's. Other controls cross level.
    fn crossing(&self, initial: f64, r: f64, control: &mut Control) -> Outcome<Option<Go>> {
        let z = control.here("this cycle")?.linear.z;
        if initial < r && z != r {
            control.go(Motion::Rapid, [None, None, Some(Go::To(r)), None, None])?;
        }
        Ok((z <= r).then_some(Go::To(if self.level == Level::Initial { initial.max(r) } else { r })))
    }

    fn drilling(&self, canned: Canned, initial: f64, control: &Control) -> Outcome<Drilling> {
        let code = &self.vocabulary.cycles[canned.index];
        let lacks = |what: &str| refuse(format!("{} has no {what}", code.code), "give it in the cycle's first block");
        let (Some(r), Some(z)) = (canned.r, canned.z) else { return lacks(if canned.r.is_none() { "R" } else { "Z" }) };
        let (top, bottom) = if self.distance == Distance::Absolute { (r, z) } else { (initial + r, initial + r + z) };
        // LinuxCNC never returns below R.
        let level = if control.family == Family::LinuxCnc { initial.max(top) } else { initial };
        let mut drilling = Drilling::new(code.kind, top, bottom, 0.0, (self.level == Level::Initial).then_some(level))?;
        drilling.hand = code.hand;
        if matches!(code.kind, CycleKind::Deep | CycleKind::BreakChip) {
            let Some(peck) = canned.peck.filter(|&peck| peck > 0.0) else { return lacks("peck above zero") };
            drilling.cycle.pecks.push(peck);
        }
        let dwells = code.fields.iter().any(|field| matches!(field.1, Field::Seconds | Field::Milliseconds));
        if control.family == Family::LinuxCnc {
            if dwells && canned.dwell.is_none() {
                return lacks("P");
            }
            if code.kind == CycleKind::BoreDrag && control.spindle().0.is_none() {
                return refuse("the spindle is not turning for this bore", "start it first");
            }
        }
        if dwells || matches!(code.kind, CycleKind::Tap | CycleKind::BoreManual) {
            drilling.cycle.dwell = canned.dwell.unwrap_or(0.0);
        }
        Ok(drilling)
    }
}
