//! The move of a G-code block: a line, an arc, a canned cycle, or a return home.

use super::modes::{AXIS_LETTERS, Modes};
use crate::cl::{CycleKind, Motion, Sense, TextKind};
use crate::diag::{Outcome, refuse};
use crate::gcode::Number;
use crate::geom::Vec3;
use crate::nc::addresses::Addresses;
use crate::nc::axes::{Go, Target, to_height};
use crate::nc::control::{ArcCentre, ArcWords, Control, Numbers};
use crate::nc::cycles::modal::{ModalCycle, take_repeats};
use crate::nc::cycles::sinumerik::SinumerikCycle;
use crate::nc::dialects::{ArcTurns, Dialect, Distance, MotionMode, ReturnLevel, Vocabulary};
use crate::nc::event::Event;
use crate::nc::parse::word_address::{Call, Codes, GcodeBlock};
use crate::nc::words::whole;

const CENTRE_LETTERS: [char; 3] = ['I', 'J', 'K'];

/// The motion group: what a block with only axis words does.
#[derive(Default)]
pub struct MotionGroup {
    /// G0 to G3. It lies behind a canned cycle while that is on.
    mode: Option<MotionMode>,
    cycle: Option<ModalCycle>,
    /// The cycle that MCALL runs after each move.
    modal_call: Option<SinumerikCycle>,
}

impl MotionGroup {
    pub fn set(&mut self, codes: &Codes, dialect: &Dialect) {
        if codes.cycle_off {
            (self.mode, self.cycle) = (self.mode.filter(|_| dialect.g80_restores_motion), None);
        }
        match codes.motion {
            Some(MotionMode::Cycle(index)) => self.cycle = Some(ModalCycle::start(index, self.cycle, dialect)),
            Some(mode) => (self.mode, self.cycle) = (Some(mode), None),
            None => {}
        }
    }

    /// After each block, on a control whose G-codes are not modal.
    pub fn forget_mode(&mut self) {
        self.mode = None;
    }

    pub fn take_cycle_parameters(
        &mut self,
        words: &mut Addresses,
        vocabulary: &Vocabulary,
        numbers: &mut Numbers,
    ) -> Outcome {
        self.cycle.as_mut().map_or(Ok(()), |cycle| cycle.take_parameters(words, vocabulary, numbers))
    }

    pub fn run(
        &mut self,
        block: &GcodeBlock,
        words: &mut Addresses,
        modes: &Modes,
        vocabulary: &Vocabulary,
        control: &mut Control,
    ) -> Outcome {
        let (codes, mut moving) = (&block.codes, BlockMove { words, modes, vocabulary, control });
        if block.has_unknown_code() {
            return moving.leave_work_coordinates();
        }
        if codes.machine_coordinates {
            if modes.distance() == Distance::Incremental && !vocabulary.dialect().machine_coordinates_ignore_g91 {
                return refuse("machine coordinates cannot be increments", "put G90 before G53");
            }
            return moving.leave_work_coordinates();
        }
        if codes.home {
            return moving.go_home();
        }
        if block.call.is_some() || codes.modal_call {
            return self.call(block, moving);
        }
        if let Some(cycle) = &mut self.cycle {
            let drills = moving.words.has_any("XYZABCR") || codes.motion.is_some();
            return if drills { moving.drill(cycle) } else { Ok(()) };
        }
        let target = moving.take_target()?;
        let moves = target.iter().any(Option::is_some);
        match self.mode {
            Some(MotionMode::Arc(sense)) if moves || moving.words.has_any("IJKR") => {
                let arc = moving.take_arc(sense, target)?;
                if codes.cutter_comp == Some(None) {
                    return refuse(
                        "cutter compensation cannot end on an arc",
                        "end it on a straight move after the arc",
                    );
                }
                control.arc(arc, target)?;
            }
            _ if !moves => return Ok(()),
            Some(MotionMode::Rapid) => control.go(Motion::Rapid, target)?,
            Some(MotionMode::Line) => control.go(Motion::Feed, target)?,
            _ => return refuse("this block moves, but no kind of motion is in force", "put G0 or G1 in it"),
        }
        self.modal_call.as_ref().map_or(Ok(()), |cycle| run_called_cycle(cycle, control))
    }

    /// A Sinumerik's call, or its MCALL, or both.
    fn call(&mut self, block: &GcodeBlock, moving: BlockMove) -> Outcome {
        let call = match &block.call {
            Some(Call::Cycle(call)) => call,
            Some(Call::Message(text)) => return moving.control.text(TextKind::Note, text),
            None => {
                self.modal_call = None;
                return moving.control.end_holes();
            }
        };
        if moving.vocabulary.profile().cycles.is_none() {
            return Err(moving.vocabulary.unknown(call.name()).into());
        }
        moving.require_xy_plane()?;
        let control = moving.control;
        let cycle = call.read(&mut control.numbers())?;
        if !control.is_in_template() {
            call.check_all_read()?;
        }
        if !block.codes.modal_call {
            return run_called_cycle(&cycle, control);
        }
        control.define_cycle(cycle.drilling.clone());
        self.modal_call = Some(cycle);
        Ok(())
    }
}

/// Drills where the tool is. A tap runs at its own speed, and then puts the old one back.
fn run_called_cycle(cycle: &SinumerikCycle, control: &mut Control) -> Outcome {
    control.define_cycle(cycle.drilling.clone());
    let Some((speed, afterwards)) = cycle.tapping else { return control.obey(Event::CallCycle) };
    let rpm = control.spindle().rpm();
    control.set_speed(speed)?;
    control.obey(Event::CallCycle)?;
    rpm.map_or(Ok(()), |value| control.set_speed(Number { value, has_point: false }))?;
    if control.spindle().direction() == afterwards { Ok(()) } else { control.obey(Event::Spindle(afterwards)) }
}

/// The words of one block's move, with the modes under which they are read.
struct BlockMove<'b, 'a> {
    words: &'b mut Addresses,
    modes: &'b Modes,
    vocabulary: &'b Vocabulary<'b>,
    control: &'b mut Control<'a>,
}

impl BlockMove<'_, '_> {
    fn take_target(&mut self) -> Outcome<Target> {
        self.modes.take_target(self.words, self.vocabulary.axes(), &mut self.control.numbers())
    }

    /// G53, or an axis word beside a code that only a template knows: the axis goes where the program cannot follow.
    fn leave_work_coordinates(&mut self) -> Outcome {
        let mut named = [false; 5];
        for letter in AXIS_LETTERS {
            if let Some(axis) = self.vocabulary.axes().index(letter) {
                named[axis] = self.words.take(letter).is_some();
            }
        }
        if named.contains(&true) { self.control.move_in_machine_coordinates(named) } else { Ok(()) }
    }

    /// G28 goes by way of the point in its block. With no axis words, every axis goes home.
    fn go_home(&mut self) -> Outcome {
        let target = self.take_target()?;
        if target.iter().any(|go| go.is_some_and(|go| go != Go::By(0.0))) {
            self.control.go(Motion::Rapid, target)?;
        }
        let (all, axes) = (target.iter().all(Option::is_none), self.vocabulary.axes().iter().count());
        self.control
            .move_in_machine_coordinates(std::array::from_fn(|axis| target[axis].is_some() || all && axis < axes))
    }

    fn take_arc(&mut self, sense: Sense, target: Target) -> Outcome<ArcWords> {
        let (dialect, normal) = (self.vocabulary.dialect(), self.modes.normal());
        let start = self.control.position().start_of("this arc")?.linear;
        if dialect.arc_needs_end_point && (0..3).all(|axis| axis == normal || target[axis].is_none()) {
            let why = format!("{} needs an axis of the plane in an arc, even a whole circle", dialect.name);
            return refuse(why, "give its end point");
        }
        let radius = if dialect.has_named_words { self.words.take_radius() } else { self.words.take('R') };
        let (mut offsets, mut numbers) = ([None; 3], self.control.numbers());
        for axis in (0..3).filter(|&axis| axis != normal) {
            offsets[axis] = numbers.optional_length(self.words.take(CENTRE_LETTERS[axis]))?;
        }
        let offset = Vec3::from(offsets.map(|offset| offset.unwrap_or(0.0)));
        let centre = match (radius, offsets.iter().flatten().count(), self.modes.arc_centres()) {
            (Some(radius), 0, _) => ArcCentre::Radius(numbers.length(radius)?),
            (Some(_), ..) => return refuse("this arc has both a radius and a centre", "keep one"),
            (None, 1.., Distance::Incremental) => ArcCentre::At(start + offset),
            (None, 2, Distance::Absolute) => ArcCentre::At(offset),
            _ => return refuse("this arc has no centre or radius", "give the two of I, J and K that lie in its plane"),
        };
        let turns = match dialect.arc_turns {
            ArcTurns::Never => 0,
            ArcTurns::Turn => self.words.take_turns().map_or(Ok(0), |turns| whole(turns, "TURN"))?,
            ArcTurns::P => match self.words.take_whole('P')? {
                Some(0) => return refuse("an arc cannot have P0", "P counts its turns, from 1"),
                turns => turns.map_or(0, |turns| turns - 1),
            },
        };
        Ok(ArcWords { normal, sense, centre, turns })
    }

    fn require_xy_plane(&self) -> Outcome {
        if self.modes.normal() != 2 {
            return refuse(
                "cycles are read along Z only",
                "put G17 before the cycle, or write the hole as plain moves",
            );
        }
        Ok(())
    }

    fn height(&self) -> Outcome<f64> {
        Ok(self.control.position().start_of("this cycle")?.linear.z)
    }

    fn drill(&mut self, cycle: &mut ModalCycle) -> Outcome {
        let dialect = self.vocabulary.dialect();
        if dialect.cycle_needs_axis && !self.words.has_any("XYZABC") {
            return refuse(format!("{} needs X, Y or Z in a cycle's block", dialect.name), "give the hole's position");
        }
        self.require_xy_plane()?;
        cycle.take_levels(self.words, &mut self.control.numbers())?;
        let initial = cycle.initial_level(self.height()?);
        let repeats = take_repeats(self.words, dialect)?;
        let drilling = cycle.drilling(initial, self.modes.distance(), self.modes.cycle_return(), self.vocabulary)?;
        let is_stopped = self.control.spindle().direction().is_none();
        if dialect.cycle_needs_spindle && drilling.cycle.kind == CycleKind::BoreDrag && is_stopped {
            return refuse("the spindle is not turning for this bore", "start it first");
        }
        let mut target = self.take_target()?;
        if repeats == 0 && target.iter().any(Option::is_some) {
            let why = "controls differ on whether a cycle that is run no times moves";
            return refuse(why, "move in a block before it");
        }
        for _ in 0..repeats {
            if dialect.cycle_stays_above_r {
                target[2] = self.crossing_level(initial, drilling.top)?.map(Go::To);
            }
            self.control.drill(drilling.clone(), target)?;
        }
        Ok(())
    }

    /// The Z at which a tool that stays above the R plane arrives over a hole, unless it crosses level.
    fn crossing_level(&mut self, initial: f64, r: f64) -> Outcome<Option<f64>> {
        let z = self.height()?;
        if initial < r && z != r {
            self.control.go(Motion::Rapid, to_height(r))?;
        }
        Ok((z <= r).then_some(if self.modes.cycle_return() == ReturnLevel::Initial { initial.max(r) } else { r }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::profile;

    #[test]
    fn g80_brings_back_g1_on_a_fanuc_but_not_on_linuxcnc() {
        let after_cycle = |machine| {
            let (vocabulary, mut group) = (Vocabulary::of(profile(machine)), MotionGroup::default());
            for code in ["G1", "G81", "G80"] {
                group.set(&GcodeBlock::parse(code, &vocabulary).codes, vocabulary.dialect());
                assert_eq!(group.cycle.is_some(), code == "G81");
            }
            group.mode
        };
        assert_eq!((after_cycle("fanuc"), after_cycle("linuxcnc")), (Some(MotionMode::Line), None));
    }
}
