//! Point-to-point moves and start-ups.

use super::{end, ends_at, goes_through, near, path, run, same, warned};

#[test]
fn goto_is_absolute_and_godlta_relative() {
    goes_through("FROM/1,1,1; GOTO/2,3,4; GODLTA/1,-1,0.5; GODLTA/-2", &[[2., 3., 4.], [3., 2., 4.5], [3., 2., 2.5]]);
}

#[test]
fn one_number_moves_along_the_tool_axis() {
    ends_at("MULTAX; FROM/0,0,0,3,0,4; GODLTA/10", [6., 0., 8.]);
}

#[test]
fn rapid_lasts_one_statement_and_a_feed_stays() {
    let path = path("FROM/0,0,0; RAPID; GOTO/1,0,0; GOTO/2,0,0,12; GOTO/3,0,0");
    let seen: Vec<_> = path.iter().map(|row| (row.kind.as_str(), row.feed)).collect();
    assert_eq!(seen, [("rapid", None), ("feed", Some(12.0)), ("feed", Some(12.0))]);
}

#[test]
fn cut_goes_straight_to_where_dntcut_got_to() {
    goes_through("FROM/0,0,0; DNTCUT; GOTO/5,0,0; GODLTA/0,2,0; CUT; GODLTA/1", &[[5., 2., 0.], [5., 2., 1.]]);
}

#[test]
fn a_pattern_is_visited_as_its_modifiers_say() {
    let row = "P=PATERN/LINEAR,(POINT/0,0,0),(POINT/3,0,0),4; FROM/0,0,9; GOTO/P,";
    goes_through(&format!("{row}INVERS,OMIT,1"), &[[2., 0., 0.], [1., 0., 0.], [0., 0., 0.]]);
    goes_through(&format!("{row}RETAIN,2,3,AVOID,5,2"), &[[1., 0., 0.], [1., 0., 5.], [2., 0., 5.], [2., 0., 0.]]);
}

#[test]
fn movarc_makes_the_next_goto_an_arc() {
    let (centre, normal, sweep) = end("FROM/2,0,0; MOVARC/0,0,0,0,0,1,2,ANGLE,270; GOTO/0,-2,0").arc.unwrap();
    same(centre + normal, [0., 0., 1.]);
    assert_eq!(sweep, 270.0);
}

#[test]
fn to_is_the_near_side_and_past_the_far_one() {
    for (stop, x) in [("", 3.5), ("TO,", 3.5), ("ON,", 4.0), ("PAST,", 4.5)] {
        ends_at(&format!("CUTTER/1; FROM/0,2,3; GO/{stop}X4"), [x, 2., 0.]);
    }
}

#[test]
fn from_inside_a_circle_past_is_outside() {
    ends_at("CUTTER/1; FROM/0.6,0.8,1; GO/TO,(CIRCLE/0,0,5.5)", [3., 4., 0.]);
    ends_at("CUTTER/1; FROM/0.6,0.8,1; GO/PAST,(CIRCLE/0,0,4.5)", [3., 4., 0.]);
}

#[test]
fn the_floor_comes_from_psis_autops_nops_or_the_second_surface() {
    ends_at("CUTTER/1; FROM/0,2,3; PSIS/ZM1; GO/X4", [3.5, 2., -1.]);
    ends_at("CUTTER/1; FROM/0,2,3; AUTOPS; GODLTA/1; GO/X4", [3.5, 2., 3.]);
    goes_through("CUTTER/1; FROM/0,2,3; NOPS; GO/X4; GO/Y0", &[[3.5, 2., 3.], [3.5, 0.5, 0.]]);
    goes_through("CUTTER/1; FROM/0,2,3; GO/X4,Z1; GO/Y0", &[[3.5, 2., 1.], [3.5, 0.5, 1.]]);
}

#[test]
fn the_nearest_place_is_found_from_many_radii_away() {
    let floor = "CUTTER/1; FROM/30,40,3; GO/TO,(CIRCLE/0,0,0.5),ON,(SPHERE/0,0,-12,13)";
    ends_at(floor, [0.6, 0.8, 168f64.sqrt() - 12.0]);
}

#[test]
fn three_surfaces_give_the_nearest_corner() {
    ends_at("CUTTER/1; FROM/0,0,3; GO/TO,X4,TO,Z1,PAST,Y2", [3.5, 2.5, 1.]);
    ends_at("CUTTER/1; FROM/9,-1,3; GO/TO,(CIRCLE/0,0,4.5),TO,Z0,ON,X3", [3., -4., 0.]);
}

#[test]
fn a_direction_picks_among_corners() {
    ends_at("CUTTER/1; FROM/0,-1,3; INDIRP/1,9,3; GO/ON,(CIRCLE/0,0,5),TO,Z0,ON,X3", [3., 4., 0.]);
    // Both corners are ahead, and the farther one is where the direction points.
    ends_at("CUTTER/1; FROM/-4,-0.5,3; INDIRP/3,4,3; GO/ON,(CIRCLE/0,0,5),TO,Z0,ON,X3", [3., 4., 0.]);
}

#[test]
fn each_surface_can_have_a_direction_of_its_own() {
    // With none, the corner at (3, 4) is the nearer.
    for directions in ["INDIRV/1,0,0,,-1,-4,0", "INDIRV/,,(VECTOR/3,-5,0)", "INDIRP/,,3,-4,0"] {
        let start_up = "GO/ON,(CIRCLE/0,0,5),TO,Z0,ON,(LINE/3,0,3,1)";
        ends_at(&format!("CUTTER/1; FROM/0,1,0; {directions}; {start_up}"), [3., -4., 0.]);
    }
    // A bar of radius 3 along X crosses the circle at (±4, ±3).
    let bar = "GO/ON,(CIRCLE/0,0,5),ON,(CYLNDR/0,0,0,1,0,0,3)";
    near(end(&format!("CUTTER/1; FROM/-1,1,0; INDIRV/1,0,0,0,-1,0; {bar}")).tip, [4., -3., 0.], 1e-5);
    run("CUTTER/1; FROM/0,1,0; INDIRV/1,0,0,0,1,0; GO/X3").refused("more directions than this start-up has surfaces");
}

#[test]
fn a_start_up_can_end_at_a_tangency() {
    ends_at("CUTTER/1; FROM/0,-3,1; GO/TO,Y0,TO,Z0,TANTO,(CIRCLE/3,2,2)", [3., -0.5, 0.]);
}

#[test]
fn a_directed_cutter_slides_along_the_ray() {
    ends_at("CUTTER/1; FROM/0,0,1; INDIRV/1,2,0; GO/X4", [3.5, 7., 0.]);
    ends_at("CUTTER/1; FROM/0,0,1; INDIRV/1,0,1; NOPS; GO/ON,X4", [4., 0., 5.]);
}

#[test]
fn offset_stands_off_from_where_the_ray_pierces() {
    ends_at("CUTTER/1; FROM/0,0,1; INDIRV/1,2,0; OFFSET/TO,X4", [3.5, 8., 0.]);
    ends_at("CUTTER/1; FROM/3,9,1; INDIRV/0,-1,0; OFFSET/TO,(CIRCLE/0,0,5),TO,ZM1", [3.3, 4.4, -1.]);
}

/// The ray pierces at (4, 3), and the cutter's radius and the stock, 1 in all, are taken back along it.
#[test]
fn with_thick_a_directed_cutter_goes_square_to_the_wall_from_just_short_of_it() {
    ends_at("CUTTER/1; THICK/0,0.5; FROM/0,0,1; INDIRV/4,3,0; GO/X4", [3., 2.4, 0.]);
}

/// On the floor Z = Y / 2, the point nearest (Y, Z) = (0, 5) is (2, 1).
#[test]
fn on_a_slope_the_plan_view_decides_unless_multax_is_on() {
    let start_up = "CUTTER/1; FROM/0,0,5; GO/TO,X4,ON,(PLANE/0,-1,2,0)";
    ends_at(start_up, [3.5, 0., 0.]);
    ends_at(&format!("MULTAX; {start_up}"), [3.5, 2., 1.]);
}

#[test]
fn a_direction_that_misses_only_guides_a_start_up_to_two_surfaces() {
    let end = warned("CUTTER/1; FROM/-5,3,0; INDIRV/1,0,0; GO/ON,(CIRCLE/-1,0,1),TO,Z0", "misses");
    same(end.tip, [-1., 1., 0.]);
}

#[test]
fn srfvct_tells_the_sides_of_a_surface_that_the_cutter_is_on() {
    ends_at("CUTTER/1; FROM/0,2,1; SRFVCT/1,0,0; GO/TO,X0", [-0.5, 2., 0.]);
    ends_at("CUTTER/1; FROM/0,2,1; SRFVCT/1,0,0; GO/PAST,X0", [0.5, 2., 0.]);
    assert_eq!(warned("CUTTER/1; FROM/0,2,1; GO/TO,X0", "either side could be TO").tip.x.abs(), 0.5);
}
