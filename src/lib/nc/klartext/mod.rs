//! Heidenhain's conversational blocks.

mod cycles;
mod motion;

use super::control::{Control, Coolant, Event, Stage};
use super::family::Family;
use super::vocabulary::{Function, Vocabulary, unknown};
use super::words::{Code, Number};
use super::{Interpreter, Outcome, refuse};
use crate::cl::{Sense, Side, TextKind, Units};
use crate::geom::Vec3;
use crate::machine::Profile;

pub struct Klartext {
    vocabulary: Vocabulary,
    /// What follows BEGIN PGM.
    title: Option<String>,
    /// The last CC, and the axis that is square to its plane.
    pole: Option<(Vec3, usize)>,
    side: Option<Side>,
}

/// Some controls write a comma for the point.
fn number(text: &str) -> Option<Number> {
    Number::parse(text).or_else(|| Number::parse(&text.replace(',', ".")))
}

fn misplaced<T>(word: &str) -> Outcome<T> {
    let help = "check its spelling; Q parameters and formulas are not read";
    refuse(format!("`{}` cannot be read in this block", word.escape_debug()), help)
}

/// What a block's M words do.
#[derive(Default)]
struct Extras {
    events: Vec<Event>,
    /// M91 or M92
    on_machine: bool,
}

impl Extras {
    /// Those that stop something act at the end of their block, and a cycle is called just before them.
    fn obey_around(&self, control: &mut Control, travel: impl FnOnce(&mut Control) -> Outcome) -> Outcome {
        let turn = |event: Event| match event {
            Event::CallCycle => 1,
            Event::Spindle(None) | Event::Coolant(Coolant::Off) | Event::AirOff | Event::TipControlOff => 2,
            _ if event.halts() => 3,
            _ => 0,
        };
        let obey = |control: &mut Control, now| {
            self.events.iter().filter(|&&event| turn(event) == now).try_for_each(|&event| control.obey(event))
        };
        obey(control, 0)?;
        travel(control)?;
        (1..4).try_for_each(|now| obey(control, now))
    }
}

impl Klartext {
    pub fn new(profile: &Profile) -> Klartext {
        Klartext { vocabulary: Vocabulary::of(profile, Family::Klartext), title: None, pole: None, side: None }
    }

    /// Takes the M words out of `words`.
    fn extras(&self, words: &mut Vec<&str>, control: &Control) -> Outcome<Extras> {
        let mut extras = Extras::default();
        let m_number = |word: &str| word.strip_prefix('M')?.parse::<u32>().ok();
        for m in words.iter().filter_map(|word| m_number(word)) {
            let code = Code::Numbered('M', u64::from(m) * 100);
            match (self.vocabulary.function(&code), m) {
                (Some(Function::Event(event)), _) => extras.events.push(event),
                (Some(Function::Inert), _) => {}
                (_, 91 | 92) => extras.on_machine = true,
                (_, 99) if control.profile.cycles.is_some() => extras.events.push(Event::CallCycle),
                (_, 13 | 14) => {
                    let sense = if m == 13 { Sense::Clockwise } else { Sense::Anticlockwise };
                    extras.events.extend([Event::Spindle(Some(sense)), Event::Coolant(Coolant::Flood)]);
                }
                _ if control.is_in_template() => {}
                _ => return unknown(code, control.profile),
            }
        }
        words.retain(|word| m_number(word).is_none());
        Ok(extras)
    }

    fn begin(&mut self, title: &[&str], control: &mut Control) -> Outcome {
        let (name, units) = match title {
            _ if self.title.is_some() => return refuse("the program has begun already", "give one program at a time"),
            [name @ .., "MM"] => (name, Units::Millimetre),
            [name @ .., "INCH"] => (name, Units::Inch),
            _ => return refuse("BEGIN PGM has no units", "end it with MM or INCH"),
        };
        self.title = Some(title.join(" "));
        control.state_units(units, units)?;
        control.text(TextKind::PartName, &name.join(" "))
    }

    fn tool_call(words: &[&str], control: &mut Control) -> Outcome {
        let tool = words.first().and_then(|word| number(word));
        let mut speed = None;
        for &word in &words[usize::from(tool.is_some())..] {
            let value = |prefix| word.strip_prefix(prefix).and_then(number);
            match (value("S"), value("DL").or(value("DR")).or(value("F"))) {
                (Some(rpm), _) => speed = Some(rpm),
                // An F here is only for FAUTO.
                (_, Some(other)) if other.value == 0.0 || word.starts_with('F') => {}
                _ if word == "Z" || control.is_in_template() => {}
                _ => return misplaced(word),
            }
        }
        if let Some(tool) = tool {
            if control.profile.blocks.tool_change.is_none() {
                return unknown("a tool change", control.profile);
            }
            control.name_tool(tool)?;
            control.obey(Event::ChangeTool)?;
        }
        speed.map_or(Ok(()), |rpm| control.set_speed(rpm))
    }

    /// A block of M words alone, or after a word that means `event`.
    fn switch(&self, words: &[&str], event: Event, control: &mut Control) -> Outcome {
        let mut words = words.to_vec();
        let mut extras = self.extras(&mut words, control)?;
        extras.events.push(event);
        // M128 may have a feed for the slides' own moves.
        let is_limit = |word: &str| extras.events.contains(&Event::TipControlOn) && word.starts_with('F');
        match words.iter().find(|word| !is_limit(word) && !control.is_in_template()) {
            Some(word) => misplaced(word),
            None => extras.obey_around(control, |_| Ok(())),
        }
    }
}

impl Interpreter for Klartext {
    fn run(&mut self, code: &str, control: &mut Control) -> Outcome {
        let words: Vec<&str> = code.split_whitespace().collect();
        match words[..] {
            ["BEGIN", "PGM", ref title @ ..] => self.begin(title, control),
            _ if self.title.is_none() && !control.is_in_template() => {
                refuse("the program does not start with BEGIN PGM", "check --machine: this one reads Klartext")
            }
            ["END", "PGM", ref title @ ..] if self.title == Some(title.join(" ")) => control.close(),
            ["END", "PGM", ..] => refuse("END PGM does not match BEGIN PGM", "give both the same name and units"),
            _ if control.stage != Stage::Running && !control.is_in_template() => Control::after_the_end(),
            ["BLK", "FORM", ..] => Ok(()),
            ["TOOL", "CALL", ref rest @ ..] => Self::tool_call(rest, control),
            ["TOOL", "DEF", tool] => {
                control.name_tool(number(tool).map_or_else(|| misplaced(tool), Ok)?)?;
                control.obey(Event::SelectTool)
            }
            ["CYCL", "DEF", cycle, ref rest @ ..] => cycles::define(cycle, rest, control),
            ["CYCL", "CALL", ref rest @ ..] => self.switch(rest, Event::CallCycle, control),
            ["STOP", ref rest @ ..] => self.switch(rest, Event::Stop, control),
            ["CC", ref rest @ ..] => self.set_pole(rest, control),
            [path @ ("L" | "C" | "CR" | "CP"), ref rest @ ..] => self.travel(path, rest, control),
            ["M140", "MB", "MAX"] => control.lose_height(),
            [first, ..] if first.starts_with('M') => self.switch(&words, Event::Nothing, control),
            _ if control.is_in_template() => Ok(()),
            _ => unknown(words.first().unwrap_or(&"").escape_debug(), control.profile),
        }
    }
}
