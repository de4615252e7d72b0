//! Travel limits, the way back from a tool change, cuts with the spindle off, and work offsets.

use super::*;

#[test]
fn travel_is_checked_along_arcs_and_at_the_bottoms_of_holes() {
    let small = "extends = 'fanuc'\n[axes]\ny.travel = [-9.5, 50]\nz = { travel = [-300, 0], origin = -290 }\n";
    let half = |sense: i32| format!("FEDRAT/9; FROM/10,0,0; MOVARC/0,0,0,0,0,{sense},10,ANGLE,180; GOTO/-10,0,0");
    assert_eq!(post(small, &half(1)).status, 0);
    let outcome = post(small, &half(-1));
    outcome.refused("takes Y to -10, beyond its travel of -9.5 to 50");
    assert!(outcome.bytes.is_empty() && outcome.messages.contains("standard input:5"));
    post(small, "CYCLE/DRILL,RAPTO,1,FEDTO,-11,MMPM,9; GOTO/0,0,0").refused("takes Z to -11");
    let program =
        "CUTTER/1\nFEDRAT/5\nFROM/0,0,0\nAUTOPS\nINDIRV/0,1,0\nTLON,GOFWD/(LINE/YAXIS),ON,(LINE/0,3,1,3)\nFINI";
    let outcome = post_with("apt-translate | apt-calc | apt-post", small, program);
    assert!(outcome.messages.contains("to 1.9685") && outcome.messages.contains("<stdin>:6"), "{}", outcome.messages);
}

#[test]
fn after_a_tool_change_the_tool_goes_across_before_it_comes_down() {
    let change = "LOADTL/2; RAPID; GOTO/5,6,2";
    for machine in ["linuxcnc", "fanuc", "haas", "grbl", "basic-mill"] {
        assert!(added(machine, change).0.replace("G43 H2 Z", "Z").ends_with("G0 X5. Y6. | Z2."), "{machine}");
    }
    assert!(added("fanuc", "LOADTL/2; RAPID; GOTO/5,6,90").0.ends_with("G0 X5. Y6. | G43 H2 Z90."));
    // A machine that has not gone to the top may still be low.
    assert!(added("grbl", "LOADTL/2; RAPID; GOTO/5,6,90").0.ends_with("G0 Z90. | X5. Y6."));
    assert!(
        added("fanuc", "LOADTL/2; GOTO/5,6,2")
            .0
            .ends_with("S1000 M3 | G0 X0. Y0. | G43 H2 Z10. | G1 X5. Y6. Z2. F100.")
    );
}

#[test]
fn a_cut_with_the_spindle_off_is_warned_of() {
    expect("fanuc", "SPINDL/OFF; RAPID; GOTO/1,0,10", "M5 | G0 X1.", "");
    expect("fanuc", "SPINDL/OFF; GOTO/1,0,10", "M5 | X1. F100.", "spindle off");
}

#[test]
fn another_machining_frame_takes_another_work_offset() {
    let operation =
        |x: u32| format!("TOOL PATH/A\nMSYS/{x},0,0,1,0,0,0,1,0\nFEDRAT/MMPM,9\nRAPID\nGOTO/1,2,3\nEND-OF-PATH\n");
    let text = [0, 50, 0].map(operation).concat();
    let tape = pipe("apt-post --verify --machine haas", &text).text();
    assert_eq!(tape.lines().filter(|line| ["G54", "G55"].contains(line)).collect::<Vec<_>>(), ["G54", "G55", "G54"]);
    assert_eq!(pipe("apt-post --verify --machine basic-mill", &text).text().matches("SET THE ORIGIN").count(), 2);
}
