//! The statements that the translator acts on, as tables of forms. A new statement or form is one row.
//!
//! A row turns evaluated arguments into an [`Effect`]. It changes nothing itself: `run` carries the effect out.

mod areas;
mod cuts;
mod decoder;
mod motion;
mod settings;
mod tool_axis;
mod verbs;

pub use cuts::CutArguments;
pub use decoder::{Decoder, Effect, Multax, Needs};
#[cfg(test)]
pub use verbs::minor_words;
pub use verbs::{Forms, Verb, find_verb, verbs};
