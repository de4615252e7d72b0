//! Gives paths in plan their heights: level, ramping, or along the floor where that is higher.

use crate::geom::outline::Side;
use crate::surfacing::pass::PassMove;

/// A floor that falls by more than this for each unit in plan, 60 degrees, is a wall: to follow it down is to plunge.
const STEEPEST: f64 = 1.732;

/// Whether a move goes up or down a wall in the floor.
pub fn is_steep(step: &PassMove) -> bool {
    step.rise().abs() > STEEPEST * step.side.length()
}

pub fn length(moves: &[PassMove]) -> f64 {
    moves.iter().map(|step| step.side.length()).sum()
}

/// The lowest and the highest that the tip is.
pub fn range<'a>(moves: impl IntoIterator<Item = &'a PassMove>) -> [f64; 2] {
    let heights = moves.into_iter().flat_map(|step| step.heights);
    heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], z| [low.min(z), high.max(z)])
}

fn backwards(moves: &[PassMove]) -> impl Iterator<Item = PassMove> {
    moves.iter().rev().map(|step| step.part(1.0, 0.0))
}

/// The first `distance` of some moves, in plan.
fn head(moves: impl IntoIterator<Item = PassMove>, mut distance: f64) -> Vec<PassMove> {
    let least = 1e-6 * distance;
    let clipped = |step: PassMove| {
        let (wanted, length) = (distance, step.side.length());
        distance -= length;
        (wanted > least).then(|| if length > wanted + least { step.part(0.0, wanted / length) } else { step })
    };
    moves.into_iter().map_while(clipped).collect()
}

/// Collects the moves of a pass, and merges those that continue each other.
pub struct PassBuilder {
    moves: Vec<PassMove>,
    /// The fall of a ramp, for each unit in plan.
    slope: f64,
    /// The cutter's radius, with the stock allowance.
    radius: f64,
}

impl PassBuilder {
    pub fn new(slope: f64, radius: f64) -> PassBuilder {
        PassBuilder { moves: vec![], slope, radius }
    }

    pub fn into_moves(self) -> Vec<PassMove> {
        self.moves
    }

    fn push(&mut self, step: PassMove) {
        match (self.moves.last().and_then(|last| last.merged_with(&step)), self.moves.last_mut()) {
            _ if step.side.length() + step.rise().abs() < 1e-9 * self.radius => {}
            (Some(both), Some(last)) => *last = both,
            _ => self.moves.push(step),
        }
    }

    /// Follows the moves of `floor` in plan, going evenly from one height to another but never below them.
    fn over(&mut self, floor: &[PassMove], [from, to]: [f64; 2]) {
        let (total, mut done) = (length(floor).max(f64::MIN_POSITIVE), 0.0);
        for under in floor {
            let ends = [done, done + under.side.length()];
            let line = PassMove { heights: ends.map(|done| to + (from - to) * (1.0 - done / total)), ..*under };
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

    /// Ramps down along a closed loop, to end where that does. A short loop is taken a whole number of times.
    pub fn ramp(&mut self, ramp_loop: &[PassMove], [from, to]: [f64; 2]) {
        let (round, run) = (length(ramp_loop), (from - to) / self.slope);
        let run = if round > 8.0 * self.radius { run } else { (run / round).ceil().max(1.0) * round };
        let loops = (0..=(run / round) as usize).flat_map(|_| backwards(ramp_loop));
        self.over(&backwards(&head(loops, run)).collect::<Vec<_>>(), [from, to]);
    }

    /// Cuts at `level`, or along `floor` where that is higher. The stock stands as high as `stock`. At a wall in the
    /// floor the cutter goes out over the edge, ramps to and fro down to its foot, and cuts the face upwards. A notch
    /// with no room for that is passed over.
    pub fn cut(&mut self, floor: &[PassMove], level: f64, stock: f64) {
        let mut plain = PassBuilder::new(self.slope, self.radius);
        plain.over(floor, [level; 2]);
        let goes_down_a_wall = |step: &PassMove| is_steep(step) && step.rise() < 0.0 && step.heights[1] < stock;
        let (mut rest, small) = (&plain.moves[..], 0.02 * self.radius);
        while let Some(edge) = rest.iter().position(goes_down_a_wall) {
            rest[..edge].iter().for_each(|step| self.push(*step));
            let edge_height = rest[edge].heights[0];
            let ledge =
                |at: usize| head(rest[at..].iter().copied().take_while(|step| !is_steep(step)), 2.0 * self.radius);
            let ends = |&at: &usize| rest[at].heights[0] >= edge_height || length(&ledge(at)) > small;
            let foot = (edge + 1..rest.len()).find(ends).unwrap_or(rest.len());
            let (face, ledge) = (&rest[edge..foot], ledge(foot));
            let drop = edge_height.min(stock) - face[face.len() - 1].heights[1];
            if ledge.is_empty() || face[face.len() - 1].heights[1] >= edge_height {
                self.over(face, [edge_height; 2]);
            } else if drop <= 0.1 * small {
                face.iter().for_each(|step| self.push(*step));
            } else {
                self.descend(face, &ledge, edge_height.min(stock));
            }
            rest = &rest[foot..];
        }
        rest.iter().for_each(|step| self.push(*step));
    }

    /// Gets from the top of a face to its foot by a ramp on the ledge there, from the height `from`.
    fn descend(&mut self, face: &[PassMove], ledge: &[PassMove], from: f64) {
        let (edge_height, bottom) = (face[0].heights[0], face[face.len() - 1].end());
        self.over(face, [edge_height; 2]);
        self.push(PassMove { side: Side::line(bottom.xy(), bottom.xy()), heights: [edge_height, from] });
        self.ramp(&ledge.iter().copied().chain(backwards(ledge)).collect::<Vec<_>>(), [from, bottom.z]);
        // The way up never goes down again, into a notch in the face.
        let mut up = PassBuilder::new(self.slope, self.radius);
        for step in backwards(face) {
            up.over(&[step], [up.moves.last().map_or(bottom.z, |last| last.heights[1]); 2]);
        }
        up.moves.iter().copied().chain(backwards(&up.moves)).for_each(|step| self.push(step));
    }
}
