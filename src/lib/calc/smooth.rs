//! Lowering an upright cutter onto a surface that is not made of facets.

use super::setup::Built;
use super::solver::{Band, Nature, Stance, Touch};
use crate::cl::instruction::Named;
use crate::geom::cutter::Cutter;
use crate::geom::outline::shown;
use crate::geom::surface::Surface;
use crate::geom::{Impossible, Pose, Vec2, Vec3, roots};
use crate::surfacing::{CutterContact, CutterOffset, DropSurface};

/// Steps of one search, up or down. They grow, so this is never reached short of `far`.
const MOST_STEPS: i32 = 600;

/// Where a cutter comes down from.
#[derive(Clone, Copy)]
pub struct Sky {
    /// The height of the tip.
    pub z: f64,
    /// The surface's side that this is on: 1 or -1.
    pub side: f64,
    /// Whether the surface closes over it, as a sphere does round a bowl. That part is taken to be no metal.
    pub roofed: bool,
    /// A cutter that has gone this far up or down has missed.
    pub far: f64,
}

pub struct Smooth<'a> {
    named: &'a Named,
    surface: &'a dyn Surface,
    nature: &'a Nature,
    /// The cutter's end, without its shank.
    end: &'a Cutter,
    stand: CutterOffset,
    sky: Sky,
}

/// The cutter at some place: how much farther from the surface it is than at rest, and the way from the surface to it.
#[derive(Clone, Copy)]
struct Gauge {
    tip: Vec3,
    spare: f64,
    normal: Vec3,
    foot: Vec3,
}

impl<'a> Smooth<'a> {
    pub fn new(built: &'a Built, end: &'a Cutter, stand: CutterOffset, sky: Sky) -> Smooth<'a> {
        Smooth { named: &built.named, surface: &*built.surface, nature: &built.nature, end, stand, sky }
    }

    fn is_convex(&self) -> bool {
        self.sky.side > 0.0 && self.surface.is_convex()
    }

    /// Exact for a ball. For any other cutter, this is its middle, less its radius: never too much.
    fn roughly(&self, tip: Vec3) -> Gauge {
        let middle = tip + Vec3::z() * self.stand.end_mill.height;
        let foot = self.surface.foot(middle);
        let spare = foot.distance * self.sky.side - self.stand.end_mill.radius() - self.stand.stock_allowance;
        Gauge { tip, spare, normal: foot.normal * self.sky.side, foot: middle - foot.normal * foot.distance }
    }

    /// Exact if the cutter is within a radius of the surface.
    fn gauge(&self, tip: Vec3) -> Gauge {
        let rough = self.roughly(tip);
        if self.stand.end_mill.flat == 0.0 || rough.spare > self.stand.end_mill.radius() {
            return rough;
        }
        let (stance, band) = (Stance::Beside(self.sky.side), Band { inner: self.stand.intol, outer: self.stand.intol });
        let touch = Touch {
            named: self.named,
            surface: self.surface,
            nature: self.nature,
            cutter: self.end,
            stance,
            thick: self.stand.stock_allowance,
            band,
            limit: None,
        };
        let gap = touch.gap(&Pose::upright(tip));
        Gauge { tip, spare: gap.value, normal: gap.normal, foot: gap.foot }
    }

    /// How far to go up (1) or down (-1), to about where the cutter touches. On a convex surface Newton's step never
    /// passes that; on any other, a step within the grain does not pass through anything.
    fn stride(&self, from: &Gauge, sense: f64, steps: i32) -> f64 {
        let newton = if from.normal.z > 0.0 && from.spare * sense < 0.0 {
            from.spare.abs() / from.normal.z
        } else {
            f64::INFINITY
        };
        let grain = self.surface.feature_size().min(4.0 * self.stand.end_mill.radius()) / 2.0
            * 1.1f64.powi((steps - 100).max(0));
        if self.is_convex() && newton.is_finite() { newton } else { newton.min(from.spare.abs().max(grain)) }
    }

    /// A place over `axis` from which the cutter can come down.
    fn start(&self, axis: Vec2) -> Result<Gauge, Impossible> {
        let mut here = self.gauge(axis.push(self.sky.z));
        let is_under_roof = |gauge: &Gauge| self.sky.roofed && gauge.normal.z < 0.0;
        let under_roof = is_under_roof(&here);
        for steps in 0..MOST_STEPS {
            if here.spare >= -self.fine() {
                return Ok(here);
            } else if (here.tip.z - self.sky.z).abs() > self.sky.far {
                break;
            }
            let step = if under_roof {
                here.spare.min(-self.stand.end_mill.radius() / 16.0)
            } else {
                self.stride(&here, 1.0, steps)
            };
            let next = self.gauge(here.tip + Vec3::z() * step);
            if is_under_roof(&next) != under_roof && next.spare < -self.fine() {
                match self.waist(&here, &next).filter(|waist| waist.spare >= -self.fine()) {
                    Some(waist) => return Ok(waist),
                    None => break,
                }
            }
            here = next;
        }
        Err(format!("at {} there is no height at which the cutter is clear of {}", shown(axis), self.named.name))
    }

    /// Where the surface is upright, between two heights at which it faces up and down.
    fn waist(&self, first: &Gauge, second: &Gauge) -> Option<Gauge> {
        let at = |z: f64| self.gauge(first.tip.xy().push(z));
        let ends = [first, second].map(|end| (end.tip.z, end.normal.z));
        roots::bracketed(ends[0], ends[1], self.stand.intol, |z| Some(at(z).normal.z)).map(at)
    }

    /// A gap that counts as none.
    fn fine(&self) -> f64 {
        1e-4 * self.stand.intol
    }

    /// The gauge of the whole cutter: where the surface overhangs its end, its shank is nearer.
    fn with_shank(&self, tip: Vec3) -> Gauge {
        let mut low = self.gauge(tip);
        for steps in (0..MOST_STEPS).take_while(|_| !self.sky.roofed) {
            if low.normal.z >= 0.0 || low.spare < -self.stand.intol || low.tip.z > self.sky.z {
                break;
            }
            let high = self.gauge(low.tip + Vec3::z() * self.stride(&low, 1.0, steps));
            if high.normal.z >= 0.0 {
                return self.waist(&low, &high).map_or(low, |waist| Gauge { tip, ..waist });
            }
            low = high;
        }
        let is_roof = self.sky.roofed && low.normal.z < 0.0;
        Gauge { tip, spare: if is_roof { low.spare.max(0.0) } else { low.spare }, ..low }
    }

    /// Between two places that are clear, with at most one dip in the gap. A dip is no deeper than its tangents meet.
    fn is_clear_between(&self, first: &Gauge, last: &Gauge, depth: u32) -> bool {
        let step = last.tip - first.tip;
        let (falling, rising) = (-first.normal.dot(&step), last.normal.dot(&step));
        let least = (first.spare * rising + last.spare * falling - falling * rising) / (falling + rising);
        let is_dip = falling > 0.0 && rising > 0.0;
        // Ends that differ by more than their slopes account for have a bend between them.
        let is_even = (-falling.max(-rising) - self.stand.intol..=rising.max(-falling) + self.stand.intol)
            .contains(&(last.spare - first.spare));
        if first.spare + last.spare + 2.0 * self.stand.intol >= step.norm()
            || is_even && (!is_dip || least >= -self.stand.intol)
        {
            return true;
        }
        let middle = self.with_shank(first.tip + step / 2.0);
        depth > 0
            && middle.spare >= -self.stand.intol
            && self.is_clear_between(first, &middle, depth - 1)
            && self.is_clear_between(&middle, last, depth - 1)
    }
}

impl DropSurface for Smooth<'_> {
    fn drop_cutter(&self, axis: Vec2, floor: f64, _: Option<Vec3>) -> Result<Option<CutterContact>, Impossible> {
        let mut here = self.start(axis)?;
        for steps in 0..MOST_STEPS {
            let is_past = self.is_convex() && here.normal.z <= 0.0 || here.tip.z < self.sky.z - self.sky.far;
            if here.tip.z <= floor || is_past {
                break;
            } else if here.spare <= self.fine() && here.normal.z > 0.0 {
                return Ok(Some(CutterContact {
                    z: here.tip.z,
                    point: here.foot + here.normal * self.stand.stock_allowance,
                    normal: here.normal,
                }));
            }
            let mut next = self.gauge(here.tip - Vec3::z() * self.stride(&here, -1.0, steps));
            if next.spare < -self.fine() {
                let spare = |z: f64| Some(self.gauge(axis.push(z)).spare);
                let z = roots::bracketed(
                    (here.tip.z, here.spare.max(self.fine())),
                    (next.tip.z, next.spare),
                    self.fine(),
                    spare,
                );
                next = self.gauge(axis.push(z.unwrap_or(here.tip.z)));
                let rest = CutterContact {
                    z: next.tip.z,
                    point: next.foot + next.normal * self.stand.stock_allowance,
                    normal: next.normal,
                };
                return Ok(Some(rest).filter(|rest| rest.z > floor));
            }
            here = next;
        }
        Ok(None)
    }

    fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        /// Halvings in search of the bottom of a dip.
        const DEPTH: u32 = 24;
        let (length, stride) =
            ((to - from).norm(), self.surface.feature_size().min(self.stand.end_mill.radius()) / 2.0);
        let (mut last, mut done) = (self.with_shank(from), 0.0);
        while last.spare >= -self.stand.intol && done < length {
            // Along a line, the gap to a convex surface has only one dip.
            done = if self.is_convex() { length } else { length.min(done + last.spare.max(stride).max(1e-5 * length)) };
            let next = self.with_shank(from.lerp(&to, done / length));
            if next.spare >= -self.stand.intol && !self.is_clear_between(&last, &next, DEPTH) {
                return false;
            }
            last = next;
        }
        last.spare >= -self.stand.intol
    }
}
