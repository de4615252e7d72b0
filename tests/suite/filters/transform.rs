use super::*;
use crate::support::{cl_text, pipe, seeded, sketch, statements};
use cltape::filter::transform::{Operation, Options, transform};
use cltape::geom::Affine;
use std::f64::consts::PI;

#[track_caller]
fn after(flags: &str, text: &str) -> Vec<String> {
    let mut said = statements(&format!("cl-transform {flags}"), cl_text(text));
    said.pop();
    said.split_off(1)
}

fn transformed(path: &[Record], operations: &[Operation]) -> Vec<Record> {
    let (mut options, mut out) = (Options::default(), vec![]);
    (options.operations, options.tolerance) = (operations.to_vec(), Some(0.01));
    transform(&mut Vec::from(path).into_iter(), &options, &mut out, &mut Default::default()).unwrap();
    out
}

#[test]
fn operations_act_in_the_order_given() {
    assert_eq!(after("--translate -1,0,0 --rotate z,90", "GOTO/3,1,0"), ["GOTO/-1,2,0"]);
    assert_eq!(after("--rotate z,90 --translate -1,0,0", "GOTO/3,1,0"), ["GOTO/-2,3,0"]);
    assert_eq!(after("--scale 2 --translate 1,0,0 --scale 3", "GOTO/1,1,1"), ["GOTO/9,6,6"]);
    assert_eq!(after("--matrix 0,-1,0,5,1,0,0,6,0,0,1,7", "GOTO/3,1,0"), ["GOTO/4,9,7"]);
    assert_eq!(
        sketch("cl-transform --translate 25.4,0,0 --units inch --translate 0,1,0", cl_text("GOTO/0,0,0")),
        ["feed 1,1,0"]
    );
}

#[test]
fn everything_geometric_follows() {
    let text =
        "CLRSRF/5; SET/HOMEPT,1,2,3; TRANS/0,1,0; CYCLE/DEEP,RAPTO,1,FEDTO,-4,STEP,2,MMPR,0.1,RTRCTO,3; GOTO/0,1,0";
    assert_eq!(
        after("--scale 2 --rotate x,90 --translate 0,-10,0", text),
        [
            "CLRSRF/0,-1,0,20",
            "SET/HOMEPT,2,-16,4",
            "TRANS/0,0,2",
            "CYCLE/DEEP,RAPTO,2,FEDTO,-8,STEP,4,MMPR,0.1,RTRCTO,6",
            "MULTAX/ON",
            "GOTO/0,-10,2,0,-1,0"
        ]
    );
}

#[test]
fn a_clearance_that_is_measured_along_the_tool_follows_the_part() {
    // The tip is 6 along the tool from the origin, so it rises by 14.
    let program = "MULTAX/ON\nCLRSRF/20\nFROM/10,0,0,0.6,0,0.8\nRETRCT\nFINI";
    let stages = "apt-translate | apt-calc | cl-transform --translate 100,0,5 | cl-print | cl-linearize --cycles";
    assert_eq!(sketch(stages, program)[1], "rapid 118.4,0,16.2 axis 0.6,0,0.8");
}

#[test]
fn units_change_feeds_and_lengths_but_not_angles_or_times() {
    let text = "UNITS/INCHES\nFEDRAT/10\nCUTTER/1,0,0.5,0,10,5,2\nLOADTL/1,TLSET,4,TLANGL,90\nSPINDL/1000,SFM\nDELAY/2\n\
        LINTOL/0.5\nCYCLE/TAP,RAPTO,1,FEDTO,-2,IPR,0.5,DWELL,1\nFINI";
    assert_eq!(
        statements("cl-transform --units mm", text)[..8],
        [
            "UNITS/MM",
            "FEDRAT/254,MMPM",
            "CUTTER/25.4,0,12.7,0,10,5,50.8",
            "LOADTL/1,TLSET,101.6,TLANGL,90",
            "SPINDL/304.8,SMM",
            "DELAY/2",
            "LINTOL/12.7",
            "CYCLE/TAP,RAPTO,25.4,FEDTO,-50.8,MMPR,12.7,DWELL,1"
        ]
    );
}

#[test]
fn a_mirror_turns_arcs_and_compensation_and_warns() {
    let text = "GOTO/1,0,0; CUTCOM/LEFT,3; MOVARC/0,0,0,0,0,1,1,ANGLE,90; GOTO/0,1,0";
    assert_eq!(
        after("--mirror x", text),
        ["GOTO/-1,0,0", "CUTCOM/RIGHT,3", "MOVARC/0,0,0,0,0,-1,1,ANGLE,90", "GOTO/0,1,0"]
    );
    assert!(pipe("cl-transform --mirror x", cl_text(text)).messages.contains("climb milling conventional"));
    assert_eq!(pipe("cl-transform --strict --mirror x --mirror y", cl_text(text)).status, 0);
    // Left seen from +Z is, after the turn, left seen from -Y, and so right seen from +Y.
    assert_eq!(after("--rotate x,90", "CUTCOM/LEFT,XYPLAN"), ["CUTCOM/RIGHT,ZXPLAN"]);
    pipe("cl-transform --rotate x,30", cl_text("CUTCOM/LEFT,XYPLAN")).refused("tilted out of");
}

#[test]
fn an_uneven_stretch_gives_each_tilt_of_hole_its_depth() {
    let text = cl_text("CYCLE/DRILL,RAPTO,1,FEDTO,-4; GOTO/0,0,0; GOTO/1,0,0,1,0,0");
    assert_eq!(
        sketch("cl-transform --matrix 3,0,0,0,0,1,0,0,0,0,2,0", text),
        ["hole 0,0,0 depth 8", "hole 3,0,0 axis 1,0,0 depth 12"]
    );
}

#[test]
fn what_cannot_follow_is_refused_or_warned_of() {
    pipe("cl-transform --translate 1,0,0", cl_text("ROTABL/90,CLW")).refused("turns the work");
    pipe("cl-transform --mirror x", cl_text("ORIGIN/0,0,0,0,0,30")).refused("two frames");
    assert_eq!(after("--units inch", "ROTABL/90,CLW; AUXFUN/25"), ["ROTABL/90,CLW", "AUXFUN/25"]);
    pipe("apt-translate | apt-calc | cl-transform --scale 2", "CYCLE/ODD,1,2\nFINI").refused("not understood");
    assert!(pipe("cl-transform --scale 2", cl_text("INSERT G0 X5")).messages.contains("not transformed"));
    for flags in ["--scale 0", "--matrix 1,0,0,0,0,1,0,0,0,0,0,0", "--rotate w,9", "--translate 1,2", "--repeat 0"] {
        assert_eq!(pipe(&format!("cl-transform {flags}"), cl_text("")).status, 2, "{flags}");
    }
    pipe("cl-transform --repeat 2", cl_text("")).refused("no step");
}

#[test]
fn the_tool_rises_between_the_parts_of_an_array() {
    let text = cl_text("PARTNO PIN; FROM/0,0,5; GOTO/0,0,-1; GOTO/2,0,-1; END");
    let second = ["rapid 2,0,5", "rapid 10,0,5", "feed 10,0,-1", "feed 12,0,-1"];
    for flags in ["--translate 10,0,0 --repeat 2", "--repeat 2 --translate 10,0,0"] {
        assert_eq!(sketch(&format!("cl-transform --strict {flags}"), &text)[3..], second);
    }
    let grid =
        statements("cl-transform --translate 10,0,0 --repeat 3 --translate 0,7,0 --repeat 2 --translate 0,0,1", &text);
    let ends: Vec<_> = grid.iter().filter(|line| line.contains("2,") && line.ends_with(",0")).collect();
    assert_eq!(ends, ["GOTO/2,0,0", "GOTO/12,0,0", "GOTO/22,0,0", "GOTO/2,7,0", "GOTO/12,7,0", "GOTO/22,7,0"]);
    assert_eq!(["PARTNO PIN", "END"].map(|once| grid.iter().filter(|line| *line == once).count()), [1, 1]);
    assert!(
        pipe("cl-transform --rotate z,90 --repeat 4", cl_text("GOTO/1,0,0; GOTO/2,0,0"))
            .messages
            .contains("level of its highest cut")
    );
}

#[test]
fn a_part_is_left_with_the_spindle_turning_and_compensation_off() {
    let said =
        after("--translate 10,0,0 --repeat 2", "SPINDL/900; FROM/0,0,5; CUTCOM/LEFT; GOTO/2,0,-1; DELAY/1; SPINDL/OFF");
    assert_eq!(said[4..11], ["DELAY/1", "CUTCOM/OFF", "RAPID", "GOTO/2,0,5", "SPINDL/OFF", "RAPID", "GOTO/10,0,5"]);
}

#[test]
fn a_later_part_does_not_inherit_in_silence() {
    let repeated = |step: &str, text: &str| pipe(&format!("cl-transform {step} --repeat 2"), cl_text(text));
    let after_a_cut =
        |word: &str| repeated("--translate 9,0,0", &format!("FROM/0,0,5; GOTO/0,0,0; {word}; GOTO/1,0,0"));
    after_a_cut("LOADTL/2").refused("before its first tool");
    assert!(after_a_cut("FEDRAT/900").messages.contains("before its first feed"));
    assert!(after_a_cut("SPINDL/OFF").messages.contains("before its first spindle"));
    repeated("--rotate z,90", "TRANS/5,0,0; GOTO/0,0,0").refused("only by --translate");
}

#[test]
fn setool_follows_the_units() {
    assert_eq!(after("--units inch", "TURRET/1,SETOOL,25.4,50.8,0"), ["TURRET/1,SETOOL,1,2,0"]);
}

#[test]
fn moving_several_frames_draws_a_warning_and_a_rounded_rotation_none() {
    let frames = cl_text("MSYS/0,0,0,1,0,0,0,1,0; GOTO/0,0,5; MSYS/0,0,0,1,0,0,0,0,1; GOTO/0,0,5");
    assert!(pipe("cl-transform --translate 1,0,0", &frames).messages.contains("within each frame"));
    assert_eq!(pipe("cl-transform --strict --units inch", &frames).status, 0);
    let turn = "cl-transform --strict --matrix 0.7071,-0.7071,0,0,0.7071,0.7071,0,0,0,0,1,0";
    assert_eq!(pipe(turn, cl_text("CUTTER/5; GOTO/1,0,0")).status, 0);
}

fn any_operation() -> impl Strategy<Value = (Operation, Operation)> {
    let both = |map: Affine, inverse: Affine| (Operation::Map(map), Operation::Map(inverse));
    prop_oneof![
        vector(100.0).prop_map(move |shift| both(Affine::translation(shift), Affine::translation(-shift))),
        (direction(), -400.0..400.0f64)
            .prop_map(move |(axis, turn)| both(Affine::rotation(axis, turn), Affine::rotation(axis, -turn))),
        direction().prop_map(move |normal| both(Affine::mirror(normal, 1.0), Affine::mirror(normal, 1.0))),
        (0.1..10.0f64).prop_map(move |scale| both(Affine::scaling(scale), Affine::scaling(1.0 / scale))),
    ]
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_transform_and_its_inverse_give_back_the_path(path in any_path(), steps in prop::collection::vec(any_operation(), 1..4)) {
        let there: Vec<_> = steps.iter().map(|step| step.0).chain([Operation::Convert(Units::Inch)]).collect();
        let back: Vec<_> = [Operation::Convert(Units::Millimetre)].into_iter().chain(steps.iter().rev().map(|step| step.1)).collect();
        let again = transformed(&transformed(&path, &there), &back);
        prop_assert_eq!(again.len(), path.len());
        for (was, is) in corners(&path, 17.3).iter().zip(corners(&again, 17.3)) {
            prop_assert!((was.tip - is.tip).norm() < 1e-9 && (was.axis - is.axis).norm() < 1e-12);
        }
    }

    #[test]
    fn any_matrix_gives_the_image_of_the_path(path in any_path(), columns in [vector(2.0), vector(2.0), vector(2.0)], shift in vector(9.0)) {
        let map = Affine::frame(columns, shift);
        prop_assume!(map.linear.determinant().abs() > 0.1);
        let image: Vec<_> = corners(&path, 240.0).iter().map(|pose| Pose::upright(map.linear * pose.tip + shift)).collect();
        let ours = corners(&transformed(&path, &[Operation::Map(map)]), 240.0);
        // Of the samples' own chords, on a radius of at most 10√3.
        let sag = map.linear.norm() * 17.4 * (1.0 - (PI / 240.0).cos());
        prop_assert!(strays(&ours, &image) < 0.01 + sag && strays(&image, &ours) < 0.01 + sag);
    }
}
