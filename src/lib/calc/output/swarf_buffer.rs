//! Holds back the events that VTLAXS may yet change.

use super::event::{AxisOutput, EventKind, OutputEvent};
use super::swarf::SwarfPass;
use crate::cl::instruction::Swarf;
use crate::diag::{Diagnostic, Span};
use crate::geom::Pose;

#[derive(Default)]
pub struct SwarfBuffer {
    /// The last MULTAX move and what has followed it, since VTLAXS/ON changes that move's end; then the whole pass.
    held: Vec<OutputEvent>,
    /// The open pass, its VTLAXS/ON, and where the cutter was then.
    pass: Option<(SwarfPass, Span, Pose)>,
}

impl SwarfBuffer {
    /// Takes an event, and returns those that can no longer change.
    pub fn admit(&mut self, event: OutputEvent) -> impl Iterator<Item = OutputEvent> + use<> {
        let axes =
            if let EventKind::From(_, axes) | EventKind::Moves(.., axes) = event.kind { Some(axes) } else { None };
        let earlier = if self.pass.is_none() && axes.is_some() { std::mem::take(&mut self.held) } else { vec![] };
        let mut event = Some(event);
        if axes == Some(AxisOutput::Written) || !self.held.is_empty() {
            self.held.extend(event.take());
        }
        earlier.into_iter().chain(event)
    }

    /// Returns all that is held. A pass that is still open is an error.
    pub fn release(&mut self) -> Result<Vec<OutputEvent>, Diagnostic> {
        if let Some((_, began, _)) = self.pass {
            let error = Diagnostic::error("this VTLAXS/ON has no VTLAXS/OFF").at(began);
            return Err(error.help("end the pass before any TRACUT, INDEX, COPY or FINI"));
        }
        Ok(std::mem::take(&mut self.held))
    }

    /// Carries out a VTLAXS or a WCORN with the cutter at `at`. At the end of a pass, returns all but its last move,
    /// which the next pass may start from.
    pub fn apply(&mut self, swarf: Swarf, span: Span, at: Pose) -> Result<Vec<OutputEvent>, Diagnostic> {
        match (swarf, &mut self.pass) {
            (Swarf::On(_), Some((_, began, _))) => {
                return Err(Diagnostic::error("VTLAXS is on already").also(*began, "since here"));
            }
            (Swarf::On(_), None) if self.held.is_empty() => {
                return Err(Diagnostic::error("VTLAXS/ON must follow a move made under MULTAX")
                    .help("put MULTAX before FROM, and any TRACUT or INDEX before the move to the start of the pass"));
            }
            (Swarf::On(start), None) => self.pass = Some((SwarfPass::new(start), span, at)),
            (Swarf::Corner(_) | Swarf::Off(_), None) => return Err("there has been no VTLAXS/ON".into()),
            (Swarf::Corner(corner), Some((pass, ..))) => pass.set_corner(self.held.len(), corner)?,
            (Swarf::Off(tilt), Some((pass, _, start))) => {
                pass.finish(&mut self.held, *start, tilt)?;
                self.pass = None;
                let last_move = self.held.iter().rposition(|event| matches!(event.kind, EventKind::Moves(..)));
                return Ok(self.held.drain(..last_move.unwrap_or(0)).collect());
            }
        }
        Ok(vec![])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Vec3;

    #[test]
    fn a_multax_move_and_what_follows_it_wait_for_the_next_move() {
        let from = |axes| EventKind::From(Pose::upright(Vec3::zeros()), axes);
        let mut buffer = SwarfBuffer::default();
        let kinds = [EventKind::Rapid, from(AxisOutput::Written), EventKind::Rapid, from(AxisOutput::Upright)];
        assert_eq!(kinds.map(|kind| buffer.admit(OutputEvent { span: Span::default(), kind }).count()), [1, 0, 0, 3]);
    }
}
