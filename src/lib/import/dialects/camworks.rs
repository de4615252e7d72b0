//! CAMWorks CL text.

use super::{Habits, Head, Rules};
use crate::cl::Parameter::{Number, Text, Word};
use crate::cl::{Command, Parameter, TextKind};
use crate::import::path::Path;
use crate::import::statement::parameters;
use crate::import::{Outcome, refuse};
use crate::text::Exact;
use std::collections::BTreeMap;

pub const RULES: Rules = Rules::USUAL;

pub fn wrote(head: &Head) -> bool {
    head.has(&["OPFEATSTART", "OPFEATEND"]) || head.has(&["BOX"]) && head.has_line(|line| line == "RAPID/")
}

pub fn has_the_manner(head: &Head) -> bool {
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
    /// Whether the operation has a tilted TLAXIS that no ROTABL has yet answered.
    unturned: bool,
    /// The degrees that the operation has turned each axis by.
    turned: BTreeMap<String, f64>,
}

impl Habits for Camworks {
    fn statement(&mut self, mut command: Command, arguments: &str, path: &mut Path) -> Outcome<Option<Command>> {
        match (&*command.major, &command.parameters[..]) {
            ("OPFEATSTART", _) => path.text(TextKind::Operation, arguments.trim())?,
            ("OPFEATEND", _) => {
                path.end_cycle("the end of the operation ends the drilling cycle that was left on")?;
                // Each operation turns the table from zero, though the one before does not always turn it back.
                let mut left =
                    std::mem::take(&mut self.turned).into_iter().rev().filter(|(_, degrees)| degrees.abs() > 1e-3);
                left.try_for_each(|(axis, degrees)| path.command(rotate(axis, -degrees)))?;
            }
            ("MOVE_ATTRIB", _) => {}
            // The points are in the frame that ROTABL turns to, where the tool is upright.
            ("TLAXIS", [.., Number(k)]) => self.unturned = *k < 1.0 - 1e-6,
            ("ROTABL", [Number(radians), ..]) if radians.abs() < 1e-6 => {}
            ("ROTABL", [Number(radians), Word(axis), Word(table), Word(sense)]) if table == "TABLE" => {
                self.unturned = false;
                // Six decimals of a radian are good to 0.00003 degrees.
                let degrees = (radians.to_degrees() * 1e4).round() / 1e4;
                // Its CCLW turns the tool right-handed about the axis, which is the positive way of a machine's axis.
                let degrees = if sense == "CCLW" { degrees } else { -degrees };
                if !matches!(&**axis, "AAXIS" | "BAXIS" | "CAXIS") {
                    return refuse("this ROTABL names no axis that is known", "they are AAXIS, BAXIS and CAXIS");
                }
                *self.turned.entry(axis.clone()).or_default() += degrees;
                path.command(rotate(axis.clone(), degrees))?;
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
                path.want_tool(&format!(
                    "CUTTER {}",
                    numbers.iter().map(|&n| Exact(n).to_string()).collect::<Vec<_>>().join(" ")
                ));
                return Ok(Some(command));
            }
            _ => return Ok(Some(command)),
        }
        Ok(None)
    }

    fn after_point(&mut self, _path: &mut Path) -> Outcome {
        if !self.unturned {
            return Ok(());
        }
        refuse(
            "this operation has a tilted TLAXIS, and no ROTABL to turn the part to it",
            "so its frame cannot be told",
        )
    }
}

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
        Word(back),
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
    match &**back {
        "G98" => common.extend(["RTRCTO".into(), (*retract).into()]),
        "G99" => {}
        _ => return unknown(),
    }
    Ok([common, dwell].concat())
}
