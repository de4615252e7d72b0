//! Quadric surfaces. A conic in the XY plane is held as the vertical quadric through it.

use super::{Canon, Foot, Surface, shared};
use crate::geom::{Affine, Impossible, Vec2, Vec3, flat, roots, unit};
use nalgebra::{Matrix3, SMatrix};
use std::rc::Rc;
use wide::f64x2;

/// `q · form · q + 2 linear · q + constant = 0`, where `q` is measured from `origin` so that a small
/// surface far away keeps its digits. The left side is positive on the positive side.
#[derive(Clone, Debug)]
pub struct Quadric {
    origin: Vec3,
    form: Matrix3<f64>,
    linear: Vec3,
    constant: f64,
    /// The form's principal directions, as columns, and its values along them.
    axes: Matrix3<f64>,
    principal: Vec3,
    feature_size: f64,
}

impl Quadric {
    pub(super) const KIND: u16 = 6;

    /// From the coefficients of xx, yy, zz, yz, zx, xy, x, y, z and 1, with x, y and z measured from `origin`.
    pub fn new(origin: Vec3, [xx, yy, zz, yz, zx, xy, x, y, z, constant]: [f64; 10]) -> Result<Quadric, Impossible> {
        let form = Matrix3::new(xx, xy / 2.0, zx / 2.0, xy / 2.0, yy, yz / 2.0, zx / 2.0, yz / 2.0, zz);
        Quadric::from_form(origin, form, Vec3::new(x, y, z) / 2.0, constant)
    }

    fn from_form(origin: Vec3, form: Matrix3<f64>, linear: Vec3, constant: f64) -> Result<Quadric, Impossible> {
        const EMPTY: &str = "no surface satisfies this equation";
        let (axes, principal) = principal_axes(form);
        let largest = principal.amax();
        let principal = principal.map(|value| if value.abs() < 1e-13 * largest { 0.0 } else { value });
        let turned = axes.transpose() * linear;
        // Completing the squares leaves a constant, and a slope along the directions that have no square.
        let (mut rest, mut slope, mut terms) = (constant, 0.0f64, constant.abs());
        for (value, half) in principal.iter().zip(&turned) {
            if *value == 0.0 {
                slope = slope.hypot(if half.abs() < 1e-12 * turned.amax() { 0.0 } else { *half });
            } else {
                rest -= half * half / value;
                terms += (half * half / value).abs();
            }
        }
        let rest = if rest.abs() < 1e-14 * terms { 0.0 } else { rest };
        let (rises, falls) = (principal.max() > 0.0 || rest > 0.0, principal.min() < 0.0 || rest < 0.0);
        if !(slope > 0.0 || rises && falls) || !(terms + largest).is_finite() {
            return Err(EMPTY.into());
        }
        let feature_size = if slope > 0.0 { slope / largest } else { (rest.abs() / largest).sqrt() };
        Ok(Quadric {
            origin,
            form,
            linear,
            constant,
            axes,
            principal,
            feature_size: if feature_size > 0.0 { feature_size } else { f64::INFINITY },
        })
    }

    /// The upright conic with these coefficients of xx, xy, yy, x, y and 1.
    pub fn conic(origin: Vec2, [xx, xy, yy, x, y, constant]: [f64; 6]) -> Result<Quadric, Impossible> {
        Quadric::new(origin.push(0.0), [xx, yy, 0.0, 0.0, 0.0, xy, x, y, 0.0, constant])
    }

    /// The upright conic through each point, and along the direction where one is given: five conditions in all.
    pub fn conic_through(points: &[(Vec2, Option<Vec2>)]) -> Result<Quadric, Impossible> {
        let origin = points.iter().map(|point| point.0).sum::<Vec2>() / points.len() as f64;
        let size = points.iter().map(|point| (point.0 - origin).norm()).fold(f64::MIN_POSITIVE, f64::max);
        let rows: Vec<[f64; 6]> = points
            .iter()
            .flat_map(|(point, along)| {
                let [x, y] = ((point - origin) / size).into();
                let tangent = along
                    .map(|d| d.normalize())
                    .map(|d| [2.0 * x * d.x, x * d.y + y * d.x, 2.0 * y * d.y, d.x, d.y, 0.0]);
                [Some([x * x, x * y, y * y, x, y, 1.0]), tangent].into_iter().flatten()
            })
            .collect();
        let minor = |skipped: usize| {
            let entry = |row: usize, column: usize| {
                rows.get(row).map_or(0.0, |row| row[column + usize::from(column >= skipped)])
            };
            SMatrix::<f64, 5, 5>::from_fn(entry).determinant() * if skipped.is_multiple_of(2) { 1.0 } else { -1.0 }
        };
        let [xx, xy, yy, x, y, constant] = std::array::from_fn(minor);
        let largest = [xx, xy, yy, x, y, constant].iter().fold(0.0f64, |most, value| most.max(value.abs()));
        let whole = Matrix3::new(2.0 * xx, xy, x, xy, 2.0 * yy, y, x, y, 2.0 * constant) / largest;
        if largest < 1e-13 || whole.determinant().abs() < 1e-13 {
            return Err("these conditions fix no conic: points repeat, or three lie in a line".into());
        }
        let scaled = [xx, xy, yy, x * size, y * size, constant * size * size];
        Quadric::conic(origin, scaled.map(|value| value / largest.copysign(xx + yy)))
    }

    /// The ten coefficients, with x, y and z measured from `origin`.
    pub fn coefficients(&self, origin: Vec3) -> [f64; 10] {
        let (form, (value, half)) = (&self.form, self.value_and_half_gradient(origin));
        let cross = [form.m23, form.m13, form.m12, half.x, half.y, half.z].map(|half| 2.0 * half);
        [form.m11, form.m22, form.m33, cross[0], cross[1], cross[2], cross[3], cross[4], cross[5], value]
    }

    fn value_and_half_gradient(&self, point: Vec3) -> (f64, Vec3) {
        let offset = point - self.origin;
        let half = self.form * offset + self.linear;
        (offset.dot(&(half + self.linear)) + self.constant, half)
    }

    /// Where a line of the XY plane crosses the surface. The same point twice, where there is only one.
    pub fn meet_line(&self, line: &flat::Line) -> Option<[Vec2; 2]> {
        let start = self.origin.xy() - line.normal * line.distance(self.origin.xy());
        let along = flat::left_of(line.normal).push(0.0);
        let (value, half) = self.value_and_half_gradient(start.push(0.0));
        let reaches = roots::quadratic(along.dot(&(self.form * along)), 2.0 * half.dot(&along), value)?;
        Some(reaches.map(|reach| start + along.xy() * reach))
    }
}

/// Jacobi's rotations, which leave exact zeros alone and so keep an upright conic exactly upright.
fn principal_axes(mut form: Matrix3<f64>) -> (Matrix3<f64>, Vec3) {
    let mut axes = Matrix3::identity();
    for (i, j) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(36) {
        if form[(i, j)].abs() > 1e-18 * form.amax() {
            let (sin, cos) = ((2.0 * form[(i, j)] / (form[(i, i)] - form[(j, j)])).atan() / 2.0).sin_cos();
            let mut turn = Matrix3::identity();
            (turn[(i, i)], turn[(i, j)], turn[(j, i)], turn[(j, j)]) = (cos, -sin, sin, cos);
            (form, axes) = (turn.transpose() * form * turn, axes * turn);
        }
    }
    (axes, form.diagonal())
}

/// The shortest step that brings `value + 2 half · s + Σ principal s²` from a positive `value` to zero.
///
/// It is `-m half / (1 + m principal)` for the one multiplier `m` that keeps every divisor positive.
fn shortest_step(value: f64, half: Vec3, principal: Vec3) -> Vec3 {
    let pole = if principal.min() < 0.0 { -1.0 / principal.min() } else { f64::INFINITY };
    let (mut low, mut high, mut multiplier) = (0.0, pole, 0.0);
    for _ in 0..120 {
        let (mut left, mut slope) = (value, 0.0);
        for n in 0..3 {
            let inverse = 1.0 / (1.0 + multiplier * principal[n]);
            let square = (half[n] * inverse).powi(2);
            left -= square * multiplier * (2.0 + multiplier * principal[n]);
            slope += 2.0 * square * inverse;
        }
        *(if left > 0.0 { &mut low } else { &mut high }) = multiplier;
        let next = multiplier + left / slope;
        // Newton's error is the square of its last step.
        if (next - multiplier).abs() <= 1e-8 * multiplier.min(pole - multiplier) {
            multiplier = next;
            break;
        }
        multiplier = if next > low && next < high { next } else { (low + high.min(pole * (1.0 - 1e-12))) / 2.0 };
        if high - low <= 1e-11 * low || !multiplier.is_finite() {
            multiplier = low;
            break;
        }
    }
    let divisors = principal.map(|value| 1.0 + multiplier * value);
    let firm = Vec3::from_fn(|n, _| if divisors[n] > 1e-5 { -multiplier * half[n] / divisors[n] } else { 0.0 });
    if divisors.min() > 1e-5 {
        return firm;
    }
    // Near a centre of curvature the divisor has lost its precision, so solve the surface's equation for that
    // component.
    let loose = Vec3::from_fn(|n, _| if divisors[n] > 1e-5 { 0.0 } else { -half[n] / divisors[n] });
    let direction = loose.try_normalize(0.0).unwrap_or_else(|| Vec3::ith(divisors.imin(), 1.0));
    let left = value + firm.dot(&(half * 2.0 + principal.component_mul(&firm)));
    let lengths =
        roots::quadratic(direction.dot(&principal.component_mul(&direction)), 2.0 * half.dot(&direction), left);
    firm + direction * lengths.map_or(0.0, |[a, b]| a.max(b))
}

/// The X, Y and Z of two points, side by side for SIMD.
type Pair = [f64x2; 3];

#[inline(always)]
fn each(part: impl Fn(usize) -> f64x2) -> Pair {
    [part(0), part(1), part(2)]
}

#[inline(always)]
fn sum(part: impl Fn(usize) -> f64x2) -> f64x2 {
    part(0) + part(1) + part(2)
}

impl Surface for Quadric {
    /// The fast case, for points that are much nearer the surface than any centre of curvature is. The multiplier of
    /// [`shortest_step`] starts from four terms of a series, and is good to about a part in 10¹².
    #[inline(always)]
    fn feet(&self, points: [Vec3; 2]) -> Option<[Foot; 2]> {
        let Quadric { origin, form, linear, axes, principal, .. } = self;
        let offset = each(|n| f64x2::from_array([points[0][n], points[1][n]]) - origin[n]);
        let half = each(|n| sum(|k| offset[k] * form[(n, k)]) + linear[n]);
        let value = sum(|n| offset[n] * (half[n] + linear[n])) + self.constant;
        let half = each(|n| sum(|k| half[k] * axes[(k, n)]));
        let (squares, most) = (each(|n| half[n] * half[n]), principal.amax());
        let scale = 1.0 / sum(|n| squares[n]);
        let first = each(|n| squares[n] * principal[n]);
        let second = each(|n| first[n] * principal[n]);
        let (b, c, d) =
            (sum(|n| first[n]) * scale, sum(|n| second[n]) * scale, sum(|n| second[n] * principal[n]) * scale);
        let u = 0.5 * value * scale;
        let mut multiplier =
            u + u * u * (1.5 * b + u * (4.5 * b * b - 2.0 * c + u * (b * (16.875 * b * b - 15.0 * c) + 2.5 * d)));
        for _ in (0..4).take_while(|_| (u.abs() * most).simd_lt(f64x2::splat(0.1)).all()) {
            let inverses = each(|n| 1.0 / (1.0 + multiplier * principal[n]));
            let shrunk = each(|n| squares[n] * inverses[n]);
            let twice_shrunk = each(|n| shrunk[n] * inverses[n]);
            let square = sum(|n| twice_shrunk[n]);
            let left = value - multiplier * (sum(|n| shrunk[n]) + square);
            let step = left / (2.0 * sum(|n| twice_shrunk[n] * inverses[n]));
            multiplier += step;
            if (step * step * most).simd_le(1e-12 * multiplier.abs()).all() {
                // The last step is applied to first order, so that the root need not wait for it.
                let (length, rates) = (square.sqrt(), each(|n| inverses[n] * principal[n]));
                let (mean, to_unit) = (sum(|n| twice_shrunk[n] * rates[n]) / square, 1.0 / length);
                let turned = each(|n| half[n] * inverses[n] * to_unit * (1.0 + (mean - rates[n]) * step));
                let [x, y, z] = each(|n| sum(|k| turned[k] * axes[(n, k)])).map(f64x2::to_array);
                let distance = (multiplier * (1.0 - mean * step) * length).to_array();
                return Some([0, 1].map(|lane| Foot::new(Vec3::new(x[lane], y[lane], z[lane]), distance[lane])));
            }
        }
        None
    }

    fn foot(&self, point: Vec3) -> Foot {
        if let Some([foot, _]) = self.feet([point; 2]) {
            return foot;
        }
        let (value, half) = self.value_and_half_gradient(point);
        let (side, half) = (value.signum(), self.axes.tr_mul(&half));
        let step =
            if value == 0.0 { Vec3::zeros() } else { shortest_step(value.abs(), half * side, self.principal * side) };
        let gradient = half + self.principal.component_mul(&step);
        // The gradient vanishes at a cone's vertex, and the step on the surface.
        let normal =
            if gradient.norm() > 1e-6 * half.norm() { gradient.try_normalize(0.0) } else { unit(-step * side) };
        Foot::new(normal.map_or(Vec3::z(), |normal| self.axes * normal), step.norm() * side)
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[self.origin.as_slice(), &self.coefficients(self.origin)])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        let back = map.inverse().ok_or("the matrix flattens space")?.linear;
        let form = back.transpose() * self.form * back;
        shared(Quadric::from_form(map.point(self.origin), form, back.tr_mul(&self.linear), self.constant))
    }

    fn feature_size(&self) -> f64 {
        self.feature_size
    }

    fn is_convex(&self) -> bool {
        self.principal.min() >= 0.0
    }

    fn generatrix(&self) -> Option<Vec3> {
        let turned = self.axes.tr_mul(&self.linear);
        let straight = (0..3).find(|&n| self.principal[n] == 0.0 && turned[n].abs() <= 1e-12 * turned.amax())?;
        Some(self.axes.column(straight).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A point set off along the normal has that normal and distance, alone or beside any other, near or far.
    #[test]
    fn feet_are_found_in_pairs_as_they_are_alone() {
        let ellipsoid = Quadric::new(Vec3::zeros(), [1.0, 1.7, 5.0, 0.0, 0.2, 0.3, 0.0, 0.0, 0.0, -441.0]).unwrap();
        let set_off = |n: u32| {
            let distance = [0.0, 1e-4, -0.125, 0.125, -1.0, 40.0][n as usize % 6];
            let [x, y, z] = [1.0, 2.3, 3.7].map(|rate| (rate * f64::from(n + 1)).sin());
            let scale = (441.0 / (x * x + 1.7 * y * y + 5.0 * z * z + 0.2 * z * x + 0.3 * x * y)).sqrt();
            let normal = Vec3::new(2.0 * x + 0.2 * z + 0.3 * y, 3.4 * y + 0.3 * x, 10.0 * z + 0.2 * x).normalize();
            (Vec3::new(x, y, z) * scale + normal * distance, normal, distance)
        };
        for pair in (0..144).map(|n| [set_off(n / 12), set_off(n)]) {
            let points = pair.map(|(point, ..)| point);
            let together = ellipsoid.feet(points);
            assert!(together.is_some() || pair.iter().any(|(.., distance)| distance.abs() > 0.125), "{pair:?}");
            let feet = together.unwrap_or(points.map(|point| ellipsoid.foot(point)));
            for ((point, normal, distance), paired) in pair.into_iter().zip(feet) {
                for foot in [paired, ellipsoid.foot(point)] {
                    assert!((foot.distance - distance).abs() < 1e-10, "{foot:?} at {distance}");
                    assert!((foot.normal - normal).norm() < 1e-10, "{foot:?} for {normal}");
                }
            }
        }
    }
}
