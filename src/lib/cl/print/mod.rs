//! The printed forms of a stream.

mod json;
mod printer;
mod summary;
mod table;
mod text;

use super::Records;
use crate::diag::{Failed, Log};
use printer::Printer;
use std::io::Write;

pub(crate) use text::{HEADING, Statement};

/// The printed forms. `docs/cl-format.md` describes each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// APT CL source
    #[default]
    Text,
    /// A row for each move
    Csv,
    /// An array with an object for each move and command
    Json,
    /// Counts, extent, lengths and time
    Summary,
}

/// Prints a stream. One that fails is printed as far as it goes, and never made to look whole.
pub fn print(input: &mut dyn Records, format: Format, out: &mut dyn Write, log: &mut Log) -> Result<(), Failed> {
    let mut printer: Box<dyn Printer> = match format {
        Format::Text => Box::new(text::ClText::new(out)?),
        Format::Csv => Box::new(table::Table::new(out)?),
        Format::Json => Box::<json::Array>::default(),
        Format::Summary => Box::<summary::Summary>::default(),
    };
    let outcome = loop {
        match input.read(log) {
            Ok(Some(record)) => printer.print(&record, out)?,
            end => break end.map(drop),
        }
    };
    printer.finish(outcome.is_ok(), out)?;
    outcome
}
