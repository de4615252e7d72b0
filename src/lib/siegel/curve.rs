//! A directed line segment or arc. A place on it is a fraction, from 0 at its start to 1 at its end.

use crate::geom::Vec2;
use crate::geom::flat::{Circle, Line, left_of, turned};

#[derive(Clone, Copy, Debug)]
pub enum Curve {
    Line {
        from: Vec2,
        to: Vec2,
    },
    /// `radial` is the unit vector towards its start, and `sweep` its degrees anticlockwise. The radius may be 0.
    Arc {
        circle: Circle,
        radial: Vec2,
        sweep: f64,
    },
}

/// Degrees anticlockwise from one vector to another, from -180 to 180.
pub fn angle(from: Vec2, to: Vec2) -> f64 {
    from.perp(&to).atan2(from.dot(&to)).to_degrees()
}

/// As [`angle`], but from 0 to 360 if `sign` is 1, and from 0 to -360 if it is -1.
pub fn angle_round(from: Vec2, to: Vec2, sign: f64) -> f64 {
    (angle(from, to) * sign).rem_euclid(360.0) * sign
}

impl Curve {
    pub fn is_straight(&self) -> bool {
        matches!(self, Curve::Line { .. })
    }

    pub fn point(&self, fraction: f64) -> Vec2 {
        match *self {
            Curve::Line { from, to } => from.lerp(&to, fraction),
            Curve::Arc { circle, radial, sweep } => circle.centre + turned(radial, sweep * fraction) * circle.radius,
        }
    }

    /// The unit vector along the direction of travel.
    pub fn tangent(&self, fraction: f64) -> Vec2 {
        match *self {
            Curve::Line { from, to } => (to - from).try_normalize(0.0).unwrap_or_default(),
            Curve::Arc { radial, sweep, .. } => left_of(turned(radial, sweep * fraction)) * sweep.signum(),
        }
    }

    /// The point `offset` to the left of it.
    pub fn beside(&self, fraction: f64, offset: f64) -> Vec2 {
        self.point(fraction) + left_of(self.tangent(fraction)) * offset
    }

    pub fn length(&self) -> f64 {
        match *self {
            Curve::Line { from, to } => (to - from).norm(),
            Curve::Arc { circle, sweep, .. } => circle.radius * sweep.abs().to_radians(),
        }
    }

    /// Degrees that the tangent turns anticlockwise from end to end.
    pub fn sweep(&self) -> f64 {
        if let Curve::Arc { sweep, .. } = *self { sweep } else { 0.0 }
    }

    /// The curve `offset` to its left, whose fractions match its own. There is none past a circle's centre.
    pub fn offset(&self, offset: f64) -> Option<Curve> {
        match *self {
            Curve::Line { .. } => Some(Curve::Line { from: self.beside(0.0, offset), to: self.beside(1.0, offset) }),
            Curve::Arc { circle, radial, sweep } => {
                let radius = circle.radius - offset * sweep.signum();
                (radius > -1e-7).then_some(Curve::Arc {
                    circle: Circle { radius: radius.max(0.0), ..circle },
                    radial,
                    sweep,
                })
            }
        }
    }

    /// The arc on which a cutter, `offset` to the left, rolls by `sweep` degrees round the curve's end.
    pub fn roll_round_end(&self, offset: f64, sweep: f64) -> Curve {
        let circle = Circle { centre: self.point(1.0), radius: offset.abs() };
        Curve::Arc { circle, radial: left_of(self.tangent(1.0)) * offset.signum(), sweep }
    }

    pub fn part(&self, [first, last]: [f64; 2]) -> Curve {
        match *self {
            Curve::Line { .. } => Curve::Line { from: self.point(first), to: self.point(last) },
            Curve::Arc { circle, radial, sweep } => {
                Curve::Arc { circle, radial: turned(radial, sweep * first), sweep: sweep * (last - first) }
            }
        }
    }

    pub fn reversed(&self) -> Curve {
        self.part([1.0, 0.0])
    }

    /// The fraction of the foot of the perpendicular from a point. An arc is followed forwards, from just before its start.
    pub fn fraction(&self, point: Vec2) -> f64 {
        /// In degrees.
        const BEFORE_START: f64 = 1e-7;
        match *self {
            _ if self.length() == 0.0 => 0.0,
            Curve::Line { from, to } => (point - from).dot(&(to - from)) / (to - from).norm_squared(),
            Curve::Arc { circle, radial, sweep } => {
                ((angle(radial, point - circle.centre) * sweep.signum() + BEFORE_START).rem_euclid(360.0)
                    - BEFORE_START)
                    / sweep.abs()
            }
        }
    }

    pub fn nearest(&self, point: Vec2) -> Vec2 {
        let [foot, start] = [self.fraction(point).clamp(0.0, 1.0), 0.0].map(|fraction| self.point(fraction));
        if (foot - point).norm() <= (start - point).norm() { foot } else { start }
    }

    /// Where the whole lines or circles of two curves meet.
    pub fn intersections(&self, other: &Curve) -> Option<[Vec2; 2]> {
        match (*self, *other) {
            (Curve::Line { from, to }, Curve::Line { from: start, to: end }) => {
                Line::joining(from, to)?.meet(&Line::joining(start, end)?).map(|point| [point; 2])
            }
            (Curve::Line { from, to }, Curve::Arc { circle, .. }) => Line::joining(from, to)?.meet_circle(&circle),
            (Curve::Arc { .. }, Curve::Line { .. }) => other.intersections(self),
            (Curve::Arc { circle, .. }, Curve::Arc { circle: second, .. }) => circle.meet(&second),
        }
    }

    /// Points of this curve, each with its distance from the other. The nearest of all is among them, and so is
    /// each crossing.
    pub fn approaches(&self, other: &Curve) -> impl Iterator<Item = (Vec2, f64)> {
        let extremes = match (*self, *other) {
            (Curve::Arc { circle, .. }, Curve::Arc { circle: second, .. }) => {
                (second.centre - circle.centre).try_normalize(0.0).map(|towards| (circle, towards))
            }
            (Curve::Arc { circle, .. }, line) | (line, Curve::Arc { circle, .. }) => {
                Some((circle, left_of(line.tangent(0.0))))
            }
            _ => None,
        };
        let extremes =
            extremes.map(|(circle, way)| [1.0, -1.0].map(|sign| circle.centre + way * (sign * circle.radius)));
        let ends = [self.point(0.0), self.point(1.0), other.point(0.0), other.point(1.0)];
        ends.into_iter().chain(extremes.into_iter().chain(self.intersections(other)).flatten()).map(|point| {
            let here = self.nearest(point);
            (here, (other.nearest(here) - here).norm())
        })
    }

    /// The least and the greatest corner of a box that holds it.
    pub fn bounds(&self) -> [Vec2; 2] {
        let (start, end) = (self.point(0.0), self.point(1.0));
        let quadrants = match *self {
            Curve::Arc { circle, .. } => {
                Some([0.0, 90.0, 180.0, 270.0].map(|degrees| self.nearest(circle.point(degrees))))
            }
            Curve::Line { .. } => None,
        };
        let points = quadrants.into_iter().flatten();
        points.fold([start.inf(&end), start.sup(&end)], |[low, high], point| [low.inf(&point), high.sup(&point)])
    }
}
