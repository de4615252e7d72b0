use super::*;
use crate::support::{cl_text, moves, pipe, seeded, sketch, statements};
use cltape::filter::linearize::{Options, linearize};

pub fn linearized(path: &[Record], tolerance: f64, longest: Option<f64>) -> Vec<Record> {
    let (mut options, mut out) = (Options::default(), vec![]);
    (options.tolerance, options.longest) = (Some(tolerance), longest);
    linearize(&mut Vec::from(path).into_iter(), &options, &mut out, &mut Default::default()).unwrap();
    out
}

/// What a cycle makes of one hole at the origin, from 10 above it: heights, with `R` before a rapid's, and commands.
#[track_caller]
fn spelt_out(cycle: &str) -> String {
    let text =
        cl_text(&format!("LOADTL/1,TLANGL,90; SPINDL/99; FEDRAT/7; FROM/0,0,10; CYCLE/{cycle}; GOTO/0,0,0; CYCLE/OFF"));
    let said = statements("cl-linearize --cycles", text);
    said[5..said.len() - 1].join(" ").replace("RAPID GOTO/0,0,", "R").replace("GOTO/0,0,", "")
}

#[test]
fn each_kind_of_cycle_is_spelt_out() {
    let by_hand = "SPINDL/OFF PPRINT FREE THE BORING TOOL FROM THE WALL BY HAND STOP R2 SPINDL/ON";
    for (cycle, strokes) in [
        ("DRILL", "R2 -6 R2"),
        ("DRILL,DWELL,0.5,RTRCTO,5", "R2 -6 DELAY/0.5 R5"),
        ("DRILL,RTRCTO,AUTO", "R2 -6 R10"),
        ("DRILL,DEEP,STEP,3,2", "R2 -3 R2 R-2.746 -5 R2 R-4.746 -6 R2"),
        ("BRKCHP,STEP,3", "R2 -3 R-2.746 -6 R2"),
        ("TAP", "R2 -6 SPINDL/ON,CCLW 2 SPINDL/ON,CLW"),
        ("BORE", "R2 -6 2"),
        ("BORE,RAPOUT", "R2 -6 R2"),
        ("BORE,DRAG", "R2 -6 SPINDL/OFF R2 SPINDL/ON"),
        ("BORE,MANOP", &format!("R2 -6 {by_hand}")),
        ("BORE,NODRAG,ORIENT,90", &format!("R2 -6 {by_hand}")),
    ] {
        assert_eq!(spelt_out(&format!("{cycle},RAPTO,2,FEDTO,-6")), strokes, "{cycle}");
    }
    assert!(spelt_out("CSINK,DIAMTR,8,RAPTO,2").starts_with("R2 -4"));
    assert_eq!(spelt_out("MANUAL"), "PPRINT DO THE WORK AT THIS POINT BY HAND STOP");
}

#[test]
fn a_cycle_has_its_own_feed_and_gives_the_old_one_back() {
    let text = cl_text(
        "FEDRAT/100; FROM/0,0,9; CYCLE/MILL,RAPTO,1,FEDTO,-2,MMPM,30; GOTO/0,0,0; GOTO/5,0,0; CYCLE/OFF; GOTO/5,5,1",
    );
    assert_eq!(
        sketch("cl-linearize --cycles", &text)[1..],
        ["rapid 0,0,1", "feed 0,0,-2", "feed 5,0,-2", "rapid 5,0,1", "feed 5,5,1"]
    );
    let feeds: Vec<_> = moves("cl-linearize --cycles", &text).iter().filter_map(|row| row.feed).collect();
    assert_eq!(feeds, [30.0, 100.0, 100.0]);
    pipe("cl-linearize --cycles", text.replace("FEDRAT/100", "")).refused("no feed rate");
}

#[test]
fn the_tool_rises_before_it_crosses_to_a_higher_hole() {
    let text = cl_text("FEDRAT/9; CYCLE/DRILL,RAPTO,1,FEDTO,-2; GOTO/0,0,0; GOTO/5,0,8");
    assert_eq!(sketch("cl-linearize --cycles", &text)[2..5], ["rapid 0,0,1", "rapid 0,0,9", "rapid 5,0,9"]);
    assert_eq!(sketch("cl-linearize --max-length 1", &text), ["hole 0,0,0 depth 2", "hole 5,0,8 depth 2"]);
}

#[test]
fn a_retract_is_spelt_out_and_the_move_after_one_is_never_split_from_below() {
    let text = cl_text("FROM/0,0,0; CLRSRF/2; RETRCT; RAPID; GOTO/4,0,2; GOHOME");
    assert_eq!(sketch("cl-linearize --cycles", &text)[1..], ["rapid 0,0,2", "rapid 4,0,2", "rapid 0,0,0"]);
    assert!(moves("cl-linearize --max-length 1", &text)[1..].iter().all(|row| row.tip.z == 2.0));
}

#[test]
fn the_first_move_in_a_new_frame_is_not_split_from_a_point_of_the_old_one() {
    let text = cl_text("FROM/0,0,0; GOTO/1,0,0; FRAME/1,0,0,50,0,1,0,0,0,0,1,0; GOTO/7,0,0; GOTO/9,0,0");
    assert_eq!(
        sketch("cl-linearize --max-length 1", text)[1..],
        ["feed 1,0,0", "feed 7,0,0", "feed 8,0,0", "feed 9,0,0"]
    );
}

#[test]
fn a_milling_cycle_comes_up_before_the_tool_is_changed() {
    let text = cl_text("FEDRAT/7; FROM/0,0,10; CYCLE/MILL,RAPTO,2,FEDTO,-6; GOTO/0,0,0; GOTO/5,0,0; LOADTL/2");
    let said = statements("cl-linearize --cycles", text).join(" ");
    assert!(said.contains("GOTO/5,0,-6 RAPID GOTO/5,0,2 LOADTL/2"), "{said}");
}

#[test]
fn a_split_move_turns_its_axis_evenly() {
    let text = cl_text("FROM/0,0,0; GOTO/3,0,0,1,0,0");
    assert_eq!(
        sketch("cl-linearize --max-length 1", text)[1..],
        ["feed 1,0,0 axis 0.5,0,0.866", "feed 2,0,0 axis 0.866,0,0.5", "feed 3,0,0 axis 1,0,0"]
    );
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn chords_keep_the_tolerance_and_the_length(path in any_path(), tolerance in 0.01..0.5f64, longest in 0.5..30.0f64) {
        let straight = linearized(&path, tolerance, Some(longest));
        prop_assert!(straight.iter().all(|record| !matches!(record.body, Body::Arc(_))));
        let (old, new) = (corners(&path, 1000.0), corners(&straight, 1.0));
        prop_assert!(new.windows(2).all(|pair| (pair[1].tip - pair[0].tip).norm() <= longest * (1.0 + 1e-9)));
        prop_assert!(strays(&new, &old) <= tolerance && strays(&old, &new) <= tolerance);
    }
}
