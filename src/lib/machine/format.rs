//! How a control wants its numbers, blocks, comments and arcs written: `[format]`, `[comments]` and `[arcs]`.

use crate::cl::Units;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Syntax {
    #[default]
    WordAddress,
    Klartext,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum UnitName {
    Inch,
    Mm,
}

impl From<UnitName> for Units {
    fn from(name: UnitName) -> Units {
        if name == UnitName::Inch { Units::Inch } else { Units::Millimetre }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Format {
    pub(super) units: Option<UnitName>,
    pub(super) decimals: Decimals,
    pub angle_decimals: u8,
    pub decimal_point: bool,
    /// Whether ten is written `X10.` rather than `X10`.
    pub trailing_point: bool,
    /// Whether a length with no point counts least input increments, so that `X10` means 0.010 mm.
    pub bare_numbers_are_counts: bool,
    pub plus_sign: bool,
    pub separator: String,
    /// Whether G and F words hold until they are changed.
    pub modal: bool,
    pub incremental: bool,
    pub longest_increment: Option<f64>,
    /// Zero for no N words.
    pub sequence_step: u32,
    /// The largest N word. After it, the numbers start again.
    pub largest_sequence: Option<u32>,
    pub longest_line: usize,
    /// The mark, usually `/`, of a block that the block-delete switch skips.
    pub block_delete: Option<String>,
    pub program_number: u32,
    pub largest_tool: Option<u32>,
    /// Whether `tool_length` joins the next block that has a Z, as in `G43 H1 Z25.`
    pub length_with_z: bool,
    /// Whether the program is read from reels of tape, and not held in memory.
    pub reels: bool,
}

impl Default for Format {
    fn default() -> Self {
        Format {
            units: None,
            decimals: Decimals { inch: 4, mm: 3 },
            angle_decimals: 3,
            decimal_point: true,
            trailing_point: true,
            bare_numbers_are_counts: false,
            plus_sign: false,
            separator: " ".into(),
            modal: true,
            incremental: false,
            longest_increment: None,
            sequence_step: 0,
            largest_sequence: None,
            longest_line: 250,
            block_delete: None,
            program_number: 1000,
            largest_tool: None,
            length_with_z: false,
            reels: false,
        }
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Decimals {
    pub inch: u8,
    pub mm: u8,
}

impl Decimals {
    pub(super) fn of(self, units: Units) -> usize {
        usize::from(if units == Units::Inch { self.inch } else { self.mm })
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Comments {
    pub open: String,
    #[serde(default)]
    pub close: String,
    /// Prefixes, such as `MSG`, that make the control act on a comment.
    #[serde(default)]
    pub active: Vec<String>,
    /// The prefix that makes the control show a comment to the operator.
    #[serde(default)]
    pub message: String,
    #[serde(default)]
    pub capitals: bool,
    /// The only characters that may be written, besides letters, digits and the blank.
    pub allowed: Option<String>,
    /// Characters that the control acts on even inside a comment.
    #[serde(default)]
    pub forbidden: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Arcs {
    pub clockwise: String,
    pub anticlockwise: String,
    pub planes: Planes,
    #[serde(default = "yes")]
    pub helix: bool,
    /// In millimetres: by how much the control lets an arc's radius differ at its two ends.
    #[serde(default = "strictest_radius_error")]
    pub radius_error: f64,
}

fn yes() -> bool {
    true
}

fn strictest_radius_error() -> f64 {
    0.005
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Planes {
    xy: Option<String>,
    zx: Option<String>,
    yz: Option<String>,
}

impl Planes {
    /// The G-code of the plane whose normal is X (0), Y (1) or Z (2).
    pub fn word(&self, normal: usize) -> Option<&str> {
        [&self.yz, &self.zx, &self.xy][normal].as_deref()
    }
}
