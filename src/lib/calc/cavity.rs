//! POCKET with an outline.

use super::calculator::Calculator;
use crate::cl::instruction::Cavity;
use crate::diag::{Diagnostic, Failed, Log};

impl Calculator<'_> {
    pub(super) fn cavity(&mut self, _order: &Cavity, _log: &mut Log) -> Result<(), Failed> {
        Err(Diagnostic::error("a POCKET with an outline cannot be worked out yet").into())
    }
}
