//! The spindle: S, M3, M4, M5, its gears, and the codes that orient or lock it.
//!
//! What the program wants is kept apart from what the machine is doing. A stop or a tool change stops the spindle, and
//! the next cut starts it again.

use super::drive::{Gearbox, within_limits};
use crate::cl::{self, Body, Sense, Speed, SpindleHold, SpindleOption};
use crate::diag::{Diagnostic, Outcome};
use crate::machine::Field;
use crate::path::SpindleMode;
use crate::post::output::Output;
use crate::post::step::{Effect, Value};

/// What the machine's spindle is doing.
#[derive(Clone, Copy, Default, PartialEq)]
enum Rotation {
    #[default]
    Stopped,
    /// It has been stopped, but by an M5 that block delete may skip.
    MaybeTurning,
    /// It was started after so many M0 blocks, and turns until the next.
    Turning { stops: u64 },
    /// It has been started, but must be again: a canned cycle may have stopped it, block delete may have skipped its
    /// M3, or its speed is out of date.
    NeedsRestart,
}

/// Whether the spindle had been started, where blocks that can be skipped began.
#[derive(Clone, Copy)]
pub struct SpindleBefore(bool);

#[derive(Default)]
pub struct Spindle {
    wanted: SpindleMode,
    /// A whole number, within the machine's limits.
    rpm: Option<f64>,
    /// MAXRPM.
    limit: Option<f64>,
    rotation: Rotation,
    gearbox: Gearbox,
    /// Whether a cut has drawn a warning since the spindle was switched off.
    has_warned: bool,
}

impl Spindle {
    /// Whether the program wants it to turn.
    pub fn is_running(&self) -> bool {
        self.wanted.is_running()
    }

    pub fn sense(&self) -> Sense {
        self.wanted.sense()
    }

    pub fn rpm(&self) -> Option<f64> {
        self.rpm
    }

    /// Carries out a SPINDL. `rpm` is its speed in revolutions, if that can be worked out. Returns whether it was a
    /// plain SPINDL/OFF, which stops the coolant too.
    pub fn program(&mut self, spindle: &cl::Spindle, rpm: Option<f64>, out: &mut Output) -> Outcome<bool> {
        let (profile, mut limit, mut hold) = (&out.target.profile, None, None);
        for option in spindle.options() {
            match option {
                SpindleOption::SpeedLimit(rpm) => limit = Some(rpm),
                SpindleOption::Hold(how, angle) => hold = Some((how, angle)),
                SpindleOption::Range(range) => {
                    // An operator who sets the spindle by hand is told the range.
                    let is_by_hand = profile.blocks.spindle_clockwise.is_none();
                    if range.is_none() || profile.spindle.ranges.is_empty() && !is_by_hand {
                        out.warn_of_no_effect("this RANGE in SPINDL");
                    }
                    self.gearbox.ask_for(range, &profile.spindle.ranges);
                }
                SpindleOption::Unread(word) => {
                    out.warn_of_no_effect(&format!("{} in SPINDL", word.unwrap_or("a further number")))
                }
            }
        }
        if let Some(speed) = spindle.speed.filter(|&speed| speed != Speed::Rpm(0.0)) {
            let rpm = rpm.ok_or_else(|| match speed {
                Speed::Rpm(_) => Diagnostic::error("this speed is not a number of revolutions"),
                Speed::Surface(_) => Diagnostic::error("a surface speed needs the cutter's diameter")
                    .help("put CUTTER before SPINDL, or give the speed in RPM"),
            })?;
            self.limit = limit;
            self.set_speed(rpm, out);
        }
        self.wanted.note(spindle);
        if self.is_running() {
            return self.start(out).map(|()| false);
        }
        self.stop(out)?;
        hold.map_or(Ok(true), |(how, angle)| hold_still(how, angle, out).map(|()| false))
    }

    /// For a surface speed that means other revolutions with another cutter. They start at the next cut.
    pub fn change_speed(&mut self, rpm: f64, out: &mut Output) {
        let before = self.rpm;
        self.set_speed(rpm, out);
        if self.rpm != before {
            self.restart_before_next_cut();
        }
    }

    fn set_speed(&mut self, rpm: f64, out: &mut Output) {
        out.messages().note_lower_rate(self.limit.is_some_and(|limit| limit < rpm));
        let (rpm, spindle) = (rpm.min(self.limit.unwrap_or(rpm)), &out.target.profile.spindle);
        let limits = [spindle.slowest, spindle.fastest.or(spindle.ranges.last().map(|gear| gear.fastest))];
        self.rpm = Some(within_limits(rpm, limits, "spindle speed", out).round().clamp(1.0, 1e9));
    }

    fn start(&mut self, out: &mut Output) -> Outcome {
        let profile = &out.target.profile;
        if self.rpm.is_none() {
            out.warn(&format!("the spindle is started with no speed, so it runs at {} rpm", profile.spindle.default));
            out.messages().note_lower_rate(true);
            self.set_speed(profile.spindle.default, out);
        }
        let (sense, rpm) = (self.sense(), self.rpm.unwrap_or(profile.spindle.default));
        if let Some(gear) = self.gearbox.shift(rpm, &profile.spindle.ranges, "speed", out) {
            self.stop(out)?;
            out.write(gear, &[], Effect::None)?;
        }
        let (blocks, way) = match sense {
            Sense::Clockwise => (&profile.blocks.spindle_clockwise, "CLOCKWISE"),
            Sense::Anticlockwise => (&profile.blocks.spindle_anticlockwise, "ANTICLOCKWISE"),
        };
        let Some(blocks) = blocks else {
            if profile.blocks.spindle_clockwise.is_some() {
                return Err(Diagnostic::error(format!("{} cannot turn its spindle anticlockwise", profile.name)).into());
            }
            out.warn_of_lack("spindle control", "it stops for the operator to set the spindle");
            let range = self.gearbox.wanted().map_or(String::new(), |gear| format!(" IN RANGE {}", gear + 1));
            out.ask(&format!("RUN THE SPINDLE AT {rpm} RPM {way}{range}"))?;
            self.rotation = Rotation::Turning { stops: out.stops() };
            return Ok(());
        };
        self.rotation = Rotation::Turning { stops: out.stops() };
        let started = cl::Spindle { running: true, speed: Some(Speed::Rpm(rpm)), sense: Some(sense), rest: vec![] };
        out.write(blocks, &[(Field::Speed, Value::Whole(rpm as u64))], Body::Spindle(started).into())
    }

    /// M5, or the operator is asked. If the program still wants it running, the next cut starts it again.
    pub fn stop(&mut self, out: &mut Output) -> Outcome {
        self.has_warned = false;
        if std::mem::take(&mut self.rotation) == Rotation::Stopped {
            return Ok(());
        }
        let Some(blocks) = &out.target.profile.blocks.spindle_off else { return out.ask("STOP THE SPINDLE") };
        let stopped = cl::Spindle { running: false, speed: None, sense: None, rest: vec![] };
        out.write(blocks, &[], Body::Spindle(stopped).into())
    }

    /// Before a stop or a tool change, where an operator who works the spindle by hand need not be asked.
    pub fn pause(&mut self, out: &mut Output) -> Outcome {
        if out.target.profile.blocks.spindle_off.is_none() {
            self.rotation = Rotation::Stopped;
        }
        self.stop(out)
    }

    /// At the bottom of a tapped hole, and again at its top.
    pub fn reverse(&mut self, out: &mut Output) -> Outcome {
        self.wanted.reverse();
        self.start(out)
    }

    /// Before a cut.
    #[inline]
    pub fn resume(&mut self, out: &mut Output) -> Outcome {
        if !self.is_running() {
            if !std::mem::replace(&mut self.has_warned, true) {
                out.warn("this cut is made with the spindle off");
            }
        } else if self.rotation != (Rotation::Turning { stops: out.stops() }) {
            self.start(out)?;
            // If the program goes on after an END, that has just written its M0. The M3 came after it.
            self.rotation = Rotation::Turning { stops: out.stops() };
        }
        Ok(())
    }

    /// As after a rigid tapping cycle, which may leave it stopped.
    pub fn restart_before_next_cut(&mut self) {
        if let Rotation::Turning { .. } = self.rotation {
            self.rotation = Rotation::NeedsRestart;
        }
    }

    pub fn before_skipping(&self) -> SpindleBefore {
        SpindleBefore(matches!(self.rotation, Rotation::Turning { .. } | Rotation::NeedsRestart))
    }

    /// After blocks that block delete may skip, the spindle may be as it was before them.
    pub fn allow_for_skipping(&mut self, SpindleBefore(was_started): SpindleBefore) {
        if !was_started {
            self.restart_before_next_cut();
        } else if self.rotation == Rotation::Stopped {
            self.rotation = Rotation::MaybeTurning;
        }
    }
}

/// Orients or locks a spindle that has stopped, or asks the operator to.
fn hold_still(how: SpindleHold, angle: Option<f64>, out: &mut Output) -> Outcome {
    let blocks = &out.target.profile.blocks;
    let (template, task) = match how {
        SpindleHold::Oriented => {
            let at_zero = angle.is_none_or(|angle| angle == 0.0);
            (blocks.spindle_orient.as_ref().filter(|blocks| at_zero || blocks.has(Field::Angle)), "ORIENT THE SPINDLE")
        }
        SpindleHold::Locked => (blocks.spindle_lock.as_ref(), "LOCK THE SPINDLE"),
        SpindleHold::LockedAtKey => (blocks.spindle_orient.as_ref(), "LOCK THE SPINDLE AT ITS KEY"),
        SpindleHold::Neutral => (blocks.spindle_neutral.as_ref(), "PUT THE SPINDLE IN NEUTRAL"),
    };
    let Some(template) = template else {
        out.warn_of_lack(&format!("code for this SPINDL/{}", how.word()), "it stops for the operator to do it");
        return out.ask(&angle.map_or(task.to_owned(), |angle| format!("{task} TO {angle} DEGREES")));
    };
    out.write(template, &[(Field::Angle, Value::Decimal(angle.unwrap_or(0.0).rem_euclid(360.0), 3))], Effect::None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::post::target::Target;

    fn run_at(rpm: f64, out: &mut Output) -> Spindle {
        let (mut spindle, speed) = (Spindle::default(), Some(Speed::Rpm(rpm)));
        spindle.program(&cl::Spindle { running: true, speed, sense: None, rest: vec![] }, Some(rpm), out).unwrap();
        spindle
    }

    #[test]
    fn the_next_cut_starts_the_spindle_again_after_a_pause_or_an_m0() {
        let target = Target::built_in("haas");
        let mut out = Output::new(&target, vec![]);
        let mut spindle = run_at(1199.6, &mut out);
        spindle.resume(&mut out).unwrap();
        assert_eq!(out.blocks(), ["S1200 M3"]);
        spindle.pause(&mut out).and_then(|()| spindle.resume(&mut out)).unwrap();
        assert_eq!(out.blocks(), ["M5", "S1200 M3"]);
        out.stop().and_then(|()| spindle.resume(&mut out)).unwrap();
        assert_eq!(out.blocks(), ["M0", "S1200 M3"]);
    }

    #[test]
    fn an_m3_or_an_m5_that_can_be_skipped_is_given_again() {
        let target = Target::built_in("haas");
        let mut out = Output::new(&target, vec![]);
        let mut spindle = run_at(500.0, &mut out);
        spindle.allow_for_skipping(Spindle::default().before_skipping());
        spindle.resume(&mut out).unwrap();
        assert_eq!(out.blocks(), ["S500 M3", "S500 M3"]);
        let before = spindle.before_skipping();
        spindle.stop(&mut out).unwrap();
        spindle.allow_for_skipping(before);
        spindle.stop(&mut out).and_then(|()| spindle.stop(&mut out)).unwrap();
        assert_eq!(out.blocks(), ["M5", "M5"]);
    }

    #[test]
    fn a_cut_with_the_spindle_off_draws_a_warning() {
        let target = Target::built_in("haas");
        let mut out = Output::new(&target, vec![]);
        Spindle::default().resume(&mut out).unwrap();
        assert!(out.has_warned("spindle off") && out.blocks().is_empty());
    }
}
