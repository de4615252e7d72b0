//! `apt-calc`: instruction records to cutter locations.

mod area;
mod calculator;
mod cavity;
mod copy;
mod cut;
mod event;
mod explain;
mod failure;
mod limit;
mod motions;
mod moves;
mod output;
mod over_mesh;
mod path;
mod pocket;
mod progress;
mod region;
mod sections;
mod setup;
mod smooth;
mod solver;
mod startup;
mod swarf;
mod terrain;
mod tool;
mod trail;
mod transfer;
mod writer;

use crate::cl::{Records, Sink};
use crate::diag::{Failed, Log};
use calculator::Calculator;

/// How [`calculate`] runs.
#[derive(Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Where to tell the solver's steps.
    pub trace: Option<&'a mut dyn std::io::Write>,
    /// After a failure, add figures that show its place and its surfaces.
    pub draw_failure: bool,
}

/// Works out the path. When a motion is impossible, `sink` has been given the path up to the failure.
pub fn calculate(input: &mut dyn Records, sink: &mut dyn Sink, options: Options, log: &mut Log) -> Result<(), Failed> {
    let mut calculator = Calculator::new(sink, options.trace.map(|trace| trace as _));
    calculator.transfers.keeps_record = options.draw_failure;
    let mut run = || {
        while let Some(record) = input.read(log)? {
            calculator.take(record, log)?;
        }
        Ok(calculator.transfers.finish()?)
    };
    let outcome = run();
    let released = calculator.output.release(log);
    let outcome = outcome.and(released);
    if let (Err(Failed::With(error)), true) = (&outcome, options.draw_failure) {
        let statement = calculator.transfers.in_hand.take();
        calculator.draw_failure(statement.as_ref(), error, log)?;
    }
    outcome
}
