//! The places where the current reel could end if it grows too long, and the choice between them.

use crate::diag::Place;
use crate::tape::modal::{LastMove, ModalState, Obstacle};

/// A place between two blocks where a reel can end.
#[derive(Clone)]
pub struct SplitPoint {
    /// In the rows of the program's own blocks.
    pub offset: u64,
    pub place: Place,
    pub state: ModalState,
}

#[derive(Default)]
pub struct SplitPoints {
    /// The last one that fits on the reel.
    last: Option<SplitPoint>,
    /// The last one at which the tool has retracted, after it has cut something on this reel.
    retracted: Option<SplitPoint>,
    has_cut: bool,
    /// The last obstacle since `last`, for the message if there is nowhere to end.
    obstacle: Option<Obstacle>,
}

impl SplitPoints {
    pub fn note_cut(&mut self) {
        self.has_cut = true;
    }

    pub fn note_obstacle(&mut self, obstacle: Obstacle) {
        self.obstacle = Some(obstacle);
    }

    pub fn obstacle(&self) -> Option<Obstacle> {
        self.obstacle
    }

    pub fn add(&mut self, point: SplitPoint) {
        if self.has_cut && point.state.last_move() == LastMove::Clear {
            self.retracted = Some(point.clone());
        }
        (self.last, self.obstacle) = (Some(point), None);
    }

    /// Empties the list for a new reel, and returns the best point. That is the last retract if it is `worthwhile`, and
    /// otherwise the last point of all. If the retract is chosen, the last point comes too, since it is on the next reel.
    pub fn take_best(&mut self, worthwhile: impl Fn(&SplitPoint) -> bool) -> Option<(SplitPoint, Option<SplitPoint>)> {
        let (last, retracted) = (self.last.take()?, self.retracted.take());
        self.has_cut = false;
        Some(match retracted.filter(|point| point.offset < last.offset && worthwhile(point)) {
            Some(retracted) => (retracted, Some(last)),
            None => (last, None),
        })
    }

    /// Keeps a point that a split has moved to the new reel. The tool has been in the work before it.
    pub fn carry_over(&mut self, point: SplitPoint) {
        (self.last, self.has_cut) = (Some(point), true);
    }

    /// Forgets the points of a reel that the program itself has ended.
    pub fn clear(&mut self) {
        *self = SplitPoints { obstacle: self.obstacle, ..SplitPoints::default() };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tape::program::Line;

    #[test]
    fn a_retract_is_preferred_once_something_has_been_cut() {
        let best = |has_cut: bool, worthwhile: bool| {
            let (mut points, mut state) = (SplitPoints::default(), ModalState::default());
            if has_cut {
                points.note_cut();
            }
            for (block, offset) in [("G0 Z5", 10), ("G1 X1", 20)] {
                state.update(&Line::new(block), 1);
                points.add(SplitPoint { offset, place: Place::default(), state: state.clone() });
            }
            points.take_best(|_| worthwhile).map(|(best, later)| (best.offset, later.map(|later| later.offset)))
        };
        assert_eq!(best(true, true), Some((10, Some(20))));
        assert_eq!([best(false, true), best(true, false)], [Some((20, None)); 2]);
    }
}
