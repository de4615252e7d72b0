//! LIMSRF, and the decision surface.

use super::{end, ends_at, goes_through, near, path, run, same, sin_cos, warned};
use crate::support::Row;
use crate::swept::{dip, steps};
use cltape::geom::Vec3;

/// A ball of radius 0.5 is 0.3 in radius at 0.1 above its tip, and 0.4 at 0.2.
const BALL: &str = "CUTTER/1,0.5;FROM/0,-3,2";

/// Along Y = 0, round a corner of radius 1, and along X = 4 until the cutter is past Y = 3.
const OUTSIDE: &str = "C=CIRCLE/3,1,1;GO/TO,Y0,TO,Z0,TO,X1;TLRGT,GORGT/Y0,TANTO,C;GOFWD/C,TANTO,X4;GOFWD/X4,PAST,Y3";

#[test]
fn the_cutter_touches_the_top_edge_of_a_low_wall() {
    for (settings, out) in [
        ("LIMSRF/Z0_1", 0.3),
        ("LIMSRF/(PLANE/0,0,-1,-0.2)", 0.4),
        ("CUTTER/2,0.5;LIMSRF/Z0_1", 0.8),
        ("THICK/0,0.05;LIMSRF/Z0_1", 0.35),
        ("CUTTER/1,0,0.5,0,0,45,2;LIMSRF/Z0_2", 0.7),
        ("LIMSRF/(MESH/2,2,-9,-9,0.1,9,-9,0.1,-9,9,0.1,9,9,0.1)", 0.3),
        ("CUTTER/1;LIMSRF/Z0_1", 0.5),
        ("LIMSRF/Z0_7", 0.5),
        ("LIMSRF/Z0_1;LIMSRF/OFF", 0.5),
    ] {
        let program = format!("{BALL};{settings};{OUTSIDE}");
        goes_through(
            &program,
            &[[1.0 - out, -out, 0.0], [3.0, -out, 0.0], [4.0 + out, 1.0, 0.0], [4.0 + out, 3.0 + out, 0.0]],
        );
        let (centre, _, sweep) = path(&program)[2].arc.unwrap();
        same(centre, [3.0, 1.0, 0.0]);
        assert!((sweep - 90.0).abs() < 1e-6);
    }
}

#[test]
fn each_kind_of_start_up_heeds_the_limit() {
    for (start_up, tip) in [
        ("GO/TO,Y0", [0.0, -0.3, 0.0]),
        ("GO/PAST,Y0", [0.0, 0.3, 0.0]),
        ("GO/ON,Y0", [0.0, 0.0, 0.0]),
        ("GO/TO,Y0,TO,ZM0_1", [0.0, -0.4, -0.1]),
        ("THICK/-0.1,0;GO/TO,Y0", [0.0, -0.4, -0.1]),
        ("INDIRV/1,1,0;GO/TO,Y0", [2.7, -0.3, 0.0]),
        ("INDIRV/1,1,0;OFFSET/TO,Y0", [3.0, -0.3, 0.0]),
        ("GO/TO,(CIRCLE/0,0,1)", [0.0, -1.3, 0.0]),
        ("GO/PAST,(CIRCLE/0,0,1)", [0.0, -0.7, 0.0]),
        ("GO/TO,Y0,TO,Z0,TANTO,(CIRCLE/2,1,1)", [2.0, -0.3, 0.0]),
        ("GOTO/0,-3,-0.1;NOPS;GO/TO,Y0", [0.0, -0.4, -0.1]),
    ] {
        ends_at(&format!("{BALL};LIMSRF/Z0_1;{start_up}"), tip);
    }
}

#[test]
fn the_limit_decides_what_fits_in_a_fillet_and_what_clears_a_pin() {
    let inside = |radius: f64| {
        let x = 3.0 - radius;
        format!(
            "{BALL};LIMSRF/Z0_1;C=CIRCLE/{x},-{radius},{radius};GO/TO,Y0;TLRGT,GORGT/Y0,TANTO,C;GOFWD/C,TANTO,X3;GOFWD/X3,ON,YM2"
        )
    };
    goes_through(&inside(0.4), &[[0.0, -0.3, 0.0], [2.6, -0.3, 0.0], [2.7, -0.4, 0.0], [2.7, -2.0, 0.0]]);
    ends_at(&inside(0.3), [2.7, -2.0, 0.0]);
    run(&inside(0.25)).refused("radius 0.3, does not fit");
    for (stop, y) in [("TO", -0.4), ("PAST", 0.4)] {
        ends_at(&format!("{BALL};LIMSRF/Z0_1;GO/ON,X0;INDIRV/0,1,0;GOFWD/X0,{stop},(CIRCLE/0,0,0.1)"), [0.0, y, 0.0]);
    }
}

#[test]
fn a_drafted_wall_is_touched_at_its_edge_only_if_that_is_below_the_contact() {
    let (sin, cos) = sin_cos(20.0);
    let cone = format!("(CONE/(POINT/0,0,{}),(VECTOR/0,0,-1),20)", cos / sin);
    for (wall, foot) in [(format!("(PLANE/0,{cos},-{sin},0)"), 0.0), (cone, -1.0)] {
        // The ball touches a wall without end at a height of 0.5 (1 - sin 20°), or 0.33.
        for (top, y) in [("Z0_2", 0.2 * sin / cos - 0.4), ("Z0_4", -0.5 * (1.0 - sin) / cos)] {
            ends_at(&format!("{BALL};LIMSRF/{top};GO/TO,{wall},TO,Z0,ON,X0"), [0.0, foot + y, 0.0]);
        }
    }
}

/// Asserts that a cutter with a corner radius of 0.5 keeps to the default band, all along, of a wall's top edge.
#[track_caller]
fn keeps_to_edge(path: &[Row], flat: f64, edge: impl Fn(Vec3, f64) -> Vec3) {
    assert!(path.len() > 4 && path.iter().all(|row| row.arc.is_none()), "{path:?}");
    for tip in path.windows(2).flat_map(|pair| steps(6).map(|t| pair[0].tip.lerp(&pair[1].tip, t))) {
        let distance = |at: Vec3| ((at - tip).xy().norm() - flat).max(0.0).hypot((tip.z + 0.5 - at.z).max(0.0)) - 0.5;
        let gap = dip(|t| distance(edge(tip, 2.0 * t - 1.0)));
        // The band is square to the wall, and a top that slopes by 0.1 puts its edge a little farther off.
        assert!((-1e-6..=0.0005 * 1f64.hypot(0.1)).contains(&gap), "{gap} at {:?}", tip.as_slice());
    }
}

#[test]
fn a_wall_that_changes_in_height_is_followed_within_the_band() {
    for flat in [0.0, 0.25] {
        let start = format!("CUTTER/{},0.5;FROM/0,-5,2", 1.0 + 2.0 * flat);
        let line = "GO/TO,Y0,TO,F,ON,X0;INDIRV/1,0,0;TLRGT,GOFWD/Y0,ON,X7";
        let circle = "C=CIRCLE/0,0,2;GO/TO,C,TO,F,ON,X0;INDIRV/1,0,0;TLRGT,GOFWD/C,ON,2,INTOF,X0";
        // A floor that slopes or is curved, a top that slopes, and a floor that runs out to the top.
        for (floor, slope, height) in [
            ("PLANE/0.1,0,1,0", 0.0, 0.32),
            ("SPHERE/0,0,-40,40", 0.0, 0.05),
            ("PLANE/0,0,1,0", 0.1, 0.25),
            ("PLANE/-0.1,0.02,1,-0.5", 0.02, -0.1),
        ] {
            let surfaces = format!("{start};F={floor};LIMSRF/(PLANE/-{slope},0,1,{height})");
            let on_top = |x: f64, y: f64| Vec3::new(x, y, height + slope * x);
            let straight = path(&format!("{surfaces};{line}"));
            let below: Vec<Row> =
                straight.iter().filter(|row| row.tip.z < on_top(row.tip.x, 0.0).z - 0.01).cloned().collect();
            keeps_to_edge(&below, flat, |tip, t| on_top(tip.x + t, 0.0));
            assert!((straight.last().unwrap().tip.x - 7.0).abs() < 1e-6);
            keeps_to_edge(&path(&format!("{surfaces};{circle}")), flat, |tip, t| {
                let (sin, cos) = (tip.y.atan2(tip.x) + 0.5 * t).sin_cos();
                on_top(2.0 * cos, 2.0 * sin)
            });
        }
    }
}

#[test]
fn where_a_wall_runs_out_the_cutters_end_keeps_to_its_side() {
    for top in ["PLANE/0.05,0,1,0.15", "PLANE/0.05,0.05,1,0.15", "SPHERE/0,0,-29.8,30"] {
        let last = end(&format!("CUTTER/3,0.5;FROM/0,-5,2;LIMSRF/({top});GO/TO,Y0;TLRGT,GORGT/Y0,ON,X9"));
        near(last.tip, [9.0, -1.05, 0.0], 0.05);
        // Round a boss, the wall runs out and comes back.
        let lap = "C=CIRCLE/3,0,2;GO/TO,C,TO,Z0,ON,Y0;INDIRV/0,-1,0;GOFWD/C,ON,2,INTOF,Y0";
        let lap = path(&format!("CUTTER/1,0.5;FROM/0,0,2;LIMSRF/({top});{lap}"));
        assert!(lap.iter().any(|row| (5.0..5.1).contains(&row.tip.x)));
        // The top rises away from the wall there, so the band is a little wider for the tip.
        near(lap.last().unwrap().tip, lap[0].tip.into(), 0.0005 / (1.0 - 0.05 * 4.0 / 3.0) + 1e-6);
    }
}

#[test]
fn a_tilted_ball_is_as_wide_at_the_top_edge_as_an_upright_one() {
    let cut = "MULTAX;TLAXIS/0,-0.6,0.8;FROM/0,-3,2;LIMSRF/Z0_1;GO/TO,Y0;TLRGT,GORGT/Y0,TO,X3";
    ends_at(&format!("CUTTER/1,0.5;{cut}"), [2.7, -0.3 + 0.5 * 0.6, 0.5 - 0.5 * 0.8]);
}

#[test]
fn tangents_are_found_on_a_sloping_floor() {
    let path = path(&format!("{BALL};LIMSRF/Z0_1;{}", OUTSIDE.replace("Z0", "(PLANE/0.05,0,1,0)")));
    let height = |x: f64| 0.1 + 0.05 * x - 0.5 * (0.05f64.hypot(1.0) - 1.0);
    let first = path.iter().rfind(|row| row.line == path[1].line).unwrap();
    near(first.tip, [3.0, -(height(3.0) * (1.0 - height(3.0))).sqrt(), 0.1 - height(3.0)], 1e-6);
    let last = path.last().unwrap().tip;
    let out = (height(last.x) * (1.0 - height(last.x))).sqrt();
    near(last, [4.0 + out, 3.0 + out, 0.1 - height(last.x)], 6e-4);
}

#[test]
fn a_tall_wall_under_a_sloping_limit_keeps_its_arc() {
    let with = |limit: &str| path(&format!("{BALL};LIMSRF/{limit};{OUTSIDE}"));
    assert_eq!(with("(PLANE/0.1,0.1,1,2)"), with("OFF"));
}

#[test]
fn a_limit_that_cannot_act_is_reported() {
    let limited = format!("{BALL};LIMSRF/Z0_1");
    same(warned(&format!("{limited};GO/TO,Y0,TO,Z1"), "above the limit surface").tip, [0.0, -0.5, 1.0]);
    let above = format!("{BALL};GO/TO,Y0,TO,Z1;LIMSRF/Z0_1;TLRGT,GORGT/Y0,TO,X3");
    same(warned(&above, "above the limit surface").tip, [2.5, -0.5, 1.0]);
    warned(&format!("{limited};FEDRAT/9;REGION/Z0,(CIRCLE/0,0,1),STEP,0.5"), "no effect on REGION");
    warned(
        &format!("{limited};FEDRAT/9;POCKET/(CIRCLE/0,0,2),FLOOR,Z0,TOP,0.1,DEPTH,1,STEP,0.2"),
        "no effect on POCKET",
    );
    run(&format!("{BALL};LIMSRF/X2;GO/TO,Y0")).refused("runs along the tool axis");
    let small = "LIMSRF/(MESH/2,2,-1,-1,0.1,1,-1,0.1,-1,1,0.1,1,1,0.1)";
    run(&format!("{BALL};{small};GO/TO,Y0;TLRGT,GORGT/Y0,ON,X5")).refused("has come to its border");
}

#[test]
fn a_decision_surface_takes_over_within_its_threshold() {
    for (end, tip) in [("X2", [1.5, 0.0, 1.0]), ("X9", [3.25, 0.0, 2.0])] {
        let cut = format!("THICK/0,0,0,1.25;GO/ON,Y0;INDIRV/1,0,0;GOFWD/Y0,TO,{end},CLEAN,TO,X5,CLOSE");
        ends_at(&format!("{BALL};{cut};CLOSE) GODLTA/1;CLEAN) GODLTA/1"), tip);
    }
}
