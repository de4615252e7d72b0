//! Reading DECK and TAPE4.
//!
//! `namelist`, `deck` and `trailer` read the DECK. For TAPE4, `fields` reads one card, `hopper` feeds the cards,
//! `formats` knows their order, and `rules` makes sections of the numbers.

mod card;
mod deck;
mod fields;
mod formats;
mod hopper;
mod listing;
mod namelist;
mod number;
mod rules;
mod tape4;
#[cfg(test)]
mod tests;
mod trailer;

pub use deck::read_deck;
pub use listing::{list_deck, list_model};
pub use tape4::read_tape4;

use crate::diag::{Diagnostic, Failed, Log, Severity};

/// Of points or passes: what a field of five columns holds.
const MOST_COUNT: usize = 99_999;
/// Inches from the origin.
const FARTHEST: f64 = 100_000.0;

fn is_error(message: &Diagnostic) -> bool {
    message.severity() == Severity::Error
}

/// Logs the messages in the order of the cards, and fails if one is an error.
fn report(mut messages: Vec<Diagnostic>, log: &mut Log) -> Result<(), Failed> {
    let failed = messages.iter().any(is_error);
    messages.sort_by_key(|message| message.span().map(|span| (span.place, span.start)));
    messages.into_iter().for_each(|message| log.report(message));
    if failed { Err(Failed::Logged) } else { Ok(()) }
}
