//! The controls that a profile can name with its `control` key.

use super::format::Syntax;
use serde::Deserialize;

/// A make of control. Its codes and its quirks are in `nc/dialects/controls.rs`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ControlKind {
    LinuxCnc,
    Grbl,
    /// Haas too.
    Fanuc,
    Sinumerik,
    Heidenhain,
    /// A control of the paper-tape era, which has only the codes that its profile names.
    Hardwired,
    /// The G-codes that all word-address controls share.
    #[default]
    Generic,
}

impl ControlKind {
    pub(super) fn syntax(self) -> Syntax {
        if self == ControlKind::Heidenhain { Syntax::Klartext } else { Syntax::WordAddress }
    }
}
