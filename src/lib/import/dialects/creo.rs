//! Creo and Pro/NC, which put operation and tool data in `$$->` comments.

use super::file_start::FileStart;
use super::quirks::{Quirks, Rules};
use crate::cl::{Body, Command, TextKind};
use crate::diag::Outcome;
use crate::import::builder::Builder;
use crate::import::curves::CircleSense;
use crate::import::statement::{Continuation, split_major};
use crate::text::parse_number;

/// hyperMILL writes `$$->` comments too, and which way its arcs turn is not known.
pub fn has_marks(head: &FileStart) -> bool {
    head.has_comment("PRO/CLFILE") || head.has_line(|line| line.starts_with("$$->")) && !head.has_comment("HYPERMILL")
}

/// Creo puts blanks round the slash, names a default machine and writes ten decimals.
pub fn has_style(head: &FileStart) -> bool {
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

#[derive(Default)]
pub struct Creo;

impl Quirks for Creo {
    fn rules(&self) -> Rules {
        Rules { circle_sense: CircleSense::RightHanded, continuation: Continuation::AfterCommas, ..Rules::DEFAULT }
    }

    fn comment(&mut self, comment: &str, out: &mut Builder) -> Outcome {
        let Some((major, rest)) = comment.strip_prefix("->").map(split_major) else { return Ok(()) };
        match (&*major, parse_number(rest)) {
            ("FEATNO", _) => out.text(TextKind::Operation, &format!("FEATURE {}", rest.trim())),
            ("CUTTER", Some(diameter)) => out.put(Body::Cutter(vec![diameter])),
            ("END", _) => out.end_operation(),
            _ => Ok(()),
        }
    }

    fn statement(&mut self, mut command: Command, _arguments: &str, out: &mut Builder) -> Outcome<Option<Command>> {
        let at = |wanted: &str| command.parameters.iter().position(|field| field.word() == Some(wanted));
        if let ("CYCLE", Some(rapto), Some(_)) = (&*command.major, at("RAPTO"), at("CLEAR")) {
            command.parameters.drain(rapto..command.parameters.len().min(rapto + 2));
            out.warn(
                "what Creo measures RAPTO from is not certain, so the feed starts at CLEAR",
                "the hole is the same, and takes a little longer",
            );
        }
        Ok(Some(command))
    }
}
