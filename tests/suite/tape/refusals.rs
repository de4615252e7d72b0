//! What cannot be punched.

use super::{PROGRAM, punch, reels};
use crate::support::pipe;

#[test]
fn a_character_that_the_code_lacks_is_reported_by_column_and_nothing_is_written() {
    for (flags, text, words) in [
        ("--code eia", "G1X1\nM02\nG1X2\n  Q1=5\nM02\n", "EIA code has no `=` (line 4, column 5)"),
        ("", "(\u{2013}\u{d8}6)\nM2\n", "ISO code has no `\u{d8}` (line 1, column 3)"),
        ("", "G1\x1bX1\nM2\n", "(line 1, column 3)"),
    ] {
        let (files, outcome) = reels(flags, text);
        outcome.refused(words);
        assert!(files.is_empty() && pipe(&format!("tape-punch {flags}"), text).bytes.is_empty());
    }
}

#[test]
fn the_wrong_kind_of_input_is_named() {
    let part = "$$ A part\nP=POINT/1,2\nFROM/P\nFINI";
    for (stages, input, words) in [
        ("", part.as_bytes(), "put apt-translate, apt-calc and apt-post before"),
        ("apt-translate |", part.as_bytes(), "put apt-calc and apt-post before"),
        ("apt-translate | apt-calc |", part.as_bytes(), "put apt-post before"),
        ("apt-translate | apt-calc | cl-print |", part.as_bytes(), "a CL file needs only apt-post"),
        // The failed stage has said why, and that is the one error.
        ("apt-translate | apt-calc |", b"GOTO/P7\nFINI", "`P7` is not defined"),
        ("", b"", "is empty"),
        ("", b"\n(ONLY THIS)\n", "no blocks"),
        ("", &punch("", PROGRAM), "with --read"),
        ("", &punch("--code eia --title A-LONG-TITLE", PROGRAM), "with --read"),
        ("", &[1, 2, 3].repeat(9), "binary"),
    ] {
        let outcome = pipe(&format!("{stages} tape-punch"), input);
        outcome.refused(words);
        assert!(outcome.bytes.is_empty());
    }
}

#[test]
fn a_suspect_program_gives_a_warning_and_strict_withholds_it() {
    for (text, words) in [("G1X1\nG1X", "has no end"), ("(50% FEED)\nM2\n", "takes this % for a rewind stop")] {
        let outcome = pipe("tape-punch", text);
        assert!(outcome.status == 0 && outcome.messages.contains(words), "{outcome:?}");
        let (files, outcome) = reels("--strict", text);
        assert!(outcome.status == 1 && files.is_empty());
    }
}

#[test]
fn flags_that_could_have_no_effect_are_bad_usage() {
    for flags in [
        "--leader -1",
        "--leader 1e9",
        "--max-length nan",
        "--title \u{e9}",
        "--title A --no-rewind-stop",
        "--read --tv",
        "--baud 300",
        "--reel 0",
        "-o tape.png",
    ] {
        assert_eq!(pipe(&format!("tape-punch {flags}"), PROGRAM).status, 2, "{flags}");
    }
}
