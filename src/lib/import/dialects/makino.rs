//! Makino's APTCL: NX's motion, with tags in PPRINT.

use super::{Habits, Head, Rules, nx};
use crate::cl::{Command, TextKind};
use crate::import::Outcome;
use crate::import::path::Path;

pub const RULES: Rules = nx::RULES;

pub fn wrote(head: &Head) -> bool {
    head.has_line(|line| line.starts_with("PPRINT") && line.contains("APTCL-SPEC"))
}

#[derive(Default)]
pub struct Makino {
    open_sections: u64,
}

impl Habits for Makino {
    fn text(&mut self, kind: TextKind, text: &str) -> Option<TextKind> {
        match text.split(',').next() {
            Some("BEGIN-SECTION") => self.open_sections += 1,
            Some("END-SECTION") => self.open_sections = self.open_sections.saturating_sub(1),
            Some("MOTION" | "APTCL-SPEC") => {}
            _ => return Some(kind),
        }
        None
    }

    fn statement(&mut self, command: Command, _arguments: &str, _path: &mut Path) -> Outcome<Option<Command>> {
        Ok(Some(command).filter(|command| !command.is("SET", &["MODE", "ABSOL"])))
    }

    fn lacking(&self, _path: &mut Path) -> Option<&'static str> {
        (self.open_sections > 0).then_some("the END-SECTION of a section that it began")
    }
}
