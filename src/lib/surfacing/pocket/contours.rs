//! All the cuts of one level, and which must come before which.

use super::cleanups::{Cleanup, RingGap};
use super::fault::{MOST_MOVES, PocketFault};
use super::rings::{RingPiece, Rings};
use super::walls::Walls;
use crate::geom::Vec2;
use crate::geom::outline::Side;
use std::collections::HashMap;

/// How rings are laid out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RingSpacing {
    /// From the walls to the first ring.
    pub wall_offset: f64,
    /// The radius that the cutter clears.
    pub reach: f64,
    /// At most twice the reach.
    pub stepover: f64,
}

/// A cut without a break, with the wall on its right.
pub struct RingCut {
    pub sides: Vec<Side>,
    pub closed: bool,
    /// From the walls.
    pub distance: f64,
    /// The contours that lie next outside it, and so wait for it.
    pub outside: Vec<usize>,
}

/// The contours from the walls inwards. The first are the rings of `outermost`.
pub fn contours(walls: &Walls, outermost: &Rings, spacing: RingSpacing) -> Result<Vec<RingCut>, PocketFault> {
    let RingSpacing { wall_offset, reach, stepover } = spacing;
    if (walls.largest_radius() - wall_offset) / stepover * walls.faces.len() as f64 > MOST_MOVES as f64 {
        return Err(PocketFault::TooManyMoves);
    }
    let resolution = walls.resolution(wall_offset);
    let contour = |sides: &mut dyn Iterator<Item = Side>, closed, distance, outside| RingCut {
        sides: joined(sides, closed, resolution),
        closed,
        distance,
        outside,
    };
    let mut contours: Vec<_> = outermost
        .rings
        .iter()
        .map(|ring| contour(&mut ring.iter().map(|piece| piece.side), true, wall_offset, vec![]))
        .collect();
    // The last rings found, and the number of their first contour.
    let (mut last, mut base) = (None, 0);
    for count in 0.. {
        let outer: &Rings = last.as_ref().unwrap_or(outermost);
        if outer.rings.is_empty() {
            break;
        }
        let distances = [reach, stepover].map(|more| wall_offset + f64::from(count) * stepover + more);
        let inner = Rings::at(walls, distances[1])?;
        let border = if stepover > reach { Rings::at(walls, distances[0])? } else { Rings::default() };
        let outside = |pieces: &[RingPiece]| {
            let mut found: Vec<_> =
                pieces.iter().flat_map(|piece| outer.alongside(piece)).map(|at| base + at.0).collect();
            found.sort_unstable();
            found.dedup();
            found
        };
        let (mut spurs, mut next_outside) =
            (HashMap::new(), inner.rings.iter().map(|ring| outside(ring)).collect::<Vec<_>>());
        for cleanup in (RingGap { walls, border: &border, inner: &inner, distances, reach, wall_offset }).cleanups() {
            match cleanup {
                Cleanup::Spur(place, end) => spurs.entry(place).or_insert_with(Vec::new).push(end),
                Cleanup::RingCut(pieces, rings) => {
                    rings.iter().for_each(|&ring| next_outside[ring].push(contours.len()));
                    let sides = &mut pieces.iter().map(|piece| piece.side);
                    contours.push(contour(sides, rings.is_empty(), distances[0], outside(&pieces)));
                }
            }
        }
        base = contours.len();
        for (n, (ring, outside)) in inner.rings.iter().zip(next_outside).enumerate() {
            let with_spurs = |(place, piece): (usize, &RingPiece)| {
                let root = piece.side.end;
                let spurs = spurs.get(&(n, place)).into_iter().flatten();
                [piece.side]
                    .into_iter()
                    .chain(spurs.flat_map(move |&end| [Side::line(root, end), Side::line(end, root)]))
            };
            contours.push(contour(&mut ring.iter().enumerate().flat_map(with_spurs), true, distances[1], outside));
        }
        last = Some(inner);
    }
    Ok(contours)
}

/// Sides that meet exactly, with none shorter than `resolution` unless it leads to an arc's start or is all there is.
fn joined(sides: &mut dyn Iterator<Item = Side>, closed: bool, resolution: f64) -> Vec<Side> {
    let mut sides = sides.peekable();
    let start = sides.peek().map_or(Vec2::zeros(), |side| side.start);
    let (mut kept, mut at) = (vec![], start);
    let go_to = |point: Vec2, at: Vec2, kept: &mut Vec<Side>| match kept.last_mut() {
        Some(last) if (point - at).norm() < if last.arc.is_none() { resolution } else { 1e-4 * resolution } => {
            last.end = point
        }
        _ if point != at => kept.push(Side::line(at, point)),
        _ => {}
    };
    for side in sides {
        if side.arc.is_some() && side.length() > 4.0 * resolution {
            go_to(side.start, at, &mut kept);
            kept.push(side);
        } else if (side.end - at).norm() > resolution {
            // Sides at a long way from the walls may be more than the resolution apart.
            let from = if (side.start - at).norm() > resolution { side.start } else { at };
            go_to(from, at, &mut kept);
            kept.push(Side::line(from, side.end));
        }
        at = kept.last().map_or(start, |last| last.end);
    }
    if closed {
        go_to(start, at, &mut kept);
    }
    if kept.is_empty() { vec![Side::line(start, start)] } else { kept }
}
