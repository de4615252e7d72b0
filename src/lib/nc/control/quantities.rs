//! What a program's numbers stand for: units, increments, feeds and times.

use super::Control;
use crate::cl::{Body, Feed, Units};
use crate::machine::Field;
use crate::nc::family::Family;
use crate::nc::words::Number;
use crate::nc::{Outcome, refuse};

/// Millimetres. Over less than this, a block's time says nothing of its feed.
const SHORTEST_TIMED: f64 = 0.002;

#[derive(Clone, Copy)]
pub struct Measures {
    /// The first that the program states.
    pub stream: Units,
    lengths: Units,
    feeds: Units,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FeedMode {
    PerMinute,
    PerRevolution,
    InverseTime,
}

impl Control<'_> {
    pub(super) fn fixed_units(&self) -> Option<Units> {
        let units = self.profile.units(Units::Inch);
        (units == self.profile.units(Units::Millimetre)).then_some(units)
    }

    pub fn state_units(&mut self, lengths: Units, feeds: Units) -> Outcome {
        if let Some(fixed) = self.fixed_units().filter(|&fixed| fixed != lengths) {
            let why = format!("{} works in {} only", self.profile.name(), fixed.name());
            return refuse(why, "post the program again for this machine");
        }
        match self.measures {
            // Controls differ on what becomes of the F in force.
            Some(old) if old.feeds != feeds => self.feed = None,
            Some(_) => {}
            None => {
                self.kinematics = self.profile.kinematics(lengths);
                self.out.units(lengths);
            }
        }
        self.measures = Some(Measures { stream: self.measures.map_or(lengths, |old| old.stream), lengths, feeds });
        Ok(())
    }

    pub(super) fn measures(&mut self) -> Outcome<Measures> {
        if let (None, Some(units)) = (self.measures, self.options.units) {
            self.state_units(units, units)?;
        }
        let help = "state them at its start, or give --units mm or --units inch";
        self.measures.map_or_else(|| refuse("the program has not stated its units", help), Ok)
    }

    /// A length in millimetres, in the stream's units.
    pub(super) fn millimetres(&mut self, length: f64) -> Outcome<f64> {
        Ok(Units::Millimetre.convert(length, self.measures()?.stream))
    }

    fn counted(&mut self, number: Number, decimals: usize) -> f64 {
        let format = &self.profile.format;
        if number.has_point || number.value == 0.0 || format.decimal_point && !format.bare_numbers_are_counts {
            return number.value;
        }
        if format.decimal_point {
            self.out.warn(
                "a number with no decimal point is read as a count of least increments",
                "X10 is 0.010 mm or 0.0010 inch, unless the control is set otherwise; write X10. for ten",
            );
        }
        number.value / 10f64.powi(decimals as i32)
    }

    pub fn length(&mut self, number: Number) -> Outcome<f64> {
        let Measures { stream, lengths, .. } = self.measures()?;
        Ok(lengths.convert(self.counted(number, self.profile.decimals(lengths)), stream))
    }

    pub fn angle(&mut self, number: Number) -> f64 {
        self.counted(number, self.profile.format.angle_decimals.into())
    }

    /// A dwell, written where the profile has `field`.
    pub fn seconds(&self, number: Number, field: Field) -> Outcome<f64> {
        if number.value < 0.0 {
            return refuse("a dwell cannot be negative", "take off its sign");
        }
        let is_fanuc = self.family == Family::Fanuc;
        if field == Field::Milliseconds && is_fanuc && number.has_point {
            return refuse("this dwell counts milliseconds, and cannot have a point", "write P500 for half a second");
        }
        let in_milliseconds =
            field == Field::Milliseconds || self.profile.format.bare_numbers_are_counts && !number.has_point;
        Ok(if in_milliseconds { number.value / 1000.0 } else { number.value })
    }

    pub fn set_feed_mode(&mut self, mode: FeedMode) {
        if std::mem::replace(&mut self.feed_mode, mode) != mode {
            self.feed = None;
        }
    }

    /// An F as a length for each minute or turn.
    pub fn rate(&mut self, number: Number) -> Outcome<f64> {
        let (Measures { stream, lengths, feeds }, profile) = (self.measures()?, self.profile);
        if feeds != lengths {
            self.out.warn("G70 leaves feeds in the machine's own units, taken to be mm", "G700 sets both to inches");
        }
        if profile.format.bare_numbers_are_counts && profile.format.decimal_point && !number.has_point {
            let help = "some controls count hundredths or less; write the point";
            self.out.warn("an F with no decimal point is read in whole units", help);
        }
        let rate = if profile.format.decimal_point {
            number.value
        } else {
            self.counted(number, profile.feed_decimals(feeds))
        };
        Ok(feeds.convert(if profile.feed.inch_tenths && feeds == Units::Inch { rate / 10.0 } else { rate }, stream))
    }

    pub fn set_feed(&mut self, number: Number) -> Outcome {
        let feeds = &self.profile.feed;
        if number.value < 0.0 {
            return refuse("a feed cannot be negative", "take off its sign");
        }
        let (feed, largest) = match (self.feed_mode, feeds.number, &feeds.inverse_time) {
            (_, Some(rule), _) => (f64::from(number.whole('F')?) / rule.factor, f64::from(rule.largest)),
            (FeedMode::InverseTime, _, None) => (number.value, f64::MAX),
            (FeedMode::InverseTime, _, Some(rule)) if self.profile.format.decimal_point => (number.value, rule.largest),
            (FeedMode::InverseTime, _, Some(rule)) => (self.counted(number, rule.decimals.into()), rule.largest),
            _ => (self.rate(number)?, f64::MAX),
        };
        if (if feeds.number.is_some() { number.value } else { feed }) > largest {
            return refuse(
                format!("F goes up to {largest} on this control"),
                "lower the feed, or make the move longer",
            );
        }
        self.feed = Some(feed);
        Ok(())
    }

    /// After each block: an F that gives a block's time holds for that block alone.
    pub fn end_block(&mut self) {
        if self.feed_mode == FeedMode::InverseTime || !self.profile.format.modal && !self.is_in_template() {
            self.feed = None;
        }
    }

    fn feed_in_force(&self) -> Outcome<f64> {
        match self.feed {
            Some(feed) if feed > 0.0 => Ok(feed),
            Some(_) => refuse("this cut has a feed of zero", "give an F above zero"),
            None if self.feed_mode == FeedMode::InverseTime => {
                refuse("this cut has no feed", "under inverse time, every cut needs its own F")
            }
            None => refuse("this cut has no feed", "give an F; it is needed again when its mode or units change"),
        }
    }

    /// The feed of a cycle that takes the F in force.
    pub fn drilling_feed(&self) -> Outcome<Feed> {
        match self.feed_mode {
            FeedMode::PerMinute => self.feed_in_force().map(Feed::PerMinute),
            FeedMode::PerRevolution => self.feed_in_force().map(Feed::PerRevolution),
            FeedMode::InverseTime => refuse("a cycle cannot run under inverse time", "put G94 and an F before it"),
        }
    }

    /// Writes the feed of a cut in which the tip goes this far, if it is a new one.
    pub(super) fn write_feed(&mut self, length: Option<f64>) -> Outcome {
        let rate = self.feed_in_force()?;
        let shortest = if self.profile.feed.number.is_some() { 1e-12 } else { self.millimetres(SHORTEST_TIMED)? };
        let feed = match (self.feed_mode, self.profile.feed.number) {
            (FeedMode::PerMinute, None) => Feed::PerMinute(rate),
            (FeedMode::PerRevolution, None) => Feed::PerRevolution(rate),
            _ => match length.filter(|&length| length >= shortest) {
                Some(length) => Feed::PerMinute(rate * length),
                None => return Ok(()),
            },
        };
        if self.written_feed.replace(feed) == Some(feed) { Ok(()) } else { self.out.put(Body::Feed(feed)) }
    }
}
