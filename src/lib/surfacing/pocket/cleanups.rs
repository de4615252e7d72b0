//! Clean-up cuts for what two rings leave between them, when the stepover is more than the radius that the cutter
//! clears.
//!
//! The outer ring clears up to a border, one radius in from it. Every point beyond lies on a wall's normal that crosses
//! the border. Where that normal goes on to reach the inner ring, the inner ring clears it. The rest of the border is
//! gaps: at corners, in necks, and round middles that the inner ring is too large for. A gap's normals end within a
//! radius of it, so following the gap always clears them; but a spur from the inner ring is shorter, where it will do.

use super::rings::{RingPiece, Rings};
use super::walls::{Walls, within, without};
use crate::geom::Vec2;
use crate::geom::outline::Side;

/// A piece of the inner rings: its ring, and its place there.
type PieceIndex = (usize, usize);

pub enum Cleanup {
    /// Out to a point from the end of a piece, and back.
    Spur(PieceIndex, Vec2),
    /// A cut of its own, between the inner rings that it names. With none, it is closed.
    RingCut(Vec<RingPiece>, Vec<usize>),
}

pub struct RingGap<'a> {
    pub walls: &'a Walls,
    pub border: &'a Rings,
    pub inner: &'a Rings,
    /// The distances of the border and the inner rings from the walls.
    pub distances: [f64; 2],
    /// The radius that the cutter clears.
    pub reach: f64,
    /// How near the walls it may go.
    pub wall_offset: f64,
}

impl RingGap<'_> {
    pub fn cleanups(&self) -> Vec<Cleanup> {
        let mut cleanups = vec![];
        for ring in &self.border.rings {
            // The first gap, and then each inner piece with the gap that follows it.
            let (mut first, mut rest): (Vec<RingPiece>, Vec<(PieceIndex, Vec<RingPiece>)>) = (vec![], vec![]);
            for piece in ring {
                let (whole, mut from) = (self.walls.faces[piece.face].offset(self.distances[0]), piece.interval[0]);
                for place in self.inner.alongside(piece).map(Some).chain([None]) {
                    let [to, next] = place.map_or([piece.interval[1]; 2], |place| self.piece(place).interval);
                    if to > from {
                        let gap = rest.last_mut().map_or(&mut first, |last| &mut last.1);
                        gap.push(RingPiece { face: piece.face, interval: [from, to], side: whole.part(from, to) });
                    }
                    rest.extend(place.map(|place| (place, vec![])));
                    from = next;
                }
            }
            match rest.last_mut() {
                Some(last) => last.1.append(&mut first),
                None => cleanups.push(Cleanup::RingCut(first, vec![])),
            }
            let pairs = rest.iter().zip(rest.iter().cycle().skip(1));
            cleanups.extend(pairs.filter_map(|((before, gap), (after, _))| self.fill(gap, *before, *after)));
        }
        cleanups
    }

    fn piece(&self, (ring, place): PieceIndex) -> &RingPiece {
        &self.inner.rings[ring][place]
    }

    fn fill(&self, gap: &[RingPiece], before: PieceIndex, after: PieceIndex) -> Option<Cleanup> {
        let (root, other) = (self.piece(before).side.end, self.piece(after).side.start);
        let cleared_by = |cut: Side| gap.iter().all(|piece| self.clears(&[cut, Side::line(other, other)], piece));
        if cleared_by(Side::line(root, root)) {
            return None;
        }
        let points = gap.iter().flat_map(|piece| [0.0, 0.5, 1.0].map(|fraction| piece.side.point(fraction)));
        let tip = points.max_by(|a, b| (a - root).norm().total_cmp(&(b - root).norm()))?;
        // The spur stops short of the tip by as much of the cutter's radius as it can, keeping a little overlap.
        let spurs = [0.95, 0.5, 0.0].map(|short| tip - (tip - root).cap_magnitude(short * self.reach));
        let will_do = |&end: &Vec2| {
            cleared_by(Side::line(root, end)) && self.walls.is_clear(&Side::line(root, end), self.wall_offset)
        };
        Some(match spurs.into_iter().find(will_do) {
            Some(end) => Cleanup::Spur(before, end),
            None => Cleanup::RingCut(gap.to_vec(), vec![before.0, after.0]),
        })
    }

    /// Whether each normal of a piece is cleared by one of some straight cuts.
    /// What such a cut sweeps is convex, so it is enough that it has both ends of the normal.
    fn clears(&self, cuts: &[Side], piece: &RingPiece) -> bool {
        let (face, [from, to]) = (&self.walls.faces[piece.face], piece.interval);
        let far = face.offset(self.distances[1].min(face.centre_distance())).part(from, to);
        let resolution = self.walls.resolution(self.distances[1]);
        let left = cuts.iter().fold(vec![[0.0, 1.0]], |left, cut| {
            let [near, far] = [&piece.side, &far].map(|ends| within(ends, cut, self.reach + resolution, 0.0));
            without(&left, &without(&near, &without(&near, &far)))
        });
        left.is_empty()
    }
}
