//! Ruler-and-compass constructions in the XY plane.

use super::{PARALLEL, Vec2, sin_cos};

/// Curves that miss each other by less than this fraction of their size touch. It covers the
/// rounding in a chain of constructions, and figures typed to seven digits.
const TOUCHING: f64 = 1e-6;

/// The points with `normal · p = offset`. The normal is of unit length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub normal: Vec2,
    pub offset: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub centre: Vec2,
    pub radius: f64,
}

/// The vector turned 90 degrees anticlockwise.
pub fn left_of(vector: Vec2) -> Vec2 {
    Vec2::new(-vector.y, vector.x)
}

pub fn turned(vector: Vec2, degrees: f64) -> Vec2 {
    let (sin, cos) = sin_cos(degrees);
    vector * cos + left_of(vector) * sin
}

/// The third side of a right triangle, or `None` if `side` is longer than the hypotenuse. It is exactly zero for a
/// tangency, even one that rounding has spoiled.
fn leg(hypotenuse: f64, side: f64, size: f64) -> Option<f64> {
    let spare = hypotenuse - side.abs();
    (spare >= -TOUCHING * size)
        .then(|| if spare < 1e-14 * size { 0.0 } else { (spare * (hypotenuse + side.abs())).sqrt() })
}

impl Line {
    pub fn through(point: Vec2, normal: Vec2) -> Line {
        Line { normal, offset: normal.dot(&point) }
    }

    /// The line through two points, with its normal to the right, going from `start` to `end`.
    pub fn joining(start: Vec2, end: Vec2) -> Option<Line> {
        (end - start).try_normalize(1e-12 * (1.0 + start.norm())).map(|along| Line::through(start, -left_of(along)))
    }

    /// The signed distance, positive on the normal's side.
    pub fn distance(&self, point: Vec2) -> f64 {
        self.normal.dot(&point) - self.offset
    }

    pub fn shifted(&self, distance: f64) -> Line {
        Line { offset: self.offset + distance, ..*self }
    }

    pub fn flipped(&self) -> Line {
        Line { normal: -self.normal, offset: -self.offset }
    }

    pub fn meet(&self, other: &Line) -> Option<Vec2> {
        let sine = self.normal.perp(&other.normal);
        (sine.abs() > PARALLEL)
            .then(|| (left_of(self.normal) * other.offset - left_of(other.normal) * self.offset) / sine)
    }

    /// The two intersections with a circle. A tangent gives the same point twice.
    pub fn meet_circle(&self, circle: &Circle) -> Option<[Vec2; 2]> {
        let distance = self.distance(circle.centre);
        let half = left_of(self.normal) * leg(circle.radius, distance, circle.radius + 1e-3 * self.offset.abs())?;
        let foot = circle.centre - self.normal * distance;
        Some([foot + half, foot - half])
    }

    /// The line from the first circle to the second that has their centres on its left by their radii;
    /// a negative radius puts the centre on its right. Its normal points to the left.
    pub fn tangent(first: &Circle, second: &Circle) -> Option<Line> {
        let between = second.centre - first.centre;
        let (length, rise) = (between.norm(), second.radius - first.radius);
        let run = leg(length, rise, length).filter(|_| length > 0.0)?;
        let normal = (between * rise + left_of(between) * run).normalize();
        Some(Line::through(first.centre, normal).shifted(-first.radius))
    }
}

impl Circle {
    pub fn through(a: Vec2, b: Vec2, c: Vec2) -> Option<Circle> {
        let bisector = |p: Vec2| Some(Line::through((p - a) / 2.0, (p - a).try_normalize(0.0)?));
        let spoke = bisector(b)?.meet(&bisector(c)?)?;
        Some(Circle { centre: a + spoke, radius: spoke.norm() })
    }

    pub fn point(&self, degrees: f64) -> Vec2 {
        self.centre + turned(Vec2::x(), degrees) * self.radius
    }

    /// The two intersections with another circle. Circles that touch give the same point twice.
    pub fn meet(&self, other: &Circle) -> Option<[Vec2; 2]> {
        let between = other.centre - self.centre;
        let (length, size) = (between.norm(), self.radius + other.radius);
        let overlap = (size - length).min(length - (self.radius - other.radius).abs());
        if length <= 1e-12 * size || overlap < -TOUCHING * size {
            return None;
        }
        let along = (length + (self.radius - other.radius) * size / length) / 2.0;
        let half = if overlap < 1e-14 * size { 0.0 } else { leg(self.radius, along, size).unwrap_or(0.0) };
        let (foot, side) = (self.centre + between * (along / length), left_of(between) * (half / length));
        Some([foot + side, foot - side])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn circle(x: f64, y: f64, radius: f64) -> Circle {
        Circle { centre: Vec2::new(x, y), radius }
    }

    #[test]
    fn circles_meet_in_a_three_four_five_triangle() {
        let points = circle(0.0, 0.0, 5.0).meet(&circle(8.0, 0.0, 5.0));
        assert_eq!(points, Some([Vec2::new(4.0, 3.0), Vec2::new(4.0, -3.0)]));
        assert_eq!(circle(0.0, 0.0, 5.0).meet(&circle(1.0, 0.0, 1.0)), None);
    }

    #[test]
    fn a_constructed_tangent_touches_once() {
        let (first, second) = (circle(0.3, 0.1, 1.7), circle(5.1, 2.3, -0.9));
        let line = Line::tangent(&first, &second).unwrap();
        assert!((line.distance(second.centre) + 0.9).abs() < 1e-14);
        let [a, b] = line.meet_circle(&first).unwrap();
        assert_eq!(a, b);
    }
}
