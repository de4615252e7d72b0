//! Postprocessor statements as actions.

use super::action::{Action, Coolant};
use super::job::Job;
use crate::cl::print::Statement;
use crate::cl::{Body, Command, LandmarkKind, Parameter, ShiftKind, Speed, Spindle, Text, TextKind, Tool, spell};
use crate::diag::{Diagnostic, Failed, Log};
use crate::geom::Vec3;
use crate::geom::surface::Plane;
use crate::machine;

/// Words that move the tool or change what its coordinates mean, and so cannot be passed over.
const MOVING: [&str; 13] = [
    "ROTABL", "ROTHED", "ROTATE", "GOCLER", "MOVETO", "PLUNGE", "THREAD", "RETRCT", "GOHOME", "ORIGIN", "TRANS",
    "LOADTL", "TURRET",
];

impl Job<'_> {
    /// Carries out a record that is not a move.
    pub fn obey(&mut self, body: &Body, log: &mut Log) -> Result<(), Failed> {
        match body {
            Body::Spindle(spindle) => self.spindle(spindle)?,
            Body::LoadTool(tool) => self.load(tool)?,
            Body::Clearance(plane) => self.clearance = Some(*plane),
            Body::Text(text) => self.text(text, log)?,
            Body::Landmark(home) if home.kind == LandmarkKind::Home => self.home = Some(home.point),
            Body::Shift(shift) if shift.angles == [0.0; 3] => self
                .shift(shift.kind as usize, if shift.kind == ShiftKind::Origin { -shift.vector } else { shift.vector }),
            Body::Frame(frame) => {
                if self.frame.replace(*frame).is_some_and(|last| last != *frame) && self.moved {
                    self.ignore(
                        "the moves from here on are in another machining frame, and need their own work offset".into(),
                    );
                }
            }
            Body::SelectTool(_) | Body::Compensation(_) | Body::Landmark(_) | Body::Shift(_) | Body::Setting(_) => {
                spell(body, self.tracker.units).map_or(Ok(()), |command| self.command(&command))?
            }
            Body::Command(command) => self.command(command)?,
            Body::Unknown { kind, .. } => {
                self.ignore(format!("records of kind {kind:#06x} are not known here, and have no effect"))
            }
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, Text { kind, text }: &Text, log: &mut Log) -> Result<(), Failed> {
        match kind {
            TextKind::Insert => {
                if self.profile.format.incremental
                    && text.split('(').next().is_some_and(|code| code.contains(['X', 'Y', 'Z']))
                {
                    self.ignore("if this INSERT moves the tool, every later move is out by as much".into());
                }
                self.act(Action::Insert(text))
            }
            _ if self.profile.comments.is_some() => self.act(Action::Comment(text)),
            // The tape cannot hold it, so the operator's copy is the listing.
            _ => {
                log.report(Diagnostic::listing(format!(
                    "{} {text}",
                    if *kind == TextKind::PartName { "PARTNO" } else { "PPRINT" }
                )));
                Ok(())
            }
        }
    }

    /// A message for the operator.
    pub fn tell(&mut self, message: &str) -> Result<(), Failed> {
        self.act(Action::Comment(message))
    }

    fn leave_unread(&mut self, major: &str, rest: &[Parameter]) {
        if !rest.is_empty() {
            let word = rest.iter().find_map(Parameter::word).unwrap_or("a further number");
            self.ignore(format!("{word} in {major} has no effect on {}", self.profile.name));
        }
    }

    fn spindle(&mut self, spindle: &Spindle) -> Result<(), Failed> {
        (self.sense, self.resume) = (spindle.sense.unwrap_or(self.sense), false);
        if spindle.rest.iter().any(|word| matches!(word.word(), Some("ORIENT" | "LOCK" | "NEUTRL")))
            || !spindle.running
            || spindle.speed == Some(Speed::Rpm(0.0))
        {
            self.spinning = false;
            self.leave_unread("SPINDL", &spindle.rest);
            return self.act(Action::SpindleOff);
        }
        let limit =
            spindle.rest.windows(2).position(|pair| pair[0].word() == Some("MAXRPM") && pair[1].number().is_some());
        let rpm = self
            .tracker
            .rpm()
            .map(|rpm| limit.and_then(|at| spindle.rest[at + 1].number()).map_or(rpm, |most| rpm.min(most)));
        if rpm.is_none() && matches!(self.tracker.speed, Some(Speed::Surface(_))) {
            return Err(Diagnostic::error("a surface speed needs the cutter's diameter")
                .help("put CUTTER before SPINDL, or give the speed in RPM")
                .into());
        }
        if rpm.is_none() {
            self.ignore("the spindle is started with no speed, and runs at whatever the machine has".into());
        }
        // Feeds for each revolution follow the speed that is really set.
        self.tracker.speed = rpm.map(Speed::Rpm);
        let unread: Vec<_> = spindle
            .rest
            .iter()
            .enumerate()
            .filter(|(n, _)| limit.is_none_or(|at| *n != at && *n != at + 1))
            .map(|(_, word)| word.clone())
            .collect();
        self.leave_unread("SPINDL", &unread);
        self.spinning = true;
        self.act(Action::Spindle(self.sense, rpm))
    }

    /// A tool change stops the spindle, which starts again for the next cut unless SPINDL comes first.
    fn load(&mut self, tool: &Tool) -> Result<(), Failed> {
        let offset = tool.register.unwrap_or(tool.number);
        self.leave_unread(if tool.turret { "TURRET" } else { "LOADTL" }, &tool.rest);
        if tool.length.is_some_and(|length| length != 0.0) {
            self.ignore("a tool's set length has no effect: the control's own length register must hold it".into());
        }
        if self.profile.blocks.tool_change.is_none() || tool.manual {
            self.resume |= self.spinning;
            self.shut_down()?;
            self.tell(&format!("CHANGE TO TOOL {} {}", tool.number, tool.name))?;
            return self.act(Action::Stop);
        }
        self.astray = !self.profile.format.incremental;
        self.resume |= std::mem::take(&mut self.spinning);
        self.act(Action::ToolChange { tool: tool.number, offset })
    }

    fn command(&mut self, command: &Command) -> Result<(), Failed> {
        let words: Vec<&str> = command.parameters.iter().filter_map(Parameter::word).collect();
        let numbers: Vec<f64> = command.parameters.iter().filter_map(Parameter::number).collect();
        match (&*command.major, &words[..], &numbers[..]) {
            ("MACHIN", ..)
                if self.options.machine.is_some()
                    || machine::for_machin(command).is_some_and(|named| named.name == self.profile.name) => {}
            ("COOLNT", ["OFF"], []) => self.cool(None)?,
            ("COOLNT", ["ON"], []) => self.cool(Some(self.coolant))?,
            ("COOLNT", ["FLOOD"] | ["ON", "FLOOD"] | ["FLOOD", "ON"], []) => self.cool(Some(Coolant::Flood))?,
            ("COOLNT", ["MIST"] | ["ON", "MIST"] | ["MIST", "ON"], []) => self.cool(Some(Coolant::Mist))?,
            ("STOP", [], []) => self.act(Action::Stop)?,
            ("OPSTOP", [], []) => self.act(Action::OptionalStop)?,
            ("END" | "REWIND", [], _) => {
                self.shut_down()?;
                self.ended =
                    Some((self.place, command.major == "REWIND" || self.ended.is_some_and(|(_, rewind)| rewind)));
            }
            ("DELAY" | "DWELL", [], &[seconds]) if seconds >= 0.0 => self.act(Action::Dwell(seconds))?,
            ("DELAY" | "DWELL", ["REV"], &[turns]) if turns >= 0.0 => {
                let rpm = self.tracker.rpm().ok_or_else(|| {
                    Diagnostic::error("a delay in revolutions needs the spindle's speed").help("give it with SPINDL")
                })?;
                self.act(Action::Dwell(60.0 * turns / rpm))?;
            }
            ("RETRCT", [], []) | ("CLRSRF", ["NOW"], []) => self.retract()?,
            ("GOHOME", [], []) => self.rapid(
                self.home.ok_or_else(|| Diagnostic::error("home is the first FROM point, and there has been none"))?,
            )?,
            ("CYCLE", ..) => {
                self.strange_cycle = Some(self.place);
                self.ignore("this CYCLE is not understood, and can drill no hole".into());
            }
            (major, ..) if MOVING.contains(&major) => {
                let error = format!(
                    "{} may move the tool, and is not understood for {}",
                    Statement(command),
                    self.profile.name
                );
                return Err(Diagnostic::error(error)
                    .help("write the motion out, or use INSERT for the machine's own code")
                    .into());
            }
            ("COOLNT" | "MACHIN", ..) => {
                self.ignore(format!("{} has no effect on {}", Statement(command), self.profile.name))
            }
            (major, ..) => self.ignore(format!("{major} has no effect on {}", self.profile.name)),
        }
        Ok(())
    }

    fn cool(&mut self, coolant: Option<Coolant>) -> Result<(), Failed> {
        (self.coolant, self.cooling) = (coolant.unwrap_or(self.coolant), coolant.is_some());
        self.act(Action::Coolant(coolant))
    }

    /// The tool stays where it is on the machine, so its place in the stream's frame changes.
    fn shift(&mut self, which: usize, shift: Vec3) {
        let change = shift - std::mem::replace(&mut self.shifts[which], shift);
        (self.at, self.home) = (self.at.map(|at| at - change), self.home.map(|home| home - change));
    }

    /// Up to the clearance plane. A tool that is above it stays.
    fn retract(&mut self) -> Result<(), Failed> {
        let plane = self.clearance.ok_or_else(|| {
            Diagnostic::error("there is no clearance plane to retract to").help("give one with CLRSRF before this")
        })?;
        let Some(at) = self.at else {
            self.ignore("the tool has no position yet, so it does not retract".into());
            return Ok(());
        };
        let top = Plane { normal: plane.normal, offset: plane.offset }.pierce(at, Vec3::z());
        let top = top
            .ok_or_else(|| Diagnostic::error("the clearance plane is parallel to the tool, which never reaches it"))?;
        if top.z > at.z { self.rapid(top) } else { Ok(()) }
    }
}
