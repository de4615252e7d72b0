//! A pocket's walls in plan, and which parts of a line or an arc keep a distance from them.

use crate::geom::Vec2;
use crate::geom::flat::{Circle, turned};
use crate::geom::outline::{LineOrCircle, Outline, Side, SideArc, angle_from, bounds};
use std::f64::consts::{PI, TAU};

/// From one fraction of a side to a greater.
pub type Interval = [f64; 2];

/// A side of a wall, or a corner that juts into the pocket. The pocket is to its left.
#[derive(Clone, Copy, Debug)]
pub struct WallFace {
    /// Of no length, for a corner.
    pub foot: Side,
    /// Into the pocket, at its start.
    normal: Vec2,
    /// 0 for the outer wall, and then the islands.
    pub outline: usize,
}

impl WallFace {
    /// The point `distance` out along the normal.
    pub fn point(&self, fraction: f64, distance: f64) -> Vec2 {
        let turn = self.foot.arc.map_or(0.0, |arc| arc.sweep * fraction);
        self.foot.point(fraction) + turned(self.normal, turn.to_degrees()) * distance
    }

    /// The distance at which its normals meet.
    pub fn centre_distance(&self) -> f64 {
        if self.foot.arc.is_some_and(|arc| arc.sweep > 0.0) { self.foot.radius() } else { f64::INFINITY }
    }

    /// The face moved out by `distance`. Its fractions correspond to the face's own.
    pub fn offset(&self, distance: f64) -> Side {
        Side { start: self.point(0.0, distance), end: self.point(1.0, distance), ..self.foot }
    }
}

/// Some neighbouring sides, and a circle round them.
struct Batch {
    sides: Vec<Side>,
    circle: Circle,
}

pub struct Walls {
    /// The outer wall runs anticlockwise, and the islands clockwise.
    outlines: Vec<Outline>,
    pub faces: Vec<WallFace>,
    batches: Vec<Batch>,
    /// Distances that differ by less are equal. It is a thousand times the rounding.
    pub epsilon: f64,
}

impl Walls {
    /// Islands may overlap each other and the wall.
    pub fn new(outline: &Outline, islands: &[Outline]) -> Walls {
        const BATCH: usize = 24;
        let outlines: Vec<_> =
            [outline.running(true)].into_iter().chain(islands.iter().map(|island| island.running(false))).collect();
        let mut faces = vec![];
        for (outline, sides) in outlines.iter().map(Outline::sides).enumerate() {
            for (side, next) in sides.iter().zip(sides.iter().cycle().skip(1)) {
                faces.push(WallFace { foot: *side, normal: side.left(0.0), outline });
                // A side that doubles back may be a spike or a crevice. A crevice's face lies outside, and is dropped.
                let turn = angle_from(side.left(1.0), next.left(0.0));
                let sweep = if turn > PI - 1e-2 { turn - TAU } else { turn };
                if sweep < -1e-12 {
                    let foot = Side { start: side.end, end: side.end, arc: Some(SideArc { centre: side.end, sweep }) };
                    faces.push(WallFace { foot, normal: side.left(1.0), outline });
                }
            }
        }
        let batch = |sides: &[Side]| {
            let [low, high] = bounds(sides);
            Batch {
                sides: sides.to_vec(),
                circle: Circle { centre: (low + high) / 2.0, radius: (high - low).norm() / 2.0 },
            }
        };
        let batches = outlines.iter().flat_map(|outline| outline.sides().chunks(BATCH)).map(batch).collect();
        let [low, high] = outline.bounds();
        let epsilon = 1e-11 * (high - low).norm() + 1e-12 * low.amax().max(high.amax());
        Walls { outlines, faces, batches, epsilon }
    }

    /// Inside the outer wall, and outside the islands.
    pub fn encloses(&self, point: Vec2) -> bool {
        self.outlines.iter().enumerate().all(|(n, outline)| outline.contains(point) == (n == 0))
    }

    /// No circle of a greater radius fits.
    pub fn largest_radius(&self) -> f64 {
        let [low, high] = self.outlines[0].bounds();
        (high - low).min() / 2.0
    }

    /// The distance to the nearest wall.
    pub fn distance_to_wall(&self, point: Vec2) -> f64 {
        self.batches.iter().fold(f64::INFINITY, |least, batch| {
            if (point - batch.circle.centre).norm() - batch.circle.radius >= least {
                return least;
            }
            batch.sides.iter().fold(least, |least, side| least.min(side.distance(point)))
        })
    }

    /// How far two curves at `distance` from the walls, crossing at a slight angle, can run on before `epsilon` tells
    /// them apart. A chord of this length between two points at that distance comes no nearer than twice `epsilon`.
    pub fn resolution(&self, distance: f64) -> f64 {
        4.0 * (self.epsilon * distance).sqrt()
    }

    /// The intervals of `side` that are at least `distance` from every wall.
    pub fn clear_of(&self, side: &Side, distance: f64) -> Vec<Interval> {
        let (mut kept, length) = (vec![[0.0, 1.0]], side.length());
        let (mut middle, mut reach) = (side.point(0.5), distance + length / 2.0);
        for batch in &self.batches {
            if (middle - batch.circle.centre).norm() >= reach + batch.circle.radius {
                continue;
            }
            for wall in &batch.sides {
                if wall.distance(middle) >= reach {
                    continue;
                }
                kept = without(&kept, &within(side, wall, distance, -self.epsilon));
                let (Some(&[first, _]), Some(&[_, last])) = (kept.first(), kept.last()) else { return kept };
                (middle, reach) = (side.point((first + last) / 2.0), distance + length * (last - first) / 2.0);
            }
        }
        kept
    }

    /// Whether all of `side` is at least `distance` from every wall.
    pub fn is_clear(&self, side: &Side, distance: f64) -> bool {
        side.length() == 0.0 || self.clear_of(side, distance - 4.0 * self.epsilon) == [[0.0, 1.0]]
    }
}

/// The intervals of `side` that are within `distance` of `other`, in order. Either may be a point.
/// One that goes over that distance by less than `margin` counts; with a negative margin, it must come so far in.
pub fn within(side: &Side, other: &Side, distance: f64, margin: f64) -> Vec<Interval> {
    let mut cuts = vec![0.0, 1.0];
    if side.length() > 0.0 {
        let ends = [other.start, other.end].map(|centre| LineOrCircle::Circle(Circle { centre, radius: distance }));
        let flanks = (other.length() > 0.0).then(|| other.extended().either_side(distance));
        let extended = side.extended();
        let meetings = ends.iter().chain(flanks.iter().flatten()).flat_map(|border| extended.meet(border));
        cuts.extend(meetings.map(|point| side.nearest(point)));
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
    }
    let is_near = |&[from, to]: &Interval| other.distance(side.point((from + to) / 2.0)) < distance + margin;
    cuts.windows(2).map(|pair| [pair[0], pair[1]]).filter(is_near).collect()
}

/// What is left of some intervals when others are taken out. Both lists are in order.
pub fn without(intervals: &[Interval], holes: &[Interval]) -> Vec<Interval> {
    let mut left = vec![];
    for &[mut from, to] in intervals {
        for &[start, end] in holes.iter().filter(|hole| hole[0] < to) {
            if start > from {
                left.push([from, start]);
            }
            from = from.max(end);
        }
        if from < to {
            left.push([from, to]);
        }
    }
    left
}
