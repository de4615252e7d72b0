//! Orders the contours, joins them into chains that stay down, and gives each chain a helix or a ramp into the stock.

use super::contours::RingCut;
use super::walls::Walls;
use crate::geom::Vec2;
use crate::geom::outline::{Side, bounds};
use std::f64::consts::PI;

/// A helix's radius, in radii of the cutter. Under the least it is little better than a plunge.
const HELIX: [f64; 2] = [0.25, 0.75];

/// An area in which the cutter cannot move by this fraction of its radius has no room for a ramp.
const LEAST_RAMP_ROOM: f64 = 0.01;

/// How many of the nearest contours are tried for a link, before the cutter is lifted.
const LINKS_TRIED: usize = 8;

/// What the cutter does between coming down and being lifted.
pub struct CutChain {
    /// A closed path to ramp down along. It ends where the cuts start.
    pub ramp_loop: Vec<Side>,
    pub cuts: Vec<Side>,
}

impl CutChain {
    /// The final gouge check, however the sides were found: that they join, start in the pocket, and keep off its
    /// walls. Returns where it fails.
    pub fn first_gouge(&self, walls: &Walls, wall_offset: f64) -> Option<Vec2> {
        let (resolution, sides) = (walls.resolution(wall_offset), self.ramp_loop.iter().chain(&self.cuts));
        let start = self.ramp_loop.last()?.end;
        let mut steps = [start].into_iter().chain(sides.clone().map(|side| side.end)).zip(sides);
        let gouges = |(at, side): &(Vec2, &Side)| {
            (side.start - at).norm() > resolution
                || walls.distance_to_wall(side.end) < wall_offset - 2.0 * resolution
                || !walls.is_clear(side, wall_offset - 2.0 * resolution)
        };
        if walls.encloses(start) { steps.find(gouges).map(|step| step.0) } else { Some(start) }
    }
}

/// Chains that take each contour after those inside it; and the places that have no room for a ramp. `forwards` keeps
/// the wall on the right.
pub fn chains(
    walls: &Walls,
    mut contours: Vec<RingCut>,
    wall_offset: f64,
    forwards: bool,
) -> (Vec<CutChain>, Vec<Vec2>) {
    let mut waits = vec![0; contours.len()];
    for contour in &mut contours {
        contour.outside.iter().for_each(|&n| waits[n] += 1);
        if !forwards {
            contour.sides = contour.sides.iter().rev().map(Side::reversed).collect();
        }
    }
    let chainer = Chainer { walls, contours: &contours, wall_offset, forwards };
    let mut ready: Vec<usize> = (0..contours.len()).filter(|&n| waits[n] == 0).collect();
    let (mut chains, mut no_ramp): (Vec<CutChain>, Vec<Vec2>) = (vec![], vec![]);
    while let Some(&deepest) = ready.iter().max_by(|&&a, &&b| contours[a].distance.total_cmp(&contours[b].distance)) {
        let linked = chains.last_mut().and_then(|chain| chainer.link(chain, &ready));
        if linked.is_none() {
            match chainer.enter(&contours[deepest]) {
                Some(chain) => chains.push(chain),
                None => no_ramp.push(contours[deepest].sides[0].start),
            }
        }
        let done = linked.unwrap_or(deepest);
        ready.retain(|&n| n != done);
        for &n in &contours[done].outside {
            waits[n] -= 1;
            ready.extend((waits[n] == 0).then_some(n));
        }
    }
    (chains, no_ramp)
}

struct Chainer<'a> {
    walls: &'a Walls,
    contours: &'a [RingCut],
    wall_offset: f64,
    forwards: bool,
}

impl Chainer<'_> {
    /// Adds the nearest contour that a straight cut leads to, if there is one.
    fn link(&self, chain: &mut CutChain, ready: &[usize]) -> Option<usize> {
        let at = chain.cuts.last()?.end;
        let mut starts: Vec<_> = ready.iter().map(|&n| (n, self.start_near(&self.contours[n], at))).collect();
        starts.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        // A ring that had to be found again may be a little nearer the wall.
        let least = self.wall_offset - 0.1 * self.walls.resolution(self.wall_offset);
        let is_clear = |(_, start): &(usize, ContourStart)| self.walls.is_clear(&Side::line(at, start.point), least);
        let (n, start) = starts.into_iter().take(LINKS_TRIED).find(is_clear)?;
        chain.cuts.push(Side::line(at, start.point));
        chain.cuts.extend(start.sides(&self.contours[n]));
        Some(n)
    }

    /// By a helix about the contour's start, or else by a ramp along the nearest wall.
    fn enter(&self, contour: &RingCut) -> Option<CutChain> {
        let point = contour.sides[0].start;
        let free_radius = self.walls.distance_to_wall(point) - self.wall_offset;
        if 0.9 * free_radius >= HELIX[0] * self.wall_offset {
            let spoke = Vec2::x() * (0.9 * free_radius).min(HELIX[1] * self.wall_offset);
            let half =
                Side { end: point - spoke, ..Side::arc(point + spoke, point, if self.forwards { PI } else { -PI }) };
            let ramp_loop = vec![half, Side { start: half.end, end: half.start, ..half }];
            return Some(CutChain { ramp_loop, cuts: [&[Side::line(half.start, point)], &contour.sides[..]].concat() });
        }
        let outermost = self.contours.iter().take_while(|contour| contour.distance == self.wall_offset);
        let starts = outermost.map(|ring| (ring, self.start_near(ring, point)));
        let (ring, start) = starts.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance))?;
        let [low, high] = bounds(&ring.sides);
        ((high - low).max() >= LEAST_RAMP_ROOM * self.wall_offset).then(|| CutChain {
            ramp_loop: start.sides(ring),
            cuts: [&[Side::line(start.point, point)], &contour.sides[..]].concat(),
        })
    }

    /// An open contour has only its own start.
    fn start_near(&self, contour: &RingCut, point: Vec2) -> ContourStart {
        let resolution = self.walls.resolution(self.wall_offset);
        let on = |(side, along): (usize, &Side)| {
            let fraction = if contour.closed { along.nearest(point) } else { 0.0 };
            let is_at_end = (fraction - fraction.round()).abs() * along.length() < 4.0 * resolution;
            let fraction = if is_at_end { fraction.round() } else { fraction };
            ContourStart {
                side,
                fraction,
                point: along.point(fraction),
                distance: (along.point(fraction) - point).norm(),
            }
        };
        let others = contour.sides.iter().enumerate().skip(1).filter(|_| contour.closed).map(on);
        others.fold(
            on((0, &contour.sides[0])),
            |best, next| if next.distance < best.distance - resolution { next } else { best },
        )
    }
}

/// Where a contour is begun.
struct ContourStart {
    side: usize,
    fraction: f64,
    point: Vec2,
    /// From where the cutter is.
    distance: f64,
}

impl ContourStart {
    fn sides(&self, contour: &RingCut) -> Vec<Side> {
        if !contour.closed {
            return contour.sides.clone();
        }
        let (before, split, after) =
            (&contour.sides[..self.side], contour.sides[self.side], &contour.sides[self.side + 1..]);
        [&[split.part(self.fraction, 1.0)], after, before, &[split.part(0.0, self.fraction)]].concat()
    }
}
