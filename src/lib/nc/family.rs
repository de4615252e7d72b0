//! Whose habits a control has, where its profile does not spell them out.

use super::templates::written;
use crate::machine::{ControlKind, Profile};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    LinuxCnc,
    Grbl,
    /// Haas too.
    Fanuc,
    Sinumerik,
    Klartext,
    /// A control of the tape era: it has only the codes that its profile names.
    Hardwired,
    /// The codes that all word-address controls share.
    Plain,
}

impl Family {
    pub fn of(profile: &Profile) -> Family {
        match profile.control {
            ControlKind::LinuxCnc => Family::LinuxCnc,
            ControlKind::Grbl => Family::Grbl,
            ControlKind::Fanuc => Family::Fanuc,
            ControlKind::Sinumerik => Family::Sinumerik,
            ControlKind::Heidenhain => Family::Klartext,
            ControlKind::Hardwired => Family::Hardwired,
            ControlKind::Generic => Family::Plain,
        }
    }
}

/// Whether the profile's programs lie between `%` lines.
pub fn has_percent(profile: &Profile) -> bool {
    let blocks = &profile.blocks;
    let ends = [&blocks.leader, &blocks.heading, &blocks.footing, &blocks.trailer];
    ends.into_iter().flatten().flat_map(written).any(|block| block.starts_with('%'))
}
