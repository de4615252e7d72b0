//! OPSKIP: blocks marked with `/`, which the operator may skip. What follows them must be safe whether or not they ran.

use super::cutting::Cutting;
use crate::diag::Outcome;
use crate::post::output::Output;
use crate::post::state::{CoolantBefore, Position, SpindleBefore, Tooling};
use crate::post::step::Action;

/// How the machine stood at OPSKIP/ON.
struct Before {
    spindle: SpindleBefore,
    coolant: CoolantBefore,
    tool: Option<u32>,
    was_at_top_of_z: bool,
}

#[derive(Default)]
pub struct BlockDelete(Option<Before>);

impl BlockDelete {
    pub fn switch(
        &mut self,
        on: bool,
        position: &mut Position,
        cutting: &mut Cutting,
        tooling: &mut Tooling,
        out: &mut Output,
    ) -> Outcome {
        if out.target.profile.format.block_delete.is_none() {
            out.warn_of_lack("block delete", "OPSKIP has no effect");
            return Ok(());
        }
        if on == self.0.is_some() {
            return Ok(());
        }
        if let Some(before) = self.0.take() {
            cutting.spindle.allow_for_skipping(before.spindle);
            cutting.coolant.allow_for_skipping(before.coolant);
            position.allow_for_skipping(before.was_at_top_of_z);
            if before.tool != out.setup().tool {
                tooling.allow_for_skipping();
            }
        } else {
            self.0 = Some(Before {
                spindle: cutting.spindle.before_skipping(),
                coolant: cutting.coolant.before_skipping(),
                tool: out.setup().tool,
                was_at_top_of_z: position.is_at_top_of_z(),
            });
        }
        out.send(Action::BlockDelete(on))
    }
}
