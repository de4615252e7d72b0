//! ISO 4343 as Fusion and HSMWorks write it. Its arcs and cycles are in the common form.

use super::{Closing, Habits, Head, Rules};
use crate::cl::Command;
use crate::cl::Parameter::Number;
use crate::import::Outcome;
use crate::import::path::Path;

pub const RULES: Rules = Rules { closing: Closing::EndOrFini, ..Rules::USUAL };

/// Each of these is found elsewhere too, so it takes two.
pub fn wrote(head: &Head) -> bool {
    let marks = [
        head.has(&["MODE"]),
        head.has(&["MOVARC"]),
        head.has_line(|line| line.starts_with("PARTNO/'") || line.starts_with("PPRINT/'")),
        head.has_statement("LOADTL", |fields| matches!(fields, [Number(_), Number(0.0), Number(_), Number(_)])),
    ];
    marks.into_iter().filter(|&mark| mark).count() >= 2
}

pub struct Iso;

impl Habits for Iso {
    fn statement(&mut self, mut command: Command, _arguments: &str, _path: &mut Path) -> Outcome<Option<Command>> {
        match (&*command.major, &command.parameters[..]) {
            ("MODE", _) if command.is("MODE", &["MILL"]) => return Ok(None),
            // The length is the tool library's; the machine's is in the register.
            ("LOADTL", &[Number(tool), Number(_), Number(_), Number(register)]) => {
                command.parameters = vec![tool.into(), "ADJUST".into(), register.into()]
            }
            // The third number is a diameter, where APT has the corner's centre.
            ("CUTTER", [_, _, _, ..]) => command.parameters.truncate(2),
            _ => {}
        }
        Ok(Some(command))
    }
}
