//! The filters and `cl-diff`. Distances are measured here by sampling, with none of the filters' own geometry.

mod diff;
mod linearize;
mod transform;
mod weed;

use cltape::cl::{ArcMove, Body, Feed, Motion, Record, Run, Units};
use cltape::diag::Place;
use cltape::geom::{Arc, Pose, Vec3};
use proptest::prelude::*;

/// A stream in millimetres, with each record on a line of its own.
fn stream(bodies: impl IntoIterator<Item = Body>) -> Vec<Record> {
    let start = [Body::Units(Units::Millimetre), Body::Feed(Feed::PerMinute(100.0))];
    start
        .into_iter()
        .chain(bodies)
        .zip(1..)
        .map(|(body, line)| Record { place: Place { source: 0, line }, body })
        .collect()
}

/// From the first pose, cuts through the others.
fn cuts(poses: &[Pose]) -> Vec<Record> {
    let runs = poses[1..].chunks(Run::LONGEST).map(|poses| Body::Goto(Run::new(Motion::Feed, poses)));
    stream([Body::From(poses[0])].into_iter().chain(runs))
}

/// Rodrigues' rule.
fn turned(vector: Vec3, axis: Vec3, radians: f64) -> Vec3 {
    vector * radians.cos() + axis.cross(&vector) * radians.sin() + axis * axis.dot(&vector) * (1.0 - radians.cos())
}

/// The path's corners, with `per_turn` points to each turn of an arc.
fn corners(records: &[Record], per_turn: f64) -> Vec<Pose> {
    let mut poses: Vec<Pose> = vec![];
    for record in records {
        match &record.body {
            Body::From(pose) => poses.push(*pose),
            Body::Goto(run) => poses.extend(run.poses()),
            Body::Arc(ArcMove { arc, axis }) => {
                let (start, count) = (poses[poses.len() - 1].tip, (arc.sweep.max(60.0) / 360.0 * per_turn).ceil());
                poses.extend((1..=count as u32).map(|n| f64::from(n) / count).map(|part| {
                    let rise = arc.normal * (arc.end - start).dot(&arc.normal) * part;
                    Pose {
                        tip: arc.centre + turned(start - arc.centre, arc.normal, arc.sweep.to_radians() * part) + rise,
                        axis: *axis,
                    }
                }));
                assert!((poses[poses.len() - 1].tip - arc.end).norm() < 1e-7, "an arc misses its end");
            }
            _ => {}
        }
    }
    poses
}

/// The farthest that `one`, at four places along each move, is from the nearest point of `other`.
fn strays(one: &[Pose], other: &[Pose]) -> f64 {
    let distance = |point: Vec3| {
        let to_chord = |pair: &[Pose]| {
            let (chord, offset) = (pair[1].tip - pair[0].tip, point - pair[0].tip);
            (offset - chord * (offset.dot(&chord) / chord.norm_squared().max(1e-300)).clamp(0.0, 1.0)).norm()
        };
        other.windows(2).map(to_chord).fold(f64::INFINITY, f64::min)
    };
    let samples =
        one.windows(2).flat_map(|pair| [0.25, 0.5, 0.75, 1.0].map(|part| pair[0].tip.lerp(&pair[1].tip, part)));
    samples.map(distance).fold(0.0, f64::max)
}

fn vector(size: f64) -> impl Strategy<Value = Vec3> {
    [-size..size, -size..size, -size..size].prop_map(Vec3::from)
}

fn direction() -> impl Strategy<Value = Vec3> {
    vector(1.0).prop_filter_map("too short", |vector| vector.try_normalize(0.1))
}

/// Rapids, tilted cuts, and arcs and helices in any plane.
fn any_path() -> impl Strategy<Value = Vec<Record>> {
    let step = (0..3u8, vector(10.0), direction(), 5.0..500.0f64, -2.0..2.0f64);
    prop::collection::vec(step, 1..6).prop_map(|steps| {
        let mut at = Pose::upright(Vec3::zeros());
        let moves = steps.into_iter().map(|(kind, offset, direction, sweep, rise)| {
            if kind == 2 {
                let end = at.tip + offset + turned(-offset, direction, sweep.to_radians()) + direction * rise;
                let arc = Arc { end, centre: at.tip + offset, normal: direction, sweep };
                at.tip = end;
                return Body::Arc(ArcMove { arc, axis: at.axis });
            }
            at = Pose { tip: at.tip + offset, axis: (at.axis + direction * 0.3).normalize() };
            Body::Goto(Run::new(if kind == 0 { Motion::Rapid } else { Motion::Feed }, &[at]))
        });
        stream([Body::From(Pose::upright(Vec3::zeros()))].into_iter().chain(moves))
    })
}

fn compared(a: &[Record], b: &[Record], tolerance: f64) -> cltape::filter::compare::Comparison {
    let mut options = cltape::filter::compare::Options::default();
    options.tolerance = Some(tolerance);
    let (mut a, mut b) = (Vec::from(a).into_iter(), Vec::from(b).into_iter());
    cltape::filter::compare::compare([(&mut a, &mut Default::default()), (&mut b, &mut Default::default())], &options)
        .unwrap()
}
