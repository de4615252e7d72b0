//! What the postprocessor keeps so that its tape can be proved.

use crate::cl::{Content, Ending, Reader, Record, Records, Runs, Sink, Units, Writer};
use crate::diag::Failed;
use crate::geom::Vec3;
use crate::spool;
use std::collections::BTreeMap;
use std::io::{BufReader, Seek};

/// Why a block is on the tape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Programmed,
    /// A move that the input does not have, such as the way to a tool change.
    Added,
    /// A rapid that SET/RAPFED has made a feed move.
    Traverse,
    /// The user's own code.
    Inserted,
}

/// A stream that waits in a temporary file.
pub(crate) struct Spooled(pub Runs<Writer<spool::File>>);

impl Spooled {
    pub fn new() -> Spooled {
        Spooled(Runs::new(Writer::new(spool::file(), Content::CutterLocations)))
    }

    pub fn put(&mut self, record: Record) -> Result<(), Failed> {
        self.0.put(record)
    }

    pub fn records(mut self) -> Result<impl Records, Failed> {
        self.0.flush()?;
        let mut file = self.0.sink.finish(Ending::Whole)?;
        file.rewind()?;
        Reader::new(BufReader::new(file))
    }
}

/// What the tape was meant to do, for [`crate::verify::verify`].
pub struct Proof {
    /// The input and its units, or why the tape is not meant to follow it as it stands.
    pub(crate) input: Result<(Spooled, Units), &'static str>,
    /// The path that the blocks were written for, after rounding.
    pub(crate) plan: Spooled,
    /// The first line of the tape that has each role.
    pub(crate) roles: Vec<(u32, Role)>,
    pub(crate) units: Units,
    /// Of an incremental machine.
    pub(crate) start: Option<Vec3>,
    pub(crate) tool_lengths: BTreeMap<u32, f64>,
    /// The largest LINTOL that was in force as a rotary axis moved; infinite if none was.
    pub(crate) linearization: f64,
    /// Whether every block leads to exactly the point in the plan.
    pub(crate) is_exact: bool,
    pub(crate) slowed: bool,
    pub(crate) hastened: bool,
}
