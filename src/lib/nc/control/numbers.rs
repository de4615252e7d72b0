//! What a program's numbers stand for: lengths, angles, feeds and times.

use super::output::Output;
use super::units::{ProgramUnits, UnitsInForce};
use crate::cl::{Feed, Units};
use crate::diag::{Outcome, refuse};
use crate::gcode::Number;
use crate::machine::{Field, Profile};
use crate::nc::dialects::dialect_of;
use crate::nc::warning::Warning;

/// Reads numbers in the machine's format and the units in force. Lengths come out in the stream's units.
pub struct Numbers<'c, 'a> {
    profile: &'a Profile,
    units: &'c mut ProgramUnits<'a>,
    out: &'c mut Output,
}

impl<'c, 'a> Numbers<'c, 'a> {
    pub(super) fn new(profile: &'a Profile, units: &'c mut ProgramUnits<'a>, out: &'c mut Output) -> Self {
        Numbers { profile, units, out }
    }

    pub fn warn(&mut self, warning: Warning) {
        self.out.warn(warning);
    }

    /// A number that, if it has no decimal point, may count least input increments: `X10` for 0.010 mm.
    pub fn scaled(&mut self, number: Number, decimals: usize) -> f64 {
        let format = &self.profile.format;
        if number.has_point || number.value == 0.0 || format.decimal_point && !format.bare_numbers_are_counts {
            return number.value;
        }
        if format.decimal_point {
            self.out.warn(Warning::LengthWithoutPoint);
        }
        number.value / 10f64.powi(decimals as i32)
    }

    pub fn length(&mut self, number: Number) -> Outcome<f64> {
        let UnitsInForce { stream, lengths, .. } = self.units.require(self.out)?;
        Ok(lengths.convert(self.scaled(number, self.profile.decimals(lengths)), stream))
    }

    pub fn optional_length(&mut self, number: Option<Number>) -> Outcome<Option<f64>> {
        number.map(|number| self.length(number)).transpose()
    }

    /// The length or the degrees in the word of the axis with this index.
    pub fn coordinate(&mut self, axis: usize, number: Number) -> Outcome<f64> {
        if axis < 3 { self.length(number) } else { Ok(self.scaled(number, self.profile.format.angle_decimals.into())) }
    }

    /// A dwell, written where the profile has `field`.
    pub fn seconds(&self, number: Number, field: Field) -> Outcome<f64> {
        if number.value < 0.0 {
            return refuse("a dwell cannot be negative", "take off its sign");
        }
        let is_milliseconds = field == Field::Milliseconds;
        if is_milliseconds && number.has_point && dialect_of(self.profile.control).whole_speeds_and_dwells {
            return refuse("this dwell counts milliseconds, and cannot have a point", "write P500 for half a second");
        }
        let is_count = self.profile.format.bare_numbers_are_counts && !number.has_point;
        Ok(if is_milliseconds || is_count { number.value / 1000.0 } else { number.value })
    }

    /// An F as a length per minute or per revolution.
    pub fn rate(&mut self, number: Number) -> Outcome<f64> {
        let (UnitsInForce { stream, lengths, feeds }, profile) = (self.units.require(self.out)?, self.profile);
        if feeds != lengths {
            self.out.warn(Warning::FeedUnitsNotSet);
        }
        if profile.format.bare_numbers_are_counts && profile.format.decimal_point && !number.has_point {
            self.out.warn(Warning::FeedWithoutPoint);
        }
        let rate =
            if profile.format.decimal_point { number.value } else { self.scaled(number, profile.feed_decimals(feeds)) };
        Ok(feeds.convert(if profile.feed.inch_tenths && feeds == Units::Inch { rate / 10.0 } else { rate }, stream))
    }

    /// A feed that is one of a canned cycle's parameters.
    pub fn cycle_feed(&mut self, number: Number) -> Outcome<Feed> {
        match self.rate(number)? {
            rate if rate > 0.0 => Ok(Feed::PerMinute(rate)),
            _ => refuse("this cycle has no feed", "give one above zero"),
        }
    }
}

/// Runs a test with a built-in machine's numbers, in a program that is in `units`.
#[cfg(test)]
pub fn with_numbers<T>(machine: &str, units: Units, test: impl FnOnce(&mut Numbers) -> T) -> T {
    let profile = crate::nc::fixtures::profile(machine);
    test(&mut Numbers::new(profile, &mut ProgramUnits::new(profile, Some(units)), &mut Output::new()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::number;

    #[test]
    fn a_length_with_no_point_counts_increments_on_a_fanuc_only() {
        let length = |machine, units| with_numbers(machine, units, |numbers| numbers.length(number("25")));
        assert_eq!(length("fanuc", Units::Millimetre), Ok(0.025));
        assert_eq!(length("fanuc", Units::Inch), Ok(0.0025));
        assert_eq!(length("linuxcnc", Units::Inch), Ok(25.0));
    }

    #[test]
    fn a_heidenhain_feed_in_inches_counts_tenths() {
        assert_eq!(with_numbers("heidenhain", Units::Inch, |numbers| numbers.rate(number("45"))), Ok(4.5));
    }
}
