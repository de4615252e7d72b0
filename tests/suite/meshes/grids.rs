//! A MESH of points taken from an exact shape, as part, drive and check surface.

use super::{along, near, path, run, wall};
use crate::support::Row;
use crate::swept::{Distance, Swept, steps};
use cltape::geom::Vec3;

/// `S`, with parameters from 0 to 1 down the rows and along them.
fn mesh(rows: usize, columns: usize, point: impl Fn(f64, f64) -> [f64; 3]) -> String {
    let places = steps(rows - 1).flat_map(|v| steps(columns - 1).map(move |u| (u, v)));
    let points = places
        .map(|(u, v)| point(u, v))
        .zip(1..)
        .map(|([x, y, z], n)| format!("P({n})=POINT/{x:.12},{y:.12},{z:.12};"));
    format!("RESERV/P,{};{}S=MESH/{rows},{columns},P(ALL)", rows * columns, points.collect::<String>())
}

/// Heights over a square of side 6 about the origin.
fn heights(count: usize, z: impl Fn(f64, f64) -> f64) -> String {
    mesh(count, count, |u, v| [6.0 * u - 3.0, 6.0 * v - 3.0, z(6.0 * u - 3.0, 6.0 * v - 3.0)])
}

/// Asserts that a cutter of radius 0.25 keeps within the default tolerance band, give or take the spline's error.
#[track_caller]
fn follows(path: &[Row], corner: f64, solid: Distance, error: f64) {
    let swept = Swept::new(path, 0.25, corner);
    for tip in along(path, 0.1) {
        let gap = swept.gap(solid, tip);
        assert!((-error..=0.0005 + error).contains(&gap), "{gap} at {:?}", tip.as_slice());
    }
}

/// Across the middle, and once round a circle.
const TOUR: &str =
    "C=CIRCLE/0,0.3,1.5;INDIRV/-1,0,0;GO/ON,Y0,TO,S,ON,C;INDIRV/1,0,0;TLON,GOFWD/Y0,ON,C;GOLFT/C,ON,2,INTOF,Y0";

#[test]
fn points_of_a_plane_give_that_plane_in_each_role() {
    let ramp = format!("{};CUTTER/1,0.2", heights(2, |x, _| 0.75 * x));
    let (rise, stop) = ((0.3 * 0.6 + 0.2 * 0.2) / 0.8, wall('X', 2.0));
    let up = path(&format!("{ramp};GO/ON,Y0,TO,S,ON,X0;INDIRV/1,0,0;GOFWD/Y0,ON,{stop}"), "");
    assert_eq!(up.len(), 2);
    near(up[0].tip, [0.0, 0.0, rise], 1e-6);
    near(up[1].tip, [2.0, 0.0, 1.5 + rise], 0.0005 / 0.8);
    let level =
        path(&format!("{ramp};GOTO/-2,0,0;INDIRV/1,0,0;TLON,GOFWD/Y0,TO,S;TLLFT,GOLFT/S,ON,{}", wall('Y', 2.0)), "");
    near(level[1].tip, [-rise / 0.75, 0.0, 0.0], 1e-6);
    near(level[2].tip, [-rise / 0.75, 2.0, 0.0], 1e-6);
}

#[test]
fn each_cutter_follows_a_saddle_a_dome_and_a_bowl() {
    let saddle = |at: Vec3| {
        let mut foot = at;
        (0..12).fold(0.0, |_, _| {
            let (z, normal) = ((foot.x * foot.x - foot.y * foot.y) / 8.0, Vec3::new(-foot.x, foot.y, 4.0).normalize());
            let distance = (at - foot.xy().push(z)).dot(&normal);
            foot = at - normal * distance;
            distance
        })
    };
    let cap = |x: f64, y: f64| (36.0 - x * x - y * y).sqrt();
    let shapes: [(String, Distance, f64); 3] = [
        (heights(4, |x, y| (x * x - y * y) / 8.0), &saddle, 1e-6),
        (heights(17, cap), &|at| at.norm() - 6.0, 1e-5),
        (heights(17, |x, y| -cap(x, y)), &|at| 6.0 - at.norm(), 1e-5),
    ];
    for (mesh, solid, error) in shapes {
        for corner in [0.25, 0.1, 0.0] {
            let path = path(&format!("{mesh};CUTTER/0.5,{corner};{TOUR}"), "");
            follows(&path, corner, solid, error);
            assert!(path.iter().any(|row| row.tip.y > 1.79) && path.last().unwrap().tip.x > 1.4);
        }
    }
}

#[test]
fn a_closed_grid_is_a_wall_to_stop_at_and_go_round() {
    let globe = mesh(17, 49, |u, v| {
        let (round, up) = ((360.0 * u).to_radians(), (120.0 * v - 30.0).to_radians());
        [2.0 * up.cos() * round.cos(), 2.0 * up.cos() * round.sin(), 2.0 * up.sin()]
    });
    let cuts = "GOTO/-4,0,0.5;AUTOPS;INDIRV/1,0,0;TLON,GOFWD/Y0,TO,S;TLLFT,GOLFT/S,ON,2,INTOF,Y0";
    for corner in [0.25f64, 0.1, 0.0] {
        let path = path(&format!("{globe};CUTTER/0.5,{corner};{cuts}"), "");
        let out = ((2.0 + corner).powi(2) - (0.5 + corner).powi(2)).sqrt() + 0.25 - corner;
        near(path[1].tip, [-out, 0.0, 0.5], 1e-5);
        follows(&path[1..], corner, &|at| at.norm() - 2.0, 1e-5);
        assert!(path.iter().any(|row| row.tip.x > 2.0));
        near(path.last().unwrap().tip, [-out, 0.0, 0.5], 6e-4);
    }
}

#[test]
fn the_tool_axis_follows_a_grids_normal() {
    let dome = heights(17, |x, y| (36.0 - x * x - y * y).sqrt());
    for row in path(&format!("{dome};CUTTER/0.5;MULTAX;TLAXIS/NORMPS;{TOUR}"), "") {
        assert!(
            (row.axis - row.tip.normalize()).norm() < 1e-4 && (row.tip.norm() - 6.00025).abs() < 0.00026,
            "{row:?}"
        );
    }
}

#[test]
fn a_faulty_grid_and_a_cut_off_its_border_are_refused() {
    let off =
        format!("{};CUTTER/0.5;GO/ON,Y0,TO,S;INDIRV/1,0,0;GOFWD/Y0,ON,{}", heights(3, |x, _| x / 9.0), wall('X', 5.0));
    for (statements, words) in [
        (&*off, "runs off the border of `S`"),
        ("S=MESH/2,2,0,0,0,1,0,0,0,1,0", "4 points"),
        ("S=MESH/2,2,0,0,0,1,0,0,1,1,0,0,1,0", "folds over"),
        ("S=MESH/2,2,0,0,0,1,0,0,0,0,0,1,0,0", "are the same points"),
        ("S=MESH/1,2,0,0,0,1,0,0", "the number of rows"),
    ] {
        run(statements, "").refused(words);
    }
}
