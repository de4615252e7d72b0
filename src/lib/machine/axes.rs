//! A machine's axes as its profile lists them: `[axes]` and `[kinematics]`.

use super::template::Template;
use serde::{Deserialize, Deserializer};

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

    /// The key of this axis in `[clamps]`, such as `baxis`.
    pub fn clamp_key(self) -> String {
        format!("{}axis", self.text().to_lowercase())
    }

    pub fn text(self) -> &'static str {
        ["X", "Y", "Z", "A", "B", "C"][self as usize]
    }
}

/// Figures are lengths for a linear axis, and degrees for a rotary one.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct MachineAxis {
    #[serde(deserialize_with = "exactly")]
    pub travel: Option<[f64; 2]>,
    /// Where the work's origin is along `travel`.
    pub origin: f64,
    /// The top speed, per minute.
    pub speed: Option<f64>,
    #[serde(deserialize_with = "exactly")]
    pub direction: Option<[f64; 3]>,
    #[serde(deserialize_with = "exactly")]
    pub pivot: [f64; 3],
}

/// Reads a list of exactly `N` numbers. The TOML reader alone would ignore any extra ones.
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
    /// Degrees by which the tool axis may stray between two points.
    pub axis_tolerance: Option<f64>,
    /// The length of a tool that has no TLSET.
    pub tool_length: Option<f64>,
    /// How far the tool backs out along its axis before a rewind.
    pub clearance: Option<f64>,
    pub tcp: Option<Tcp>,
}

/// The blocks that switch tool centre point control (G43.4, G234, M128, TRAORI) on and off.
///
/// Under TCP, X, Y and Z are the tool tip in part coordinates, and the control keeps the tip on its line.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tcp {
    pub on: Template,
    pub off: Template,
}
