//! A tool's input as records, from either a binary stream or an imported file.

use crate::cl::{Ending, Reader, Record, Records};
use crate::diag::{Failed, Log};
use crate::import::Importer;
use std::io::Read;

/// Records that are being read.
pub struct Stream(Kind);

enum Kind {
    Binary(Reader<Box<dyn Read>>),
    Imported(Box<Importer<'static>>),
}

impl Stream {
    pub(super) fn binary(reader: Reader<Box<dyn Read>>) -> Stream {
        Stream(Kind::Binary(reader))
    }

    pub(super) fn imported(importer: Importer<'static>) -> Stream {
        Stream(Kind::Imported(Box::new(importer)))
    }

    /// How a binary stream ended, once it has.
    pub(super) fn ending(&self) -> Option<Ending> {
        if let Kind::Binary(reader) = &self.0 { reader.ending() } else { None }
    }

    /// Replaces a failure by its cause, if the rest of the stream shows that an earlier stage failed or that it is
    /// damaged. Reading to the end also spares the earlier stage a closed pipe.
    pub fn explain<T>(&mut self, outcome: Result<T, Failed>) -> Result<T, Failed> {
        match (&mut self.0, &outcome) {
            (Kind::Binary(reader), Err(Failed::With(_) | Failed::Logged)) => reader.drain().and(outcome),
            _ => outcome,
        }
    }
}

impl Records for Stream {
    fn read(&mut self, log: &mut Log) -> Result<Option<Record>, Failed> {
        match &mut self.0 {
            Kind::Binary(reader) => reader.read(log),
            Kind::Imported(importer) => importer.read(log),
        }
    }
}
