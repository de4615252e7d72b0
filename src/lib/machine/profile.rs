//! What a profile says. `docs/machines.md` explains each key.

use super::Template;
use crate::cl::Units;
use serde::Deserialize;

/// A machine and its control.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    #[serde(skip)]
    pub(crate) name: String,
    #[serde(default)]
    pub(crate) description: String,
    /// What its output has been checked against.
    #[serde(default)]
    pub(crate) checked: String,
    /// The MACHIN statements that select it.
    #[serde(default)]
    pub(crate) machin: Vec<String>,
    pub(crate) format: Format,
    #[serde(default)]
    pub(crate) feed: Feeds,
    pub(crate) comments: Option<Comments>,
    pub(crate) arcs: Option<Arcs>,
    pub(crate) blocks: Blocks,
}

impl Profile {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn description(&self) -> &str {
        &self.description
    }

    /// What its output has been checked against.
    pub fn checked(&self) -> &str {
        &self.checked
    }

    /// The units of the tape, for a stream in `stream` units.
    pub(crate) fn units(&self, stream: Units) -> Units {
        self.format.units.map_or(stream, |units| if units == UnitName::Inch { Units::Inch } else { Units::Millimetre })
    }

    pub(crate) fn decimals(&self, units: Units) -> usize {
        usize::from(if units == Units::Inch { self.format.decimals.inch } else { self.format.decimals.mm })
    }

    /// The first key whose value cannot work, and why.
    pub(super) fn fault(&self) -> Option<(&'static str, &'static str)> {
        let (format, number) = (&self.format, self.feed.number.as_ref());
        let positive = |value: f64| value > 0.0 && value.is_finite();
        let faults = [
            (format.decimals.inch.max(format.decimals.mm) > 8, "decimals", "at most 8 decimals can be written"),
            (
                format.longest_increment.is_some_and(|length| !positive(length - 0.01)),
                "longest_increment",
                "it must be more than 0.01",
            ),
            (
                format.longest_increment.is_some() && format.units.is_none(),
                "longest_increment",
                "a length needs `units` to be stated",
            ),
            (format.longest_line < 60, "longest_line", "a block needs 60 characters or more"),
            (self.feed.rapid.is_some_and(|rate| !positive(rate)), "rapid", "it must be more than zero"),
            (self.feed.rapid.is_some() && format.units.is_none(), "rapid", "a speed needs `units` to be stated"),
            (
                number
                    .is_some_and(|number| !positive(number.factor) || number.largest < 100 || !positive(number.error)),
                "number",
                "the factor and the error must be more than zero, and the largest number 100 or more",
            ),
            (
                number.is_some() && self.arcs.is_some(),
                "number",
                "a feedrate number is written for straight moves only; leave out [arcs]",
            ),
            (
                format.longest_increment.is_some() && self.arcs.is_some(),
                "longest_increment",
                "only straight moves are split; leave out [arcs]",
            ),
        ];
        faults.into_iter().find(|fault| fault.0).map(|(_, key, why)| (key, why))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum UnitName {
    Inch,
    Mm,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Format {
    units: Option<UnitName>,
    decimals: Decimals,
    pub decimal_point: bool,
    pub plus_sign: bool,
    pub separator: String,
    /// Whether G and F words hold until they are changed.
    pub modal: bool,
    pub incremental: bool,
    pub longest_increment: Option<f64>,
    /// Zero for no N words.
    pub sequence_step: u32,
    pub longest_line: usize,
}

impl Default for Format {
    fn default() -> Self {
        Format {
            units: None,
            decimals: Decimals { inch: 4, mm: 3 },
            decimal_point: true,
            plus_sign: false,
            separator: " ".into(),
            modal: true,
            incremental: false,
            longest_increment: None,
            sequence_step: 0,
            longest_line: 250,
        }
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Decimals {
    inch: u8,
    mm: u8,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Feeds {
    pub number: Option<FeedNumber>,
    /// Length per minute.
    pub rapid: Option<f64>,
}

/// F as `factor` times the feed over the block's length: a whole number from 1 to `largest`, within `error` of true.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FeedNumber {
    pub factor: f64,
    pub largest: u32,
    pub error: f64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Comments {
    pub open: String,
    #[serde(default)]
    pub close: String,
    /// Starts of comments that the control obeys.
    #[serde(default)]
    pub active: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Arcs {
    pub clockwise: String,
    pub anticlockwise: String,
    pub planes: Planes,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Planes {
    xy: Option<String>,
    zx: Option<String>,
    yz: Option<String>,
}

impl Planes {
    /// The word for the plane that is square to X (0), Y (1) or Z (2).
    pub fn word(&self, normal: usize) -> Option<&str> {
        [&self.yz, &self.zx, &self.xy][normal].as_deref()
    }
}

/// What is left out, the machine cannot do.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Blocks {
    pub rapid: String,
    pub line: String,
    #[serde(default)]
    pub leader: Vec<String>,
    #[serde(default)]
    pub trailer: Vec<String>,
    pub start: Option<Template>,
    pub inch: Option<Template>,
    pub mm: Option<Template>,
    pub tool_change: Option<Template>,
    pub spindle_clockwise: Option<Template>,
    pub spindle_anticlockwise: Option<Template>,
    pub spindle_off: Option<Template>,
    pub mist: Option<Template>,
    pub flood: Option<Template>,
    pub coolant_off: Option<Template>,
    pub dwell: Option<Template>,
    pub stop: Template,
    pub optional_stop: Option<Template>,
    pub end: Template,
    pub end_and_rewind: Option<Template>,
}
