//! What a comparison finds.

use crate::cl::Units;
use crate::diag::Place;
use crate::geom::Vec3;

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

/// What [`compare`](super::compare) found.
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
    /// Whether `axis` is within [`Options::angle`](super::Options::angle).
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
