//! `cltape::apt`, as it was released.

use crate::checks::AutoTraits;
use cltape::apt::{Options, translate};
use cltape::cl::Sink;
use cltape::diag::{Failed, Log};
use std::fmt::Debug;
use std::path::{Path, PathBuf};

open_struct!(Options {
    overrides: Vec<(String, f64)>,
    search_path: Vec<PathBuf>,
    most_statements: u64,
    deepest_call: usize,
});
implements!(Options: Clone, Debug, Default, AutoTraits);

const _: fn(&str, Option<&Path>, &Options, &mut dyn Sink, &mut Log) -> Result<Vec<PathBuf>, Failed> = translate;

#[test]
fn a_faulty_program_gives_no_records() {
    let mut records = vec![];
    let outcome = translate("GOTO/NOWHERE\nFINI\n", None, &Options::default(), &mut records, &mut Log::default());
    assert!(outcome.is_err() && records.is_empty());
}
