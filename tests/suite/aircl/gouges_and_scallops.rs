//! No gouge, and no more than the scallop, on shapes whose distances are known.

use super::models::{Model, Section, aerofoil, ellipse, naca, plate, tube};
use super::path;
use crate::support::Row;
use crate::swept::{Distance, Swept, dip, scatter, steps};
use cltape::geom::{Affine, Vec3};
use std::f64::consts::{FRAC_PI_2, PI};

/// The cards have six decimals, and a spline is not quite the shape.
const DATA: f64 = 3e-5;

/// The upper side, with a ball of radius 0.25.
fn cut(variables: &str, model: &Model) -> (Vec<Row>, Swept) {
    let rows = path(&format!("UPRSRF=T, CUTRAD=0.25, {variables}"), &model.tape4(7));
    let swept = Swept::new(&rows, 0.25, 0.25);
    (rows, swept)
}

#[track_caller]
fn stays_out(swept: &Swept, solid: Distance, tolerance: f64) {
    let (depth, tip) = swept.deepest(solid);
    assert!((-1e-4..=tolerance).contains(&depth), "{depth} deep at {tip:?}");
}

/// About the X axis, from 0 to `length`.
fn cylinder(length: f64, radius: f64) -> impl Fn(Vec3) -> f64 {
    move |point| {
        let (out, beyond) = (point.yz().norm() - radius, (point.x - length / 2.0).abs() - length / 2.0);
        out.max(0.0).hypot(beyond.max(0.0)) + out.max(beyond).min(0.0)
    }
}

fn on_cylinder(length: f64, radius: f64) -> impl Iterator<Item = (Vec3, Vec3)> {
    scatter(3000).map(move |(s, t)| {
        let normal = Vec3::new(0.0, (t * FRAC_PI_2).sin(), (t * FRAC_PI_2).cos());
        (Vec3::x() * (s * length) + normal * radius, normal)
    })
}

/// A flat polygon whose corners go anticlockwise from above, and its mirror image.
fn sheet(corners: [Vec3; 4]) -> impl Fn(Vec3) -> f64 {
    let normal = (corners[1] - corners[0]).cross(&(corners[3] - corners[0])).normalize();
    move |point| {
        let point = Vec3::new(point.x, point.y.abs(), point.z);
        let sides = [0, 1, 2, 3].map(|n| (point - corners[n], corners[(n + 1) % 4] - corners[n]));
        if sides.iter().all(|(offset, side)| side.cross(offset).dot(&normal) >= 0.0) {
            return sides[0].0.dot(&normal).abs();
        }
        let to_side = |(offset, side): (Vec3, Vec3)| {
            (offset - side * (offset.dot(&side) / side.norm_squared()).clamp(0.0, 1.0)).norm()
        };
        sides.map(to_side).into_iter().fold(f64::MAX, f64::min)
    }
}

fn on_sheet(corners: [Vec3; 4]) -> impl Iterator<Item = (Vec3, Vec3)> {
    let normal = (corners[1] - corners[0]).cross(&(corners[3] - corners[0])).normalize();
    scatter(3000).map(move |(s, t)| (corners[0].lerp(&corners[1], s).lerp(&corners[3].lerp(&corners[2], s), t), normal))
}

/// A swept, tapered plate from the centre line, and its chords from `root` outwards.
fn swept_plate(root: f64, level: f64, dihedral: f64) -> ([Vec3; 4], Vec<Section>) {
    let chord = |y: f64| (2.0 + 0.6 * y, 5.0 + 0.2 * y, level + dihedral * y);
    let [(a, b, low), (d, c, high)] = [0.0, 4.0].map(chord);
    let corners = [Vec3::new(a, 0.0, low), Vec3::new(b, 0.0, low), Vec3::new(c, 4.0, high), Vec3::new(d, 4.0, high)];
    (corners, [root, 4.0].map(|y| plate(y, chord(y).0, chord(y).1, chord(y).2)).into())
}

#[test]
fn a_cylinder_is_finished_to_the_scallop_with_few_more_passes_than_that_needs() {
    let (rows, swept) = cut("SCLPHT=0.002, NPSF=2", &Model { bulkheads: tube(8.0, 1.0), chords: vec![] });
    stays_out(&swept, &cylinder(8.0, 1.0), 0.001);
    assert_eq!(swept.cleans(&cylinder(8.0, 1.0), on_cylinder(8.0, 1.0), 0.002), 3000);
    // Two balls this angle apart meet 0.002 above the surface: the cosine rule.
    let angle = 2.0 * ((1.25f64.powi(2) + 1.002f64.powi(2) - 0.25f64.powi(2)) / (2.0 * 1.25 * 1.002)).acos();
    let passes = rows.iter().filter(|row| (row.tip.x - 4.0).abs() < 1e-6).count() as f64;
    assert!((1.0..1.15).contains(&((passes - 1.0) * angle / FRAC_PI_2)), "{passes}");
}

#[test]
fn an_ellipsoid_is_finished_to_its_nose_however_its_bulkheads_are_spaced() {
    let near = |point: Vec3, t: f64| (point.x - 4.0 + 4.0 * (t * PI).cos()).hypot(point.yz().norm() - (t * PI).sin());
    let solid = |point: Vec3| {
        dip(|t| near(point, t)).copysign(((point.x - 4.0) / 4.0).powi(2) + point.yz().norm_squared() - 1.0)
    };
    for station in [|t: f64| 8.0 * t, |t: f64| 4.0 - 4.0 * (t * PI).cos()] {
        let radius = |x: f64| (1.0 - (x / 4.0 - 1.0).powi(2)).max(0.0).sqrt();
        let bulkheads = steps(28).map(station).map(|x| ellipse(x, radius(x), radius(x), 0.0)).collect();
        let (_, swept) = cut("SCLPHT=0.005", &Model { bulkheads, chords: vec![] });
        stays_out(&swept, &solid, 0.001);
        let surface = scatter(1500).map(|(s, t)| {
            let ((sin, cos), round) =
                ((s * PI).sin_cos(), Vec3::new(0.0, (t * FRAC_PI_2).sin(), (t * FRAC_PI_2).cos()));
            (Vec3::x() * (4.0 - 4.0 * cos) + round * sin, (round * sin - Vec3::x() * (cos / 4.0)).normalize())
        });
        assert_eq!(swept.cleans(&solid, surface, 0.005 + DATA), 1500);
    }
}

#[test]
fn passes_over_a_plate_are_as_far_apart_as_table_ii_says() {
    let model = Model { bulkheads: vec![], chords: vec![plate(0.0, 0.0, 60.0, 0.0), plate(1.0, 0.0, 60.0, 0.0)] };
    for (radius, scallop, table) in [(0.125, 0.05, 5.0), (0.25, 0.01, 7.14), (0.375, 0.005, 8.19), (0.5, 0.001, 15.82)]
    {
        let rows = path(&format!("UPRSRF=T, NPSW=2, CUTRAD={radius}, SCLPHT={scallop}"), &model.tape4(5));
        let passes =
            rows.windows(2).filter(|pair| pair.iter().all(|row| row.tip.z == 0.0) && pair[0].tip.y != pair[1].tip.y);
        let each_inch = (passes.count() - 1) as f64 / 60.0;
        assert!((each_inch - table).abs() <= 0.02, "{radius} {scallop}: {each_inch}");
    }
}

#[test]
fn a_wing_meets_the_fuselage_high_or_low_and_is_extended_if_it_stops_short() {
    for (root, level, dihedral) in [(0.0, 0.0, 0.0), (1.5, 0.5, 0.1), (0.5, -0.5, 0.1), (1.5, 1.1, -0.1)] {
        let (corners, chords) = swept_plate(root, level, dihedral);
        let (_, swept) = cut("SCLPHT=0.004, NPSW=2, NPSF=2, TRIM=T", &Model { bulkheads: tube(8.0, 1.0), chords });
        let solid = |point: Vec3| cylinder(8.0, 1.0)(point).min(sheet(corners)(point));
        stays_out(&swept, &solid, 0.001);
        assert!(swept.cleans(&solid, on_sheet(corners).chain(on_cylinder(8.0, 1.0)), 0.004 + DATA) > 3500);
    }
}

#[test]
fn the_left_wing_is_not_cut_at_the_bottom_of_a_vee() {
    let (corners, chords) = swept_plate(0.0, 0.0, 0.7);
    let (_, swept) = cut("SCLPHT=0.004", &Model { bulkheads: vec![], chords });
    stays_out(&swept, &sheet(corners), 0.001);
    assert!(swept.cleans(&sheet(corners), on_sheet(corners), 0.004 + DATA) > 2500);
}

#[test]
fn a_swept_naca_wing_is_finished_round_its_leading_edge_at_any_tolerance() {
    // A prism: chords of 3 along X, swept by 0.5. Square to its edges, the section is shorter by the cosine.
    let cosine = 1.0 / 1.25f64.sqrt();
    let section = |t: f64| (3.0 * t * t * cosine, 3.0 * naca(t * t));
    let wing = |point: Vec3| {
        let (across, up) = ((point.x - 2.0 - 0.5 * point.y) * cosine, point.z.abs());
        let off = |t: f64| (across - section(t).0).hypot(up - section(t).1);
        let start = steps(12).min_by(|&a, &b| off(a).total_cmp(&off(b))).unwrap();
        // Past the ends of the span, the prism is no part of the model.
        if (0.3..=3.5).contains(&point.y) { dip(|t| off((start + (t - 0.5) / 6.0).clamp(0.0, 1.0))) } else { 9.0 }
    };
    let solid = |point: Vec3| wing(point).min(cylinder(9.0, 0.8)(point));
    let chords: Vec<_> = [0.0, 4.0].map(|y| aerofoil(y, 2.0 + 0.5 * y, 3.0, 0.0)).into();
    let model = Model { bulkheads: tube(9.0, 0.8), chords };
    for (asked, tolerance) in [(0.0, 0.001), (0.005, 0.005), (0.0003, 0.0003)] {
        let (_, swept) = cut(&format!("SCLPHT=0.003, NPSW=2, TRIM=T, ZSTEP=2, TOLRNC={asked}"), &model);
        stays_out(&swept, &solid, tolerance);
        let surface = scatter(1000).map(|(t, s)| {
            let point = |t: f64| Vec3::new(2.0 + 1.6 * s + 3.0 * t * t, 3.2 * s, 3.0 * naca(t * t));
            (point(t), (point(t + 1e-6) - point(t - 1e-6)).cross(&Vec3::new(0.5, 1.0, 0.0)).normalize())
        });
        let surface = surface.filter(|(point, _)| point.y > 0.5).chain(on_cylinder(9.0, 0.8).take(1000));
        assert!(swept.cleans(&solid, surface, 0.003 + DATA) > 1400);
    }
}

#[test]
fn a_turned_and_scaled_model_is_cut_from_above() {
    let (corners, chords) = swept_plate(0.0, 0.0, 0.0);
    let variables = "SCLPHT=0.01, NPSW=2, SCALE=0.5, XYANGL=30, YZANGL=20, ZXANGL=-10, TRIM=T";
    let (_, swept) = cut(variables, &Model { bulkheads: tube(8.0, 1.0), chords });
    let turn = [(Vec3::y(), -10.0), (Vec3::x(), 20.0), (Vec3::z(), 30.0)]
        .map(|(axis, angle)| Affine::rotation(axis, angle).linear);
    let turn = turn[0] * turn[1] * turn[2];
    let solid = |point: Vec3| {
        let point = turn.transpose() * point * 2.0;
        0.5 * cylinder(8.0, 1.0)(point).min(sheet(corners)(point))
    };
    stays_out(&swept, &solid, 0.001);
    let surface =
        on_sheet(corners).chain(on_cylinder(8.0, 1.0)).map(|(point, normal)| (turn * point * 0.5, turn * normal));
    assert!(swept.cleans(&solid, surface, 0.01 + DATA) > 3500);
}

#[test]
fn a_wider_other_side_is_not_cut_into() {
    // The upper side ends 30° short of the widest point, and the lower side has the rest of the circle.
    let arc = |angles: [f64; 2]| {
        steps(12).map(|t| (angles[0] + (angles[1] - angles[0]) * t).to_radians().sin_cos().into()).collect()
    };
    let section = |x: f64| Section(x, [arc([0.0, 60.0]), arc([180.0, 90.0])]);
    let (_, swept) = cut("TRIM=T", &Model { bulkheads: vec![section(0.0), section(3.0)], chords: vec![] });
    let lower = |point: Vec3| if point.z <= 0.0 { cylinder(3.0, 1.0)(point) } else { (point.y - 1.0).hypot(point.z) };
    assert!(swept.deepest(&lower).0 <= 0.001);
    // Without the lower side, the trim's ball would be beside the upper side's edge, and this far from the widest point.
    assert!(lower(Vec3::new(1.0, 0.75f64.sqrt() + 0.25, 0.5)) > 0.25);

    let flared = |x: f64| {
        Section(
            x,
            [arc([0.0, 90.0]), arc([180.0, 90.0]).into_iter().map(|[y, z]: [f64; 2]| [1.2 * y, z]).collect::<Vec<_>>()],
        )
    };
    let (_, swept) = cut("TRIM=T", &Model { bulkheads: vec![flared(0.0), flared(3.0)], chords: vec![] });
    assert!(swept.deepest(&|point: Vec3| (point.y - 1.2).hypot(point.z)).0 <= 0.001);
}

#[test]
fn straight_lines_make_a_faceted_body_whose_hollows_are_cleaned() {
    // A box of half-width 1 with a fin of half-width 0.3 on it, and a chamfer on the fin.
    let outline = [[0.0, 1.5], [0.1, 1.5], [0.3, 1.3], [0.3, 0.5], [1.0, 0.5], [1.0, 0.0]];
    let section = |x: f64| Section(x, [outline.into(), outline.map(|[y, _]| [y, 0.0]).into()]);
    let (_, swept) =
        cut("INTYP=5*1, NPSF=2, SCLPHT=0.003", &Model { bulkheads: vec![section(0.0), section(2.0)], chords: vec![] });
    let sides: Vec<[Vec3; 2]> =
        outline.windows(2).map(|ends| [0, 1].map(|n| Vec3::new(0.0, ends[n][0], ends[n][1]))).collect();
    let solid = |point: Vec3| {
        let flat = Vec3::new(0.0, point.y.abs(), point.z);
        sides.iter().map(|[from, to]| dip(|t| (from.lerp(to, t) - flat).norm())).fold(f64::MAX, f64::min)
    };
    stays_out(&swept, &solid, 0.001);
    let surface = scatter(1500).enumerate().map(|(n, (s, t))| {
        let [from, to] = sides[n % sides.len()];
        (from.lerp(&to, t) + Vec3::x() * (2.0 * s), Vec3::x().cross(&(to - from)).normalize())
    });
    assert!(swept.cleans(&solid, surface, 0.003) > 1200);
}
