//! What each dialect's statements mean.

use super::*;
use crate::support::{cl_text, moves};
use cltape::geom::Vec3;

#[test]
fn the_same_circle_turns_one_way_in_nx_and_the_other_in_creo() {
    let arc = "GOTO/10,0,0\nCIRCLE/0,0,0,0,0,1,10\nGOTO/0,10,0";
    let makino = format!("PPRINT/APTCL-SPEC,MAKINO-FF,1\nUNITS/MM\n{arc}\n");
    assert_eq!([nx(arc), makino].map(|text| path(&text).remove(1)), [CLOCKWISE; 2]);
    assert_eq!(
        [creo(arc), solidworks(&arc.replace(",10\nG", "\nG"))].map(|text| path(&text).remove(1)),
        [ANTICLOCKWISE; 2]
    );
    assert_eq!(sketch("cl-import --dialect nx", creo(arc))[1], CLOCKWISE);
    for (word, arc_row) in [("CLOCKWISE", CLOCKWISE), ("COUNTERCLOCKWISE", ANTICLOCKWISE)] {
        assert_eq!(path(&camworks(&arc.replace(",10\nG", &format!(",10,{word}\nG"))))[1], arc_row);
    }
}

#[test]
fn every_tool_that_reads_the_stream_recognises_text() {
    let text = nx("GOTO/10,0,0\nCIRCLE/0,0,0,0,0,-1,10,0.06,0.5,6,0\nGOTO/0,10,0");
    for tool in ["cl-transform", "cl-weed"] {
        assert_eq!(sketch(tool, &text)[1], ANTICLOCKWISE);
    }
    assert!(pipe("apt-post --machine linuxcnc", &text).text().contains("G3 X0. Y10. I-10. J0."));
}

#[test]
fn nx_times_counts_the_unfinished_turn() {
    let helix = |end: &str| {
        path(&nx(&format!("GOTO/10,0,0\nCIRCLE/0,0,-3,0,0,-1,10,0.06,0.5,6,0,TIMES,3\nGOTO/{end}"))).remove(1)
    };
    assert_eq!(helix("0,10,-3"), "arc 0,10,-3 about 0,0,-3 0,0,1 810");
    assert_eq!(helix("10,0,-3"), "arc 10,0,-3 about 0,0,-3 0,0,1 1080");
}

#[test]
fn an_arc_that_ends_at_its_start_is_a_whole_turn() {
    let text = creo("GOTO / 0, 0, 4\nCIRCLE / 0, 0, 0,  $\n 0, -1, 0, 4\nGOTO / 0, 0, 4");
    assert_eq!(path(&text)[1], "arc 0,0,4 about 0,0,0 0,-1,0 360");
}

#[test]
fn a_short_goto_keeps_the_axis_in_nx_and_stands_upright_in_solidworks() {
    let points = "GOTO/0,0,0,0,0.6,0.8\nGOTO/1,0,0";
    assert_eq!(path(&nx(points))[1], "feed 1,0,0 axis 0,0.6,0.8");
    assert_eq!(path(&solidworks(points))[1], "feed 1,0,0");
    assert_eq!(path(&catia("TLAXIS/ 1.000000, 0.000000, 0.000000\nGOTO  / 1, 0, 0"))[0], "feed 1,0,0 axis 1,0,0");
    pipe("cl-import", cl_text(points)).refused("--dialect");
    warns(&creo(points), "the tilted one before it is kept");
}

#[test]
fn a_rapid_covers_one_point_and_each_move_keeps_its_line() {
    let text = nx("RAPID\nGOTO/0,0,5\nGOTO/0,0,0 $$ 0,0,-1\nPAINT/COLOR,31\nGOTO/1,0,0\nGOHOME/0,0,50");
    assert_eq!(path(&text), ["rapid 0,0,5", "feed 0,0,0", "feed 1,0,0", "rapid 0,0,50"]);
    let rows = moves("cl-import", &text);
    assert_eq!(
        rows.iter().map(|row| (row.line.unwrap(), row.feed)).collect::<Vec<_>>(),
        [(4.0, None), (5.0, Some(250.0)), (7.0, Some(250.0)), (8.0, None)]
    );
}

#[test]
fn every_layout_of_cycle_has_the_one_meaning() {
    let drill = "CYCLE/DRILL,RAPTO,2,FEDTO,-12,MMPM,90";
    let deep = "CYCLE/DEEP,RAPTO,2,FEDTO,-12,STEP,5,3,MMPM,90,RTRCTO,25";
    for (text, meaning) in [
        (nx("CYCLE/DRILL,RAPTO,2.0000,FEDTO,-12.0000,RTRCTO,AUTO,MMPM,90"), &*format!("{drill},RTRCTO,AUTO")),
        (nx("CYCLE/DRILL,RAPTO,14,FEDTO,0.0000,MMPM,90"), "CYCLE/DRILL,RAPTO,14,FEDTO,0,MMPM,90"),
        (nx("CYCLE/DRILL,DEEP,STEP,5,3,RAPTO,2,FEDTO,-12,RTRCTO,25,MMPM,90"), deep),
        (creo("CYCLE / DRILL, DEPTH, 12, MMPM, 90, CLEAR,$\n 2"), drill),
        (creo("CYCLE / DRILL, DEPTH, 12, MMPM, 90, CLEAR, 2, RAPTO, 1"), drill),
        (creo("CYCLE / TAP, DEPTH, 12, TPI, 20, CLEAR, 2"), "CYCLE/TAP,RAPTO,2,FEDTO,-12,MMPR,1.27"),
        (solidworks("CYCLE/INIT\nCYCLE/DRILL,FEDTO,12.,MMPM,90.,RAPTO,2.,DWELL,0"), drill),
        (solidworks("CYCLE/DEEP2,FEDTO,12.,1STPECK,5.,SUBPECK,3.,MMPM,90.,RAPTO,2.,RTRCTO,25."), deep),
        (catia("CYCLE/DRILL,   12.000000,    2.000000"), "CYCLE/DRILL,RAPTO,2,FEDTO,-12"),
        (catia("CYCLE/DRILL,DEPTH,12,MMPM,90,CLEAR,2,RETURN,0"), &format!("{drill},RTRCTO,0")),
        (camworks("CYCLE/ ON \nCYCLE/ DRILL,G98,12,PECKING,5,3,MMPM,90,2,25 40 DWELL,0 "), deep),
        (camworks("CYCLE/ CDRILL G99,12,DWELL,0.5,MMPM,90,2,25,40"), &format!("{drill},DWELL,0.5")),
        (cl_text("MODE/MILL; PARTNO/'A'; CYCLE/DRILL, 12, MMPM, 90, 25, RAPTO, 23"), &format!("{drill},RTRCTO,25")),
        (
            cl_text("MODE/MILL; PARTNO/'A'; CYCLE/BRKCHP, 12, INCR, 4, MMPM, 90, 2"),
            "CYCLE/BRKCHP,RAPTO,2,FEDTO,-12,STEP,4,MMPM,90",
        ),
        (
            cl_text("MODE/MILL; PARTNO/'A'; CYCLE/BORE, 12, MMPM, 90, 2, ORIENT, 0"),
            "CYCLE/BORE,NODRAG,RAPTO,2,FEDTO,-12,MMPM,90,ORIENT,0",
        ),
    ] {
        assert_eq!(only("CYCLE", &text)[0], meaning, "{text}");
    }
}

#[test]
fn a_tool_change_ends_a_cycle_that_was_left_on() {
    let text = solidworks("CYCLE/DRILL,FEDTO,5.,MMPM,90.,RAPTO,2.\nGOTO/1,1,0\nLOAD/TOOL,2\nGOTO/2,2,0");
    assert_eq!(path(&text), ["hole 1,1,0 depth 5", "feed 2,2,0"]);
    warns(&text, "a tool change ends the drilling cycle");
}

#[test]
fn solidworks_insert_is_a_note_and_others_are_gcode() {
    assert_eq!(only("PPRINT", &solidworks("INSERT/Stock Size X144. Y34.")), ["PPRINT Stock Size X144. Y34."]);
    assert_eq!(only("INSERT", &creo("INSERT / G54 $")), ["INSERT G54"]);
}

#[test]
fn catia_wraps_lines_anywhere_and_gives_arcs_a_tangent() {
    let long_comment = format!("{:<71}$\nGOTO/9,9,9", "$$ A NAME THAT RUNS ON");
    let circle =
        "AUTOPS\nINDIRV/ 0.0, 1.0, 0.0\nTLON,GOFWD/ (CIRCLE/ 0.0, 0.0, 0.0,$\n 1$\n0.0),ON,(LINE/ 0,0,0, 0,10,0)";
    assert_eq!(path(&catia(&format!("{long_comment}\nGOTO  / 10, 0, 0\n{circle}"))), ["feed 10,0,0", ANTICLOCKWISE]);
    assert_eq!(path(&catia(&format!("GOTO  / 10, 0, 0\n{}", circle.replace(" 1.0,", "-1.0,"))))[1], CLOCKWISE);
    let cylinder = "GOTO/0,3,0\nINDIRV/0,0,-1\nTLON,GOFWD/(CYLNDR/0,0,0,1,0,0,3),ON,2,INTOF,(PLANE/PERPTO,$\n\
        (PLANE/(POINT/0,0,0),PERPTO,(VECTOR/1,0,0)),(POINT/0,0,0),(POINT/0,-3,0))";
    assert_eq!(path(&catia(cylinder))[1], "arc 0,-3,0 about 0,0,0 -1,0,0 180");
    let helix = "GOTO/2,0,0\nHELICAL/CENTER,0,0,0,INDIRV,0,-1,0,AXIS,0,0,1,PITCH,1,RADIUS,2,ANGLE,360,HEIGHT,1,ROUN$\nD,1,END,2,0,-1";
    assert_eq!(path(&catia(helix))[1], "arc 2,0,-1 about 0,0,0 0,0,-1 360");
    let creo_form =
        "GOTO / 10, 0, 0\nINDIRV / 0, 7, 0\nTLON\nGOFWD / ( CIRCLE / 0, 0, 0, 10 ), ON, ( LINE / 0, 0, 0, 0, 10, 0 )";
    assert_eq!(path(&creo(creo_form))[1], ANTICLOCKWISE);
}

#[test]
fn catia_repeats_loadtl_to_select_a_length_offset() {
    let text =
        catia("$$ TOOLCHANGEBEGINNING\nLOADTL/4,1,1\n$$ TOOLCHANGEEND\n$$ OPERATION NAME : Pocket.1\nLOADTL/4,2");
    assert_eq!(
        statements("cl-import", &text)[2..5],
        ["LOADTL/4,ADJUST,1", "$$ OPERATION Pocket.1", "TLCOMP/4,ADJUST,2"]
    );
}

#[test]
fn shop_words_pass_through() {
    let text = catia("CHANNEL,1\nSYNC/,,,\nPART_OPE/Phase d'usinage.1\nSYN/'TLAXIS','$$*TLAXIS'\nPPFUN/A=2,LF");
    assert_eq!(
        statements("cl-import", &text)[2..7],
        ["CHANNEL/1", "SYNC/,,,", "PART_OPE/'Phase d''usinage.1'", "SYN/'TLAXIS','$$*TLAXIS'", "PPFUN/'A=2',LF"]
    );
}

#[test]
fn operations_in_different_frames_say_so_and_the_points_are_not_moved() {
    let operation = |origin: &str| nx(&format!("MSYS/{origin},1,0,0,0,1,0\nGOTO/1,2,3"));
    let text = operation("3,3,0") + &operation("3,3,0") + &operation("0,0,-9");
    assert_eq!(path(&text), ["feed 1,2,3"; 3]);
    assert_eq!(only("FRAME", &text), ["FRAME/1,0,0,3,0,1,0,3,0,0,1,0", "FRAME/1,0,0,0,0,1,0,0,0,0,1,-9"]);
    assert!(pipe("apt-post --machine linuxcnc", &text).messages.contains("another machining frame"));
}

#[test]
fn a_tool_that_is_named_but_never_loaded_is_changed_by_hand() {
    let operation =
        |tool: &str, load: &str| format!("TOOL PATH/OP,TOOL,{tool}\n{load}\nFEDRAT/IPM,9\nGOTO/1,2,3\nEND-OF-PATH\n");
    let text =
        [operation("A", "LOAD/TOOL,7,ADJUST,17"), operation("A", ""), operation("B", ""), operation("A", "")].concat();
    assert_eq!(only("LOADTL", &text), ["LOADTL/7,ADJUST,17,'A'", "LOADTL/0,MANUAL,'B'", "LOADTL/7,ADJUST,17,'A'"]);
    warns(&text, "changed by hand");
}

#[test]
fn nx_tool_data_and_listing_headers() {
    let text = format!(
        "Information listing created by :  me\nDate : 12/3/2020\n{}Tool Path Listing has 9 lines.",
        nx("TLDATA/MILL,10,2,75,0,0")
    );
    assert_eq!(only("CUTTER", &text), ["CUTTER/10,2,3,2,0,0,75"]);
    assert_eq!(only("$$", &text), ["$$ OPERATION 1ST-OP.A"]);
}

#[test]
fn camworks_turns_its_table_in_radians() {
    let text = camworks(
        "TLAXIS/ 0,-1,0\nROTABL/ 1.570796,AAXIS,TABLE,CCLW \nROTABL/ -0.000000,BAXIS,TABLE,CCLW\nRAPID/ \nGOTO/ 1,2,3\nROTABL/ -1.570796,AAXIS,TABLE,CCLW",
    );
    assert_eq!(only("ROT", &text), ["ROTATE/AAXIS,INCR,90", "ROTATE/AAXIS,INCR,-90"]);
    assert_eq!(path(&text), ["rapid 1,2,3"]);
    pipe("apt-post --machine linuxcnc", &text).refused("ROTATE");
}

#[test]
fn each_camworks_operation_turns_its_table_from_zero() {
    let side = "TLAXIS/ 0,-1,0\nROTABL/ 1.570796,AAXIS,TABLE,CCLW\nRAPID/\nGOTO/ 1,2,3";
    let text = camworks(&format!("{side}\nOPFEATEND/A\nOPFEATSTART/B\n{side}"));
    assert_eq!(only("ROT", &text), ["ROTATE/AAXIS,INCR,90", "ROTATE/AAXIS,INCR,-90"].repeat(2));
}

#[test]
fn fusion_gives_arcs_their_angle() {
    let text = cl_text(
        "MODE/MILL; LOADTL/3, 0, 50, 13; GOTO/10, 0, 0; MOVARC/0, 0, 0, 0, 0, -1, 10, ANGLE, 630; GOTO/0, 10, -2",
    );
    assert_eq!(path(&text)[1], "arc 0,10,-2 about 0,0,0 0,0,-1 630");
    assert_eq!(only("LOADTL", &text), ["LOADTL/3,ADJUST,13"]);
    assert_eq!(
        path(&cl_text("GOTO/10,0,0; MOVARC/ CENTER,0,0,0,AXIS,0,0,1,RADIUS,10,ANGLE,90; GOTO/0,10,0"))[1],
        ANTICLOCKWISE
    );
}

#[test]
fn classic_points_show_the_sense_whatever_the_vector() {
    let point =
        |degrees: f64| format!("{:.5},{:.5},0", 10.0 * degrees.to_radians().cos(), 10.0 * degrees.to_radians().sin());
    let chorded = |step: f64, count: u32, word: &str| {
        let points: Vec<_> = (1..=count).map(|n| point(step * f64::from(n))).collect();
        // The last move is a chord, which ends on the circle too.
        path(&cl_text(&format!(
            "GOTO/10,0,0; CIRCLE/0,0,0,0,0,1,10; GOTO/{}; GOTO/-10,0,0",
            points.join(&format!(";{word}"))
        )))
    };
    assert_eq!(chorded(15.0, 6, "GOTO/")[1..], [ANTICLOCKWISE, "feed -10,0,0"]);
    assert_eq!(chorded(-30.0, 9, "")[1..], [CLOCKWISE, "feed -10,0,0"]);
}

#[test]
fn a_spline_becomes_chords_within_the_tolerance() {
    // On the knots 0, 0.5, 1, these are the control points of (12 t, 12 t², 0).
    let text = nx(
        "GOTO/0,0,0\nNURBS/\nKNOT/0.5\nKNOT/1.0\nCNTRL/2,0,0\nCNTRL/6,2,0\nCNTRL/10,8,0\nCNTRL/12,12,0\nGOTO/20,12,0",
    );
    let tips: Vec<Vec3> = moves("cl-import --tolerance 0.01", &text).iter().map(|row| row.tip).collect();
    let (curve, after) = tips.split_at(tips.len() - 1);
    assert_eq!((curve[curve.len() - 1], after[0].x), (Vec3::new(12.0, 12.0, 0.0), 20.0));
    for pair in curve.windows(2) {
        let (middle, chord) = ((pair[0] + pair[1]) / 2.0, pair[1] - pair[0]);
        assert!((pair[1].y - pair[1].x.powi(2) / 12.0).abs() < 1e-12);
        assert!((middle.y - middle.x.powi(2) / 12.0) * chord.x / chord.norm() <= 0.01);
    }
    assert!(curve.len() < 40);
}

#[test]
fn weights_make_a_spline_a_circle() {
    let text = nx("GOTO/10,0,0\nNURBS/3\nKNOT/1\nCNTRL/10,10,0,0.7071067811865476\nCNTRL/0,10,0,1");
    assert!(moves("cl-import", &text).iter().all(|row| (row.tip.norm() - 10.0).abs() < 1e-12));
}

#[test]
fn units_are_stated_or_given_or_assumed_with_a_warning() {
    let inch = nx("GOTO/1,2,3").replace("MMPM", "IPM");
    warns(&inch, "inches are assumed, because its feeds are in IPM");
    assert_eq!(only("UNITS", &inch), ["UNITS/INCHES"]);
    assert_eq!(pipe("cl-import --strict --units inch", &inch).status, 0);
    assert_eq!(moves("cl-import --units mm", &inch)[0].feed, Some(250.0 * 25.4));
    assert_eq!(moves("cl-import --units inch", catia("GOTO/1,2,3"))[0].feed, Some(200.0));
    pipe("cl-import --units inch", creo("")).refused("cl-transform --units");
    pipe("cl-import", nx("GOTO/1,2,3") + &inch).refused("--units");
    pipe("cl-import", creo("UNITS / INCHES")).refused("units cannot change");
}

#[test]
fn a_file_reads_the_same_however_it_is_saved() {
    let clean = catia("TPRINT/Fraise \u{e9}bauche\nGOTO  / -1.5, 2, 3");
    let utf16: Vec<u8> = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = clean.replace('\n', "\r").chars().map(|c| c as u8).chain([0x1a]).collect();
    let typeset = format!("\u{feff}{}", clean.trim_end().replace('\n', "\r\n").replace(" -1", "\u{a0}\u{2212}1"));
    for saved in [utf16, latin, typeset.into_bytes()] {
        assert_eq!(statements("cl-import", saved), statements("cl-import", &clean));
    }
    assert_eq!(only("PPRINT", &clean), ["PPRINT Fraise \u{e9}bauche"]);
}

#[test]
fn an_nx_cycle_may_lack_pecks_and_depth() {
    let text = nx("CYCLE/DRILL,DEEP,RAPTO,3.0000,FEDTO,0.0000,MMPM,90\nGOTO/1,2,3\nCYCLE/OFF");
    assert_eq!(only("CYCLE", &text)[0], "CYCLE/DRILL,RAPTO,3,FEDTO,0,MMPM,90");
    warns(&text, "one stroke");
    warns(&text, "no depth");
}

#[test]
fn ends_that_differ_only_by_rounding_make_a_full_helix_turn_or_a_warning_if_flat() {
    let text = |end: &str| nx(&format!("GOTO/10,0,0\nCIRCLE/0,0,0,0,0,-1,10\nGOTO/{end}"));
    // atan(0.0001 / 10) is 0.000573 degrees.
    assert_eq!(path(&text("10,0.0001,-1"))[1], "arc 10,0.0001,-1 about 0,0,0 0,0,1 360.001");
    assert_eq!(path(&text("10,-0.0001,-1"))[1], "arc 10,-0.0001,-1 about 0,0,0 0,0,1 359.999");
    let contour = "GOTO/10,0,0\nINDIRV/0,1,0\nTLON,GOFWD/(CIRCLE/0,0,0,10),ON,(LINE/0,0,0,10,-0.00001,0)";
    for text in [text("10,0,0"), text("10,-0.0001,0"), catia(contour)] {
        warns(&text, "a whole turn or none");
    }
    assert_eq!(pipe("cl-import --strict --units mm", text("10,0.0001,0")).status, 0);
}

#[test]
fn missing_commas_and_empty_fields_are_tolerated() {
    let text = catia("CUTTER/10,,5,,,,50\nSPINDL/900CCLW\nFEDRAT/80.5MMPM,\nM1SYNC/1\nARR\u{ca}T");
    assert_eq!(
        statements("cl-import", &text)[2..7],
        ["CUTTER/10", "SPINDL/900,RPM,CCLW", "FEDRAT/80.5,MMPM", "M1SYNC/1", "ARR\u{ca}T"]
    );
    warns(&catia("SPINDL/12OO,CLW"), "neither a number nor a word");
}

#[test]
fn the_rest_of_a_wrapped_catia_comment_is_not_a_statement() {
    assert_eq!(path(&catia("$$ Contour $\nd'\u{e9}bauche (1)\n$$ COST IN $\nRAPID\nGOTO/1,2,3")), ["rapid 1,2,3"]);
}

#[test]
fn the_move_onto_a_classic_circle_may_follow_its_record() {
    let text = cl_text("GOTO/20,0,0; CIRCLE/0,0,0,0,0,1,10; GOTO/10,0,0; GOTO/8,6,0; GOTO/6,8,0; GOTO/0,10,0");
    assert_eq!(path(&text), ["feed 20,0,0", "feed 10,0,0", ANTICLOCKWISE]);
}
