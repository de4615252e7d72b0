//! IBM APT's POCKET: a convex polygon cleared in rings, from the inside out, in one pass.

use crate::geom::polygon::Convex;
use crate::geom::surface::Plane;
use crate::geom::{Affine, Vec2, Vec3, any_across, fraction_along, sin_cos};

const MOST_RINGS: usize = 100_000;

/// What is to be cleared, and how.
pub struct ConvexPocketJob<'a> {
    /// They are projected along the tool axis onto the floor.
    pub corners: &'a [Vec3],
    /// Whether the corners are the walls', and not those of the outer ring.
    pub corners_are_walls: bool,
    pub floor: Plane,
    /// The unit tool axis.
    pub axis: Vec3,
    /// The cutter's radius, and the radius that it clears.
    pub radius: f64,
    pub effective_radius: f64,
    /// Between the inner rings, and from the last of them to the outer ring.
    pub stepover: f64,
    pub finish_stepover: f64,
    /// Whether to shorten a stepover that would leave stock in the corners.
    pub limits_stepover: bool,
}

/// The tip's points, in the floor's plane.
#[derive(Debug)]
pub struct ConvexPass {
    /// The move into the pocket, the inner rings, and the outer ring. Each has its own feed, and may be empty.
    pub parts: [Vec<Vec3>; 3],
    /// If a stepover may leave stock in a corner, the longest that would not have.
    pub safe_stepover: Option<f64>,
}

/// Why a convex pocket cannot be cleared.
#[derive(Debug, PartialEq)]
pub enum ConvexFault {
    /// The floor is less than 12 degrees from the tool axis.
    SteepFloor,
    /// At the corner with this index.
    NotConvex(usize),
    /// The cutter's radius, and the largest that fits.
    CutterTooLarge {
        radius: f64,
        largest: f64,
    },
    TooManyRings {
        limit: usize,
    },
}

/// Offsets of the outline, from the outside in.
struct Offsets {
    rings: Vec<Convex>,
    /// Whether the last is there only because a whole stepover had no room.
    ends_in_sliver: bool,
    safe_stepover: Option<f64>,
}

impl ConvexPocketJob<'_> {
    pub fn pass(&self) -> Result<ConvexPass, ConvexFault> {
        let floor = self.floor;
        if floor.normal.dot(&self.axis).abs() < sin_cos(12.0).0 {
            return Err(ConvexFault::SteepFloor);
        }
        let first = any_across(floor.normal);
        let frame = Affine::frame([first, floor.normal.cross(&first), floor.normal], floor.normal * floor.offset);
        let Offsets { rings, ends_in_sliver, safe_stepover } = self.offsets(self.outer_ring(&frame)?)?;
        let mut paths: Vec<_> =
            rings.iter().rev().map(|ring| [ring.corners(), &ring.corners()[..1]].concat()).collect();
        if let ([.., outer, sliver], true) = (&rings[..], ends_in_sliver) {
            paths[0] = single_cut(outer, sliver, self.effective_radius).unwrap_or(std::mem::take(&mut paths[0]));
        }
        let placed = |path: &Vec<Vec2>| {
            let mut tips: Vec<Vec3> = path.iter().map(|corner| frame.point(corner.push(0.0))).collect();
            tips.dedup_by(|a, b| (*a - *b).norm() < 1e-4 * self.radius);
            tips
        };
        let (inner, outer) = (&paths[..paths.len() - 1], placed(&paths[paths.len() - 1]));
        let inner: Vec<Vec3> = inner.iter().flat_map(placed).chain([outer[0]]).collect();
        Ok(ConvexPass { parts: [&inner[..1], &inner[1..], &outer[1..]].map(<[Vec3]>::to_vec), safe_stepover })
    }

    /// In `frame`, whose XY plane is the floor.
    fn outer_ring(&self, frame: &Affine) -> Result<Convex, ConvexFault> {
        let flatten = |&point: &Vec3| frame.linear.tr_mul(&self.floor.pierce(point, self.axis).unwrap_or(point)).xy();
        let outline =
            Convex::new(&self.corners.iter().map(flatten).collect::<Vec<_>>()).map_err(ConvexFault::NotConvex)?;
        if !self.corners_are_walls {
            return Ok(outline);
        }
        // The walls run along the tool axis, so a cutter's radius from them is more than that along a sloping floor.
        let wall_offset = |normal: Vec2| {
            let (inwards, side) = (frame.vector(normal.push(0.0)), frame.vector(Vec3::new(-normal.y, normal.x, 0.0)));
            self.radius / side.cross(&self.axis).normalize().dot(&inwards).abs()
        };
        outline
            .inset(wall_offset)
            .ok_or_else(|| ConvexFault::CutterTooLarge { radius: self.radius, largest: outline.inradius() })
    }

    fn offsets(&self, outer: Convex) -> Result<Offsets, ConvexFault> {
        // The cutter clears all that lies inside a ring no wider than itself.
        let is_last = |ring: &Convex| ring.width() <= 2.0 * self.effective_radius * (1.0 + 1e-9);
        let longest_safe = |ring: &Convex| self.effective_radius * (1.0 + ring.sharpest());
        let (mut rings, mut ends_in_sliver, mut safe_stepover) = (vec![outer], false, None);
        while let Some(ring) = rings.last().filter(|ring| !is_last(ring)) {
            let asked = if rings.len() == 1 { self.finish_stepover } else { self.stepover };
            let mut step = if self.limits_stepover { asked.min(longest_safe(ring)) } else { asked };
            // As in IBM APT, half a stepover is taken where that finishes the pocket.
            let (room, is_halved) = (ring.inradius(), ring.inset(|_| step / 2.0).is_none_or(|next| is_last(&next)));
            ends_in_sliver = is_halved && room < step;
            if is_halved {
                step /= 2.0;
            }
            // Where a side drops out, its neighbours meet in a sharper corner.
            if let Some(next) = ring.inset(|_| step).filter(|_| self.limits_stepover) {
                step = step.min(longest_safe(&next));
            }
            // A stepover with no room is left out if nothing is left to cut, and otherwise leads to a line or a point.
            if step >= room && room <= self.effective_radius {
                ends_in_sliver = false;
                break;
            }
            step = step.min(room * (1.0 - 1e-6));
            if step > longest_safe(ring) * (1.0 + 1e-9) {
                safe_stepover.get_or_insert(longest_safe(ring));
            }
            let next = ring.inset(|_| step).filter(|_| rings.len() < MOST_RINGS);
            rings.push(next.ok_or(ConvexFault::TooManyRings { limit: MOST_RINGS })?);
        }
        Ok(Offsets { rings, ends_in_sliver, safe_stepover })
    }
}

/// Where a whole stepover had no room, IBM APT cuts only the first side of the last ring, backwards. This is that cut,
/// if it clears all that the ring outside it leaves.
fn single_cut(outer: &Convex, sliver: &Convex, reach: f64) -> Option<Vec<Vec2>> {
    let [end, start] = [0, 1].map(|n| sliver.corners()[n].push(0.0));
    let is_cleared = |corner: &Vec2| {
        let corner = corner.push(0.0);
        (corner - start.lerp(&end, fraction_along(corner, start, end))).norm() <= reach
    };
    let left = outer.inset(|_| reach);
    left.is_none_or(|left| left.corners().iter().all(is_cleared)).then(|| vec![start.xy(), end.xy()])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Between the walls of a square of side 10.
    fn square(radius: f64, stepover: f64) -> Result<ConvexPass, ConvexFault> {
        let corners = &[[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]].map(|[x, y]| Vec3::new(x, y, 0.0));
        let pocket = ConvexPocketJob {
            corners,
            corners_are_walls: true,
            floor: Plane::level(0.0),
            axis: Vec3::z(),
            radius,
            effective_radius: radius,
            stepover,
            finish_stepover: stepover,
            limits_stepover: false,
        };
        pocket.pass()
    }

    #[test]
    fn the_outer_ring_is_a_radius_from_the_walls() {
        let ConvexPass { parts: [entry, _, outer], safe_stepover } = square(1.0, 1.0).unwrap();
        assert_eq!((entry.len(), outer.len(), safe_stepover), (1, 4, None));
        assert!(outer.iter().all(|tip| (0..2).all(|n| ((tip[n] - 5.0).abs() - 4.0).abs() < 1e-12)), "{outer:?}");
    }

    #[test]
    fn square_corners_allow_a_stepover_of_one_and_root_a_half_radii() {
        let safe = square(1.0, 1.9).unwrap().safe_stepover.unwrap();
        assert!((safe - 1.0 - 0.5f64.sqrt()).abs() < 1e-12, "{safe}");
    }

    #[test]
    fn a_cutter_that_does_not_fit_is_refused_with_the_radius_that_would() {
        let fault = square(6.0, 1.0).unwrap_err();
        assert!(
            matches!(fault, ConvexFault::CutterTooLarge { largest, .. } if (largest - 5.0).abs() < 1e-6),
            "{fault:?}"
        );
    }
}
