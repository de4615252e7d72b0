//! `cltape::cl::print`, as it was released.

use crate::checks::AutoTraits;
use crate::support::path;
use cltape::cl::Records;
use cltape::cl::print::{Format, print};
use cltape::diag::{Failed, Log};
use std::fmt::Debug;
use std::io::Write;

open_enum!(Format { Text, Csv, Json, Summary });
implements!(Format: Clone, Copy, Debug, Default, PartialEq, Eq, AutoTraits);

const _: fn(&mut dyn Records, Format, &mut dyn Write, &mut Log) -> Result<(), Failed> = print;

#[test]
fn a_path_prints_as_a_header_and_a_row_a_move() {
    let mut text = vec![];
    print(&mut path("FROM/0,0,0\nGOTO/1,2,3").into_iter(), Format::Csv, &mut text, &mut Log::default()).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert_eq!(Vec::from_iter(text.lines().map(|row| row.split(',').next().unwrap())), ["move", "from", "feed"]);
}
