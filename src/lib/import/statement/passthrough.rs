//! Decides whether an unknown statement may pass through to the postprocessor.
//!
//! It may not if it could move the tool, or change the meaning of the points after it.

use crate::cl::{Command, Meaning, Parameter, Unread};
use crate::diag::{Outcome, nearest, refuse};

const PART_PROGRAM: &str = "if this is a part program, run it through apt-translate and apt-calc first";
const AS_POINTS: &str = "have the CAM system write the moves out in full, as GOTO points";

/// Words that only the APT processor can carry out.
const PART_PROGRAM_WORDS: [&str; 25] = [
    "TRACUT", "COPY", "INDEX", "DNTCUT", "REFSYS", "CALL", "JUMPTO", "TRANTO", "MACRO", "TERMAC", "LOOPST", "LOOPND",
    "INCLUD", "LIBRY", "READ", "POCKET", "OFFSET", "INDIRP", "TLLFT", "TLRGT", "ZSURF", "RESERV", "VTLAXS", "WCORN",
    "REGION",
];
/// A word that contains one of these describes a curve.
const CURVES: [&str; 7] = ["NURBS", "SPLINE", "CIRC", "HELI", "CYLNDR", "MOVARC", "ARCDAT"];
/// A typo in one of these would lose a move or change it.
const CRITICAL_WORDS: [&str; 9] = ["GOTO", "FROM", "RAPID", "CIRCLE", "CYCLE", "FEDRAT", "UNITS", "LOADTL", "CUTCOM"];
/// Real words that look like such typos.
const HARMLESS: [&str; 7] = ["GOHOME", "GOCLER", "GOUGCK", "GOUGE", "CUTTER", "LOAD", "CUTOFF"];

/// The error for something that belongs in a part program.
pub fn not_in_a_cl_file<T>(what: &str) -> Outcome<T> {
    refuse(format!("{what} has no place in a CL file"), PART_PROGRAM)
}

/// Whether a word in `cl-print`'s text can only have come from an edit, or from damage.
pub fn is_never_printed(major: &str) -> bool {
    major.starts_with("GO") || major.contains(char::is_control)
}

/// Fails unless the command is safe to pass on unread.
pub fn check(command: &Command) -> Outcome {
    let major = &*command.major;
    let has = |words: &[&str]| command.parameters.iter().filter_map(Parameter::word).any(|word| words.contains(&word));
    let is_word = major.starts_with(char::is_alphabetic)
        && major.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
        && !is_gcode(major)
        && major.len() <= 40;
    // Besides the words that every stage refuses, a CAM file may have ones that only look like moves or curves.
    let moving = command.meaning() == Meaning::Unread(Unread::Motion)
        || major.starts_with("GO")
        || major.contains("GOTO")
        || CURVES.iter().any(|curve| major.contains(curve))
        || matches!(major, "SET" | "MODE") && has(&["INCR", "INCREM", "POLAR", "MIRROR", "SCALE"])
        || command
            .parameters
            .iter()
            .any(|field| matches!(field, Parameter::Text(text) if text.starts_with("GO") && text.contains('/')));
    match nearest(major, CRITICAL_WORDS) {
        _ if major.contains(char::is_control) => refuse(
            "this word holds a control character, such as a terminal's colour code",
            "save the file as plain text",
        ),
        _ if HARMLESS.contains(&major) && (major != "GOHOME" || command.parameters.is_empty()) => Ok(()),
        _ if PART_PROGRAM_WORDS.contains(&major)
            || matches!(major, "GO" | "GOLFT" | "GORGT" | "GOBACK" | "GOUP" | "GODOWN") =>
        {
            not_in_a_cl_file(major)
        }
        Some(guess) => refuse(
            format!("`{major}` is not known; did you mean `{guess}`?"),
            "correct it, or make it a comment with $$",
        ),
        _ if moving => {
            refuse(format!("this {} may move the tool, and is not understood", leading_letters(major)), AS_POINTS)
        }
        _ if !is_word => refuse(
            "this is not a statement of a CL file",
            "a statement is a word, a / and its numbers; a comment starts with $$",
        ),
        _ => Ok(()),
    }
}

/// Whether this is G-code such as `G1X-5`, or starts with a block number such as `N10`.
fn is_gcode(major: &str) -> bool {
    let bytes = major.as_bytes();
    let spelt = bytes.windows(2).any(|pair| pair.iter().all(u8::is_ascii_alphabetic));
    matches!(bytes, [b'N', b'0'..=b'9', ..]) || !spelt && bytes.iter().any(u8::is_ascii_digit)
}

fn leading_letters(major: &str) -> &str {
    major.split(|c: char| !c.is_ascii_alphabetic() && c != '_').next().unwrap_or(major)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shop_words_pass_and_possible_moves_do_not() {
        let passes = |major| check(&Command::new(major, vec![])).is_ok();
        assert_eq!(["COOLNT", "PART_OPE", "M1SYNC", "GOHOME"].map(passes), [true; 4]);
        assert_eq!(["GOT0", "CALSUB", "TRACUT", "ARCDATA", "G1X5"].map(passes), [false; 5]);
    }
}
