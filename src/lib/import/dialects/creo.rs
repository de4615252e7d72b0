//! Creo and Pro/NC.

use super::{Circles, Cutting, Habits, Head, Rules};
use crate::cl::{Body, Command, TextKind};
use crate::import::Outcome;
use crate::import::path::Path;
use crate::import::statement::split_major;
use crate::text::parse_number;

pub const RULES: Rules = Rules { circles: Circles::RightHanded, cutting: Cutting::AfterCommas, ..Rules::USUAL };

/// hyperMILL imitates the pseudo-comments, and which way its arcs turn is not known.
pub fn wrote(head: &Head) -> bool {
    head.has_comment("PRO/CLFILE") || head.has_line(|line| line.starts_with("$$->")) && !head.has_comment("HYPERMILL")
}

/// Blanks round the slash, with its default machine or its ten decimals.
pub fn has_the_manner(head: &Head) -> bool {
    let ten_decimals = |point: &str| {
        point
            .split(',')
            .take(3)
            .all(|number| number.trim().split_once('.').is_some_and(|(_, decimals)| decimals.len() == 10))
    };
    !head.has_comment("HYPERMILL")
        && head.has_line(|line| {
            line.starts_with("MACHIN / UNCX01") || line.strip_prefix("GOTO / ").is_some_and(ten_decimals)
        })
}

pub struct Creo;

impl Habits for Creo {
    fn comment(&mut self, comment: &str, path: &mut Path) -> Outcome {
        let Some((major, rest)) = comment.strip_prefix("->").map(split_major) else { return Ok(()) };
        match (&*major, parse_number(rest)) {
            ("FEATNO", _) => path.text(TextKind::Operation, &format!("FEATURE {}", rest.trim())),
            ("CUTTER", Some(diameter)) => path.put(Body::Cutter(vec![diameter])),
            ("END", _) => path.end_cycle("the end of the operation ends the drilling cycle that was left on"),
            _ => Ok(()),
        }
    }

    fn statement(&mut self, mut command: Command, _arguments: &str, path: &mut Path) -> Outcome<Option<Command>> {
        let at = |wanted: &str| command.parameters.iter().position(|field| field.word() == Some(wanted));
        if let ("CYCLE", Some(rapto), Some(_)) = (&*command.major, at("RAPTO"), at("CLEAR")) {
            command.parameters.drain(rapto..command.parameters.len().min(rapto + 2));
            path.warn(
                "what Creo measures RAPTO from is not certain, so the feed starts at CLEAR",
                "the hole is the same, and takes a little longer",
            );
        }
        Ok(Some(command))
    }
}
