//! Offset rings: the closed curves that lie at one distance from the walls.
//!
//! Each face is moved out by the distance, and loses whatever then comes nearer to any wall. What is left is safe
//! however it is joined up, which is why a slot of just the cutter's width, where two offsets coincide, needs no care.

use super::fault::PocketFault;
use super::walls::{Interval, Walls};
use crate::geom::outline::Side;
use rayon::prelude::*;

/// What is left of a face's offset.
#[derive(Clone, Copy, Debug)]
pub struct RingPiece {
    pub face: usize,
    pub interval: Interval,
    pub side: Side,
}

/// The rings at one distance. Each has the nearest wall on its right.
#[derive(Default)]
pub struct Rings {
    pub rings: Vec<Vec<RingPiece>>,
    /// For each piece, in the order of the faces: its ring, and its place there.
    index: Vec<(usize, usize)>,
}

impl Rings {
    /// Rings that will not close are tried again at a slightly different distance: nearer the wall by at most a tenth
    /// of the resolution.
    pub fn at(walls: &Walls, distance: f64) -> Result<Rings, PocketFault> {
        let attempt = |multiple: f64| Rings::exactly_at(walls, distance + multiple * walls.resolution(distance));
        [-0.01, 0.03, -0.1, 0.3, 1.0, 3.0]
            .into_iter()
            .fold(attempt(0.0), |found, multiple| found.or_else(|_| attempt(multiple)))
    }

    fn exactly_at(walls: &Walls, distance: f64) -> Result<Rings, PocketFault> {
        let pieces_of = |face: usize| {
            let side = walls.faces[face].offset(distance);
            let exists = walls.faces[face].centre_distance() > distance + walls.epsilon && side.length() > 0.0;
            let kept = if exists { walls.clear_of(&side, distance) } else { vec![] };
            kept.into_iter().map(move |interval| RingPiece {
                face,
                interval,
                side: side.part(interval[0], interval[1]),
            })
        };
        let pieces: Vec<RingPiece> =
            (0..walls.faces.len()).into_par_iter().with_min_len(512).flat_map_iter(pieces_of).collect();
        let (resolution, mut free, mut found) =
            (walls.resolution(distance), vec![true; pieces.len()], Rings::default());
        for first in 0..pieces.len() {
            if !free[first] {
                continue;
            }
            let ring = follow(walls, &pieces, first, &mut free, resolution);
            let (start, end) = (ring[0].side.start, ring[ring.len() - 1].side.end);
            if ring.iter().map(|piece| piece.side.length()).sum::<f64>() < resolution || !walls.encloses(start) {
                continue;
            }
            if (end - start).norm() > resolution {
                return Err(PocketFault::OpenRing(end));
            }
            found.index.extend((0..ring.len()).map(|place| (found.rings.len(), place)));
            found.rings.push(ring);
        }
        let key =
            |&(ring, place): &(usize, usize)| (found.rings[ring][place].face, found.rings[ring][place].interval[0]);
        found.index.sort_by(|a, b| key(a).0.cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
        Ok(found)
    }

    /// The pieces that come from the same face as `piece` and whose intervals overlap its own, in order.
    /// Each is given as its ring and its place there.
    pub fn alongside(&self, piece: &RingPiece) -> impl Iterator<Item = (usize, usize)> {
        let of = |&(ring, place): &(usize, usize)| &self.rings[ring][place];
        let first = self.index.partition_point(|entry| of(entry).face < piece.face);
        (self.index[first..].iter().copied())
            .take_while(move |entry| of(entry).face == piece.face)
            .filter(move |entry| of(entry).interval[0] < piece.interval[1] && of(entry).interval[1] > piece.interval[0])
    }
}

/// Takes pieces end to end until none is left to go on to, or the start is nearer than any.
fn follow(walls: &Walls, pieces: &[RingPiece], first: usize, free: &mut [bool], resolution: f64) -> Vec<RingPiece> {
    let (mut ring, mut at) = (vec![], first);
    loop {
        free[at] = false;
        ring.push(pieces[at]);
        let gap = |n: usize| (pieces[n].side.start - pieces[at].side.end).norm();
        // Where rings touch, as at the mouth of a slot, going on along the same wall keeps them one.
        let onward = (at + 1..pieces.len()).find(|&n| free[n] && gap(n) <= resolution);
        let outline = |n: usize| walls.faces[pieces[n].face].outline;
        let is_better =
            |&n: &usize| gap(first) > resolution || outline(n) == outline(at) && (n == at + 1 || gap(n) < gap(first));
        let earlier = || (first..at).rev().find(|&n| free[n] && gap(n) <= resolution);
        match onward.or_else(earlier).filter(is_better) {
            Some(next) => at = next,
            None => return ring,
        }
    }
}
