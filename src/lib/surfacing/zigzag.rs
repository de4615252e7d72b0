//! Putting pieces of passes in order, and linking them.

use super::project::{PassSegment, Projector};
use crate::geom::{Impossible, Vec2, Vec3};

/// The tips of a cut that stays down from end to end.
pub type Polyline = Vec<Vec3>;

/// Runs of pieces from neighbouring passes, each turned to start near where the last one ended.
pub fn zigzags(mut passes: Vec<Vec<PassSegment>>) -> Vec<Vec<Polyline>> {
    let range = |piece: &PassSegment| (piece.params[0], piece.params[piece.params.len() - 1]);
    let mut runs = vec![];
    for first in 0..passes.len() {
        while !passes[first].is_empty() {
            let piece = passes[first].remove(0);
            let (mut last, mut end) = (range(&piece), piece.tips[piece.tips.len() - 1]);
            let mut run = vec![piece.tips];
            for pass in &mut passes[first + 1..] {
                let ends = |piece: &PassSegment| [0, piece.tips.len() - 1].map(|n| (piece.tips[n] - end).xy().norm());
                let beside = (0..pass.len()).filter(|&n| range(&pass[n]).0 <= last.1 && range(&pass[n]).1 >= last.0);
                let way = |n: usize| ends(&pass[n])[0].min(ends(&pass[n])[1]);
                let Some(nearest) = beside.min_by(|&a, &b| way(a).total_cmp(&way(b))) else { break };
                let mut piece = pass.remove(nearest);
                last = range(&piece);
                if ends(&piece)[1] < ends(&piece)[0] {
                    piece.tips.reverse();
                }
                end = piece.tips[piece.tips.len() - 1];
                run.push(piece.tips);
            }
            runs.push(run);
        }
    }
    runs
}

impl Projector<'_> {
    /// Joins strokes where `route` allows. It gives the corners in plan of a link between two points, if there is one.
    pub fn connect(
        &self,
        strokes: impl IntoIterator<Item = Polyline>,
        route: impl Fn(Vec2, Vec2) -> Option<Vec<Vec2>>,
    ) -> Result<Vec<Polyline>, Impossible> {
        let mut linked: Vec<Polyline> = vec![];
        for stroke in strokes {
            let Some(&start) = stroke.first() else { continue };
            let joint = linked.last_mut().and_then(|last| {
                let end = *last.last()?;
                Some((last, end, route(end.xy(), start.xy())?))
            });
            let Some((last, end, corners)) = joint else {
                linked.push(stroke);
                continue;
            };
            let mut from = end;
            for (n, corner) in corners.iter().enumerate() {
                let share = (n + 1) as f64 / (corners.len() + 1) as f64;
                let to = self.lifted(corner.push(end.z + (start.z - end.z) * share))?;
                self.move_over(from, to, last)?;
                from = to;
            }
            self.move_over(from, start, last)?;
            last.extend(&stroke[1..]);
        }
        linked.iter_mut().for_each(Vec::dedup);
        Ok(linked)
    }
}
