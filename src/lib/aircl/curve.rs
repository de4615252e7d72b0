//! Curves through points: INTYP's spline, straight lines and polynomials.

use super::input::Interpolation;
use crate::geom::Vec3;
use std::ops::RangeInclusive;

/// How to join points: the parameter of each, and the kind of curve between each two.
#[derive(Clone, Debug)]
pub struct Interpolator {
    /// The parameters of the points, in ascending order. There are two or more.
    pub knots: Vec<f64>,
    /// The points of each segment, in order. A segment's shape does not depend on points outside it.
    segments: Vec<(RangeInclusive<usize>, Interpolation)>,
}

/// Some points, and what an [`Interpolator`] has worked out about the curve through them.
#[derive(Clone, Debug)]
pub struct Curve {
    pub points: Vec<Vec3>,
    /// For each interval, a spline's second derivatives at its ends. They are zero for straight lines.
    second_derivatives: Vec<[Vec3; 2]>,
}

impl Interpolator {
    /// `ends` gives the last point of each segment, with its kind of curve. The last segment ends at the last point.
    pub fn new(knots: Vec<f64>, ends: &[(usize, Interpolation)]) -> Interpolator {
        let firsts = std::iter::once(0).chain(ends.iter().map(|end| end.0));
        Interpolator { knots, segments: firsts.zip(ends).map(|(first, &(last, kind))| (first..=last, kind)).collect() }
    }

    pub fn range(&self) -> [f64; 2] {
        [self.knots[0], self.knots[self.knots.len() - 1]]
    }

    pub fn through(&self, points: Vec<Vec3>) -> Curve {
        let mut second_derivatives = vec![[Vec3::zeros(); 2]; points.len() - 1];
        for (segment, kind) in &self.segments {
            // As in the AIRCL manual, a spline needs four points. Fewer are joined by lines.
            if *kind == Interpolation::Spline && segment.end() - segment.start() >= 3 {
                let seconds = spline_second_derivatives(&self.knots[segment.clone()], &points[segment.clone()]);
                for (ends, pair) in second_derivatives[*segment.start()..].iter_mut().zip(seconds.windows(2)) {
                    *ends = [pair[0], pair[1]];
                }
            }
        }
        Curve { points, second_derivatives }
    }

    /// Beyond its ends, a curve goes straight on.
    pub fn at(&self, curve: &Curve, param: f64) -> Vec3 {
        let [first, last] = self.range();
        let end = param.clamp(first, last);
        if end == param {
            return self.within(curve, param);
        }
        let nudge = (1e-6 * (last - first)).copysign(param - end);
        let point = self.within(curve, end);
        point + (point - self.within(curve, end - nudge)) * ((param - end) / nudge)
    }

    fn within(&self, curve: &Curve, param: f64) -> Vec3 {
        let n = self.knots.partition_point(|&knot| knot <= param).clamp(1, self.knots.len() - 1) - 1;
        let segment = &self.segments[self.segments.partition_point(|(points, _)| *points.end() <= n)];
        if let (points, Interpolation::Polynomial(degree)) = segment {
            let degree = (*degree).min(points.end() - points.start());
            let first = n.saturating_sub((degree - 1) / 2).clamp(*points.start(), points.end() - degree);
            return polynomial(&self.knots[first..=first + degree], &curve.points[first..=first + degree], param);
        }
        let length = self.knots[n + 1] - self.knots[n];
        let (t, [start, end]) = ((param - self.knots[n]) / length, curve.second_derivatives[n]);
        let bow = (start * (2.0 - t) + end * (1.0 + t)) * (t * (1.0 - t) * length * length / 6.0);
        curve.points[n] + (curve.points[n + 1] - curve.points[n]) * t - bow
    }
}

/// The polynomial through the points, in Lagrange's form.
pub fn polynomial(knots: &[f64], points: &[Vec3], param: f64) -> Vec3 {
    let weight = |own: f64| -> f64 {
        knots.iter().filter(|&&knot| knot != own).map(|knot| (param - knot) / (own - knot)).product()
    };
    points[0] + knots.iter().zip(points).map(|(&knot, point)| (point - points[0]) * weight(knot)).sum::<Vec3>()
}

/// The second derivatives of the not-a-knot cubic spline, which is exact for any cubic.
fn spline_second_derivatives(knots: &[f64], points: &[Vec3]) -> Vec<Vec3> {
    let last = knots.len() - 1;
    let gap = |n: usize| knots[n + 1] - knots[n];
    let slope = |n: usize| (points[n + 1] - points[n]) / gap(n);
    // One row for each inner point: below, on and above the diagonal, and the right side.
    let mut rows: Vec<([f64; 3], Vec3)> = (1..last)
        .map(|n| ([gap(n - 1), 2.0 * (gap(n - 1) + gap(n)), gap(n)], (slope(n) - slope(n - 1)) * 6.0))
        .collect();
    let (head, tail) = (gap(0) / gap(1), gap(last - 1) / gap(last - 2));
    let ([below, on, above], _) = rows[0];
    rows[0].0 = [0.0, on + below * (1.0 + head), above - below * head];
    let ([below, on, above], _) = rows[last - 2];
    rows[last - 2].0 = [below - above * tail, on + above * (1.0 + tail), 0.0];
    for n in 1..rows.len() {
        let ([_, on, above], right) = rows[n - 1];
        let factor = rows[n].0[0] / on;
        rows[n].0[1] -= factor * above;
        rows[n].1 -= right * factor;
    }
    let mut seconds = vec![Vec3::zeros(); last + 1];
    for (n, ([_, on, above], right)) in rows.into_iter().enumerate().rev() {
        seconds[n + 1] = (right - seconds[n + 2] * above) / on;
    }
    seconds[0] = seconds[1] + (seconds[1] - seconds[2]) * head;
    seconds[last] = seconds[last - 1] + (seconds[last - 1] - seconds[last - 2]) * tail;
    seconds
}

#[cfg(test)]
mod tests {
    use super::*;

    fn miss(knots: &[f64], kind: Interpolation, truth: impl Fn(f64) -> f64, param: f64) -> f64 {
        let interpolator = Interpolator::new(knots.to_vec(), &[(knots.len() - 1, kind)]);
        let curve = interpolator.through(knots.iter().map(|&x| Vec3::new(x, truth(x), 0.0)).collect());
        interpolator.at(&curve, param).y - truth(param)
    }

    #[test]
    fn each_kind_is_exact_for_its_own_degree() {
        let knots = [0.0, 0.5, 2.0, 2.5, 4.0, 7.0];
        for param in [0.2, 1.0, 2.2, 3.0, 6.0] {
            for count in [4, 6] {
                let param = param * knots[count - 1] / 7.0;
                assert!(miss(&knots[..count], Interpolation::Spline, |x| x * x * x - 4.0 * x * x, param).abs() < 1e-12);
            }
            assert!(miss(&knots, Interpolation::Polynomial(2), |x| x * x - x, param).abs() < 1e-12);
            assert!(miss(&knots, Interpolation::Polynomial(9), |x| x.powi(5), param).abs() < 1e-9);
        }
    }

    #[test]
    fn three_points_make_lines_and_ends_go_straight_on() {
        assert_eq!(miss(&[0.0, 1.0, 2.0], Interpolation::Spline, |x| x * x, 0.5), 0.25);
        assert!((miss(&[1.0, 2.0, 3.0, 4.0], Interpolation::Spline, |x| x * x, 0.0) + 1.0).abs() < 1e-5);
    }
}
