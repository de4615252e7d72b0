//! Statements as they are typed, and what each means.

use super::*;
use crate::cl::{Body, Command, Spindle};

fn meaning(statement: &str) -> Meaning {
    Command::typed(statement).meaning()
}

#[test]
fn a_dwell_is_in_seconds_or_in_revolutions() {
    assert_eq!(meaning("DELAY/30"), Meaning::Dwell(Dwell::Seconds(30.0)));
    assert_eq!(meaning("DELAY/REV,30"), Meaning::Dwell(Dwell::Revolutions(30.0)));
    assert_eq!(meaning("DWELL/30,REV"), meaning("DELAY/REV,30"));
    assert_eq!(meaning("DELAY/-1"), Meaning::Unread(Unread::Form));
    assert_eq!(Dwell::Revolutions(30.0).seconds(Some(600.0)), Some(3.0));
    assert_eq!(Dwell::Revolutions(30.0).seconds(None), None);
}

#[test]
fn words_for_the_same_thing_mean_the_same() {
    for [one, other] in [
        ["STOP", "ISTOP"],
        ["RETRCT", "GOCLER"],
        ["RETRCT", "CLRSRF/NOW"],
        ["COOLNT/TAP", "COOLNT/TAPKUL,ON"],
        ["OPSKIP/ON", "DELETE/ON"],
        ["ROTABL/90", "ROTATE/TABLE,90"],
        ["ROTHED/INCR,15,CCLW", "ROTATE/HEAD,CCLW,INCR,15"],
        ["HEAD/2", "SELECT/HEAD,2"],
    ] {
        assert!(!matches!(meaning(one), Meaning::Unread(_)), "{one}");
        assert_eq!(meaning(one), meaning(other));
    }
}

#[test]
fn seqno_has_six_forms() {
    let from = |first, step, every| Meaning::Sequence(Numbering::From { first, step, every });
    assert_eq!(meaning("SEQNO/OFF"), Meaning::Sequence(Numbering::Switch(false)));
    assert_eq!(meaning("SEQNO/7"), Meaning::Sequence(Numbering::Once(7)));
    assert_eq!(meaning("SEQNO/INCR,5"), from(None, 5, 1));
    assert_eq!(meaning("SEQNO/INCR,5,2"), from(None, 5, 2));
    assert_eq!(meaning("SEQNO/100,INCR,5"), from(Some(100), 5, 1));
    assert_eq!(meaning("SEQNO/100,INCR,5,2"), from(Some(100), 5, 2));
    assert_eq!(meaning("SEQNO/INCR,0"), Meaning::Unread(Unread::Form));
}

#[test]
fn a_command_that_is_not_understood_still_says_whether_it_affects_the_path() {
    let affects = |statement| Body::Command(Command::typed(statement)).affects_the_path();
    for statement in
        ["RETRCT", "RETRCT/3", "ROTABL/1,2", "CYCLE/ODD", "PLUNGE/1", "MIRROR/X", "LOADTL/FOUR", "PREFUN/91"]
    {
        assert!(affects(statement), "{statement}");
    }
    for statement in ["COOLNT/ON", "DELAY/2", "SEQNO/10", "CAMERA/1", "AIR/SOON"] {
        assert!(!affects(statement), "{statement}");
    }
}

#[test]
fn a_number_after_a_spindle_option_belongs_to_it() {
    let rest = Command::typed("SPINDL/MAXRPM,900,RANGE,HIGH,ORIENT,45,TURBO,2").parameters;
    let spindle = Spindle { running: false, speed: None, sense: None, rest };
    let expected = [
        SpindleOption::SpeedLimit(900.0),
        SpindleOption::Range(Some(GearRange::Highest)),
        SpindleOption::Hold(SpindleHold::Oriented, Some(45.0)),
        SpindleOption::Unread(Some("TURBO")),
    ];
    assert_eq!(Vec::from_iter(spindle.options()), expected);
}
