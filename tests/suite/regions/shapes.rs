//! No gouge and nothing left over, on shapes whose distances are known.

use super::{SQUARE, path, run};
use crate::support::{rows, seeded};
use crate::swept::{Distance, Swept, scatter};
use cltape::geom::{Affine, Vec3};
use proptest::prelude::*;

/// Corner radii of a cutter of radius 0.25: ball, bull and flat.
const CORNERS: [f64; 3] = [0.25, 0.08, 0.0];
const SCALLOP: f64 = 0.005;
const TOLERANCE: &str = "INTOL/0.0002;OUTTOL/0.0006";

/// Finishes `surfaces` inside the square, and checks the result. The points of the solid's surface are found by
/// dropping onto it from a scatter, and from a scatter of places beside it, so that steep sides get their share.
#[track_caller]
fn check(definitions: &str, facets: &[[Vec3; 3]], solid: Distance, corner: f64, angle: f64, thick: f64) {
    let region = format!(
        "REGION/{},B,ATANGL,{angle},SCALLP,{SCALLOP}",
        definitions.split(';').map(|text| &text[..2]).collect::<Vec<_>>().join(",")
    );
    let rows = path(&format!("CUTTER/0.5,{corner};{TOLERANCE};THICK/{thick};{definitions};{SQUARE};{region}"), facets);
    assert!(rows.iter().all(|row| row.tip.xy().amax() <= 1.5 + 1e-7));
    let (swept, stock) = (Swept::new(&rows, 0.25, corner), |point: Vec3| solid(point) - thick);
    let (depth, tip) = swept.deepest(&stock);
    assert!((-0.0006..=0.0002 + 1e-6).contains(&depth), "corner {corner}: {depth} deep at {tip:?}");
    let onto = |(n, (s, t)): (usize, (f64, f64))| {
        let above = Vec3::new(3.0 * s - 1.5, 3.0 * t - 1.5, 0.05 + (n % 7) as f64 * 0.25);
        let slope =
            Vec3::from_fn(|axis, _| stock(above + Vec3::ith(axis, 1e-6)) - stock(above - Vec3::ith(axis, 1e-6)));
        (above - slope.normalize() * stock(above), slope.normalize())
    };
    let is_inside = |&(point, normal): &(Vec3, Vec3)| {
        swept.tip_touching(point, normal).xy().amax() < 1.5 && stock(point).abs() < 1e-7
    };
    assert!(swept.cleans(&stock, scatter(1500).enumerate().map(onto).filter(is_inside), SCALLOP + 0.0006) > 300);
}

/// The twelve facets of a box, some of them flipped, and a degenerate one.
fn block(half: Vec3, place: &Affine) -> Vec<[Vec3; 3]> {
    let corner =
        |n: usize| place.point(Vec3::from_fn(|axis, _| if n >> axis & 1 == 1 { half[axis] } else { -half[axis] }));
    let faces = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];
    faces
        .into_iter()
        .flat_map(|[a, b, c, d]| [[a, b, c], [a, d, c]])
        .chain([[7, 7, 6]])
        .map(|facet| facet.map(corner))
        .collect()
}

fn in_block(half: Vec3, place: &Affine, point: Vec3) -> f64 {
    let out = (place.linear.transpose() * (point - place.shift)).abs() - half;
    out.sup(&Vec3::zeros()).norm() + out.max().min(0.0)
}

#[test]
fn a_sloping_plane() {
    for corner in CORNERS {
        check("S1=PLANE/0.36,0.48,0.8,0", &[], &|point| point.dot(&Vec3::new(0.36, 0.48, 0.8)), corner, 30.0, 0.0);
    }
}

#[test]
fn a_dome_on_a_floor() {
    let solid = |point: Vec3| (point.norm() - 0.9).min(point.z);
    for (corner, thick) in CORNERS.into_iter().zip([0.0, 0.03, 0.0]) {
        check("S1=SPHERE/0,0,0,0.9;S2=PLANE/0,0,1,0", &[], &solid, corner, 30.0, thick);
    }
}

#[test]
fn a_ball_above_a_floor_is_not_cut_from_beneath() {
    let solid = |point: Vec3| ((point - Vec3::z() * 1.2).norm() - 0.6).min(point.z);
    check("S1=SPHERE/0,0,1.2,0.6;S2=PLANE/0,0,1,0", &[], &solid, 0.25, 0.0, 0.0);
}

#[test]
fn a_ring_and_a_cylinder_with_nothing_round_them() {
    let ring = |point: Vec3| (point.xy().norm() - 0.8).hypot(point.z) - 0.3;
    for corner in [0.25, 0.08] {
        check("S1=TORUS/0,0,0,0,0,1,0.8,0.3", &[], &ring, corner, 90.0, 0.0);
        check("S1=CYLNDR/0,0,0,1,0,0,0.7", &[], &|point| point.yz().norm() - 0.7, corner, 0.0, 0.0);
    }
}

#[test]
fn a_cone_is_not_cut_at_its_point() {
    // Its point is at Z = 1, and its sides are at 45°.
    let cone = |point: Vec3| {
        let (out, up) = (point.xy().norm(), point.z - 1.0);
        if up > out { out.hypot(up) } else { (out + up) / 2f64.sqrt() }
    };
    check("S1=CONE/CANON,0,0,1,0,0,-1,0.70710678118655", &[], &cone, 0.25, 10.0, 0.0);
}

#[test]
fn a_bowl_is_cut_from_inside() {
    let program = "CUTTER/0.5,0.25;FEDRAT/9;FROM/0,0,0;S=SPHERE/0,0,0,2;REGION/S,(CIRCLE/0,0,1.5),SCALLP,0.004";
    let swept = Swept::new(&rows(&run(program, &[], "--strict | cl-print --format csv").text()), 0.25, 0.25);
    let bowl = |point: Vec3| 2.0 - point.xy().push(point.z.min(0.0)).norm();
    assert!((-0.0005..=1e-7).contains(&swept.deepest(&bowl).0));
    let normals = scatter(1500)
        .map(|(s, t)| Vec3::new(2.0 * s - 1.0, 2.0 * t - 1.0, 0.0))
        .filter(|plan| plan.norm() < 1.499 / 1.75);
    let surface =
        normals.map(|plan| plan + Vec3::z() * (1.0 - plan.norm_squared()).sqrt()).map(|normal| (normal * -2.0, normal));
    assert!(swept.cleans(&bowl, surface, 0.0045) > 800);
}

#[test]
fn a_mesh_of_points() {
    // Nine by nine points on a cylinder of radius 4.
    let point = |n: i32| {
        let (x, (sin, cos)) = (f64::from(n % 9) / 2.0 - 2.0, (f64::from(n / 9 - 4) / 8.0).sin_cos());
        format!("(POINT/{x},{},{})", 4.0 * sin, 4.0 * cos - 4.0)
    };
    let mesh = format!("S1=MESH/9,9,$\n{}", (0..81).map(point).collect::<Vec<_>>().join(",$\n"));
    for corner in [0.25, 0.08] {
        check(&mesh, &[], &|point| point.y.hypot(point.z + 4.0) - 4.0, corner, 45.0, 0.0);
    }
}

#[test]
fn upright_walls_along_and_across_the_passes() {
    let (half, place) = (Vec3::new(0.7, 0.5, 0.6), Affine::identity());
    let solid = |point: Vec3| in_block(half, &place, point).min(point.z);
    for (corner, angle) in [(0.25, 0.0), (0.25, 25.0), (0.08, 0.0), (0.0, 0.0), (0.0, 25.0)] {
        check("S1=MESH/'part.stl';S2=PLANE/0,0,1,0", &block(half, &place), &solid, corner, angle, 0.0);
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn tumbled_blocks_of_facets(
        turn in prop::array::uniform3(-1.0..1.0f64), degrees in 0.0..180.0f64, angle in 0.0..180.0f64,
        corner in prop::sample::select(&CORNERS[..]), thick in prop::sample::select(&[0.0, 0.02][..]),
    ) {
        let (half, floor) = (Vec3::new(0.6, 0.4, 0.5), Vec3::new(3.0, 3.0, 0.5));
        let (place, under) = (Affine::rotation(Vec3::from(turn).normalize(), degrees), Affine::translation(Vec3::z() * -0.75));
        let solid = |point: Vec3| in_block(half, &place, point).min(in_block(floor, &under, point));
        check("S1=MESH/'part.stl'", &[block(half, &place), block(floor, &under)].concat(), &solid, corner, angle, thick);
    }
}
