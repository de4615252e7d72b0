//! `cltape::filter::transform`, as it was released.

use crate::checks::AutoTraits;
use crate::support::{path, tips};
use cltape::cl::{Records, Sink, Units};
use cltape::diag::{Failed, Log};
use cltape::filter::transform::{Operation, Options, transform};
use cltape::geom::{Affine, Vec3};
use std::fmt::Debug;

variants!(Operation { Map(Affine), Convert(Units), Repeat(u32) });
implements!(Operation: Clone, Copy, Debug, PartialEq, AutoTraits);

open_struct!(Options { operations: Vec<Operation>, tolerance: Option<f64> });
implements!(Options: Clone, Debug, Default, AutoTraits);

const _: fn(&mut dyn Records, &Options, &mut dyn Sink, &mut Log) -> Result<(), Failed> = transform;

#[test]
fn operations_act_in_order() {
    let (mut options, mut moved) = (Options::default(), vec![]);
    options.operations = vec![Operation::Map(Affine::translation(Vec3::x())), Operation::Map(Affine::scaling(2.0))];
    transform(&mut path("GOTO/1,2,3").into_iter(), &options, &mut moved, &mut Log::default()).unwrap();
    assert_eq!(tips(&moved), [Vec3::new(4.0, 4.0, 6.0)]);
}
