//! SolidWorks CAM, which has its own words for the depth and pecks of a cycle.

use super::file_start::FileStart;
use super::quirks::{MissingAxis, Quirks, Rules};
use crate::cl::{Command, Parameter, TextKind};
use crate::diag::Outcome;
use crate::import::builder::Builder;
use crate::import::curves::CircleSense;

pub fn has_marks(head: &FileStart) -> bool {
    head.has(&["CSI_SET_FLUTE_LENGTH", "CSI_SET_EXTENSION_LENGTH", "TRNTYP"])
        || head.has(&["UNIT"]) && head.has_line(|line| line == "RAPID/")
}

/// A person may also write UNIT for UNITS, so the file must have nothing that SolidWorks CAM never writes.
pub fn has_style(head: &FileStart) -> bool {
    let marked = head.has(&["UNIT"])
        || head.has_statement("CYCLE", |fields| matches!(fields, [only] if only.word() == Some("INIT")))
        || head.has(&["CSYS"]) && head.has_line(|line| line == "RAPID/");
    marked
        && !head.has(&["MOVARC", "GOFWD", "TLAXIS", "MULTAX"])
        && !head.has_statement("CIRCLE", |fields| fields.len() != 6)
        && !head.has_line(|line| line.starts_with("INSERT") && !line.starts_with("INSERT/"))
}

#[derive(Default)]
pub struct Solidworks;

impl Quirks for Solidworks {
    fn rules(&self) -> Rules {
        Rules { circle_sense: CircleSense::RightHanded, missing_axis: MissingAxis::Upright, ..Rules::DEFAULT }
    }

    /// INSERT describes the tool or the stock here, and is not G-code.
    fn text(&mut self, kind: TextKind, _text: &str) -> Option<TextKind> {
        Some(if kind == TextKind::Insert { TextKind::Note } else { kind })
    }

    fn statement(&mut self, mut command: Command, _arguments: &str, _out: &mut Builder) -> Outcome<Option<Command>> {
        let in_the_world = |fields: &[Parameter]| {
            fields.iter().all(|field| field.word() == Some("WORLD") || field.number() == Some(0.0))
        };
        match &*command.major {
            // The points are in the machine's frame already, and carry their own axes.
            "CSYS" => return Ok(None),
            "TRNTYP" if in_the_world(&command.parameters) => return Ok(None),
            "CYCLE" if command.is("CYCLE", &["INIT"]) || command.is("CYCLE", &["CLEAR"]) => return Ok(None),
            "CYCLE" => {
                let is = |at: usize, word: &str| command.parameters.get(at).and_then(Parameter::word) == Some(word);
                let common = command.parameters.iter().enumerate().filter_map(|(n, field)| match field.word() {
                    Some("FEDTO") => Some("DEPTH".into()),
                    Some("DEEP2") => Some("DEEP".into()),
                    Some("1STPECK") => Some("STEP".into()),
                    Some("SUBPECK") if n >= 2 && is(n - 2, "1STPECK") => None,
                    _ => Some(field.clone()),
                });
                command.parameters = common.collect();
            }
            _ => {}
        }
        Ok(Some(command))
    }
}
