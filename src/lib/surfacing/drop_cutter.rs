//! The drop-cutter: lowers a cutter onto surfaces, and checks its moves for gouges.

use super::end_mill::{CutterContact, EndMill};
use super::sweep::Sweep;
use crate::geom::mesh::{Bounds, Mesh};
use crate::geom::{Impossible, Vec2, Vec3, greater};

/// Surfaces, with the cutter, the stock allowance and the tolerance that they are machined with.
pub trait DropSurface: Sync {
    /// Where the cutter stops when it is lowered at `axis`, if its tip is then above `floor`. The contact point is on
    /// the cutter, and so is the stock allowance away from the surface. `hint` is a point that it touched nearby, and
    /// changes only how long the answer takes.
    fn drop_cutter(&self, axis: Vec2, floor: f64, hint: Option<Vec3>) -> Result<Option<CutterContact>, Impossible>;

    /// Whether a straight move of the tip gouges by no more than the tolerance.
    fn is_clear(&self, from: Vec3, to: Vec3) -> bool;
}

/// A cutter, and how far it keeps from the surfaces along their normals.
#[derive(Clone, Copy, Debug)]
pub struct CutterOffset {
    pub end_mill: EndMill,
    /// The gap that it is dropped to.
    pub stock_allowance: f64,
    /// How much nearer a move may come. It is above zero.
    pub intol: f64,
}

impl<G: DropSurface + ?Sized> DropSurface for Vec<Box<G>> {
    fn drop_cutter(&self, axis: Vec2, floor: f64, hint: Option<Vec3>) -> Result<Option<CutterContact>, Impossible> {
        self.iter().try_fold(None, |best: Option<CutterContact>, surface| {
            Ok(surface.drop_cutter(axis, best.map_or(floor, |best| best.z), hint)?.or(best))
        })
    }

    fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        self.iter().all(|surface| surface.is_clear(from, to))
    }
}

/// A triangle mesh. Every facet counts, whichever way it faces. Contacts and gouge checks are exact: nothing is
/// sampled.
pub struct MeshSurface<'a> {
    mesh: &'a Mesh,
    offset: CutterOffset,
    dropping: EndMill,
    moving: EndMill,
}

impl<'a> MeshSurface<'a> {
    pub fn new(mesh: &'a Mesh, offset: CutterOffset) -> MeshSurface<'a> {
        MeshSurface {
            mesh,
            offset,
            dropping: offset.end_mill.grown(offset.stock_allowance),
            moving: offset.end_mill.grown(offset.stock_allowance - offset.intol),
        }
    }

    /// A height that the tip cannot stop above, for the facets in a box. The bound is tightest near `floor`.
    #[inline(always)]
    fn upper_bound(&self, axis: Vec2, bounds: &Bounds, floor: f64) -> f64 {
        let end_mill = &self.dropping;
        let outside = |n: usize| greater(greater(bounds.low[n] - axis[n], axis[n] - bounds.high[n]), 0.0);
        let square = outside(0) * outside(0) + outside(1) * outside(1);
        if square > end_mill.radius() * end_mill.radius() {
            return f64::NEG_INFINITY;
        }
        // A ball whose middle is above the box is clear of it or not, by one distance.
        let (middle, is_ball) = (axis.push(floor + end_mill.height), end_mill.flat == 0.0);
        if is_ball && middle.z >= bounds.high.z {
            let is_clear = bounds.distance_squared(middle) >= end_mill.corner * end_mill.corner;
            return if is_clear { floor } else { bounds.high.z + end_mill.corner - end_mill.height };
        }
        let out = if end_mill.flat > 0.0 { greater(square.sqrt() - end_mill.flat, 0.0).powi(2) } else { square };
        let upright = bounds.high.z + greater(end_mill.corner * end_mill.corner - out, 0.0).sqrt() - end_mill.height;
        // The box that the cutter is over will not be ruled out.
        if upright <= floor || square == 0.0 && floor > f64::NEG_INFINITY && bounds.reach[0] > end_mill.radius() {
            return upright;
        }
        // The cutter stops no higher on the box than on any plane that has the box under it.
        let tip = axis.push(greater(floor, bounds.low.z - end_mill.height));
        let on_plane = |normal: Vec3| {
            let rise = bounds.extent(normal, tip) + end_mill.extent(normal);
            if normal.z > 0.0 { tip.z + rise / normal.z } else { f64::INFINITY.copysign(rise) }
        };
        let near = bounds.nearest(end_mill.core_near(tip, bounds.centre));
        let away = end_mill.core_near(tip, near) - near;
        upright.min(on_plane(if away.norm_squared() > 1e-6 * self.offset.intol.powi(2) {
            away
        } else {
            bounds.axes[2]
        }))
    }

    /// As [`DropSurface::drop_cutter`], which cannot fail here.
    pub fn drop_above(&self, axis: Vec2, floor: f64) -> Option<CutterContact> {
        self.drop_near(axis, floor, None)
    }

    fn drop_near(&self, axis: Vec2, floor: f64, hint: Option<Vec3>) -> Option<CutterContact> {
        // Without this, every facet of a level floor would be tried against a flat end.
        let tie = 1e-6 * self.offset.intol;
        let found = self.mesh.least(
            -floor,
            hint,
            |bounds, depth| tie - self.upper_bound(axis, bounds, tie - depth),
            |facet, depth| self.dropping.on_facet(axis, facet, -depth).map(|contact| (-contact.z, contact)),
        );
        found.map(|(_, contact)| CutterContact {
            point: contact.point + contact.normal * self.offset.stock_allowance,
            ..contact
        })
    }
}

impl DropSurface for MeshSurface<'_> {
    fn drop_cutter(&self, axis: Vec2, floor: f64, hint: Option<Vec3>) -> Result<Option<CutterContact>, Impossible> {
        let hinted = hint.and_then(|point| self.offset.end_mill.on_point(axis, point));
        let likely = hinted.map(|contact| contact.z - self.offset.intol).filter(|&z| z > floor);
        Ok(likely.and_then(|z| self.drop_near(axis, z, hint)).or_else(|| self.drop_above(axis, floor)))
    }

    fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        let sweep = Sweep::new(self.moving, from, to);
        let hit = self.mesh.least(
            1.0,
            Some(from),
            |bounds, _| if sweep.may_meet(bounds) { 0.0 } else { 1.0 },
            |facet, _| sweep.meets_facet(facet).then_some((f64::NEG_INFINITY, ())),
        );
        hit.is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::mesh::tests::{noise, scattered};

    const NOWHERE: f64 = f64::NEG_INFINITY;

    fn each_cutter(check: impl Fn(&MeshSurface, &dyn Fn(Vec2) -> f64)) {
        let facets = scattered(60, 11);
        let mesh = Mesh::new(facets.clone());
        for corner in [0.3, 0.1, 0.0] {
            let end_mill = EndMill::new(0.3, corner);
            let highest = |axis: Vec2| {
                facets
                    .iter()
                    .filter_map(|facet| end_mill.on_facet(axis, facet, NOWHERE))
                    .fold(-9.0, |z, contact| contact.z.max(z))
            };
            check(&MeshSurface::new(&mesh, CutterOffset { end_mill, stock_allowance: 0.0, intol: 1e-9 }), &highest);
        }
    }

    #[test]
    fn the_cutter_stops_on_the_highest_facet_whatever_the_hint() {
        each_cutter(|surface, highest| {
            let mut next = noise(1);
            for _ in 0..200 {
                let axis = Vec2::new(next(), next()) * 2.0;
                for hint in [None, Some(axis.push(next() * 2.0))] {
                    let z = surface.drop_cutter(axis, NOWHERE, hint).unwrap().map_or(-9.0, |contact| contact.z);
                    assert!((z - highest(axis)).abs() < 1e-9);
                }
            }
        });
    }

    #[test]
    fn a_move_is_clear_just_when_it_is_above_every_contact() {
        each_cutter(|surface, highest| {
            let mut next = noise(2);
            for _ in 0..25 {
                let from = Vec3::new(next(), next(), 0.0);
                let to = from + Vec3::new(next(), next(), next()) * 0.5;
                let tips = (0..=200).map(|n| from.lerp(&to, f64::from(n) / 200.0));
                let lift = Vec3::z() * tips.map(|tip| highest(tip.xy()) - tip.z).fold(-99.0, f64::max);
                let (less, more) = (lift - Vec3::z() * 1e-6, lift + Vec3::z() * 0.06);
                assert!(lift.z < -8.0 || !surface.is_clear(from + less, to + less));
                assert!(surface.is_clear(from + more, to + more));
            }
        });
    }
}
