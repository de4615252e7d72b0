//! Decides whether a file is in millimetres or inches.

use crate::cl::Units;
use crate::diag::{Diagnostic, Outcome, refuse};

const FEED_WORDS: [(&str, Units); 4] =
    [("IPM", Units::Inch), ("IPR", Units::Inch), ("MMPM", Units::Millimetre), ("MMPR", Units::Millimetre)];

/// The word in capitals and its length unit, if it is one of IPM, IPR, MMPM and MMPR.
pub fn of_feed_word(word: &str) -> Option<(&'static str, Units)> {
    FEED_WORDS.into_iter().find(|known| known.0.eq_ignore_ascii_case(word.trim()))
}

/// The units that a word such as `MM` or `INCHES` names.
pub fn named(word: &str) -> Option<Units> {
    match &*word.trim().to_ascii_uppercase() {
        "MM" | "MILLIMETRES" | "MILLIMETERS" | "METRIC" => Some(Units::Millimetre),
        "IN" | "INCH" | "INCHES" => Some(Units::Inch),
        _ => None,
    }
}

fn plural(units: Units) -> &'static str {
    if units == Units::Inch { "inches" } else { "millimetres" }
}

/// What the start of a file says about its units.
#[derive(Clone, Copy)]
pub struct UnitClues {
    /// From a UNITS statement, or a table's header.
    pub stated: Option<Units>,
    /// The unit of the first feed, from [`of_feed_word`].
    pub feed: Option<(&'static str, Units)>,
    /// For a file that gives no clue.
    pub default: Units,
}

/// How the units are known.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    Stated,
    Flag,
    Assumed,
}

/// The units of the whole file. They cannot change part way through.
#[derive(Clone, Copy)]
pub struct FileUnits {
    units: Units,
    basis: Basis,
}

impl FileUnits {
    /// Takes the file's own statement, or else `--units`, or else a guess, which comes with a warning.
    pub fn decide(clues: UnitClues, flag: Option<Units>) -> Outcome<(FileUnits, Option<Diagnostic>)> {
        let (units, why) = match (clues.stated, flag, clues.feed) {
            (Some(stated), Some(flag), _) if stated != flag => {
                return refuse(
                    format!("the file says that it is in {}, and --units says {}", plural(stated), plural(flag)),
                    "--units is for a file that does not say; to convert, use cl-transform --units",
                );
            }
            (Some(units), ..) => return Ok((FileUnits { units, basis: Basis::Stated }, None)),
            (_, Some(units), _) => return Ok((FileUnits { units, basis: Basis::Flag }, None)),
            (.., Some((word, units))) => (units, format!("its feeds are in {word}")),
            _ if clues.default == Units::Inch => (clues.default, "that is APT's default".into()),
            _ => (clues.default, "a wrong guess then makes the part too small rather than too large".into()),
        };
        let warning = format!("the file does not state its units; {} are assumed, because {why}", plural(units));
        let warning = Diagnostic::warning(warning).help("give them with cl-import --units mm or --units inch");
        Ok((FileUnits { units, basis: Basis::Assumed }, Some(warning)))
    }

    pub fn get(self) -> Units {
        self.units
    }

    pub fn are_stated(self) -> bool {
        self.basis == Basis::Stated
    }

    /// Whether only `--units` gives them.
    pub fn are_from_flag(self) -> bool {
        self.basis == Basis::Flag
    }

    /// Checks the word of a UNITS statement.
    pub fn check_statement(self, word: &str) -> Outcome {
        match named(word) {
            None => refuse("these units are not known", "the units are MM or INCHES"),
            Some(units) if units == self.units => Ok(()),
            Some(_) => refuse(
                format!("the file has been in {} up to here", plural(self.units)),
                "its units cannot change: split it, or say what they are with cl-import --units",
            ),
        }
    }

    /// Checks a feed's unit. If the file's units were only guessed, a feed in the other unit puts the guess in doubt.
    pub fn check_feed(self, (word, units): (&str, Units)) -> Outcome {
        if units == self.units || self.basis != Basis::Assumed {
            return Ok(());
        }
        refuse(
            format!("this feed is in {word}, but the file was taken to be in {}", plural(self.units)),
            "say which with cl-import --units mm or --units inch",
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Units::{Inch, Millimetre};

    fn decide(stated: Option<Units>, flag: Option<Units>, feed: &str) -> Option<(FileUnits, bool)> {
        let decided = FileUnits::decide(UnitClues { stated, feed: of_feed_word(feed), default: Millimetre }, flag);
        decided.ok().map(|(units, warning)| (units, warning.is_some()))
    }

    #[test]
    fn a_statement_or_the_flag_outranks_the_feed_and_a_guess_warns() {
        let decide = |stated, flag, feed| decide(stated, flag, feed).map(|(units, warns)| (units.get(), warns));
        assert_eq!(decide(Some(Inch), None, "MMPM"), Some((Inch, false)));
        assert_eq!(decide(None, Some(Inch), "MMPM"), Some((Inch, false)));
        assert_eq!(decide(None, None, "ipr"), Some((Inch, true)));
        assert_eq!(decide(None, None, ""), Some((Millimetre, true)));
        assert_eq!(decide(Some(Inch), Some(Millimetre), ""), None);
    }

    #[test]
    fn a_feed_in_the_other_unit_is_an_error_only_after_a_guess() {
        let takes_ipm = |flag| decide(None, flag, "").unwrap().0.check_feed(("IPM", Inch)).is_ok();
        assert_eq!([Some(Millimetre), None].map(takes_ipm), [true, false]);
    }
}
