//! Travels, tool changes, arcs after rounding, comments, and the listing.

use super::*;
use crate::support::seeded;
use proptest::prelude::*;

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

#[test]
fn arcs_have_their_plane_their_sense_and_a_feed() {
    // Seen from +Y, Z turns to X anticlockwise.
    expect("linuxcnc", "FEDRAT/7; MOVARC/0,0,0,0,1,0,10,ANGLE,90; GOTO/10,0,0", "G18 G3 X10. Z0. I0. K-10. F7.", "");
    let twice = "MOVARC/1,0,10,0,0,-1,1,ANGLE,180; GOTO/2,0,10; RAPID; GOTO/0,0,10; MOVARC/1,0,10,0,0,-1,1,ANGLE,720; GOTO/0,0,8";
    expect("grbl", twice, "G17 G2 X2. Y0. I1. J0. | G0 X0. | G2 X0. Y0. Z9. I1. J0. | X0. Y0. Z8. I1. J0.", "");
    expect("heidenhain", "MOVARC/1,0,10,0,0,1,1,ANGLE,270; GOTO/1,1,8", "CC X+1 Y+0 | CP IPA+270 IZ-2 DR+", "");
    assert!(!added("basic-mill", "MOVARC/1,0,10,0,0,1,1,ANGLE,270; GOTO/1,1,8").0.contains("G3"));
}

#[test]
fn an_arc_too_small_for_the_control_is_a_line() {
    expect("grbl", "MOVARC/0,50,10,0,0,1,50,ANGLE,0.0004; GOTO/0.00035,0,10", "", "");
    expect("grbl", "MOVARC/0,50,10,0,0,1,50,ANGLE,0.01; GOTO/0.0087,0,10", "X0.009", "");
}

#[test]
fn text_stays_a_comment() {
    let text = "PPRINT MSG, a) G0 Z-9 (50%); \u{e9}t\u{e9}? ~ok! \u{4e2d}";
    for (machine, comment) in [
        ("linuxcnc", "(- MSG, a] G0 Z-9 [50_]_ ete? ~ok! _)"),
        ("grbl", "(- MSG, a] G0 Z-9 [50_]_ ete   ok  _)"),
        ("fanuc", "(- MSG  A  G0 Z-9  50    ETE   OK)"),
        ("heidenhain", "; MSG, a] G0 Z-9 [50_]_ ete?  ok! _"),
    ] {
        let tape = pipe(&format!("apt-post --verify --machine {machine}"), format!("UNITS/MM\n{text}\nFINI")).text();
        assert!(tape.lines().any(|line| line.ends_with(comment)), "{tape}");
    }
    let long = post("grbl", &format!("PPRINT {}; PPRINT LOAD TOOL 9; STOP", "WORD ".repeat(99))).text();
    assert!(long.lines().all(|line| line.len() <= 79) && long.contains("(- LOAD TOOL 9)"));
}

#[test]
fn the_listing_tells_the_operator_everything() {
    let folder = tempfile::tempdir().unwrap();
    let text = cl_text(
        "PARTNO LID; CUTTER/6; LOAD/TOOL,3,TLSET,70; PPRINT MIND THE CLAMP; SPINDL/900; FROM/0,0,5; FEDRAT/50; GOTO/0,0,-20; GOTO/75,0,-20; DELAY/30",
    );
    std::fs::write(folder.path().join("lid.cl"), text).unwrap();
    let tape = pipe_in(folder.path(), "apt-post --machine grbl --listing lid.txt lid.cl", "").text();
    let listing = std::fs::read_to_string(folder.path().join("lid.txt"))
        .unwrap()
        .split(' ')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    let length = format!("Tape length: {} characters", tape.len());
    for line in [
        &*length,
        "Machining time: 2.5 min",
        "X 0 to 75",
        "Z -20 to 5",
        "tool 3, diameter 6, set length 70, by hand",
        "* LOAD TOOL 3",
        "MIND THE CLAMP",
        "X75. 10 GOTO/75,0,-20",
    ] {
        assert!(listing.contains(line), "{line}: {listing}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn grbl_accepts_every_arc_as_it_is_printed(inch: bool, arcs in prop::collection::vec((-3.5..2.0f64, 0.0..6.3f64, -2.5..2.6f64), 20)) {
        let (mut at, mut text) = ([0.0f64; 2], format!("UNITS/{}\nFEDRAT/9\nFROM/0,0,0\n", if inch { "INCHES" } else { "MM" }));
        let mut length = 0.0;
        for (size, towards, sweep) in arcs {
            let (radius, degrees) = (10f64.powf(size), 10f64.powf(sweep));
            let (centre, end) = ([at[0] - radius * towards.cos(), at[1] - radius * towards.sin()], towards + degrees.to_radians());
            (at, length) = ([centre[0] + radius * end.cos(), centre[1] + radius * end.sin()], length + radius * degrees.to_radians());
            text += &format!("MOVARC/{},{},0,0,0,1,{radius},ANGLE,{degrees}\nGOTO/{},{},0\n", centre[0], centre[1], at[0], at[1]);
        }
        let (mut at, mut made) = ([0.0f64; 2], 0.0);
        for block in words(&pipe("apt-post --verify --machine grbl", text + "FINI").text()) {
            let end = [*block.get(&'X').unwrap_or(&at[0]), *block.get(&'Y').unwrap_or(&at[1])];
            made += match (block.get(&'I'), block.get(&'J')) {
                (Some(&i), Some(&j)) => {
                    let last = [end[0] - at[0] - i, end[1] - at[1] - j];
                    let allowed = if inch { 0.005 / 25.4 } else { 0.005 };
                    prop_assert!((i.hypot(j) - last[0].hypot(last[1])).abs() <= allowed);
                    let sweep = (last[1].atan2(last[0]) - (-j).atan2(-i)).rem_euclid(std::f64::consts::TAU);
                    i.hypot(j) * if end == at { std::f64::consts::TAU } else { sweep }
                }
                _ => (end[0] - at[0]).hypot(end[1] - at[1]),
            };
            at = end;
        }
        prop_assert!((made - length).abs() < 0.05, "an arc has become a circle, or none");
    }
}

#[test]
fn a_long_run_of_cuts_gives_the_same_tape_with_a_listing_as_without() {
    // A listing sends every point through all the stages. Some points here round to the one before.
    let points = (0..600)
        .map(|n: i32| format!("GOTO/{},{},{}", f64::from(n / 2) * 0.37 - 50.0, n / 7, f64::from(n % 5 / 3) * -0.0123));
    let points: Vec<String> = points.collect();
    let between = [
        "FEDRAT/200",
        "SEQNO/10,INCR,5",
        "OPSKIP/ON",
        "OPSKIP/OFF",
        "CUTCOM/LEFT,1",
        "CUTCOM/OFF",
        "ORIGIN/5,0,0",
        "STOP",
        "LOADTL/2",
        "RAPID",
    ];
    let body: Vec<String> =
        points.chunks(60).zip(between).map(|(run, word)| format!("{word};{}", run.join(";"))).collect();
    let text = crate::support::cl_text(&format!("LOADTL/1;SPINDL/900,CLW;FROM/0,0,9;{}", body.join(";")));
    let folder = tempfile::tempdir().unwrap();
    for profile in cltape::machine::built_in() {
        let tape = |more: &str| {
            crate::support::pipe_in(folder.path(), &format!("apt-post --machine {} {more}", profile.name()), &text)
        };
        let (plain, listed) = (tape(""), tape("--listing list"));
        assert!(
            (plain.status, &plain.bytes, &plain.messages) == (listed.status, &listed.bytes, &listed.messages),
            "{}",
            profile.name()
        );
        assert!(plain.status == 0 || profile.name() != "linuxcnc", "{}", plain.messages);
    }
}
