//! Arcs: G2 or G3, a turn at a time, where the control will see the same arc in the rounded numbers; otherwise chords.

use super::feed::Cut;
use super::move_block::{MoveBlock, Shape};
use super::moves::{MoveWriter, XYZ};
use super::tape_writer::TapeWriter;
use crate::cl::Units;
use crate::diag::{Diagnostic, Outcome};
use crate::geom::{Arc, Vec3};
use crate::post::messages::Messages;
use crate::post::step::{AxisPosition, MoveRate};
use crate::post::target::Target;

/// Turns of one helix.
const MOST_TURNS: f64 = 1e6;

impl MoveWriter<'_> {
    pub fn arc(
        &mut self,
        (start, arc): (Vec3, &Arc),
        end: AxisPosition,
        rate: f64,
        out: &mut TapeWriter,
        messages: &mut Messages,
    ) -> Outcome {
        self.comp.check_arc()?;
        // Just short of a turn, rounding could make an arc a whole turn or almost none.
        let whole = (arc.sweep / 360.0).round();
        let turns = if (arc.sweep / 360.0 - whole).abs() < 1e-9 { whole } else { (arc.sweep / 350.0).ceil() }.max(1.0);
        if turns > MOST_TURNS {
            return Err(Diagnostic::error("this arc is too long to be written").into());
        }
        let (grid, feed) = (self.axes.grid(), MoveRate::at(rate));
        // An arc starts where the control thinks the tool is.
        if self.axes.unstated() != [false; 3] {
            self.straight(AxisPosition { point: start, ..end }, XYZ, feed, out, messages)?;
        }
        for n in 1..=turns as u32 {
            let from = arc.point(start, f64::from(n - 1) / turns);
            let to = if f64::from(n) < turns { arc.point(start, f64::from(n) / turns) } else { end.point };
            let piece = Arc { end: to, sweep: arc.sweep / turns, ..*arc };
            let Some(mut block) = self.arc_block(from, &piece, out.target) else {
                let mut chords = piece.chords(from, grid.unit());
                chords.try_for_each(|point| self.straight(AxisPosition { point, ..end }, XYZ, feed, out, messages))?;
                continue;
            };
            let length = block.arc(grid).map(|arc| arc.length(grid.point(block.from)));
            let cut = Cut { rate, least_minutes: 0.0, to: block.to, angles: self.axes.angles(), length };
            let (word, made) = out.feeds.word(&cut, &self.axes, messages)?;
            block.feed = Some(word);
            if block.is_helix() && !out.syntax.helix_ends_exactly() {
                out.observers.note_inexact_end();
            }
            self.write(&block, made, out)?;
        }
        Ok(())
    }

    /// The block for at most a turn, but for its feed. `None` unless the control can cut it as it is.
    fn arc_block(&self, start: Vec3, arc: &Arc, target: &Target) -> Option<MoveBlock> {
        let (arcs, normal) = (target.profile.arcs.as_ref()?, arc.normal.iamax());
        let (grid, from) = (self.axes.grid(), self.axes.at());
        let tilt = (arc.normal - Vec3::ith(normal, arc.normal[normal])).norm() * arc.radius(start);
        arcs.planes.word(normal).filter(|_| tilt < grid.unit() / 4.0 && self.comp.allows_arc_about(normal))?;
        let rounded = grid.arc(from, start, arc, normal, Units::Millimetre.convert(arcs.radius_error, target.units))?;
        let block = MoveBlock {
            shape: Shape::Arc { normal, centre: rounded.centre, sweep: rounded.sweep },
            from,
            to: rounded.end,
            axes: std::array::from_fn(|n| n != normal || rounded.end[n] != from[n]),
            angles: [None; 2],
            feed: None,
            comp: None,
        };
        (arcs.helix || !block.is_helix()).then_some(block)
    }
}
