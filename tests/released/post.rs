//! `cltape::post`, as it was released.

use crate::checks::AutoTraits;
use crate::support::{CUT, path, profile};
use cltape::cl::Records;
use cltape::diag::{Failed, Log, Sources};
use cltape::machine::Profile;
use cltape::post::{Listing, Options, Posted, Proof, post};
use std::fmt::Debug;
use std::io::Write;

implements!(Listing: AutoTraits);
const _: fn(Listing, &mut Sources, &mut dyn Write) -> Result<(), Failed> = Listing::write;

implements!(Proof: AutoTraits);

open_struct!(Options { machine: Option<Profile>, feed: Option<f64>, listing: bool, proof: bool });
implements!(Options: Clone, Debug, Default, AutoTraits);

open_struct!(Posted { profile: Profile, listing: Option<Listing>, proof: Option<Proof> });
implements!(Posted: AutoTraits);

const _: fn(&mut dyn Records, &Options, &mut dyn Write, &mut Log) -> Result<Posted, Failed> = post;

#[test]
fn a_path_becomes_g_code_and_a_listing() {
    let (mut options, mut log, mut program, mut listing) = (Options::default(), Log::default(), vec![], vec![]);
    (options.machine, options.listing) = (Some(profile("grbl")), true);
    let posted = post(&mut path(CUT).into_iter(), &options, &mut program, &mut log).unwrap();
    posted.listing.unwrap().write(&mut log.sources, &mut listing).unwrap();
    assert!(posted.proof.is_none());
    assert!([program, listing].iter().all(|text| String::from_utf8_lossy(text).contains("X12")));
}
