//! TLAXIS, VTLAXS and WCORN.

use super::{end, near, path, run, same, sin_cos, warned};
use crate::support::Row;

/// The end of a cut along +X on a level floor, with the wall Y = 0 on its left.
fn along_a_wall(rule: &str) -> Row {
    let start = "MULTAX; CUTTER/1,0.5,0,0.5,0,0,2; FROM/0,-3,1; GO/Y0";
    end(&format!("{start}; TLAXIS/{rule}; GORGT/Y0,ON,X3"))
}

#[test]
fn a_fixed_axis_need_not_be_of_unit_length() {
    let end = along_a_wall("0,-3,4");
    same(end.axis, [0., -0.6, 0.8]);
    // The ball's centre stays 0.5 from both planes.
    same(end.tip, [3., -0.5 + 0.3, 0.5 - 0.4]);
}

#[test]
fn a_positive_angle_tilts_away_from_the_other_surface() {
    let (sin, cos) = sin_cos(20.0);
    same(along_a_wall("ATANGL,1,20").axis, [0., -sin, cos]);
    same(along_a_wall("ATANGL,1,-20").axis, [0., sin, cos]);
    same(along_a_wall("ATANGL,2,70").axis, [0., -sin, cos]);
}

#[test]
fn cutang_leads_or_lags_within_the_whole_angle() {
    let ((sin, cos), lead) = (sin_cos(30.0), sin_cos(10.0).0);
    let aside = (sin * sin - lead * lead).sqrt();
    same(along_a_wall("ATANGL,1,30,CUTANG,10").axis, [lead, -aside, cos]);
    same(along_a_wall("ATANGL,1,30,CUTANG,-10").axis, [-lead, -aside, cos]);
    same(along_a_wall("ATANGL,1,30,CUTANG,30").axis, [sin, 0., cos]);
}

#[test]
fn four_axes_keep_the_tool_square_to_a_vector() {
    let (sin, cos) = sin_cos(20.0);
    same(along_a_wall("ATANGL,1,20,(VECTOR/1,0,0)").axis, [0., -sin, cos]);
    // In the plane of the motion, the angle is a lead or a lag.
    same(along_a_wall("ATANGL,1,20,(VECTOR/0,1,0)").axis, [sin, 0., cos]);
    same(along_a_wall("ATANGL,1,-20,(VECTOR/0,1,0)").axis, [-sin, 0., cos]);
}

const OVER_A_BALL: &str = "MULTAX; CUTTER/1; FROM/0,0,6; TLAXIS/NORMPS; GO/ON,Y0,TO,(SPHERE/0,0,0,5),ON,X0; \
                           INDIRV/1,0,0; GOFWD/Y0,ON,X3";

#[test]
fn normps_follows_the_floor() {
    let path = path(OVER_A_BALL);
    path.iter().for_each(|row| same(row.axis, row.tip.normalize().into()));
    near(path[path.len() - 1].tip, [3., 0., 4.], 0.0007);
}

#[test]
fn tlaxis_1_holds_the_axis_as_it_is() {
    near(end(&format!("{OVER_A_BALL}; TLAXIS/1; GOFWD/Y0,ON,X4")).axis, [0.6, 0., 0.8], 0.0002);
}

#[test]
fn normds_points_the_tool_at_the_wall() {
    let start = "C=CIRCLE/0,0,2; MULTAX; CUTTER/1; FROM/4,0,1,1,0,0; TLAXIS/NORMDS; GO/TO,C,TO,Z0,ON,Y0";
    let end = end(&format!("{start}; INDIRV/0,1,0; GOFWD/C,ON,X0"));
    same(end.axis, [0., 1., 0.]);
    near(end.tip, [0., 2., 0.5], 0.0006);
}

/// The cone's radius is 3 at the floor. The flat end's lowest point is its heel, against the wall.
#[test]
fn parlel_and_a_right_angle_both_lay_the_flank_on_a_cone() {
    for rule in ["PARLEL,2", "ATANGL,2,90"] {
        let cone = "C=CONE/CANON,0,0,4,0,0,-1,0.8; MULTAX; CUTTER/1,0,0.5,0,0,0,2; FROM/6,0,1";
        let end = end(&format!("{cone}; TLAXIS/{rule}; GO/TO,C,TO,Z0,ON,Y0; INDIRV/0,1,0; GOFWD/C,ON,X0"));
        same(end.axis, [0., -0.6, 0.8]);
        near(end.tip, [0., 3.4, 0.3], 0.001);
    }
}

#[test]
fn a_lead_can_be_taken_up_in_a_start_up() {
    let floor = "F=QADRIC/0.037,-0.038,0,0,0,0.017,0,0,1,0; MULTAX; CUTTER/1; FROM/-3.5,1,1.5";
    let end = end(&format!("{floor}; TLAXIS/ATANGL,1,15,CUTANG,5; GO/PAST,(LINE/0.3,0,-0.6,0.4),TO,F,ON,X1_5"));
    // The floor slopes by less than 10 degrees there.
    assert!((end.tip.x - 1.5).abs() < 1e-6 && (sin_cos(25.0).1..sin_cos(5.0).1).contains(&end.axis.z));
}

/// A bar of radius 2.5 runs into a ramp whose normal is (0.6, 0, 0.8).
#[test]
fn a_flat_end_follows_a_roll_onto_a_ramp() {
    for (rule, (sin, cos)) in [("NORMPS", (0.0, 1.0)), ("ATANGL,1,10", sin_cos(10.0))] {
        let start = format!("R=PLANE/3,0,4,12.5; MULTAX; CUTTER/1; FROM/0,0,3; TLAXIS/{rule}");
        let roll = "GO/ON,Y0,TO,(CYLNDR/0,0,0,0,1,0,2.5),ON,X0; INDIRV/1,0,0; GOFWD/Y0,PSTAN,R";
        let end = end(&format!("{start}; {roll}; PSIS/R; GOFWD/Y0,ON,X3"));
        same(end.axis, [0.6 * cos, sin, 0.8 * cos]);
        near(end.tip, [3., 0., 0.875 + 0.5 * sin / 0.8], 0.0007);
    }
}

/// The rim of a flat end on a level floor is its radius times the sine of its tilt below the tip.
#[test]
fn the_cutter_keeps_to_the_floor_while_it_turns_to_a_new_axis() {
    let path = path("MULTAX; CUTTER/1; FROM/0,-1,0; GO/ON,Y0; TLAXIS/ATANGL,1,40,CUTANG,40; GORGT/Y0,ON,X3");
    assert!((4..60).contains(&path.len()), "{}", path.len());
    for (pair, t) in path.windows(2).flat_map(|pair| [0.0, 0.25, 0.5, 0.75].map(|t| (pair, t))) {
        let (tip, axis) = (pair[0].tip.lerp(&pair[1].tip, t), pair[0].axis.lerp(&pair[1].axis, t).normalize());
        assert!((-1e-7..=0.0005).contains(&(tip.z - 0.5 * axis.xy().norm())));
    }
}

#[test]
fn without_multax_the_axis_is_written_upright() {
    let end = warned("CUTTER/1; FROM/0,0,3; TLAXIS/3,0,4; GO/ON,X0,TO,Z0,ON,Y0", "without MULTAX");
    same(end.axis, [0., 0., 1.]);
    same(end.tip, [0., 0., 0.3]);
}

const SWARF: &str = "MULTAX; CUTTER/1; FROM/0,-2,0; GO/Y0";

#[test]
fn vtlaxs_shares_the_tilt_out_by_distance() {
    let pass = "VTLAXS/ON,LEFT,0,1,0,RIGHT; GORGT/Y0,ON,X1; GOFWD/Y0,ON,X4; VTLAXS/OFF,LEFT,20";
    for (row, (x, tilt)) in path(&format!("{SWARF}; {pass}")).iter().zip([(0., 0.), (1., 5.), (4., 20.)]) {
        let (sin, cos) = sin_cos(tilt);
        same(row.axis, [0., sin, cos]);
        // The cutter's rim stays in the corner of wall and floor.
        same(row.tip, [x, -0.5 * cos, 0.5 * sin]);
    }
}

#[test]
fn wcorn_lays_the_flank_on_both_walls() {
    let pass =
        "VTLAXS/ON,LEFT,10,1,0,RIGHT; GORGT/Y0,TO,X4; WCORN/LEFT,10,LEFT,10,1,2; GORGT/X4,ON,YM3; VTLAXS/OFF,LEFT,10";
    let (path, (sin, cos)) = (path(&format!("{SWARF}; {pass}")), sin_cos(10.0));
    assert_eq!(path.len(), 7);
    let length = (1.0 + sin * sin).sqrt();
    same(path[3].axis, [sin / length, sin / length, cos / length]);
    assert!(path[..4].iter().all(|row| (row.tip.z * sin - row.tip.y * cos - 0.5).abs() < 1e-6));
    assert!(path[3..].iter().all(|row| (row.tip.z * sin + (4.0 - row.tip.x) * cos - 0.5).abs() < 1e-6));
}

#[test]
fn impossible_axes_are_refused() {
    run(&format!("{SWARF}; TLAXIS/PARLEL,2; GORGT/Y0,ON,X3")).refused("rulings of `Y0`, which has none");
    run(&format!("{SWARF}; TLAXIS/ATANGL,1,10,(VECTOR/1,0,1); GORGT/Y0,ON,X3")).refused("no tool axis obeys TLAXIS");
    run("CUTTER/1; FROM/0,-2,1; GO/TO,Y0,TO,Z0; TLAXIS/0,0,-1; TLRGT,GORGT/Y0,ON,X3").refused("end for end");
    run("TLAXIS/ATANGL,1,5,CUTANG,10").refused("the lead is more than the whole angle");
    run(&format!("{SWARF}; VTLAXS/ON,LEFT,0,1,0,RIGHT; GORGT/Y0,ON,X1")).refused("has no VTLAXS/OFF");
    run(&format!("{SWARF}; VTLAXS/ON,LEFT,0,1,0,RIGHT; GODLTA/1,0,1; VTLAXS/OFF,LEFT,5")).refused("must be level");
}
