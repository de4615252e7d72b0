//! What a profile says. `docs/profiles.md` explains each key.

use super::blocks::{Blocks, Clamp, Compensation, Cycles};
use super::{Kinematics, Template};
use crate::cl::Units;
use serde::{Deserialize, Deserializer};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// A machine and its control. Its lengths and speeds are in the units that `lengths` names.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    #[serde(skip)]
    pub(crate) name: String,
    #[serde(skip)]
    pub(super) files: Vec<PathBuf>,
    /// The catalogue acts on these three.
    #[serde(default, rename = "extends")]
    _extends: Option<String>,
    #[serde(default, rename = "without")]
    _without: Vec<String>,
    #[serde(default, rename = "machin")]
    _machin: Vec<String>,
    #[serde(default)]
    pub(crate) description: String,
    /// What its output has been checked against.
    #[serde(default)]
    pub(crate) checked: String,
    #[serde(default)]
    pub(crate) syntax: Syntax,
    pub(super) lengths: Option<UnitName>,
    #[serde(default)]
    pub(crate) format: Format,
    #[serde(default)]
    pub(crate) feed: Feeds,
    #[serde(default)]
    pub(crate) spindle: Spindle,
    pub(crate) comments: Option<Comments>,
    pub(crate) arcs: Option<Arcs>,
    pub(crate) blocks: Blocks,
    pub(crate) cycles: Option<Cycles>,
    pub(crate) compensation: Option<Compensation>,
    /// By the word that follows CLAMP, in lower case.
    #[serde(default)]
    pub(crate) clamps: BTreeMap<String, Clamp>,
    #[serde(default)]
    pub(crate) axes: BTreeMap<Letter, MachineAxis>,
    pub(crate) kinematics: Option<Chain>,
    pub(crate) dynamics: Option<Dynamics>,
}

impl Profile {
    /// What messages and listings call the machine.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its own file and those that it extends; none for a built-in profile.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The machine and its control, in a line.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// What its output has been checked against.
    pub fn checked(&self) -> &str {
        &self.checked
    }

    /// The units of the tape, for a stream in `stream` units.
    pub(crate) fn units(&self, stream: Units) -> Units {
        self.format.units.map_or(stream, Units::from)
    }

    /// One of the profile's lengths or speeds, in `units`.
    pub(crate) fn length(&self, length: f64, units: Units) -> f64 {
        self.lengths.or(self.format.units).map_or(Units::Millimetre, Units::from).convert(length, units)
    }

    pub(crate) fn decimals(&self, units: Units) -> usize {
        self.format.decimals.of(units)
    }

    /// The length of a position's last digit.
    pub(crate) fn unit(&self, units: Units) -> f64 {
        10f64.powi(-(self.decimals(units) as i32))
    }

    pub(crate) fn feed_decimals(&self, units: Units) -> usize {
        self.feed.decimals.unwrap_or(self.format.decimals).of(units)
    }

    /// With its lengths in `units`. A machine with no rotary axes has one too.
    pub(crate) fn kinematics(&self, units: Units) -> Kinematics {
        Kinematics::new(self, units)
    }
}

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
    /// Whether a whole number ends with its point.
    pub trailing_point: bool,
    /// Whether the control reads a length that has no point as a count of least increments.
    pub bare_numbers_are_counts: bool,
    pub plus_sign: bool,
    pub separator: String,
    /// Whether G and F words hold until they are changed.
    pub modal: bool,
    pub incremental: bool,
    pub longest_increment: Option<f64>,
    /// Zero for no N words.
    pub sequence_step: u32,
    /// After it, the numbers start again.
    pub largest_sequence: Option<u32>,
    pub longest_line: usize,
    /// What marks a block that the operator can skip.
    pub block_delete: Option<String>,
    pub program_number: u32,
    pub largest_tool: Option<u32>,
    /// Whether `tool_length` goes in the block that next gives Z.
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
    fn of(self, units: Units) -> usize {
        usize::from(if units == Units::Inch { self.inch } else { self.mm })
    }
}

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

/// F as `factor` times the feed over the block's length: a whole number from 1 to `largest`, within `error` of true.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FeedNumber {
    pub factor: f64,
    pub largest: u32,
    pub error: f64,
}

/// F as one over the block's minutes.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct InverseTime {
    pub on: String,
    pub off: String,
    pub decimals: u8,
    pub largest: f64,
    /// For every cut, and not only those in which a rotary axis moves.
    #[serde(default)]
    pub always: bool,
}

/// A gear. They are listed from the lowest.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Range {
    pub fastest: f64,
    pub blocks: Template,
}

/// In revolutions per minute.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Spindle {
    /// For a SPINDL/ON that no speed has come before.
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

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Comments {
    pub open: String,
    #[serde(default)]
    pub close: String,
    /// Starts of comments that the control obeys.
    #[serde(default)]
    pub active: Vec<String>,
    /// The start that makes the control show a comment to the operator.
    #[serde(default)]
    pub message: String,
    #[serde(default)]
    pub capitals: bool,
    /// The only signs that may be written, besides letters, digits and the blank.
    pub allowed: Option<String>,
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
    /// The word for the plane that is square to X (0), Y (1) or Z (2).
    pub fn word(&self, normal: usize) -> Option<&str> {
        [&self.yz, &self.zx, &self.xy][normal].as_deref()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Letter {
    X,
    Y,
    Z,
    A,
    B,
    C,
}

impl Letter {
    pub const LINEAR: [Letter; 3] = [Letter::X, Letter::Y, Letter::Z];

    pub const ALL: [Letter; 6] = [Letter::X, Letter::Y, Letter::Z, Letter::A, Letter::B, Letter::C];

    /// Its key among the clamps.
    pub fn clamp_key(self) -> String {
        format!("{}axis", self.text().to_lowercase())
    }

    pub fn text(self) -> &'static str {
        ["X", "Y", "Z", "A", "B", "C"][self as usize]
    }
}

/// In lengths, or in degrees.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct MachineAxis {
    #[serde(deserialize_with = "exactly")]
    pub travel: Option<[f64; 2]>,
    /// Where the work's origin is along `travel`.
    pub origin: f64,
    /// For each minute.
    pub speed: Option<f64>,
    #[serde(deserialize_with = "exactly")]
    pub direction: Option<[f64; 3]>,
    #[serde(deserialize_with = "exactly")]
    pub pivot: [f64; 3],
}

/// The TOML reader would pass over further numbers in silence.
fn exactly<'de, D: Deserializer<'de>, T: From<[f64; N]>, const N: usize>(list: D) -> Result<T, D::Error> {
    let numbers = <[f64; N]>::try_from(Vec::deserialize(list)?);
    numbers.map(T::from).map_err(|_| serde::de::Error::custom(format!("this is a list of {N} numbers")))
}

/// The rotary axes, each list in order from the part towards the tool.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Chain {
    pub table: Vec<Letter>,
    pub head: Vec<Letter>,
    /// LINTOL, until the program gives one.
    pub tolerance: Option<f64>,
    /// In degrees.
    pub axis_tolerance: Option<f64>,
    /// For tools that have no set length.
    pub tool_length: Option<f64>,
    /// How far the tool backs out along its axis before a rewind.
    pub clearance: Option<f64>,
    pub tip_control: Option<TipControl>,
}

/// The control keeps the tip on its line itself, and X, Y and Z are the tip's place in the part.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TipControl {
    pub on: Template,
    pub off: Template,
}

/// For a control that does not look ahead.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Dynamics {
    /// Lengths per second per second.
    pub acceleration: Option<f64>,
    /// The position loop's, per second.
    pub gain: Option<f64>,
    /// MCHTOL, until the program gives one.
    pub tolerance: Option<f64>,
    pub blocks_per_second: Option<f64>,
}
