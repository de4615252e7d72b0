//! Whose habits a control has, where its profile does not spell them out.

use super::templates::written;
use crate::machine::{Field, Profile, Syntax, Template};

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
    /// Told from marks that a profile passes on to those that extend it.
    pub fn of(profile: &Profile) -> Family {
        let blocks = &profile.blocks;
        let says = |template: &Option<Template>, code| template.iter().flat_map(written).any(|it| it.contains(code));
        let comments = profile.comments.as_ref();
        let is_active = |start: &str| comments.is_some_and(|style| style.active.iter().any(|active| active == start));
        if profile.syntax == Syntax::Klartext {
            Family::Klartext
        } else if profile.feed.number.is_some() {
            Family::Hardwired
        } else if says(&blocks.mm, "G71") || is_active("$PATH") {
            Family::Sinumerik
        } else if comments.is_some_and(|style| style.forbidden.contains("?!~")) {
            Family::Grbl
        } else if profile.format.bare_numbers_are_counts {
            Family::Fanuc
        } else if says(&blocks.start, "G91.1") || is_active("AXIS,") {
            Family::LinuxCnc
        } else if blocks.leader.as_ref().is_some_and(|leader| leader.has(Field::Number)) {
            Family::Fanuc
        } else {
            Family::Plain
        }
    }
}

/// Whether the profile's programs lie between `%` lines.
pub fn has_percent(profile: &Profile) -> bool {
    let blocks = &profile.blocks;
    let ends = [&blocks.leader, &blocks.heading, &blocks.footing, &blocks.trailer];
    ends.into_iter().flatten().flat_map(written).any(|block| block.starts_with('%'))
}
