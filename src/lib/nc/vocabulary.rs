//! The codes that a control has: those of its profile, and then those of its family.

use super::control::{Coolant, Event, FeedMode, Frame};
use super::family::Family;
use super::templates::{cycle_templates, lettered_fields, meanings, written};
use super::words::{Code, Word, words};
use super::{Outcome, refuse};
use crate::cl::{CycleKind, Sense, Side, Units};
use crate::machine::{CycleStyle, Field, Profile, Template};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Rapid,
    Line,
    Arc(Sense),
    /// An index into [`Vocabulary::cycles`].
    Cycle(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Distance {
    Absolute,
    Incremental,
}

/// Where a modal cycle leaves the tool.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Initial,
    R,
}

/// What a code does. A block holds one of each kind at most, but for events and those that are inert.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Motion(Mode),
    CycleOff,
    Return(Level),
    /// By the axis that is square to it.
    Plane(usize),
    Distance(Distance),
    Centres(Distance),
    /// Sinumerik's G70 and G71, which leave feeds as they are.
    LengthUnits(Units),
    Feed(FeedMode),
    Compensation(Option<Side>),
    ToolLengthOff,
    /// Haas's dynamic work offset.
    TurnedFrame(Frame),
    Home,
    MachineCoordinates,
    /// G64, with its tolerances.
    Blend,
    /// MCALL
    Repeat,
    Event(Event),
    /// It does nothing to the path.
    Inert,
}

/// A modal cycle, as its template shows it.
pub struct CycleCode {
    pub code: Code,
    pub kind: CycleKind,
    pub hand: Option<Sense>,
    pub fields: Vec<(char, Field)>,
    /// Of all the words that the template puts beside the code.
    pub letters: Vec<char>,
}

pub struct Vocabulary {
    functions: BTreeMap<Code, Function>,
    pub cycles: Vec<CycleCode>,
}

fn codes(block: &str) -> Vec<Code> {
    let code = block.split(['(', ';']).next().unwrap_or("").to_uppercase();
    let only_code = |word| if let Word::Code(code) = word { Some(code) } else { None };
    words(&code).unwrap_or_default().into_iter().filter_map(only_code).collect()
}

fn all_codes(template: &Template) -> Vec<Code> {
    written(template).flat_map(|block| codes(&block)).collect()
}

/// The code, if the block is nothing else.
fn sole_code(block: &str) -> Option<Code> {
    if let [Word::Code(code)] = &words(&block.to_uppercase()).ok()?[..] { Some(code.clone()) } else { None }
}

impl Vocabulary {
    pub fn of(profile: &Profile, family: Family) -> Vocabulary {
        let mut vocabulary = Vocabulary { functions: BTreeMap::new(), cycles: vec![] };
        let templates = meanings(profile);
        vocabulary.learn_motion(profile);
        vocabulary.learn_standard(family, &templates);
        vocabulary.learn_events(&templates);
        vocabulary.learn_cycles(profile, family);
        if let Some(sides) = &profile.compensation {
            for (side, template) in
                [(Some(Side::Left), &sides.left), (Some(Side::Right), &sides.right), (None, &sides.off)]
            {
                vocabulary.learn_among(all_codes(template), Function::Compensation(side));
            }
        }
        // Feeding by the turn takes an encoder on the spindle, as stopping it at an angle does.
        if profile.blocks.spindle_orient.is_some() || family == Family::Fanuc {
            vocabulary.learn("G95", Function::Feed(FeedMode::PerRevolution));
        }
        if codes("G234").iter().any(|code| vocabulary.functions.contains_key(code)) {
            vocabulary.learn("G254", Function::TurnedFrame(Frame::Turned));
            vocabulary.learn("G255", Function::TurnedFrame(Frame::Slides));
        }
        vocabulary
    }

    pub fn function(&self, code: &Code) -> Option<Function> {
        self.functions.get(code).copied()
    }

    /// What was learnt first stands.
    fn learn(&mut self, text: &str, function: Function) {
        self.learn_among(codes(text), function);
    }

    /// The first of the codes that is new has the function, and other new ones go along with it.
    fn learn_among(&mut self, codes: Vec<Code>, mut function: Function) {
        let is_known = codes.iter().any(|code| self.function(code) == Some(function));
        for code in codes {
            let new = || if is_known { Function::Inert } else { std::mem::replace(&mut function, Function::Inert) };
            self.functions.entry(code).or_insert_with(new);
        }
    }

    fn learn_motion(&mut self, profile: &Profile) {
        self.learn(&profile.blocks.rapid, Function::Motion(Mode::Rapid));
        self.learn(&profile.blocks.line, Function::Motion(Mode::Line));
        if let Some(arcs) = &profile.arcs {
            self.learn(&arcs.clockwise, Function::Motion(Mode::Arc(Sense::Clockwise)));
            self.learn(&arcs.anticlockwise, Function::Motion(Mode::Arc(Sense::Anticlockwise)));
            (0..3).for_each(|normal| self.learn(arcs.planes.word(normal).unwrap_or(""), Function::Plane(normal)));
        }
        if let Some(time) = &profile.feed.inverse_time {
            self.learn(&time.on, Function::Feed(FeedMode::InverseTime));
            self.learn(&time.off, Function::Feed(FeedMode::PerMinute));
        }
        for (index, offset) in profile.blocks.work_offsets.iter().enumerate() {
            self.learn_among(Vec::from_iter(sole_code(offset)), Function::Event(Event::WorkOffset(index)));
        }
    }

    /// A family that lacks one of these has it all the same if a template uses it.
    fn learn_standard(&mut self, family: Family, templates: &[(Event, &Template)]) {
        use Family::*;
        const ALL: &[Family] = &[LinuxCnc, Grbl, Fanuc, Sinumerik, Plain];
        const ISO: &[Family] = &[LinuxCnc, Grbl, Fanuc, Plain];
        let units = |units| Function::Event(Event::Units(units));
        let standard: &[(&str, Function, &[Family])] = &[
            ("G17", Function::Plane(2), ALL),
            ("G20", units(Units::Inch), ISO),
            ("G21", units(Units::Millimetre), ISO),
            ("G28", Function::Home, ISO),
            ("G30", Function::Home, &[LinuxCnc, Grbl, Fanuc]),
            ("G40", Function::Compensation(None), ALL),
            ("G43", Function::Event(Event::ToolLength), &[]),
            ("G49", Function::ToolLengthOff, ISO),
            ("G53", Function::MachineCoordinates, ALL),
            ("G153", Function::MachineCoordinates, &[Sinumerik]),
            ("SUPA", Function::MachineCoordinates, &[Sinumerik]),
            ("G9", Function::Inert, &[Fanuc, Sinumerik]),
            ("G60", Function::Inert, &[Sinumerik]),
            ("G61", Function::Inert, &[LinuxCnc, Grbl, Fanuc]),
            ("G61.1", Function::Inert, &[LinuxCnc]),
            ("G64", Function::Blend, &[LinuxCnc, Fanuc, Sinumerik]),
            // These end the polar coordinates, scaling, turning and surface speed that are never let start.
            ("G15", Function::Inert, &[Fanuc]),
            ("G50", Function::Inert, &[Fanuc]),
            ("G69", Function::Inert, &[Fanuc]),
            ("G97", Function::Inert, &[LinuxCnc]),
            ("G70", Function::LengthUnits(Units::Inch), &[Sinumerik]),
            ("G71", Function::LengthUnits(Units::Millimetre), &[Sinumerik]),
            ("G700", units(Units::Inch), &[Sinumerik]),
            ("G710", units(Units::Millimetre), &[Sinumerik]),
            ("G80", Function::CycleOff, ISO),
            ("G90", Function::Distance(Distance::Absolute), ALL),
            ("G91", Function::Distance(Distance::Incremental), ALL),
            ("G90.1", Function::Centres(Distance::Absolute), &[LinuxCnc]),
            ("G91.1", Function::Centres(Distance::Incremental), &[LinuxCnc, Grbl]),
            ("G93", Function::Feed(FeedMode::InverseTime), &[LinuxCnc, Grbl, Fanuc, Sinumerik]),
            ("G94", Function::Feed(FeedMode::PerMinute), ALL),
            ("G98", Function::Return(Level::Initial), &[LinuxCnc, Fanuc]),
            ("G99", Function::Return(Level::R), &[LinuxCnc, Fanuc]),
            ("MCALL", Function::Repeat, &[Sinumerik]),
        ];
        let used: Vec<Code> = templates.iter().flat_map(|(_, template)| all_codes(template)).collect();
        for &(text, function, families) in standard {
            if families.contains(&family) || codes(text).iter().any(|code| used.contains(code)) {
                self.learn(text, function);
            }
        }
    }

    fn learn_events(&mut self, templates: &[(Event, &Template)]) {
        const USUAL: [(&str, Event); 14] = [
            ("M0", Event::Stop),
            ("M1", Event::OptionalStop),
            ("M2", Event::End),
            ("M30", Event::End),
            ("M30", Event::Rewind),
            ("M3", Event::Spindle(Some(Sense::Clockwise))),
            ("M4", Event::Spindle(Some(Sense::Anticlockwise))),
            ("M5", Event::Spindle(None)),
            ("M19", Event::Spindle(None)),
            ("M6", Event::ChangeTool),
            ("M7", Event::Coolant(Coolant::Mist)),
            ("M8", Event::Coolant(Coolant::Flood)),
            ("M9", Event::Coolant(Coolant::Off)),
            ("G4", Event::Dwell),
        ];
        for &(event, template) in templates {
            let blocks: Vec<String> = written(template).collect();
            let sole = if let [block] = &blocks[..] { sole_code(block) } else { None };
            let function = if event == Event::Nothing { Function::Inert } else { Function::Event(event) };
            match event {
                Event::Trailer | Event::Retract => {}
                // The code may have an H beside it.
                Event::TipControlOn if blocks.len() == 1 => self.learn_among(all_codes(template), function),
                _ => self.learn_among(Vec::from_iter(sole), function),
            }
        }
        for (text, event) in USUAL {
            let uses = |template| codes(text).iter().any(|code| all_codes(template).contains(code));
            if templates.iter().any(|&(meaning, template)| meaning == event && uses(template)) {
                self.learn(text, Function::Event(event));
            }
        }
        self.learn("M2", Function::Event(Event::End));
        self.learn("M30", Function::Event(Event::Rewind));
    }

    fn learn_cycles(&mut self, profile: &Profile, family: Family) {
        let Some(cycles) = profile.cycles.as_ref().filter(|cycles| cycles.style == CycleStyle::Modal) else { return };
        self.learn(&cycles.to_start, Function::Return(Level::Initial));
        self.learn(&cycles.to_clearance, Function::Return(Level::R));
        self.learn_among(cycles.off.iter().flat_map(all_codes).collect(), Function::CycleOff);
        for (kind, hand, template) in cycle_templates(cycles) {
            let last = written(template).last().unwrap_or_default();
            let mut codes = codes(&last);
            // G codes before M codes, as in `M29 G84`.
            codes.sort();
            if let Some(twin) = self.cycles.iter_mut().find(|known| codes.contains(&known.code)) {
                twin.hand = twin.hand.filter(|_| twin.hand == hand);
                twin.fields.extend(lettered_fields(template));
            } else if let Some(code) = codes.iter().find(|code| self.function(code).is_none()).cloned() {
                let letter = |word| if let Word::Letter(letter, _) = word { Some(letter) } else { None };
                let letters = words(&last).unwrap_or_default().into_iter().filter_map(letter).collect();
                self.learn_among(codes, Function::Motion(Mode::Cycle(self.cycles.len())));
                self.cycles.push(CycleCode { code, kind, hand, fields: lettered_fields(template).collect(), letters });
            }
        }
        let code = Code::Numbered('G', 8800);
        if family == Family::Fanuc && self.function(&code).is_none() {
            self.functions.insert(code.clone(), Function::Motion(Mode::Cycle(self.cycles.len())));
            self.cycles.push(CycleCode {
                code,
                kind: CycleKind::BoreManual,
                hand: None,
                fields: vec![],
                letters: vec![],
            });
        }
    }
}

/// For a code or a block that the control lacks, or that is not read here.
pub fn unknown<T>(what: impl std::fmt::Display, profile: &Profile) -> Outcome<T> {
    let what = what.to_string();
    let help = match &*what {
        "M97" | "M98" | "M99" | "G65" | "G66" | "LBL" | "CALL" => {
            "subprograms are not run; post the program without them"
        }
        "G10" | "G52" | "G92" | "G68" | "G68.2" | "G51" | "TRANS" | "ROT" | "PLANE" => {
            "shifted and turned coordinates are not followed; post the program without them"
        }
        _ => "check --machine; if the machine has it, put it in one of its profile's templates",
    };
    refuse(format!("{what} is not known on {}", profile.name()), help)
}
