//! Feeds, spindle speeds and servo limits: `[feed]`, `[spindle]` and `[dynamics]`.

use super::format::Decimals;
use super::template::Template;
use serde::Deserialize;

/// Speeds are lengths per minute.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Feeds {
    pub number: Option<FeedNumber>,
    pub(super) decimals: Option<Decimals>,
    pub rapid: Option<f64>,
    pub slowest: Option<f64>,
    pub fastest: Option<f64>,
    /// Whether F counts tenths of an inch, in a program in inches.
    pub inch_tenths: bool,
    pub inverse_time: Option<InverseTime>,
    pub ranges: Vec<Range>,
}

/// The feedrate number of early controls.
///
/// F is `factor` times the feed over the block's length: a whole number from 1 to `largest`, within `error` of true.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FeedNumber {
    pub factor: f64,
    pub largest: u32,
    pub error: f64,
}

/// Inverse time (G93): F is one over the block's time in minutes.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct InverseTime {
    pub on: String,
    pub off: String,
    pub decimals: u8,
    pub largest: f64,
    /// Whether it is used for every cut, and not only those in which a rotary axis moves.
    #[serde(default)]
    pub always: bool,
}

/// A gear range, and the blocks that select it. Ranges are listed from the slowest.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Range {
    pub fastest: f64,
    pub blocks: Template,
}

/// Speeds are in revolutions per minute.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Spindle {
    /// The speed for SPINDL/ON when the program has given none.
    pub default: f64,
    pub slowest: Option<f64>,
    pub fastest: Option<f64>,
    pub ranges: Vec<Range>,
}

impl Default for Spindle {
    fn default() -> Self {
        Spindle { default: 500.0, slowest: None, fastest: None, ranges: vec![] }
    }
}

/// Servo limits, for a control that has no look-ahead.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Dynamics {
    /// Lengths per second per second.
    pub acceleration: Option<f64>,
    /// The gain of the position loop, per second.
    pub gain: Option<f64>,
    /// MCHTOL, until the program gives one.
    pub tolerance: Option<f64>,
    pub blocks_per_second: Option<f64>,
}
