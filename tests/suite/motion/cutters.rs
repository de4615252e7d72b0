//! Which part of which cutter touches.

use super::{end, ends_at, near, run, same, sin_cos, warned};

/// The tip's height over the origin, on a plane through it whose normal is (0.6, 0, 0.8).
fn on_the_slope(cutter: &str) -> f64 {
    end(&format!("{cutter}; FROM/0,0,3; GO/ON,X0,TO,(PLANE/3,0,4,0),ON,Y0")).tip.z
}

#[test]
fn each_end_is_offset_from_a_slope_by_its_own_amount() {
    let heights = [
        ("CUTTER/0", 0.0),
        ("CUTTER/1", 0.5 * 0.75),
        ("CUTTER/1,0.5", 0.5 / 0.8 - 0.5),
        ("CUTTER/1,0.2", 0.3 * 0.75 + 0.2 / 0.8 - 0.2),
        // An end that rises less steeply than the floor touches with its rim, and a steeper one with its point.
        ("CUTTER/1,0,0.5,0.1819851,20,0,2", 0.5 * (0.75 - 20f64.to_radians().tan())),
        ("CUTTER/1,0,0.5,0.5,45,0,2", 0.0),
        ("CUTTER/1; CUTTER/OPTION,1,2,0.25", 2.0 * 0.75 - 0.25),
    ];
    for (cutter, height) in heights {
        assert!((on_the_slope(cutter) - height).abs() < 1e-6, "{cutter}");
    }
}

#[test]
fn a_tapered_cutter_meets_an_upright_wall_with_its_top_edge() {
    ends_at("CUTTER/1,0,0.5,0,0,45,2; FROM/9,0,1; GO/X0", [2.5, 0., 0.]);
}

#[test]
fn a_tapered_flank_touches_a_ball() {
    let (sin, cos) = sin_cos(10.0);
    let x = 0.5 + (2.0 + 1.5 * sin) / cos;
    ends_at("CUTTER/1,0,0.5,0,0,10,4; FROM/9,0,1; GO/TO,(SPHERE/0,0,1.5,2),TO,Z0,ON,Y0", [x, 0., 0.]);
}

#[test]
fn the_usual_height_is_five_inches() {
    let overhang = "CUTTER/1; FROM/900,0,1; GO/TO,(PLANE/1,0,-1,0),TO,Z0,ON,Y0";
    ends_at(overhang, [5.5, 0., 0.]);
    ends_at(&format!("UNITS/MM; {overhang}"), [127.5, 0., 0.]);
}

#[test]
fn a_ring_stands_in_for_the_cutter_until_it_is_turned_off() {
    let overhang = "FROM/9,0,1; GO/TO,(PLANE/1,0,-1,0),TO,Z0,ON,Y0";
    ends_at(&format!("CUTTER/1; CUTTER/OPTION,2,0.75,1; {overhang}"), [1.75, 0., 0.]);
    ends_at(&format!("CUTTER/1; CUTTER/OPTION,2,0.75,1; CUTTER/OPTION,2,OFF; {overhang}"), [5.5, 0., 0.]);
}

#[test]
fn tlonps_puts_the_tip_on_the_floor() {
    let cut = "CUTTER/1; FROM/0,-2,3; PSIS/(PLANE/3,0,4,0); TLONPS; GO/Y0; GORGT/Y0,ON,X4";
    ends_at(cut, [4., -0.5, -3.]);
}

#[test]
fn a_flat_end_stops_on_the_vertex_of_a_cone() {
    let cut = "CUTTER/1; FROM/-2,0,1; GO/ON,Y0,TO,(CONE/0,0,0,0,0,-1,45),ON,XM2; INDIRV/1,0,0; GOFWD/Y0,ON,";
    near(end(&format!("{cut}X0_3")).tip, [0.3, 0., 0.], 0.0005);
    near(end(&format!("{cut}X2")).tip, [2., 0., -1.5], 0.0008);
}

#[test]
fn a_flat_end_bridges_the_bottom_of_a_bowl() {
    ends_at("CUTTER/6,0,3,0,0,0,1; FROM/0,0,3; GO/ON,X0,TO,(SPHERE/0,0,5,5),ON,Y0", [0., 0., 1.]);
}

#[test]
fn in_a_closed_surface_only_the_end_is_kept_to_it_with_a_warning() {
    let bowl = "B=SPHERE/0,0,0,1.75; CUTTER/1,0.5; FROM/0.1,0,-2.5";
    let only_its_end = "only its end is kept";
    same(warned(&format!("{bowl}; GO/ON,X0_75,TO,B,ON,Y0"), only_its_end).tip, [0.75, 0., -1.5]);
    same(warned(&format!("{bowl}; GO/TO,B,ON,ZM1_5,ON,Y0"), only_its_end).tip, [0.75, 0., -1.5]);
}

/// The ball's centre is 1 below the sphere's, and touches it from inside 0.75 from its axis.
#[test]
fn the_inside_of_a_closed_check_surface_stops_the_end_with_a_warning() {
    let start = |x: f64| format!("B=SPHERE/0,0,1.5,1.75; CUTTER/1,0.5; FROM/{x},-1,0; GO/ON,Y0");
    same(warned(&format!("{}; GORGT/Y0,TO,B", start(0.0)), "goes through `B`").tip, [0.75, 0., 0.]);
    same(warned(&format!("{}; GORGT/Y0,PAST,B", start(-4.0)), "goes through `B`").tip, [-0.75, 0., 0.]);
    same(warned(&format!("{}; GO/ON,Y0,TO,Z0,PAST,B", start(-4.0)), "goes through `B`").tip, [-0.75, 0., 0.]);
    // From outside, the flank touches.
    ends_at(&format!("{}; GORGT/Y0,TO,B", start(-4.0)), [-2.25, 0., 0.]);
}

#[test]
fn impossible_cutters_are_refused() {
    run("CUTTER/1,0.6; FROM/0,0,0").refused("does not fit a cutter of diameter 1");
    run("CUTTER/-1; FROM/0,0,0").refused("cannot be negative");
    run("CUTTER/1,0,0.5,0,50,40,2; FROM/0,0,0").refused("less than 90");
}
