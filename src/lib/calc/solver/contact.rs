//! Measures the gap between a cutter of any shape and one surface.

use super::gap::{Gap, Relation, ToleranceBand};
use super::limit::{LimitSurface, Wall};
use super::search::Search;
use super::surface::SurfaceRef;
use crate::geom::cutter::Cutter;
use crate::geom::{Pose, Vec3};

/// The least rate, up the axis, at which a gap is taken to grow.
pub(super) const RISING: f64 = 1e-6;

/// The condition that a cutter touches one surface, or has its tip on it.
#[derive(Clone, Copy)]
pub struct ContactConstraint<'a> {
    pub surface: SurfaceRef<'a>,
    pub cutter: &'a Cutter,
    pub relation: Relation,
    /// The stock allowance: THICK.
    pub thick: f64,
    pub band: ToleranceBand,
    /// LIMSRF: the top of the surface, which is then a wall.
    pub limit: Option<LimitSurface<'a>>,
}

impl<'a> ContactConstraint<'a> {
    pub fn with(&self, relation: Relation) -> ContactConstraint<'a> {
        ContactConstraint { relation, ..*self }
    }

    pub fn name(&self) -> &'a str {
        &self.surface.named.name
    }

    /// The least and the greatest gap allowed. For a tip that is ON the surface, the band is centred on it.
    pub fn limits(&self) -> (f64, f64) {
        let ToleranceBand { intol, outtol } = self.band;
        if self.relation == Relation::On { (-(intol + outtol) / 2.0, (intol + outtol) / 2.0) } else { (-intol, outtol) }
    }

    #[inline(always)]
    pub fn gap(&self, pose: &Pose) -> Gap {
        match self.relation {
            Relation::On => self.surface.at(pose.tip, 1.0),
            Relation::Beside(side) => self.beside(pose, side).less(self.thick),
        }
    }

    /// As [`Gap::rate`]. A tip that is ON the surface does not move with the axis.
    pub fn rate(&self, gap: &Gap, pose: &Pose, velocity: Vec3, axis_rate: Vec3) -> f64 {
        gap.rate(pose, velocity, if self.relation == Relation::On { Vec3::zeros() } else { axis_rate })
    }

    /// The gap on whichever side the cutter is clear of the surface; negative while it overlaps.
    pub fn clearance(&self, pose: &Pose) -> Gap {
        let side = self.side_of_middle(pose).signum();
        let first = self.beside(pose, side);
        let other = (first.value < 0.0).then(|| self.beside(pose, -side)).filter(|other| other.value > first.value);
        other.unwrap_or(first).less(self.thick)
    }

    /// The signed distance of the point half way up the cutter's axis, which says what side the cutter is on.
    pub fn side_of_middle(&self, pose: &Pose) -> f64 {
        self.surface.at(pose.tip + pose.axis * (self.cutter.height() / 2.0), 1.0).value
    }

    /// Beside the surface, on the side where the cutter's middle is.
    pub fn side_of(&self, pose: &Pose) -> Relation {
        Relation::Beside(self.side_of_middle(pose).signum())
    }

    /// Whether the gap is linear along a straight move with a fixed axis.
    pub fn is_linear(&self) -> bool {
        self.surface.is_plane() && (self.limit.is_none() || self.relation == Relation::On)
    }

    /// A length within which the gap has no more than one bump or hollow.
    pub fn feature_size(&self) -> f64 {
        self.limit.map_or(f64::INFINITY, |limit| limit.0.feature_size()).min(self.surface.geometry.feature_size())
    }

    /// How far from its axis the cutter touches a wall that runs along that axis.
    pub fn radius_at(&self, pose: &Pose) -> f64 {
        match (self.limit, self.relation) {
            (Some(_), Relation::Beside(side)) => self.surface.at(pose.tip, side).value - self.beside(pose, side).value,
            _ => self.cutter.radius(),
        }
    }

    /// The least distance of any point of the cutter that is below the limit, on one side.
    #[inline(always)]
    fn beside(&self, pose: &Pose, side: f64) -> Gap {
        if self.limit.is_some() { self.beside_limited(pose, side) } else { self.beside_unlimited(pose, side) }
    }

    #[cold]
    fn beside_limited(&self, pose: &Pose, side: f64) -> Gap {
        let whole = self.beside_unlimited(pose, side);
        let wall = Wall { surface: self.surface, side, tolerance: self.band.width() };
        self.limit.map_or(whole, |limit| limit.gap(&wall, self.cutter, pose, whole))
    }

    #[inline(always)]
    fn beside_unlimited(&self, pose: &Pose, side: f64) -> Gap {
        if let Some(plane) = &self.surface.traits.plane {
            return self.surface.at(self.cutter.support(pose, -plane.normal * side), side);
        }
        if self.surface.runs_along(pose.axis) {
            return self.surface.at(pose.tip, side).less(self.cutter.radius());
        }
        if let Some(radius) = self.ball_outside_convex(side) {
            let centre = self.surface.at(pose.tip + pose.axis * radius, side);
            if centre.normal.dot(&pose.axis) > RISING {
                return centre.less(radius);
            }
        }
        self.search(pose, side)
    }

    /// The radius of a ball outside a convex surface. Where the gap is [`RISING`] at its centre, it is least there.
    #[inline(always)]
    pub(super) fn ball_outside_convex(&self, side: f64) -> Option<f64> {
        self.cutter.ball().filter(|_| side > 0.0 && self.surface.traits.is_convex && !self.surface.traits.is_cone)
    }

    fn search(&self, pose: &Pose, side: f64) -> Gap {
        let (core, skin) = self.cutter.core();
        let whole = Search { surface: self.surface, tolerance: self.band.width(), body: self.cutter, pose, side };
        let search = Search { body: core, ..whole };
        let convex = side > 0.0 && self.surface.traits.is_convex;
        let found = if convex {
            search.convex_minimum(search.axis_point(core.rims()[0].y))
        } else {
            search.flank(search.low_end())
        }
        .less(skin);
        // The core, offset by the corner radius, is the cutter everywhere but at its top edge.
        let outermost = || self.cutter.support(pose, -found.normal);
        let at_top = skin > 0.0
            && !self.cutter.is_below_flank(-found.normal.dot(&pose.axis))
            && ((core.support(pose, -found.normal) - outermost()).dot(&found.normal) - skin).abs()
                > 1e-12 * skin.max(outermost().amax());
        let found = if at_top { whole.convex_minimum(outermost()) } else { found };
        let has_no_flank = !at_top && self.cutter.height() <= core.rims()[0].y * (1.0 + 1e-12);
        if convex || has_no_flank { found } else { whole.top_edge(found) }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::calc::solver::surface::NamedSurface;
    use crate::geom::cutter::Dimensions;
    use crate::geom::surface::Plane;

    pub fn plane(point: Vec3, normal: Vec3) -> NamedSurface {
        NamedSurface::plane(String::new(), Plane::through(point, normal))
    }

    /// An end mill of radius 1.
    pub fn mill(corner_radius: f64) -> Cutter {
        Cutter::new(Dimensions::end_mill(2.0, corner_radius, 5.0)).unwrap()
    }

    /// On the surface's positive side.
    pub fn against<'a>(surface: &'a NamedSurface, cutter: &'a Cutter) -> ContactConstraint<'a> {
        let (relation, band) = (Relation::Beside(1.0), ToleranceBand { intol: 0.0, outtol: 0.001 });
        ContactConstraint { surface: surface.borrowed(), cutter, relation, thick: 0.0, band, limit: None }
    }

    #[test]
    fn a_ball_meets_a_slope_by_its_centre_and_a_flat_end_by_its_rim() {
        let (slope, pose) = (plane(Vec3::zeros(), Vec3::new(0.6, 0.0, 0.8)), Pose::upright(Vec3::z() * 2.0));
        for (corner_radius, gap) in [(1.0, 0.8 * 3.0 - 1.0), (0.0, 0.8 * 2.0 - 0.6)] {
            assert!((against(&slope, &mill(corner_radius)).gap(&pose).value - gap).abs() < 1e-12);
        }
    }
}
