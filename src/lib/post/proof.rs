//! What the postprocessor keeps so that `--verify` can check its tape.

use super::messages::RateChanges;
use crate::cl::{Body, Content, Ending, Feed, Motion, Reader, Record, Records, Runs, Sink, Units, Writer};
use crate::diag::{Outcome, Place};
use crate::geom::{Pose, Vec3};
use crate::spool;
use std::collections::BTreeMap;
use std::io::{BufReader, Seek};

/// What the tape was meant to do, for [`crate::verify::verify`].
pub struct Proof {
    pub(crate) input: InputCopy,
    pub(crate) record: VerifyRecord,
    pub(crate) roles: Roles,
    /// Of the tape.
    pub(crate) units: Units,
    pub(crate) rates: RateChanges,
}

/// Why a block is on the tape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Programmed,
    /// A move that the input does not have, such as the way to a tool change.
    Added,
    /// A rapid that SET/RAPFED has made a feed move.
    RapidAtFeed,
    /// The user's own code, from INSERT, AUXFUN or PREFUN.
    Inserted,
}

/// The role of every line of the tape, as the first line of each run that has one role.
#[derive(Default)]
pub(crate) struct Roles(Vec<(u32, Role)>);

impl Roles {
    /// The lines after the first `lines` have this role.
    #[inline]
    pub fn change(&mut self, lines: u32, role: Role) {
        if self.0.last().is_none_or(|last| last.1 != role) {
            self.0.pop_if(|last| last.0 > lines);
            self.0.push((lines + 1, role));
        }
    }

    pub fn of(&self, line: u32) -> Role {
        self.0[..self.0.partition_point(|run| run.0 <= line)].last().map_or(Role::Programmed, |run| run.1)
    }

    pub fn has(&self, role: Role) -> bool {
        self.0.iter().any(|run| run.1 == role)
    }
}

/// A stream that waits in a temporary file.
struct Spooled(Runs<Writer<spool::File>>);

impl Default for Spooled {
    fn default() -> Spooled {
        Spooled(Runs::new(Writer::new(spool::file(), Content::CutterLocations)))
    }
}

impl Spooled {
    fn records(mut self) -> Outcome<impl Records> {
        self.0.flush()?;
        let mut file = self.0.sink.finish(Ending::Whole)?;
        file.rewind()?;
        Reader::new(BufReader::new(file))
    }
}

/// The input, with what the postprocessor takes it to imply.
pub(crate) struct InputCopy {
    /// The copy, or the reason why the tape is not meant to follow the input as it stands.
    stream: Result<Spooled, &'static str>,
    pub units: Units,
}

impl InputCopy {
    pub fn new(units: Units) -> InputCopy {
        InputCopy { stream: Ok(Spooled::default()), units }
    }

    pub fn put(&mut self, record: Record) -> Outcome {
        self.stream.as_mut().map_or(Ok(()), |stream| stream.0.put(record))
    }

    /// From here on, the tape is not meant to follow the input as it stands.
    pub fn abandon(&mut self, why: &'static str) {
        self.stream = Err(why);
    }

    /// The records of the copy, or the reason why it was abandoned.
    pub fn records(self) -> Result<Outcome<impl Records>, &'static str> {
        self.stream.map(Spooled::records)
    }
}

/// The rounded path that the blocks were written for, and what a reader must know to follow them.
#[derive(Default)]
pub(crate) struct VerifyRecord {
    path: Spooled,
    /// The last feed that was written to `path`, as length per minute.
    feed: Option<f64>,
    /// Where an incremental machine's tool is set before the tape is run.
    pub start: Option<Vec3>,
    pub tool_lengths: BTreeMap<u32, f64>,
    /// The largest LINTOL that was in force as a rotary axis moved; infinite if it was off.
    pub linearization: f64,
    /// Whether any block's end follows from an angle, and so may miss its point in `path` by rounding.
    pub has_inexact_end: bool,
}

impl VerifyRecord {
    pub fn put(&mut self, place: Place, body: Body) -> Outcome {
        self.path.0.put(Record { place, body })
    }

    pub fn point(&mut self, motion: Motion, place: Place, pose: Pose) -> Outcome {
        self.path.0.point(motion, place, pose)
    }

    /// For the cuts that follow.
    pub fn set_feed(&mut self, place: Place, rate: f64) -> Outcome {
        if self.feed.replace(rate) == Some(rate) { Ok(()) } else { self.put(place, Body::Feed(Feed::PerMinute(rate))) }
    }

    pub fn records(self) -> Outcome<impl Records> {
        self.path.records()
    }
}
