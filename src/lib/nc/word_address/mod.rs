//! Word-address blocks, each run in the order of RS-274/NGC.

mod canned;
mod motion;
mod sinumerik;

use super::control::{Control, Event, Frame};
use super::family::Family;
use super::templates::lettered_fields;
use super::vocabulary::{Distance, Function, Level, Mode, Vocabulary, unknown};
use super::words::{Code, Letters, Number, Word, words};
use super::{Interpreter, Outcome, refuse};
use crate::cl::{Body, Command, Units};
use crate::machine::{Field, Profile};
use std::mem::discriminant;

pub struct WordAddress {
    vocabulary: Vocabulary,
    /// Never a cycle: that is `canned`.
    mode: Option<Mode>,
    canned: Option<canned::Canned>,
    /// The Sinumerik cycle that MCALL runs after each move.
    repeated: Option<sinumerik::Call>,
    level: Level,
    /// The axis that is square to the plane.
    normal: usize,
    distance: Distance,
    centres: Distance,
    /// The last D.
    radius_register: Option<u32>,
}

/// A block's words, sorted.
#[derive(Default)]
struct Block<'t> {
    functions: Vec<Function>,
    letters: Letters,
    /// Sinumerik's CR=, TURN= and cycle.
    radius: Option<Number>,
    turns: Option<Number>,
    call: Option<(&'t str, &'t str)>,
    /// Whether it has a code that only its template answers for.
    is_foreign: bool,
}

impl Block<'_> {
    fn has(&self, function: Function) -> bool {
        self.functions.contains(&function)
    }

    fn events(&self) -> impl Iterator<Item = Event> {
        self.functions
            .iter()
            .filter_map(|function| if let Function::Event(event) = function { Some(*event) } else { None })
    }

    fn add(&mut self, code: &Code, function: Function) -> Outcome {
        let clashes = |other: &Function| match (function, *other) {
            (Function::Inert, _) | (Function::Event(Event::Coolant(_)), _) => false,
            (Function::Event(one), Function::Event(other)) => {
                discriminant(&one) == discriminant(&other) || one.halts() && other.halts()
            }
            _ => discriminant(&function) == discriminant(other),
        };
        if self.functions.iter().any(clashes) {
            return refuse(format!("{code} and another code of its group are in one block"), "keep one of them");
        }
        self.functions.push(function);
        Ok(())
    }
}

impl WordAddress {
    pub fn new(profile: &Profile, family: Family) -> WordAddress {
        WordAddress {
            vocabulary: Vocabulary::of(profile, family),
            mode: None,
            canned: None,
            repeated: None,
            level: if family == Family::LinuxCnc { Level::R } else { Level::Initial },
            normal: 2,
            distance: if profile.format.incremental { Distance::Incremental } else { Distance::Absolute },
            centres: Distance::Incremental,
            radius_register: None,
        }
    }

    fn sort<'t>(&self, words: Vec<Word<'t>>, control: &mut Control) -> Outcome<Block<'t>> {
        let (mut block, is_sinumerik) = (Block::default(), control.family == Family::Sinumerik);
        let is_m = |word: &&Word| matches!(word, Word::Code(Code::Numbered('M', _)));
        if control.family == Family::Fanuc && !control.is_in_template() && words.iter().filter(is_m).count() > 1 {
            control
                .out
                .warn("this block has several M codes", "a Haas takes one, and a Fanuc must be set to take more");
        }
        for word in words {
            let foreign = match word {
                Word::Letter(letter, number) => block.letters.put(letter, number).map(|()| None)?,
                Word::Code(code) => match self.vocabulary.function(&code) {
                    Some(function) => block.add(&code, function).map(|()| None)?,
                    None => Some(code.to_string()),
                },
                Word::Assigned(name, number) => match (name, name.chars().next()) {
                    _ if !is_sinumerik => Some(format!("{name}=")),
                    ("CR", _) => block.radius.replace(number).map(|_| "a second CR=".into()),
                    ("TURN", _) => block.turns.replace(number).map(|_| "a second TURN=".into()),
                    ("SPOS", _) => {
                        block.add(&Code::Named(name.into()), Function::Event(Event::Spindle(None))).map(|()| None)?
                    }
                    (_, Some(letter)) if name.len() == 1 => block.letters.put(letter, number).map(|()| None)?,
                    _ => Some(format!("{name}=")),
                },
                Word::Call(name, arguments) if is_sinumerik && sinumerik::is_known(name) => {
                    block.call.replace((name, arguments)).map(|_| "a second cycle".into())
                }
                Word::Call(name, _) => Some(name.to_owned()),
            };
            match foreign {
                Some(_) if control.is_in_template() => block.is_foreign = true,
                Some(name) => return unknown(name, control.profile),
                None => {}
            }
        }
        Ok(block)
    }

    fn set_modes(&mut self, block: &Block, control: &mut Control) -> Outcome {
        for &function in &block.functions {
            match function {
                Function::Event(event @ Event::Units(_)) => control.obey(event)?,
                Function::LengthUnits(units) => control.state_units(units, Units::Millimetre)?,
                Function::Feed(mode) => control.set_feed_mode(mode),
                Function::Distance(distance) => self.distance = distance,
                Function::Centres(distance) => self.centres = distance,
                Function::Return(level) => self.level = level,
                Function::Plane(normal) if normal != self.normal => {
                    if control.is_compensating() && !block.has(Function::Compensation(None)) {
                        return refuse("the plane changes with cutter compensation on", "end the compensation first");
                    }
                    self.normal = normal;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn dwell_time(block: &mut Block, control: &mut Control) -> Outcome<Option<f64>> {
        if !block.has(Function::Event(Event::Dwell)) {
            return Ok(None);
        }
        let own = control.profile.blocks.dwell.iter().flat_map(lettered_fields);
        let fanuc = [('P', Field::Milliseconds), ('X', Field::Seconds)];
        let mut forms = own.chain(fanuc.into_iter().filter(|_| control.family == Family::Fanuc));
        match forms.find_map(|(letter, field)| Some((block.letters.take(letter)?, field))) {
            Some((time, field)) => control.seconds(time, field).map(Some),
            None if control.is_in_template() => Ok(None),
            None => refuse("this dwell has no time", "give it as the profile's `dwell` shows"),
        }
    }

    /// All that comes before the move.
    fn prepare(&mut self, block: &mut Block, control: &mut Control) -> Outcome {
        let dwell = Self::dwell_time(block, control)?;
        if let Some(feed) = block.letters.take('F').filter(|_| !block.is_foreign) {
            control.set_feed(feed)?;
        }
        // The cycle's own words may use any letter.
        self.take_cycle_words(block, control)?;
        block.letters.take('S').map_or(Ok(()), |speed| control.set_speed(speed))?;
        let tool = block.letters.take('T').filter(|_| !block.is_foreign);
        tool.map_or(Ok(()), |tool| control.name_tool(tool))?;
        if block.has(Function::Event(Event::ChangeTool)) {
            control.obey(Event::ChangeTool)?;
        } else if tool.is_some() {
            control.obey(Event::SelectTool)?;
        }
        if block.has(Function::Event(Event::Spindle(None))) && !block.letters.has_any("XYZ") {
            // The angle of an oriented stop.
            for (letter, _) in control.profile.blocks.spindle_orient.iter().flat_map(lettered_fields) {
                block.letters.take(letter);
            }
        }
        for event in block.events() {
            if !(event.halts() || matches!(event, Event::Units(_) | Event::ChangeTool)) {
                control.obey(event)?;
            }
        }
        dwell.map_or(Ok(()), |seconds| control.dwell(seconds))?;
        if block.has(Function::Blend) && control.family == Family::LinuxCnc {
            block.letters.take('P');
            block.letters.take('Q');
        }
        self.set_offsets(block, control)
    }

    fn set_offsets(&mut self, block: &mut Block, control: &mut Control) -> Outcome {
        let starts_tip_control = block.has(Function::Event(Event::TipControlOn));
        let takes_h = control.family != Family::Sinumerik;
        if takes_h && (starts_tip_control || block.has(Function::Event(Event::ToolLength))) {
            let register = block.letters.take_whole('H')?;
            if register.is_none() && control.family == Family::Fanuc {
                control
                    .out
                    .warn("this length offset has no H, so it takes the last one", "name the register, as in G43 H1");
            }
            let tool = control.loaded_tool();
            register.into_iter().try_for_each(|register| control.out.register(tool, register))?;
            control.set_tool_length(register.or(control.loaded_tool()).or(Some(0)));
            if !starts_tip_control {
                control.leave_frame(Frame::Tip);
            }
        }
        let has_d = control.profile.compensation.is_some() || control.family == Family::Sinumerik;
        let mut register = if has_d && !block.is_foreign { block.letters.take_whole('D')? } else { None };
        self.radius_register = register.or(self.radius_register);
        for &function in &block.functions {
            match function {
                Function::ToolLengthOff => {
                    control.set_tool_length(None);
                    control.leave_frame(Frame::Tip);
                }
                Function::TurnedFrame(Frame::Slides) => control.leave_frame(Frame::Turned),
                Function::TurnedFrame(frame) => control.set_frame(frame),
                Function::Compensation(side) => {
                    if side.is_some() && control.family == Family::Fanuc && self.radius_register.is_none() {
                        control.out.warn("cutter compensation starts with no D", "name the register, as in G41 D1");
                    }
                    control.compensate(side, register.take(), self.normal)?;
                }
                _ => {}
            }
        }
        match (register, control.family) {
            (Some(edge), Family::Sinumerik) => {
                control.set_tool_length((edge > 0).then_some(edge));
                // The first edge is the tool's own length; another is a choice that the stream must show.
                if edge > 1 && !control.is_in_template() {
                    control.out.put(Body::Command(Command::corrector(control.loaded_tool().unwrap_or(0), edge)))?;
                }
            }
            (Some(_), Family::LinuxCnc) => {
                return refuse("nothing in this block uses its D", "put it beside G41 or G42");
            }
            _ => {}
        }
        Ok(())
    }
}

impl Interpreter for WordAddress {
    fn run(&mut self, code: &str, control: &mut Control) -> Outcome {
        let mut block = match words(code) {
            Err(_) if control.is_in_template() => return Ok(()),
            words => self.sort(words?, control)?,
        };
        self.set_modes(&block, control)?;
        self.set_motion(&block, control)?;
        self.prepare(&mut block, control)?;
        self.travel(&mut block, control)?;
        let named = [(block.radius, "CR="), (block.turns, "TURN=")].into_iter().filter(|word| word.0.is_some());
        let mut left = block.letters.left().map(String::from).chain(named.map(|word| word.1.to_owned()));
        if let Some(word) = left.next().filter(|_| !control.is_in_template()) {
            return match &*word {
                "A" | "B" | "C" | "U" | "V" | "W" if control.axis(word.as_bytes()[0].into()).is_none() => {
                    refuse(format!("{} has no {word} axis", control.profile.name()), "check --machine")
                }
                _ => refuse(format!("nothing in this block uses its {word}"), "check the block's codes, and --machine"),
            };
        }
        control.end_block();
        if !control.profile.format.modal {
            self.mode = None;
        }
        block.events().filter(|event| event.halts()).try_for_each(|event| control.obey(event))
    }
}
