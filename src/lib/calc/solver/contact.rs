//! The gap between a cutter and a surface.

use super::limit::Limit;
use super::search::Search;
use crate::cl::instruction::Named;
use crate::geom::cutter::Cutter;
use crate::geom::surface::{Cone, Cylinder, Plane, Surface};
use crate::geom::{Pose, Vec3};

/// The least rate, up the axis, at which a gap is taken to grow.
pub(super) const RISING: f64 = 1e-6;

/// How a cutter meets a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stance {
    /// With its tip on it.
    On,
    /// Touching it from the positive side (1) or the negative side (-1).
    Beside(f64),
}

/// How much the cutter may take from a surface, and leave on it.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub inner: f64,
    pub outer: f64,
}

impl Band {
    /// Never quite zero, so that it can serve as the scale of what is negligible.
    pub fn width(&self) -> f64 {
        (self.inner + self.outer).max(1e-9)
    }

    /// How far from a surface a cut may start, or a tangent miss. IBM APT's limit is about the same.
    pub fn allowance(&self) -> f64 {
        2.0 * self.width() + 1e-6
    }
}

/// What is asked of a surface at every gap, answered once.
#[derive(Clone, Copy)]
pub struct Nature {
    plane: Option<Plane>,
    generatrix: Option<Vec3>,
    is_convex: bool,
    is_cone: bool,
}

impl Nature {
    pub fn of(surface: &dyn Surface) -> Nature {
        let (plane, is_cone) = (surface.as_a::<Plane>().copied(), surface.as_a::<Cone>().is_some());
        Nature { plane, generatrix: surface.generatrix(), is_convex: surface.is_convex(), is_cone }
    }
}

/// A cutter's relation to one surface.
#[derive(Clone, Copy)]
pub struct Touch<'a> {
    pub named: &'a Named,
    pub surface: &'a dyn Surface,
    pub nature: &'a Nature,
    pub cutter: &'a Cutter,
    pub stance: Stance,
    /// Stock to leave.
    pub thick: f64,
    pub band: Band,
    /// Where the surface, a wall, ends.
    pub limit: Option<Limit<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Gap {
    /// Zero when the relation holds, and negative when the cutter is too deep.
    pub value: f64,
    /// The way to move the cutter to widen the gap: from the surface towards it.
    pub normal: Vec3,
    /// What the gradient has besides: at a wall's top edge, a cutter that rises gets narrower.
    pub lift: Vec3,
    /// Whether the wall has run out, and the foot of the cutter's corner keeps to it.
    pub at_toe: bool,
    /// The surface's point that is nearest the cutter.
    pub foot: Vec3,
    /// How far that is past the surface's border.
    pub beyond: f64,
}

impl Gap {
    pub fn gradient(&self) -> Vec3 {
        self.normal + self.lift
    }

    /// How fast the gap grows while the tip moves at `velocity` and the axis at `swing`.
    pub fn rate(&self, pose: &Pose, velocity: Vec3, swing: Vec3) -> f64 {
        self.gradient().dot(&(velocity + pose.axis.cross(&swing).cross(&(self.foot - pose.tip))))
    }

    fn less(self, length: f64) -> Gap {
        Gap { value: self.value - length, ..self }
    }

    pub(super) fn least(self, other: Gap) -> Gap {
        if other.value < self.value { other } else { self }
    }
}

impl<'a> Touch<'a> {
    pub fn with(&self, stance: Stance) -> Touch<'a> {
        Touch { stance, ..*self }
    }

    pub fn name(&self) -> &'a str {
        &self.named.name
    }

    pub fn is_plane(&self) -> bool {
        self.nature.plane.is_some()
    }

    /// The surface, if it is a round cylinder whose axis is parallel to `axis`.
    pub fn circle(&self, axis: Vec3) -> Option<&'a Cylinder> {
        (!self.is_plane() && self.runs_along(axis)).then(|| self.surface.as_a::<Cylinder>())?
    }

    /// Whether the surface is straight along `axis`, so that only the cutter's radius matters.
    pub fn runs_along(&self, axis: Vec3) -> bool {
        match &self.nature.plane {
            Some(plane) => plane.normal.dot(&axis).abs() < 1e-12,
            None => self.nature.generatrix.is_some_and(|line| line.cross(&axis).norm_squared() < 1e-24),
        }
    }

    /// The band that the gap must keep to. Round a tip that is ON the surface, it is even.
    pub fn limits(&self) -> (f64, f64) {
        let Band { inner, outer } = self.band;
        if self.stance == Stance::On { (-(inner + outer) / 2.0, (inner + outer) / 2.0) } else { (-inner, outer) }
    }

    #[inline(always)]
    pub fn gap(&self, pose: &Pose) -> Gap {
        match self.stance {
            Stance::On => self.at(pose.tip, 1.0),
            Stance::Beside(side) => self.beside(pose, side).less(self.thick),
        }
    }

    /// As [`Gap::rate`]. A tip that is ON the surface does not move with the axis.
    pub fn rate(&self, gap: &Gap, pose: &Pose, velocity: Vec3, swing: Vec3) -> f64 {
        gap.rate(pose, velocity, if self.stance == Stance::On { Vec3::zeros() } else { swing })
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
        self.at(pose.tip + pose.axis * (self.cutter.height() / 2.0), 1.0).value
    }

    /// Beside the surface, on the side where the cutter's middle is.
    pub fn side_of(&self, pose: &Pose) -> Stance {
        Stance::Beside(self.side_of_middle(pose).signum())
    }

    /// The gap of a single point.
    #[inline(always)]
    pub fn at(&self, point: Vec3, side: f64) -> Gap {
        let foot = match &self.nature.plane {
            Some(plane) => plane.foot(point),
            None => self.surface.foot(point),
        };
        Gap {
            value: foot.distance * side,
            normal: foot.normal * side,
            lift: Vec3::zeros(),
            at_toe: false,
            foot: point - foot.normal * foot.distance,
            beyond: foot.beyond,
        }
    }

    /// Whether the gap changes evenly along a straight move with a fixed axis.
    pub fn is_linear(&self) -> bool {
        self.is_plane() && (self.limit.is_none() || self.stance == Stance::On)
    }

    /// A length within which the gap has no more than one bump or hollow.
    pub fn feature_size(&self) -> f64 {
        self.limit.map_or(f64::INFINITY, |limit| limit.0.feature_size()).min(self.surface.feature_size())
    }

    /// How far from its axis the cutter touches a wall that runs along that axis.
    pub fn radius_at(&self, pose: &Pose) -> f64 {
        match (self.limit, self.stance) {
            (Some(_), Stance::Beside(side)) => self.at(pose.tip, side).value - self.beside(pose, side).value,
            _ => self.cutter.radius(),
        }
    }

    /// The least distance of any point of the cutter that is below the limit, on one side.
    #[inline(always)]
    fn beside(&self, pose: &Pose, side: f64) -> Gap {
        if self.limit.is_some() { self.beside_limited(pose, side) } else { self.beside_endless(pose, side) }
    }

    #[cold]
    fn beside_limited(&self, pose: &Pose, side: f64) -> Gap {
        let whole = self.beside_endless(pose, side);
        self.limit.map_or(whole, |limit| limit.gap(self, pose, side, whole))
    }

    #[inline(always)]
    fn beside_endless(&self, pose: &Pose, side: f64) -> Gap {
        if let Some(plane) = &self.nature.plane {
            return self.at(self.cutter.support(pose, -plane.normal * side), side);
        }
        if self.runs_along(pose.axis) {
            return self.at(pose.tip, side).less(self.cutter.radius());
        }
        if let Some(radius) = self.ball_on_dome(side) {
            let centre = self.at(pose.tip + pose.axis * radius, side);
            if centre.normal.dot(&pose.axis) > RISING {
                return centre.less(radius);
            }
        }
        self.search(pose, side)
    }

    /// The radius of a ball outside a convex surface. Where the gap is [`RISING`] at its centre, it is least there.
    #[inline(always)]
    pub(super) fn ball_on_dome(&self, side: f64) -> Option<f64> {
        self.cutter.ball().filter(|_| side > 0.0 && self.nature.is_convex && !self.nature.is_cone)
    }

    fn search(&self, pose: &Pose, side: f64) -> Gap {
        let (core, skin) = self.cutter.core();
        let (whole, search) =
            (Search { touch: self, body: self.cutter, pose, side }, Search { touch: self, body: core, pose, side });
        let convex = side > 0.0 && self.nature.is_convex;
        let found =
            if convex { search.only_dip(search.axis_point(core.rims()[0].y)) } else { search.flank(search.low_end()) }
                .less(skin);
        // The core stands for the cutter everywhere but at the top edge.
        let outermost = || self.cutter.support(pose, -found.normal);
        let at_top = skin > 0.0
            && !self.cutter.is_below_flank(-found.normal.dot(&pose.axis))
            && ((core.support(pose, -found.normal) - outermost()).dot(&found.normal) - skin).abs()
                > 1e-12 * skin.max(outermost().amax());
        let found = if at_top { whole.only_dip(outermost()) } else { found };
        let has_no_flank = !at_top && self.cutter.height() <= core.rims()[0].y * (1.0 + 1e-12);
        if convex || has_no_flank { found } else { whole.top_edge(found) }
    }
}
