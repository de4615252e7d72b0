//! Round any outline of lines and arcs, the cutter touches the work all the way and never enters it.
//!
//! The outline is measured here as a polygon of many short sides, by no code of the translator's.

use super::{TRANSLATE, program};
use crate::support::{moves, pipe, seeded};
use proptest::prelude::*;
use std::f64::consts::TAU;

type Point = [f64; 2];

/// Chords for each arc of the measuring polygon, and samples along each move.
const STEPS: usize = 400;
const SAMPLES: usize = 24;
/// The chordal error is under 3e-5.
const ALLOWED_ERROR: f64 = 1e-4;

fn turned([x, y]: Point, [cx, cy]: Point, radians: f64) -> Point {
    let (sin, cos) = radians.sin_cos();
    [cx + (x - cx) * cos - (y - cy) * sin, cy + (x - cx) * sin + (y - cy) * cos]
}

/// The distance to a closed polygon: negative inside it.
fn depth([x, y]: Point, polygon: &[Point]) -> f64 {
    let (mut least, mut inside) = (f64::INFINITY, false);
    for side in polygon.windows(2) {
        let ([ax, ay], [dx, dy]) = (side[0], [side[1][0] - side[0][0], side[1][1] - side[0][1]]);
        let along = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        least = least.min((x - ax - along * dx).powi(2) + (y - ay - along * dy).powi(2));
        inside ^= (ay > y) != (side[1][1] > y) && x < ax + dx * (y - ay) / dy;
    }
    if inside { -least.sqrt() } else { least.sqrt() }
}

/// The statements that cut round a star about (10, 10), and its polygon. Each side has its corner's distance from the
/// centre, and the radians through which it bends. No side bends enough to cross the next.
fn star(sides: &[(f64, f64)], sense: f64) -> (String, Vec<Point>) {
    let corner = |n: usize| turned([10.0 + sides[n].0, 10.0], [10.0; 2], sense * TAU * n as f64 / sides.len() as f64);
    let mut text: String = (0..sides.len()).map(|n| format!("p{n} = {}, {};", corner(n)[0], corner(n)[1])).collect();
    let mut polygon = vec![corner(0)];
    text += "9, p0; PLUNGE 1;";
    for (n, &(_, bend)) in sides.iter().enumerate() {
        let next = (n + 1) % sides.len();
        let ([ax, ay], [bx, by]) = (corner(n), corner(next));
        if bend.abs() < 0.15 {
            text += &format!("9, p{next};");
        } else {
            let lean = 0.5 / (bend / 2.0).tan();
            let centre @ [x, y] = [(ax + bx) / 2.0 - (by - ay) * lean, (ay + by) / 2.0 + (bx - ax) * lean];
            let (radius, sign) = ((ax - x).hypot(ay - y), if bend > 0.0 { '-' } else { '+' });
            text += &format!("p{0} = {x}, {y}; c{n} = p{0}, {radius}; 9, c{n}{sign}, p{next};", 100 + n);
            polygon.extend((1..STEPS).map(|step| turned([ax, ay], centre, bend * step as f64 / STEPS as f64)));
        }
        polygon.push([bx, by]);
    }
    (text, polygon)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_cutter_keeps_its_radius_from_an_outline(
        sides in prop::collection::vec((2.5..6.0, -0.45..0.45), 4..10),
        radius in 0.02..1.6f64,
        anticlockwise: bool,
        left: bool,
    ) {
        let (cuts, polygon) = star(&sides, if anticlockwise { 1.0 } else { -1.0 });
        let text = program(&format!("TOOL RADIUS = {radius}; {}; {cuts}", if left { "LEFT" } else { "RIGHT" }));
        let translated = pipe(TRANSLATE, &text);
        if translated.status != 0 {
            translated.refused("does not fit");
            prop_assert!(radius > 0.3, "{}", translated.messages);
            return Ok(());
        }
        let (rows, wanted) = (moves("apt-calc", translated.bytes), if left == anticlockwise { -radius } else { radius });

        for pair in rows.windows(2).filter(|pair| pair[0].tip.z < 0.0) {
            let (from, to) = (pair[0].tip, pair[1].tip);
            let at = |sample: usize| match (pair[1].arc, sample as f64 / SAMPLES as f64) {
                (Some((centre, normal, sweep)), part) => {
                    turned([from.x, from.y], [centre.x, centre.y], normal.z * sweep.to_radians() * part)
                }
                (None, part) => from.lerp(&to, part).xy().into(),
            };
            for sample in 0..SAMPLES {
                let gap = depth(at(sample), &polygon);
                prop_assert!((gap - wanted).abs() < ALLOWED_ERROR, "{gap} at {:?}\n{text}", at(sample));
            }
        }
        // Every side is cut, and the cutter ends beside the corner that it began at.
        prop_assert!(rows.iter().filter(|row| row.tip.z < 0.0).count() > sides.len());
        let ends = [rows.iter().find(|row| row.tip.z < 0.0).unwrap().tip, rows[rows.len() - 1].tip];
        let at_corner = |end: &cltape::geom::Vec3| ((end.x - polygon[0][0]).hypot(end.y - polygon[0][1]) - radius).abs() < ALLOWED_ERROR;
        prop_assert!((ends[0] - ends[1]).norm() < ALLOWED_ERROR || ends.iter().all(at_corner), "{text}");
    }
}
