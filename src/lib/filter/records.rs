//! Reading a stream, as every filter does.

use crate::cl::{Body, Record, Records, Units};
use crate::diag::{Diagnostic, Log, Outcome, Place};

/// Gives every record to `take`. An error that has no place gets the record's.
pub fn each_record(
    input: &mut dyn Records,
    log: &mut Log,
    mut take: impl FnMut(Record, &mut Log) -> Outcome,
) -> Outcome {
    while let Some(record) = input.read(log)? {
        let place = record.place;
        take(record, log).map_err(|failed| failed.at(place))?;
    }
    Ok(())
}

/// Reads as far as the stream's units. Only records that hold no length may come first, and those go to `pass_on`.
pub fn read_units(
    input: &mut dyn Records,
    log: &mut Log,
    mut pass_on: impl FnMut(Record) -> Outcome,
) -> Outcome<(Place, Units)> {
    while let Some(record) = input.read(log)? {
        if let Body::Units(units) = record.body {
            return Ok((record.place, units));
        } else if !matches!(record.body, Body::Source(_) | Body::Text(_) | Body::Unknown { .. }) {
            break;
        }
        pass_on(record)?;
    }
    Err(Diagnostic::error("the stream does not state its units").into())
}
