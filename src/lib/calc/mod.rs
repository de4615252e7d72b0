//! `apt-calc`: instruction records to cutter locations.
//!
//! `calculator` hands each instruction to the part that it concerns. `state` holds the modal settings and the cutter's
//! position. `contour` works out GO, GOFWD and their kin with the `solver`; `area` puts REGION and POCKET to the
//! strategies in `surfacing`. Their moves go through `output`, and `explain` says why a motion is impossible.

mod area;
mod calculator;
mod contour;
mod explain;
mod output;
mod solver;
mod state;
mod statement;
mod step;
mod transfer;

use crate::cl::{Records, Sink};
use crate::diag::{Failed, Log};
use calculator::Calculator;

/// How [`calculate`] runs.
#[derive(Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Where to write the solver's steps.
    pub trace: Option<&'a mut dyn std::io::Write>,
    /// After a failure, add figures that show its place and its surfaces.
    pub draw_failure: bool,
}

/// Works out the path. When a motion is impossible, `sink` has been given the path up to the failure.
pub fn calculate(input: &mut dyn Records, sink: &mut dyn Sink, options: Options, log: &mut Log) -> Result<(), Failed> {
    Calculator::new(sink, options.trace.map(|trace| trace as _), options.draw_failure).run(input, log)
}
