//! CONTUR, and the words of the statements that take one.

use crate::support::{Outcome, pipe};

const POINTS: &str =
    "P1 = POINT/0,0; P2 = POINT/4,0; P3 = POINT/4,2; P4 = POINT/0,2; C1 = CIRCLE/4,1,1; C2 = CIRCLE/0,1,1";

fn translate(scrap: &str) -> Outcome {
    pipe("apt-translate", format!("{POINTS}\n{scrap}\nFINI\n"))
}

/// What PRINT says of `B`, with `|` between the lines.
#[track_caller]
fn listed(scrap: &str) -> String {
    let outcome = translate(&format!("{scrap}\nPRINT/3, B"));
    assert_eq!(outcome.status, 0, "{}", outcome.messages);
    outcome.messages.lines().map(str::trim).collect::<Vec<_>>().join("|")
}

#[test]
fn points_come_singly_in_arrays_in_patterns_or_nested() {
    for scrap in [
        "B = CONTUR/P1, P2, P3, P4",
        "B = CONTUR/P1, P2, P2, P3, P4, P1",
        "B = CONTUR/(0,0), (4,0,7), (POINT/4,2), P4",
        "RESERV/Q,4; Q(1) = P1; Q(2) = P2; Q(3) = P3; Q(4) = P4\nB = CONTUR/Q(ALL)",
        "B = CONTUR/(PATERN/LINEAR, P1, P2, 2), (PATERN/RANDOM, P3, P4)",
        "A = CONTUR/P1, P4, P3, P2\nB = CONTUR/A, CCLW",
    ] {
        assert_eq!(listed(scrap), "B = CONTUR of 4 sides|0, 0|4, 0|4, 2|0, 2", "{scrap}");
    }
}

#[test]
fn a_circle_and_a_sense_make_the_next_side_an_arc() {
    let expected = "B = CONTUR of 4 sides|0, 0|4, 0, then CCLW about 4, 1|4, 2|0, 2, then CLW about 0, 1";
    assert_eq!(listed("B = CONTUR/P1, P2, C1, CCLW, P3, P4, C2, CLW"), expected);
    assert_eq!(listed("B = CONTUR/P1, P2, C1, CCLW, P3, P4, C2, CLW, P1"), expected);
}

#[test]
fn a_whole_circle_is_two_halves() {
    let expected = "B = CONTUR of 2 sides|5, 1, then CCLW about 4, 1|3, 1, then CCLW about 4, 1";
    for scrap in ["B = CONTUR/C1", "B = CONTUR/(5,1), C1, CCLW", "B = CONTUR/(5,1), C1, CCLW, (5,1)"] {
        assert_eq!(listed(scrap), expected, "{scrap}");
    }
}

#[test]
fn an_outline_follows_its_reference_system() {
    let defined = "REFSYS/(MATRIX/-2,0,0,1, 0,2,0,0, 0,0,2,0)\nB = CONTUR/(0,0), (4,0), (CIRCLE/4,1,1), CCLW, (4,2)";
    assert_eq!(
        listed(&format!("{defined}\nREFSYS/NOMORE")),
        "B = CONTUR of 3 sides|1, 0|-7, 0, then CLW about -7, 2|-7, 4"
    );
    translate(&format!("{defined}\nREFSYS/(MATRIX/YZROT, 30)\nPRINT/3, B")).refused("tilts it");
    translate(&format!("{defined}\nREFSYS/(MATRIX/1,0,0,0, 0,2,0,0, 0,0,1,0)\nPRINT/3, B")).refused("stretches");
}

#[test]
fn a_bad_outline_is_refused() {
    for (arguments, words) in [
        ("P1, P3, P2, P4", "crosses or touches itself at (2, 1)"),
        ("P1, P2, P3, (2,0), P4", "crosses or touches itself at (2, 0)"),
        ("P1, P2, (2,0), P3", "crosses or touches itself"),
        ("(3.5,0), P2, C1, CLW, P3, (3.5,2)", "crosses or touches itself at (3.5, "),
        ("P1, P2, (2,0)", "no area"),
        ("P1", "no area"),
        ("P1, P2, C1, CCLW, (4,2.01)", "(4, 2.01), is 0.01 off its circle"),
        ("P1, P2, C1, P3", "needs CLW or CCLW"),
        ("C1, CLW, P3, P4", "no point to start from"),
        ("0, 0, 4, 0, 4, 2", "in brackets"),
        ("P1, P2, P5", "`P5`"),
        ("(PATERN/ARC, C1, 0, 359, CCLW, 10001)", "10000 sides"),
    ] {
        translate(&format!("B = CONTUR/{arguments}")).refused(words);
    }
}

#[test]
fn keywords_are_checked() {
    for (statement, words) in [
        ("REGION/S, C1, ATANGL, 30", "needs SCALLP or STEP"),
        ("REGION/C1, SCALLP, 0.001", "a surface, and then an outline"),
        ("REGION/S, S, SCALLP, 0.001", "expected an outline"),
        ("REGION/S, C1, SCALLP, 0", "more than zero"),
        ("REGION/S, C1, STEP, 1, STEP, 2", "given twice"),
        ("REGION/S, C1, SCALLP", "followed by a number"),
        ("POCKET/C1, FLOOR, P1", "a height or a surface"),
        ("POCKET/C1, ISLAND, FLOOR, -1", "a CONTUR or a CIRCLE"),
        ("POCKET/C1, FLOOR, -1, RAMP, 90", "0.1 to 45"),
        ("POCKET/C1, FLOOR, -1, DEPTH, -1", "more than zero"),
        ("POCKET/C1, CLIMB, CONVEN", "not both"),
        ("POCKET/C1, FLOR, -1", "did you mean `FLOOR`"),
    ] {
        translate(&format!("S = SPHERE/0,0,0,1\n{statement}")).refused(words);
    }
}

#[test]
fn keywords_may_be_names_too() {
    let names = "STEP = 0.1; TOP = 0; FLOOR = PLANE/0,0,1,-1; ISLAND = CIRCLE/4,1,0.1; SCALLP = SPHERE/0,0,0,1";
    let statements = "POCKET/C1, STEP, STEP, ISLAND, ISLAND, TOP, TOP, FLOOR, FLOOR\nREGION/SCALLP, C1, SCALLP, STEP";
    assert_eq!(translate(&format!("{names}\n{statements}")).status, 0);
}
