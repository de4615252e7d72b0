//! One section as a curve, whose points are known by their lane: 0 at its first point and 1 at its last.

use super::curve::{Curve, Scheme};
use super::knots;
use super::model::{Interpolation, Section};
use crate::geom::{Vec2, Vec3};
use std::f64::consts::FRAC_PI_2;

/// Steps between two points, in measuring a curve's length.
const STEPS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Fuselage,
    Wing,
}

impl Part {
    /// The coordinates that tell sections apart, and that a section's points ascend in.
    pub fn axes(self) -> [usize; 2] {
        if self == Part::Fuselage { [0, 1] } else { [1, 0] }
    }

    pub fn name(self) -> &'static str {
        if self == Part::Fuselage { "fuselage" } else { "wing" }
    }

    fn place(self, station: f64, point: Vec2) -> Vec3 {
        if self == Part::Fuselage { Vec3::new(station, point.x, point.y) } else { Vec3::new(point.x, station, point.y) }
    }
}

#[derive(Clone, Debug)]
pub struct Rib {
    shape: Shape,
    /// Ascending pairs of a lane and the shape's own parameter, with straight lines between them.
    lanes: Vec<(f64, f64)>,
    /// The lanes of the given points.
    pub given: Vec<f64>,
}

#[derive(Clone, Debug)]
enum Shape {
    Point(Vec3),
    /// The centre, and the semi-axes to the first and the last point. The parameter is the angle.
    QuarterEllipse([Vec3; 3]),
    Through(Scheme, Curve),
}

impl Rib {
    /// Lanes are shares of its length, as AIRCL divides a section.
    pub fn new(section: &Section, part: Part, kind: Interpolation) -> Rib {
        Rib::through(
            section.points.iter().map(|&point| part.place(section.station, point)).collect(),
            part,
            kind,
            section.elliptic,
        )
    }

    pub fn through(points: Vec<Vec3>, part: Part, kind: Interpolation, elliptic: bool) -> Rib {
        let (first, last, count) = (points[0], points[points.len() - 1], points.len());
        if count == 1 {
            return Rib { shape: Shape::Point(first), lanes: vec![(0.0, 0.0), (1.0, 0.0)], given: vec![] };
        }
        let (knots, shape) = if elliptic && kind == Interpolation::Spline && count >= 4 {
            let centre = first.xy().push(last.z);
            let angles = (0..count).map(|n| FRAC_PI_2 * n as f64 / (count - 1) as f64).collect();
            (angles, Shape::QuarterEllipse([centre, first - centre, last - centre]))
        } else {
            let scheme =
                Scheme::new(knots::choose(std::slice::from_ref(&points), part.axes()[1]), &[(count - 1, kind)]);
            let curve = scheme.through(points);
            (scheme.knots.clone(), Shape::Through(scheme, curve))
        };
        let between = knots
            .windows(2)
            .flat_map(|pair| (0..STEPS).map(|n| pair[0] + (pair[1] - pair[0]) * n as f64 / STEPS as f64));
        let places: Vec<f64> = between.chain([knots[count - 1]]).collect();
        let lengths = knots::running_sums(places.windows(2).map(|pair| (shape.at(pair[1]) - shape.at(pair[0])).norm()));
        let lanes: Vec<(f64, f64)> =
            lengths.iter().map(|length| length / lengths[lengths.len() - 1]).zip(places).collect();
        Rib { shape, given: lanes.iter().step_by(STEPS).map(|lane| lane.0).collect(), lanes }
    }

    pub fn is_a_point(&self) -> bool {
        self.given.is_empty()
    }

    pub fn at(&self, lane: f64) -> Vec3 {
        self.shape.at(between(&self.lanes, lane))
    }

    /// Puts its points in the lanes of `pattern`'s: the nth in the nth if they have equally many, and otherwise those
    /// at the same share of the chord.
    pub fn follow(&mut self, pattern: &Rib) {
        if self.is_a_point() {
            return;
        }
        let own = |rib: &Rib| -> Vec<(f64, f64)> {
            let [start, end] = [0.0, 1.0].map(|lane| rib.at(lane).x);
            let mut most = 0f64;
            let share = |&(_, place): &(f64, f64)| {
                most = most.max((rib.shape.at(place).x - start) / (end - start));
                (most, place)
            };
            rib.lanes.iter().map(share).collect()
        };
        let (mine, theirs) = (own(self), own(pattern));
        let place = |n: usize| match n {
            _ if mine.len() == theirs.len() => mine[n].1,
            0 => mine[0].1,
            _ if n + 1 == theirs.len() => mine[mine.len() - 1].1,
            _ => between(&mine, theirs[n].0),
        };
        self.lanes = (0..theirs.len()).map(|n| (pattern.lanes[n].0, place(n))).collect();
        self.given.clone_from(&pattern.given);
    }
}

impl Shape {
    fn at(&self, place: f64) -> Vec3 {
        match self {
            Shape::Point(point) => *point,
            Shape::QuarterEllipse([centre, up, out]) => centre + up * place.cos() + out * place.sin(),
            Shape::Through(scheme, curve) => scheme.at(curve, place),
        }
    }
}

/// Reads a table of two rows or more, whose keys never fall, along straight lines.
pub fn between(table: &[(f64, f64)], key: f64) -> f64 {
    let n = table.partition_point(|row| row.0 <= key).clamp(1, table.len() - 1);
    let (low, high) = (table[n - 1], table[n]);
    if high.0 > low.0 { low.1 + (high.1 - low.1) * ((key - low.0) / (high.0 - low.0)) } else { high.1 }
}
