//! The part programs in `tests/apt`, each against the path beside it.

use crate::support::{Row, moves, rows};
use nalgebra::{Rotation3, Vector6};
use std::path::Path;

/// An error of this many radians in the tool axis weighs as much as the limit on the tip.
const AXIS_LIMIT: f64 = 0.01;

/// Tips and weighted axes, with a point in the middle of each line, and arcs as fine chords.
fn polyline(path: &[Row], limit: f64) -> Vec<Vector6<f64>> {
    let mut points = vec![];
    for (from, to) in path[..1].iter().chain(path).zip(path) {
        let count = to.arc.map_or(2.0, |(centre, _, sweep)| {
            (sweep.to_radians() * (2.5 * (to.tip - centre).norm() / limit).sqrt()).ceil().max(2.0)
        });
        for t in (1..=count as u32).map(|n| f64::from(n) / count) {
            let tip = to.arc.map_or(from.tip.lerp(&to.tip, t), |(centre, normal, sweep)| {
                centre + Rotation3::new(normal * (sweep * t).to_radians()) * (from.tip - centre)
            });
            let axis = from.axis.lerp(&to.axis, t) * (limit / AXIS_LIMIT);
            points.push(Vector6::from_iterator(tip.iter().chain(&axis).copied()));
        }
    }
    points
}

/// The first of `points` that `path`, followed in order, never comes within `limit` of.
fn first_missed(points: &[Vector6<f64>], path: &[Vector6<f64>], limit: f64) -> Option<Vector6<f64>> {
    let (mut segment, mut along) = (0, 0.0f64);
    points.iter().copied().find(|point| {
        while let [from, to, ..] = path[segment..] {
            let (chord, offset) = (to - from, point - from);
            let square = chord.norm_squared().max(1e-30);
            let nearest = offset.dot(&chord) / square;
            let room = limit * limit - (offset - chord * nearest).norm_squared();
            let half = (room.max(0.0) / square).sqrt();
            if room >= 0.0 && along.max(nearest - half) <= (nearest + half).min(1.0) {
                along = along.max(nearest - half);
                return false;
            }
            (segment, along) = (segment + 1, 0.0);
        }
        true
    })
}

fn follows_its_references(folder: &str, count: usize, with_no_more_points: bool) {
    let files = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/apt").join(folder)).unwrap();
    let programs: Vec<_> = files
        .map(|file| file.unwrap().path())
        .filter(|file| file.extension().is_some_and(|end| end == "apt"))
        .collect();
    assert_eq!(programs.len(), count);
    for program in programs {
        let reference = std::fs::read_to_string(program.with_extension("csv")).unwrap();
        let limit: f64 = reference.lines().find_map(|line| line.strip_prefix("# limit ")).unwrap().parse().unwrap();
        let paths = [moves("apt-translate | apt-calc", std::fs::read(&program).unwrap()), rows(&reference)];
        let [ours, theirs] = paths.each_ref().map(|path| polyline(path, limit));
        let parted = first_missed(&ours, &theirs, limit).or_else(|| first_missed(&theirs, &ours, limit));
        assert_eq!(parted, None, "{}", program.display());
        let [ours, theirs] = paths.map(|path| path.len());
        assert!(ours <= theirs || !with_no_more_points, "{}: {ours} points, not {theirs}", program.display());
    }
}

#[test]
fn plane_programs_follow_ibm_apt() {
    follows_its_references("plane", 57, true);
}

#[test]
fn solid_programs_follow_ibm_apt() {
    follows_its_references("solid", 41, true);
}

#[test]
fn textbook_programs_follow_ibm_apt() {
    follows_its_references("textbook", 3, true);
}

#[test]
fn programs_that_ibm_apt_gets_wrong_follow_computed_paths() {
    follows_its_references("beyond", 10, false);
}

#[test]
fn the_comparison_minds_order_and_distance() {
    let path = |text: &str| polyline(&moves("apt-translate | apt-calc", format!("FROM/0,0,0\n{text}\nFINI\n")), 0.01);
    let square = path("GOTO/1,0,0\nGOTO/1,1,0\nGOTO/0,0,0");
    assert_eq!(first_missed(&path("GOTO/1.005,0,0\nGOTO/1,1,0\nGOTO/0,0,0"), &square, 0.01), None);
    assert!(first_missed(&path("GOTO/1.02,0,0\nGOTO/1,1,0\nGOTO/0,0,0"), &square, 0.01).is_some());
    assert!(first_missed(&path("GOTO/1,1,0\nGOTO/1,0,0\nGOTO/0,0,0"), &square, 0.01).is_some());
}
