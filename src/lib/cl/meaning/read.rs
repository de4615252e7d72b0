//! From a command's words to its [`Meaning`].

use super::kinds::*;
use crate::cl::command::{Command, Parameter, whole};
use crate::text::Rounded;

/// Words of APT and of CAM systems that move the tool or change what its coordinates mean. ORIGIN and TRANS come here
/// only in a form that has no typed record.
const MOTION_WORDS: &str = "ARC CALSUB CNTRL CSYS DEFSUB DRILL ENDSUB FEDTO KNOT LINE LINEAR MATRIX MIRROR MOVE MOVETO \
    ORIGIN PLUNGE POINT POSITION POSITN PROBE RAPTO RETRACT ROTREF RTRCTO SCALE SUBPGM THREAD TRANS TRANSFORM TRANSL \
    TRNTYP VERIFY";

impl Command {
    /// Whether it turns a table or a head, so that later points lie in another frame.
    pub fn turns_the_work(&self) -> bool {
        matches!(self.meaning(), Meaning::Index(_) | Meaning::Unread(Unread::Index))
    }

    /// Whether the postprocessor moves the tool away for it.
    pub fn lifts_the_tool(&self) -> bool {
        matches!(self.meaning(), Meaning::Lift(_) | Meaning::Unread(Unread::Lift))
    }

    pub(crate) fn meaning(&self) -> Meaning {
        let fields = &self.parameters[..];
        let words: Vec<&str> = fields.iter().filter_map(Parameter::word).filter(|word| !word.is_empty()).collect();
        let numbers: Vec<f64> = fields.iter().filter_map(Parameter::number).collect();
        let counts: Vec<u32> = numbers.iter().map_while(|&number| whole(number)).collect();
        match (&*self.major, &words[..], &numbers[..]) {
            ("MACHIN", ..) => Meaning::Machine,
            ("COOLNT", ..) => Meaning::Coolant(coolant(fields)),
            ("AIR", [switch @ ("ON" | "OFF")], []) => Meaning::Air(*switch == "ON"),
            ("CLAMP", ..) => clamp(fields),
            ("STOP" | "ISTOP", [], []) => Meaning::Stop,
            ("OPSTOP", [], []) => Meaning::OptionalStop,
            ("END" | "REWIND", [], _) => Meaning::End { rewind: self.major == "REWIND" },
            ("BREAK", [], []) => Meaning::Break,
            ("TMARK", [], _) => Meaning::TapeMark,
            ("LEADER", [], &[inches]) if (0.0..=LONGEST_LEADER).contains(&inches) => Meaning::Leader(inches),
            ("DELAY" | "DWELL", [], &[seconds]) if seconds >= 0.0 => Meaning::Dwell(Dwell::Seconds(seconds)),
            ("DELAY" | "DWELL", ["REV"], &[turns]) if turns >= 0.0 => Meaning::Dwell(Dwell::Revolutions(turns)),
            ("RETRCT" | "GOCLER", [], []) | ("CLRSRF", ["NOW"], []) => Meaning::Lift(Lift::ToClearance),
            ("GOHOME", [], []) => Meaning::Lift(Lift::Home),
            ("CLRSRF", [switch @ ("ON" | "OFF")], []) => Meaning::ClearancePlane(*switch == "ON"),
            ("ROTATE" | "ROTABL" | "ROTHED", ..) => {
                indexing(self, &words, &numbers).map_or(Meaning::Unread(Unread::Index), Meaning::Index)
            }
            ("LINTOL", [switch @ ("ON" | "OFF")], []) => Meaning::Linearization(*switch == "ON"),
            ("FEDRAT", ["RANGE", ..], _) if fields.len() == 2 => Meaning::FeedRange(GearRange::named(&fields[1])),
            ("SET", ["MODE", "ABSOL"], []) | ("MODE", ["MILL"], []) => Meaning::AlreadySo,
            ("SET", ["MODE", "LINEAR"], []) => Meaning::Interpolation(Interpolation::Linear),
            ("SET", ["MODE", "CIRCUL"], []) => Meaning::Interpolation(Interpolation::Circular),
            ("SET", ["MODE", "PARAB"], []) => Meaning::Interpolation(Interpolation::Parabolic),
            ("SELECT", ["HEAD", ..], _) | ("HEAD", ..) => Meaning::Head(fields.last().map(lower_case)),
            ("OPSKIP" | "DELETE", [switch @ ("ON" | "OFF")], []) => Meaning::BlockDelete(*switch == "ON"),
            ("SEQNO", ..) => numbering(fields, &counts).map_or(Meaning::Unread(Unread::Form), Meaning::Sequence),
            ("TOOLNO", ..) if !counts.is_empty() => {
                Meaning::DescribeTool { number: counts[0], length: marked_length(fields) }
            }
            ("TLCOMP", ["ADJUST"], [_, _]) if counts.len() == 2 => Meaning::LengthOffset(counts[1]),
            ("AUXFUN", [] | ["NOW" | "NEXT"], [_, ..]) if counts.len() == numbers.len() => Meaning::MCodes(counts),
            ("PREFUN", [] | ["NOW" | "NEXT"], [_, ..]) if numbers.iter().all(|code| (0.0..1000.0).contains(code)) => {
                Meaning::GCodes(numbers)
            }
            (major, words, _) => Meaning::Unread(unread(major, words)),
        }
    }
}

fn unread(major: &str, words: &[&str]) -> Unread {
    match (major, words) {
        ("CYCLE", _) => Unread::Cycle,
        ("RETRCT" | "GOCLER" | "GOHOME", _) => Unread::Lift,
        ("CLRSRF" | "CLEARP", _) => Unread::Clearance,
        ("LOADTL" | "TURRET", _) | ("LOAD", ["TOOL", ..]) => Unread::ToolChange,
        ("PREFUN", _) => Unread::GCodes,
        _ if MOTION_WORDS.split(' ').any(|word| word == major) => Unread::Motion,
        ("SET" | "SELECT" | "DELAY" | "AIR" | "CUTCOM" | "LEADER" | "STOP" | "OPSTOP" | "OPSKIP" | "AUXFUN", _) => {
            Unread::Form
        }
        _ => Unread::Word,
    }
}

fn coolant(fields: &[Parameter]) -> CoolantSwitch {
    let mut switch = CoolantSwitch { kind: None, on: true, unread: 0 };
    for word in fields.iter().map(Parameter::word) {
        match (word, Coolant::WORDS.iter().find(|row| Some(row.0) == word)) {
            (_, Some(row)) => switch.kind = Some(row.1),
            (Some(word @ ("ON" | "OFF")), _) => switch.on = word == "ON",
            _ => switch.unread += 1,
        }
    }
    switch
}

fn clamp(fields: &[Parameter]) -> Meaning {
    let is_switch = |field: &&Parameter| matches!(field.word(), Some("ON" | "OFF"));
    Meaning::Clamp {
        name: fields.iter().filter(|field| !is_switch(field)).map(lower_case).collect(),
        on: fields.iter().rfind(is_switch).and_then(Parameter::word) != Some("OFF"),
    }
}

fn indexing(command: &Command, words: &[&str], numbers: &[f64]) -> Option<Indexing> {
    const WORDS: [&str; 10] = ["HEAD", "TABLE", "AAXIS", "BAXIS", "CAXIS", "INCR", "ATANGL", "CLW", "CCLW", "ROTREF"];
    let has_text = command.parameters.iter().any(|field| matches!(field, Parameter::Text(_)));
    let (&[degrees], false) = (numbers, has_text || words.iter().any(|word| !WORDS.contains(word))) else {
        return None;
    };
    fn first<T: Copy>(words: &[&str], rows: &[(&str, T)]) -> Option<T> {
        rows.iter().find(|row| words.contains(&row.0)).map(|row| row.1)
    }
    let axes =
        [("AAXIS", RotaryAxis::A), ("BAXIS", RotaryAxis::B), ("CAXIS", RotaryAxis::C), ("HEAD", RotaryAxis::Head)];
    let measures = [("INCR", AngleMeasure::Increment), ("ATANGL", AngleMeasure::Absolute)];
    Some(Indexing {
        axis: first(words, &axes).unwrap_or(if command.major == "ROTHED" {
            RotaryAxis::Head
        } else {
            RotaryAxis::Table
        }),
        degrees,
        measure: first(words, &measures).unwrap_or(AngleMeasure::Nearest),
        direction: first(words, &[("CLW", 1.0), ("CCLW", -1.0)]),
        turns_the_frame: words.contains(&"ROTREF"),
    })
}

fn numbering(fields: &[Parameter], counts: &[u32]) -> Option<Numbering> {
    let shape: Vec<&str> = fields.iter().map(|field| field.word().unwrap_or("#")).collect();
    let (first, step, every) = match (&shape[..], counts) {
        ([switch @ ("ON" | "OFF")], []) => return Some(Numbering::Switch(*switch == "ON")),
        (["#"], &[number]) => return Some(Numbering::Once(number.into())),
        (["INCR", "#"], &[step]) => (None, step, 1),
        (["INCR", "#", "#"], &[step, every]) => (None, step, every),
        (["#", "INCR", "#"], &[first, step]) => (Some(first.into()), step, 1),
        (["#", "INCR", "#", "#"], &[first, step, every]) => (Some(first.into()), step, every),
        _ => return None,
    };
    (step > 0 && every > 0).then(|| Numbering::From { first, step: step.into(), every: every.into() })
}

/// Postprocessors differ on the order of TOOLNO's numbers, so only one that a word marks is sure to be the length.
fn marked_length(fields: &[Parameter]) -> Option<f64> {
    fields.windows(2).find(|pair| matches!(pair[0].word(), Some("LENGTH" | "TLSET")))?[1].number()
}

/// A word or a number, spelt as a profile's keys are.
fn lower_case(field: &Parameter) -> String {
    match field {
        Parameter::Number(number) => Rounded(*number, 3).to_string(),
        Parameter::Word(text) | Parameter::Text(text) => text.to_lowercase(),
    }
}

impl GearRange {
    /// What follows RANGE: LOW, MEDIUM, HIGH, or a number from 1.
    pub fn named(field: &Parameter) -> Option<GearRange> {
        match field.word() {
            Some("LOW") => Some(GearRange::Numbered(0)),
            Some("MEDIUM" | "MED") => Some(GearRange::Numbered(1)),
            Some("HIGH") => Some(GearRange::Highest),
            _ => field.number().filter(|&number| number >= 1.0).map(|number| GearRange::Numbered(number as usize - 1)),
        }
    }
}
