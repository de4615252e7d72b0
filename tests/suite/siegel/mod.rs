//! Siegel's language.

mod cuts;
mod definitions;
mod offset;

use crate::support::{Outcome, pipe, pipe_in, sketch, statements};

const TRANSLATE: &str = "apt-translate --language siegel";
const STAGES: &str = "apt-translate --language siegel | apt-calc";

/// A whole program, from statements with semicolons between them.
fn program(statements: &str) -> String {
    statements.split(';').map(|statement| format!("{}\n", statement.trim())).collect::<String>() + "END\n"
}

fn translate(statements: &str) -> Outcome {
    pipe(TRANSLATE, program(statements))
}

/// The moves after the start, which must be at the origin.
#[track_caller]
fn path(statements: &str) -> Vec<String> {
    let mut moves = sketch("apt-translate --strict --language siegel | apt-calc", program(statements));
    assert_eq!(moves.remove(0), "from 0,0,0");
    moves
}

#[test]
fn the_sample_posts_on_every_machine_without_a_warning() {
    let stream = pipe(&format!("{TRANSLATE} --strict --spindle 1200 samples/rocker.sgl | apt-calc --strict"), "").bytes;
    for profile in std::fs::read_dir("profiles").unwrap() {
        let machine = profile.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        let tape = pipe(&format!("apt-post --strict --verify --machine {machine}"), &stream).text();
        assert!(tape.lines().count() > 20, "{machine}");
    }
}

#[test]
fn the_stream_has_the_units_cutter_feeds_and_stops() {
    let text = program("p1 = 2, 0; TOOL RADIUS = 0.25; LEFT; PLUNGE 1; 7.5, p1; STOP; 3, p1; RAISE 1");
    let commands: Vec<_> = statements(STAGES, text).into_iter().filter(|line| !line.starts_with("GOTO")).collect();
    let expected = [
        "UNITS/INCHES",
        "FROM/0,0,0",
        "SPINDL/ON,CLW",
        "CUTTER/0.5",
        "FEDRAT/7.5,IPM",
        "STOP",
        "FEDRAT/3,IPM",
        "END",
        "FINI",
    ];
    assert_eq!(commands, expected);
}

#[test]
fn named_geometry_goes_to_the_picture() {
    let text = pipe(&format!("{STAGES} | cl-print"), program("p1 = 2, 1; c4 = p1, 1; p2 = 0, 0; s9 = p1 - p2")).text();
    for (shape, name) in [("POINT 2,1,0", "p1"), ("CIRCLE 2,1,0 3,1,0", "c4"), ("LINE", "s9")] {
        assert!(text.lines().any(|line| line.contains(shape) && line.ends_with(name)), "{text}");
    }
}

#[test]
fn a_program_in_the_other_language_is_named() {
    for tool in ["apt-translate", "apt-calc", "apt-post --machine haas"] {
        pipe(&format!("{tool} samples/rocker.sgl"), "").refused("--language siegel");
    }
    pipe(&format!("{TRANSLATE} samples/bracket.apt"), "").refused("is in APT");
    assert_eq!(pipe("apt-translate", "P1 = 2\nP2 = 1\nS1 = P1 - P2\nS2 = P1 - P2\nS3 = P1 - P2\nFINI\n").status, 0);
}

#[test]
fn apts_flags_take_effect_or_warn() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.sgl"), program("p1 = 1, 1")).unwrap();
    let outcome = pipe_in(folder.path(), &format!("{TRANSLATE} -D A=1 -I . --depfile a.d a.sgl -o a.ins"), "");
    assert!(["-D has no effect", "-I has no effect"].iter().all(|words| outcome.messages.contains(words)));
    assert_eq!(std::fs::read_to_string(folder.path().join("a.d")).unwrap(), "a.ins: a.sgl\n");
}

#[test]
fn a_slip_gives_one_message() {
    for (statements, words) in [
        ("1) p16 = 1, 2", "leave out the number"),
        ("p1 = 1; c1 = p1, 2; 5, p1", "not a definition of a point"),
        ("p1 = 1 - 2", "no arithmetic"),
        ("p1 = 1-2", "no arithmetic"),
        ("p1 = 1,5, 2,5", "not a definition of a point"),
        ("p1 = 1.2.3, 4", "is not a number"),
        ("p1 = 1e9, 4", "at most 100000"),
        ("p1 = 1, 2; p1 = 3, 4", "defined already"),
        ("c1 = p1, 2; p1 = 3, 4; p2 = C c1", "p1 has not been defined"),
        ("l1 = p1 - p2", "s for a line"),
        ("PLUNG 1", "did you mean PLUNGE?"),
        ("PLUNGE -1", "cannot be negative"),
        ("TOOL RADIUS = -1", "cannot be negative"),
        ("TOLERANCE = 0", "must be at least"),
        ("p1 = 1, 1; LEFT; 5, p1; 5, p1", "no TOOL RADIUS"),
        ("p1 = 1, 1; TOOL RADIUS = 1; 5, p1; 5, p1", "neither RIGHT nor LEFT"),
        ("p1 = 1, 1; TOOL RADIUS = 0; 0, p1", "the feed must be"),
        ("p1 = 1, 0; c1 = p1, 1; TOOL RADIUS = 0; 5, c1, p1", "put + after the circle"),
    ] {
        translate(statements).refused(words);
    }
    pipe(TRANSLATE, "p1 = 1, 2\n").refused("has no END");
    assert!(translate("END; STOP").messages.contains("nothing after END is read"));
}
