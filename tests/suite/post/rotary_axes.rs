//! Rotary axes. The machines are modelled again here, with nalgebra's rotations.

use super::*;
use crate::support::{moves, seeded};
use cltape::geom::Vec3;
use nalgebra::{Rotation3, Unit};
use proptest::prelude::*;

fn turn(axis: Vec3, degrees: f64) -> Rotation3<f64> {
    Rotation3::from_axis_angle(&Unit::new_normalize(axis), degrees.to_radians())
}

/// A GOTO with the tool axis of a trunnion at these angles.
fn goto(tip: &str, a: f64, c: f64) -> String {
    let axis = turn(Vec3::z(), c) * turn(Vec3::x(), a) * Vec3::z();
    format!("GOTO/{tip},{:.9},{:.9},{:.9}", axis.x, axis.y, axis.z)
}

fn path(angles: impl IntoIterator<Item = (f64, f64)>) -> String {
    let gotos: Vec<_> = angles.into_iter().enumerate().map(|(n, (a, c))| goto(&format!("{n},0,0"), a, c)).collect();
    format!("SPINDL/99; FEDRAT/100; LINTOL/OFF; RAPID; {}", gotos.join("; "))
}

#[track_caller]
fn angles(machine: &str, statements: &str) -> Vec<(f64, f64)> {
    positions(&post(machine, statements).text(), ['X', 'Y', 'Z', 'A', 'C'])
        .into_iter()
        .map(|([.., a, c], _)| (a, c))
        .collect()
}

#[test]
fn the_trunnion_is_as_its_profile_says() {
    // Rx(90) takes (X, Y, Z) to (X, -Z, Y), and Rz(90) takes that to (Z, X, Y).
    let tape = post("linuxcnc-xyzac", "RAPID; GOTO/1,2,3,1,0,0").text();
    assert_eq!(positions(&tape, ['X', 'Y', 'Z', 'A', 'C']), [([2.0, 3.0, 1.0, 90.0, 90.0], None)]);
    assert!(post("linuxcnc-xyzac", "PIVOTZ/-50; RAPID; GOTO/1,2,3").text().contains("Z53."));
    let inches =
        pipe("cl-transform --units inch | apt-post --machine linuxcnc-xyzac", cl_text("RAPID; GOTO/0,0,0,1,0,0"))
            .text();
    assert!(inches.contains("A90. C90."));
}

#[test]
fn the_free_axis_is_held_at_the_pole_and_the_tool_may_go_through_it() {
    let through = [(10.0, 40.0), (0.0, 40.0), (0.0, 40.0), (-10.0, 40.0)];
    assert_eq!(angles("linuxcnc-xyzac", &path(through)), through);
}

#[test]
fn an_endless_axis_winds_on_and_does_not_unwind() {
    let spiral = (0..=24).map(|n| (30.0, 30.0 * f64::from(n)));
    let statements = format!("{}; LOADTL/2; RAPID; {}", path(spiral), goto("0,0,0", 30.0, 10.0));
    assert_eq!(angles("linuxcnc-xyzac", &statements)[24..], [(30.0, 720.0), (30.0, 730.0)]);
}

#[test]
fn the_start_is_chosen_so_that_the_whole_operation_stays_in_travel() {
    // The nearer start, at A-20, would run out at A-30.
    let lopsided = "extends = 'linuxcnc-xyzac'\naxes.a.travel = [-30, 110]\n";
    assert_eq!(angles(lopsided, &path([(-20.0, 10.0), (-60.0, 10.0)])), [(20.0, -170.0), (60.0, -170.0)]);
    let cabled = "extends = 'linuxcnc-xyzac'\naxes.a.travel = [0, 110]\naxes.c.travel = [-360, 360]\n";
    let found = angles(cabled, &path((0..=10).map(|n| (30.0, 10.0 + 60.0 * f64::from(n)))));
    assert_eq!((found.len(), found[0].1, found[10].1), (11, -350.0, 250.0));
}

#[test]
fn a_rewind_comes_only_when_nothing_else_works() {
    let cabled = "extends = 'linuxcnc-xyzac'\naxes.a.travel = [0, 110]\naxes.c.travel = [-220, 220]\n";
    let outcome = post(cabled, &path((0..=16).map(|n| (30.0, 40.0 * f64::from(n)))));
    let blocks = positions(&outcome.text(), ['X', 'Y', 'Z', 'A', 'C']);
    let jumps: Vec<_> = (1..blocks.len()).filter(|&n| (blocks[n].0[4] - blocks[n - 1].0[4]).abs() > 40.0).collect();
    assert!(outcome.messages.contains("rewind") && jumps.len() == 2, "{blocks:?}");
    for n in jumps {
        // Out by 25 at rapid; back above the same place a turn earlier; and in again at the feed.
        let [left, out, above, back] = [n - 2, n - 1, n, n + 1].map(|n| blocks[n]);
        assert!(
            (out.0[2] - left.0[2] - 25.0).abs() < 0.002 && out.1.is_none() && above.1.is_none() && back.1.is_some()
        );
        assert_eq!((back.0[..4].to_vec(), back.0[4]), (left.0[..4].to_vec(), left.0[4] - 360.0));
    }
}

#[test]
fn a_choice_holds_across_a_path_longer_than_the_window() {
    let lopsided = "extends = 'linuxcnc-xyzac'\naxes.c.travel = [-200, 200]\n";
    let gotos = (0..52_000).map(|n| goto("9,0,0", 30.0, f64::from(n) / 100.0)).collect::<Vec<_>>().join("\n");
    let outcome = post_with("apt-post", lopsided, &format!("UNITS/MM\nFEDRAT/100\nRAPID\n{gotos}\nFINI"));
    let blocks = positions(&outcome.text(), ['X', 'Y', 'Z', 'A', 'C']);
    assert!(blocks.iter().all(|block| block.0[4].abs() <= 200.0));
    assert!(blocks.windows(2).all(|pair| pair[1].1.is_none() || (pair[1].0[4] - pair[0].0[4]).abs() < 0.011));
    assert_eq!(outcome.text().matches("G53").count(), 3);
}

#[test]
fn inverse_time_is_on_every_cut_and_counts_the_tips_travel() {
    let tape =
        post("linuxcnc-xyzac", &format!("{}; GOTO/1,4,0,0,-0.5,0.866025404", path([(0.0, 0.0), (30.0, 0.0)]))).text();
    let feeds: Vec<_> = words(&tape).iter().filter_map(|block| block.get(&'F').map(|feed| feed.round())).collect();
    assert!(tape.contains("G93") && feeds == [100.0, 25.0], "{tape}");
    // Turning on the spot, 30 degrees take 1/120 minute.
    assert!(
        post("linuxcnc-xyzac", &format!("FEDRAT/9; LINTOL/OFF; FROM/0,0,0; {}", goto("0,0,0", 30.0, 0.0)))
            .text()
            .contains("A30. F120.")
    );
}

#[test]
fn after_inverse_time_the_feed_is_given_again() {
    let indexer = "extends = 'fanuc'\nkinematics.table = ['a']\n";
    let tape =
        post(indexer, &format!("{}; {}", path([(0.0, 0.0), (0.0, 0.0), (30.0, 0.0)]), goto("3,0,0", 30.0, 0.0))).text();
    assert!(tape.contains("G94 G1 X1. F100.\nG93 X2. A30. F100.\nG94 X3. F100.\n"), "{tape}");
    post(indexer, "RAPID; GOTO/0,0,0,0.6,0,0.8").refused("cannot tilt its tool that way");
}

#[test]
fn with_no_inverse_time_the_feed_is_the_slides_or_in_degrees() {
    let plain = "extends = 'grbl'\nkinematics.table = ['a']\naxes.a.speed = 900\n";
    let feeds =
        |tip: &str| post(plain, &format!("FEDRAT/100; LINTOL/OFF; FROM/0,0,0; {}", goto(tip, 30.0, 0.0))).text();
    assert!(feeds("0,0,0").contains("G1 A30. F900.") && feeds("50,0,0").contains("G1 X50. A30. F100."));
}

#[test]
fn the_umc750_gives_the_tip_in_the_part_under_g234() {
    let tape = post(
        "haas-umc750",
        "LOADTL/4; FEDRAT/90; RAPID; GOTO/1,2,3,0,0.5,0.866025404; GOTO/5,2,3,0,0.707106781,0.707106781",
    )
    .text();
    assert!(tape.contains("G0 B30. C90.\nG234 H4\n") && tape.contains("G1 X5. B45. F90.\n"), "{tape}");
    assert!(!post("haas-umc750", "LOADTL/4; RAPID; GOTO/1,2,3").text().contains("G234"));
}

#[test]
fn what_is_out_of_reach_is_refused_at_its_line() {
    let outcome = post("linuxcnc-xyzac", &path([(10.0, 0.0), (125.0, 0.0)]));
    outcome.refused("beyond the travel");
    assert!(outcome.messages.contains(":7") && outcome.messages.contains("A125"));
    post("fanuc", "RAPID; GOTO/0,0,0,0.001,0,1").refused("cannot tilt its tool");
    post("extends = 'linuxcnc'\nkinematics.head = ['b']\n", "RAPID; GOTO/0,0,0").refused("TLSET");
}

#[test]
fn rotate_indexes_with_the_tool_at_the_top() {
    let blocks = |statements: &str| {
        added("extends = 'fanuc'\nkinematics.table = ['a']\n", statements).0.replace("G91 G28 Z0. | G90", "UP")
    };
    assert_eq!(blocks("ROTATE/TABLE,90; RAPID; GOTO/1,2,3"), "UP | G0 A90. | X1. Y2. | Z3.");
    assert_eq!(blocks("ROTATE/TABLE,ATANGL,90,CCLW,ROTREF; RAPID; GOTO/1,2,3"), "UP | G0 A-270. | X1. Y3. | Z-2.");
    assert_eq!(
        blocks("ROTABL/INCR,30; ROTATE/TABLE,INCR,50,CCLW; ROTABL/ATANGL,-30"),
        "UP | G0 A30. | G0 A-20. | G0 A330."
    );
    post("fanuc", "ROTATE/TABLE,90").refused("does not have");
    expect("fanuc", "ROTABL/0", "", "");
}

#[test]
fn cl_linearize_offers_the_same_points() {
    let statements = format!("FEDRAT/100; FROM/100,0,0; {}", goto("100,20,0", 40.0, 70.0));
    let points = moves("cl-linearize --machine linuxcnc-xyzac", cl_text(&statements));
    assert!(points.len() > 20 && points.iter().all(|row| (row.tip.x - 100.0).abs() < 1e-9 && row.tip.z.abs() < 1e-9));
    assert!(moves("cl-linearize --machine linuxcnc-xyzac --tolerance 1", cl_text(&statements)).len() < points.len());
    pipe("cl-linearize --machine grbl", cl_text(&statements)).refused("cannot tilt");
}

/// From X, Y, Z and the two angles to the tip and the tool axis.
type Model = fn(Vec3, f64, f64) -> (Vec3, Vec3);

const NUTATING: Vec3 = Vec3::new(0.0, 1.0, 1.0);

/// Each with the letters of its angles, and a tool 80 long.
const LAYOUTS: [(&str, [char; 2], Model); 4] = [
    ("extends = 'linuxcnc-xyzac'\n", ['C', 'A'], |point, c, a| {
        let table = turn(Vec3::z(), c) * turn(Vec3::x(), a);
        (table * point, table * Vec3::z())
    }),
    (
        "extends = 'linuxcnc'\nkinematics.table = ['c', 'b']\naxes.c.pivot = [5, 7, 0]\naxes.b = { pivot = [0, 0, -40], direction = [0, 1, 1] }\n",
        ['C', 'B'],
        |point, c, b| {
            let (first, second) = (Vec3::new(5.0, 7.0, 0.0), Vec3::new(0.0, 0.0, -40.0));
            (
                turn(Vec3::z(), c) * (turn(NUTATING, b) * (point - second) + second - first) + first,
                turn(Vec3::z(), c) * turn(NUTATING, b) * Vec3::z(),
            )
        },
    ),
    (
        "extends = 'linuxcnc'\nkinematics = { table = ['c'], head = ['b'] }\naxes.b.pivot = [0, 0, 120]\n",
        ['C', 'B'],
        |point, c, b| {
            let axis = turn(Vec3::y(), b) * Vec3::z();
            (turn(Vec3::z(), c) * (point + (Vec3::z() - axis) * 200.0), turn(Vec3::z(), c) * axis)
        },
    ),
    (
        "extends = 'linuxcnc'\nkinematics.head = ['a', 'b']\naxes.a.pivot = [0, 0, 120]\naxes.b.pivot = [0, 0, 120]\n",
        ['A', 'B'],
        |point, a, b| {
            let axis = turn(Vec3::x(), a) * turn(Vec3::y(), b) * Vec3::z();
            (point + (Vec3::z() - axis) * 200.0, axis)
        },
    ),
];

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_tip_keeps_within_lintol_on_any_layout(
        layout in 0..LAYOUTS.len(),
        poses in prop::collection::vec(([-60.0..60.0f64, -60.0..60.0, -60.0..60.0], [-0.8..0.8f64, -0.8..0.8], 0..4u8), 2..4),
    ) {
        let (profile, [first, second], model) = LAYOUTS[layout];
        // Some are at the pole, and some very near it.
        let poses: Vec<_> = poses.iter().map(|&(tip, [i, j], kind)| (Vec3::from(tip), (Vec3::new(i, j, 0.0) * [0.0, 0.002, 1.0, 1.0][usize::from(kind)] + Vec3::z()).normalize())).collect();
        let gotos: Vec<_> = poses.iter().map(|(tip, axis)| format!("GOTO/{},{},{},{},{},{}", tip.x, tip.y, tip.z, axis.x, axis.y, axis.z)).collect();
        let outcome = post(profile, &format!("LOAD/TOOL,1,TLSET,80; FEDRAT/500; LINTOL/0.05; RAPID; {}", gotos.join("; ")));
        prop_assert!(outcome.status == 0, "{gotos:?}: {}", outcome.messages);
        let tape = outcome.text();
        let blocks: Vec<_> = positions(&tape, ['X', 'Y', 'Z', first, second]).into_iter().map(|block| block.0).collect();
        let pose = |joints: [f64; 5]| model(Vec3::from_column_slice(&joints[..3]), joints[3], joints[4]);
        let mut next = 1;
        for pair in blocks.windows(2) {
            let (from, chord) = (poses[next - 1].0, poses[next].0 - poses[next - 1].0);
            for part in (0..=10).map(|n| f64::from(n) / 10.0) {
                let offset = pose(std::array::from_fn(|n| pair[0][n] + (pair[1][n] - pair[0][n]) * part)).0 - from;
                prop_assert!((offset - chord * (offset.dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0)).norm() <= 0.05);
            }
            let (tip, axis) = pose(pair[1]);
            next += usize::from((tip - poses[next].0).norm() < 0.001 && (axis - poses[next].1).norm() < 5e-5);
            if next == poses.len() {
                break;
            }
        }
        prop_assert_eq!(next, poses.len());
    }
}

#[test]
fn a_tilted_head_backs_out_of_a_cut_before_it_goes_to_the_top() {
    let head = "extends = 'fanuc'\n[kinematics]\nhead = ['b']\ntool_length = 100\ntip_control = { on = 'G43.4 H{offset}', off = 'G43 H{offset}' }\n";
    let tape = post(head, "LOADTL/1; SPINDL/900; FEDRAT/100; FROM/9,0,0,1,0,0; GOTO/0,0,0,1,0,0").text();
    assert!(tape.contains("G0 X25.\nG43 H1\nG91 G28 Z0."), "{tape}");
}

#[test]
fn the_angles_are_given_again_after_a_tool_change() {
    let tape = post("haas-umc750", "LOADTL/1; FROM/0,0,9; LOADTL/2; RAPID; GOTO/1,0,9").text();
    assert!(tape.contains("T2 M6\nG0 B0. C0.\n"), "{tape}");
}

#[test]
fn a_slanted_axis_reaches_the_level_at_the_end_of_its_travel() {
    for travel in ["-180, 180", "-5, 180"] {
        let slanted = format!(
            "extends = 'fanuc'\nkinematics.table = ['c', 'b']\naxes.b = {{ direction = [0, 1, 1], travel = [{travel}] }}\n"
        );
        let outcome = post(&slanted, "SPINDL/900; FEDRAT/100; FROM/0,0,9; GOTO/0,9,9,1,0,0; GOTO/0,5,9,0.6,0,0.8");
        // A half turn about (0, 1, 1) takes Z to Y.
        let most = positions(&outcome.text(), ['X', 'Y', 'Z', 'B']).iter().map(|at| at.0[3].abs()).fold(0.0, f64::max);
        assert!(most == 180.0 && !outcome.messages.contains("rewind"), "{most}: {}", outcome.messages);
    }
}
