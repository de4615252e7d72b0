//! CAMWorks CL text. It indexes the table with ROTABL, and gives its tools no numbers.

use super::file_start::FileStart;
use super::quirks::{Quirks, Rules};
use crate::cl::Parameter::{Number, Text, Word};
use crate::cl::{Command, Parameter, TextKind};
use crate::diag::{Outcome, refuse};
use crate::import::builder::Builder;
use crate::import::statement::parameters;
use crate::text::Exact;
use std::collections::BTreeMap;

pub fn has_marks(head: &FileStart) -> bool {
    head.has(&["OPFEATSTART", "OPFEATEND"]) || head.has(&["BOX"]) && head.has_line(|line| line == "RAPID/")
}

pub fn has_style(head: &FileStart) -> bool {
    let has = |fields: &[Parameter], words: &[&str]| {
        fields
            .iter()
            .any(|field| matches!(field, Word(text) | Text(text) if words.iter().any(|word| text.ends_with(word))))
    };
    head.has_statement("BOX", |fields| fields.len() == 6)
        || head.has_statement("CYCLE", |fields| has(fields, &["G98", "G99"]))
        || head.has_statement("CIRCLE", |fields| has(fields, &["CLOCKWISE"])) && head.has_line(|line| line == "RAPID/")
}

#[derive(Default)]
pub struct Camworks {
    /// Whether the operation has a tilted TLAXIS and has had no ROTABL yet.
    awaits_rotation: bool,
    /// The degrees that the operation has turned each axis by.
    turned: BTreeMap<String, f64>,
}

impl Quirks for Camworks {
    fn rules(&self) -> Rules {
        Rules::DEFAULT
    }

    fn statement(&mut self, mut command: Command, arguments: &str, out: &mut Builder) -> Outcome<Option<Command>> {
        match (&*command.major, &command.parameters[..]) {
            ("OPFEATSTART", _) => out.text(TextKind::Operation, arguments.trim())?,
            ("OPFEATEND", _) => {
                out.end_operation()?;
                // Each operation turns the table from zero, though the one before does not always turn it back.
                let mut left =
                    std::mem::take(&mut self.turned).into_iter().rev().filter(|(_, degrees)| degrees.abs() > 1e-3);
                left.try_for_each(|(axis, degrees)| out.command(rotate(axis, -degrees)))?;
            }
            ("MOVE_ATTRIB", _) => {}
            // The points are in the frame that ROTABL turns to, where the tool is upright.
            ("TLAXIS", [.., Number(k)]) => self.awaits_rotation = *k < 1.0 - 1e-6,
            ("ROTABL", [Number(radians), ..]) if radians.abs() < 1e-6 => {}
            ("ROTABL", [Number(radians), Word(axis), Word(table), Word(sense)]) if table == "TABLE" => {
                self.awaits_rotation = false;
                // Six decimals of a radian are good to 0.00003 degrees.
                let degrees = (radians.to_degrees() * 1e4).round() / 1e4;
                // CCLW turns the tool right-handed about the axis, which is the positive direction of a machine's axis.
                let degrees = if sense == "CCLW" { degrees } else { -degrees };
                if !matches!(&**axis, "AAXIS" | "BAXIS" | "CAXIS") {
                    return refuse("this ROTABL names no axis that is known", "they are AAXIS, BAXIS and CAXIS");
                }
                *self.turned.entry(axis.clone()).or_default() += degrees;
                out.command(rotate(axis.clone(), degrees))?;
            }
            ("ROTABL", _) => {
                return refuse("this ROTABL is not understood", "CAMWorks writes radians, an axis, TABLE and a sense");
            }
            ("CYCLE", [Word(on)]) if on == "ON" => {}
            ("CYCLE", [_, _, ..]) => {
                command.parameters = cycle(arguments)?;
                return Ok(Some(command));
            }
            ("CUTTER", fields) => {
                let numbers: Vec<f64> = fields.iter().filter_map(Parameter::number).collect();
                out.require_tool(&format!(
                    "CUTTER {}",
                    numbers.iter().map(|&n| Exact(n).to_string()).collect::<Vec<_>>().join(" ")
                ));
                return Ok(Some(command));
            }
            _ => return Ok(Some(command)),
        }
        Ok(None)
    }

    fn after_point(&mut self, _out: &mut Builder) -> Outcome {
        if !self.awaits_rotation {
            return Ok(());
        }
        refuse(
            "this operation has a tilted TLAXIS, and no ROTABL to turn the part to it",
            "so the frame of its points is not known",
        )
    }
}

/// An incremental rotation of one axis.
fn rotate(axis: String, degrees: f64) -> Command {
    Command::new("ROTATE", vec![Word(axis), "INCR".into(), degrees.into()])
}

/// `kind,G98|G99,depth,[PECKING|DRILLING,first peck,later pecks,]unit,feed,R plane,retract,clearance`, with blanks for
/// some commas and `DWELL,seconds` anywhere.
fn cycle(arguments: &str) -> Outcome<Vec<Parameter>> {
    let mut fields = parameters(&arguments.replace(',', " ").split_whitespace().collect::<Vec<_>>().join(","));
    let dwell = fields.iter().position(|field| field.word() == Some("DWELL")).filter(|at| at + 1 < fields.len());
    let dwell: Vec<_> = dwell.map_or(vec![], |at| fields.drain(at..at + 2).collect());
    let unknown = || refuse("this CYCLE is not in a layout that is known for CAMWorks", "have it write holes as moves");
    let [
        Word(kind),
        Word(return_mode),
        Number(depth),
        middle @ ..,
        Word(unit),
        Number(feed),
        Number(start),
        Number(retract),
        Number(_),
    ] = &fields[..]
    else {
        return unknown();
    };
    let one_stroke =
        middle.is_empty() || matches!(middle, [Word(how), Number(_), Number(_)] | [Word(how)] if how == "DRILLING");
    let mut common: Vec<Parameter> = match (&**kind, middle) {
        ("DRILL" | "CDRILL", [Word(how), Number(first), Number(later)]) if how == "PECKING" => {
            vec!["DEEP".into(), "STEP".into(), (*first).into(), (*later).into()]
        }
        ("DRILL" | "CDRILL", _) if one_stroke => vec!["DRILL".into()],
        ("BORE", _) if one_stroke => vec!["BORE".into()],
        _ => return unknown(),
    };
    common.extend([
        "DEPTH".into(),
        (*depth).into(),
        Word(unit.clone()),
        (*feed).into(),
        "RAPTO".into(),
        (*start).into(),
    ]);
    match &**return_mode {
        "G98" => common.extend(["RTRCTO".into(), (*retract).into()]),
        "G99" => {}
        _ => return unknown(),
    }
    Ok([common, dwell].concat())
}
