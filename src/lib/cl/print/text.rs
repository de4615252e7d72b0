//! The text form: APT CL source, with every digit.

use super::printer::Printer;
use crate::cl::words::spell;
use crate::cl::{Body, Command, Figure, MoveKind, Parameter, Record, TextKind, Tracker};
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

pub(super) fn text_word(kind: TextKind) -> &'static str {
    match kind {
        TextKind::PartName => "PARTNO",
        TextKind::Note => "PPRINT",
        TextKind::Insert => "INSERT",
        TextKind::Operation => "OPERATION",
    }
}

struct Triple(Vec3);

impl fmt::Display for Triple {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{},{},{}", Exact(self.0.x), Exact(self.0.y), Exact(self.0.z))
    }
}

/// The first line of the text form, by which it is known when it is read back.
pub(crate) const HEADING: &str = "$$ CLTAPE TEXT 1";

pub(super) struct ClText {
    tracker: Tracker,
    /// The place that the last `$$ LINE` named.
    place: Place,
    /// Whether the last record was a run, which the points of another would be read as part of.
    after_run: bool,
    multax: bool,
}

impl ClText {
    pub fn new(out: &mut dyn Write) -> io::Result<ClText> {
        writeln!(out, "{HEADING}")?;
        Ok(ClText { tracker: Tracker::default(), place: Place::default(), after_run: false, multax: false })
    }

    /// Says where the statements that follow came from, if that has changed.
    fn mark(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let step = if let Body::Goto(run) = &record.body { Some(run.line_step) } else { None };
        let joins = std::mem::replace(&mut self.after_run, step.is_some()) && step.is_some();
        let Place { source, line } = record.place;
        if record.place != self.place || joins || step > Some(0) {
            write!(out, "$$ LINE {line}")?;
            if source > 0 {
                write!(out, " OF {source}")?;
            }
            match step {
                Some(step @ 1..) => writeln!(out, " STEP {step}")?,
                _ => writeln!(out)?,
            }
        }
        // After a run with a step, the next record is always marked.
        self.place = if step > Some(0) { Place { source: u16::MAX, line: u32::MAX } } else { record.place };
        Ok(())
    }
}

impl Printer for ClText {
    fn print(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        self.mark(record, out)?;
        let ClText { tracker, multax, .. } = self;
        tracker.follow(record, |_, step| {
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
            } else if step.kind == MoveKind::Rapid {
                writeln!(out, "RAPID")?;
            }
            write!(out, "{}/{}", if step.kind == MoveKind::From { "FROM" } else { "GOTO" }, Triple(step.end.tip))?;
            if *multax { writeln!(out, ",{}", Triple(step.end.axis)) } else { writeln!(out) }
        })?;
        let line = match &record.body {
            Body::Source(source) => format!("$$ SOURCE {:08X} {}", source.checksum, one_line(&source.name)),
            Body::Text(text) if text.kind == TextKind::Operation => format!("$$ OPERATION {}", one_line(&text.text)),
            Body::Text(text) => format!("{} {}", text_word(text.kind), one_line(&text.text)),
            Body::Figure(Figure { shape, role, points, label }) => {
                let points: String = points.iter().map(|&point| format!(" {}", Triple(point))).collect();
                format!("$$ FIGURE {} {}{points} : {}", role.word(), shape.word(), one_line(label))
            }
            Body::Unknown { kind, payload } => {
                format!("$$ RECORD {kind:04X} {}", payload.iter().map(|byte| format!("{byte:02X}")).collect::<String>())
            }
            body => match spell(body, tracker.units) {
                Some(command) => Statement(&command).to_string(),
                None => return Ok(()),
            },
        };
        writeln!(out, "{}", line.trim_end())
    }

    fn finish(&mut self, whole: bool, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", if whole { "FINI" } else { "$$ ABORTED: THE PATH STOPS HERE" })
    }
}
