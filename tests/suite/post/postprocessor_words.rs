//! Each statement of NBSIR 80-2073.2 and each older word: on a machine that has the feature, and on one that lacks it.

use super::*;

const GEARED: &str = "extends = 'linuxcnc'\n[spindle]\nranges = [{ fastest = 1200, blocks = 'M41' }, { fastest = 4000, blocks = 'M42' }]\n\
    [feed]\nranges = [{ fastest = 200, blocks = 'M45' }, { fastest = 900, blocks = 'M46' }]\n\
    [blocks]\nheads = { 2 = 'M62' }\nspindle_lock = 'M20'\nspindle_neutral = 'M40'\n\
    [clamps]\n1 = { on = 'M68', off = 'M69' }\nzaxis = { on = 'M14', off = 'M15' }\n";

#[test]
fn air_and_coolant() {
    expect("haas", "AIR/ON; AIR/OFF; COOLNT/THRU; COOLNT/OFF", "M83 | M84 | M88 | M89", "");
    expect("linuxcnc", "AIR/ON", "(MSG, TURN THE AIR ON) | M5 | M1", "no air jets");
    expect("linuxcnc", "COOLNT/ON; COOLNT/MIST; COOLNT/FLOOD,OFF; COOLNT/OFF; COOLNT/ON", "M8 | M9 | M7 | M9 | M7", "");
    expect("basic-mill", "COOLNT/FLOOD; COOLNT/OFF", "(TURN FLOOD COOLANT ON) | (TURN FLOOD COOLANT OFF)", "(2 times)");
}

#[test]
fn clamps() {
    expect(GEARED, "CLAMP/1; CLAMP/ALL,OFF", "M68 | M69 | M15", "");
    expect(GEARED, "CLAMP/ZAXIS; GOTO/0,0,5; GOTO/1,0,5", "M14 | M15 | Z5. | M14 | X1.", "");
    expect("linuxcnc", "CLAMP/PALLET,OFF", "(MSG, UNCLAMP PALLET)", "");
}

#[test]
fn the_spindle() {
    expect("linuxcnc", "COOLNT/ON; SPINDL/OFF; SPINDL/ON,CCLW", "M8 | M5 | M9 | S1000 M4", "");
    // 30 m/min over 10 pi mm.
    expect("linuxcnc", "CUTTER/10; SPINDL/30,SMM; SPINDL/30,SMM,MAXRPM,800", "S955 M3 | S800 M3", "");
    // And over 20 pi mm, for the next cutter.
    expect("linuxcnc", "CUTTER/10; SPINDL/30,SMM; CUTTER/20; GOTO/1,0,10", "S955 M3 | S477 M3 | X1. F100.", "");
    expect("linuxcnc", "SPINDL/ORIENT,90", "M5 | M19 R90.", "");
    expect("linuxcnc", "SPINDL/LOCK", "M5 | (MSG, LOCK THE SPINDLE) | M0", "stops for the operator");
    expect(GEARED, "SPINDL/LOCK; SPINDL/NEUTRL", "M5 | M20 | M40", "");
    expect(
        GEARED,
        "SPINDL/2000; SPINDL/500; SPINDL/500,RANGE,HIGH",
        "M5 | M42 | S2000 M3 | M5 | M41 | S500 M3 | M5 | M42 | S500 M3",
        "",
    );
    expect(GEARED, "SPINDL/9000,RANGE,LOW", "M5 | M42 | S4000 M3", "a higher one is used");
    expect("linuxcnc", "SPINDL/500,RANGE,2", "S500 M3", "RANGE in SPINDL has no effect");
    let by_hand = "extends = 'basic-mill'\nwithout = ['blocks.spindle_clockwise', 'blocks.spindle_anticlockwise', 'blocks.spindle_off']\n";
    expect(
        by_hand,
        "SPINDL/600,CCLW,RANGE,LOW",
        "(RUN THE SPINDLE AT 600 RPM ANTICLOCKWISE IN RANGE 1) | M0",
        "no spindle control",
    );
    let unset = post("linuxcnc", "SPINDL/ON; FROM/0,0,0");
    assert!(unset.text().contains("S500 M3") && unset.messages.contains("runs at 500 rpm"));
}

#[test]
fn feeds() {
    expect("linuxcnc", "FEDRAT/IPM,10; GOTO/1,0,10; FEDRAT/0.2,MMPR; GOTO/2,0,10", "X1. F254. | X2. F200.", "");
    expect(GEARED, "FEDRAT/5000; GOTO/1,0,10", "M46 | X1. F900.", "beyond the fastest");
    expect(GEARED, "FEDRAT/50,RANGE,HIGH; GOTO/1,0,10", "M46 | X1. F50.", "");
    let bare = "FEDRAT/MMPR,0.1; FEDRAT/0.2; GOTO/1,0,10; FEDRAT/120; GOTO/2,0,10";
    expect("linuxcnc", bare, "X1. F200. | X2. F120.", "");
    expect("linuxcnc", "RAPID; GOTO/1,0,10; GOTO/2,0,10", "G0 X1. | G1 X2.", "");
    expect("linuxcnc", "SET/RAPFED,2000; RAPID; GOTO/1,0,10; GOTO/2,0,10", "X1. F2000. | X2. F100.", "");
    post("linuxcnc", "FROM/0,0,0; GOTO/1,0,0").refused("no feed rate");
    assert!(
        pipe("apt-post --machine linuxcnc --feed 75 --verify", cl_text("FROM/0,0,0; GOTO/1,0,0"))
            .text()
            .contains("G1 X1. F75.")
    );
}

#[test]
fn delays_are_in_each_controls_unit_whatever_the_lengths() {
    for (machine, blocks) in [
        ("linuxcnc", "G4 P1.5 | G4 P0.6"),
        ("fanuc", "G4 P1500 | G4 P600"),
        ("haas", "G4 P1.5 | G4 P0.6"),
        ("siemens840d", "G4 F1.5 | G4 F0.6"),
    ] {
        expect(machine, "DELAY/1.5; DELAY/REV,10", blocks, "");
    }
    expect("haas", "DELAY/2", "G4 P2.", "");
    expect("heidenhain", "DELAY/2", "CYCL DEF 9.0 DWELL TIME | CYCL DEF 9.1 DWELL 2", "");
    expect("bendix3", "DELAY/2", "", "no dwell");
}

#[test]
fn a_stop_switches_off_and_the_next_cut_switches_on() {
    let again = "S1000 M3 | M8 | G1 X1. Y0. Z10. F100.";
    expect("linuxcnc", "COOLNT/ON; STOP; GOTO/1,0,10", &format!("M8 | M9 | M5 | M0 | {again}"), "");
    expect("linuxcnc", "COOLNT/ON; OPSTOP; GOTO/1,0,10", &format!("M8 | M9 | M5 | M1 | {again}"), "");
    expect("linuxcnc", "COOLNT/ON; BREAK; GOTO/1,0,10", &format!("M8 | M9 | M5 | (BREAK) | M0 | {again}"), "");
    expect("extends = 'grbl'\nwithout = ['blocks.optional_stop']\n", "OPSTOP", "", "no optional stop");
    expect("linuxcnc", "END", "M5 | M0", "goes on after END");
}

#[test]
fn the_tape_itself() {
    expect("bendix3", "TMARK; LEADER/2; BREAK; SPINDL/ON", "% |  |  | M05 | M02 | S1000M03", "");
    expect("fanuc", "TMARK; LEADER/36", "(TMARK) | (LEADER 36)", "");
    expect(
        "fanuc",
        "PPRINT BREAK; PPRINT LEADER 3; PPRINT BREAK EDGES",
        "(- BREAK) | (- LEADER 3) | (BREAK EDGES)",
        "",
    );
    expect("extends = 'grbl'\nwithout = ['comments']\n", "LEADER/2", "", "LEADER 2 does not reach the tape");
    assert!(post("bendix3", "FROM/0,0,0; END; LEADER/2").text().ends_with("M02\n\n\n"));
    assert!(post("linuxcnc", "SPINDL/9; FROM/0,0,0; REWIND; END").text().ends_with("M5\nM30\n%\n"));
    assert!(post("linuxcnc", "FROM/0,0,0; END").text().ends_with("M2\n%\n"));
    expect(
        "linuxcnc",
        "PPRINT Check the clamps; INSERT G4 P1 (as it is); AUXFUN/7; PREFUN/61",
        "(Check the clamps) | G4 P1 (as it is) | M07 | G61",
        "",
    );
    expect("linuxcnc", "INSERT G4 P1 $; INSERT M1$", "G4 P1 | M1", "");
    expect("bendix3", "PPRINT CHECK THE CLAMPS", "", "CHECK THE CLAMPS");
}

#[test]
fn block_numbers_and_skipping() {
    let numbers = |statements: &str| {
        let tape = post("linuxcnc", &format!("FROM/0,0,0; {}", statements.replace('*', "DELAY/1"))).text();
        tape.lines().filter_map(|line| line.strip_suffix("G4 P1.")).map(str::trim).collect::<Vec<_>>().join(",")
    };
    assert_eq!(numbers("*; SEQNO/ON; *; *; SEQNO/500; *; *; SEQNO/OFF; *; SEQNO/ON; *"), ",N1,N2,N500,N3,,N4");
    assert_eq!(numbers("SEQNO/100,INCR,5; *; *; SEQNO/INCR,10,2; *; *; *"), "N100,N105,N115,,N125");
    expect(
        "linuxcnc",
        "OPSKIP/ON; GOTO/5,0,10; OPSKIP/OFF; GOTO/5,1,10",
        "/G1 X5. Y0. Z10. F100. | G1 X5. Y1. Z10. F100.",
        "",
    );
    expect("grbl", "OPSKIP/ON; GOTO/5,0,10", "X5.", "no block delete");
    expect("fanuc", "SEQNO/100000; GOTO/5,0,10", "X5.", "no block numbers over 99999");
    expect("heidenhain", "SEQNO/5", "", "numbers every block");
}

#[test]
fn places() {
    expect("linuxcnc", "GOTO/3,0,0; GOHOME", "X3. Z0. | G0 X0. Z10.", "straight from the end of a cut");
    expect("linuxcnc", "CLRSRF/25; GOTO/3,0,0; RETRCT; GOHOME", "X3. Z0. | G0 Z25. | X0. Z10.", "");
    expect("linuxcnc", "SET/HOMEPT,7,8,90; RAPID; GOTO/0,0,20; GOHOME", "G0 Z20. | X7. Y8. Z90.", "");
    expect("linuxcnc", "CLRSRF/25; CLRSRF/OFF; RETRCT", "G53 G0 Z0.", "goes to the top of Z");
    expect("linuxcnc", "CLEARP/25; CLRSRF/OFF; CLRSRF/ON; RETRCT", "G0 Z25.", "");
    post("grbl", "FROM/0,0,0; RETRCT").refused("no clearance plane");
    expect("linuxcnc", "ORIGIN/1,2,3; TRANS/10,0; GOTO/1,2,3", "X10. Z0.", "");
    // The machine's X lies along the part's Y.
    expect("linuxcnc", "ORIGIN/0,0,0,0,0,90; GOTO/1,2,10", "X2. Y-1.", "");
    expect("linuxcnc", "PIVOTZ/5", "", "PIVOTZ has no effect");
}

#[test]
fn tools() {
    let change = "M5 | G53 G0 Z0.";
    expect("linuxcnc", "LOADTL/3,ADJUST,13; SELCTL/4", &format!("{change} | T3 M6 | G43 H13 | T4"), "");
    expect("linuxcnc", "TURRET/2", &format!("{change} | T2 M6 | G43 H2"), "");
    let selected = "SELECT/TOOL,5,TLANGL,90,TLSET,80; LOAD/TOOL";
    expect(
        "linuxcnc",
        selected,
        &format!("T5 | {change} | (TOOL 5 - SET LENGTH 80 - TIP ANGLE 90) | T5 M6 | G43 H5"),
        "",
    );
    expect("basic-mill", selected, "M5 | (LOAD TOOL 5 - SET LENGTH 80 - TIP ANGLE 90) | M0", "");
    expect("linuxcnc", "LOAD/TOOL,6,MANUAL", &format!("{change} | (MSG, LOAD TOOL 6) | M0 | G43 H6"), "");
    expect("grbl", "SET/TLCHG,-50,60,40; LOADTL/2", "M5 | G0 Z40. | X-50. Y60. | (LOAD TOOL 2) | M0", "");
    expect(
        "fanuc",
        "SET/TLCHG,-50,60; LOADTL/2,MANUAL; RAPID; GOTO/1,2,3",
        "M5 | G91 G28 Z0. | G90 | G0 X-50. Y60. | (LOAD TOOL 2) | M0 | G0 X1. Y2. | G43 H2 Z3.",
        "",
    );
    expect("linuxcnc", "TOOLNO/7,LENGTH,90", "(TOOLNO 7 LENGTH 90)", "no LOADTL loads this one");
    expect(GEARED, "SELECT/HEAD,2", "M62", "");
    expect("linuxcnc", "SELECT/HEAD,LEFT", "", "no other head");
    post("extends = 'haas'\nformat.largest_tool = 20\n", "LOADTL/21").refused("go up to 20");
}

#[test]
fn cutter_compensation_starts_and_ends_on_a_line() {
    let profile = "CUTCOM/4; CUTCOM/LEFT; GOTO/0,0,0; GOTO/5,0,0; CUTCOM/OFF; GOTO/9,0,0; CUTCOM/ON; GOTO/9,5,0; CUTCOM/RIGHT,7; GOTO/9,9,0";
    expect("fanuc", profile, "Z0. | G17 G41 D4 X5. | G40 X9. | G41 D4 Y5. | G40 | G42 D7 Y9.", "");
    expect("heidenhain", "CUTCOM/RIGHT; GOTO/5,0,10; CUTCOM/OFF; GOTO/9,0,10", "L X+5 RR | L X+9 R0", "");
    expect("linuxcnc", "CUTCOM/LEFT,2,ZXPLAN,LENGTH,12; GOTO/0,0,5", "G43 H12 | Z10. F100. | G18 G41 D2 Z5.", "");
    expect("linuxcnc", "CUTCOM/LEFT,2,LENGTH,0; GOTO/5,0,10", "G17 G41 D2 X5.", "");
    expect("linuxcnc", "CUTCOM/LEFT,2,YZPLAN; GOTO/0,5,10", "Y5.", "CUTCOM has no effect");
    expect("linuxcnc", "CUTCOM/2; CUTCOM/ON; GOTO/5,0,10", "X5.", "no side");
    expect("grbl", "CUTCOM/LEFT; GOTO/5,0,10", "X5.", "CUTCOM has no effect");
    post("fanuc", "FEDRAT/9; FROM/1,0,0; CUTCOM/LEFT; MOVARC/0,0,0,0,0,1,1,ANGLE,90; GOTO/0,1,0")
        .refused("only on a line");
}

#[test]
fn modes_and_tolerances() {
    let arc = "MOVARC/0,5,10,0,0,1,5,ANGLE,90; GOTO/5,5,10";
    // Chords of 2 acos(1 - 0.001 / 5) = 2.29 degrees.
    assert_eq!(added("linuxcnc", &format!("SET/MODE,LINEAR; {arc}")).0.split(" | ").count(), 40);
    expect("linuxcnc", &format!("SET/MODE,LINEAR; SET/MODE,CIRCUL; {arc}"), "G17 G3 X5. Y5. I0. J5.", "");
    expect("linuxcnc", "SET/MODE,PARAB", "", "no parabolic");
    expect("linuxcnc", "MCHTOL/0.05", "G64 P0.05", "");
    expect("fanuc", "MCHTOL/0.05", "", "looks ahead for itself");
    expect("fanuc", "LINTOL/0.05", "", "straight without LINTOL");
}

#[test]
fn an_unknown_word_is_warned_of_once_with_a_count() {
    let messages = post("linuxcnc", "FROM/0,0,0; WIBBLE/1; WIBBLE/2; WOBBLE; WIBBLE/3").messages;
    assert!(
        messages.contains("WIBBLE has no effect on linuxcnc (3 times)") && messages.matches("WIBBLE has").count() == 1
    );
}

#[test]
fn every_stage_agrees_on_the_words_that_may_move_the_tool() {
    for word in ["PLUNGE", "MOVETO", "CALSUB", "CSYS"] {
        let program = format!("UNITS/MM\nFROM/0,0,0\n{word}/1\nFINI\n");
        pipe("cl-import", &program).refused("may move the tool");
        pipe("apt-translate | apt-calc | apt-post --machine haas", &program).refused("may move the tool");
        pipe("apt-translate | apt-calc | cl-transform --scale 2", &program).refused("cannot follow the path");
    }
}

#[test]
fn machin_selects_and_the_flag_overrides() {
    let first_line = |flags: &str, machin: &str| {
        pipe(&format!("apt-post {flags}"), cl_text(&format!("MACHIN/{machin}; FROM/0,0,0")))
            .text()
            .lines()
            .take(2)
            .collect::<String>()
    };
    assert_eq!(first_line("", "BENDIX,3"), "N1M02");
    assert_eq!(first_line("", "HAAS,1"), "%O1000 (PART)");
    assert_eq!(first_line("--machine grbl", "BENDIX,3"), "G21G17 G90 G94");
    assert!(pipe("apt-post", cl_text("MACHIN/HAAS,750; FROM/0,0,0,0.6,0,0.8")).text().contains("G234"));
    pipe("apt-post", cl_text("MACHIN/SUNTRN,2")).refused("no profile for this machine");
    assert_eq!(
        pipe("apt-post --list-machines", "")
            .text()
            .lines()
            .map(|line| line.split(' ').next().unwrap())
            .collect::<Vec<_>>(),
        MACHINES
    );
}

#[test]
fn a_clearance_level_is_measured_along_the_tool() {
    // The tip is 0.6 * 10 along the axis from the origin, so 14 short of the level.
    let program = "UNITS/MM\nMULTAX\nCLRSRF/20\nFROM/10,0,0,0.6,0,0.8\nRETRCT\nFINI";
    let tape = post_with("apt-translate | apt-calc | apt-post --verify", "haas-umc750", program).text();
    assert!(tape.contains("X18.4 Z11.2"), "{tape}");
    let moved = "apt-translate | apt-calc | cl-transform --translate 0,0,1 | apt-post";
    assert!(post_with(moved, "haas-umc750", program).text().contains("X18.4 Z12.2"));
    let upright = post_with(moved, "linuxcnc", "UNITS/MM\nCLRSRF/20\nFROM/10,0,0\nRETRCT\nFINI").text();
    assert!(upright.contains("Z21."), "{upright}");
}

#[test]
fn a_later_from_is_gone_to_and_proved() {
    expect("linuxcnc", "FROM/6,0,10; GOTO/6,1,10", "G0 X6. | G1 Y1.", "away from where the tool is");
    expect("linuxcnc", "FROM/0,0,20; GOTO/0,1,20", "G0 Z20. | G1 Y1.", "away from where the tool is");
    expect("linuxcnc", "FROM/6,0,4; GOTO/6,1,4", "G0 X6. | Z4. | G1 Y1.", "away from where the tool is");
    assert_eq!(post("bendix3", "REWIND").text(), "N1M30\n");
}

#[test]
fn a_length_register_is_called_up_with_z() {
    let change = "M5 | G91 G28 Z0. | G90 | T2 M6";
    expect("fanuc", "LOADTL/2; RAPID; GOTO/1,2,3", &format!("{change} | G0 X1. Y2. | G43 H2 Z3."), "");
    expect("fanuc", "LOADTL/2; INSERT G0 Z5.", &format!("{change} | G43 H2 | G0 Z5."), "");
    expect("fanuc", "LOADTL/2; PREFUN/43", &format!("{change} | G43 H2 | G43"), "");
    let again = added("fanuc", "LOADTL/2; RAPID; GOTO/1,2,3; RETRCT; RAPID; GOTO/4,5,6").0;
    assert!(again.ends_with("G91 G28 Z0. | G90 | G0 X4. Y5. | G43 H2 Z6."), "{again}");
    expect("fanuc", "CUTCOM/LENGTH,7; GOTO/1,0,10", "G43 H7 Z10. F100. | X1.", "");
    expect("linuxcnc", "CUTCOM/LENGTH,7; GOTO/1,0,10", "G43 H7 | Z10. F100. | X1.", "");
    expect("linuxcnc-xyzac", "CUTCOM/LENGTH,7; GOTO/4,0,10", "G43 H7 | G94 Z10. F100. | G93 X4. F25.", "");
    let arc = "CUTCOM/LENGTH,7; MOVARC/0,5,10,0,0,1,5,ANGLE,90; GOTO/5,5,10";
    expect("fanuc", arc, "G43 H7 Z10. F100. | G17 G3 X5. Y5. I0. J5.", "");
}

#[test]
fn what_follows_skippable_blocks_does_not_depend_on_them() {
    let ends = |statements: &str, blocks: &str| {
        let made = added("linuxcnc", statements).0;
        assert!(made.ends_with(blocks), "{statements}: {made}");
    };
    let restarted = "COOLNT/ON; STOP; OPSKIP/ON; GOTO/1,0,10; OPSKIP/OFF; GOTO/2,0,10";
    ends(restarted, "/G1 X1. Y0. Z10. F100. | S1000 M3 | M8 | G1 X2. Y0. Z10. F100.");
    ends("COOLNT/ON; OPSKIP/ON; SPINDL/OFF; OPSKIP/OFF; STOP", "/M5 | /M9 | M9 | M5 | M0");
    ends("OPSKIP/ON; LOADTL/2; OPSKIP/OFF; LOADTL/3", "/G43 H2 | M5 | G53 G0 Z0. | T3 M6 | G43 H3");
    assert!(added("fanuc", "OPSKIP/ON; LOADTL/2; OPSKIP/OFF; GOTO/1,0,10").1.contains("under OPSKIP"));
}
