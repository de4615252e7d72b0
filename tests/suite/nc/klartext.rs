//! Heidenhain's blocks.

use super::cycles::{called, cycles};
use super::*;
use cltape::cl::{Cycle, CycleKind::*, Feed, Retract};

#[test]
fn a_feed_holds_and_fmax_does_not() {
    let rows = rows("heidenhain", &klartext_program("L X+1 F100 | L Y-2,5 FMAX | L IX+2 R0"));
    let found: Vec<_> = rows[1..].iter().map(|row| (&*row.kind, row.tip.x, row.tip.y)).collect();
    assert_eq!(found, [("feed", 1., 0.), ("rapid", 1., -2.5), ("feed", 3., -2.5)]);
    assert_eq!(rows[3].feed, Some(100.0));
}

#[test]
fn inch_feeds_count_tenths() {
    let program = "0 BEGIN PGM T INCH | 1 L X+0 Y+0 Z+0 FMAX | 2 L X+1 F125 | 3 END PGM T INCH";
    assert_eq!(rows("heidenhain", program)[1].feed, Some(12.5));
}

#[test]
fn arcs_go_about_the_pole() {
    for (blocks, arc) in [
        ("CC X+5 Y+0 | C X+5 Y+5 DR-", "arc 5,5,10 about 5,0,10 0,0,-1 90"),
        ("CC IX+5 IY+0 | C X+0 Y+0 DR+", "arc 0,0,10 about 5,0,10 0,0,1 360"),
        ("CC X+5 Y+0 | CP IPA+450 IZ-2 DR+", "arc 5,-5,8 about 5,0,10 0,0,1 450"),
        ("CC X+5 Y+0 | CP IPA-720 IZ-2 DR-", "arc 0,0,8 about 5,0,10 0,0,-1 720"),
        ("CC X+5 Y+0 | CP PA+90 DR+", "arc 5,5,10 about 5,0,10 0,0,1 270"),
        ("CR X+5 Y+5 R-5 DR-", "arc 5,5,10 about 0,5,10 0,0,-1 270"),
    ] {
        assert_eq!(path("heidenhain", &klartext_program(&format!("{blocks} F100")))[1], arc, "{blocks}");
    }
}

#[test]
fn tools_and_switches_act_in_their_turn() {
    let blocks = "L Z+0 R0 FMAX M91 | TOOL CALL 4 Z S900 | TOOL DEF 5 | ; ROUGH | L X+1 Y+1 Z+1 FMAX M3 | \
        TOOL CALL S700 | M3 | L X+2 RL F50 M8 | L X+3 RL | L X+4 R0 M9 | CYCL DEF 9.0 DWELL TIME | CYCL DEF 9.1 DWELL 1.5 | M30";
    assert_eq!(
        said("heidenhain", &klartext_program(blocks)),
        "PARTNO T | RAPID | GOTO/0,0,10 | SPINDL/OFF | LOADTL/4 | SELCTL/5 | PPRINT ROUGH | SPINDL/900,RPM,CLW | RAPID | \
         GOTO/1,1,1 | SPINDL/700,RPM,CLW | COOLNT/FLOOD | CUTCOM/LEFT | FEDRAT/50,MMPM | GOTO/2,1,1 | GOTO/3,1,1 | \
         CUTCOM/OFF | GOTO/4,1,1 | COOLNT/OFF | DELAY/1.5 | REWIND"
    );
}

/// From a surface at Z1 to Z-4, starting 2 above it.
fn definition(number: u32, parameters: &str) -> String {
    format!(
        "CYCL DEF {number} NAME ~\n  Q200=2 ;CLEARANCE ~\n  Q201=-5 ~\n  Q203=+1 ~\n  {}",
        parameters.replace(' ', " ~\n  ")
    )
}

#[test]
fn cycles_are_read_from_their_parameters() {
    let universal = "Q204=8 Q206=60 Q202=2 Q210=0 Q211=0 Q208=MAX Q256=0.2";
    for (number, parameters, cycle) in [
        (200, "Q204=8 Q206=60 Q202=5 Q210=0 Q211=0.5 Q395=0", Cycle { dwell: 0.5, ..called() }),
        (200, "Q204=0 Q206=60 Q202=5 Q210=0 Q211=0", Cycle { retract: Retract::Height(2.0), ..called() }),
        (200, "Q204=8 Q206=60 Q202=2 Q210=0 Q211=0", Cycle { kind: Deep, pecks: vec![2.0], ..called() }),
        (
            203,
            &format!("{universal} Q212=0.5 Q205=1.5 Q213=0"),
            Cycle { kind: Deep, pecks: vec![2.0, 1.5], ..called() },
        ),
        (203, &format!("{universal} Q212=0 Q205=0 Q213=2"), Cycle { kind: BreakChip, pecks: vec![2.0], ..called() }),
        (207, "Q204=8 Q239=+1.25", Cycle { kind: Tap, feed: Some(Feed::PerRevolution(1.25)), ..called() }),
    ] {
        let program =
            klartext_program(&format!("TOOL CALL S500 | M3 | {} | CYCL CALL", definition(number, parameters)));
        assert_eq!(cycles("heidenhain", &program), [cycle], "{parameters}");
    }
    let mixed = definition(203, &format!("{universal} Q212=0 Q205=0 Q213=1"));
    run("heidenhain", &klartext_program(&mixed)).refused("both breaks chips and comes out");
}

#[test]
fn a_cycle_runs_where_it_is_called() {
    let blocks = definition(200, "Q204=8 Q206=60 Q202=5 Q210=0 Q211=0") + " | CYCL CALL | L X+1 FMAX M99 | L X+2 FMAX";
    assert_eq!(
        path("heidenhain", &klartext_program(&blocks))[1..],
        ["hole 0,0,1 depth 5", "rapid 1,0,9", "hole 1,0,1 depth 5", "rapid 2,0,9"]
    );
}

#[test]
fn a_cut_after_rigid_tapping_needs_the_spindle_started_again() {
    let blocks = format!("TOOL CALL S500 | M3 | {} | CYCL CALL | L X+1 F100", definition(207, "Q204=8 Q239=1"));
    run("heidenhain --strict", &klartext_program(&blocks)).refused("left the spindle still");
}

#[test]
fn what_the_control_would_refuse_is_refused() {
    for (blocks, why) in [
        ("L X+1", "has no feed"),
        ("L X+1 X+2 FMAX", "another word of its kind"),
        ("L X+Q5 FMAX", "cannot be read"),
        ("L B+5 FMAX", "has no B axis"),
        ("C X+1 Y+1 DR+ F9", "no centre"),
        ("CC X+5 Y+0 | C X+10.02 Y+0 DR+ F9", "this arc's radius is"),
        ("CC X+5 Y+0 | C X+10 Y+0 Z+9 DR+ F9", "cannot leave its plane"),
        ("CC X+5 Y+0 | CP IPA+90 DR- F9", "same sign"),
        ("CC X+5 Y+0 | C X+10 Y+0 DR+ RL F9", "on an arc"),
        ("L X+1 RL F9 | L X+2 RR", "changes sides"),
        ("CYCL CALL", "no cycle has been defined"),
        ("CYCL DEF 200 DRILLING Q200=2", "has no Q203"),
        ("CYCL DEF 7.0 DATUM SHIFT", "cycle 7.0 is not known"),
        ("CALL LBL 1", "subprograms"),
        ("M128", "M128 is not known"),
        ("M30 | L X+1 FMAX", "after the end"),
    ] {
        run("heidenhain", &klartext_program(blocks)).refused(why);
    }
    run("heidenhain", "0 BEGIN PGM T MM | 1 M30").refused("END PGM is missing");
    run("heidenhain", "0 BEGIN PGM T MM | 1 END PGM T INCH").refused("does not match");
    run("heidenhain", "0 BEGIN PGM T MM | 1 CYCL DEF 200 ~").refused("has no end");
    run("heidenhain", &milling("X1")).refused("BEGIN PGM");
}
