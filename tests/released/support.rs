//! Small paths for the tests of behaviour, made through the library alone.

use cltape::cl::{Record, Records, Tracker};
use cltape::diag::Log;
use cltape::geom::Vec3;
use cltape::import::Importer;
use cltape::machine::{self, Profile};

/// CL text for one cut, which ends at X12.
pub const CUT: &str = "SPINDL/900,CLW\nRAPID\nGOTO/0,0,9\nFEDRAT/200\nGOTO/12,5,0";

/// The records of some CL statements, in millimetres.
pub fn path(statements: &str) -> Vec<Record> {
    let text = format!("UNITS/MM\n{statements}\nFINI\n");
    all(Importer::open(text.as_bytes(), "part.cls", &Default::default()).unwrap())
}

pub fn all(mut records: impl Records) -> Vec<Record> {
    let mut log = Log::default();
    std::iter::from_fn(|| records.read(&mut log).unwrap()).collect()
}

/// Where each move ends.
pub fn tips(records: &[Record]) -> Vec<Vec3> {
    let (mut tracker, mut tips) = (Tracker::default(), vec![]);
    for record in records {
        let followed = tracker.follow(record, |_, step| {
            tips.push(step.end.tip);
            Ok::<(), ()>(())
        });
        followed.unwrap();
    }
    tips
}

pub fn profile(name: &str) -> Profile {
    machine::load(name, &mut Log::default()).unwrap()
}
