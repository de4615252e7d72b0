//! The codes that one machine has: those that its profile uses, and those of its control's dialect.

use super::controls::{STANDARD_CODES, dialect_of};
use super::dialect::Dialect;
use super::function::{FeedMode, Function, MotionMode, ReturnLevel};
use crate::cl::{CycleKind, Sense, Side};
use crate::diag::Diagnostic;
use crate::machine::{CycleStyle, Field, Profile, Template};
use crate::nc::axes::AxisLetters;
use crate::nc::event::{CoolantCode, Event};
use crate::nc::templates::{cycle_templates, meanings};
use crate::nc::words::{Code, Word, words};
use std::collections::BTreeMap;
use std::fmt::Display;

/// Codes that keep their usual meaning by themselves, if the template for that meaning has them among other words.
const USUAL_EVENTS: [(&str, Event); 14] = [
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
    ("M7", Event::Coolant(CoolantCode::Mist)),
    ("M8", Event::Coolant(CoolantCode::Flood)),
    ("M9", Event::Coolant(CoolantCode::Off)),
    ("G4", Event::Dwell),
];

/// A modal canned cycle, as its template shows it.
pub struct CycleCode {
    pub code: Code,
    pub kind: CycleKind,
    /// The direction in which the spindle must turn, if it is a tap.
    pub hand: Option<Sense>,
    /// Which letter holds which field, as Q holds the peck.
    pub fields: Vec<(char, Field)>,
    /// The letters of all the words that the template puts beside the code.
    pub letters: Vec<char>,
}

pub struct Vocabulary<'a> {
    profile: &'a Profile,
    axes: AxisLetters,
    functions: BTreeMap<Code, Function>,
    cycles: Vec<CycleCode>,
}

/// The G- and M-codes in a block of a profile.
fn codes(block: &str) -> Vec<Code> {
    let code = block.split(['(', ';']).next().unwrap_or("").to_uppercase();
    let only_code = |word| if let Word::Code(code) = word { Some(code) } else { None };
    words(&code).unwrap_or_default().into_iter().filter_map(only_code).collect()
}

fn all_codes(template: &Template) -> Vec<Code> {
    template.sample_blocks().flat_map(|block| codes(&block)).collect()
}

/// The code, if the block has nothing else.
fn sole_code(block: &str) -> Option<Code> {
    if let [Word::Code(code)] = &words(&block.to_uppercase()).ok()?[..] { Some(code.clone()) } else { None }
}

impl<'a> Vocabulary<'a> {
    /// A code keeps the first meaning that it is given, so the order here decides between the profile and the dialect.
    pub fn of(profile: &'a Profile) -> Self {
        let mut vocabulary =
            Vocabulary { profile, axes: AxisLetters::of(profile), functions: BTreeMap::new(), cycles: vec![] };
        let templates = meanings(profile);
        vocabulary.learn_motion();
        vocabulary.learn_standard(&templates);
        vocabulary.learn_events(&templates);
        vocabulary.learn_cycles();
        vocabulary.learn_compensation();
        vocabulary.learn_implied();
        vocabulary
    }

    pub fn profile(&self) -> &'a Profile {
        self.profile
    }

    pub fn dialect(&self) -> &'static Dialect {
        dialect_of(self.profile.control)
    }

    pub fn axes(&self) -> &AxisLetters {
        &self.axes
    }

    pub fn function(&self, code: &Code) -> Option<Function> {
        self.functions.get(code).copied()
    }

    /// Indexed by [`MotionMode::Cycle`].
    pub fn cycles(&self) -> &[CycleCode] {
        &self.cycles
    }

    /// The error for a code or a block that the control lacks, or that is not read here.
    pub fn unknown(&self, word: impl Display) -> Diagnostic {
        let word = word.to_string();
        let help = match &*word {
            "M97" | "M98" | "M99" | "G65" | "G66" | "LBL" | "CALL" => {
                "subprograms are not run; post the program without them"
            }
            "G10" | "G52" | "G92" | "G68" | "G68.2" | "G51" | "TRANS" | "ROT" | "PLANE" => {
                "shifted and rotated coordinates are not followed; post the program without them"
            }
            _ => "check --machine; if the machine has it, put it in one of its profile's templates",
        };
        Diagnostic::error(format!("{word} is not known on {}", self.profile.name())).help(help)
    }

    /// The error for an axis that the machine lacks.
    pub fn no_such_axis(&self, letter: impl Display) -> Diagnostic {
        Diagnostic::error(format!("{} has no {letter} axis", self.profile.name())).help("check --machine")
    }

    fn learn(&mut self, text: &str, function: Function) {
        self.learn_among(codes(text), function);
    }

    /// The first of the codes that is new gets the function. Other new ones are accepted, and have no effect.
    fn learn_among(&mut self, codes: Vec<Code>, mut function: Function) {
        if codes.iter().any(|code| self.function(code) == Some(function)) {
            function = Function::NoEffect;
        }
        for code in codes {
            self.functions.entry(code).or_insert_with(|| std::mem::replace(&mut function, Function::NoEffect));
        }
    }

    fn learn_motion(&mut self) {
        let profile = self.profile;
        self.learn(&profile.blocks.rapid, Function::Motion(MotionMode::Rapid));
        self.learn(&profile.blocks.line, Function::Motion(MotionMode::Line));
        if let Some(arcs) = &profile.arcs {
            self.learn(&arcs.clockwise, Function::Motion(MotionMode::Arc(Sense::Clockwise)));
            self.learn(&arcs.anticlockwise, Function::Motion(MotionMode::Arc(Sense::Anticlockwise)));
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

    fn learn_standard(&mut self, templates: &[(Event, &Template)]) {
        let used: Vec<Code> = templates.iter().flat_map(|(_, template)| all_codes(template)).collect();
        for &(text, function) in STANDARD_CODES {
            let is_named = self.dialect().codes.split_whitespace().any(|named| named == text);
            if is_named || codes(text).iter().any(|code| used.contains(code)) {
                self.learn(text, function);
            }
        }
    }

    fn learn_events(&mut self, templates: &[(Event, &Template)]) {
        for &(event, template) in templates {
            let blocks: Vec<String> = template.sample_blocks().collect();
            let sole = if let [block] = &blocks[..] { sole_code(block) } else { None };
            let function = if event == Event::Nothing { Function::NoEffect } else { Function::Event(event) };
            match event {
                Event::Trailer | Event::Retract => {}
                // The code may have an H beside it.
                Event::TcpOn if blocks.len() == 1 => self.learn_among(all_codes(template), function),
                _ => self.learn_among(Vec::from_iter(sole), function),
            }
        }
        for (text, event) in USUAL_EVENTS {
            let uses = |template| codes(text).iter().any(|code| all_codes(template).contains(code));
            if templates.iter().any(|&(meaning, template)| meaning == event && uses(template)) {
                self.learn(text, Function::Event(event));
            }
        }
        self.learn("M2", Function::Event(Event::End));
        self.learn("M30", Function::Event(Event::Rewind));
    }

    fn learn_cycles(&mut self) {
        let Some(cycles) = self.profile.cycles.as_ref().filter(|it| it.style == CycleStyle::Modal) else { return };
        self.learn(&cycles.to_start, Function::CycleReturn(ReturnLevel::Initial));
        self.learn(&cycles.to_clearance, Function::CycleReturn(ReturnLevel::RPlane));
        self.learn_among(cycles.off.iter().flat_map(all_codes).collect(), Function::CycleOff);
        for (kind, hand, template) in cycle_templates(cycles) {
            let last = template.sample_blocks().last().unwrap_or_default();
            let mut codes = codes(&last);
            // G-codes come before M-codes, so that G84 is the cycle in `M29 G84`.
            codes.sort();
            if let Some(twin) = self.cycles.iter_mut().find(|known| codes.contains(&known.code)) {
                twin.hand = twin.hand.filter(|_| twin.hand == hand);
                twin.fields.extend(template.lettered_fields());
            } else {
                let letter = |word| if let Word::Address(letter, _) = word { Some(letter) } else { None };
                let letters = words(&last).unwrap_or_default().into_iter().filter_map(letter).collect();
                let fields = template.lettered_fields().collect();
                self.learn_cycle(codes, |code| CycleCode { code, kind, hand, fields, letters });
            }
        }
        for &(text, kind) in self.dialect().extra_cycles {
            self.learn_cycle(codes(text), |code| CycleCode { code, kind, hand: None, fields: vec![], letters: vec![] });
        }
    }

    /// Makes the first of the codes that is new a canned cycle.
    fn learn_cycle(&mut self, codes: Vec<Code>, cycle: impl FnOnce(Code) -> CycleCode) {
        if let Some(code) = codes.iter().find(|code| self.function(code).is_none()).cloned() {
            self.learn_among(codes, Function::Motion(MotionMode::Cycle(self.cycles.len())));
            self.cycles.push(cycle(code));
        }
    }

    fn learn_compensation(&mut self) {
        let Some(sides) = &self.profile.compensation else { return };
        for (side, template) in [(Some(Side::Left), &sides.left), (Some(Side::Right), &sides.right), (None, &sides.off)]
        {
            self.learn_among(all_codes(template), Function::CutterComp(side));
        }
    }

    /// Codes that come with a machine's other options.
    fn learn_implied(&mut self) {
        // Feed per revolution needs an encoder on the spindle, as orienting the spindle does.
        if self.profile.blocks.spindle_orient.is_some() || self.dialect().always_has_g95 {
            self.learn("G95", Function::Feed(FeedMode::PerRevolution));
        }
        // Haas's dynamic work offset comes with its TCP.
        if codes("G234").iter().any(|code| self.functions.contains_key(code)) {
            self.learn("G254", Function::DynamicWorkOffset(true));
            self.learn("G255", Function::DynamicWorkOffset(false));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::profile;

    fn function(machine: &str, code: &str) -> Option<Function> {
        Vocabulary::of(profile(machine)).function(&sole_code(code).unwrap())
    }

    #[test]
    fn a_code_comes_from_the_dialect_or_from_the_profile() {
        assert_eq!((function("fanuc", "G64"), function("grbl", "G64")), (Some(Function::Blend), None));
        let through = Function::Event(Event::Coolant(CoolantCode::Through));
        assert_eq!((function("haas", "M88"), function("fanuc", "M88")), (Some(through), None));
    }

    #[test]
    fn the_profile_decides_whether_m30_rewinds() {
        assert_eq!(function("fanuc", "M30"), Some(Function::Event(Event::End)));
        assert_eq!(function("grbl", "M30"), Some(Function::Event(Event::Rewind)));
    }
}
