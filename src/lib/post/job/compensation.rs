//! Cutter compensation by the control.

use super::Job;
use crate::cl::{Axis, Compensation, Parameter};
use crate::diag::{Failed, Outcome};
use crate::post::step::Action;

impl Job<'_> {
    pub(super) fn compensate(&mut self, cutcom: &Compensation) -> Outcome {
        match &cutcom.rest[..] {
            [] => {}
            // The manual's default, no further compensation. As H0 it would take away the tool's whole length.
            [word, Parameter::Number(0.0)] if word.word() == Some("LENGTH") => {}
            [first, ..] => match cutcom.length_register() {
                Some(register) => self.adjust(register)?,
                None => self.warn(&format!("{} in CUTCOM has no effect", first.word().unwrap_or("a further number"))),
            },
        }
        let tools = &mut self.tools;
        (tools.side, tools.register) = (cutcom.side.or(tools.side), cutcom.register.or(tools.register));
        tools.normal = if cutcom.side.is_some() { cutcom.normal } else { cutcom.normal.or(tools.normal) };
        let on = cutcom.on.unwrap_or(cutcom.side.is_some() || tools.compensating);
        let normal = tools.normal.unwrap_or(Axis::Z) as usize;
        let has_plane = (normal == 2
            || self.profile.arcs.as_ref().is_some_and(|arcs| arcs.planes.word(normal).is_some()))
            && self.profile.compensation.as_ref().is_some_and(|words| words.works_square_to(normal));
        tools.sideless = on && tools.side.is_none() && has_plane;
        tools.is_vetted &= !tools.sideless;
        match tools.side.filter(|_| on) {
            _ if self.profile.compensation.is_none() || on && !has_plane => {
                self.lacks(
                    "such cutter compensation",
                    "CUTCOM has no effect, and the path must be that of the cutter's centre",
                );
                self.cancel_compensation().map(drop)
            }
            Some(side) => {
                tools.compensating = true;
                let register = tools.register.or(self.setup.register);
                self.act(Action::Compensate(Some((side, register, normal))))
            }
            // CUTCOM/ON waits for its side.
            None => self.cancel_compensation().map(drop),
        }
    }

    /// Returns whether it was on.
    pub(super) fn cancel_compensation(&mut self) -> Result<bool, Failed> {
        let was_on = std::mem::take(&mut self.tools.compensating);
        if was_on {
            self.act(Action::Compensate(None))?;
        }
        Ok(was_on)
    }
}
