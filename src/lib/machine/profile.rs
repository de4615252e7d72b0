//! A machine profile. `docs/profiles.md` explains each key.

use super::axes::{Chain, Letter, MachineAxis};
use super::blocks::{Blocks, Clamp, Compensation, Cycles};
use super::control::ControlKind;
use super::format::{Arcs, Comments, Format, Syntax, UnitName};
use super::speeds::{Dynamics, Feeds, Spindle};
use crate::cl::Units;
use serde::Deserialize;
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
    /// These three keys are used while the profile is loaded, and are listed here so that they are not refused.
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
    /// Decides which codes `nc-read` accepts. `migration` supplies it for a profile that does not.
    #[serde(default)]
    pub(crate) control: ControlKind,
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

    /// Decimal places in a position.
    pub(crate) fn decimals(&self, units: Units) -> usize {
        self.format.decimals.of(units)
    }

    /// The least input increment, such as 0.001 mm.
    pub(crate) fn least_increment(&self, units: Units) -> f64 {
        10f64.powi(-(self.decimals(units) as i32))
    }

    pub(crate) fn feed_decimals(&self, units: Units) -> usize {
        self.feed.decimals.unwrap_or(self.format.decimals).of(units)
    }
}
