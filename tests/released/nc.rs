//! `cltape::nc`, as it was released.

use crate::checks::AutoTraits;
use crate::support::{all, profile, tips};
use cltape::cl::{Records, Units};
use cltape::diag::Failed;
use cltape::geom::Vec3;
use cltape::machine::Profile;
use cltape::nc::{Options, Reader};
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::io::Read;

open_struct!(Options {
    start: Option<Vec3>,
    units: Option<Units>,
    tool_lengths: BTreeMap<u32, f64>,
    block_ends_only: bool,
    block_delete: bool,
});
implements!(Options: Clone, Debug, Default, AutoTraits);

implements!(Reader<'static>: Records, Unpin);

fn reader_open<'a>(
    input: impl Read + 'a,
    name: &str,
    profile: &'a Profile,
    options: &Options,
) -> Result<Reader<'a>, Failed> {
    Reader::open(input, name, profile, options)
}

#[test]
fn incremental_g_code_becomes_a_path() {
    let (grbl, program) = (profile("grbl"), "G21 G90 G0 X1 Y2 Z3\nG91 G1 X10 F100\nM30\n");
    let reader = Reader::open(program.as_bytes(), "part.nc", &grbl, &Options::default()).unwrap();
    assert_eq!(tips(&all(reader)).last(), Some(&Vec3::new(11.0, 2.0, 3.0)));
}
