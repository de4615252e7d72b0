//! One section as a curve, whose parameter `u` is 0 at its first point and 1 at its last.

use super::curve::{Curve, Interpolator};
use super::input::{Component, Interpolation, Section};
use super::knots;
use crate::geom::Vec3;
use std::f64::consts::FRAC_PI_2;

/// A curve's length is measured in this many steps between each two points.
const STEPS: usize = 32;

#[derive(Clone, Debug)]
pub struct Rib {
    shape: Shape,
    /// A table from `u` to the shape's own parameter, for linear interpolation.
    u_values: Vec<(f64, f64)>,
    /// The `u` of each given point.
    pub given: Vec<f64>,
}

#[derive(Clone, Debug)]
enum Shape {
    Point(Vec3),
    /// The centre, and the semi-axes to the first and the last point. The parameter is the angle.
    QuarterEllipse([Vec3; 3]),
    Through(Interpolator, Curve),
}

impl Rib {
    /// `u` is the fraction of the section's length, which is how AIRCL divides a section.
    pub fn new(section: &Section, component: Component, kind: Interpolation) -> Rib {
        Rib::through(
            section.points.iter().map(|&point| component.in_space(section.station, point)).collect(),
            component,
            kind,
            section.elliptic,
        )
    }

    pub fn through(points: Vec<Vec3>, component: Component, kind: Interpolation, elliptic: bool) -> Rib {
        let (first, last, count) = (points[0], points[points.len() - 1], points.len());
        if count == 1 {
            return Rib { shape: Shape::Point(first), u_values: vec![(0.0, 0.0), (1.0, 0.0)], given: vec![] };
        }
        let (knots, shape) = if elliptic && kind == Interpolation::Spline && count >= 4 {
            let centre = first.xy().push(last.z);
            let angles = (0..count).map(|n| FRAC_PI_2 * n as f64 / (count - 1) as f64).collect();
            (angles, Shape::QuarterEllipse([centre, first - centre, last - centre]))
        } else {
            let interpolator = Interpolator::new(
                knots::choose(std::slice::from_ref(&points), component.axes()[1]),
                &[(count - 1, kind)],
            );
            let curve = interpolator.through(points);
            (interpolator.knots.clone(), Shape::Through(interpolator, curve))
        };
        let inner = knots
            .windows(2)
            .flat_map(|pair| (0..STEPS).map(|n| pair[0] + (pair[1] - pair[0]) * n as f64 / STEPS as f64));
        let params: Vec<f64> = inner.chain([knots[count - 1]]).collect();
        let lengths = knots::running_sums(params.windows(2).map(|pair| (shape.at(pair[1]) - shape.at(pair[0])).norm()));
        let u_values: Vec<(f64, f64)> =
            lengths.iter().map(|length| length / lengths[lengths.len() - 1]).zip(params).collect();
        Rib { shape, given: u_values.iter().step_by(STEPS).map(|u| u.0).collect(), u_values }
    }

    pub fn is_a_point(&self) -> bool {
        self.given.is_empty()
    }

    pub fn at(&self, u: f64) -> Vec3 {
        self.shape.at(interpolate(&self.u_values, u))
    }

    /// Gives its points the `u` of `pattern`'s points: the nth that of the nth if they have equally many, and otherwise
    /// that of the point at the same fraction of the chord.
    pub fn follow(&mut self, pattern: &Rib) {
        if self.is_a_point() {
            return;
        }
        let own = |rib: &Rib| -> Vec<(f64, f64)> {
            let [start, end] = [0.0, 1.0].map(|u| rib.at(u).x);
            let mut most = 0f64;
            let share = |&(_, param): &(f64, f64)| {
                most = most.max((rib.shape.at(param).x - start) / (end - start));
                (most, param)
            };
            rib.u_values.iter().map(share).collect()
        };
        let (mine, theirs) = (own(self), own(pattern));
        let param = |n: usize| match n {
            _ if mine.len() == theirs.len() => mine[n].1,
            0 => mine[0].1,
            _ if n + 1 == theirs.len() => mine[mine.len() - 1].1,
            _ => interpolate(&mine, theirs[n].0),
        };
        self.u_values = (0..theirs.len()).map(|n| (pattern.u_values[n].0, param(n))).collect();
        self.given.clone_from(&pattern.given);
    }
}

impl Shape {
    fn at(&self, param: f64) -> Vec3 {
        match self {
            Shape::Point(point) => *point,
            Shape::QuarterEllipse([centre, up, out]) => centre + up * param.cos() + out * param.sin(),
            Shape::Through(interpolator, curve) => interpolator.at(curve, param),
        }
    }
}

/// Linear interpolation in a table of two rows or more, whose keys never fall.
pub fn interpolate(table: &[(f64, f64)], key: f64) -> f64 {
    let n = table.partition_point(|row| row.0 <= key).clamp(1, table.len() - 1);
    let (low, high) = (table[n - 1], table[n]);
    if high.0 > low.0 { low.1 + (high.1 - low.1) * ((key - low.0) / (high.0 - low.0)) } else { high.1 }
}
