//! `cl-diff`: whether two streams cut the same path in the same way, however each is divided into moves.

mod coupling;
mod findings;
mod legs;
mod options;
mod state;

pub use findings::{Comparison, Deviation, Mismatch, Spot};
pub use options::Options;

use crate::cl::Records;
use crate::diag::{Failed, Log};
use legs::Legs;

/// Each stream has a log of its own, since each numbers its sources from 0. A failure says which stream it is in.
pub fn compare<'a>(
    inputs: [(&'a mut dyn Records, &'a mut Log); 2],
    options: &Options,
) -> Result<Comparison, (usize, Failed)> {
    let [first, second] = inputs;
    let first = Legs::open(first, None, options).map_err(|failed| (0, failed))?;
    let (units, tolerance) = first.measure();
    let second = Legs::open(second, Some((units, tolerance)), options).map_err(|failed| (1, failed))?;
    let found = coupling::closest([first, second], tolerance, options)?;
    // Floating-point rounding is no difference.
    let within = |deviation: Deviation, limit: f64| deviation.size <= limit * (1.0 + 1e-6);
    Ok(Comparison {
        units,
        tolerance,
        tip: found.tip,
        axis: found.axis,
        tips_agree: within(found.tip, tolerance),
        axes_agree: within(found.axis, options.angle),
        mismatch: found.mismatch.map(|mismatch| (*mismatch).clone()),
    })
}
