//! Makino's APTCL: NX's motion, with tags in PPRINT.

use super::file_start::FileStart;
use super::nx::Nx;
use super::quirks::{Quirks, Rules, Unfinished};
use crate::cl::{Command, TextKind};
use crate::diag::Outcome;
use crate::import::builder::Builder;

pub fn has_marks(head: &FileStart) -> bool {
    head.has_line(|line| line.starts_with("PPRINT") && line.contains("APTCL-SPEC"))
}

#[derive(Default)]
pub struct Makino {
    open_sections: u64,
}

impl Quirks for Makino {
    fn rules(&self) -> Rules {
        Nx::default().rules()
    }

    fn text(&mut self, kind: TextKind, text: &str) -> Option<TextKind> {
        match text.split(',').next() {
            Some("BEGIN-SECTION") => self.open_sections += 1,
            Some("END-SECTION") => self.open_sections = self.open_sections.saturating_sub(1),
            Some("MOTION" | "APTCL-SPEC") => {}
            _ => return Some(kind),
        }
        None
    }

    fn statement(&mut self, command: Command, _arguments: &str, _out: &mut Builder) -> Outcome<Option<Command>> {
        Ok(Some(command).filter(|command| !command.is("SET", &["MODE", "ABSOL"])))
    }

    fn unfinished(&self) -> Option<Unfinished> {
        (self.open_sections > 0).then_some(Unfinished::Certainly("the END-SECTION of a section that it began"))
    }
}
