//! `cltape::siegel`, as it was released.

use crate::checks::AutoTraits;
use cltape::cl::{Body, Sink, Speed};
use cltape::diag::{Failed, Log};
use cltape::siegel::{Options, translate};
use std::fmt::Debug;
use std::path::Path;

open_struct!(Options { spindle_speed: Option<f64> });
implements!(Options: Clone, Debug, Default, AutoTraits);

const _: fn(&str, Option<&Path>, &Options, &mut dyn Sink, &mut Log) -> Result<(), Failed> = translate;

#[test]
fn the_spindle_speed_comes_from_the_options() {
    let (mut options, mut records) = (Options::default(), vec![]);
    options.spindle_speed = Some(1200.0);
    translate(include_str!("../../samples/rocker.sgl"), None, &options, &mut records, &mut Log::default()).unwrap();
    let is_asked = |body: &Body| matches!(body, Body::Spindle(spindle) if spindle.speed == Some(Speed::Rpm(1200.0)));
    assert!(records.iter().any(|record| is_asked(&record.body)));
}
