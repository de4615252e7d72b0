//! Contouring cuts: GOFWD, GOBACK, GOLFT, GORGT, GOUP and GODOWN.

use super::decoder::{Decoded, Decoder, with_feed};
use super::motion::stop;
use crate::apt::form::{Match, match_form, mismatch, whole_number};
use crate::apt::value::Argument;
use crate::cl::instruction::{Check, CheckStop, Cut, Order, Turn};
use crate::diag::Diagnostic;

/// A check surface, and all that follows it.
const CHECK: &str = "TO|ON|PAST|TANTO|DSTAN|PSTAN?,n?,INTOF?,surface,…";

/// The forms as a message lists them.
pub const FORMS: [&str; 4] = [
    "surface,TO|ON|PAST|TANTO|PSTAN?,surface,feed?",
    "surface,TO|ON|PAST|TANTO|PSTAN?,n,INTOF,surface,feed?",
    "surface,stop?,surface,label,stop?,surface,label,feed?",
    "surface,feed?",
];

/// A cut's arguments, sorted into their roles.
pub struct CutArguments<'a> {
    drive: &'a Argument,
    /// None, one, or two that each have a label to transfer to.
    checks: Vec<(Match<'a>, Option<&'a Argument>)>,
    feed: Option<f64>,
}

impl<'a> CutArguments<'a> {
    pub fn read(word: &str, arguments: &'a [Argument]) -> Result<Self, Diagnostic> {
        Self::sort(arguments).ok_or_else(|| mismatch(word, arguments, FORMS.into_iter()))
    }

    fn sort(arguments: &'a [Argument]) -> Option<Self> {
        let after_drive = match_form("surface,…", arguments)?.rest;
        let has_both_or_neither = |found: &Match| found.argument(1).is_some() == found.argument(2).is_some();
        let check = |arguments| match_form(CHECK, arguments).filter(has_both_or_neither);
        let (checks, rest) = match check(after_drive) {
            None => (vec![], after_drive),
            Some(first) => match first.rest {
                [label, more @ ..] if !more.is_empty() => {
                    let second = check(more)?;
                    let (last_label, rest) = second.rest.split_first()?;
                    (vec![(first, Some(label)), (second, Some(last_label))], rest)
                }
                rest => (vec![(first, None)], rest),
            },
        };
        Some(CutArguments { drive: &arguments[0], checks, feed: match_form("feed?", rest)?.optional(0) })
    }

    /// `label_number` gives the number by which `apt-calc` knows a label.
    pub fn decode(
        &self,
        turn: Turn,
        decoder: &mut Decoder,
        mut label_number: impl FnMut(&Argument) -> Result<Option<u32>, Diagnostic>,
    ) -> Decoded {
        // Every cut is held until the program ends, so it gets no spare capacity beyond an implied check surface.
        let mut checks = Vec::with_capacity(self.checks.len().max(1));
        for (found, label) in &self.checks {
            checks.push(Check {
                surface: decoder.surface_at(found, 3)?,
                stop: CheckStop::Stated(stop(found.word(0))),
                count: whole_number(found.optional(1).unwrap_or(1.0), "the number before INTOF", 1..=1000)?,
                transfer: label.map_or(Ok(None), &mut label_number)?,
            });
        }
        with_feed(self.feed, Order::Cut(Cut { turn, drive: decoder.surface(self.drive)?, checks }))
    }
}
