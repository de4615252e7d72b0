//! `cltape::geom`, as it was released.

use crate::checks::AutoTraits;
use cltape::geom::{Affine, Arc, Pose, Vec3};
use nalgebra::{Matrix3, Vector3};
use std::fmt::Debug;

closed_struct!(Affine { linear: Matrix3<f64>, shift: Vec3 });
implements!(Affine: Clone, Copy, Debug, PartialEq, AutoTraits);
const _: fn() -> Affine = Affine::identity;
const _: fn(Vec3) -> Affine = Affine::translation;
const _: fn(f64) -> Affine = Affine::scaling;
const _: fn(Vec3, f64) -> Affine = Affine::rotation;
const _: fn(Vec3, f64) -> Affine = Affine::mirror;
const _: fn([Vec3; 3], Vec3) -> Affine = Affine::frame;
const _: fn(&[f64; 12]) -> Affine = Affine::from_rows;
const _: fn(&Affine) -> [f64; 12] = Affine::rows;
const _: fn(&Affine, Vec3) -> Vec3 = Affine::point;
const _: fn(&Affine, Vec3) -> Vec3 = Affine::vector;
const _: fn(&Affine, Vec3) -> Vec3 = Affine::direction;
const _: fn(&Affine, Pose) -> Pose = Affine::pose;
const _: fn(&Affine, &Affine) -> Affine = Affine::after;
const _: fn(&Affine) -> Option<Affine> = Affine::inverse;
const _: fn(&Affine) -> bool = Affine::mirrors;

closed_struct!(Arc { end: Vec3, centre: Vec3, normal: Vec3, sweep: f64 });
implements!(Arc: Clone, Copy, Debug, PartialEq, AutoTraits);
const _: fn(Vec3, Vec3, Vec3, Vec3, f64) -> Arc = Arc::between;
const _: fn(&Arc, Vec3) -> f64 = Arc::radius;
const _: fn(&Arc, Vec3) -> f64 = Arc::rise;
const _: fn(&Arc, Vec3) -> f64 = Arc::length;
const _: fn(&Arc, Vec3, f64) -> Vec3 = Arc::point;

fn arc_chords(arc: &Arc, start: Vec3, tolerance: f64) -> impl ExactSizeIterator<Item = Vec3> + use<> {
    Arc::chords(arc, start, tolerance)
}

const _: fn(&Arc, &Affine) -> Option<Arc> = Arc::mapped;

closed_struct!(Pose { tip: Vec3, axis: Vec3 });
implements!(Pose: Clone, Copy, Debug, PartialEq, AutoTraits);
const _: fn(Vec3) -> Pose = Pose::upright;
const _: fn(&Pose, &Pose, f64) -> Pose = Pose::towards;

const _: fn(Vec3) -> Vector3<f64> = |vector| vector;

#[test]
fn angles_are_right_handed_degrees() {
    assert_eq!(Affine::rotation(Vec3::z(), 90.0).point(Vec3::x()), Vec3::y());
    assert_eq!(Arc::between(Vec3::y(), Vec3::x(), Vec3::zeros(), Vec3::z(), 1e-9).sweep, 270.0);
}
