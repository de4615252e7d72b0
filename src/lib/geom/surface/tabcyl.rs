//! The tabulated cylinder: a faired curve swept along a straight line.

use super::canon::CanonReader;
use super::interface::shape_keeping_scale;
use super::{Canon, CubicSpan, Curve, Foot, Surface, shared};
use crate::geom::flat::left_of;
use crate::geom::{Affine, Impossible, Vec2, Vec3, across};
use std::rc::Rc;

/// The positive side is on the left of the curve, seen from the frame's third axis.
#[derive(Clone, Debug)]
pub struct Tabcyl {
    /// The rigid transformation from the curve's plane. The rulings run along its third axis.
    frame: Affine,
    curve: Curve,
}

impl Tabcyl {
    pub(super) const KIND: u16 = 7;

    /// `frame` may scale, but evenly.
    pub fn new(frame: &Affine, curve: &Curve) -> Result<Tabcyl, Impossible> {
        let scale = shape_keeping_scale(frame)?;
        let first = frame.direction(Vec3::x());
        let second = across(frame.vector(Vec3::y()), first).normalize();
        let spans = curve.spans.iter().map(|span| CubicSpan::new(span.start * scale, span.end() * scale, span.slopes));
        let curve = Curve { spans: spans.collect::<Result<_, _>>()?, extension: curve.extension };
        Ok(Tabcyl { frame: Affine::frame([first, second, first.cross(&second)], frame.shift), curve })
    }

    pub(super) fn read(numbers: &mut CanonReader) -> Result<Tabcyl, Impossible> {
        let (frame, extension, count) = (Affine::from_rows(&numbers.take()?), numbers.one()?, numbers.one()?);
        let mut start = Vec2::from(numbers.take::<2>()?);
        let mut spans = vec![];
        for _ in 0..(count as usize).max(1) {
            let [first, last, x, y] = numbers.take()?;
            spans.push(CubicSpan::new(start, Vec2::new(x, y), [first, last])?);
            start = Vec2::new(x, y);
        }
        Tabcyl::new(&frame, &Curve { spans, extension })
    }

    /// The curve in the XY plane, if the rulings are upright.
    pub fn plan(&self) -> Option<Curve> {
        let sense = Some(self.frame.linear.m33).filter(|z| z.abs() > 1.0 - 1e-12)?.signum();
        let place = |point: Vec2| self.frame.point(point.push(0.0)).xy();
        let spans = self.curve.spans.iter().map(|span| {
            CubicSpan::new(place(span.start), place(span.end()), span.slopes.map(|slope| slope * sense)).ok()
        });
        Some(Curve { spans: spans.collect::<Option<_>>()?, extension: self.curve.extension })
    }
}

impl Surface for Tabcyl {
    fn foot(&self, point: Vec3) -> Foot {
        let (spans, point) = (&self.curve.spans, self.frame.linear.tr_mul(&(point - self.frame.shift)).xy());
        let (n, t) = self.curve.nearest(point);
        let (on, tangent) = spans[n].at(t);
        let (away, tangent) = (point - on, tangent.normalize());
        let neighbour = match t {
            0.0 => n.checked_sub(1).map(|n| spans[n].at(1.0).1),
            1.0 => spans.get(n + 1).map(|span| span.at(0.0).1),
            _ => Some(tangent),
        };
        let normal = match neighbour.map(|other| other.normalize()) {
            // Spans that meet at a corner: the normal swings round it.
            Some(other) if other.perp(&tangent).abs() > 1e-9 && away.norm() > 1e-9 * spans[n].length => {
                away.normalize() * (tangent + other).perp(&away).signum()
            }
            _ => left_of(tangent),
        };
        let beyond = if neighbour.is_none() { (away.dot(&tangent).abs() - self.curve.extension).max(0.0) } else { 0.0 };
        Foot { normal: self.frame.vector(normal.push(0.0)), distance: normal.dot(&away), beyond }
    }

    fn canon(&self) -> Canon {
        let Curve { spans, extension } = &self.curve;
        let head = [*extension, spans.len() as f64, spans[0].start.x, spans[0].start.y];
        let rest: Vec<f64> =
            spans.iter().flat_map(|span| [span.slopes[0], span.slopes[1], span.end().x, span.end().y]).collect();
        Canon::of(Self::KIND, &[&self.frame.rows(), &head, &rest])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        shared(Tabcyl::new(&map.after(&self.frame), &self.curve))
    }

    fn feature_size(&self) -> f64 {
        let lengths = || self.curve.spans.iter().map(|span| span.length);
        // One very short span should not force tiny steps along all the others.
        lengths().fold(f64::INFINITY, f64::min).max(lengths().sum::<f64>() / lengths().len() as f64 / 8.0) / 2.0
    }

    fn generatrix(&self) -> Option<Vec3> {
        Some(self.frame.vector(Vec3::z()))
    }
}
