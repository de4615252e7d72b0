//! The text form: APT CL source, with every digit.

use super::Printer;
use crate::cl::{
    Body, Command, CycleKind, Feed, Motion, MoveKind, Parameter, Record, Sense, Speed, TextKind, Tracker, Units,
};
use crate::diag::Place;
use crate::geom::Vec3;
use crate::text::Exact;
use std::fmt;
use std::io::{self, Write};

/// Prints a command as a statement: `COOLNT/FLOOD`.
pub struct Statement<'a>(pub &'a Command);

impl fmt::Display for Statement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.major)?;
        for (n, parameter) in self.0.parameters.iter().enumerate() {
            f.write_str(if n == 0 { "/" } else { "," })?;
            match parameter {
                Parameter::Number(number) => Exact(*number).fmt(f)?,
                Parameter::Word(word) => f.write_str(&one_line(word))?,
                Parameter::Text(text) => write!(f, "'{}'", one_line(text).replace('\'', "''"))?,
            }
        }
        Ok(())
    }
}

/// Text in a record must not be able to start a statement of its own.
fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

/// The statement for a record that is neither a move nor text.
pub(super) fn as_command(body: &Body, units: Units) -> Option<Command> {
    let (word, number) = (|word: &str| Parameter::Word(word.to_owned()), Parameter::Number);
    let inch = units == Units::Inch;
    let feed = |feed: &Feed| match *feed {
        Feed::PerMinute(rate) => [word(if inch { "IPM" } else { "MMPM" }), number(rate)],
        Feed::PerRevolution(rate) => [word(if inch { "IPR" } else { "MMPR" }), number(rate)],
    };
    let (major, parameters) = match body {
        Body::Command(command) => return Some(command.clone()),
        Body::Units(units) => ("UNITS", vec![word(if *units == Units::Inch { "INCHES" } else { "MM" })]),
        Body::Feed(rate) => ("FEDRAT", feed(rate).into_iter().rev().collect()),
        Body::Spindle(spindle) => {
            let mut parameters = match spindle.speed {
                Some(Speed::Rpm(rpm)) => vec![number(rpm), word("RPM")],
                Some(Speed::Surface(speed)) => {
                    vec![number(speed / if inch { 12.0 } else { 1000.0 }), word(if inch { "SFM" } else { "SMM" })]
                }
                None => vec![],
            };
            if !spindle.running || parameters.is_empty() {
                parameters.push(word(if spindle.running { "ON" } else { "OFF" }));
            }
            parameters.extend(spindle.sense.map(|sense| word(if sense == Sense::Clockwise { "CLW" } else { "CCLW" })));
            ("SPINDL", [parameters, spindle.rest.clone()].concat())
        }
        Body::LoadTool(tool) => {
            (if tool.turret { "TURRET" } else { "LOADTL" }, [&[number(tool.number.into())], &tool.rest[..]].concat())
        }
        Body::Cutter(dimensions) => ("CUTTER", dimensions.iter().copied().map(number).collect()),
        Body::Cycle(cycle) => {
            let kind = match cycle.kind {
                CycleKind::Drill => "DRILL",
                CycleKind::Deep => "DEEP",
                CycleKind::Tap => "TAP",
                CycleKind::Ream => "REAM",
            };
            let mut parameters =
                vec![word(kind), word("RAPTO"), number(cycle.clearance), word("FEDTO"), number(-cycle.depth)];
            parameters.extend(
                cycle.pecks.first().map(|_| word("STEP")).into_iter().chain(cycle.pecks.iter().copied().map(number)),
            );
            parameters.extend(cycle.feed.iter().flat_map(feed));
            parameters.extend(cycle.retract.into_iter().flat_map(|height| [word("RTRCTO"), number(height)]));
            parameters.extend((cycle.dwell > 0.0).then(|| [word("DWELL"), number(cycle.dwell)]).into_iter().flatten());
            ("CYCLE", parameters)
        }
        Body::CycleOff => ("CYCLE", vec![word("OFF")]),
        Body::Clearance(plane) => ("CLRSRF", plane.normal.iter().copied().chain([plane.offset]).map(number).collect()),
        _ => return None,
    };
    Some(Command { major: major.to_owned(), parameters })
}

pub(super) fn text_word(kind: TextKind) -> &'static str {
    match kind {
        TextKind::PartName => "PARTNO",
        TextKind::Note => "PPRINT",
        TextKind::Insert => "INSERT",
    }
}

struct Triple(Vec3);

impl fmt::Display for Triple {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{},{},{}", Exact(self.0.x), Exact(self.0.y), Exact(self.0.z))
    }
}

#[derive(Default)]
pub(super) struct Listing {
    tracker: Tracker,
    /// The place that the last `$$ LINE` named.
    place: Place,
    multax: bool,
}

/// Says where the statements that follow came from, if that has changed.
fn mark(last: &mut Place, place: Place, out: &mut dyn Write) -> io::Result<()> {
    match std::mem::replace(last, place) {
        last if last == place => Ok(()),
        _ if place.source == 0 => writeln!(out, "$$ LINE {}", place.line),
        _ => writeln!(out, "$$ LINE {} OF {}", place.line, place.source),
    }
}

impl Printer for Listing {
    fn print(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let Listing { tracker, place, multax } = self;
        tracker.follow(record, |_, step| {
            mark(place, step.place, out)?;
            if step.end.axis != Vec3::z() && !std::mem::replace(multax, true) {
                writeln!(out, "MULTAX/ON")?;
            }
            if let MoveKind::Arc(arc) = step.kind {
                let radius = Exact((arc.radius(step.start.unwrap_or(step.end).tip) * 1e10).round() / 1e10);
                writeln!(
                    out,
                    "MOVARC/{},{},{radius},ANGLE,{}",
                    Triple(arc.centre),
                    Triple(arc.normal),
                    Exact(arc.sweep)
                )?;
            } else if matches!(&record.body, Body::Goto(run) if run.motion == Motion::Rapid) {
                writeln!(out, "RAPID")?;
            }
            write!(out, "{}/{}", if step.kind == MoveKind::From { "FROM" } else { "GOTO" }, Triple(step.end.tip))?;
            if *multax { writeln!(out, ",{}", Triple(step.end.axis)) } else { writeln!(out) }
        })?;
        let line = match &record.body {
            Body::Source(source) => {
                return writeln!(
                    out,
                    "$$ SOURCE {} {:08X} {}",
                    record.place.source,
                    source.checksum,
                    one_line(&source.name)
                );
            }
            Body::Text(text) => format!("{} {}", text_word(text.kind), one_line(&text.text)),
            Body::Unknown { kind, payload } => {
                format!("$$ RECORD {kind:04X} {}", payload.iter().map(|byte| format!("{byte:02X}")).collect::<String>())
            }
            body => match as_command(body, tracker.units) {
                Some(command) => Statement(&command).to_string(),
                None => return Ok(()),
            },
        };
        mark(place, record.place, out)?;
        writeln!(out, "{}", line.trim_end())
    }

    fn finish(&mut self, whole: bool, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", if whole { "FINI" } else { "$$ ABORTED: THE PATH STOPS HERE" })
    }
}
