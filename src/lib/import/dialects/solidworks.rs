//! SolidWorks CAM.

use super::{Circles, Habits, Head, Rules, ShortGoto};
use crate::cl::{Command, Parameter, TextKind};
use crate::import::Outcome;
use crate::import::path::Path;

pub const RULES: Rules = Rules { circles: Circles::RightHanded, short_goto: ShortGoto::IsUpright, ..Rules::USUAL };

pub fn wrote(head: &Head) -> bool {
    head.has(&["CSI_SET_FLUTE_LENGTH", "CSI_SET_EXTENSION_LENGTH", "TRNTYP"])
        || head.has(&["UNIT"]) && head.has_line(|line| line == "RAPID/")
}

/// Someone may spell UNITS so by hand, so nothing else in the file may be unlike it.
pub fn has_the_manner(head: &Head) -> bool {
    let marked = head.has(&["UNIT"])
        || head.has_statement("CYCLE", |fields| matches!(fields, [only] if only.word() == Some("INIT")))
        || head.has(&["CSYS"]) && head.has_line(|line| line == "RAPID/");
    marked
        && !head.has(&["MOVARC", "GOFWD", "TLAXIS", "MULTAX"])
        && !head.has_statement("CIRCLE", |fields| fields.len() != 6)
        && !head.has_line(|line| line.starts_with("INSERT") && !line.starts_with("INSERT/"))
}

pub struct Solidworks;

impl Habits for Solidworks {
    /// Its INSERT describes the tool or the stock.
    fn text(&mut self, kind: TextKind, _text: &str) -> Option<TextKind> {
        Some(if kind == TextKind::Insert { TextKind::Note } else { kind })
    }

    fn statement(&mut self, mut command: Command, _arguments: &str, _path: &mut Path) -> Outcome<Option<Command>> {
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
