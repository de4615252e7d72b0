//! `cl-diff`: whether two streams cut the same path in the same way, however each is divided into moves.

mod coupling;
mod legs;
mod state;

use crate::cl::{Records, Units};
use crate::diag::{Failed, Log, Place};
use crate::geom::Vec3;
use legs::Legs;

/// What [`compare`] holds to be the same, and how closely.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// In the first stream's units; [`Units::fine_tolerance`] if there is none.
    pub tolerance: Option<f64>,
    /// For the tool axis, in degrees.
    pub angle: f64,
    /// The fraction by which feeds and spindle speeds may differ.
    pub rates: f64,
    /// Leave aside feeds, rapids, tools and the spindle.
    pub path_only: bool,
    /// Hold the pecks of a hole to be the same too. Controls measure them from different levels.
    pub pecks: bool,
    /// Hold coolant, compensation, length registers, dwells, stops and work offsets to be the same too.
    pub commands: bool,
    /// Let the second stream be slower than the first, or give a rate where the first has none.
    pub(crate) may_be_slower: bool,
    /// Of the tolerance, for the chords of arcs.
    pub(crate) chord_share: f64,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            tolerance: None,
            angle: 0.05,
            rates: 0.02,
            path_only: false,
            pecks: false,
            commands: false,
            may_be_slower: false,
            chord_share: 0.01,
        }
    }
}

/// A moment of the comparison.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Spot {
    /// The move in hand in each stream.
    pub places: [Place; 2],
    /// Where each has the tool, in the first stream's units.
    pub tips: [Vec3; 2],
}

/// How far apart the two paths are at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Deviation {
    /// A length in the first stream's units, or degrees.
    pub size: f64,
    /// Where.
    pub spot: Spot,
}

/// Something other than the path that differs, in words for each stream.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mismatch {
    /// Its name, for a person to read.
    pub what: &'static str,
    /// What each stream has.
    pub values: [String; 2],
    /// Where.
    pub spot: Spot,
}

/// What [`compare`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The first stream's, which every length here is in.
    pub units: Units,
    /// The one that was used for the tips.
    pub tolerance: f64,
    /// The largest between the tips.
    pub tip: Deviation,
    /// The largest between the tool axes, in degrees.
    pub axis: Deviation,
    /// Whether `tip` is within the tolerance.
    pub tips_agree: bool,
    /// Whether `axis` is within [`Options::angle`].
    pub axes_agree: bool,
    /// The first, if there is any.
    pub mismatch: Option<Mismatch>,
}

impl Comparison {
    /// Whether the tips, the axes and all else that was compared agree.
    pub fn agrees(&self) -> bool {
        self.tips_agree && self.axes_agree && self.mismatch.is_none()
    }
}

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
    // The last digits of a double are no difference.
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
