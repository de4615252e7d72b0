//! A closed outline of lines and arcs in the XY plane, such as the boundary of a pocket or an island.

mod side;

pub use side::{LineOrCircle, Side, SideArc, angle_from};

use super::flat::Circle;
use super::{Affine, Impossible, Vec2, Vec3};
use crate::text::Rounded;
use std::f64::consts::{PI, TAU};

pub const MOST_SIDES: usize = 10_000;

/// Points that are closer than this fraction of an outline's size count as the same point.
const COINCIDENT: f64 = 1e-9;

/// The largest coordinate or radius.
const FARTHEST: f64 = 1e9;

/// An outline that encloses some area and does not cross or touch itself. It may run either way round.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    sides: Vec<Side>,
}

/// A point of an outline, and how the side that starts there runs.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub point: Vec2,
    /// For an arc, the circle that it follows, and whether it runs anticlockwise.
    pub round: Option<(Circle, bool)>,
}

/// A point of the XY plane as messages show it.
pub fn shown(point: Vec2) -> String {
    format!("({}, {})", Rounded(point.x, 4), Rounded(point.y, 4))
}

/// The least and the greatest X and Y of some sides.
pub fn bounds<'a>(sides: impl IntoIterator<Item = &'a Side>) -> [Vec2; 2] {
    let none = [Vec2::repeat(f64::INFINITY), Vec2::repeat(f64::NEG_INFINITY)];
    sides.into_iter().map(Side::bounds).fold(none, |all, one| [all[0].inf(&one[0]), all[1].sup(&one[1])])
}

impl Outline {
    /// Joins the corners in order, and the last to the first. A repeated point is dropped, but an arc back to its own
    /// start is a whole circle. An arc's ends may be `slack` off its circle, which is then moved to pass through them.
    pub fn new(corners: &[Corner], slack: f64) -> Result<Outline, Impossible> {
        let size = corners.iter().map(|corner| (corner.point - corners[0].point).norm()).fold(0.0, f64::max);
        let mut sides: Vec<Side> = vec![];
        for (corner, next) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let (start, end) = (sides.last().map_or(corner.point, |side| side.end), next.point);
            match corner.round {
                Some((circle, anticlockwise)) => sides.extend(arcs(start, end, circle, anticlockwise, slack)?),
                None if (end - start).norm() > COINCIDENT * size => sides.push(Side::line(start, end)),
                None => {}
            }
        }
        if let [first, .., last] = &mut sides[..] {
            last.end = first.start;
        }
        Outline::from_sides(sides)
    }

    /// A whole circle, running anticlockwise from its +X end.
    pub fn circle(circle: Circle) -> Result<Outline, Impossible> {
        Outline::new(&[Corner { point: circle.point(0.0), round: Some((circle, true)) }], 1e-6 * circle.radius)
    }

    /// An outline from sides that each start where the one before ends.
    pub fn from_sides(sides: Vec<Side>) -> Result<Outline, Impossible> {
        if sides.len() > MOST_SIDES {
            return Err(format!("an outline can have {MOST_SIDES} sides, and this has {}", sides.len()));
        }
        let points = |side: &Side| [side.start, side.arc.map_or(side.end, |arc| arc.centre)];
        if !sides.iter().flat_map(points).all(|point| point.iter().all(|part| part.abs() <= FARTHEST)) {
            return Err("the outline goes more than 1,000,000,000 units from the origin".into());
        }
        let outline = Outline { sides };
        let (sides, size) = (&outline.sides, outline.size());
        let is_flat = |area: f64| sides.len() < 2 || area.abs() <= COINCIDENT * size * size;
        let no_area = || Err("the outline encloses no area".into());
        if is_flat(sides.iter().map(|side| side.area_from(sides[0].start).abs()).sum()) {
            return no_area();
        }
        let leads_to = |side: &Side, next: &Side| {
            let closes = |SideArc { centre, sweep }| {
                sweep.abs() < TAU && (Side::arc(side.start, centre, sweep).end - side.end).norm() <= 1e-6 * size
            };
            side.end == next.start && side.length() > 0.0 && side.arc.is_none_or(closes)
        };
        if !sides.iter().zip(sides.iter().cycle().skip(1)).all(|(side, next)| leads_to(side, next)) {
            return Err("the outline's sides do not join".into());
        }
        match outline.crossing() {
            Some(point) => Err(format!("the outline crosses or touches itself at {}", shown(point))),
            None if is_flat(outline.area()) => no_area(),
            None => Ok(outline),
        }
    }

    pub fn sides(&self) -> &[Side] {
        &self.sides
    }

    /// The signed area, positive if the outline runs anticlockwise.
    pub fn area(&self) -> f64 {
        self.sides.iter().map(|side| side.area_from(self.sides[0].start)).sum()
    }

    /// The least and the greatest X and Y.
    pub fn bounds(&self) -> [Vec2; 2] {
        bounds(&self.sides)
    }

    fn size(&self) -> f64 {
        let [low, high] = self.bounds();
        (high - low).norm()
    }

    /// A point on the outline itself may count either way.
    pub fn contains(&self, point: Vec2) -> bool {
        self.sides.iter().map(|side| side.angle_at(point)).sum::<f64>().abs() > PI
    }

    /// The same outline, reversed if need be to run anticlockwise or clockwise.
    pub fn running(&self, anticlockwise: bool) -> Outline {
        if (self.area() > 0.0) == anticlockwise {
            return self.clone();
        }
        Outline { sides: self.sides.iter().rev().map(Side::reversed).collect() }
    }

    /// The corners of a polygon that is within `tolerance` of the outline and nowhere outside it. It uses chords of
    /// convex arcs, and tangents of concave ones. The first corner is not repeated.
    pub fn polygon(&self, tolerance: f64) -> Vec<Vec2> {
        let (area, mut corners) = (self.area(), vec![]);
        for side in &self.sides {
            corners.push(side.start);
            match side.arc {
                Some(SideArc { centre, sweep }) if sweep * area < 0.0 => {
                    let count = side.chord_count(tolerance / (1.0 + tolerance / side.radius()));
                    let lift = 1.0 / (sweep / count as f64 / 2.0).cos();
                    let middles = (0..count).map(|n| side.point((n as f64 + 0.5) / count as f64));
                    corners.extend(middles.map(|middle| centre + (middle - centre) * lift));
                }
                _ => {
                    let count = side.chord_count(tolerance);
                    corners.extend((1..count).map(|n| side.point(n as f64 / count as f64)));
                }
            }
        }
        corners
    }

    /// The image under a map that keeps Z upright, and keeps shapes if there are arcs.
    pub fn mapped(&self, map: &Affine) -> Result<Outline, Impossible> {
        let [x, y, z] = [Vec3::x(), Vec3::y(), Vec3::z()].map(|axis| map.vector(axis));
        if z.xy().norm() > 1e-9 * z.norm() || x.z.abs() + y.z.abs() > 1e-9 * x.norm() {
            return Err("an outline is seen from above, and the matrix tilts it".into());
        }
        let (point, mirrors) = (|point: Vec2| map.point(point.push(0.0)).xy(), x.xy().perp(&y.xy()) < 0.0);
        // Matrices typed to four decimals pass.
        let is_round = (x.norm() - y.norm()).abs() + x.dot(&y).abs() / x.norm() < 4e-4 * x.norm();
        if !is_round && self.sides.iter().any(|side| side.arc.is_some()) {
            return Err("the matrix stretches or shears, and would change the shape of this outline's arcs".into());
        }
        let corner = |side: &Side| {
            let circle = |arc: SideArc| Circle { centre: point(arc.centre), radius: side.radius() * x.norm() };
            Corner { point: point(side.start), round: side.arc.map(|arc| (circle(arc), (arc.sweep > 0.0) != mirrors)) }
        };
        Outline::new(&self.sides.iter().map(corner).collect::<Vec<_>>(), f64::INFINITY)
    }

    /// A point that two sides share, other than the corner between neighbours.
    fn crossing(&self) -> Option<Vec2> {
        let (count, near) = (self.sides.len(), COINCIDENT * self.size());
        let mut boxes: Vec<_> = self.sides.iter().map(Side::bounds).enumerate().collect();
        boxes.sort_by(|a, b| a.1[0].x.total_cmp(&b.1[0].x));
        let shared = |m: usize, n: usize| {
            let (a, b) = (&self.sides[m], &self.sides[n]);
            // Where neighbours leave a corner along one tangent, rounding may make them cross just beside it.
            let beside =
                |corner: Vec2, point: Vec2| (point - corner).norm() <= near + 2e-3 * a.length().min(b.length());
            let is_corner =
                |point| (m + 1) % count == n && beside(a.end, point) || (n + 1) % count == m && beside(b.end, point);
            (a.extended().meet(&b.extended()).chain([a.start, a.end, b.start, b.end]))
                .find(|&point| a.distance(point).max(b.distance(point)) <= near && !is_corner(point))
        };
        boxes.iter().enumerate().find_map(|(at, &(m, [low, high]))| {
            (boxes[at + 1..].iter().take_while(|(_, other)| other[0].x <= high.x + near))
                .filter(|(_, other)| other[0].y <= high.y + near && other[1].y >= low.y - near)
                .find_map(|&(n, _)| shared(m, n))
        })
    }
}

/// The arc from `start` to `end`, or two halves of a whole circle.
fn arcs(start: Vec2, end: Vec2, circle: Circle, anticlockwise: bool, slack: f64) -> Result<Vec<Side>, Impossible> {
    for point in [start, end] {
        let miss = ((point - circle.centre).norm() - circle.radius).abs();
        if miss > slack {
            let (point, centre, radius) = (shown(point), shown(circle.centre), Rounded(circle.radius, 4));
            let miss = Rounded(miss, 6);
            return Err(format!("an arc's end, {point}, is {miss} off its circle, of radius {radius} about {centre}"));
        }
    }
    let sense = if anticlockwise { 1.0 } else { -1.0 };
    let Some(along) = (end - start).try_normalize(1e-7 * circle.radius) else {
        let (opposite, arc) = (circle.centre * 2.0 - start, Some(SideArc { centre: circle.centre, sweep: PI * sense }));
        return Ok(vec![Side { start, end: opposite, arc }, Side { start: opposite, end, arc }]);
    };
    let shift = ((start + end) / 2.0 - circle.centre).dot(&along);
    let centre = if shift.abs() < 1e-14 * circle.radius { circle.centre } else { circle.centre + along * shift };
    let sweep = (angle_from(start - centre, end - centre) * sense).rem_euclid(TAU);
    if sweep > PI && shift.abs() > 2.0 * slack {
        let (start, end) = (shown(start), shown(end));
        return Err(format!("the ends of the long arc from {start} to {end} are too far off its circle to fix it"));
    }
    Ok(vec![Side { start, end, arc: Some(SideArc { centre, sweep: sweep * sense }) }])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A 4 by 2 plate with a half-round end on the right, and a half-round bite out of the left.
    fn plate() -> Outline {
        let round = |x: f64, anticlockwise| Some((Circle { centre: Vec2::new(x, 1.0), radius: 1.0 }, anticlockwise));
        let corners = [(0.0, 0.0, None), (4.0, 0.0, round(4.0, true)), (4.0, 2.0, None), (0.0, 2.0, round(0.0, false))];
        Outline::new(&corners.map(|(x, y, round)| Corner { point: Vec2::new(x, y), round }), 0.0).unwrap()
    }

    #[test]
    fn arcs_count_in_area_bounds_and_containment() {
        assert!((plate().area() - 8.0).abs() < 1e-12 && (plate().running(false).area() + 8.0).abs() < 1e-12);
        assert!((plate().bounds()[0]).norm() + (plate().bounds()[1] - Vec2::new(5.0, 2.0)).norm() < 1e-12);
        for (x, inside) in
            [(-0.5, false), (0.0, false), (0.9, false), (1.1, true), (4.0, true), (4.9, true), (5.1, false)]
        {
            assert_eq!(plate().contains(Vec2::new(x, 1.0)), inside, "{x}");
            assert_eq!(plate().running(false).contains(Vec2::new(x, 1.0)), inside, "{x}");
        }
    }

    #[test]
    fn a_polygon_keeps_inside_and_within_tolerance() {
        let corners = plate().polygon(0.01);
        for (a, b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            for point in [*a, (a + b) / 2.0].into_iter().filter(|point| point.y % 2.0 != 0.0) {
                let depth = match point.x < 2.0 {
                    true => (point - Vec2::new(0.0, 1.0)).norm() - 1.0,
                    false => 1.0 - (point - Vec2::new(4.0, 1.0)).norm(),
                };
                assert!((-1e-12..=0.01).contains(&depth), "{point}");
            }
        }
    }
}
