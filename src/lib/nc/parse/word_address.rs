//! A G-code block, with its codes sorted into their modal groups.

use super::faults::Faults;
use super::layout::LineStyle;
use crate::cl::Side;
use crate::diag::Diagnostic;
use crate::nc::addresses::Addresses;
use crate::nc::cycles::sinumerik;
use crate::nc::dialects::{Distance, FeedMode, Function, MotionMode, ReturnLevel, Vocabulary};
use crate::nc::event::Event;
use crate::nc::words::{Code, Word, words};
use std::mem::{discriminant, replace};

pub const LINE_STYLE: LineStyle = LineStyle { has_n_words: true, continuation: None, heading: None };

#[derive(Default)]
pub struct GcodeBlock {
    pub codes: Codes,
    pub addresses: Addresses,
    pub call: Option<Call>,
    pub has_several_m_codes: bool,
    /// Whether it could not be split into words, as `#100=1` cannot. Nothing else is then set but its fault.
    pub is_unreadable: bool,
    pub faults: Faults,
}

/// What a block says for each modal group. See [`Function`].
#[derive(Debug, Default)]
pub struct Codes {
    /// G0 to G3, G73 to G89
    pub motion: Option<MotionMode>,
    /// G80
    pub cycle_off: bool,
    /// G98, G99
    pub cycle_return: Option<ReturnLevel>,
    /// G17 to G19
    pub plane: Option<usize>,
    /// G90, G91
    pub distance: Option<Distance>,
    /// G90.1, G91.1
    pub arc_centres: Option<Distance>,
    /// G93 to G95
    pub feed_mode: Option<FeedMode>,
    /// G40 to G42
    pub cutter_comp: Option<Option<Side>>,
    /// G49
    pub tool_length_off: bool,
    /// G254, G255
    pub dynamic_work_offset: Option<bool>,
    /// G28, G30
    pub home: bool,
    /// G53
    pub machine_coordinates: bool,
    /// G64
    pub blend: bool,
    /// MCALL
    pub modal_call: bool,
    /// In the order in which they are written.
    pub events: Vec<Event>,
}

/// A Sinumerik's call.
pub enum Call {
    /// `MSG("...")`
    Message(String),
    Cycle(sinumerik::CycleCall),
}

impl Codes {
    pub fn has(&self, event: Event) -> bool {
        self.events.contains(&event)
    }

    fn add(&mut self, code: &Code, function: Function) -> Result<(), Diagnostic> {
        let is_second = match function {
            Function::Motion(mode) => self.motion.replace(mode).is_some(),
            Function::CycleOff => replace(&mut self.cycle_off, true),
            Function::CycleReturn(level) => self.cycle_return.replace(level).is_some(),
            Function::Plane(normal) => self.plane.replace(normal).is_some(),
            Function::Distance(distance) => self.distance.replace(distance).is_some(),
            Function::ArcCentres(distance) => self.arc_centres.replace(distance).is_some(),
            Function::Feed(mode) => self.feed_mode.replace(mode).is_some(),
            Function::CutterComp(side) => self.cutter_comp.replace(side).is_some(),
            Function::ToolLengthOff => replace(&mut self.tool_length_off, true),
            Function::DynamicWorkOffset(on) => self.dynamic_work_offset.replace(on).is_some(),
            Function::Home => replace(&mut self.home, true),
            Function::MachineCoordinates => replace(&mut self.machine_coordinates, true),
            Function::Blend => replace(&mut self.blend, true),
            Function::ModalCall => replace(&mut self.modal_call, true),
            Function::Event(event) => {
                let is_like =
                    |other: &Event| discriminant(&event) == discriminant(other) || event.halts() && other.halts();
                // M7 and M8 may be on together.
                let is_second = !matches!(event, Event::Coolant(_)) && self.events.iter().any(is_like);
                self.events.push(event);
                is_second
            }
            Function::NoEffect => false,
        };
        if is_second {
            let why = format!("{code} and another code of its group are in one block");
            return Err(Diagnostic::error(why).help("keep one of them"));
        }
        Ok(())
    }
}

impl GcodeBlock {
    pub fn parse(code: &str, vocabulary: &Vocabulary) -> GcodeBlock {
        let mut block = GcodeBlock::default();
        match words(code) {
            Ok(words) => {
                let is_m_code = |word: &&Word| matches!(word, Word::Code(Code::Numbered('M', _)));
                block.has_several_m_codes = words.iter().filter(is_m_code).count() > 1;
                if let Err(error) = words.into_iter().try_for_each(|word| block.add(word, vocabulary)) {
                    block.faults.note_fatal(error);
                }
            }
            Err(error) => {
                block.is_unreadable = true;
                block.faults.note_unknown(error);
            }
        }
        block
    }

    /// Whether it has a code that is not known, and so is run only as a part of a template.
    pub fn has_unknown_code(&self) -> bool {
        self.faults.has_unknown()
    }

    fn add(&mut self, word: Word, vocabulary: &Vocabulary) -> Result<(), Diagnostic> {
        let has_named_words = vocabulary.dialect().has_named_words;
        let unknown = match word {
            Word::Address(letter, number) => return self.addresses.put(letter, number),
            Word::Code(code) => match vocabulary.function(&code) {
                Some(function) => return self.codes.add(&code, function),
                None => Some(code.to_string()),
            },
            Word::Assignment(name, number) => match (name, name.parse::<char>()) {
                _ if !has_named_words => Some(format!("{name}=")),
                ("CR", _) => (!self.addresses.put_radius(number)).then(|| "a second CR=".into()),
                ("TURN", _) => (!self.addresses.put_turns(number)).then(|| "a second TURN=".into()),
                ("SPOS", _) => return self.codes.add(&Code::Named(name.into()), Function::Event(Event::Spindle(None))),
                (_, Ok(letter)) => return self.addresses.put(letter, number),
                _ => Some(format!("{name}=")),
            },
            Word::Call(name, arguments) => match Call::parse(name, arguments).filter(|_| has_named_words) {
                Some(call) => self.call.replace(call).map(|_| "a second cycle".into()),
                None => Some(name.to_owned()),
            },
        };
        if let Some(word) = unknown {
            self.faults.note_unknown(vocabulary.unknown(word));
        }
        Ok(())
    }
}

impl Call {
    fn parse(name: &str, arguments: &str) -> Option<Call> {
        match name {
            "MSG" => Some(Call::Message(arguments.trim().trim_matches('"').to_owned())),
            _ => sinumerik::CycleCall::parse(name, arguments).map(Call::Cycle),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::{assert_refused, number, profile};

    fn parse(machine: &str, code: &str) -> GcodeBlock {
        GcodeBlock::parse(code, &Vocabulary::of(profile(machine)))
    }

    #[test]
    fn codes_go_to_their_groups() {
        let mut block = parse("fanuc", "G91 G1 G18 X2. M0");
        assert_eq!((block.codes.motion, block.codes.plane), (Some(MotionMode::Line), Some(1)));
        assert_eq!((block.codes.distance, block.codes.events), (Some(Distance::Incremental), vec![Event::Stop]));
        assert_eq!(block.addresses.take('X'), Some(number("2.")));
    }

    #[test]
    fn a_template_excuses_an_unknown_code_but_not_two_of_a_group() {
        let shops_own = parse("fanuc", "G5.1 Q1");
        assert_refused(shops_own.faults.check(false), "G5.1 is not known");
        assert_eq!(shops_own.faults.check(true), Ok(()));
        assert_refused(parse("fanuc", "G5.1 M0 M30").faults.check(true), "of its group");
    }
}
