//! REGION: surfaces finished in passes inside an outline.

use super::calculator::Calculator;
use crate::cl::instruction::Region;
use crate::diag::{Diagnostic, Failed, Log};

impl Calculator<'_> {
    pub(super) fn region(&mut self, _order: &Region, _log: &mut Log) -> Result<(), Failed> {
        Err(Diagnostic::error("REGION cannot be worked out yet").into())
    }
}
