//! What the importer needs from the reader of a file format.

use crate::diag::Outcome;
use crate::import::builder::Builder;
use crate::import::builder::units::UnitClues;

#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    More,
    /// The file has ended, and is complete.
    Ended,
}

pub trait Form {
    /// What `head`, the start of the file, says about its units.
    fn unit_clues(&self, head: &str) -> UnitClues;

    /// Whether the file has Source records of its own, as `cl-print`'s text does.
    fn declares_sources(&self) -> bool {
        false
    }

    /// Reads a statement, a row or a record, or a short run of them. Not to be called after [`Progress::Ended`].
    fn step(&mut self, out: &mut Builder) -> Outcome<Progress>;

    /// The line that was read last, for a message to quote. It is empty in a binary file.
    fn current_line(&self) -> &str {
        ""
    }
}
