//! The feed rate that a cut is made at.

use super::drive::{Gearbox, within_limits};
use crate::cl::{Feed, GearRange};
use crate::diag::{Diagnostic, Outcome};
use crate::post::output::Output;
use crate::post::step::Effect;

#[derive(Default)]
pub struct FeedRate {
    /// `--feed`, for cuts that have none.
    fallback: Option<f64>,
    gearbox: Gearbox,
    /// The last rate that was asked for, and what the machine makes of it.
    last: Option<(f64, f64)>,
}

impl FeedRate {
    pub fn new(fallback: Option<f64>) -> FeedRate {
        FeedRate { fallback, ..FeedRate::default() }
    }

    /// FEDRAT/RANGE.
    pub fn ask_for_range(&mut self, range: Option<GearRange>, out: &mut Output) {
        let gears = &out.target.profile.feed.ranges;
        if range.is_none() || gears.is_empty() {
            out.warn_of_no_effect("this RANGE in FEDRAT");
        }
        self.gearbox.ask_for(range, gears);
        self.last = None;
    }

    /// Engages the gear for a cut, and gives its feed as length per minute in the tape's units.
    #[inline]
    pub fn engage(&mut self, feed: Option<Feed>, rpm: Option<f64>, out: &mut Output) -> Outcome<f64> {
        let asked = match feed {
            Some(feed) => feed.per_minute(rpm).ok_or_else(|| {
                Diagnostic::error("the feed is for each revolution, and the spindle's speed is not known")
                    .help("give it with SPINDL before this cut")
            })?,
            None => self.fallback.ok_or_else(|| {
                Diagnostic::error("this cut has no feed rate").help(
                    "give one with FEDRAT before it, or with --feed; or put RAPID before a move that does not cut",
                )
            })?,
        };
        match self.last {
            Some((last, made)) if last == asked => Ok(made),
            _ => self.change(asked, out),
        }
    }

    fn change(&mut self, asked: f64, out: &mut Output) -> Outcome<f64> {
        let (target, feeds) = (out.target, &out.target.profile.feed);
        let limits = [feeds.slowest, feeds.fastest.or(feeds.ranges.last().map(|gear| gear.fastest))];
        let made = within_limits(asked * target.scale, limits.map(|rate| Some(target.length(rate?))), "feed", out);
        if let Some(blocks) = self.gearbox.shift(made / target.length(1.0), &feeds.ranges, "feed", out) {
            out.write(blocks, &[], Effect::None)?;
        }
        self.last = Some((asked, made));
        Ok(made)
    }

    /// What [`FeedRate::engage`] last gave.
    pub fn engaged(&self) -> Option<f64> {
        self.last.map(|(_, made)| made)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::post::target::Target;

    #[test]
    fn a_feed_is_made_length_per_minute_within_the_machine_s_limits() {
        let mut target = Target::built_in("haas");
        target.profile.feed.fastest = Some(500.0 / target.length(1.0));
        let (mut feed, mut out) = (FeedRate::new(Some(80.0)), Output::new(&target, vec![]));
        assert_eq!(feed.engage(None, None, &mut out), Ok(80.0));
        assert_eq!(feed.engage(Some(Feed::PerRevolution(0.25)), Some(1200.0), &mut out), Ok(300.0));
        assert!(feed.engage(Some(Feed::PerRevolution(0.25)), None, &mut out).is_err());
        assert!(!out.has_warned("fastest"));
        assert!((feed.engage(Some(Feed::PerMinute(900.0)), None, &mut out).unwrap() - 500.0).abs() < 1e-9);
        assert!(out.has_warned("fastest") && out.messages().rate_changes().lowered);
    }
}
