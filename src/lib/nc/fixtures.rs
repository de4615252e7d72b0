//! What the unit tests of this folder share.

use super::words::parse_number;
use crate::diag::{Failed, Log, Outcome};
use crate::gcode::Number;
use crate::machine::{self, Profile};

/// A built-in profile.
pub fn profile(name: &str) -> &'static Profile {
    Box::leak(Box::new(machine::load(name, &mut Log::default()).unwrap()))
}

pub fn number(text: &str) -> Number {
    parse_number(text).unwrap()
}

#[track_caller]
pub fn assert_refused<T>(outcome: Outcome<T>, words: &str) {
    match outcome {
        Err(Failed::With(error)) => assert!(error.message().contains(words), "{}", error.message()),
        _ => panic!("not refused, though {words}"),
    }
}
