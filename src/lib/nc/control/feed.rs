//! The feed: F, under G93, G94 or G95, or as the feedrate number of an early control.

use super::numbers::Numbers;
use crate::cl::{Body, Feed, Units};
use crate::diag::{Outcome, refuse};
use crate::gcode::Number;
use crate::machine::Profile;
use crate::nc::dialects::FeedMode;
use crate::nc::words::whole;

/// Millimetres. In a shorter move, a block's time says nothing of its feed.
const SHORTEST_TIMED: f64 = 0.002;

pub struct FeedState<'a> {
    profile: &'a Profile,
    mode: FeedMode,
    /// The F in force: a length per minute or per revolution, or else blocks per minute.
    value: Option<f64>,
    /// The feed that the stream has in force.
    written: Option<Feed>,
}

impl<'a> FeedState<'a> {
    pub fn new(profile: &'a Profile) -> Self {
        FeedState { profile, mode: FeedMode::PerMinute, value: None, written: None }
    }

    pub fn set_mode(&mut self, mode: FeedMode) {
        if std::mem::replace(&mut self.mode, mode) != mode {
            self.forget();
        }
    }

    /// The next cut needs an F of its own.
    pub fn forget(&mut self) {
        self.value = None;
    }

    pub fn set(&mut self, number: Number, numbers: &mut Numbers) -> Outcome {
        let feeds = &self.profile.feed;
        if number.value < 0.0 {
            return refuse("a feed cannot be negative", "take off its sign");
        }
        let (value, largest) = match (self.mode, feeds.number, &feeds.inverse_time) {
            (_, Some(rule), _) => (f64::from(whole(number, 'F')?) / rule.factor, f64::from(rule.largest)),
            (FeedMode::InverseTime, _, None) => (number.value, f64::MAX),
            (FeedMode::InverseTime, _, Some(rule)) if self.profile.format.decimal_point => (number.value, rule.largest),
            (FeedMode::InverseTime, _, Some(rule)) => (numbers.scaled(number, rule.decimals.into()), rule.largest),
            _ => (numbers.rate(number)?, f64::MAX),
        };
        if (if feeds.number.is_some() { number.value } else { value }) > largest {
            let why = format!("F goes up to {largest} on this control");
            return refuse(why, "lower the feed, or make the move longer");
        }
        self.value = Some(value);
        Ok(())
    }

    /// An inverse time holds for one block. So does any F on a control that is not modal, or else for one template.
    pub fn end_block(&mut self, is_in_template: bool) {
        if self.mode == FeedMode::InverseTime || !self.profile.format.modal && !is_in_template {
            self.forget();
        }
    }

    fn in_force(&self) -> Outcome<f64> {
        match self.value {
            Some(value) if value > 0.0 => Ok(value),
            Some(_) => refuse("this cut has a feed of zero", "give an F above zero"),
            None if self.mode == FeedMode::InverseTime => {
                refuse("this cut has no feed", "under inverse time, every cut needs its own F")
            }
            None => refuse("this cut has no feed", "give an F; it is needed again when its mode or units change"),
        }
    }

    /// The feed of a canned cycle that takes the F in force.
    pub fn for_cycle(&self) -> Outcome<Feed> {
        match self.mode {
            FeedMode::PerMinute => self.in_force().map(Feed::PerMinute),
            FeedMode::PerRevolution => self.in_force().map(Feed::PerRevolution),
            FeedMode::InverseTime => refuse("a cycle cannot run under inverse time", "put G94 and an F before it"),
        }
    }

    /// The record for a cut in which the tip goes `length`, if that is known, unless the stream has this feed already.
    pub fn for_cut(&mut self, length: Option<f64>, units: Units) -> Outcome<Option<Body>> {
        let value = self.in_force()?;
        let feed = match (self.mode, self.profile.feed.number) {
            (FeedMode::PerMinute, None) => Feed::PerMinute(value),
            (FeedMode::PerRevolution, None) => Feed::PerRevolution(value),
            (_, rule) => {
                let shortest = if rule.is_some() { 1e-12 } else { Units::Millimetre.convert(SHORTEST_TIMED, units) };
                let Some(length) = length.filter(|&length| length >= shortest) else { return Ok(None) };
                Feed::PerMinute(value * length)
            }
        };
        Ok((self.written.replace(feed) != Some(feed)).then_some(Body::Feed(feed)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::numbers::with_numbers;
    use super::*;
    use crate::nc::fixtures::{assert_refused, number, profile};

    const MM: Units = Units::Millimetre;

    fn feed(machine: &str, mode: FeedMode, f: &str) -> FeedState<'static> {
        let mut feed = FeedState::new(profile(machine));
        feed.set_mode(mode);
        with_numbers(machine, MM, |numbers| feed.set(number(f), numbers)).unwrap();
        feed
    }

    #[test]
    fn a_feed_is_written_once_and_is_lost_with_its_mode() {
        let mut feed = feed("linuxcnc", FeedMode::PerMinute, "100");
        assert_eq!(feed.for_cut(None, MM), Ok(Some(Body::Feed(Feed::PerMinute(100.0)))));
        feed.end_block(false);
        assert_eq!(feed.for_cut(None, MM), Ok(None));
        feed.set_mode(FeedMode::PerRevolution);
        assert_refused(feed.for_cut(None, MM), "has no feed");
    }

    #[test]
    fn an_inverse_time_is_for_one_block() {
        // 5 mm in a quarter of a minute.
        let mut feed = feed("linuxcnc", FeedMode::InverseTime, "4");
        assert_eq!(feed.for_cut(Some(5.0), MM), Ok(Some(Body::Feed(Feed::PerMinute(20.0)))));
        assert_eq!(feed.for_cut(Some(0.001), MM), Ok(None));
        feed.end_block(false);
        assert_refused(feed.for_cut(Some(5.0), MM), "has no feed");
    }
}
