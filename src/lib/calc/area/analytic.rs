//! The drop-cutter for a surface that is not made of facets, by the solver's measure of the gap.

use crate::calc::solver::{ContactConstraint, Relation, SurfaceRef, ToleranceBand};

use crate::geom::cutter::Cutter;
use crate::geom::outline::shown;

use crate::geom::{Impossible, Pose, Vec2, Vec3, roots};
use crate::surfacing::{CutterContact, CutterOffset, DropSurface};

/// The most steps of one search, up or down. They grow, so this is never reached short of `far`.
const MOST_STEPS: i32 = 600;

/// The side of a surface that is machined, and the height from which the cutter comes down.
#[derive(Clone, Copy)]
pub struct OpenSide {
    /// The height of the tip.
    pub z: f64,
    /// The surface's side that this is on: 1 or -1.
    pub side: f64,
    /// Whether the surface closes over it, as a sphere does round a bowl. That part is taken to be no metal.
    pub enclosed: bool,
    /// A cutter that has gone this far up or down has missed.
    pub far: f64,
}

pub struct AnalyticSurface<'a> {
    surface: SurfaceRef<'a>,
    /// The cutter's end, without its shank.
    end: &'a Cutter,
    offset: CutterOffset,
    open: OpenSide,
}

/// The cutter at some place: how much farther from the surface it is than the stock allowance, and the way from the
/// surface to it.
#[derive(Clone, Copy)]
struct SurfaceGap {
    tip: Vec3,
    spare: f64,
    normal: Vec3,
    foot: Vec3,
}

impl<'a> AnalyticSurface<'a> {
    pub fn new(surface: SurfaceRef<'a>, end: &'a Cutter, offset: CutterOffset, open: OpenSide) -> AnalyticSurface<'a> {
        AnalyticSurface { surface, end, offset, open }
    }

    fn is_convex(&self) -> bool {
        self.open.side > 0.0 && self.surface.geometry.is_convex()
    }

    /// Exact for a ball. For any other cutter, this is its middle, less its radius: never too much.
    fn measure_roughly(&self, tip: Vec3) -> SurfaceGap {
        let middle = tip + Vec3::z() * self.offset.end_mill.height;
        let foot = self.surface.geometry.foot(middle);
        let spare = foot.distance * self.open.side - self.offset.end_mill.radius() - self.offset.stock_allowance;
        SurfaceGap { tip, spare, normal: foot.normal * self.open.side, foot: middle - foot.normal * foot.distance }
    }

    /// Exact if the cutter is within a radius of the surface.
    fn measure(&self, tip: Vec3) -> SurfaceGap {
        let rough = self.measure_roughly(tip);
        if self.offset.end_mill.flat == 0.0 || rough.spare > self.offset.end_mill.radius() {
            return rough;
        }
        let (relation, band) =
            (Relation::Beside(self.open.side), ToleranceBand { intol: self.offset.intol, outtol: self.offset.intol });
        let contact = ContactConstraint {
            surface: self.surface,
            cutter: self.end,
            relation,
            thick: self.offset.stock_allowance,
            band,
            limit: None,
        };
        let gap = contact.gap(&Pose::upright(tip));
        SurfaceGap { tip, spare: gap.value, normal: gap.normal, foot: gap.foot }
    }

    /// How far to go up (1) or down (-1), to about where the cutter touches. On a convex surface Newton's step never
    /// passes that; on any other, a step within the feature size does not pass through anything.
    fn step_length(&self, from: &SurfaceGap, sense: f64, steps: i32) -> f64 {
        let newton = if from.normal.z > 0.0 && from.spare * sense < 0.0 {
            from.spare.abs() / from.normal.z
        } else {
            f64::INFINITY
        };
        let feature_size = self.surface.geometry.feature_size().min(4.0 * self.offset.end_mill.radius()) / 2.0
            * 1.1f64.powi((steps - 100).max(0));
        if self.is_convex() && newton.is_finite() { newton } else { newton.min(from.spare.abs().max(feature_size)) }
    }

    /// A place over `axis` from which the cutter can come down.
    fn start(&self, axis: Vec2) -> Result<SurfaceGap, Impossible> {
        let mut here = self.measure(axis.push(self.open.z));
        let is_overhung = |reading: &SurfaceGap| self.open.enclosed && reading.normal.z < 0.0;
        let overhung = is_overhung(&here);
        for steps in 0..MOST_STEPS {
            if here.spare >= -self.negligible() {
                return Ok(here);
            } else if (here.tip.z - self.open.z).abs() > self.open.far {
                break;
            }
            let step = if overhung {
                here.spare.min(-self.offset.end_mill.radius() / 16.0)
            } else {
                self.step_length(&here, 1.0, steps)
            };
            let next = self.measure(here.tip + Vec3::z() * step);
            if is_overhung(&next) != overhung && next.spare < -self.negligible() {
                match self
                    .vertical_point(&here, &next)
                    .filter(|vertical_point| vertical_point.spare >= -self.negligible())
                {
                    Some(vertical_point) => return Ok(vertical_point),
                    None => break,
                }
            }
            here = next;
        }
        Err(format!(
            "at {} there is no height at which the cutter is clear of {}",
            shown(axis),
            self.surface.named.name
        ))
    }

    /// Where the surface is upright, between two heights at which it faces up and down.
    fn vertical_point(&self, first: &SurfaceGap, second: &SurfaceGap) -> Option<SurfaceGap> {
        let at = |z: f64| self.measure(first.tip.xy().push(z));
        let ends = [first, second].map(|end| (end.tip.z, end.normal.z));
        roots::bracketed(ends[0], ends[1], self.offset.intol, |z| Some(at(z).normal.z)).map(at)
    }

    /// A gap that counts as none.
    fn negligible(&self) -> f64 {
        1e-4 * self.offset.intol
    }

    /// The reading for the whole cutter: where the surface overhangs its end, its shank is nearer.
    fn with_shank(&self, tip: Vec3) -> SurfaceGap {
        let mut low = self.measure(tip);
        for steps in (0..MOST_STEPS).take_while(|_| !self.open.enclosed) {
            if low.normal.z >= 0.0 || low.spare < -self.offset.intol || low.tip.z > self.open.z {
                break;
            }
            let high = self.measure(low.tip + Vec3::z() * self.step_length(&low, 1.0, steps));
            if high.normal.z >= 0.0 {
                return self
                    .vertical_point(&low, &high)
                    .map_or(low, |vertical_point| SurfaceGap { tip, ..vertical_point });
            }
            low = high;
        }
        let is_overhung = self.open.enclosed && low.normal.z < 0.0;
        SurfaceGap { tip, spare: if is_overhung { low.spare.max(0.0) } else { low.spare }, ..low }
    }

    /// Between two places that are clear, with at most one dip in the gap. A dip is no deeper than its tangents meet.
    fn is_clear_between(&self, first: &SurfaceGap, last: &SurfaceGap, depth: u32) -> bool {
        let step = last.tip - first.tip;
        let (falling, rising) = (-first.normal.dot(&step), last.normal.dot(&step));
        let least = (first.spare * rising + last.spare * falling - falling * rising) / (falling + rising);
        let is_dip = falling > 0.0 && rising > 0.0;
        // Ends that differ by more than their slopes account for have a bend between them.
        let is_even = (-falling.max(-rising) - self.offset.intol..=rising.max(-falling) + self.offset.intol)
            .contains(&(last.spare - first.spare));
        if first.spare + last.spare + 2.0 * self.offset.intol >= step.norm()
            || is_even && (!is_dip || least >= -self.offset.intol)
        {
            return true;
        }
        let middle = self.with_shank(first.tip + step / 2.0);
        depth > 0
            && middle.spare >= -self.offset.intol
            && self.is_clear_between(first, &middle, depth - 1)
            && self.is_clear_between(&middle, last, depth - 1)
    }
}

impl DropSurface for AnalyticSurface<'_> {
    fn drop_cutter(&self, axis: Vec2, floor: f64, _: Option<Vec3>) -> Result<Option<CutterContact>, Impossible> {
        let mut here = self.start(axis)?;
        for steps in 0..MOST_STEPS {
            let is_past = self.is_convex() && here.normal.z <= 0.0 || here.tip.z < self.open.z - self.open.far;
            if here.tip.z <= floor || is_past {
                break;
            } else if here.spare <= self.negligible() && here.normal.z > 0.0 {
                return Ok(Some(CutterContact {
                    z: here.tip.z,
                    point: here.foot + here.normal * self.offset.stock_allowance,
                    normal: here.normal,
                }));
            }
            let mut next = self.measure(here.tip - Vec3::z() * self.step_length(&here, -1.0, steps));
            if next.spare < -self.negligible() {
                let spare = |z: f64| Some(self.measure(axis.push(z)).spare);
                let z = roots::bracketed(
                    (here.tip.z, here.spare.max(self.negligible())),
                    (next.tip.z, next.spare),
                    self.negligible(),
                    spare,
                );
                next = self.measure(axis.push(z.unwrap_or(here.tip.z)));
                let found = CutterContact {
                    z: next.tip.z,
                    point: next.foot + next.normal * self.offset.stock_allowance,
                    normal: next.normal,
                };
                return Ok(Some(found).filter(|found| found.z > floor));
            }
            here = next;
        }
        Ok(None)
    }

    fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        /// Halvings in search of the bottom of a dip.
        const DEPTH: u32 = 24;
        let (length, step_length) =
            ((to - from).norm(), self.surface.geometry.feature_size().min(self.offset.end_mill.radius()) / 2.0);
        let (mut last, mut done) = (self.with_shank(from), 0.0);
        while last.spare >= -self.offset.intol && done < length {
            // Along a line, the gap to a convex surface has only one dip.
            done = if self.is_convex() {
                length
            } else {
                length.min(done + last.spare.max(step_length).max(1e-5 * length))
            };
            let next = self.with_shank(from.lerp(&to, done / length));
            if next.spare >= -self.offset.intol && !self.is_clear_between(&last, &next, DEPTH) {
                return false;
            }
            last = next;
        }
        last.spare >= -self.offset.intol
    }
}
