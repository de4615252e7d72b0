//! OPSKIP: blocks that the operator may leave out.

use super::services::Running;
use super::{Job, Outcome};
use crate::post::step::Action;

/// How things stood at OPSKIP/ON.
pub struct Skipped {
    running: Running,
    tool: Option<u32>,
    raised: bool,
}

impl Job<'_> {
    /// What follows a skippable stretch must be safe whether or not that was run.
    pub(super) fn skip(&mut self, on: bool) -> Outcome {
        if on == self.skipped.is_some() {
            return Ok(());
        }
        match self.skipped.take() {
            None => {
                let (running, tool) = (self.services.running_now(), self.setup.tool);
                self.skipped = Some(Skipped { running, tool, raised: self.raised });
            }
            Some(before) => {
                self.services.may_still_be(before.running);
                self.raised &= before.raised;
                if before.tool != self.setup.tool {
                    self.tools.may_be_skipped();
                }
            }
        }
        self.act(Action::Skippable(on))
    }
}
