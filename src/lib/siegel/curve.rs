//! A stretch of a line or a circle, with its direction. Places on it are fractions, from 0 to 1.

use crate::geom::Vec2;
use crate::geom::flat::{Circle, Line, left_of, turned};

#[derive(Clone, Copy, Debug)]
pub enum Curve {
    Straight {
        from: Vec2,
        to: Vec2,
    },
    /// `spoke` is the unit vector towards its start, and `sweep` its degrees anticlockwise. The radius may be 0.
    Round {
        circle: Circle,
        spoke: Vec2,
        sweep: f64,
    },
}

/// Degrees anticlockwise from one vector to another, from -180 to 180.
pub fn angle(from: Vec2, to: Vec2) -> f64 {
    from.perp(&to).atan2(from.dot(&to)).to_degrees()
}

/// The same, going round in the sense of `sign`: from 0 to 360 times it.
pub fn angle_round(from: Vec2, to: Vec2, sign: f64) -> f64 {
    (angle(from, to) * sign).rem_euclid(360.0) * sign
}

impl Curve {
    pub fn is_straight(&self) -> bool {
        matches!(self, Curve::Straight { .. })
    }

    pub fn point(&self, fraction: f64) -> Vec2 {
        match *self {
            Curve::Straight { from, to } => from.lerp(&to, fraction),
            Curve::Round { circle, spoke, sweep } => circle.centre + turned(spoke, sweep * fraction) * circle.radius,
        }
    }

    /// Of unit length.
    pub fn heading(&self, fraction: f64) -> Vec2 {
        match *self {
            Curve::Straight { from, to } => (to - from).try_normalize(0.0).unwrap_or_default(),
            Curve::Round { spoke, sweep, .. } => left_of(turned(spoke, sweep * fraction)) * sweep.signum(),
        }
    }

    /// The point `offset` to the left of it.
    pub fn beside(&self, fraction: f64, offset: f64) -> Vec2 {
        self.point(fraction) + left_of(self.heading(fraction)) * offset
    }

    pub fn length(&self) -> f64 {
        match *self {
            Curve::Straight { from, to } => (to - from).norm(),
            Curve::Round { circle, sweep, .. } => circle.radius * sweep.abs().to_radians(),
        }
    }

    /// Degrees to the left, from end to end.
    pub fn turn(&self) -> f64 {
        if let Curve::Round { sweep, .. } = *self { sweep } else { 0.0 }
    }

    /// The curve `offset` to its left, whose fractions match its own. There is none past a circle's centre.
    pub fn offset(&self, offset: f64) -> Option<Curve> {
        match *self {
            Curve::Straight { .. } => {
                Some(Curve::Straight { from: self.beside(0.0, offset), to: self.beside(1.0, offset) })
            }
            Curve::Round { circle, spoke, sweep } => {
                let radius = circle.radius - offset * sweep.signum();
                (radius > -1e-7).then_some(Curve::Round {
                    circle: Circle { radius: radius.max(0.0), ..circle },
                    spoke,
                    sweep,
                })
            }
        }
    }

    pub fn part(&self, [first, last]: [f64; 2]) -> Curve {
        match *self {
            Curve::Straight { .. } => Curve::Straight { from: self.point(first), to: self.point(last) },
            Curve::Round { circle, spoke, sweep } => {
                Curve::Round { circle, spoke: turned(spoke, sweep * first), sweep: sweep * (last - first) }
            }
        }
    }

    pub fn reversed(&self) -> Curve {
        self.part([1.0, 0.0])
    }

    /// Where a point is abreast of it. A circle is followed forwards, from a hair before its start.
    pub fn fraction(&self, point: Vec2) -> f64 {
        const HAIR: f64 = 1e-7;
        match *self {
            _ if self.length() == 0.0 => 0.0,
            Curve::Straight { from, to } => (point - from).dot(&(to - from)) / (to - from).norm_squared(),
            Curve::Round { circle, spoke, sweep } => {
                ((angle(spoke, point - circle.centre) * sweep.signum() + HAIR).rem_euclid(360.0) - HAIR) / sweep.abs()
            }
        }
    }

    pub fn nearest(&self, point: Vec2) -> Vec2 {
        let [abreast, start] = [self.fraction(point).clamp(0.0, 1.0), 0.0].map(|fraction| self.point(fraction));
        if (abreast - point).norm() <= (start - point).norm() { abreast } else { start }
    }

    /// Where the whole lines or circles of two curves meet.
    pub fn meetings(&self, other: &Curve) -> Option<[Vec2; 2]> {
        match (*self, *other) {
            (Curve::Straight { from, to }, Curve::Straight { from: start, to: end }) => {
                Line::joining(from, to)?.meet(&Line::joining(start, end)?).map(|point| [point; 2])
            }
            (Curve::Straight { from, to }, Curve::Round { circle, .. }) => {
                Line::joining(from, to)?.meet_circle(&circle)
            }
            (Curve::Round { .. }, Curve::Straight { .. }) => other.meetings(self),
            (Curve::Round { circle, .. }, Curve::Round { circle: second, .. }) => circle.meet(&second),
        }
    }

    /// Points of this curve, each with its distance from the other. The nearest of all is among them, and so is
    /// each crossing.
    pub fn approaches(&self, other: &Curve) -> impl Iterator<Item = (Vec2, f64)> {
        let square = match (*self, *other) {
            (Curve::Round { circle, .. }, Curve::Round { circle: second, .. }) => {
                (second.centre - circle.centre).try_normalize(0.0).map(|towards| (circle, towards))
            }
            (Curve::Round { circle, .. }, line) | (line, Curve::Round { circle, .. }) => {
                Some((circle, left_of(line.heading(0.0))))
            }
            _ => None,
        };
        let square = square.map(|(circle, way)| [1.0, -1.0].map(|sign| circle.centre + way * (sign * circle.radius)));
        let ends = [self.point(0.0), self.point(1.0), other.point(0.0), other.point(1.0)];
        ends.into_iter().chain(square.into_iter().chain(self.meetings(other)).flatten()).map(|point| {
            let here = self.nearest(point);
            (here, (other.nearest(here) - here).norm())
        })
    }

    /// The least and the greatest corner of a box that holds it.
    pub fn bounds(&self) -> [Vec2; 2] {
        let (start, end) = (self.point(0.0), self.point(1.0));
        let poles = match *self {
            Curve::Round { circle, .. } => Some([0.0, 90.0, 180.0, 270.0].map(|pole| self.nearest(circle.point(pole)))),
            Curve::Straight { .. } => None,
        };
        let points = poles.into_iter().flatten();
        points.fold([start.inf(&end), start.sup(&end)], |[low, high], point| [low.inf(&point), high.sup(&point)])
    }
}
