//! Cuts along a drive surface: directions, sides, stops and arcs.

use super::{end, ends_at, goes_through, near, path, same, warned};

/// The cutter comes up to the X axis, and stands at (0, -0.5).
const START: &str = "CUTTER/1; FROM/0,-2,0; GO/Y0";

#[test]
fn turns_are_measured_from_the_last_move() {
    ends_at(&format!("{START}; TLRGT,GORGT/Y0,ON,X3"), [3., -0.5, 0.]);
    ends_at(&format!("{START}; TLLFT,GOLFT/Y0,ON,XM3"), [-3., -0.5, 0.]);
    ends_at(&format!("{START}; GORGT/Y0,ON,X3; GOFWD/Y0,ON,X5; TLLFT,GOBACK/Y0,ON,X1"), [1., -0.5, 0.]);
}

#[test]
fn goup_and_godown_go_by_the_tool_axis() {
    let ramp = "CUTTER/1; FROM/0,0,1; GO/ON,Y0,ON,(PLANE/-1,0,2,0),ON,X0";
    ends_at(&format!("{ramp}; GOUP/Y0,ON,Z1"), [2., 0., 1.]);
    ends_at(&format!("{ramp}; GODOWN/Y0,ON,ZM1"), [-2., 0., -1.]);
}

#[test]
fn to_on_and_past_a_slanting_line() {
    // The line 3x + 4y = 10 is crossed at x = 4, and a radius from it is 0.5 / 0.6 along the way.
    for (stop, x) in [("TO", 4.0 - 0.5 / 0.6), ("ON", 4.0), ("PAST", 4.0 + 0.5 / 0.6)] {
        ends_at(&format!("{START}; GORGT/Y0,{stop},(PLANE/3,4,0,10)"), [x, -0.5, 0.]);
    }
}

#[test]
fn intof_counts_intersections_of_the_kind_named() {
    let stops = [("TO,1", 2.5), ("PAST,1", 3.5), ("TO,2", 6.5), ("ON,2", 7.0), ("PAST,2", 7.5)];
    for (stop, x) in stops {
        ends_at(&format!("{START}; GORGT/Y0,{stop},INTOF,(CIRCLE/5,-0.5,2)"), [x, -0.5, 0.]);
    }
}

#[test]
fn an_implied_check_surface_is_the_next_drive_surface() {
    goes_through(
        &format!("{START}; TLRGT,GORGT/Y0; GOLFT/X3; GORGT/Y2; TLON,GOLFT/X6,ON,Y4"),
        &[[0., -0.5, 0.], [3.5, -0.5, 0.], [3.5, 1.5, 0.], [6., 1.5, 0.], [6., 4., 0.]],
    );
}

#[test]
fn a_rounded_corner_is_a_true_arc() {
    let path = path(&format!("C=CIRCLE/3,1,1; {START}; GORGT/Y0; GOFWD/C; GOFWD/X4,ON,Y5"));
    same(path[1].tip, [3., -0.5, 0.]);
    same(path[2].tip, [4.5, 1., 0.]);
    let (centre, normal, sweep) = path[2].arc.unwrap();
    same(centre + normal, [3., 1., 1.]);
    assert!((sweep - 90.0).abs() < 1e-6 && path.len() == 4);
}

#[test]
fn the_second_crossing_of_a_diameter_is_a_full_turn() {
    let turn = end("CUTTER/1; FROM/5,0,0; GO/(CIRCLE/0,0,2); GOLFT/(CIRCLE/0,0,2),ON,2,INTOF,Y0");
    same(turn.tip, [2.5, 0., 0.]);
    let (_, normal, sweep) = turn.arc.unwrap();
    assert!(normal.z == -1.0 && (sweep - 360.0).abs() < 1e-6);
}

#[test]
fn a_circle_on_a_sloping_floor_comes_as_chords() {
    let path = path("C=CIRCLE/0,0,2; CUTTER/1; FROM/5,0,3; GO/TO,C,ON,(PLANE/-1,0,4,0),ON,Y0; GOLFT/C,ON,Y0");
    assert!(path.iter().all(|row| row.arc.is_none() && (row.tip.x - 4.0 * row.tip.z).abs() < 1e-6));
    near(path[path.len() - 1].tip, [-2.5, 0., -0.625], 0.0006);
}

#[test]
fn in_a_fillet_of_its_own_radius_the_cutter_pivots() {
    let path = path(&format!("C=CIRCLE/3,-0.5,0.5; {START}; GORGT/Y0; GOFWD/C; GOFWD/X3_5,ON,YM4"));
    assert_eq!(path.len(), 3);
    same(path[1].tip, [3., -0.5, 0.]);
    same(path[2].tip, [3., -4., 0.]);
}

/// The ellipse passes (3, -1.6) with the normal (3, -10) and a radius of curvature of 9.1.
#[test]
fn tanto_is_found_where_the_curves_bend_almost_alike() {
    let length = 109f64.sqrt();
    for radius in [8.6, 8.9, 9.3, 9.6] {
        let circle = format!("CIRCLE/{},{},{radius}", 3.0 - 3.0 * radius / length, 10.0 * radius / length - 1.6);
        let start = "E=ELLIPS/CENTER,(POINT/0,0),5,2,0; CUTTER/1; TOLER/0.00001; FROM/0,-3,0; GO/ON,E";
        near(end(&format!("{start}; GORGT/E,TANTO,({circle})")).tip, [3., -1.6, 0.], 1e-4);
    }
}

/// The curve crosses the line just where it is level.
#[test]
fn tanto_is_found_at_an_inflection() {
    let start = "T=TABCYL/NOZ,PTSLOP,-2,-1,1,0,0,0,2,1,1; CUTTER/1; FROM/-2,-3,0; GO/ON,T,TO,Z0,ON,XM2; INDIRV/1,0,0";
    near(end(&format!("{start}; GOFWD/T,TANTO,Y0")).tip, [0., 0., 0.], 0.0003);
}

#[test]
fn pstan_stops_where_the_floor_runs_into_the_check_surface() {
    let roll = "R=CYLNDR/3,0,-2,0,1,0,2; CUTTER/1,0.5; FROM/0,-1,1; GO/ON,Y0; GORGT/Y0,PSTAN,R";
    ends_at(roll, [3., 0., 0.]);
    // The ball's centre is 2.5 from the axis: 1.5 along and 2 up.
    near(end(&format!("{roll}; PSIS/R; GOFWD/Y0,ON,X4_5")).tip, [4.5, 0., -0.5], 0.0007);
}

#[test]
fn thick_runs_part_drive_check_and_on_ignores_it() {
    let start = "CUTTER/1; THICK/0.1,0.2,0.3; FROM/0,-2,1; GO/Y0";
    ends_at(&format!("{start}; GORGT/Y0,TO,X3"), [2.2, -0.7, 0.1]);
    ends_at(&format!("{start}; GORGT/Y0,PAST,X3"), [3.8, -0.7, 0.1]);
    ends_at(&format!("{start}; GORGT/Y0,ON,X3"), [3., -0.7, 0.1]);
    ends_at("CUTTER/1; THICK/-0.1; FROM/0,-2,1; GO/Y0; GORGT/Y0,TO,X3", [2.6, -0.4, -0.1]);
}

#[test]
fn the_first_of_two_check_surfaces_picks_the_label() {
    let fork =
        |x: &str| format!("{START}; GORGT/Y0,TO,X3,A,ON,{x},B; A) GODLTA/1; TRANTO/C; B) GODLTA/2; C) GODLTA/0,-1,0");
    ends_at(&fork("X2"), [2., -1.5, 2.]);
    ends_at(&fork("X4"), [2.5, -1.5, 1.]);
}

#[test]
fn the_wrong_side_word_warns_and_the_cutter_stays_on_its_side() {
    same(warned(&format!("{START}; TLLFT,GORGT/Y0,ON,X3"), "is on the right of `Y0`").tip, [3., -0.5, 0.]);
}

#[test]
fn maxdp_splits_curves_but_not_a_plane_on_a_plane() {
    // Half a turn of radius 2.5 is 7.85 long.
    let arcs = path("C=CIRCLE/0,0,2; CUTTER/1; MAXDP/1; FROM/5,0,0; GO/C; GOLFT/C,ON,Y0");
    assert!(arcs.len() == 9 && arcs[1..].iter().all(|row| (row.arc.unwrap().2 - 22.5).abs() < 1e-6));
    let chords = path("CUTTER/1; MAXDP/0.1; FROM/0,-1,1; GO/ON,Y0,ON,(SPHERE/0,0,-900,900),ON,X0; GORGT/Y0,ON,X1_05");
    assert!(chords.len() == 12 && chords.windows(2).all(|pair| (pair[1].tip - pair[0].tip).norm() <= 0.1));
    assert_eq!(path(&format!("MAXDP/1; {START}; GORGT/Y0,ON,X9")).len(), 2);
}

#[test]
fn fedrat_can_slow_the_end_of_a_cut() {
    let path = path(&format!("FEDRAT/20; {START}; FEDRAT/0.5,4; GORGT/Y0,ON,X3; GOFWD/Y0,ON,X5"));
    let seen: Vec<_> = path[1..].iter().map(|row| (row.tip.x, row.feed.unwrap())).collect();
    assert_eq!(seen, [(2.5, 20.0), (3.0, 4.0), (5.0, 20.0)]);
}

#[test]
fn the_usual_tolerance_leaves_stock_and_takes_none() {
    for (units, outtol) in [("", 0.0005), ("UNITS/MM;", 0.01)] {
        let cut = "CUTTER/1; FROM/0,0,11; GO/ON,Y0,TO,(SPHERE/0,0,0,10),ON,X0; INDIRV/1,0,0; GOFWD/Y0,ON,X6";
        let path = path(&format!("{units} {}", cut.replace("CUTTER/1", "CUTTER/0")));
        let most = path.iter().map(|row| row.tip.norm() - 10.0).fold(0.0, f64::max);
        assert!(most > 0.99 * outtol && most <= outtol, "{most}");
        assert!(path.windows(2).all(|pair| (pair[0].tip + pair[1].tip).norm() > 20.0 - 1e-6));
    }
}

#[test]
fn a_stop_is_found_when_a_step_ends_just_on_it() {
    // The first step of a cut between planes is 2.5 long.
    ends_at("CUTTER/1;FROM/0,-3,2;GO/ON,Y0;INDIRV/1,0,0;GOFWD/Y0,PAST,X2", [2.5, 0.0, 0.0]);
}
