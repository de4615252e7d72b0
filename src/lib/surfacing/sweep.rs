//! The gouge check: the solid that a cutter sweeps in a straight move, and whether it meets a point, a facet or a box.
//!
//! The solid is convex, so a miss is proved by a plane between the two. What cannot be proved a miss counts as a hit.

use super::end_mill::{CutterContact, EndMill};
use crate::geom::mesh::{Bounds, Facet};
use crate::geom::{Vec2, Vec3, fraction_along, greater, lesser};

#[derive(Clone, Copy)]
pub struct Sweep {
    end_mill: EndMill,
    from: Vec3,
    step: Vec3,
    /// The step over the square of its length, or zero.
    step_inverse: Vec3,
    /// The corners of a box round all but the shank's top.
    low: Vec3,
    high: Vec3,
}

impl Sweep {
    /// Between two places of the tip.
    pub fn new(end_mill: EndMill, from: Vec3, to: Vec3) -> Sweep {
        let (step, radius) = (to - from, end_mill.radius());
        let step_inverse = if step == Vec3::zeros() { step } else { step / step.norm_squared() };
        let low = from.zip_map(&to, lesser) - Vec3::new(radius, radius, end_mill.corner - end_mill.height);
        Sweep { end_mill, from, step, step_inverse, low, high: from.zip_map(&to, greater).add_scalar(radius) }
    }

    /// Whether the cutter keeps beyond the plane that is `extent` along `normal` from the move's start.
    #[inline(always)]
    fn stays_beyond(&self, normal: Vec3, extent: f64) -> bool {
        normal.z >= 0.0 && self.end_mill.keeps_within(normal, lesser(normal.dot(&self.step), 0.0) - extent)
    }

    /// The fraction of the move at which the core is nearest `point`, roughly.
    #[inline(always)]
    fn passing(&self, point: Vec3) -> f64 {
        let along = |start: Vec3| lesser(greater((point - start).dot(&self.step_inverse), 0.0), 1.0);
        let first = along(self.from + Vec3::z() * self.end_mill.height);
        if self.end_mill.flat == 0.0 {
            return first;
        }
        along(self.end_mill.core_near(self.from + self.step * first, point) - self.step * first)
    }

    /// The way from `point` to the swept core, and the core's point there.
    #[inline(always)]
    fn away_from(&self, point: Vec3) -> (Vec3, Vec3) {
        let fraction = self.passing(point);
        let core = self.end_mill.core_near(self.from + self.step * fraction, point);
        let mut away = core - point;
        if fraction > 0.0 && fraction < 1.0 {
            away -= self.step * away.dot(&self.step_inverse);
        }
        (away, core)
    }

    /// The level way from `point` to the move's line in plan.
    #[inline(always)]
    fn aside_from(&self, point: Vec3) -> Vec3 {
        let [offset, step] = [point - self.from, self.step].map(|vector| vector.xy().push(0.0));
        step * fraction_along(offset, Vec3::zeros(), step) - offset
    }

    pub fn may_meet(&self, bounds: &Bounds) -> bool {
        if bounds.high.z < self.low.z || (0..2).any(|n| bounds.high[n] < self.low[n] || bounds.low[n] > self.high[n]) {
            return false;
        }
        let near = bounds.nearest(self.away_from(bounds.centre).1);
        !(self.passes(bounds, self.away_from(near).0)
            || self.passes(bounds, bounds.axes[2])
            || near.z > self.low.z + self.end_mill.corner && self.passes(bounds, self.aside_from(near)))
    }

    /// Whether a plane with this normal parts the cutter from a box.
    #[inline(always)]
    fn passes(&self, bounds: &Bounds, normal: Vec3) -> bool {
        self.stays_beyond(normal, bounds.extent(normal, self.from))
    }

    pub fn meets_facet(&self, facet: &Facet) -> bool {
        let extent =
            |normal: Vec3| facet.iter().map(|corner| normal.dot(&(corner - self.from))).fold(f64::MIN, greater);
        let area = (facet[1] - facet[0]).cross(&(facet[2] - facet[0]));
        let middle = (facet[0] + facet[1] + facet[2]) / 3.0;
        if [area * 1f64.copysign(area.z), self.away_from(middle).0]
            .iter()
            .any(|&way| self.stays_beyond(way, extent(way)))
        {
            return false;
        }
        let nearest_in_plan =
            |axis: Vec2| crate::geom::mesh::nearest_on(&facet.map(|corner| corner.xy().push(0.0)), axis.push(0.0)).xy();
        let contact =
            |axis: Vec2| self.end_mill.on_facet(axis, facet, f64::NEG_INFINITY).ok_or_else(|| nearest_in_plan(axis));
        self.meets(middle, contact, extent)
    }

    pub fn meets_point(&self, point: Vec3) -> bool {
        let contact = |axis: Vec2| self.end_mill.on_point(axis, point).ok_or(point.xy());
        self.meets(point, contact, |normal| normal.dot(&(point - self.from)))
    }

    /// For a convex body about `middle`. `contact` lowers the cutter onto it, or else gives its nearest point in plan.
    /// Each try that finds the cutter clear gives a plane, which proves a whole end of the move clear.
    fn meets(
        &self,
        middle: Vec3,
        contact: impl Fn(Vec2) -> Result<CutterContact, Vec2>,
        extent: impl Fn(Vec3) -> f64,
    ) -> bool {
        /// Each try at least halves what is in doubt.
        const TRIES: usize = 40;
        let (mut first, mut last, mut fraction) = (0f64, 1f64, self.passing(middle));
        for _ in 0..TRIES {
            let tip = self.from + self.step * fraction;
            let normal = match contact(tip.xy()) {
                Ok(contact) if contact.z > tip.z => return true,
                Ok(contact) => contact.normal,
                Err(nearest) => (tip.xy() - nearest).push(0.0),
            };
            // The gap to the plane is `gap + rate * fraction`.
            let (gap, rate) = (-self.end_mill.extent(normal) - extent(normal), normal.dot(&self.step));
            if rate > 0.0 {
                last = last.min(fraction).min(-gap / rate);
            } else if rate < 0.0 {
                first = first.max(fraction).max(-gap / rate);
            }
            if rate == 0.0 || first >= last {
                return false;
            }
            fraction = (first + last) / 2.0;
        }
        true
    }
}
