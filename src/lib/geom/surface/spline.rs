//! A plane curve faired through points: each span is a cubic over its own chord.

use crate::geom::flat::{Circle, left_of};
use crate::geom::{Impossible, Vec2, roots};
use std::f64::consts::{PI, TAU};

/// The steepest angle, in radians, at which a span may leave its chord: 80 degrees.
const STEEPEST: f64 = 1.4;

/// A point to go through, and the direction of the tangent there, either way along it, if that is given.
#[derive(Clone, Copy, Debug)]
pub struct Knot {
    pub point: Vec2,
    pub tangent: Option<Vec2>,
}

/// How tangents that are not given are chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fit {
    /// From the circle through each point and its neighbours.
    Local,
    /// So that the curvature is continuous.
    Spline,
    /// Each span is the cubic through its ends and their neighbours; spans meet at slight corners.
    FourPoint,
}

/// The curve between two neighbouring points: a cubic over their chord.
#[derive(Clone, Copy, Debug)]
pub struct CubicSpan {
    pub start: Vec2,
    /// The unit vector along the chord.
    along: Vec2,
    pub length: f64,
    /// The slopes at its two ends, measured from the chord.
    pub slopes: [f64; 2],
}

impl CubicSpan {
    pub fn new(start: Vec2, end: Vec2, slopes: [f64; 2]) -> Result<CubicSpan, Impossible> {
        let along =
            (end - start).try_normalize(1e-12 * (1.0 + start.norm())).ok_or("two points in a row are the same")?;
        Ok(CubicSpan { start, along, length: (end - start).norm(), slopes })
    }

    pub fn end(&self) -> Vec2 {
        self.start + self.along * self.length
    }

    /// The point `t` of the way along the chord, and a tangent that is one unit long along the chord.
    pub fn at(&self, t: f64) -> (Vec2, Vec2) {
        let ([first, last], side) = (self.slopes, left_of(self.along));
        let height = t * (1.0 - t) * (first * (1.0 - t) - last * t);
        let slope = first * (1.0 - t) * (1.0 - 3.0 * t) + last * t * (3.0 * t - 2.0);
        (self.start + (self.along * t + side * height) * self.length, self.along + side * slope)
    }

    /// No point of the span is nearer than this.
    fn distance_lower_bound(&self, point: Vec2) -> f64 {
        let offset = point - self.start;
        let (x, bulge) =
            (offset.dot(&self.along), (self.slopes[0].abs() + self.slopes[1].abs()) * self.length * (4.0 / 27.0));
        Vec2::new(x - x.clamp(0.0, self.length), (self.along.perp(&offset).abs() - bulge).max(0.0)).norm()
    }

    /// The parameter of the nearest point, and the distance to it.
    fn nearest(&self, point: Vec2) -> (f64, f64) {
        const PIECES: usize = 6;
        let receding = |t: f64| {
            let (on, tangent) = self.at(t);
            (on - point).dot(&tangent)
        };
        let mut best = (0.0, f64::INFINITY);
        let mut consider = |t: f64| {
            let distance = (self.at(t).0 - point).norm();
            if distance < best.1 {
                best = (t, distance);
            }
        };
        let mut last = (0.0, receding(0.0));
        if last.1 >= 0.0 {
            consider(0.0);
        }
        for t in (1..=PIECES).map(|n| n as f64 / PIECES as f64) {
            let next = (t, receding(t));
            if last.1 < 0.0 && next.1 >= 0.0 {
                consider(roots::bracketed(last, next, 1e-14, |t| Some(receding(t))).unwrap_or(t));
            }
            last = next;
        }
        if last.1 < 0.0 {
            consider(1.0);
        }
        best
    }
}

/// A spline: spans end to end, with a straight extension along the tangent at each end.
#[derive(Clone, Debug)]
pub struct Curve {
    pub spans: Vec<CubicSpan>,
    pub extension: f64,
}

impl Curve {
    pub fn fair(knots: &[Knot], fit: Fit, extension: f64) -> Result<Curve, Impossible> {
        let chords = knots.windows(2).map(|pair| CubicSpan::new(pair[0].point, pair[1].point, [0.0; 2]));
        let mut spans = chords.collect::<Result<Vec<_>, _>>()?;
        if spans.is_empty() {
            return Err("a curve needs two points at least".into());
        }
        let angles = if fit == Fit::FourPoint && knots.len() > 3 {
            (0..spans.len())
                .map(|n| four_point_angles(&spans[n], &knots[n.saturating_sub(1).min(knots.len() - 4)..][..4]))
                .collect()
        } else {
            Tangents::new(&spans, knots).faired(fit)?
        };
        for (n, (span, angles)) in spans.iter_mut().zip(angles).enumerate() {
            if !angles.iter().all(|angle| angle.abs() < STEEPEST) {
                let (from, to) = (n + 1, n + 2);
                return Err(format!(
                    "the curve turns too sharply between points {from} and {to}; give more points there"
                ));
            }
            span.slopes = angles.map(f64::tan);
        }
        Ok(Curve { spans, extension })
    }

    /// The point and the unit tangent at `place`, which counts spans. The extensions are one span each, before 0
    /// and after the last.
    pub fn at(&self, place: f64) -> (Vec2, Vec2) {
        let within = place.clamp(0.0, self.spans.len() as f64);
        let span = (within as usize).min(self.spans.len() - 1);
        let (point, tangent) = self.spans[span].at(within - span as f64);
        let tangent = tangent.normalize();
        (point + tangent * ((place - within) * self.extension), tangent)
    }

    /// The places, extensions included, where `f` of the point and the tangent is zero.
    pub fn places_where(&self, f: impl Fn(Vec2, Vec2) -> f64) -> Vec<f64> {
        let count = self.spans.len();
        roots::all(-1.0, count as f64 + 1.0, 32 * (count + 2), |place| {
            let (point, tangent) = self.at(place);
            f(point, tangent)
        })
    }

    /// The span and the parameter of the nearest point, leaving the extensions aside.
    pub(super) fn nearest(&self, point: Vec2) -> (usize, f64) {
        let bounds = || self.spans.iter().map(|span| span.distance_lower_bound(point)).enumerate();
        let likely = bounds().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(n, _)| n);
        let mut best = (likely, self.spans[likely].nearest(point));
        for (n, bound) in bounds() {
            if n != likely && bound < best.1.1 {
                let found = self.spans[n].nearest(point);
                if found.1 < best.1.1 {
                    best = (n, found);
                }
            }
        }
        (best.0, best.1.0)
    }
}

/// The end angles, from its chord, of the cubic over `span` through four knots.
fn four_point_angles(span: &CubicSpan, knots: &[Knot]) -> [f64; 2] {
    // The cubic is t (1 - t) times a linear function, which the two outer knots fix.
    let outer: Vec<(f64, f64)> = (knots.iter().map(|knot| (knot.point - span.start) / span.length))
        .filter(|offset| offset.norm() > 1e-9 && (offset - span.along).norm() > 1e-9)
        .map(|offset| (offset.dot(&span.along), span.along.perp(&offset)))
        .map(|(t, height)| (t, height / (t * (1.0 - t))))
        .collect();
    let [(t0, f0), (t1, f1)] = outer[..] else { return [f64::NAN; 2] };
    let linear = |t: f64| f0 + (f1 - f0) * (t - t0) / (t1 - t0);
    [linear(0.0).atan(), (-linear(1.0)).atan()]
}

/// The search for a tangent at each knot. Angles are in radians, unwrapped along the curve.
struct Tangents<'a> {
    spans: &'a [CubicSpan],
    knots: &'a [Knot],
    chords: Vec<f64>,
    angles: Vec<f64>,
}

impl<'a> Tangents<'a> {
    fn new(spans: &'a [CubicSpan], knots: &'a [Knot]) -> Self {
        let near = |direction: Vec2, to: f64, period: f64| {
            let angle = direction.y.atan2(direction.x);
            angle + period * ((to - angle) / period).round()
        };
        let mut chords: Vec<f64> = vec![];
        for span in spans {
            chords.push(near(span.along, chords.last().copied().unwrap_or(0.0), TAU));
        }
        let last = spans.len();
        let angle = |n: usize| {
            let between = (chords[n.saturating_sub(1)] + chords[n.min(last - 1)]) / 2.0;
            let three = knots.get(n.saturating_sub(1).min(last.saturating_sub(2))..).and_then(|rest| rest.get(..3));
            let circle = three.and_then(|three| Circle::through(three[0].point, three[1].point, three[2].point));
            let tangent = knots[n].tangent.or(circle.map(|circle| left_of(knots[n].point - circle.centre)));
            tangent.map_or(between, |tangent| near(tangent, between, PI))
        };
        let angles = (0..=last).map(angle).collect();
        Tangents { spans, knots, chords, angles }
    }

    fn of_span(&self, n: usize) -> [f64; 2] {
        [self.angles[n] - self.chords[n], self.angles[n + 1] - self.chords[n]]
    }

    /// The curvature at each end of a span.
    fn curvatures(&self, n: usize) -> [f64; 2] {
        let [first, last] = self.of_span(n).map(f64::tan);
        [(-4.0 * first - 2.0 * last, first), (2.0 * first + 4.0 * last, last)]
            .map(|(bend, slope)| bend / self.spans[n].length / (1.0 + slope * slope).powf(1.5))
    }

    /// Sets each free end so that its span curves alike at both ends.
    fn mirror_free_ends(&mut self) {
        let last = self.spans.len();
        for (end, next, span) in [(0, 1, 0), (last, last - 1, last - 1)] {
            if self.knots[end].tangent.is_none() {
                self.angles[end] = 2.0 * self.chords[span] - self.angles[next];
            }
        }
    }

    fn faired(mut self, fit: Fit) -> Result<Vec<[f64; 2]>, Impossible> {
        self.mirror_free_ends();
        // Gauss-Seidel: each knot's own angle outweighs its neighbours' two to one, so a sweep at least halves the
        // error.
        let mut sweeps = 0;
        while fit == Fit::Spline && self.relax() > 1e-13 {
            sweeps += 1;
            if sweeps > 500 {
                return Err("no smooth curve goes through these points; give more where it turns sharply".into());
            }
        }
        Ok((0..self.spans.len()).map(|n| self.of_span(n)).collect())
    }

    /// One sweep towards continuous curvature. Returns the largest change.
    fn relax(&mut self) -> f64 {
        let mut largest = 0.0f64;
        for n in (1..self.spans.len()).filter(|&n| self.knots[n].tangent.is_none()) {
            let jump = self.curvatures(n - 1)[1] - self.curvatures(n)[0];
            let change = (jump / (4.0 / self.spans[n - 1].length + 4.0 / self.spans[n].length)).clamp(-0.1, 0.1);
            self.angles[n] -= change;
            largest = largest.max(change.abs());
        }
        self.mirror_free_ends();
        largest
    }
}
