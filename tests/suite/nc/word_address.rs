//! Moves, feeds and commands in word address.

use super::*;

#[test]
fn every_word_address_machine_reads_a_line_and_an_arc() {
    for machine in ["linuxcnc", "linuxcnc-xyzac", "grbl", "fanuc", "haas", "haas-umc750", "basic-mill", "siemens840d"] {
        let units = if machine == "siemens840d" { "G710" } else { "G21" };
        let program = format!("{units} | N10 G0 X5. Y0. Z1. | g1z-1.F100. | G3 X0. Y5. I-5. | M30");
        let wanted = ["rapid 5,0,1", "feed 5,0,-1", "arc 0,5,-1 about 0,0,-1 0,0,1 90"];
        assert_eq!(path(machine, &program), wanted, "{machine}");
    }
}

#[test]
fn moves_have_their_lines_and_feeds() {
    let rows = rows("linuxcnc", &milling("G1 X1 F100 |  | X2 | G91 X2 F50 | G95 S200 M3 F0.1 Y1"));
    let found: Vec<_> = rows.iter().map(|row| (row.line.unwrap(), row.tip.x, row.feed)).collect();
    assert_eq!(found[1..], [(3., 1., Some(100.)), (5., 2., Some(100.)), (6., 4., Some(50.)), (7., 4., Some(20.))]);
}

#[test]
fn no_move_is_written_until_the_position_is_known_again() {
    let program = milling("G91 G28 Z0. | G90 | G0 X7. | Z5. | T2 M6 | G0 X1. Y2. | G43 H2 Z3. | G53 G0 Z0. | Z4.");
    assert_eq!(path("fanuc", &program), ["rapid 0,0,10", "rapid 7,0,5", "rapid 1,2,3", "rapid 1,2,4"]);
}

#[test]
fn going_home_passes_through_the_point_in_its_block() {
    assert_eq!(path("fanuc", &milling("G91 G28 Z5.")), ["rapid 0,0,10", "rapid 0,0,15"]);
}

#[test]
fn a_new_work_offset_is_a_frame() {
    let text = said("linuxcnc", &milling("G54 | G0 X1 | G56 | X2 Y3 | Z4"));
    assert!(text.ends_with("GOTO/1,0,10 | FRAME/1,0,0,2,0,1,0,0,0,0,1,0 | RAPID | GOTO/2,3,4 | REWIND"), "{text}");
}

#[test]
fn numbers_without_a_point_count_increments_only_where_the_control_counts_them() {
    assert_eq!(path("linuxcnc", &milling("X10"))[1], "rapid 10,0,10");
    assert_eq!(path("fanuc", &milling("X10"))[1], "rapid 0.01,0,10");
    assert_eq!(path("haas", "G20 | G0 X10 Y0 Z1. | M30"), ["rapid 0.001,0,1"]);
    run("haas --strict", &milling("X10")).refused("count of least increments");
}

#[test]
fn later_units_are_converted_to_the_first() {
    let rows = rows("linuxcnc", &milling("G20 | G1 X1 F10"));
    assert_eq!((rows[1].tip.x, rows[1].feed), (25.4, Some(254.0)));
}

#[test]
fn units_come_before_commands_that_were_ahead_of_them() {
    assert_eq!(statements("nc-read --machine grbl", "M8\nG20\nM2\n"), ["UNITS/INCHES", "COOLNT/FLOOD", "END", "FINI"]);
    assert_eq!(statements("nc-read --machine grbl --units mm", "M2\n"), ["UNITS/MM", "END", "FINI"]);
}

#[test]
fn arcs_turn_as_seen_from_the_positive_end_of_their_normal() {
    for (blocks, arc) in [
        ("G2 X5 Y5 I5", "arc 5,5,10 about 5,0,10 0,0,-1 90"),
        ("G18 G2 X5 Z5 I5", "arc 5,0,5 about 5,0,10 0,-1,0 90"),
        ("G19 G3 Y5 Z5 J5", "arc 0,5,5 about 0,5,10 1,0,0 90"),
        ("G2 X5 Y5 R5", "arc 5,5,10 about 5,0,10 0,0,-1 90"),
        ("G2 X5 Y5 R-5", "arc 5,5,10 about 0,5,10 0,0,-1 270"),
        ("G3 I5", "arc 0,0,10 about 5,0,10 0,0,1 360"),
        ("G3 X10 Z4 I5 P3", "arc 10,0,4 about 5,0,10 0,0,1 900"),
        ("G90.1 G18 G2 X5 Z5 I5 K10", "arc 5,0,5 about 5,0,10 0,-1,0 90"),
    ] {
        assert_eq!(path("linuxcnc", &milling(&format!("F100 {blocks}")))[1], arc, "{blocks}");
    }
}

#[test]
fn a_sinumerik_has_its_own_words_for_arcs() {
    let program = "G71 | G0 X0 Y0 Z0 | G3 X5 Y5 CR=-5 F100 | G2 X5 Y5 Z-6 I1 TURN=2 ; down | M30";
    assert_eq!(
        path("siemens840d", program)[1..],
        ["arc 5,5,0 about 5,0,0 0,0,1 270", "arc 5,5,-6 about 6,5,0 0,0,-1 1080"]
    );
}

#[test]
fn a_sinumeriks_feeds_are_in_inches_only_after_g700() {
    let feed = |units| rows("siemens840d", &format!("{units} | G0 X0 Y0 Z0 | G1 X1 F254 | M30"))[1].feed;
    assert_eq!((feed("G70"), feed("G70 | G700")), (Some(10.0), Some(254.0)));
}

#[test]
fn the_radius_test_is_the_controls() {
    let half = |radius: f64, error: f64| milling(&format!("G2 X{:.4} I{radius:.1} F100.", 2.0 * radius + error));
    for (machine, radius, passes, fails) in [
        ("grbl", 1.0, 0.004, 0.006),
        ("grbl", 100.0, 0.09, 0.11),
        ("grbl", 900.0, 0.4, 0.6),
        ("linuxcnc", 1.0, 0.027, 0.03),
    ] {
        assert_eq!(path(machine, &half(radius, passes)).len(), 2);
        run(machine, &half(radius, fails)).refused("this arc's radius is");
    }
}

#[test]
fn a_tool_has_the_register_that_is_applied_before_its_first_move() {
    assert_eq!(
        said("haas", "G21 | T3 M6 | T4 | S900 M4 | G0 X0. Y0. M8 | G43 H13 Z1. | S800 | M19 | M30"),
        "SPINDL/OFF | LOADTL/3,ADJUST,13 | SELCTL/4 | SPINDL/900,RPM,CCLW | COOLNT/FLOOD | RAPID | GOTO/0,0,1 | \
         SPINDL/800,RPM,CCLW | SPINDL/OFF | END"
    );
    assert_eq!(
        said("siemens840d", "G71 | T3 | M6 | D1 | T4 | SPOS=90 | M30"),
        "SPINDL/OFF | LOADTL/3 | SELCTL/4 | SPINDL/OFF | END"
    );
    run("haas --strict", &milling("T1 M6 | G0 X0. Y0. Z1.")).refused("no length offset");
}

#[test]
fn a_request_for_a_tool_is_a_change_only_if_a_stop_follows() {
    assert_eq!(
        said(
            "linuxcnc",
            "G21 | G0 X0 Y0 Z0 | (msg, Load tool 7: drill) | M0 | G0 X1 Y1 | Z1 | (LOAD TOOL 8) | Z2 | M0 | M2"
        ),
        "RAPID | GOTO/0,0,0 | LOADTL/7,MANUAL | STOP | RAPID | GOTO/1,1,1 | PPRINT LOAD TOOL 8 | RAPID | GOTO/1,1,2 | STOP | END"
    );
}

#[test]
fn dwells_are_in_each_controls_unit() {
    for (machine, block) in [
        ("linuxcnc", "G21 | G4 P2"),
        ("grbl", "G21 | G04 P2."),
        ("fanuc", "G21 | G4 P2000"),
        ("fanuc", "G21 | G4 X2."),
        ("haas", "G21 | G4 P2."),
        ("haas", "G21 | G4 P2000"),
        ("siemens840d", "G71 | G4 F2"),
    ] {
        assert!(said(machine, &format!("{block} | M30")).starts_with("DELAY/2 |"), "{machine}: {block}");
    }
}

#[test]
fn coolant_and_stops_are_commands() {
    assert_eq!(
        said("haas", "% | O01000 (LID) | G21 | M88 | M89 | M83 | M84 (DRY) | M1 | M00 | M30 | %"),
        "PARTNO LID | COOLNT/THRU | COOLNT/OFF | AIR/ON | PPRINT DRY | AIR/OFF | OPSTOP | STOP | END"
    );
    assert_eq!(said("linuxcnc", "G21 | M7 M8 | M9 | M30"), "COOLNT/MIST | COOLNT/FLOOD | COOLNT/OFF | REWIND");
    assert_eq!(said("linuxcnc", "% | G21 | %"), "END");
}

#[test]
fn compensation_comes_before_its_move_and_leaves_the_path() {
    assert_eq!(
        said("fanuc", &milling("G40 | G1 G42 D5 X1. F10. | G40 X2.")),
        "RAPID | GOTO/0,0,10 | CUTCOM/RIGHT,5 | FEDRAT/10,MMPM | GOTO/1,0,10 | CUTCOM/OFF | GOTO/2,0,10 | END"
    );
}

#[test]
fn marked_blocks_run_unless_the_switch_is_on() {
    let program = milling("/N5 X1 | N6 /Y1 | Z1");
    assert_eq!(path("linuxcnc", &program)[3], "rapid 1,1,1");
    assert_eq!(path("linuxcnc --block-delete", &program)[1..], ["rapid 0,0,1"]);
    assert_eq!(path("grbl --block-delete", &program)[3], "rapid 1,1,1");
}

#[test]
fn a_listing_around_the_program_is_passed_over_with_a_warning() {
    let program = format!("Listing made by (nobody | % | Olid_top | {} | % | It has 6 lines.", milling("X1."));
    assert_eq!(path("haas", &program), ["rapid 0,0,10", "rapid 1,0,10"]);
    run("haas --strict", &program).refused("outside the two % lines");
}

#[test]
fn the_bendix_adds_up_increments_and_has_a_feedrate_number() {
    // 10 x 20 inches a minute over half an inch is F400.
    let rows =
        rows("bendix3 --from 1,1,-2", "% | N1G00Z+5000 | N2G01X+3000Y-4000F400 | N3T2M06 | N4G01X+1F9000 | N5M02");
    let found: Vec<_> = rows.iter().map(|row| (&*row.kind, <[f64; 3]>::from(row.tip))).collect();
    assert_eq!(
        found,
        [("from", [1., 1., -2.]), ("rapid", [1., 1., -1.5]), ("feed", [1.3, 0.6, -1.5]), ("feed", [1.3001, 0.6, -1.5])]
    );
    assert!((rows[2].feed.unwrap() - 20.0).abs() < 1e-9 && (rows[3].feed.unwrap() - 0.09).abs() < 1e-9);
}

#[test]
fn an_end_code_between_reels_is_a_break() {
    assert_eq!(
        said("bendix3", "% | N1G00X+10000 | N2M30 |  |  | % | N3G00X+10000 | N4M02"),
        "FROM/0,0,0 | RAPID | GOTO/1,0,0 | BREAK | RAPID | GOTO/2,0,0 | END"
    );
}

#[test]
fn a_program_reads_alike_however_it_was_saved() {
    let text = lines(&milling("X-1 (caf\u{e9})"));
    let wide: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [format!("\u{feff}{}", text.replace('\n', "\r\n")).into(), text.replace('\n', "\r").into(), wide] {
        assert_eq!(sketch("nc-read --machine linuxcnc", saved), ["rapid 0,0,10", "rapid -1,0,10"]);
    }
}
