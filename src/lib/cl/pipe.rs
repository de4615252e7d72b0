//! The two ends by which stages are joined.

use super::Record;
use crate::diag::{Failed, Log};

/// Whatever takes records.
pub trait Sink {
    /// Takes the next record. After a failure, give it no more.
    fn put(&mut self, record: Record) -> Result<(), Failed>;
}

impl Sink for Vec<Record> {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        self.push(record);
        Ok(())
    }
}

impl Sink for std::collections::VecDeque<Record> {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        self.push_back(record);
        Ok(())
    }
}

impl<S: Sink + ?Sized> Sink for &mut S {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        S::put(self, record)
    }
}

/// Whatever gives records.
pub trait Records {
    /// The next record, or `None` once the input has ended whole. Source files are noted in `log`.
    fn read(&mut self, log: &mut Log) -> Result<Option<Record>, Failed>;
}

impl Records for std::vec::IntoIter<Record> {
    fn read(&mut self, _log: &mut Log) -> Result<Option<Record>, Failed> {
        Ok(self.next())
    }
}
