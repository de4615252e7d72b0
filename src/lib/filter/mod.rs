//! Records in, records out: the filters, and the work on paths that the stages share. `docs/filters.md` has their promises.

pub mod compare;
pub(crate) mod drilling;
pub(crate) mod errands;
pub mod linearize;
pub(crate) mod rotary;
pub mod transform;
pub mod weed;

use crate::cl::{Record, Records};
use crate::diag::{Failed, Log};

/// Gives every record to `take`. An error that has no place gets the record's.
fn each_record(
    input: &mut dyn Records,
    log: &mut Log,
    mut take: impl FnMut(Record, &mut Log) -> Result<(), Failed>,
) -> Result<(), Failed> {
    while let Some(record) = input.read(log)? {
        let place = record.place;
        take(record, log).map_err(|failed| failed.at(place))?;
    }
    Ok(())
}
