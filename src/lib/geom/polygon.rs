//! Convex polygons in the plane, and what is left when their sides move inwards.

use super::Vec2;
use super::flat::Line;

/// A convex polygon. Corner `n` starts side `n`; the sides' normals point inwards.
#[derive(Clone, Debug)]
pub struct Convex {
    sides: Vec<Line>,
    corners: Vec<Vec2>,
}

impl Convex {
    /// `Err` holds the index of a corner that repeats the next one or is concave. Corners in the middle of a straight
    /// side are dropped.
    pub fn new(corners: &[Vec2]) -> Result<Convex, usize> {
        let count = corners.len();
        let next = |n: usize| corners[(n + 1) % count];
        let area: f64 = (0..count).map(|n| (corners[n] - corners[0]).perp(&(next(n) - corners[0]))).sum();
        let sides = (0..count).map(|n| Line::joining(corners[n], next(n)).ok_or(n)).collect::<Result<Vec<_>, _>>()?;
        let sides: Vec<_> = sides.iter().map(|side| if area > 0.0 { side.flipped() } else { *side }).collect();
        let mut kept = Convex { sides: vec![], corners: vec![] };
        let mut turned = 0.0;
        for n in 0..count {
            let (before, after) = (sides[(n + count - 1) % count].normal, sides[n].normal);
            let turn = (before.perp(&after) * area.signum()).atan2(before.dot(&after));
            turned += turn;
            if !(-1e-7..std::f64::consts::PI - 1e-7).contains(&turn) || turned > 7.0 {
                return Err(n);
            }
            if turn > 1e-7 {
                kept.sides.push(sides[n]);
                kept.corners.push(corners[n]);
            }
        }
        if kept.sides.len() < 3 { Err(0) } else { Ok(kept) }
    }

    pub fn corners(&self) -> &[Vec2] {
        &self.corners
    }

    /// The sine of half the sharpest corner's angle.
    pub fn sharpest(&self) -> f64 {
        let pairs = self.sides.iter().zip(self.sides.iter().cycle().skip(1));
        pairs.map(|(a, b)| (a.normal + b.normal).norm() / 2.0).fold(1.0, f64::min)
    }

    /// The least distance between parallel lines that hold it.
    pub fn width(&self) -> f64 {
        let across = |side: &Line| self.corners.iter().map(|&corner| side.distance(corner)).fold(0.0, f64::max);
        self.sides.iter().map(across).fold(f64::INFINITY, f64::min)
    }

    /// The polygon with each side offset inwards by what `distance` gives for its normal. Sides that shrink to nothing
    /// drop out.
    pub fn inset(&self, distance: impl Fn(Vec2) -> f64) -> Option<Convex> {
        let mut sides: Vec<_> = self.sides.iter().map(|side| side.shifted(distance(side.normal))).collect();
        let all = sides.clone();
        let size = self.corners.iter().map(|corner| (corner - self.corners[0]).norm()).fold(0.0, f64::max);
        let sense = self.sides[0].normal.perp(&self.sides[1].normal).signum();
        while sides.len() >= 3 {
            let count = sides.len();
            let corner = |n: usize| {
                let (before, after) = (&sides[(n + count - 1) % count], &sides[n]);
                before.meet(after).filter(|_| before.normal.perp(&after.normal) * sense > 0.0)
            };
            let corners = (0..count).map(corner).collect::<Option<Vec<_>>>()?;
            let length = |n: usize| (corners[(n + 1) % count] - corners[n]).perp(&sides[n].normal) * sense;
            // A side drops out only if its neighbours meet beyond it. Otherwise the whole polygon has vanished.
            let closes =
                |n: usize| sides[(n + count - 1) % count].normal.perp(&sides[(n + 1) % count].normal) * sense > 0.0;
            if (0..count).all(|n| length(n) > 1e-9 * size) {
                let inside = corners.iter().all(|&corner| all.iter().all(|side| side.distance(corner) > -1e-8 * size));
                return inside.then_some(Convex { sides, corners });
            }
            sides.remove((0..count).find(|&n| length(n) <= 1e-9 * size && closes(n))?);
        }
        None
    }

    /// The radius of the largest circle inside, to a part in 10¹².
    pub fn inradius(&self) -> f64 {
        let mut low = 0.0;
        let mut high = self.corners.iter().map(|&corner| self.sides[0].distance(corner)).fold(0.0, f64::max);
        for _ in 0..40 {
            let middle = (low + high) / 2.0;
            *(if self.inset(|_| middle).is_some() { &mut low } else { &mut high }) = middle;
        }
        low
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polygon(corners: &[[f64; 2]]) -> Result<Convex, usize> {
        Convex::new(&corners.iter().map(|&corner| corner.into()).collect::<Vec<_>>())
    }

    #[test]
    fn a_three_four_five_triangle_holds_a_unit_circle_either_way_round() {
        for corners in [[[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]], [[0.0, 0.0], [0.0, 3.0], [4.0, 0.0]]] {
            assert!((polygon(&corners).unwrap().inradius() - 1.0).abs() < 1e-8);
        }
    }

    #[test]
    fn a_chamfer_drops_out() {
        let chamfered = polygon(&[[0.0, 0.0], [4.0, 0.0], [4.0, 3.9], [3.9, 4.0], [0.0, 4.0]]).unwrap();
        let expected = [[1.0, 1.0], [3.0, 1.0], [3.0, 3.0], [1.0, 3.0]].map(Vec2::from);
        assert_eq!(chamfered.inset(|_| 1.0).unwrap().corners(), expected);
        assert!(chamfered.inset(|_| 2.1).is_none());
    }

    #[test]
    fn a_hollow_corner_is_named() {
        assert_eq!(polygon(&[[0.0, 0.0], [4.0, 0.0], [1.0, 1.0], [0.0, 4.0]]).unwrap_err(), 2);
    }
}
