//! Arcs: the control's own, a turn at a time, where it will see the same arc in the rounded numbers; otherwise chords.

use super::grid::Counts;
use super::motion::{Block, Shape};
use super::{Outcome, Tape};
use crate::cl::Units;
use crate::diag::Diagnostic;
use crate::geom::{Arc, Vec3};
use crate::post::notes::Notes;
use crate::post::step::{Pace, Station};

/// Turns of one helix.
const MOST_TURNS: f64 = 1e6;

impl Tape<'_> {
    pub(super) fn arc(&mut self, start: Vec3, arc: &Arc, to: Station, rate: f64, notes: &mut Notes) -> Outcome {
        if self.wanted_compensation.is_some() && self.compensation != self.wanted_compensation {
            let error =
                Diagnostic::error("cutter compensation would start on this arc, and controls start it only on a line");
            return Err(error.help("put a straight move across between CUTCOM and the arc").into());
        }
        // Just short of a turn, rounding could make an arc a whole turn or almost none.
        let whole = (arc.sweep / 360.0).round();
        let turns = if (arc.sweep / 360.0 - whole).abs() < 1e-9 { whole } else { (arc.sweep / 350.0).ceil() }.max(1.0);
        if turns > MOST_TURNS {
            return Err(Diagnostic::error("this arc is too long to be written").into());
        }
        // An arc starts where the control thinks the tool is.
        let pace = Pace::Feed(rate, 0.0);
        if self.modal.axes != [true; 3] {
            self.straight(Station { point: start, ..to }, [true; 3], pace, notes)?;
        }
        for n in 1..=turns as u32 {
            let from = arc.point(start, f64::from(n - 1) / turns);
            let end = if f64::from(n) < turns { arc.point(start, f64::from(n) / turns) } else { to.point };
            let piece = Arc { end, sweep: arc.sweep / turns, ..*arc };
            let Some((shape, end)) = self.own_arc(from, &piece) else {
                piece
                    .chords(from, self.grid.unit())
                    .try_for_each(|point| self.straight(Station { point, ..to }, [true; 3], pace, notes))?;
                continue;
            };
            let axes = std::array::from_fn(|n| {
                !matches!(shape, Shape::Arc { normal, .. } if n == normal) || end[n] != self.at[n]
            });
            let mut block = Block { shape, to: end, axes, angles: [None; 2], feed: None, compensation: None };
            let length = self.arc_of(&block).map(|arc| arc.length(self.grid.point(self.at)));
            let (feed, rate) = self.feed_word(rate, 0.0, end, self.angles, length, notes)?;
            block.feed = Some(feed);
            self.make(block, rate)?;
        }
        Ok(())
    }

    fn own_arc(&self, start: Vec3, arc: &Arc) -> Option<(Shape, Counts)> {
        let (arcs, normal) = (self.profile.arcs.as_ref()?, arc.normal.iamax());
        let tilt = (arc.normal - Vec3::ith(normal, arc.normal[normal])).norm() * arc.radius(start);
        // The plane cannot change while compensation is on.
        let in_plane = self.compensation.is_none_or(|(.., plane)| plane == normal);
        arcs.planes.word(normal).filter(|_| tilt < self.grid.unit() / 4.0 && in_plane)?;
        let rounded =
            self.grid.arc(self.at, start, arc, normal, Units::Millimetre.convert(arcs.radius_error, self.units))?;
        (arcs.helix || rounded.end[normal] == self.at[normal])
            .then_some((Shape::Arc { normal, centre: rounded.centre, sweep: rounded.sweep }, rounded.end))
    }

    /// The arc that the control makes of a block.
    pub(super) fn arc_of(&self, block: &Block) -> Option<Arc> {
        let Shape::Arc { normal, centre, sweep } = block.shape else { return None };
        let normal = Vec3::ith(normal, sweep.signum());
        Some(Arc { end: self.grid.point(block.to), centre: self.grid.point(centre), normal, sweep: sweep.abs() })
    }
}
