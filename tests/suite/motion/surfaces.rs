//! Each form of each curved surface, found by putting the tip on it.

use super::{end, near, run, warned};

/// The surface's Z over (x, y), nearest to Z = 20.
#[track_caller]
fn has_z(definition: &str, [x, y]: [f64; 2], z: f64) {
    let probe = format!("{definition}; FROM/{x},{y},20; GO/ON,(PLANE/1,0,0,{x}),ON,S,ON,(PLANE/0,1,0,{y})");
    near(end(&probe).tip, [x, y, z], 1e-6);
}

/// The curve's Y at x, nearest to Y = 20.
#[track_caller]
fn has_y(definition: &str, x: f64, y: f64) {
    near(end(&format!("{definition}; FROM/{x},20,0; GO/ON,S,ON,Z0,ON,(PLANE/1,0,0,{x})")).tip, [x, y, 0.], 1e-6);
}

#[test]
fn spheres() {
    let points = "C=POINT/1,2,3; A=POINT/8,2,3; B=POINT/1,9,3; D=POINT/1,2,-4; E=POINT/-6,2,3";
    let forms = ["1,2,3,7", "C,7", "CENTER,C,RADIUS,7", "CENTER,C,A", "CENTER,C,TANTO,Z10", "A,B,D,E", "CANON,1,2,3,7"];
    for form in forms {
        has_z(&format!("{points}; S=SPHERE/{form}"), [3., 5.], 9.);
    }
}

#[test]
fn cylinders() {
    for form in ["1,2,3,0,2,0,5", "P,0,1,0,5", "1,2,3,V,5", "P,V,5", "CANON,1,2,3,0,1,0,5"] {
        has_z(&format!("P=POINT/1,2,3; V=VECTOR/0,-3,0; S=CYLNDR/{form}"), [4., 9.], 7.);
    }
}

#[test]
fn cones_have_one_nappe() {
    has_z("S=CONE/(POINT/0,0,8),(VECTOR/0,0,-2),45", [3., 4.], 3.);
    has_z("S=CONE/CANON,0,0,8,0,0,-1,0.6", [0., 4.], 5.);
}

#[test]
fn tori() {
    has_z("S=TORUS/0,0,1,7,5", [6., 8.], 5.);
    has_z("S=TORUS/(POINT/0,0,1),(VECTOR/1,0,0),7,5", [3., 0.], 12.);
    has_z("S=TORUS/CANON,0,0,1,0,0,1,7,5", [6., 8.], 5.);
}

/// Z = x² + 2y² + 3xy + 4x + 5y + 6, over 1 + x / 2 + y / 4.
#[test]
fn quadrics_list_whole_terms_but_canon_lists_halves() {
    has_z("S=QADRIC/1,2,0,-0.25,-0.5,3,4,5,-1,6", [1., 2.], 17.5);
    has_z("S=QADRIC/CANON,1,2,0,6,-0.125,-0.25,1.5,2,2.5,-0.5", [1., 2.], 17.5);
}

#[test]
fn ellipses_and_hyperbolas() {
    has_y("S=ELLIPS/CENTER,(POINT/1,1),5,2,0", 4., 2.6);
    has_y("S=ELLIPS/CENTER,(POINT/1,1),5,2,90", 2.2, 5.);
    has_y("S=HYPERB/CENTER,(POINT/0,1),2,4,90", 3., 3.5);
}

#[test]
fn general_conics() {
    has_y("S=GCONIC/1,1,0,2,-4,3", 2., 5.5);
    // y = x / 2 + 1 ± √(25 - x²), and then x = y / 2 - 1 ± √(25 - y²).
    has_y("S=GCONIC/0.5,1,-1,0,25", 3., 6.5);
    has_y("S=GCONIC/0.5,-1,-1,0,25,FUNOFY", 4., 4.);
}

/// The circle of radius 5 about the origin.
#[test]
fn loft_conics() {
    for form in
        ["5PT,5,0,3,4,-4,3,(POINT/-5,0),0,-5", "4PT1SL,3,4,-0.75,-4,3,-5,0,0,-5", "3PT2SL,3,4,-0.75,0,-5,0,-5,0"]
    {
        has_y(&format!("S=LCONIC/{form}"), 1.4, 4.8);
    }
}

/// Over a chord of 2, with slopes 1 and 0, the cubic is x (2 - x)² / 4.
#[test]
fn a_tabcyl_span_is_a_cubic_over_its_chord() {
    let forms = [
        "NOZ,PTSLOP,0,0,1,2,0,0",
        "NOZ,PTNORM,0,0,135,(POINT/2,0),90",
        "NOZ,TWOPT,0,0,SLOPE,1,2,0,NORMAL,90",
        "NOZ,SPLINE,0,0,NORMAL,135,2,0,SLOPE,0",
        "RTHETA,PTSLOP,0,0,1,2,0,0",
        "THETAR,PTSLOP,0,0,1,0,2,0",
        "NOZ,PTSLOP,TRFORM,(MATRIX/XYROT,-90),0,0,-1,0,2,1000000000",
        "CANON,2,0,1,0,0,0,1,0,0,0,1,0,0,0.25,-1,2,0,0,2,0",
    ];
    for form in forms {
        has_y(&format!("S=TABCYL/{form}"), 0.5, 0.28125);
    }
    has_z("S=TABCYL/NOX,PTSLOP,0,0,1,2,0,0", [7., 0.5], 0.28125);
    has_z("S=TABCYL/NOY,PTSLOP,0,0,1,2,2,1", [0.5, 7.], 0.5);
}

#[test]
fn a_tabcyl_goes_on_straight_for_ten_inches() {
    has_y("S=TABCYL/NOZ,PTSLOP,0,0,1,2,0,0", -7., -7.);
    run("S=TABCYL/NOZ,PTSLOP,0,0,1,2,0,0; FROM/3,1,0; GO/ON,S; GOLFT/S,ON,X13")
        .refused("at (12, 0, 0), the cutter runs off");
}

/// Through three points of a circle, each span leaves its chord at 30 degrees, and so rises tan 30° / 4 of it.
#[test]
fn free_tangents_keep_the_curvature_even() {
    for fit in ["SPLINE", "TWOPT"] {
        let middle = 3f64.sqrt() + 0.5 / 3f64.sqrt();
        has_y(&format!("S=TABCYL/RTHETA,{fit},2,0,2,60,2,120"), 0., middle);
    }
}

#[test]
fn fourpt_is_the_cubic_through_four_points() {
    // y = x (x - 1) (x + 1) / 8, whose middle span lies along the X axis.
    has_y("S=TABCYL/NOZ,FOURPT,-1,0,0,0,1,0,2,0.75", 0.5, -0.046875);
}

#[test]
fn a_tabcyl_in_space_runs_along_its_vector() {
    has_z("S=TABCYL/XYZ,SPLINE,(VECTOR/0,2,1),-2,0,0,0,0,1,2,0,0", [0., 4.], 3.);
}

/// The points are even about the middle one, so a spline is level there.
#[test]
fn a_spline_keeps_no_slope_between_its_ends() {
    let spline = "S=TABCYL/NOZ,SPLINE,-2,0,0,1,SLOPE,0.5,2,0; FROM/0,3,0; GO/ON,S";
    near(warned(spline, "only at the first and the last point").tip, [0., 1., 0.], 1e-6);
}

/// From an arch of radius 5 at Y = 0 to the line Z = 1 at Y = 4, or to the point (0, 4, 1).
#[test]
fn ruled_surfaces() {
    let parts = "C=CYLNDR/0,0,0,0,1,0,5; A=POINT/-4,0,3; B=POINT/4,0,3; UP1=POINT/1,0,9; V=VECTOR/0,0,1; \
                 D=POINT/-4,4,0; E=POINT/4,4,0; UP2=POINT/0,4,2; APEX=POINT/0,4,1";
    for (first, second) in [("UP1", "UP2"), ("V", "V"), ("UP1", "V"), ("V", "UP2")] {
        has_z(&format!("{parts}; S=RLDSRF/C,A,B,{first},Z1,D,E,{second}"), [3., 1.], 3.25);
    }
    for first in ["UP1", "V"] {
        has_z(&format!("{parts}; S=RLDSRF/C,A,B,{first},APEX"), [1.5, 2.], 2.5);
    }
}

/// An arch from (y, z) = (-2, 0) to (2, 0), from X = 1 to 5. Its tangents meet at a height of 2 + 4t + `root` √t.
fn polyconic(matrix: &str, thickness: f64, rho: f64, root: f64) -> String {
    let rows = [(2., 0.), (2., 4.), (2., 0.), (-2., -4.), (-2., 0.), (0., 0.), (rho, 0.)];
    let rows: String = rows.iter().map(|(first, second)| format!("{first},{second},0,0,0,0,0,0,")).collect();
    format!("S=POLCON/CANON,2,{matrix},{thickness},1,4,{rows}0,{root},0,{},0,0,0", -root)
}

#[test]
fn polyconics() {
    let (none, shifted) = ("0,0,0,0,0,0,0,0,0,0,0,0", "1,0,0,0,0,1,0,0,0,0,1,-3");
    // At 0.75 the section is a parabola, half as high as that. In general it is 2 rho - 1 as high.
    has_z(&polyconic(none, 0., 0.75, 0.), [2., 1.], 1.5 * 0.75);
    has_z(&polyconic(none, 0., 0.9, 0.), [2., 0.], 3. * 0.8);
    has_z(&polyconic(none, 0., 0.75, 2.), [2., 0.], 2.);
    has_z(&polyconic(shifted, 0., 0.75, 0.), [2., 0.], 4.5);
    // The ridge rises 1 in 2.
    has_z(&polyconic(none, 0.1, 0.75, 0.), [2., 0.], 1.5 - 0.1 * 1.25f64.sqrt());
}

#[test]
fn a_surface_read_under_another_system_is_moved() {
    has_z("REFSYS/(MATRIX/TRANSL,1,2,3); S=TORUS/0,0,1,7,5; REFSYS/NOMORE", [7., 10.], 8.);
}

#[test]
fn impossible_surfaces_are_refused() {
    let faults = [
        ("SPHERE/(POINT/0,0),(POINT/1,0),(POINT/0,1),(POINT/1,1)", "lie in a plane"),
        ("CYLNDR/0,0,0,0,0,0,1", "no length"),
        ("CONE/0,0,0,0,0,1,90", "between 0 and 90"),
        ("TORUS/0,0,0,2,0", "more than zero"),
        ("QADRIC/1,1,1,0,0,0,0,0,0,1", "no surface satisfies"),
        ("ELLIPS/CENTER,(POINT/0,0),2,0,0", "more than zero"),
        ("LCONIC/5PT,0,0,1,0,2,0,0,1,1,2", "three lie in a line"),
        ("TABCYL/NOZ,SPLINE,0,0,1,1,1,1,2,0", "two points in a row are the same"),
        ("TABCYL/NOZ,PTSLOP,0,0,99,1,0,0", "too sharply between points 1 and 2"),
        ("RLDSRF/(SPHERE/0,9,0,1),(POINT/0,0),(POINT/1,0),(VECTOR/0,0,1),(POINT/0,4)", "no point of the surface"),
    ];
    for (definition, words) in faults {
        run(&format!("S={definition}")).refused(words);
    }
}
