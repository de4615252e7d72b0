//! Geometry: points, poses, arcs, matrices, surfaces and cutters. It does no I/O and knows no APT words.

mod affine;
mod arc;
pub(crate) mod cutter;
pub(crate) mod flat;
pub(crate) mod mesh;
pub(crate) mod nurbs;
pub(crate) mod outline;
pub(crate) mod polygon;
mod pose;
pub(crate) mod roots;
pub(crate) mod surface;

pub use affine::Affine;
pub use arc::Arc;
pub use pose::Pose;

/// A point or a vector. Its arithmetic is nalgebra's.
pub type Vec3 = nalgebra::Vector3<f64>;
pub(crate) type Vec2 = nalgebra::Vector2<f64>;

/// Why some geometry does not exist, in words for the part programmer.
pub(crate) type Impossible = String;

/// Unit vectors whose cross product is shorter than this are parallel.
pub(crate) const PARALLEL: f64 = 1e-9;

/// The sine and cosine of an angle in degrees. They are exact at multiples of 90, so that square parts stay square.
pub(crate) fn sin_cos(degrees: f64) -> (f64, f64) {
    let quarters = (degrees / 90.0).round();
    let (sin, cos) = (degrees - quarters * 90.0).to_radians().sin_cos();
    match quarters.rem_euclid(4.0) as u8 {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

/// As `f64::max`, but one instruction, because it does not handle NaN.
#[inline]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// As `f64::min`, but one instruction, because it does not handle NaN.
#[inline]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// Rounds half away from zero, as `f64::round` does, without a call to the maths library.
#[inline]
pub(crate) fn rounded(number: f64) -> i64 {
    (number + 0.5f64.next_down().copysign(number)) as i64
}

/// The vector scaled to length 1, or `None` if it is too short to have a direction.
pub(crate) fn unit(vector: Vec3) -> Option<Vec3> {
    vector.try_normalize(1e-13).filter(|unit| unit.iter().all(|part| part.is_finite()))
}

/// The unit vector perpendicular to both, or `None` if they are parallel or either is zero.
pub(crate) fn square_to(a: Vec3, b: Vec3) -> Option<Vec3> {
    unit(a)?.cross(&unit(b)?).try_normalize(PARALLEL)
}

/// The component of `vector` that is perpendicular to the unit vector `axis`.
#[inline]
pub(crate) fn across(vector: Vec3, axis: Vec3) -> Vec3 {
    vector - axis * vector.dot(&axis)
}

/// The radial direction and the radius of the point at `offset` from the unit `axis`. For a point on the axis, the
/// direction is any perpendicular.
#[inline]
pub(crate) fn from_axis(offset: Vec3, axis: Vec3) -> (Vec3, f64) {
    let (mut spoke, along) = (across(offset, axis), offset.dot(&axis).abs());
    // Very near the axis, the rounding error of one projection is as large as the radius, so project again.
    if spoke.norm_squared() < 1e-4 * along * along {
        spoke = across(spoke, axis);
    }
    let length = spoke.norm();
    if length > 1e-14 * along { (spoke / length, length) } else { (any_across(axis), 0.0) }
}

/// Some unit vector perpendicular to the unit vector `axis`. It is +X for +Z.
pub(crate) fn any_across(axis: Vec3) -> Vec3 {
    across(if axis.x.abs() < 0.9 { Vec3::x() } else { Vec3::y() }, axis).normalize()
}

/// Radians between two unit vectors, accurate when small too.
pub(crate) fn angle_between(a: Vec3, b: Vec3) -> f64 {
    let (sin, cos) = (a.cross(&b).norm(), a.dot(&b));
    if sin < 1e-8 * cos { sin / cos } else { sin.atan2(cos) }
}

/// How far along the segment from `from` to `to` its point nearest to `point` is: 0 to 1, and 0 if it has no length.
#[inline]
pub(crate) fn fraction_along(point: Vec3, from: Vec3, to: Vec3) -> f64 {
    let chord = to - from;
    lesser(greater((point - from).dot(&chord) / chord.norm_squared(), 0.0), 1.0)
}

/// A point as messages show it.
pub(crate) fn shown(point: Vec3) -> String {
    let [x, y, z] = [point.x, point.y, point.z].map(|part| crate::text::Rounded(part, 4));
    format!("({x}, {y}, {z})")
}
