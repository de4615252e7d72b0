//! ISO 4343 as Fusion and HSMWorks write it. Its arcs and cycles are in the common form.

use super::file_start::FileStart;
use super::quirks::{EndMarker, Quirks, Rules};
use crate::cl::Command;
use crate::cl::Parameter::Number;
use crate::diag::Outcome;
use crate::import::builder::Builder;

/// Other systems write each of these too, so two are needed.
pub fn has_marks(head: &FileStart) -> bool {
    let marks = [
        head.has(&["MODE"]),
        head.has(&["MOVARC"]),
        head.has_line(|line| line.starts_with("PARTNO/'") || line.starts_with("PPRINT/'")),
        head.has_statement("LOADTL", |fields| matches!(fields, [Number(_), Number(0.0), Number(_), Number(_)])),
    ];
    marks.into_iter().filter(|&mark| mark).count() >= 2
}

#[derive(Default)]
pub struct Iso;

impl Quirks for Iso {
    fn rules(&self) -> Rules {
        Rules { end_marker: EndMarker::EndOrFini, ..Rules::DEFAULT }
    }

    fn statement(&mut self, mut command: Command, _arguments: &str, _out: &mut Builder) -> Outcome<Option<Command>> {
        match (&*command.major, &command.parameters[..]) {
            ("MODE", _) if command.is("MODE", &["MILL"]) => return Ok(None),
            // The length comes from the CAM tool library and is dropped; the machine has the real one in the register.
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
