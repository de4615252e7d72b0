//! Start-ups and cuts with an STL mesh as the part surface.

use super::{Facet, along, near, path, quad, ramp, run, text, wall};
use crate::support::{Row, stl};
use crate::swept::{dip, scatter};
use cltape::geom::Vec3;

const S: &str = "S=MESH/'part.stl'";

/// From a vertical cutter to the nearest facet, by searching each for the least of a convex function.
fn gap(facets: &[Facet], (radius, corner): (f64, f64), tip: Vec3) -> f64 {
    let distance = |point: Vec3| {
        let (out, down) = ((point - tip).xy().norm() - radius + corner, tip.z + corner - point.z);
        (out.max(0.0).powi(2) + down.max(0.0).powi(2)).sqrt() + out.max(down).min(0.0) - corner
    };
    let is_near = |facet: &&Facet| {
        let beyond = |n: usize, sign: f64| facet.iter().all(|at| (at[n] - tip[n]) * sign > radius + 0.06);
        !(0..2).any(|n| beyond(n, 1.0) || beyond(n, -1.0))
    };
    let least = |[a, b, c]: &Facet| dip(|s| dip(|t| distance(a.lerp(&b.lerp(c, t), s))));
    facets.iter().filter(is_near).map(least).fold(f64::INFINITY, f64::min)
}

/// Asserts that the gap keeps within a range, at about 150 places along the moves.
#[track_caller]
fn keeps(path: &[Row], [low, high]: [f64; 2], gap: impl Fn(Vec3) -> f64) {
    let tips: Vec<Vec3> = along(path, 0.05).collect();
    for tip in tips.iter().step_by((tips.len() / 150) | 1) {
        assert!((low - 4e-6..=high + 4e-6).contains(&gap(*tip)), "{} at {:?}", gap(*tip), tip.as_slice());
    }
}

/// A level floor with a block on it, 1 high, from X = 0.5 to 1.5 and from Y = -0.3 to 0.7.
fn block() -> Vec<Facet> {
    let corners = [[0.5, -0.3], [1.5, -0.3], [1.5, 0.7], [0.5, 0.7]];
    let side = |n: usize| {
        let ([x, y], [u, v]) = (corners[n], corners[(n + 1) % 4]);
        quad([[x, y, 0.0], [u, v, 0.0], [u, v, 1.0], [x, y, 1.0]])
    };
    let floor = quad([[-3.0, -3.0, 0.0], [3.0, -3.0, 0.0], [3.0, 3.0, 0.0], [-3.0, 3.0, 0.0]]);
    (0..4).map(side).chain([floor, quad(corners.map(|[x, y]| [x, y, 1.0]))]).flatten().collect()
}

/// Ridges and valleys over a square of side 4. Half the facets face down, and some have no area.
fn rough_terrain() -> Vec<Facet> {
    let heights: Vec<f64> = scatter(25).map(|(height, _)| 0.8 * height).collect();
    let at = |i: usize, j: usize| [i as f64 - 2.0, j as f64 - 2.0, heights[5 * i + j]];
    let cell = |n: usize| {
        let (i, j) = (n / 4, n % 4);
        let [first, [a, b, c]] = quad([at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]);
        [first, [c, b, a]]
            .into_iter()
            .chain(n.is_multiple_of(5).then(|| [[a, a, a], [a, a.lerp(&b, 0.3), b]]).into_iter().flatten())
    };
    (0..16).flat_map(cell).collect()
}

#[test]
fn each_cutter_is_offset_from_a_sloping_facet_by_the_textbook_amount() {
    for (corner, thick) in [(0.5, 0.0), (0.2, 0.0), (0.2, 0.04), (0.5, -0.04), (0.0, 0.04)] {
        let (start, stop) = (wall('X', -1.0), wall('X', 2.0));
        let program = format!(
            "{S};CUTTER/1,{corner};INTOL/0.00001;OUTTOL/0.00001;THICK/{thick},0;GO/ON,Y0,TO,S,ON,{start};\
             INDIRV/1,0,0;TLON,GOFWD/Y0,TO,{stop}"
        );
        let (path, rise) = (path(&program, text(&ramp())), ((0.5 - corner) * 0.6 + corner * 0.2 + thick) / 0.8);
        assert_eq!(path.len(), 2);
        near(path[0].tip, [-1.0, 0.0, rise - 0.75], 1e-5);
        near(path[1].tip, [1.5, 0.0, rise + 1.125], 1e-5);
    }
}

#[test]
fn the_tolerance_holds_over_ridges_valleys_and_cliffs() {
    let bands = [(0.0, 0.0005, 0.0), (0.001, 0.0, 0.0), (0.002, 0.001, 0.05)];
    for (n, facets) in [rough_terrain(), block()].iter().enumerate() {
        for (k, corner) in [0.25, 0.08, 0.0].into_iter().enumerate() {
            for (intol, outtol, thick) in [bands[k], bands[(k + n + 1) % 3]] {
                let program = format!(
                    "{S};CUTTER/0.5,{corner};INTOL/{intol};OUTTOL/{outtol};THICK/{thick},0;C=CIRCLE/0,0,1;\
                     L=LINE/-2,-0.1,2,0.1;GO/ON,L,TO,S,ON,{};INDIRV/1,0,0;TLON,GOFWD/L,PAST,2,INTOF,C;\
                     TLRGT,GOLFT/C,ON,2,INTOF,L",
                    wall('X', -1.5)
                );
                let path = path(&program, text(facets));
                keeps(&path, [thick - intol, thick + outtol], |tip| gap(facets, (0.25, corner), tip));
                let round: Vec<Row> =
                    path.iter().filter(|row| row.line == path.last().unwrap().line).cloned().collect();
                keeps(&round, [-intol, outtol], |tip| tip.xy().norm() - 1.25);
                assert!(round.iter().any(|row| row.tip.x < -1.2) && round.last().unwrap().tip.x > 1.2);
            }
        }
    }
}

#[test]
fn a_tip_that_is_on_the_mesh_keeps_within_half_the_tolerance_band() {
    let program =
        format!("{S};TOLER/0.001;THICK/0.5;C=CIRCLE/0,0,1.2;INDIRV/1,0,0;GO/ON,C,ON,S;TLON,GOLFT/C,ON,2,INTOF,Y0");
    for facets in [rough_terrain(), block()] {
        let distance = |tip: Vec3| {
            let least = |[a, b, c]: &Facet| dip(|s| dip(|t| (a.lerp(&b.lerp(c, t), s) - tip).norm()));
            facets
                .iter()
                .filter(|facet| (facet[0] - tip).xy().amax() < 1.1 || facet[0].x < -2.5)
                .map(least)
                .fold(9.0, f64::min)
        };
        keeps(&path(&program, text(&facets)), [0.0, 0.0005], distance);
    }
}

#[test]
fn a_cutter_drops_into_a_slot_that_is_barely_wider_and_crosses_a_crack() {
    let strip = |from: f64, to: f64, z: f64| quad([[from, -1.0, z], [to, -1.0, z], [to, 1.0, z], [from, 1.0, z]]);
    let facets =
        [strip(-1.0, 0.7, 0.0), strip(0.7, 1.201, -1.0), strip(1.201, 2.0, 0.0), strip(2.3, 4.0, 0.0)].concat();
    let program = format!("{S};CUTTER/0.5;PSIS/S;GO/ON,Y0;INDIRV/1,0,0;TLON,GOFWD/Y0,ON,{}", wall('X', 3.0));
    let tips = [[0.0, 0.0], [0.95, 0.0], [0.95, -1.0], [0.951, -1.0], [0.951, 0.0], [3.0, 0.0]];
    let path = path(&program, text(&facets));
    assert_eq!(path.len(), tips.len(), "{path:?}");
    path.iter().zip(tips).for_each(|(row, [x, z])| near(row.tip, [x, 0.0, z + 0.00025], 1e-5));
}

#[test]
fn a_flank_that_runs_along_a_vertical_face_stays_on_the_floor() {
    for corner in [0.25, 0.1, 0.0] {
        let [south, east, north] = [wall('Y', -0.3), wall('X', 1.5), wall('Y', 0.7)];
        let program = format!(
            "{S};CUTTER/0.5,{corner};GO/PAST,{south},TO,S;TLRGT,GOLFT/{south},PAST,{east};GOLFT/{east},PAST,{north}"
        );
        let path = path(&program, stl("", &block()));
        assert_eq!(path.len(), 3, "{path:?}");
        near(path[2].tip, [1.75, 0.95, 0.00025], 1e-6);
    }
}

#[test]
fn a_mesh_moves_with_its_reference_system_and_obeys_maxdp() {
    let program = format!(
        "REFSYS/(MATRIX/TRANSL,0,0,2);{S};REFSYS/NOMORE;MAXDP/0.6;GO/ON,Y0,ON,S;INDIRV/1,0,0;GOFWD/Y0,ON,{}",
        wall('X', 2.0)
    );
    let path = path(&program, text(&ramp()));
    assert_eq!(path.len(), 6);
    path.iter().zip(0..).for_each(|(row, n)| near(row.tip, [0.4 * f64::from(n), 0.0, 2.0 + 0.3 * f64::from(n)], 1e-4));
}

#[test]
fn what_a_mesh_cannot_do_is_refused() {
    const ON_IT: &str = "GO/ON,Y0,TO,S;INDIRV/1,0,0";
    for (statements, words) in [
        ("GO/TO,S".into(), "cannot be a drive surface"),
        ("GO/ON,Y0,TO,X0,TO,S".into(), "cannot be a check surface"),
        ("AUTOPS;INDIRV/1,0,0;TLON,GOFWD/Y0,TO,S".into(), "cannot be a check surface"),
        ("AUTOPS;INDIRV/1,0,0;GOFWD/S,ON,X0".into(), "cannot be a drive surface"),
        ("LIMSRF/S".into(), "cannot be a limit surface"),
        ("GO/ON,Y0,PAST,S".into(), "no far side"),
        ("GO/ON,(SPHERE/0,0,0,1),TO,S".into(), "must be upright"),
        ("GO/ON,(PLANE/1,0,0,4.3),TO,S".into(), "no facet of `S` under the cutter"),
        ("MULTAX;TLAXIS/0,1,9;GO/ON,Y0,TO,S".into(), "along +Z"),
        ("MULTAX;TLAXIS/NORMPS;GO/ON,Y0,TO,S".into(), "along +Z"),
        ("CUTTER/0.5,0,0.25,0,0,10,2;GO/ON,Y0,TO,S".into(), "ball, bull or flat"),
        ("CUTTER/OPTION,1,0.1,0;GO/ON,Y0,TO,S".into(), "no disc"),
        ("LIMSRF/(PLANE/0,0,1,1);GO/ON,Y0,TO,S".into(), "under LIMSRF"),
        ("TOLER/0;GO/ON,Y0,TO,S".into(), "too fine"),
        ("PSIS/S;INDIRV/1,0,0;TLON,GOFWD/Y0,ON,(PLANE/1,0,0,1)".into(), "above where it rests"),
        ("GOTO/0,0,0.05;PSIS/S;INDIRV/1,0,0;TLON,GOFWD/Y0,ON,(PLANE/1,0,0,1)".into(), "below where it rests"),
        (format!("{ON_IT};GOFWD/Y0,ON,(PLANE/1,0,0,5)"), "runs off the edge of `S`"),
        (format!("{ON_IT};GOFWD/Y0,ON,(PLANE/1,0,0,-1)"), "never reaches"),
        (format!("{ON_IT};GOFWD/Y0,ON,(PLANE/0,0,1,1)"), "must be upright"),
        (format!("{ON_IT};GOUP/Y0,ON,(PLANE/1,0,0,1)"), "seen from above"),
        (format!("{ON_IT};GOFWD/Y0,PSTAN,(CIRCLE/2,0,1)"), "no tangency"),
    ] {
        run(&format!("{S};CUTTER/0.5,0.25;{statements}"), text(&ramp())).refused(words);
    }
}
