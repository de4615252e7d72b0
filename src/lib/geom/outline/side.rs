//! One side of an outline: a line segment or an arc in the XY plane, with a direction.

use crate::geom::Vec2;
use crate::geom::flat::{Circle, Line, left_of};
use std::f64::consts::{FRAC_PI_2, TAU};

/// A point on a side is given as the fraction of the way along it, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side {
    pub start: Vec2,
    pub end: Vec2,
    pub arc: Option<SideArc>,
}

/// The centre and sweep of a side that is an arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SideArc {
    pub centre: Vec2,
    /// The sweep in radians, positive anticlockwise, and at most one turn.
    pub sweep: f64,
}

/// The whole line or circle that a side is part of.
#[derive(Clone, Copy, Debug)]
pub enum LineOrCircle {
    Line(Line),
    Circle(Circle),
}

impl LineOrCircle {
    /// Where the two cross or nearly touch. Those that coincide or are parallel have no such point.
    pub fn meet(&self, other: &LineOrCircle) -> impl Iterator<Item = Vec2> + use<> {
        let points = match (self, other) {
            (LineOrCircle::Line(a), LineOrCircle::Line(b)) => a.meet(b).map(|point| [point; 2]),
            (LineOrCircle::Line(line), LineOrCircle::Circle(circle))
            | (LineOrCircle::Circle(circle), LineOrCircle::Line(line)) => line.meet_circle(circle),
            (LineOrCircle::Circle(a), LineOrCircle::Circle(b)) => a.meet(b),
        };
        points.into_iter().flatten()
    }

    /// Its two offsets at `distance`, one on each side.
    pub fn either_side(&self, distance: f64) -> [LineOrCircle; 2] {
        [distance, -distance].map(|distance| match *self {
            LineOrCircle::Line(line) => LineOrCircle::Line(line.shifted(distance)),
            LineOrCircle::Circle(circle) => {
                LineOrCircle::Circle(Circle { radius: (circle.radius + distance).abs(), ..circle })
            }
        })
    }
}

fn turned(vector: Vec2, radians: f64) -> Vec2 {
    let (sin, cos) = radians.sin_cos();
    vector * cos + left_of(vector) * sin
}

/// Radians anticlockwise from one vector to another, from -π to π.
pub fn angle_from(from: Vec2, to: Vec2) -> f64 {
    from.perp(&to).atan2(from.dot(&to))
}

impl Side {
    pub fn line(start: Vec2, end: Vec2) -> Side {
        Side { start, end, arc: None }
    }

    pub fn arc(start: Vec2, centre: Vec2, sweep: f64) -> Side {
        Side { start, end: centre + turned(start - centre, sweep), arc: Some(SideArc { centre, sweep }) }
    }

    /// The radius, which is infinite for a line.
    pub fn radius(&self) -> f64 {
        self.arc.map_or(f64::INFINITY, |arc| (self.start - arc.centre).norm())
    }

    pub fn length(&self) -> f64 {
        self.arc.map_or_else(|| (self.end - self.start).norm(), |arc| self.radius() * arc.sweep.abs())
    }

    pub fn point(&self, fraction: f64) -> Vec2 {
        match self.arc {
            _ if fraction == 0.0 => self.start,
            _ if fraction == 1.0 => self.end,
            None => self.start + (self.end - self.start) * fraction,
            Some(SideArc { centre, sweep }) => centre + turned(self.start - centre, sweep * fraction),
        }
    }

    /// The unit vector to the left of the way it runs. The side must have some length.
    pub fn left(&self, fraction: f64) -> Vec2 {
        match self.arc {
            None => left_of(self.end - self.start).normalize(),
            Some(SideArc { centre, sweep }) => (centre - self.point(fraction)).normalize() * sweep.signum(),
        }
    }

    /// The part of the side between two fractions.
    pub fn part(&self, from: f64, to: f64) -> Side {
        let arc = self.arc.map(|arc| SideArc { sweep: arc.sweep * (to - from), ..arc });
        Side { start: self.point(from), end: self.point(to), arc }
    }

    pub fn reversed(&self) -> Side {
        self.part(1.0, 0.0)
    }

    /// The whole line or circle that the side lies on.
    pub fn extended(&self) -> LineOrCircle {
        match self.arc {
            None => LineOrCircle::Line(Line::through(self.start, self.left(0.0))),
            Some(SideArc { centre, .. }) => LineOrCircle::Circle(Circle { centre, radius: self.radius() }),
        }
    }

    /// The fraction at which it is nearest `point`.
    pub fn nearest(&self, point: Vec2) -> f64 {
        let fraction = match self.arc {
            None => (point - self.start).dot(&(self.end - self.start)) / (self.end - self.start).norm_squared(),
            Some(SideArc { centre, sweep }) => {
                let (angle, half) =
                    (angle_from(self.start - centre, point - centre) * sweep.signum(), sweep.abs() / 2.0);
                (if angle < half - TAU / 2.0 { angle + TAU } else { angle }) / sweep.abs()
            }
        };
        if fraction > 0.0 { fraction.min(1.0) } else { 0.0 }
    }

    pub fn distance(&self, point: Vec2) -> f64 {
        match (self.nearest(point), self.arc) {
            (fraction, Some(arc)) if 0.0 < fraction && fraction < 1.0 => {
                ((point - arc.centre).norm() - self.radius()).abs()
            }
            (fraction, _) => (point - self.point(fraction)).norm(),
        }
    }

    /// The least and the greatest X and Y.
    pub fn bounds(&self) -> [Vec2; 2] {
        let mut bounds = [self.start.inf(&self.end), self.start.sup(&self.end)];
        if let Some(SideArc { centre, .. }) = self.arc {
            for direction in [Vec2::x(), Vec2::y(), -Vec2::x(), -Vec2::y()] {
                let point = self.point(self.nearest(centre + direction * self.radius()));
                bounds = [bounds[0].inf(&point), bounds[1].sup(&point)];
            }
        }
        bounds
    }

    /// The fewest equal chords whose chord error is within `tolerance`, up to a million.
    pub fn chord_count(&self, tolerance: f64) -> usize {
        self.arc.map_or(1, |arc| {
            let step = (4.0 * (tolerance / (2.0 * self.radius())).min(1.0).sqrt().asin()).min(FRAC_PI_2);
            (arc.sweep.abs() / step).ceil().clamp(1.0, 1e6) as usize
        })
    }

    /// The signed area between it and the lines from `origin` to its ends.
    pub fn area_from(&self, origin: Vec2) -> f64 {
        let bulge = self.arc.map_or(0.0, |arc| self.radius().powi(2) * (arc.sweep - arc.sweep.sin()));
        ((self.start - origin).perp(&(self.end - origin)) + bulge) / 2.0
    }

    /// The signed angle that it spans, seen from a point that is not on it.
    pub(super) fn angle_at(&self, point: Vec2) -> f64 {
        let angle = angle_from(self.start - point, self.end - point);
        match self.arc {
            // From inside its circle, an arc is seen to run one way only.
            Some(SideArc { centre, sweep }) if (point - centre).norm() < self.radius() && angle * sweep < 0.0 => {
                angle + TAU.copysign(sweep)
            }
            _ => angle,
        }
    }
}
