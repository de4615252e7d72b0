//! `apt-calc`: instruction records to cutter locations.

mod area;
mod calculator;
mod cavity;
mod copy;
mod cut;
mod event;
mod explain;
mod moves;
mod output;
mod path;
mod pocket;
mod progress;
mod region;
mod setup;
mod solver;
mod startup;
mod swarf;
mod tool;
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
}

/// Works out the path. When a motion is impossible, `sink` has been given the path up to the failure.
pub fn calculate(input: &mut dyn Records, sink: &mut dyn Sink, options: Options, log: &mut Log) -> Result<(), Failed> {
    let mut calculator = Calculator::new(sink, options.trace.map(|trace| trace as _));
    let mut run = || {
        while let Some(record) = input.read(log)? {
            calculator.take(record, log)?;
        }
        Ok(calculator.transfers.finish()?)
    };
    let outcome = run();
    let released = calculator.output.release(log);
    outcome.and(released)
}
