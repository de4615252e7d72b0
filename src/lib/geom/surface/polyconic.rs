//! The polyconic: conic sections in parallel planes, whose shapes follow polynomials.

use super::interface::shape_keeping_scale;
use super::patch::{PatchPoint, StartPoints};
use super::{Canon, Foot, Surface, shared};
use crate::geom::{Affine, Impossible, Vec2, Vec3};
use std::rc::Rc;

/// Where each part of the canonical form starts.
const MATRIX: usize = 1;
const THICKNESS: usize = 13;
const START: usize = 14;
const LENGTH: usize = 15;
const POLYNOMIALS: usize = 16;
const ROOT_TERMS: usize = 72;

/// A polyconic surface, whose convex side is the positive one.
#[derive(Clone, Debug)]
pub struct Polyconic {
    form: [f64; 79],
    /// From the surface's own frame to the part's.
    frame: Affine,
    /// 1 if the patch's normal points to the bulging side, else -1.
    facing: f64,
    start_points: StartPoints,
}

impl Polyconic {
    pub(super) const KIND: u16 = 9;

    pub fn new(form: [f64; 79]) -> Result<Polyconic, Impossible> {
        if form[0] != 1.0 && form[0] != 2.0 {
            return Err("the first number is 2 if there are square-root terms, and otherwise 1".into());
        }
        if form[LENGTH] == 0.0 {
            return Err("the length of a polyconic cannot be zero".into());
        }
        let rows: [f64; 12] = std::array::from_fn(|n| form[MATRIX + n]);
        let into_own = if rows == [0.0; 12] { Affine::identity() } else { Affine::from_rows(&rows) };
        let frame = into_own.inverse().ok_or("the matrix flattens space")?;
        let mut surface = Polyconic { form, frame, facing: 1.0, start_points: StartPoints::default() };
        if (0..=32).any(|n| !(0.5..1.0).contains(&surface.controls(f64::from(n) / 32.0)[6].0)) {
            return Err("the last polynomial shapes the conic, and must stay from 0.5 up to 1 along the length".into());
        }
        let at = |s: f64| surface.local(Vec2::new(0.5, s));
        let (middle, [lengthwise, around]) = at(0.5);
        let bulge = lengthwise.cross(&around).dot(&(middle - (at(0.0).0 + at(1.0).0) / 2.0));
        (surface.facing, surface.start_points) =
            (bulge.signum(), StartPoints::new([16, 12], |place| surface.local(place)));
        if around.norm() == 0.0 || !surface.start_points.points().all(|point| point.amax() < 1e12) {
            return Err("the polynomials give sections of no size, or of no finite size".into());
        }
        Ok(surface)
    }

    /// The fraction of the length at parameter `w`, and its derivative. With square-root terms, `w` is the square root
    /// of the fraction, which keeps a rounded nose smooth.
    fn fraction(&self, w: f64) -> (f64, f64) {
        if self.form[0] == 2.0 { (w * w, 2.0 * w) } else { (w, 1.0) }
    }

    /// The seven control values A, B, C, D, L, H and P, each with its derivative.
    fn controls(&self, w: f64) -> [(f64, f64); 7] {
        let (t, rate) = self.fraction(w);
        std::array::from_fn(|row| {
            let terms = self.form[POLYNOMIALS + 8 * row..][..8].iter().rev();
            let (value, slope) = terms.fold((0.0, 0.0), |(value, slope), term| (value * t + term, slope * t + value));
            let root = if self.form[0] == 2.0 { self.form[ROOT_TERMS + row] } else { 0.0 };
            (value + root * w, slope * rate + root)
        })
    }

    /// A section is a rational quadratic from (L, H) to (L+C+A, H+B+D), whose tangents meet at (L+C, H+B).
    fn local(&self, place: Vec2) -> PatchPoint {
        let ([a, b, c, d, l, h, p], s) = (self.controls(place.x), place.y);
        let pair = |y: (f64, f64), z: (f64, f64)| (Vec2::new(y.0, z.0), Vec2::new(y.1, z.1));
        let (start, first, second) = (pair(l, h), pair(c, b), pair(a, d));
        let (weight, weight_rate) = ((2.0 * p.0 - 1.0) / (2.0 - 2.0 * p.0), p.1 / (2.0 * (1.0 - p.0).powi(2)));
        let (hump, last) = (2.0 * s * (1.0 - s), s * s);
        let total = (1.0 - s).powi(2) + hump * weight + last;
        let offset = (first.0 * (hump * weight + last) + second.0 * last) / total;
        let lengthwise = start.1
            + (first.1 * (hump * weight + last) + second.1 * last + (first.0 - offset) * (hump * weight_rate)) / total;
        let hump_rate = (2.0 - 4.0 * s) * weight;
        let around =
            (first.0 * (hump_rate + 2.0 * s) + second.0 * (2.0 * s) - offset * (hump_rate + 4.0 * s - 2.0)) / total;
        let (t, rate) = self.fraction(place.x);
        let spatial = |x: f64, section: Vec2| Vec3::new(x, section.x, section.y);
        let rates = [spatial(rate * self.form[LENGTH], lengthwise), spatial(0.0, around)];
        let point = spatial(self.form[START] + t * self.form[LENGTH], start.0 + offset);
        (self.frame.point(point), rates.map(|rate| self.frame.vector(rate)))
    }
}

impl Surface for Polyconic {
    fn foot(&self, point: Vec3) -> Foot {
        let foot = self.start_points.foot(point, |place| self.local(place));
        Foot { normal: foot.normal * self.facing, distance: foot.distance * self.facing + self.form[THICKNESS], ..foot }
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[&self.form])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        let mut form = self.form;
        form[THICKNESS] *= shape_keeping_scale(map)?;
        form[MATRIX..THICKNESS]
            .copy_from_slice(&map.after(&self.frame).inverse().ok_or("the matrix flattens space")?.rows());
        shared(Polyconic::new(form))
    }

    fn feature_size(&self) -> f64 {
        let [lengthwise, around] = self.local(Vec2::repeat(0.5)).1;
        (lengthwise.norm() / 8.0).min(around.norm() / 2.0)
    }
}
