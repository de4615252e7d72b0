//! `cltape::filter::weed`, as it was released.

use crate::checks::AutoTraits;
use crate::support::path;
use cltape::cl::{Records, Sink};
use cltape::diag::{Failed, Log};
use cltape::filter::weed::{Options, Tally, weed};
use std::fmt::Debug;

open_struct!(Options { tolerance: Option<f64>, angle: f64, arcs: bool });
implements!(Options: Clone, Debug, Default, AutoTraits);

open_struct!(Tally { before: u64, lines: u64, arcs: u64 });
implements!(Tally: Clone, Copy, Debug, Default, PartialEq, Eq, AutoTraits);

const _: fn(&mut dyn Records, &Options, &mut dyn Sink, &mut Log) -> Result<Tally, Failed> = weed;

#[test]
fn cuts_in_line_become_one() {
    let mut input = path("FROM/0,0,0\nGOTO/1,0,0\nGOTO/2,0,0\nGOTO/3,0,0").into_iter();
    let tally = weed(&mut input, &Options::default(), &mut vec![], &mut Log::default()).unwrap();
    assert_eq!((tally.before, tally.lines, tally.arcs), (3, 1, 0));
}
