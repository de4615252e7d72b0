//! The spindle, the gears, the coolant and the air.
//!
//! What the program wants is kept apart from what the machine is doing. A stop or a tool change switches things off,
//! and the next cut switches them on again.

mod coolant;

use super::{Job, Outcome};
use crate::cl::{Body, Command, Parameter, Sense, Speed, Spindle};
use crate::diag::Diagnostic;
use crate::machine::{Field, Range, Template};
use crate::post::step::Value;
use coolant::Coolant;

#[derive(Default)]
struct Gears {
    wanted: Option<usize>,
    engaged: Option<usize>,
}

pub struct Services {
    pub running: bool,
    pub sense: Sense,
    pub rpm: Option<f64>,
    turning: bool,
    /// Whether a cycle may have stopped it.
    doubted: bool,
    /// Whether it may be turning all the same, because the blocks that stopped it can be skipped.
    maybe_turning: bool,
    /// MAXRPM
    most: Option<f64>,
    cooling: bool,
    coolant: Coolant,
    flowing: Option<Coolant>,
    /// The same two doubts, of the coolant.
    flow_doubted: bool,
    maybe_flowing: Option<Coolant>,
    /// Whether the machine may be doing other than the program wants.
    unsettled: bool,
    spindle_gears: Gears,
    feed_gears: Gears,
}

impl Default for Services {
    fn default() -> Self {
        Services {
            running: false,
            sense: Sense::Clockwise,
            rpm: None,
            turning: false,
            doubted: false,
            maybe_turning: false,
            most: None,
            cooling: false,
            coolant: Coolant::Flood,
            flowing: None,
            flow_doubted: false,
            maybe_flowing: None,
            unsettled: true,
            spindle_gears: Gears::default(),
            feed_gears: Gears::default(),
        }
    }
}

/// What the machine is doing: whether the spindle turns, and the coolant.
#[derive(Clone, Copy)]
pub struct Running(bool, Option<Coolant>);

impl Services {
    pub fn running_now(&self) -> Running {
        Running(self.turning, self.flowing)
    }

    /// After blocks that the operator may have skipped.
    pub fn may_still_be(&mut self, Running(turning, flowing): Running) {
        self.doubted |= self.turning && !turning;
        self.maybe_turning |= turning && !self.turning;
        if flowing != self.flowing {
            (self.flow_doubted, self.maybe_flowing) = (true, flowing);
        }
        self.unsettled |= self.doubted || self.flow_doubted;
    }

    /// After a stop.
    pub fn doubt_all(&mut self) {
        self.doubted |= self.turning;
        (self.unsettled, self.flow_doubted) = (true, true);
    }

    /// After a cycle that may have left it stopped.
    pub fn doubt_spindle(&mut self) {
        (self.unsettled, self.doubted) = (true, true);
    }
}

fn spindle_record(running: bool, speed: Option<Speed>, sense: Option<Sense>) -> Option<Body> {
    Some(Body::Spindle(Spindle { running, speed, sense, rest: vec![] }))
}

impl<'a> Job<'a> {
    pub(super) fn spindle(&mut self, spindle: &Spindle) -> Outcome {
        self.services.sense = spindle.sense.unwrap_or(self.services.sense);
        let (mut most, mut held, mut words) = (None, None, &spindle.rest[..]);
        while let [word, rest @ ..] = words {
            let number = rest.first().and_then(Parameter::number);
            words = &rest[usize::from(number.is_some())..];
            match word.word() {
                Some("MAXRPM") if number.is_some() => most = number,
                Some(how @ ("ORIENT" | "LOCK" | "KEYLCK" | "NEUTRL" | "NEUTRE")) => held = Some((how, number)),
                Some("RANGE") if !rest.is_empty() => {
                    self.services.spindle_gears.wanted = self.range(&rest[0], &self.profile.spindle.ranges, "SPINDL");
                    words = &rest[1..];
                }
                other => self.warn(&format!(
                    "{} in SPINDL has no effect on {}",
                    other.unwrap_or("a further number"),
                    self.profile.name
                )),
            }
        }
        if let Some(speed) = spindle.speed.filter(|&speed| speed != Speed::Rpm(0.0)) {
            let rpm = self.tracker.rpm().ok_or_else(|| match speed {
                Speed::Rpm(_) => Diagnostic::error("this speed is not a number of revolutions"),
                _ => Diagnostic::error("a surface speed needs the cutter's diameter")
                    .help("put CUTTER before SPINDL, or give the speed in RPM"),
            })?;
            self.services.most = most;
            self.set_speed(rpm);
        }
        self.services.running = spindle.running && spindle.speed != Some(Speed::Rpm(0.0));
        self.services.unsettled = true;
        if self.services.running {
            return self.start_spindle();
        }
        self.stop_spindle()?;
        match held {
            Some((how, angle)) => self.hold_spindle(how, angle),
            None => self.cool(false, None),
        }
    }

    /// A surface speed means other revolutions for another cutter. They start at the next cut.
    pub(super) fn follow_surface_speed(&mut self) {
        if let (Some(Speed::Surface(_)), Some(rpm)) = (self.tracker.speed, self.tracker.rpm()) {
            let before = self.services.rpm;
            self.set_speed(rpm);
            if self.services.rpm != before {
                self.services.doubt_spindle();
            }
        }
    }

    fn set_speed(&mut self, rpm: f64) {
        self.notes.slowed |= self.services.most.is_some_and(|most| most < rpm);
        let rpm = rpm.min(self.services.most.unwrap_or(rpm));
        let spindle = &self.profile.spindle;
        let bounds = [spindle.slowest, spindle.fastest.or(spindle.ranges.last().map(|range| range.fastest))];
        self.services.rpm = Some(self.bounded(rpm, bounds, "spindle speed").round().clamp(1.0, 1e9));
        self.paths.forget_feed();
    }

    fn start_spindle(&mut self) -> Outcome {
        let profile = self.profile;
        if self.services.rpm.is_none() {
            self.warn(&format!("the spindle is started with no speed, so it runs at {} rpm", profile.spindle.default));
            self.notes.slowed = true;
            self.set_speed(profile.spindle.default);
        }
        let (sense, rpm) = (self.services.sense, self.services.rpm.unwrap_or(profile.spindle.default));
        if let Some(gear) = self.gear(rpm, &profile.spindle.ranges, true) {
            self.stop_spindle()?;
            self.write(gear, &[], None)?;
        }
        (self.services.turning, self.services.maybe_turning) = (true, false);
        let (template, way) = match sense {
            Sense::Clockwise => (&profile.blocks.spindle_clockwise, "CLOCKWISE"),
            Sense::Anticlockwise => (&profile.blocks.spindle_anticlockwise, "ANTICLOCKWISE"),
        };
        let Some(template) = template else {
            if profile.blocks.spindle_clockwise.is_some() {
                return Err(Diagnostic::error(format!("{} cannot turn its spindle anticlockwise", profile.name)).into());
            }
            self.lacks("spindle control", "it stops for the operator to set the spindle");
            let range =
                self.services.spindle_gears.wanted.map_or(String::new(), |range| format!(" IN RANGE {}", range + 1));
            self.ask(&format!("RUN THE SPINDLE AT {rpm} RPM {way}{range}"))?;
            self.services.doubted = false;
            return Ok(());
        };
        self.services.doubted = false;
        self.write(
            template,
            &[(Field::Speed, Value::Whole(rpm as u64))],
            spindle_record(true, Some(Speed::Rpm(rpm)), Some(sense)),
        )
    }

    /// For now: the program may still want it running.
    pub(super) fn stop_spindle(&mut self) -> Outcome {
        self.services.unsettled = true;
        let turning = std::mem::take(&mut self.services.turning) | std::mem::take(&mut self.services.maybe_turning);
        match (&self.profile.blocks.spindle_off, turning) {
            (_, false) => Ok(()),
            (Some(template), _) => self.write(template, &[], spindle_record(false, None, None)),
            (None, _) => self.ask("STOP THE SPINDLE"),
        }
    }

    pub(super) fn reverse_spindle(&mut self) -> Outcome {
        self.services.sense = self.services.sense.reversed();
        self.start_spindle()
    }

    fn hold_spindle(&mut self, how: &str, angle: Option<f64>) -> Outcome {
        let blocks = &self.profile.blocks;
        let (template, task) = match how {
            "ORIENT" => (
                blocks
                    .spindle_orient
                    .as_ref()
                    .filter(|template| template.has(Field::Angle) || angle.is_none_or(|angle| angle == 0.0)),
                "ORIENT THE SPINDLE",
            ),
            "LOCK" => (blocks.spindle_lock.as_ref(), "LOCK THE SPINDLE"),
            "KEYLCK" => (blocks.spindle_orient.as_ref(), "LOCK THE SPINDLE AT ITS KEY"),
            _ => (blocks.spindle_neutral.as_ref(), "PUT THE SPINDLE IN NEUTRAL"),
        };
        let Some(template) = template else {
            self.lacks(&format!("code for this SPINDL/{how}"), "it stops for the operator to do it");
            return self.ask(&angle.map_or(task.to_owned(), |angle| format!("{task} TO {angle} DEGREES")));
        };
        self.write(template, &[(Field::Angle, Value::Decimal(angle.unwrap_or(0.0).rem_euclid(360.0), 3))], None)
    }

    /// Which of the ranges a RANGE names. With two, MEDIUM is the higher.
    fn range(&mut self, named: &Parameter, ranges: &[Range], major: &str) -> Option<usize> {
        let range = match (named.word(), named.number()) {
            (Some("LOW"), _) => Some(0),
            (Some("MEDIUM" | "MED"), _) => Some(1),
            (Some("HIGH"), _) => Some(ranges.len().checked_sub(1).unwrap_or(2)),
            (_, number) => number.filter(|&number| number >= 1.0).map(|number| number as usize - 1),
        };
        let by_hand = major == "SPINDL" && self.profile.blocks.spindle_clockwise.is_none();
        if range.is_none() || ranges.is_empty() && !by_hand {
            self.warn(&format!("this RANGE in {major} has no effect on {}", self.profile.name));
        }
        range
    }

    /// The blocks that engage the gear for a speed, unless it is engaged already.
    fn gear(&mut self, speed: f64, ranges: &'a [Range], of_spindle: bool) -> Option<&'a Template> {
        let lowest =
            ranges.iter().position(|range| speed <= range.fastest * (1.0 + 1e-9)).or(ranges.len().checked_sub(1))?;
        let gears = if of_spindle { &mut self.services.spindle_gears } else { &mut self.services.feed_gears };
        let (wanted, range) =
            (gears.wanted, gears.wanted.map_or(lowest, |wanted| wanted.clamp(lowest, ranges.len() - 1)));
        let changes = gears.engaged.replace(range) != Some(range);
        if wanted.is_some_and(|wanted| wanted < lowest) {
            self.warn(&format!(
                "this {} is too fast for the RANGE that was given, so a higher one is used",
                if of_spindle { "speed" } else { "feed" }
            ));
        }
        changes.then(|| &ranges[range].blocks)
    }

    pub(super) fn feed_range(&mut self, named: &Parameter) {
        self.services.feed_gears.wanted = self.range(named, &self.profile.feed.ranges, "FEDRAT");
        self.paths.forget_feed();
    }

    /// `rate` is in the profile's units.
    pub(super) fn shift_feed_range(&mut self, rate: f64) -> Outcome {
        self.gear(rate, &self.profile.feed.ranges, false).map_or(Ok(()), |gear| self.write(gear, &[], None))
    }

    /// Switches off what the machine can. The operator sees to the rest.
    pub(super) fn pause(&mut self) -> Outcome {
        self.services.unsettled = true;
        if self.services.flowing.or(self.services.maybe_flowing).is_some_and(|kind| self.taps(kind).is_some()) {
            self.flow(None)?;
        }
        if self.profile.blocks.spindle_off.is_none() {
            (self.services.turning, self.services.maybe_turning) = (false, false);
        }
        self.stop_spindle()
    }

    /// Before a cut.
    #[inline]
    pub(super) fn restore(&mut self) -> Outcome {
        if !self.services.unsettled {
            return Ok(());
        }
        match self.services.running {
            true if !self.services.turning || self.services.doubted => self.start_spindle()?,
            true => {}
            false => self.warn("this cut is made with the spindle off"),
        }
        (self.services.unsettled, self.services.doubted) = (false, false);
        self.flow(self.services.cooling.then_some(self.services.coolant))
    }

    pub(super) fn dwell(&mut self, seconds: f64) -> Outcome {
        let Some(template) = &self.profile.blocks.dwell else {
            self.lacks("dwell", "this delay is left out");
            return Ok(());
        };
        if seconds > 1e6 {
            return Err(Diagnostic::error("this delay is over a million seconds").help("a delay is in seconds").into());
        }
        let milliseconds = (seconds * 1000.0).round();
        let values =
            [(Field::Seconds, Value::Decimal(seconds, 3)), (Field::Milliseconds, Value::Whole(milliseconds as u64))];
        self.write(template, &values, Some(Body::Command(Command::new("DELAY", vec![(milliseconds / 1000.0).into()]))))
    }
}
