//! Lengths of tape.

use crate::cl::LONGEST_LEADER;
use std::str::FromStr;

pub(super) const ROWS_IN_AN_INCH: u64 = 10;

/// A length of tape. It is read from a number of inches, or from one that ends in `in`, `ft`, `mm` or `m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    rows: u64,
}

impl Length {
    /// The same as `parse`, within the limit for a leader.
    #[doc(hidden)]
    pub fn leader(text: &str) -> Result<Length, String> {
        let length: Length = text.parse()?;
        let fits = length.rows as f64 <= LONGEST_LEADER * ROWS_IN_AN_INCH as f64;
        fits.then_some(length).ok_or_else(|| format!("a leader is at most {LONGEST_LEADER} inches"))
    }

    pub(super) fn of_rows(rows: u64) -> Length {
        Length { rows }
    }

    pub(super) fn rows(self) -> u64 {
        self.rows
    }

    /// Rounds down to whole rows.
    pub(super) fn inches(inches: f64) -> Length {
        Length { rows: (inches * ROWS_IN_AN_INCH as f64 + 1e-6) as u64 }
    }
}

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Length, String> {
        let units = [("in", 1.0), ("ft", 12.0), ("mm", 1.0 / 25.4), ("m", 1000.0 / 25.4), ("", 1.0)];
        let text = text.to_ascii_lowercase();
        let inches = units
            .into_iter()
            .find_map(|(unit, inches)| Some(crate::text::parse_number(text.strip_suffix(unit)?.trim())? * inches));
        (inches.filter(|inches| (0.0..1e12).contains(inches)).map(Length::inches))
            .ok_or_else(|| "expected inches, or a length such as 300ft or 90m".into())
    }
}
