//! What each Klartext statement tells the control to do.

use super::pole::Pole;
use crate::cl::{Motion, Side, TextKind};
use crate::diag::{Outcome, refuse};
use crate::geom::Vec3;
use crate::machine::Field;
use crate::nc::axes::{Go, ONLY_Z, Target};
use crate::nc::control::{ArcCentre, ArcWords, Control, Frame, Numbers};
use crate::nc::dialects::Vocabulary;
use crate::nc::event::{CoolantCode, Event};
use crate::nc::parse::LineStyle;
use crate::nc::parse::klartext::{self, KlartextBlock, KlartextStatement, MFunctions, PathFunction, PathWords};
use crate::nc::run::language::Language;

#[derive(Default)]
pub struct KlartextInterpreter {
    /// What follows BEGIN PGM.
    title: Option<String>,
    /// The last CC.
    pole: Option<Pole>,
    /// RL or RR
    side: Option<Side>,
}

impl Language for KlartextInterpreter {
    type Statement = KlartextBlock;

    const LINE_STYLE: LineStyle = klartext::LINE_STYLE;
    const CLOSING_BLOCK: Option<&'static str> = Some("END PGM");

    fn parse(code: &str, vocabulary: &Vocabulary) -> KlartextBlock {
        KlartextBlock::parse(code, vocabulary)
    }

    fn at_start(_: &Vocabulary) -> Self {
        KlartextInterpreter::default()
    }

    fn run(&mut self, block: &KlartextBlock, vocabulary: &Vocabulary, control: &mut Control) -> Outcome {
        if !control.is_in_template() {
            self.check_inside_program(&block.statement, control)?;
        }
        block.faults.check(control.is_in_template())?;
        match &block.statement {
            KlartextStatement::Begin { .. } if self.title.is_some() => {
                refuse("the program has begun already", "give one program at a time")
            }
            KlartextStatement::Begin { units: None, .. } => refuse("BEGIN PGM has no units", "end it with MM or INCH"),
            KlartextStatement::Begin { title, name, units: Some(units) } => {
                self.title = Some(title.clone());
                control.state_units(*units, *units)?;
                control.text(TextKind::PartName, name)
            }
            KlartextStatement::End { title } if self.title.as_ref() == Some(title) => control.close(),
            KlartextStatement::End { .. } => {
                refuse("END PGM does not match BEGIN PGM", "give both the same name and units")
            }
            KlartextStatement::ToolCall { tool, speed } => {
                if let Some(tool) = *tool {
                    if vocabulary.profile().blocks.tool_change.is_none() {
                        return Err(vocabulary.unknown("a tool change").into());
                    }
                    control.name_tool(tool)?;
                    control.obey(Event::ChangeTool)?;
                }
                speed.map_or(Ok(()), |rpm| control.set_speed(rpm))
            }
            KlartextStatement::ToolDef(tool) => control.name_tool(*tool).and_then(|()| control.obey(Event::SelectTool)),
            KlartextStatement::Dwell(time) => {
                let seconds = control.numbers().seconds(*time, Field::Seconds)?;
                control.dwell(seconds)
            }
            KlartextStatement::Cycle(definition) => {
                let mut definition = definition.clone();
                let drilling = definition.take_cycle(&mut control.numbers())?;
                control.define_cycle(drilling);
                if control.is_in_template() { Ok(()) } else { definition.check_all_taken() }
            }
            KlartextStatement::Events(events) => obey_around(events, control, |_| Ok(())),
            KlartextStatement::Pole(path) => self.set_pole(path, control),
            KlartextStatement::Move(function, path, m_functions) => {
                self.run_move(*function, path, m_functions, vocabulary, control)
            }
            KlartextStatement::Retract => control.move_in_machine_coordinates(ONLY_Z),
            KlartextStatement::NoEffect => Ok(()),
        }
    }
}

impl KlartextInterpreter {
    fn check_inside_program(&self, statement: &KlartextStatement, control: &Control) -> Outcome {
        match statement {
            KlartextStatement::Begin { .. } => Ok(()),
            _ if self.title.is_none() => {
                refuse("the program does not start with BEGIN PGM", "check --machine: this one reads Klartext")
            }
            KlartextStatement::End { .. } => Ok(()),
            _ => control.progress().require_running(),
        }
    }

    fn set_pole(&mut self, path: &PathWords, control: &mut Control) -> Outcome {
        let target = target(path, &mut control.numbers())?;
        let is_absolute = target.iter().filter(|go| matches!(go, Some(Go::To(_)))).count() == 2;
        let here = if is_absolute { Vec3::zeros() } else { control.position().start_of("this CC")?.linear };
        self.pole = Some(Pole::new(target, here, path.normal()));
        Ok(())
    }

    fn run_move(
        &mut self,
        function: PathFunction,
        path: &PathWords,
        m_functions: &MFunctions,
        vocabulary: &Vocabulary,
        control: &mut Control,
    ) -> Outcome {
        let target = target(path, &mut control.numbers())?;
        let radius = control.numbers().optional_length(path.radius)?;
        path.feed.map_or(Ok(()), |feed| control.set_feed(feed))?;
        obey_around(&m_functions.events, control, |control| {
            if let Some(side) = path.side.filter(|&side| side != self.side) {
                self.change_side(side, function, vocabulary, control)?;
            }
            if function != PathFunction::Line {
                let (words, target) = self.arc(function, path, radius, target, control)?;
                control.arc(words, target)
            } else if m_functions.in_machine_coordinates && control.frame() == Frame::Tcp {
                refuse("M91 and M92 cannot be used with TCP on", "put M129 first")
            } else if m_functions.in_machine_coordinates {
                control.move_in_machine_coordinates(target.map(|go| go.is_some()))
            } else if target.iter().any(Option::is_some) {
                control.go(if path.is_rapid { Motion::Rapid } else { Motion::Feed }, target)
            } else {
                Ok(())
            }
        })
    }

    fn change_side(
        &mut self,
        side: Option<Side>,
        function: PathFunction,
        vocabulary: &Vocabulary,
        control: &mut Control,
    ) -> Outcome {
        if vocabulary.profile().compensation.is_none() {
            return Err(vocabulary.unknown("cutter compensation").into());
        }
        if function != PathFunction::Line {
            return refuse("cutter compensation cannot start or end on an arc", "put RL, RR and R0 in L blocks");
        }
        if std::mem::replace(&mut self.side, side).is_some() && side.is_some() {
            return refuse("cutter compensation changes sides at once", "put a move with R0 between RL and RR");
        }
        control.set_cutter_comp(side, None, 2)
    }

    fn arc(
        &self,
        function: PathFunction,
        path: &PathWords,
        radius: Option<f64>,
        target: Target,
        control: &Control,
    ) -> Outcome<(ArcWords, Target)> {
        let Some(sense) = path.sense else { return refuse("this arc has no direction", "give DR+ or DR-") };
        if function == PathFunction::RadiusCircle {
            let Some(radius) = radius else { return refuse("CR has no radius", "give R") };
            return Ok((
                ArcWords { normal: path.normal(), sense, centre: ArcCentre::Radius(radius), turns: 0 },
                target,
            ));
        }
        let Some(pole) = self.pole else { return refuse("this arc has no centre", "put a CC before it") };
        let start = control.position().start_of("this arc")?.linear;
        if function == PathFunction::Circle {
            return pole.arc_to_point(start, sense, target);
        }
        pole.arc_by_angle(start, sense, path.angle.map(|(distance, degrees)| distance.go(degrees)), target)
    }
}

fn target(path: &PathWords, numbers: &mut Numbers) -> Outcome<Target> {
    let mut target = [None; 5];
    for (axis, word) in path.axes.into_iter().enumerate() {
        if let Some((distance, number)) = word {
            target[axis] = Some(distance.go(numbers.coordinate(axis, number)?));
        }
    }
    Ok(target)
}

/// When an M function acts, within its block.
#[derive(Clone, Copy, PartialEq)]
enum Timing {
    BeforeMove,
    CycleCall,
    SwitchOff,
    Halt,
}

/// Runs a block's move, with each of its M functions in its turn.
fn obey_around(events: &[Event], control: &mut Control, run_move: impl FnOnce(&mut Control) -> Outcome) -> Outcome {
    let timing = |event: Event| match event {
        Event::CallCycle => Timing::CycleCall,
        Event::Spindle(None) | Event::Coolant(CoolantCode::Off) | Event::AirOff | Event::TcpOff => Timing::SwitchOff,
        _ if event.halts() => Timing::Halt,
        _ => Timing::BeforeMove,
    };
    let obey = |control: &mut Control, now| {
        events.iter().filter(|&&event| timing(event) == now).try_for_each(|&event| control.obey(event))
    };
    obey(control, Timing::BeforeMove)?;
    run_move(control)?;
    [Timing::CycleCall, Timing::SwitchOff, Timing::Halt].into_iter().try_for_each(|now| obey(control, now))
}
