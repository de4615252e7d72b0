//! LIMSRF: a wall that ends at a top surface can be touched only by the part of the cutter that is below that surface.
//!
//! The gap is still measured along the wall's normal, so THICK and the tolerances hold at the wall's top edge.

use super::gap::Gap;
use super::surface::SurfaceRef;
use crate::geom::cutter::Cutter;
use crate::geom::surface::{Plane, Surface};
use crate::geom::{Pose, Vec3, across, roots};

/// Each round gains several digits, unless the wall is curved as tightly as the cutter.
const ROUNDS: usize = 40;
/// The least depth, as a share of the band, that counts. A ball's width grows without bound in rate from a depth of
/// zero.
const SHALLOWEST: f64 = 0.1;
/// The least and the greatest slope of the corner at [`LimitSurface::corner_point`]: 0.02 % and 2 % of the corner
/// radius up.
const CORNER_SLOPES: [f64; 2] = [0.02, 0.2];

/// The surface at which walls end. Its upper side is the one that the tool axis points to.
#[derive(Clone, Copy)]
pub struct LimitSurface<'a>(pub &'a dyn Surface);

/// A drive or check surface that ends at the limit surface.
pub(super) struct Wall<'a> {
    pub surface: SurfaceRef<'a>,
    /// The side of it that the cutter is on: 1 or -1.
    pub side: f64,
    /// The width of the tolerance band.
    pub tolerance: f64,
}

impl LimitSurface<'_> {
    /// The tangent plane nearest `point`, facing up.
    fn plane_near(&self, point: Vec3, axis: Vec3) -> Plane {
        let foot = self.0.foot(point);
        Plane::through(point - foot.normal * foot.distance, foot.normal * 1f64.copysign(foot.normal.dot(&axis)))
    }

    /// How far the cutter reaches below the surface.
    pub fn depth(&self, cutter: &Cutter, pose: &Pose) -> f64 {
        let top = self.plane_near(pose.tip, pose.axis);
        let lowest = cutter.support(pose, -top.normal);
        -self.plane_near(lowest, pose.axis).distance(lowest)
    }

    /// A point low on the cutter's corner that counts wherever the limit is, so that the cutter never goes out over a
    /// wall with no height. Where the corner is hardly steeper than the limit, the contact point moves very fast; this
    /// point is above that.
    fn corner_point(&self, cutter: &Cutter, pose: &Pose, wall: Vec3, top: Vec3) -> Vec3 {
        let (up, slope) = match self.0.as_a::<Plane>() {
            Some(_) if cutter.core().0.radius() < 1e-9 * cutter.radius() => (top, CORNER_SLOPES[0]),
            Some(_) => (pose.axis, (3.0 * top.cross(&pose.axis).norm()).clamp(CORNER_SLOPES[0], CORNER_SLOPES[1])),
            None => (pose.axis, CORNER_SLOPES[1]),
        };
        cutter.support(pose, -(up + across(wall, up).try_normalize(1e-9).unwrap_or_default() * slope).normalize())
    }

    /// The gap to the wall below the surface. `whole` is the gap to a wall without end.
    pub(super) fn gap(&self, wall: &Wall, cutter: &Cutter, pose: &Pose, whole: Gap) -> Gap {
        let is_straight = wall.surface.is_plane() || wall.surface.runs_along(pose.axis);
        let contact_point =
            if is_straight { cutter.support(pose, -whole.normal) } else { whole.foot + whole.normal * whole.value };
        let top = self.plane_near(contact_point, pose.axis);
        // A surface that faces as the limit does, or against it, is no wall.
        if top.distance(contact_point) <= 0.0 || whole.normal.cross(&top.normal).norm() < 1e-6 {
            return whole;
        }
        let shallowest = SHALLOWEST * wall.tolerance;
        let under =
            self.converge(wall, cutter, pose, top, |normal, top| nearest_below(cutter, pose, normal, top, shallowest));
        let low = self.converge(wall, cutter, pose, top, |normal, top| {
            (self.corner_point(cutter, pose, normal, top.normal), Vec3::zeros())
        });
        let low = Gap { on_corner: true, ..low.unwrap_or_else(|least| least) };
        match under {
            // A contact point that does not converge is mostly in that fast-moving zone, below the corner point.
            Err(least) if least.edge_term.norm() * CORNER_SLOPES[1] > 1.0 => low,
            Ok(gap) | Err(gap) if gap.value > low.value + 1e-12 * cutter.radius() => low,
            Ok(gap) | Err(gap) => gap,
        }
    }

    /// Replaces wall and limit by their tangent planes, and moves those to the contact point until it converges. `pick`
    /// gives the cutter's point and its [`Gap::edge_term`], for a wall's normal and a top.
    ///
    /// Where two points touch at once it does not converge. `Err` is then the least gap, which keeps both from gouging.
    fn converge(
        &self,
        wall: &Wall,
        cutter: &Cutter,
        pose: &Pose,
        mut top: Plane,
        pick: impl Fn(Vec3, Plane) -> (Vec3, Vec3),
    ) -> Result<Gap, Gap> {
        let &Wall { surface, side, .. } = wall;
        let noise = 1e-13 * (cutter.radius() + pose.tip.amax());
        // The wall is measured from the middle of the cutter, since its rim may be past a small circle's centre.
        let mut probe = middle(cutter, pose, &top);
        let (mut damping, mut moved, mut wall) = (1.0, f64::INFINITY, surface.at(probe, side));
        let mut least = Gap { value: f64::INFINITY, ..wall };
        for _ in 0..ROUNDS {
            let (point, edge_term) = pick(wall.normal, top);
            let value = wall.normal.dot(&(point - wall.foot));
            let gap = Gap { value, edge_term, foot: point - wall.normal * value, ..wall };
            let before = std::mem::replace(&mut top, self.plane_near(point, pose.axis));
            let step = point + wall.normal * wall.normal.dot(&(middle(cutter, pose, &top) - point)) - probe;
            // The gap's error is about the square of a step along the wall.
            let aside = if surface.is_plane() { 0.0 } else { across(step, wall.normal).norm() };
            let change = (1e-2 * aside).max((before.distance(point) - top.distance(point)).abs());
            if change <= noise {
                return Ok(gap);
            }
            damping *= if change < 0.9 * moved { 1.0 } else { 0.5 };
            (probe, moved, least) = (probe + step * damping, change, least.least(gap));
            wall = surface.at(probe, side);
        }
        Err(least)
    }
}

/// About the middle of the cutter's section by a plane.
fn middle(cutter: &Cutter, pose: &Pose, top: &Plane) -> Vec3 {
    let height = -top.distance(pose.tip) / top.normal.dot(&pose.axis).max(1e-9);
    let point = pose.tip + pose.axis * height.min(cutter.height()).max(cutter.core().0.rims()[0].y);
    point - top.normal * top.distance(point)
}

/// The cutter's point under `top` that is farthest against `normal`, and the [`Gap::edge_term`] there. A cutter that is
/// less than `shallowest` deep is taken to be that deep.
fn nearest_below(cutter: &Cutter, pose: &Pose, normal: Vec3, top: Plane, shallowest: f64) -> (Vec3, Vec3) {
    // As the direction turns from the wall's normal to the top's, the point slides down the cutter.
    let point = |turn: f64| cutter.support(pose, -normal.lerp(&top.normal, turn).normalize());
    let raised = (top.distance(point(1.0)) + shallowest).max(0.0);
    let height = |turn: f64| top.distance(point(turn)) - raised;
    if height(0.0) <= 0.0 {
        return (point(0.0), Vec3::zeros());
    }
    let turn =
        roots::bracketed((0.0, height(0.0)), (1.0, height(1.0)), 1e-13, |turn| Some(height(turn))).unwrap_or(0.0);
    // Along a straight part of the profile the point jumps, and the answer lies between.
    let [high, low] = [(turn - 1e-11).max(0.0), (turn + 1e-11).min(1.0)];
    let share = height(high) / (height(high) - height(low));
    let found = point(high).lerp(&point(low), if share > 0.0 { share.min(1.0) } else { 0.0 });
    (found, if raised > 0.0 { Vec3::zeros() } else { top.normal * (turn / (1.0 - turn).max(1e-6)) })
}
