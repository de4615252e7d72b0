//! NURBS curves, broken into chords.

use super::{Vec3, fraction_along};
use nalgebra::Vector4;

/// A control point times its weight, and the weight.
type Weighted = Vector4<f64>;

/// The most times that one span is halved. Each halving quarters the error, so this reaches the precision of a double.
const DEEPEST: u32 = 24;

/// A clamped curve with positive weights. It has `points.len() + degree + 1` knots, none less than the one before.
pub struct Nurbs {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub points: Vec<(Vec3, f64)>,
}

impl Nurbs {
    /// Gives `visit` the end of each chord. A piece lies in the hull of its Bézier points, so when those are within
    /// `tolerance` of its chord, the piece is too.
    pub fn chords<E>(&self, tolerance: f64, visit: &mut impl FnMut(Vec3) -> Result<(), E>) -> Result<(), E> {
        let spans = (self.degree..self.points.len()).filter(|&span| self.knots[span] < self.knots[span + 1]);
        spans.into_iter().try_for_each(|span| {
            flatten((0..=self.degree).map(|ends| self.blossom(span, ends)).collect(), tolerance, DEEPEST, visit)
        })
    }

    /// One Bézier point of a span: de Boor's algorithm, with the span's end for `ends` of its steps and its start for
    /// the others.
    fn blossom(&self, span: usize, ends: usize) -> Weighted {
        let first = span - self.degree;
        let mut points: Vec<Weighted> =
            self.points[first..=span].iter().map(|&(point, weight)| point.push(1.0) * weight).collect();
        for step in 1..=self.degree {
            let at = self.knots[span + usize::from(step <= ends)];
            for n in (step..=self.degree).rev() {
                let (low, high) = (self.knots[first + n], self.knots[span + 1 + n - step]);
                points[n] = points[n - 1].lerp(&points[n], (at - low) / (high - low));
            }
        }
        points[self.degree]
    }
}

fn flatten<E>(
    mut piece: Vec<Weighted>,
    tolerance: f64,
    halvings: u32,
    visit: &mut impl FnMut(Vec3) -> Result<(), E>,
) -> Result<(), E> {
    let plain = |point: &Weighted| point.xyz() / point.w;
    let (from, to) = (plain(&piece[0]), plain(&piece[piece.len() - 1]));
    let strays = |point: Vec3| (from.lerp(&to, fraction_along(point, from, to)) - point).norm() > tolerance;
    if halvings == 0 || !piece.iter().map(plain).any(strays) {
        return visit(to);
    }
    let mut first_half = vec![piece[0]];
    for left in (1..piece.len()).rev() {
        for n in 0..left {
            piece[n] = (piece[n] + piece[n + 1]) / 2.0;
        }
        first_half.push(piece[0]);
    }
    flatten(first_half, tolerance, halvings - 1, visit)?;
    flatten(piece, tolerance, halvings - 1, visit)
}
