//! Reading DECK and TAPE4.
//!
//! `namelist`, `deck` and `after_namelist` read the DECK. For TAPE4, `fields` reads one card, `reader` takes the cards
//! in turn, `formats` knows their order, and `sections` checks the numbers and makes sections of them.

mod after_namelist;
mod card;
mod deck;
mod fields;
mod formats;
mod listing;
mod namelist;
mod number;
mod reader;
mod sections;
mod tape4;
#[cfg(test)]
mod tests;

pub use deck::read_deck;
pub use listing::{list_deck, list_model};
pub use tape4::read_tape4;

use crate::diag::{Diagnostic, Failed, Log, Severity};

/// The largest count of points or passes, which is what a field of five columns holds.
const MOST_COUNT: usize = 99_999;
/// The largest coordinate, in inches.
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
