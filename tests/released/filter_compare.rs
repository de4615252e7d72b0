//! `cltape::filter::compare`, as it was released.

use crate::checks::AutoTraits;
use crate::support::path;
use cltape::cl::{Records, Units};
use cltape::diag::{Failed, Log, Place};
use cltape::filter::compare::{Comparison, Deviation, Mismatch, Options, Spot, compare};
use cltape::geom::Vec3;
use std::fmt::Debug;

open_struct!(Options { tolerance: Option<f64>, angle: f64, rates: f64, path_only: bool, pecks: bool, commands: bool });
implements!(Options: Clone, Debug, Default, AutoTraits);

open_struct!(Spot { places: [Place; 2], tips: [Vec3; 2] });
implements!(Spot: Clone, Copy, Debug, Default, PartialEq, AutoTraits);

open_struct!(Deviation { size: f64, spot: Spot });
implements!(Deviation: Clone, Copy, Debug, Default, PartialEq, AutoTraits);

open_struct!(Mismatch { what: &'static str, values: [String; 2], spot: Spot });
implements!(Mismatch: Clone, Debug, PartialEq, AutoTraits);

open_struct!(Comparison {
    units: Units,
    tolerance: f64,
    tip: Deviation,
    axis: Deviation,
    tips_agree: bool,
    axes_agree: bool,
    mismatch: Option<Mismatch>,
});
implements!(Comparison: Clone, Debug, PartialEq, AutoTraits);
const _: fn(&Comparison) -> bool = Comparison::agrees;

fn call_compare<'a>(
    inputs: [(&'a mut dyn Records, &'a mut Log); 2],
    options: &Options,
) -> Result<Comparison, (usize, Failed)> {
    compare(inputs, options)
}

#[test]
fn paths_half_a_millimetre_apart_do_not_agree() {
    let [mut one, mut other] =
        ["FROM/0,0,0\nGOTO/9,0,0", "FROM/0,0,0\nGOTO/9,0.5,0"].map(|text| path(text).into_iter());
    let found = compare([(&mut one, &mut Log::default()), (&mut other, &mut Log::default())], &Options::default());
    let found = found.unwrap();
    assert!(!found.agrees() && (found.tip.size - 0.5).abs() < 0.01, "{found:?}");
}
