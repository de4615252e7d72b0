//! Whether a statement that has no type may pass: not if it might move the tool or change what its points mean.

use super::{Outcome, refuse};
use crate::cl::{Command, Parameter};
use crate::diag::nearest;

const PART_PROGRAM: &str = "if this is a part program, run it through apt-translate and apt-calc first";
const AS_POINTS: &str = "have the CAM system write the moves out in full, as GOTO points";

/// Words that only the APT processor can carry out.
const OF_PART_PROGRAMS: [&str; 25] = [
    "TRACUT", "COPY", "INDEX", "DNTCUT", "REFSYS", "CALL", "JUMPTO", "TRANTO", "MACRO", "TERMAC", "LOOPST", "LOOPND",
    "INCLUD", "LIBRY", "READ", "POCKET", "OFFSET", "INDIRP", "TLLFT", "TLRGT", "ZSURF", "RESERV", "VTLAXS", "WCORN",
    "REGION",
];
const MOVING: [&str; 33] = [
    "CALSUB",
    "DEFSUB",
    "ENDSUB",
    "SUBPGM",
    "MOVETO",
    "MOVE",
    "PLUNGE",
    "THREAD",
    "MIRROR",
    "SCALE",
    "MATRIX",
    "ROTREF",
    "ORIGIN",
    "TRANS",
    "ARC",
    "LINE",
    "POINT",
    "KNOT",
    "CNTRL",
    "CSYS",
    "TRNTYP",
    "LINEAR",
    "POSITION",
    "POSITN",
    "FEDTO",
    "RAPTO",
    "RTRCTO",
    "RETRACT",
    "DRILL",
    "PROBE",
    "VERIFY",
    "TRANSL",
    "TRANSFORM",
];
/// Within a word, these show a curve.
const CURVES: [&str; 7] = ["NURBS", "SPLINE", "CIRC", "HELI", "CYLNDR", "MOVARC", "ARCDAT"];
/// A slip in one of these loses a move or changes it.
const WEIGHTY: [&str; 9] = ["GOTO", "FROM", "RAPID", "CIRCLE", "CYCLE", "FEDRAT", "UNITS", "LOADTL", "CUTCOM"];
/// Real words that look like those slips.
const HARMLESS: [&str; 7] = ["GOHOME", "GOCLER", "GOUGCK", "GOUGE", "CUTTER", "LOAD", "CUTOFF"];

pub fn is_definition(code: &str) -> bool {
    code.split(['/', '$']).next().is_some_and(|head| {
        let name = head.split_once('=').map_or("", |(name, _)| name.trim());
        name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.contains('(') == name.ends_with(')')
    })
}

pub fn not_in_a_cl_file<T>(what: &str) -> Outcome<T> {
    refuse(format!("{what} has no place in a CL file"), PART_PROGRAM)
}

/// Whether a word in `cl-print`'s text can only have come from an edit, or from damage.
pub fn is_never_printed(major: &str) -> bool {
    major.starts_with("GO") || major.contains(char::is_control)
}

pub fn vet(command: &Command) -> Outcome {
    let major = &*command.major;
    let has = |words: &[&str]| command.parameters.iter().filter_map(Parameter::word).any(|word| words.contains(&word));
    let is_word = major.starts_with(char::is_alphabetic)
        && major.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
        && !is_machine_code(major)
        && major.len() <= 40;
    let moving = MOVING.contains(&major)
        || major.starts_with("GO")
        || major.contains("GOTO")
        || CURVES.iter().any(|curve| major.contains(curve))
        || matches!(major, "SET" | "MODE") && has(&["INCR", "INCREM", "POLAR", "MIRROR", "SCALE"])
        || command
            .parameters
            .iter()
            .any(|field| matches!(field, Parameter::Text(text) if text.starts_with("GO") && text.contains('/')));
    match nearest(major, WEIGHTY) {
        _ if major.contains(char::is_control) => refuse(
            "this word holds a control character, such as a terminal's colour code",
            "save the file as plain text",
        ),
        _ if HARMLESS.contains(&major) && (major != "GOHOME" || command.parameters.is_empty()) => Ok(()),
        _ if OF_PART_PROGRAMS.contains(&major)
            || matches!(major, "GO" | "GOLFT" | "GORGT" | "GOBACK" | "GOUP" | "GODOWN") =>
        {
            not_in_a_cl_file(major)
        }
        Some(guess) => refuse(
            format!("`{major}` is not known; did you mean `{guess}`?"),
            "correct it, or make it a comment with $$",
        ),
        _ if moving => refuse(format!("this {} may move the tool, and is not understood", shortened(major)), AS_POINTS),
        _ if !is_word => refuse(
            "this is not a statement of a CL file",
            "a statement is a word, a / and its numbers; a comment starts with $$",
        ),
        _ => Ok(()),
    }
}

/// Addresses and their numbers, as in `G1X-5`, or a block's number before anything.
fn is_machine_code(major: &str) -> bool {
    let bytes = major.as_bytes();
    let spelt = bytes.windows(2).any(|pair| pair.iter().all(u8::is_ascii_alphabetic));
    matches!(bytes, [b'N', b'0'..=b'9', ..]) || !spelt && bytes.iter().any(u8::is_ascii_digit)
}

fn shortened(major: &str) -> &str {
    major.split(|c: char| !c.is_ascii_alphabetic() && c != '_').next().unwrap_or(major)
}
