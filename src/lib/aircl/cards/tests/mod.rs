//! Tests of reading DECK and TAPE4, and what those tests share.

mod ambiguous;
mod deck;
mod formats;

use super::{read_deck, read_tape4};
use crate::aircl::input::{Deck, Model, Section};
use crate::diag::{Failed, Log};

const UPPER: &str = " $PRMTRS UPRSRF=T $";
const LOWER: &str = " $PRMTRS $";

/// Each message as `severity line:column text`, a line each.
fn said<T>(outcome: Result<T, Failed>, mut log: Log) -> (Option<T>, String) {
    if let Err(Failed::With(error)) = &outcome {
        log.report(error.clone());
    }
    let lines = log.diagnostics().iter().map(|message| {
        let span = message.span().unwrap_or_default();
        let before = &log.sources.text(span.place.source).unwrap_or("")[..span.start as usize];
        let column = before.len() - before.rfind('\n').map_or(0, |end| end + 1) + 1;
        format!("{:?} {}:{column} {} {:?}\n", message.severity(), span.place.line, message.message(), message.helps())
    });
    (outcome.ok(), lines.collect())
}

fn try_deck(text: &str) -> (Option<Deck>, String) {
    let mut log = Log::default();
    said(read_deck("deck", text.as_bytes(), &mut log), log)
}

fn try_both(deck: &str, tape4: &str) -> (Option<(Deck, Model)>, String) {
    let mut log = Log::default();
    let mut deck = read_deck("deck", deck.as_bytes(), &mut log).unwrap();
    said(read_tape4("tape4", tape4.as_bytes(), &mut deck, &mut log).map(|model| (deck, model)), log)
}

#[track_caller]
fn quiet<T>((read, messages): (Option<T>, String)) -> T {
    assert_eq!(messages, "");
    read.unwrap()
}

#[track_caller]
fn warned<T>((read, messages): (Option<T>, String), expected: &str) -> T {
    assert!(messages.contains(&format!("Warning {expected}")) && read.is_some(), "{messages}");
    read.unwrap()
}

#[track_caller]
fn refused<T>((read, messages): (Option<T>, String), expected: &str) {
    assert!(messages.contains(&format!("Error {expected}")) && read.is_none(), "{messages}");
}

type Outline = (f64, Vec<[f64; 2]>);

fn outlines(sections: &[Section]) -> Vec<Outline> {
    sections.iter().map(|section| (section.station, section.points.iter().map(|p| [p.x, p.y]).collect())).collect()
}
