//! Which units a file is in.

use super::statement::split_major;
use super::{Dialect, Outcome, refuse};
use crate::cl::Units;
use crate::diag::Diagnostic;

/// What the start of a file shows.
#[derive(Default)]
pub struct Clues {
    pub stated: Option<Units>,
    /// The first feed's unit.
    pub feed: Option<(&'static str, Units)>,
}

/// The units, and how they are known.
pub struct Settled {
    pub units: Units,
    pub basis: Basis,
    pub warning: Option<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Basis {
    Stated,
    Flag,
    Assumed,
}

const FEED_WORDS: [(&str, Units); 4] =
    [("IPM", Units::Inch), ("IPR", Units::Inch), ("MMPM", Units::Millimetre), ("MMPR", Units::Millimetre)];

pub fn of_feed_word(word: &str) -> Option<(&'static str, Units)> {
    FEED_WORDS.into_iter().find(|known| known.0.eq_ignore_ascii_case(word.trim()))
}

pub fn named(word: &str) -> Option<Units> {
    match &*word.trim().to_ascii_uppercase() {
        "MM" | "MILLIMETRES" | "MILLIMETERS" | "METRIC" => Some(Units::Millimetre),
        "IN" | "INCH" | "INCHES" => Some(Units::Inch),
        _ => None,
    }
}

pub fn plural(units: Units) -> &'static str {
    if units == Units::Inch { "inches" } else { "millimetres" }
}

impl Clues {
    pub fn in_listing(head: &str) -> Clues {
        let mut clues = Clues::default();
        for (major, rest) in head.lines().map(|line| split_major(line.split('$').next().unwrap_or(""))) {
            match &*major {
                "UNITS" | "UNIT" => clues.stated = clues.stated.or(named(rest)),
                "FEDRAT" | "CYCLE" => clues.feed = clues.feed.or(rest.split(',').find_map(of_feed_word)),
                _ => {}
            }
        }
        clues
    }
}

pub fn settle(clues: &Clues, flag: Option<Units>, dialect: Dialect) -> Outcome<Settled> {
    let (units, why) = match (clues.stated, flag, clues.feed) {
        (Some(stated), Some(flag), _) if stated != flag => {
            return refuse(
                format!("the file says that it is in {}, and --units says {}", plural(stated), plural(flag)),
                "--units is for a file that does not say; to convert, use cl-transform --units",
            );
        }
        (Some(units), ..) => return Ok(Settled { units, basis: Basis::Stated, warning: None }),
        (_, Some(units), _) => return Ok(Settled { units, basis: Basis::Flag, warning: None }),
        (.., Some((word, units))) => (units, format!("its feeds are in {word}")),
        _ if matches!(dialect, Dialect::Classic | Dialect::Ibm | Dialect::Cltape) => {
            (Units::Inch, "that is APT's default".into())
        }
        _ => (Units::Millimetre, "nothing in it tells, and that makes the smaller part".into()),
    };
    let warning = format!("the file does not state its units; {} are assumed, because {why}", plural(units));
    let warning = Diagnostic::warning(warning).help("settle it with cl-import --units mm or --units inch");
    Ok(Settled { units, basis: Basis::Assumed, warning: Some(warning) })
}
