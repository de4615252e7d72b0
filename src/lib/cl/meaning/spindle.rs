//! The words of a SPINDL besides its speed and direction, which its record keeps as they came.

use super::kinds::GearRange;
use crate::cl::command::{Parameter, Spindle};

/// One of those words, read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SpindleOption<'a> {
    /// MAXRPM.
    SpeedLimit(f64),
    /// How the stopped spindle is held, with the angle in degrees if one is given.
    Hold(SpindleHold, Option<f64>),
    /// RANGE. `None` if it names no gear.
    Range(Option<GearRange>),
    /// Not understood: a word, or `None` for a stray number.
    Unread(Option<&'a str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindleHold {
    /// ORIENT: M19.
    Oriented,
    /// LOCK.
    Locked,
    /// KEYLCK: locked at its drive key.
    LockedAtKey,
    /// NEUTRL or NEUTRE.
    Neutral,
}

impl SpindleHold {
    const WORDS: [(&str, SpindleHold); 5] = [
        ("ORIENT", SpindleHold::Oriented),
        ("LOCK", SpindleHold::Locked),
        ("KEYLCK", SpindleHold::LockedAtKey),
        ("NEUTRE", SpindleHold::Neutral),
        ("NEUTRL", SpindleHold::Neutral),
    ];

    pub fn named(word: &str) -> Option<SpindleHold> {
        SpindleHold::WORDS.iter().find(|row| row.0 == word).map(|row| row.1)
    }

    pub fn word(self) -> &'static str {
        SpindleHold::WORDS.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }
}

impl Spindle {
    pub(crate) fn options(&self) -> impl Iterator<Item = SpindleOption<'_>> {
        let mut fields = &self.rest[..];
        std::iter::from_fn(move || {
            let (word, rest) = fields.split_first()?;
            let (word, number) = (word.word(), rest.first().and_then(Parameter::number));
            fields = &rest[usize::from(number.is_some())..];
            Some(match (word, number, word.and_then(SpindleHold::named)) {
                (Some("MAXRPM"), Some(rpm), _) => SpindleOption::SpeedLimit(rpm),
                (_, angle, Some(hold)) => SpindleOption::Hold(hold, angle),
                (Some("RANGE"), ..) if !rest.is_empty() => {
                    fields = &rest[1..];
                    SpindleOption::Range(GearRange::named(&rest[0]))
                }
                _ => SpindleOption::Unread(word),
            })
        })
    }
}
