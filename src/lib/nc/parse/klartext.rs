//! A block of Klartext, Heidenhain's conversational language.

use super::faults::Faults;
use super::layout::LineStyle;
use crate::cl::{Sense, Side, Units};
use crate::diag::Diagnostic;
use crate::gcode::Number;
use crate::nc::axes::PerAxis;
use crate::nc::cycles::heidenhain::{CycleDefinition, RAPID_FEED};
use crate::nc::dialects::{Distance, Function, Vocabulary};
use crate::nc::event::{CoolantCode, Event};
use crate::nc::words::{Code, parse_number};
use std::mem::replace;

pub const LINE_STYLE: LineStyle = LineStyle { has_n_words: false, continuation: Some('~'), heading: Some("*") };

pub struct KlartextBlock {
    pub statement: KlartextStatement,
    pub faults: Faults,
}

pub enum KlartextStatement {
    /// BEGIN PGM. `title` is the name with the units, which END PGM must repeat.
    Begin {
        title: String,
        name: String,
        units: Option<Units>,
    },
    /// END PGM
    End {
        title: String,
    },
    /// TOOL CALL
    ToolCall {
        tool: Option<Number>,
        speed: Option<Number>,
    },
    /// TOOL DEF
    ToolDef(Number),
    /// CYCL DEF 9.1, in seconds.
    Dwell(Number),
    /// CYCL DEF 200 and its kin.
    Cycle(CycleDefinition),
    /// M functions alone, or with STOP or CYCL CALL.
    Events(Vec<Event>),
    /// CC
    Pole(PathWords),
    Move(PathFunction, PathWords, MFunctions),
    /// M140 MB MAX
    Retract,
    /// BLK FORM, a tolerance, or a block that has a fault.
    NoEffect,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PathFunction {
    /// L
    Line,
    /// C: an arc about the pole, to an end point.
    Circle,
    /// CR: an arc of a given radius.
    RadiusCircle,
    /// CP: an arc about the pole, through an angle.
    PolarCircle,
}

/// The words of a move, but for its M functions.
#[derive(Default)]
pub struct PathWords {
    /// `X+5` is absolute, and `IX+5` incremental.
    pub axes: PerAxis<(Distance, Number)>,
    /// FMAX
    pub is_rapid: bool,
    pub feed: Option<Number>,
    /// RL and RR, or R0 for `Some(None)`.
    pub side: Option<Option<Side>>,
    /// DR
    pub sense: Option<Sense>,
    pub radius: Option<Number>,
    /// PA or IPA, in degrees.
    pub angle: Option<(Distance, f64)>,
}

#[derive(Default)]
pub struct MFunctions {
    pub events: Vec<Event>,
    /// M91 or M92
    pub in_machine_coordinates: bool,
}

impl KlartextBlock {
    pub fn parse(code: &str, vocabulary: &Vocabulary) -> KlartextBlock {
        let mut parser = StatementParser { vocabulary, faults: Faults::default() };
        let statement = parser.statement(&code.split_whitespace().collect::<Vec<_>>()).unwrap_or_else(|error| {
            parser.faults.note_fatal(error);
            KlartextStatement::NoEffect
        });
        KlartextBlock { statement, faults: parser.faults }
    }
}

impl PathWords {
    /// The axis that is normal to the plane of the axes named: Z, unless they are Z and one other.
    pub fn normal(&self) -> usize {
        match self.axes.map(|axis| axis.is_some()) {
            [false, true, true, ..] => 0,
            [true, false, true, ..] => 1,
            _ => 2,
        }
    }
}

/// Some controls write a comma for the decimal point.
fn number(text: &str) -> Option<Number> {
    parse_number(text).or_else(|| text.contains(',').then(|| parse_number(&text.replace(',', ".")))?)
}

fn misplaced(word: &str) -> Diagnostic {
    Diagnostic::error(format!("`{}` cannot be read in this block", word.escape_debug()))
        .help("check its spelling; Q parameters and formulas are not read")
}

fn m_number(word: &str) -> Option<u32> {
    word.strip_prefix('M')?.parse().ok()
}

/// `Q200=2`, as a cycle's parameter.
fn parameter(word: &str) -> Option<(u32, Number)> {
    let (name, value) = word.strip_prefix('Q')?.split_once('=')?;
    let rapid = matches!(value, "MAX" | "FMAX").then_some(Number { value: RAPID_FEED, has_point: false });
    Some((name.parse().ok()?, number(value).or(rapid)?))
}

/// Its methods return a fault that ends the parsing. Words that are merely not known go into `faults`.
struct StatementParser<'v> {
    vocabulary: &'v Vocabulary<'v>,
    faults: Faults,
}

type Parsed<T = KlartextStatement> = Result<T, Diagnostic>;

impl StatementParser<'_> {
    fn statement(&mut self, words: &[&str]) -> Parsed {
        Ok(match *words {
            ["BEGIN", "PGM", ref title @ ..] => {
                let (name, units) = match title {
                    [name @ .., "MM"] => (name, Some(Units::Millimetre)),
                    [name @ .., "INCH"] => (name, Some(Units::Inch)),
                    _ => (title, None),
                };
                KlartextStatement::Begin { title: title.join(" "), name: name.join(" "), units }
            }
            ["END", "PGM", ref title @ ..] => KlartextStatement::End { title: title.join(" ") },
            ["BLK", "FORM", ..] => KlartextStatement::NoEffect,
            ["TOOL", "CALL", ref rest @ ..] => self.tool_call(rest),
            ["TOOL", "DEF", tool] => KlartextStatement::ToolDef(number(tool).ok_or_else(|| misplaced(tool))?),
            ["CYCL", "DEF", cycle, ref rest @ ..] => self.cycle(cycle, rest)?,
            ["CYCL", "CALL", ref rest @ ..] => self.events(rest, Event::CallCycle),
            ["STOP", ref rest @ ..] => self.events(rest, Event::Stop),
            ["CC", ref rest @ ..] => self.pole(rest)?,
            ["L", ref rest @ ..] => self.path(PathFunction::Line, rest)?,
            ["C", ref rest @ ..] => self.path(PathFunction::Circle, rest)?,
            ["CR", ref rest @ ..] => self.path(PathFunction::RadiusCircle, rest)?,
            ["CP", ref rest @ ..] => self.path(PathFunction::PolarCircle, rest)?,
            ["M140", "MB", "MAX"] => KlartextStatement::Retract,
            [first, ..] if first.starts_with('M') => self.events(words, Event::Nothing),
            _ => self.unknown(words.first().unwrap_or(&"").escape_debug()),
        })
    }

    fn unknown(&mut self, word: impl std::fmt::Display) -> KlartextStatement {
        self.faults.note_unknown(self.vocabulary.unknown(word));
        KlartextStatement::NoEffect
    }

    fn tool_call(&mut self, words: &[&str]) -> KlartextStatement {
        let (tool, mut speed) = (words.first().and_then(|word| number(word)), None);
        for &word in &words[usize::from(tool.is_some())..] {
            let value = |prefix| word.strip_prefix(prefix).and_then(number);
            match (value("S"), value("DL").or(value("DR")).or(value("F"))) {
                (Some(rpm), _) => speed = Some(rpm),
                // An F here is only for FAUTO.
                (_, Some(other)) if other.value == 0.0 || word.starts_with('F') => {}
                _ if word == "Z" => {}
                _ => self.faults.note_unknown(misplaced(word)),
            }
        }
        KlartextStatement::ToolCall { tool, speed }
    }

    fn cycle(&mut self, cycle: &str, words: &[&str]) -> Parsed {
        let drilling = CycleDefinition::numbered(cycle).filter(|_| self.vocabulary.profile().cycles.is_some());
        Ok(match (cycle, words, drilling) {
            ("9.0" | "32.0" | "32.1" | "32.2", ..) => KlartextStatement::NoEffect,
            ("9.1", [.., time], _) => KlartextStatement::Dwell(number(time).ok_or_else(|| misplaced(time))?),
            (.., Some(mut definition)) => {
                // The words before the first Q are the cycle's name, in the control's language.
                for word in words.iter().skip_while(|word| !word.contains('=')) {
                    let (q, value) = parameter(word).ok_or_else(|| misplaced(word))?;
                    definition.add(q, value);
                }
                KlartextStatement::Cycle(definition)
            }
            _ => self.unknown(format!("cycle {}", cycle.escape_debug())),
        })
    }

    fn m_functions(&mut self, words: &[&str]) -> MFunctions {
        let mut found = MFunctions::default();
        for m in words.iter().filter_map(|word| m_number(word)) {
            let code = Code::Numbered('M', u64::from(m) * 100);
            match (self.vocabulary.function(&code), m) {
                (Some(Function::Event(event)), _) => found.events.push(event),
                (Some(Function::NoEffect), _) => {}
                (_, 91 | 92) => found.in_machine_coordinates = true,
                (_, 99) if self.vocabulary.profile().cycles.is_some() => found.events.push(Event::CallCycle),
                (_, 13 | 14) => {
                    let sense = if m == 13 { Sense::Clockwise } else { Sense::Anticlockwise };
                    found.events.extend([Event::Spindle(Some(sense)), Event::Coolant(CoolantCode::Flood)]);
                }
                _ => self.faults.note_unknown(self.vocabulary.unknown(code)),
            }
        }
        found
    }

    /// A block of M functions alone, or after a keyword that means `event`.
    fn events(&mut self, words: &[&str], event: Event) -> KlartextStatement {
        let mut events = self.m_functions(words).events;
        events.push(event);
        // M128 may have a feed for its own compensating moves.
        let is_feed_limit = |word: &str| events.contains(&Event::TcpOn) && word.starts_with('F');
        if let Some(word) = words.iter().find(|word| m_number(word).is_none() && !is_feed_limit(word)) {
            self.faults.note_unknown(misplaced(word));
        }
        KlartextStatement::Events(events)
    }

    fn pole(&mut self, words: &[&str]) -> Parsed {
        let path = self.path_words(words.iter().copied())?;
        let named = path.axes[..3].iter().flatten().count();
        if named != words.len() || !matches!(named, 0 | 2) {
            let error = Diagnostic::error("CC takes the two coordinates of a plane, or none");
            return Err(error.help("write it as CC X+10 Y+20"));
        }
        Ok(KlartextStatement::Pole(path))
    }

    fn path(&mut self, function: PathFunction, words: &[&str]) -> Parsed {
        let m_functions = self.m_functions(words);
        let path = self.path_words(words.iter().copied().filter(|word| m_number(word).is_none()))?;
        let is_line = function == PathFunction::Line;
        let strays = [
            (path.sense.is_some() && is_line, "DR"),
            (path.radius.is_some() && function != PathFunction::RadiusCircle, "R"),
            (path.angle.is_some() && function != PathFunction::PolarCircle, "PA"),
            (path.is_rapid && !is_line, "FMAX"),
            (m_functions.in_machine_coordinates && !is_line, "M91"),
        ];
        match strays.iter().find(|stray| stray.0) {
            Some((_, word)) => Err(misplaced(word)),
            None => Ok(KlartextStatement::Move(function, path, m_functions)),
        }
    }

    fn path_words<'t>(&mut self, words: impl Iterator<Item = &'t str>) -> Parsed<PathWords> {
        let (mut path, mut words) = (PathWords::default(), words.peekable());
        while let Some(word) = words.next() {
            let (name, digits) = word.split_at(word.bytes().take_while(u8::is_ascii_uppercase).count());
            let (bare, distance) =
                name.strip_prefix('I').map_or((name, Distance::Absolute), |it| (it, Distance::Incremental));
            let axis = bare.parse().ok().and_then(|letter| self.vocabulary.axes().index(letter));
            let is_second = match (word, number(digits), axis) {
                ("FMAX", ..) => replace(&mut path.is_rapid, true),
                ("F", ..) if words.next_if_eq(&"MAX").is_some() => replace(&mut path.is_rapid, true),
                ("R0", ..) => path.side.replace(None).is_some(),
                ("RL", ..) => path.side.replace(Some(Side::Left)).is_some(),
                ("RR", ..) => path.side.replace(Some(Side::Right)).is_some(),
                ("DR+", ..) => path.sense.replace(Sense::Anticlockwise).is_some(),
                ("DR-", ..) => path.sense.replace(Sense::Clockwise).is_some(),
                (_, Some(value), Some(axis)) => path.axes[axis].replace((distance, value)).is_some(),
                (_, Some(value), _) if name == "F" => path.feed.replace(value).is_some(),
                (_, Some(value), _) if name == "R" => path.radius.replace(value).is_some(),
                (_, Some(value), _) if bare == "PA" => path.angle.replace((distance, value.value)).is_some(),
                (_, value, _) => {
                    let is_rotary = value.is_some() && matches!(bare, "A" | "B" | "C");
                    self.faults.note_unknown(if is_rotary {
                        self.vocabulary.no_such_axis(bare)
                    } else {
                        misplaced(word)
                    });
                    false
                }
            };
            if is_second || path.is_rapid && path.feed.is_some() {
                let why = format!("`{word}` and another word of its kind are in one block");
                return Err(Diagnostic::error(why).help("keep one of them"));
            }
        }
        Ok(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::{assert_refused, profile};

    fn parse(code: &str) -> KlartextBlock {
        KlartextBlock::parse(code, &Vocabulary::of(profile("heidenhain")))
    }

    #[test]
    fn a_move_has_its_words_and_its_m_functions_apart() {
        let KlartextStatement::Move(PathFunction::Line, path, m) = parse("L IY-2,5 Z+1 F MAX M91 M5").statement else {
            panic!("not a line");
        };
        assert_eq!(path.axes[1], Some((Distance::Incremental, Number { value: -2.5, has_point: true })));
        assert_eq!((path.is_rapid, path.normal()), (true, 0));
        assert_eq!((m.in_machine_coordinates, m.events), (true, vec![Event::Spindle(None)]));
    }

    #[test]
    fn a_word_of_another_path_function_is_an_error_even_in_a_template() {
        assert_refused(parse("L X+1 DR+").faults.check(true), "`DR` cannot be read");
        assert_eq!(parse("L X+1 M120 LA5").faults.check(true), Ok(()));
    }
}
