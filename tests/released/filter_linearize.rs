//! `cltape::filter::linearize`, as it was released.

use crate::checks::AutoTraits;
use crate::support::{path, tips};
use cltape::cl::{Records, Sink};
use cltape::diag::{Failed, Log};
use cltape::filter::linearize::{Options, linearize};
use cltape::machine::Profile;
use std::fmt::Debug;

open_struct!(Options<'a> { tolerance: Option<f64>, cycles: bool, longest: Option<f64>, machine: Option<&'a Profile> });
implements!(Options<'static>: Clone, Debug, Default, AutoTraits);

const _: fn(&mut dyn Records, &Options<'_>, &mut dyn Sink, &mut Log) -> Result<(), Failed> = linearize;

#[test]
fn a_long_cut_is_split_evenly() {
    let (mut options, mut split) = (Options::default(), vec![]);
    options.longest = Some(4.0);
    linearize(&mut path("FROM/0,0,0\nGOTO/7,0,0").into_iter(), &options, &mut split, &mut Log::default()).unwrap();
    assert_eq!(Vec::from_iter(tips(&split).iter().map(|tip| tip.x)), [0.0, 3.5, 7.0]);
}
