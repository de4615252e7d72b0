//! Rest material: where stock stays because the cutter cannot get in.
//!
//! Wherever the outermost ring has a corner, the cutter touches the walls in two places and leaves what lies between.

use super::rings::{RingPiece, Rings};
use super::walls::Walls;
use crate::geom::Vec2;

#[derive(Default)]
pub struct RestMaterial {
    /// The deepest point of each corner or recess, and how far the cutter stays from it.
    pub corners: Vec<(Vec2, f64)>,
    /// The middle of each neck's mouth, and its width.
    pub necks: Vec<(Vec2, f64)>,
    /// Places that the cutter fits, but cannot ramp down in.
    pub no_ramp: Vec<Vec2>,
    /// A place where the floor is as steep as a wall.
    pub steep: Option<Vec2>,
    /// The numbers, from 0, of islands that it never comes to.
    pub islands: Vec<usize>,
}

/// Corners that hold no more than `tolerance` are passed over.
pub fn rest_material(walls: &Walls, outermost: &Rings, wall_offset: f64, tolerance: f64) -> RestMaterial {
    let (mut rest_material, resolution) = (RestMaterial::default(), walls.resolution(wall_offset));
    let key = |piece: &RingPiece| (piece.face, piece.interval[0]);
    let mut order: Vec<&RingPiece> = outermost.rings.iter().flatten().collect();
    order.sort_by(|a, b| a.face.cmp(&b.face).then(a.interval[0].total_cmp(&b.interval[0])));
    let outline = |piece: &RingPiece| walls.faces[piece.face].outline;
    let pairs = outermost.rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    for (before, after) in pairs {
        let [from, to] =
            [(before, 1), (after, 0)].map(|(piece, end)| walls.faces[piece.face].foot.point(piece.interval[end]));
        if (to - from).norm() <= 4.0 * resolution {
            continue;
        }
        // It is a corner if the cutter next touches this wall just where the ring goes on.
        let next = order.get(order.partition_point(|piece| key(piece) <= key(before)));
        let first = order[order.partition_point(|piece| outline(piece) < outline(before))];
        if key(next.filter(|next| outline(next) == outline(before)).unwrap_or(&first)) == key(after) {
            let depth = |point: Vec2| (point, (point - before.side.end).norm() - wall_offset);
            let deepest = skipped(walls, before, after).map(depth).max_by(|a, b| a.1.total_cmp(&b.1));
            rest_material.corners.extend(deepest.filter(|deepest| deepest.1 > tolerance.max(resolution)));
        } else if rest_material.necks.iter().all(|neck| (neck.0 - (from + to) / 2.0).norm() > wall_offset) {
            rest_material.necks.push(((from + to) / 2.0, (to - from).norm()));
        }
    }
    let islands = walls.faces.last().map_or(0, |face| face.outline);
    rest_material.islands =
        (0..islands).filter(|n| order.binary_search_by_key(&(n + 1), |piece| outline(piece)).is_err()).collect();
    rest_material
}

/// Points of the wall between two pieces.
fn skipped(walls: &Walls, before: &RingPiece, after: &RingPiece) -> impl Iterator<Item = Vec2> {
    const SAMPLES: u32 = 8;
    let outline = walls.faces[before.face].outline;
    let first = walls.faces.partition_point(|face| face.outline < outline);
    let count = walls.faces.partition_point(|face| face.outline <= outline) - first;
    let apart = (after.face + count - before.face) % count;
    let apart = if apart == 0 && after.interval[0] < before.interval[1] { count } else { apart };
    (0..=apart).flat_map(move |n| {
        let (from, to) =
            (if n == 0 { before.interval[1] } else { 0.0 }, if n == apart { after.interval[0] } else { 1.0 });
        let foot = walls.faces[first + (before.face - first + n) % count].foot.part(from, to);
        (0..=SAMPLES).map(move |n| foot.point(f64::from(n) / f64::from(SAMPLES)))
    })
}
