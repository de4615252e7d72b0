//! Paths in plan given their heights: level, ramping, or along the floor where that is higher.

use crate::geom::Vec3;
use crate::geom::outline::{Side, SideArc};
use std::f64::consts::TAU;

/// A floor that falls by more than this for each unit in plan, 60 degrees, is a cliff: to follow it down is to plunge.
const CLIFF: f64 = 1.732;

/// A line, an arc or a helix. An upright move has a side of no length.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub side: Side,
    /// Of the tip, at the start and at the end.
    pub heights: [f64; 2],
}

impl Move {
    pub fn start(&self) -> Vec3 {
        self.side.start.push(self.heights[0])
    }

    pub fn end(&self) -> Vec3 {
        self.side.end.push(self.heights[1])
    }

    pub(super) fn rise(&self) -> f64 {
        self.heights[1] - self.heights[0]
    }

    /// Whether it goes up or down a cliff.
    pub(super) fn is_steep(&self) -> bool {
        self.rise().abs() > CLIFF * self.side.length()
    }

    fn part(&self, from: f64, to: f64) -> Move {
        let height =
            |fraction: f64| if fraction == 1.0 { self.heights[1] } else { self.heights[0] + self.rise() * fraction };
        Move { side: self.side.part(from, to), heights: [height(from), height(to)] }
    }

    /// The one move that does this and then `next`, if there is one.
    fn with(&self, next: &Move) -> Option<Move> {
        let (first, second) = (self.side.length(), next.side.length());
        let arc = match (self.side.arc, next.side.arc) {
            (Some(a), Some(b)) if a.centre == b.centre && a.sweep * b.sweep > 0.0 => {
                Some(Some(SideArc { sweep: a.sweep + b.sweep, ..a }).filter(|arc| arc.sweep.abs() < TAU + 1e-9)?)
            }
            (None, None) if first * second > 0.0 && (self.side.left(0.0) - next.side.left(0.0)).norm() < 1e-9 => None,
            _ => return None,
        };
        ((self.rise() * second - next.rise() * first).abs() <= 1e-9 * first * second).then_some(Move {
            side: Side { start: self.side.start, end: next.side.end, arc },
            heights: [self.heights[0], next.heights[1]],
        })
    }
}

pub fn length(moves: &[Move]) -> f64 {
    moves.iter().map(|step| step.side.length()).sum()
}

/// The lowest and the highest that the tip is.
pub fn range<'a>(moves: impl IntoIterator<Item = &'a Move>) -> [f64; 2] {
    let heights = moves.into_iter().flat_map(|step| step.heights);
    heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], z| [low.min(z), high.max(z)])
}

fn backwards(moves: &[Move]) -> impl Iterator<Item = Move> {
    moves.iter().rev().map(|step| step.part(1.0, 0.0))
}

/// The first `distance` of some moves, in plan.
fn head(moves: impl IntoIterator<Item = Move>, mut distance: f64) -> Vec<Move> {
    let least = 1e-6 * distance;
    let clipped = |step: Move| {
        let (wanted, length) = (distance, step.side.length());
        distance -= length;
        (wanted > least).then(|| if length > wanted + least { step.part(0.0, wanted / length) } else { step })
    };
    moves.into_iter().map_while(clipped).collect()
}

/// Moves as they are laid down.
pub struct Path {
    pub moves: Vec<Move>,
    /// The fall of a ramp, for each unit in plan.
    slope: f64,
    /// The cutter's.
    radius: f64,
}

impl Path {
    pub fn new(slope: f64, radius: f64) -> Path {
        Path { moves: vec![], slope, radius }
    }

    fn push(&mut self, step: Move) {
        match (self.moves.last().and_then(|last| last.with(&step)), self.moves.last_mut()) {
            _ if step.side.length() + step.rise().abs() < 1e-9 * self.radius => {}
            (Some(both), Some(last)) => *last = both,
            _ => self.moves.push(step),
        }
    }

    /// Follows the moves of `floor` in plan, going evenly from one height to another but never below them.
    fn over(&mut self, floor: &[Move], [from, to]: [f64; 2]) {
        let (total, mut done) = (length(floor).max(f64::MIN_POSITIVE), 0.0);
        for under in floor {
            let ends = [done, done + under.side.length()];
            let line = Move { heights: ends.map(|done| to + (from - to) * (1.0 - done / total)), ..*under };
            let [first, last] = [0, 1].map(|end| line.heights[end] - under.heights[end]);
            let higher = |lead: f64| if lead >= 0.0 { line } else { *under };
            if first * last < 0.0 {
                self.push(higher(first).part(0.0, first / (first - last)));
                self.push(higher(last).part(first / (first - last), 1.0));
            } else {
                self.push(higher(first + last));
            }
            done = ends[1];
        }
    }

    /// Goes down along a closed lap, to end where that does. A short lap is taken a whole number of times.
    pub fn ramp(&mut self, lap: &[Move], [from, to]: [f64; 2]) {
        let (round, run) = (length(lap), (from - to) / self.slope);
        let run = if round > 8.0 * self.radius { run } else { (run / round).ceil().max(1.0) * round };
        let laps = (0..=(run / round) as usize).flat_map(|_| backwards(lap));
        self.over(&backwards(&head(laps, run)).collect::<Vec<_>>(), [from, to]);
    }

    /// Cuts at `level`, or along `floor` where that is higher. The stock stands as high as `stock`.
    /// At a cliff the cutter goes out over the edge, ramps to and fro down to its foot, and cuts the face upwards.
    /// A notch with no room for that is passed over.
    pub fn cut(&mut self, floor: &[Move], level: f64, stock: f64) {
        let mut plain = Path::new(self.slope, self.radius);
        plain.over(floor, [level; 2]);
        let is_cliff = |step: &Move| step.is_steep() && step.rise() < 0.0 && step.heights[1] < stock;
        let (mut rest, small) = (&plain.moves[..], 0.02 * self.radius);
        while let Some(edge) = rest.iter().position(is_cliff) {
            rest[..edge].iter().for_each(|step| self.push(*step));
            let brink = rest[edge].heights[0];
            let ledge =
                |at: usize| head(rest[at..].iter().copied().take_while(|step| !step.is_steep()), 2.0 * self.radius);
            let ends = |&at: &usize| rest[at].heights[0] >= brink || length(&ledge(at)) > small;
            let foot = (edge + 1..rest.len()).find(ends).unwrap_or(rest.len());
            let (face, ledge) = (&rest[edge..foot], ledge(foot));
            let drop = brink.min(stock) - face[face.len() - 1].heights[1];
            if ledge.is_empty() || face[face.len() - 1].heights[1] >= brink {
                self.over(face, [brink; 2]);
            } else if drop <= 0.1 * small {
                face.iter().for_each(|step| self.push(*step));
            } else {
                self.descend(face, &ledge, brink.min(stock));
            }
            rest = &rest[foot..];
        }
        rest.iter().for_each(|step| self.push(*step));
    }

    /// Gets from the top of a face to its foot by a ramp on the ledge there, from the height `from`.
    fn descend(&mut self, face: &[Move], ledge: &[Move], from: f64) {
        let (brink, bottom) = (face[0].heights[0], face[face.len() - 1].end());
        self.over(face, [brink; 2]);
        self.push(Move { side: Side::line(bottom.xy(), bottom.xy()), heights: [brink, from] });
        self.ramp(&ledge.iter().copied().chain(backwards(ledge)).collect::<Vec<_>>(), [from, bottom.z]);
        // The way up never goes down again, into a notch in the face.
        let mut up = Path::new(self.slope, self.radius);
        for step in backwards(face) {
            up.over(&[step], [up.moves.last().map_or(bottom.z, |last| last.heights[1]); 2]);
        }
        up.moves.iter().copied().chain(backwards(&up.moves)).for_each(|step| self.push(step));
    }
}
