//! Feeds the parser that `$PARSER` names. `.ci/fuzz/run` says how.

#![no_main]

use std::sync::LazyLock;

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("PARSER").expect("PARSER must name a parser"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(cltape::fuzzing::feed(&PARSER, bytes)));
