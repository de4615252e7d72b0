//! The top of a stream, which names the machine, the units and the part before any block can be written.

use crate::cl::print::Statement;
use crate::cl::{Body, Meaning, Record, Records, Text, TextKind, Units};
use crate::diag::{Diagnostic, Log, Outcome, Place};
use crate::machine::{self, Profile};

/// Records that may come before the MACHIN statement that selects the machine.
const MOST_BEFORE_MACHIN: usize = 2000;

pub struct Preamble {
    /// Those that have been read, and have still to be posted.
    pub records: Vec<Record>,
    pub profile: Profile,
    pub units: Units,
    pub part_name: String,
}

/// Reads until the machine is known and the moves begin. `profile` overrides MACHIN.
pub fn read(input: &mut dyn Records, mut profile: Option<Profile>, log: &mut Log) -> Outcome<Preamble> {
    let (mut records, mut first_machin) = (vec![], None);
    let (mut units, mut part_name, mut is_moving) = (None, None, false);
    while (profile.is_none() || !is_moving) && records.len() < MOST_BEFORE_MACHIN {
        let Some(record) = input.read(log)? else { break };
        if let Body::Units(stated) = record.body {
            units.get_or_insert(stated);
        } else if let Body::Text(Text { kind: TextKind::PartName, text }) = &record.body {
            part_name.get_or_insert_with(|| text.clone());
        } else if let (Body::Command(command), None) = (&record.body, &profile)
            && command.meaning() == Meaning::Machine
        {
            profile = machine::for_machin(command);
            first_machin.get_or_insert_with(|| (record.place, Statement(command).to_string()));
        }
        is_moving |= matches!(record.body, Body::From(_) | Body::Goto(_));
        records.push(record);
    }
    let profile = profile.ok_or_else(|| no_machine(first_machin))?;
    let units = units.ok_or_else(|| Diagnostic::error("the stream does not state its units"))?;
    Ok(Preamble { records, profile, units, part_name: part_name.unwrap_or_default() })
}

fn no_machine(machin: Option<(Place, String)>) -> Diagnostic {
    let error = match machin {
        Some((place, named)) => Diagnostic::error(format!("there is no profile for this machine, {named}")).at(place),
        None => Diagnostic::error("no machine is named"),
    };
    let names: Vec<_> = machine::built_in_names().collect();
    error.help(format!(
        "choose one with --machine, with MACHIN at the top of the program, or with a deck's postprocessor card: {}",
        names.join(", ")
    ))
}
