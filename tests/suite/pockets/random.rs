//! Pockets of any shape: no gouge, no plunge, no level too deep, and nothing left.

use super::stock::{Job, Shape};
use crate::support::{pipe, seeded};
use proptest::prelude::*;

/// Corners at their own distances round a middle, joined by lines and arcs.
fn star(sizes: std::ops::Range<f64>, most: usize) -> impl Strategy<Value = Shape> {
    let turn = prop_oneof![2 => Just(0.0), 1 => 10.0..100.0, 1 => -50.0..-10.0];
    prop::collection::vec((sizes, 0.0..0.6, turn), 4..most).prop_map(|corners| {
        let corner = |(n, &(size, jog, turn)): (usize, &(f64, f64, f64))| {
            let (sin, cos) = ((n as f64 + jog) / corners.len() as f64 * std::f64::consts::TAU).sin_cos();
            ([size * cos, size * sin], turn)
        };
        Shape(corners.iter().enumerate().map(corner).collect())
    })
}

/// Islands may overlap each other and the wall.
fn island() -> impl Strategy<Value = Shape> {
    let shape = prop_oneof![star(0.15..0.5, 7), (0.02..0.4).prop_map(|radius| Shape::circle([0.0; 2], radius))];
    (shape, -1.2..1.2, -1.2..1.2)
        .prop_map(|(shape, x, y)| Shape(shape.0.iter().map(|&([a, b], turn)| ([a + x, b + y], turn)).collect()))
}

/// Towers whose widths and heights are multiples of the cutter's radius, so that offsets coincide everywhere.
fn skyline() -> impl Strategy<Value = Shape> {
    (prop::collection::vec((1..5u8, 2..10u8), 2..7), prop_oneof![Just(0.0), 0.0..360.0]).prop_map(|(towers, turn)| {
        let (mut corners, mut x) = (vec![[0.0, 0.0]], 0.0);
        for (width, height) in towers.into_iter().chain([(3, 3)]) {
            let [width, height] = [width, height].map(|quarters| f64::from(quarters) / 4.0);
            corners.extend([[x, height], [x + width, height]]);
            x += width;
        }
        corners.push([x, 0.0]);
        corners.dedup();
        Shape::polygon(&corners).turned(turn)
    })
}

fn cases(usual: u32) -> u32 {
    std::env::var("PROPTEST_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

proptest! {
    #![proptest_config(seeded(cases(24)))]

    #[test]
    fn any_pocket_is_cleared(
        outline in star(0.9..2.0, 12),
        islands in prop::collection::vec(island(), 0..3),
        radius in 0.1..0.25,
        corner in prop_oneof![4 => Just(0.0), 2 => 0.05..0.6, 1 => Just(1.0)],
        step in prop_oneof![0.5..2.0, Just(2.0)],
        thick in prop_oneof![Just(0.0), 0.0..0.03],
    ) {
        let job = Job { radius, corner: corner * radius, thick, ..Job::new(outline, &islands, step * radius) };
        prop_assume!(!pipe("apt-translate", job.program()).messages.contains("crosses or touches itself"));
        job.proved();
    }

    #[test]
    fn so_is_one_of_exact_fits(outline in skyline(), eighths in 1..5u8) {
        Job::new(outline, &[], f64::from(eighths) / 8.0).proved();
    }
}
