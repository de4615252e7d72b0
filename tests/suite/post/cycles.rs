//! Holes: by the control's cycle where that is exact, and otherwise spelt out.

use super::*;
use crate::support::{Row, rows};

fn holes(kind: &str) -> String {
    format!("CYCLE/{kind},RAPTO,2,FEDTO,-6,MMPM,50; GOTO/5,0,0; GOTO/5,7,0; CYCLE/OFF")
}

#[test]
fn every_hole_goes_to_the_bottom_and_the_peck_is_positive() {
    for (machine, kind, first) in [
        ("fanuc", "DRILL", "G81 X5. Y0. Z-6. R2."),
        ("fanuc", "DRILL,DWELL,0.5", "G82 X5. Y0. Z-6. R2. P500"),
        ("haas", "DRILL,DWELL,0.5", "G82 X5. Y0. Z-6. R2. P0.5"),
        ("fanuc", "DRILL,DEEP,STEP,-2.5", "G83 X5. Y0. Z-6. R2. Q2.5"),
        ("fanuc", "BORE,DEEP,STEP,2,2", "G83 X5. Y0. Z-6. R2. Q2."),
        ("linuxcnc", "BRKCHP,STEP,2", "G73 X5. Y0. Z-6. R2. Q2."),
        ("fanuc", "TAP", "G84 X5. Y0. Z-6. R2."),
        ("fanuc", "BORE", "G85 X5. Y0. Z-6. R2."),
        ("fanuc", "BORE,RAPOUT", "G81 X5. Y0. Z-6. R2."),
        ("linuxcnc", "BORE,DRAG", "G86 X5. Y0. Z-6. R2. P0."),
        ("fanuc", "BORE,NODRAG", "G76 X5. Y0. Z-6. R2. P0 Q0.1"),
    ] {
        expect(machine, &holes(kind), &format!("G17 G99 {first} F50. | Y7. | G80"), "");
    }
    assert!(added("fanuc", &format!("SPINDL/ON,CCLW; {}", holes("TAP"))).0.contains("G74"));
}

#[test]
fn a_positional_cycle_has_its_unit_on_either_side_and_may_lack_its_clearance() {
    for (fields, start) in
        [("6,MMPM,50,2", "2."), ("-6,50,MMPM,2", "2."), ("6,MMPM,50", "2.54"), ("6,50,MMPM,RAPTO,3", "3.")]
    {
        expect(
            "fanuc",
            &format!("CYCLE/DRILL,{fields}; GOTO/5,0,0"),
            &format!("G17 G99 G81 X5. Y0. Z-6. R{start} F50. | G80"),
            "",
        );
    }
}

#[test]
fn a_countersink_is_as_deep_as_its_angle_needs() {
    // Half of 8, over tan 30.
    assert!(
        added("fanuc", "LOAD/TOOL,1,TLANGL,60; CYCLE/CSINK,DIAMTR,8,RAPTO,2; GOTO/0,0,0").0.contains("Z-6.928 R2.")
    );
    let other = "LOAD/TOOL,1,TLANGL,60; CYCLE/CSINK,DIAMTR,8; CYCLE/OFF; LOAD/TOOL,2,TLANGL,90; CYCLE/ON; GOTO/0,0,0";
    assert!(added("fanuc", other).0.contains("Z-4. R2.54"));
    post_with("apt-translate | apt-calc | apt-post", "fanuc", "CYCLE/CSINK,DIAMTR,8,RAPTO,2,IPM,5\nGOTO/0,0,0\nFINI")
        .refused("TLANGL");
}

#[test]
fn the_tool_ends_at_the_retract_height() {
    expect("fanuc", &holes("DRILL,RTRCTO,10"), "G17 G98 G81 X5. Y0. Z-6. R2. F50. | Y7. | G80", "");
    expect(
        "fanuc",
        &holes("DRILL,RTRCTO,4"),
        "G17 G99 G81 X5. Y0. Z-6. R2. F50. | G80 | G0 Z4. | G98 G81 X5. Y7. Z-6. R2. F50. | G80",
        "",
    );
    let again = "CYCLE/DRILL,RAPTO,2,FEDTO,-6; GOTO/5,0,0; CYCLE/OFF; CYCLE/ON,FEDTO,-1; GOTO/9,0,20";
    expect(
        "fanuc",
        again,
        "G17 G99 G81 X5. Y0. Z-6. R2. F100. | G80 | G0 Z22. | G99 G81 X9. Y0. Z19. R22. F100. | G80",
        "",
    );
}

#[test]
fn called_cycles() {
    let cycle = "CYCLE83(2, 0, 2, -6, , , 2.5, 0, 0, 0, 1, 1)";
    expect("siemens840d", &holes("DEEP,STEP,2.5"), &format!("G0 X5 | F50 | {cycle} | G0 Y7 | F50 | {cycle}"), "");
    let definition = "CYCL DEF 200 DRILLING ~ | Q200=2 ~ | Q201=-6 ~ | Q206=50 ~ | Q202=6 ~ | Q210=0 ~ | Q203=0 ~ | Q204=2 ~ | Q211=0";
    expect(
        "heidenhain",
        &holes("DRILL"),
        &format!("L X+5 FMAX | {definition} | CYCL CALL | L Y+7 FMAX | CYCL CALL"),
        "",
    );
    assert!(added("heidenhain", &holes("TAP")).0.contains("Q239=0.05 ~"));
}

#[test]
fn what_the_control_cannot_do_exactly_is_spelt_out() {
    let one = |kind: &str| format!("CYCLE/{kind},RAPTO,2,FEDTO,-6; GOTO/0,0,0");
    expect(
        "fanuc",
        &one("DEEP,STEP,4,1"),
        "G0 Z2. | G1 Z-4. | G0 Z2. | Z-3.746 | G1 Z-5. | G0 Z2. | Z-4.746 | G1 Z-6. | G0 Z2.",
        "",
    );
    expect("fanuc", &one("DEEP,STEP,9,DWELL,1"), "G0 Z2. | G1 Z-6. | G4 P1000 | G0 Z2.", "");
    expect("grbl", &one("TAP"), "G0 Z2. | G1 Z-6. | S1000 M4 | Z2. F100. | S1000 M3", "floating holder");
    expect("grbl", &one("BORE,DRAG"), "G0 Z2. | G1 Z-6. | M5 | G0 Z2. | S1000 M3", "");
    let by_hand =
        "G0 Z2. | G1 Z-6. | M5 | (FREE THE BORING TOOL FROM THE WALL BY HAND) | M0 | G0 X0. Y0. Z2. | S1000 M3";
    expect("fanuc", &one("BORE,MANOP"), by_hand, "");
    expect("fanuc", &one("BORE,NODRAG,ORIENT,90"), by_hand, "asked to free the tool");
    expect(
        "fanuc",
        "COOLNT/ON; CYCLE/MANUAL; GOTO/4,0,0; CYCLE/OFF; GOTO/5,0,10",
        "M8 | G0 X4. | (DO THE WORK AT THIS POINT BY HAND) | M0 | S1000 M3 | M8 | G1 X5. Y0. Z10. F100.",
        "",
    );
    expect(
        "fanuc",
        &format!("{}; GOTO/8,0,0; CYCLE/OFF", one("MILL,MMPM,30")),
        "G0 Z2. | G1 Z-6. F30. | X8. F100. | G0 Z2.",
        "",
    );
    let tilted = post("haas-umc750", "SPINDL/500; CYCLE/DRILL,RAPTO,5,FEDTO,-10,MMPM,50; GOTO/0,0,0,0.6,0,0.8").text();
    assert!(!tilted.contains("G81") && tilted.contains("G1 X-6. Z-8. F50."), "{tilted}");
}

#[test]
fn dangerous_cycles_are_flagged() {
    assert!(added("fanuc", "CYCLE/DRILL,RAPTO,-1,FEDTO,-6; GOTO/0,0,0").1.contains("below the top of the hole"));
    post("fanuc", "CYCLE/TAP,RAPTO,2,FEDTO,-6,MMPM,50; GOTO/0,0,0").refused("spindle that is running");
    post("extends = 'fanuc'\nspindle.fastest = 800\n", "SPINDL/1000; CYCLE/TAP,RAPTO,2,FEDTO,-6,MMPM,50; GOTO/0,0,0")
        .refused("feed and its speed");
}

#[test]
fn one_part_program_makes_the_same_cuts_on_unlike_machines() {
    let stream = pipe("apt-translate samples/flange.apt | apt-calc", "").bytes;
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("flange.cl"), &stream).unwrap();
    for machine in ["fanuc", "heidenhain", "siemens840d", "basic-mill", "linuxcnc-xyzac"] {
        let read_back = format!("apt-post --machine {machine} | nc-read --machine {machine}");
        let report = pipe_in(folder.path(), &format!("{read_back} | cl-diff --tolerance 0.003 flange.cl -"), &stream);
        assert_eq!(report.status, 0, "{machine}: {}", String::from_utf8_lossy(&report.bytes));
        let moves =
            rows(&pipe(&format!("{read_back} | cl-linearize --cycles | cl-print --format csv"), &stream).text());
        // Six holes on a circle of radius 40, and one in the middle.
        let radii: Vec<_> =
            moves.iter().filter(|Row { tip, .. }| tip.z == -11.0).map(|row| row.tip.xy().norm().round()).collect();
        assert_eq!(radii, [40.0, 40.0, 40.0, 40.0, 40.0, 40.0, 0.0], "{machine}");
    }
}

#[test]
fn couplets_that_the_manual_leaves_optional() {
    expect("fanuc", "CYCLE/DRILL,DEEP,FEDTO,-6; GOTO/5,0,0", "G17 G99 G83 X5. Y0. Z-6. R2.54 Q2. F100. | G80", "");
    expect(
        "fanuc",
        "CYCLE/DRILL,DEEP,STEP,-3,-5,RAPTO,2,FEDTO,-6; GOTO/0,0,0",
        "G0 Z2. | G1 Z-3. | G0 Z2. | Z-2.746 | G1 Z-5. | G0 Z2. | Z-4.746 | G1 Z-6. | G0 Z2.",
        "",
    );
}

#[test]
fn the_tool_never_crosses_below_the_tops_of_the_holes() {
    let (sunk, warning) = ("CYCLE/DRILL,RAPTO,-1,FEDTO,-6; GOTO/5,0,0; GOTO/5,7,0", "below the top");
    expect("fanuc", sunk, "G17 G98 G81 X5. Y0. Z-6. R-1. F100. | Y7. | G80", warning);
    expect("grbl", sunk, "G0 X5. | Z-1. | G1 Z-6. | G0 Z10. | Y7. | Z-1. | G1 Z-6. | G0 Z10.", warning);
}
