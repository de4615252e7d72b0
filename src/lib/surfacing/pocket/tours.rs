//! The order of the strokes, the links between them, and the ways into the stock.

use super::strokes::Stroke;
use super::walls::Walls;
use crate::geom::Vec2;
use crate::geom::outline::{Side, bounds};
use std::f64::consts::PI;

/// A helix's radius, in radii of the cutter. Under the least it is little better than a plunge.
const HELIX: [f64; 2] = [0.25, 0.75];

/// An area in which the cutter cannot move by this fraction of its radius has no room for a ramp.
const LEAST_PLAY: f64 = 0.01;

/// How many of the nearest strokes are tried for a link, before the cutter is lifted.
const LINKS_TRIED: usize = 8;

/// What the cutter does between coming down and being lifted.
pub struct Tour {
    /// A closed path to ramp down along. It ends where the cuts start.
    pub lap: Vec<Side>,
    pub cuts: Vec<Side>,
}

impl Tour {
    /// A last proof, however the sides were found: that they join, start in the pocket, and keep off its walls.
    /// Returns where it fails.
    pub fn fault(&self, walls: &Walls, stand_off: f64) -> Option<Vec2> {
        let (grain, sides) = (walls.grain(stand_off), self.lap.iter().chain(&self.cuts));
        let start = self.lap.last()?.end;
        let mut steps = [start].into_iter().chain(sides.clone().map(|side| side.end)).zip(sides);
        let strays = |(at, side): &(Vec2, &Side)| {
            (side.start - at).norm() > grain
                || walls.room(side.end) < stand_off - 2.0 * grain
                || !walls.is_clear(side, stand_off - 2.0 * grain)
        };
        if walls.encloses(start) { steps.find(strays).map(|step| step.0) } else { Some(start) }
    }
}

/// Tours that take each stroke after those inside it; and the places that have no room for a ramp.
/// `forwards` keeps the wall on the right.
pub fn tours(walls: &Walls, mut strokes: Vec<Stroke>, stand_off: f64, forwards: bool) -> (Vec<Tour>, Vec<Vec2>) {
    let mut waits = vec![0; strokes.len()];
    for stroke in &mut strokes {
        stroke.outside.iter().for_each(|&n| waits[n] += 1);
        if !forwards {
            stroke.sides = stroke.sides.iter().rev().map(Side::reversed).collect();
        }
    }
    let router = Router { walls, strokes: &strokes, stand_off, forwards };
    let mut ready: Vec<usize> = (0..strokes.len()).filter(|&n| waits[n] == 0).collect();
    let (mut tours, mut cramped): (Vec<Tour>, Vec<Vec2>) = (vec![], vec![]);
    while let Some(&deepest) = ready.iter().max_by(|&&a, &&b| strokes[a].distance.total_cmp(&strokes[b].distance)) {
        let linked = tours.last_mut().and_then(|tour| router.link(tour, &ready));
        if linked.is_none() {
            match router.enter(&strokes[deepest]) {
                Some(tour) => tours.push(tour),
                None => cramped.push(strokes[deepest].sides[0].start),
            }
        }
        let done = linked.unwrap_or(deepest);
        ready.retain(|&n| n != done);
        for &n in &strokes[done].outside {
            waits[n] -= 1;
            ready.extend((waits[n] == 0).then_some(n));
        }
    }
    (tours, cramped)
}

struct Router<'a> {
    walls: &'a Walls,
    strokes: &'a [Stroke],
    stand_off: f64,
    forwards: bool,
}

impl Router<'_> {
    /// Adds the nearest stroke that a straight cut leads to, if there is one.
    fn link(&self, tour: &mut Tour, ready: &[usize]) -> Option<usize> {
        let at = tour.cuts.last()?.end;
        let mut starts: Vec<_> = ready.iter().map(|&n| (n, self.start_near(&self.strokes[n], at))).collect();
        starts.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        // A ring that had to be found again may be a little nearer the wall.
        let least = self.stand_off - 0.1 * self.walls.grain(self.stand_off);
        let is_clear = |(_, start): &(usize, Start)| self.walls.is_clear(&Side::line(at, start.point), least);
        let (n, start) = starts.into_iter().take(LINKS_TRIED).find(is_clear)?;
        tour.cuts.push(Side::line(at, start.point));
        tour.cuts.extend(start.sides(&self.strokes[n]));
        Some(n)
    }

    /// By a helix about the stroke's start, or else by a ramp along the nearest wall.
    fn enter(&self, stroke: &Stroke) -> Option<Tour> {
        let point = stroke.sides[0].start;
        let play = self.walls.room(point) - self.stand_off;
        if 0.9 * play >= HELIX[0] * self.stand_off {
            let spoke = Vec2::x() * (0.9 * play).min(HELIX[1] * self.stand_off);
            let half =
                Side { end: point - spoke, ..Side::arc(point + spoke, point, if self.forwards { PI } else { -PI }) };
            let lap = vec![half, Side { start: half.end, end: half.start, ..half }];
            return Some(Tour { lap, cuts: [&[Side::line(half.start, point)], &stroke.sides[..]].concat() });
        }
        let outermost = self.strokes.iter().take_while(|stroke| stroke.distance == self.stand_off);
        let starts = outermost.map(|ring| (ring, self.start_near(ring, point)));
        let (ring, start) = starts.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance))?;
        let [low, high] = bounds(&ring.sides);
        ((high - low).max() >= LEAST_PLAY * self.stand_off).then(|| Tour {
            lap: start.sides(ring),
            cuts: [&[Side::line(start.point, point)], &stroke.sides[..]].concat(),
        })
    }

    /// An open stroke has only its own start.
    fn start_near(&self, stroke: &Stroke, point: Vec2) -> Start {
        let grain = self.walls.grain(self.stand_off);
        let on = |(side, along): (usize, &Side)| {
            let fraction = if stroke.closed { along.nearest(point) } else { 0.0 };
            let is_at_end = (fraction - fraction.round()).abs() * along.length() < 4.0 * grain;
            let fraction = if is_at_end { fraction.round() } else { fraction };
            Start { side, fraction, point: along.point(fraction), distance: (along.point(fraction) - point).norm() }
        };
        let others = stroke.sides.iter().enumerate().skip(1).filter(|_| stroke.closed).map(on);
        others.fold(
            on((0, &stroke.sides[0])),
            |best, next| if next.distance < best.distance - grain { next } else { best },
        )
    }
}

/// Where a stroke is begun.
struct Start {
    side: usize,
    fraction: f64,
    point: Vec2,
    /// From where the cutter is.
    distance: f64,
}

impl Start {
    fn sides(&self, stroke: &Stroke) -> Vec<Side> {
        if !stroke.closed {
            return stroke.sides.clone();
        }
        let (before, split, after) =
            (&stroke.sides[..self.side], stroke.sides[self.side], &stroke.sides[self.side + 1..]);
        [&[split.part(self.fraction, 1.0)], after, before, &[split.part(0.0, self.fraction)]].concat()
    }
}
