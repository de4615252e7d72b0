//! The F word: a plain feed (G94), inverse time (G93), or a tape-era feedrate number.

use super::axes::Axes;
use super::grid::{Counts, Grid};
use super::move_block::{AngleCounts, FeedWord};
use crate::cl::Units;
use crate::diag::Diagnostic;
use crate::geom::Vec3;
use crate::machine::FeedNumber;
use crate::post::messages::Messages;
use crate::post::target::Target;

/// Millimetres. A tip that moves less has no feed of its own.
const STANDING_STILL: f64 = 0.002;

/// A cut that needs its F word.
pub struct Cut {
    /// The tip's length per minute.
    pub rate: f64,
    /// What the axes' speeds allow.
    pub least_minutes: f64,
    pub to: Counts,
    pub angles: AngleCounts,
    /// Of an arc. A straight cut's follows from its ends.
    pub length: Option<f64>,
}

/// An F word, and the tip's feed that comes of it, if the tip moves.
pub type WrittenFeed = (FeedWord, Option<f64>);

#[derive(Clone, Copy)]
pub struct FeedFormat<'a> {
    target: &'a Target,
    grid: Grid,
    /// F for a feed of one.
    factor: f64,
}

impl<'a> FeedFormat<'a> {
    pub fn new(target: &'a Target) -> Self {
        let factor = if target.profile.feed.inch_tenths && target.units == Units::Inch { 10.0 } else { 1.0 };
        FeedFormat { target, grid: Grid::new(target.profile.feed_decimals(target.units)), factor }
    }

    /// A plain feed, as a count in the last of so many decimals.
    #[inline]
    pub fn count(&self, rate: f64) -> (i64, usize) {
        (self.grid.count(rate * self.factor), self.grid.decimals())
    }

    /// The word for a plain feed, and the feed that the control makes of it.
    #[inline]
    pub fn plain(&self, rate: f64) -> Result<(FeedWord, f64), Diagnostic> {
        let (count, decimals) = self.count(rate);
        if !(1..1 << 40).contains(&count) {
            return Err("this feed rate is too small or too large to be written".into());
        }
        Ok((FeedWord::Rate(count, decimals), self.grid.length(count) / self.factor))
    }

    /// For a cut from where the axes are.
    #[inline]
    pub fn word(&self, cut: &Cut, axes: &Axes, messages: &mut Messages) -> Result<WrittenFeed, Diagnostic> {
        let feeds = &self.target.profile.feed;
        if let Some(number) = feeds.number {
            return Ok(feedrate_number(number, cut.rate, axes.grid().distance(axes.at(), cut.to), messages));
        }
        let plain = |rate| self.plain(rate).map(|(word, rate)| (word, Some(rate)));
        // Under TCP, the control applies F to the tip.
        if !self.target.has_rotaries() || !axes.are_all_known() || axes.setup().tcp {
            return plain(cut.rate);
        }
        let turns = cut.angles != axes.angles();
        let inverse_time = feeds.inverse_time.as_ref().filter(|time| turns || time.always);
        if !turns && inverse_time.is_none() {
            return plain(cut.rate);
        }
        let tip = |point, angles| -> Vec3 { axes.pose(point, angles).tip };
        let length = cut.length.unwrap_or_else(|| (tip(cut.to, cut.angles) - tip(axes.at(), axes.angles())).norm());
        let minutes = (length.max(axes.grid().unit()) / cut.rate).max(cut.least_minutes);
        let Some(time) = inverse_time else {
            // The control takes F for X, Y and Z if any of them moves, and otherwise as degrees per minute.
            messages.note_higher_rate(true);
            let [first, second] = axes.degrees([0, 1].map(|n| cut.angles[n] - axes.angles()[n]));
            let travel =
                if cut.to == axes.at() { first.hypot(second) } else { axes.grid().distance(axes.at(), cut.to) };
            return plain((travel / minutes).max(self.grid.unit()));
        };
        let grid = Grid::new(time.decimals.into());
        messages.note_lower_rate(1.0 / minutes > time.largest);
        let count = grid.count((1.0 / minutes).min(time.largest));
        if count < 1 {
            return Err("this move is too long or too slow for inverse time (G93)".into());
        }
        let moves = length >= Units::Millimetre.convert(STANDING_STILL, self.target.units);
        Ok((FeedWord::InverseTime(count, grid.decimals()), moves.then(|| grid.length(count) * length)))
    }
}

/// Past the largest number, the block is only slower than asked.
fn feedrate_number(number: FeedNumber, rate: f64, length: f64, messages: &mut Messages) -> WrittenFeed {
    let count = (number.factor * rate / length).round().max(1.0);
    messages.note_lower_rate(count > f64::from(number.largest));
    let count = count.min(f64::from(number.largest));
    (FeedWord::Number(count as i64), Some(count * length / number.factor))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn word(machine: &str, from: Counts, cut: Cut) -> FeedWord {
        let target = Target::built_in(machine);
        let mut axes = Axes::new(&target);
        axes.start_at(from);
        FeedFormat::new(&target).word(&cut, &axes, &mut Messages::default()).unwrap().0
    }

    #[test]
    fn a_feedrate_number_is_ten_times_the_feed_over_the_length() {
        // Half an inch at 20 inches a minute.
        let cut = Cut { rate: 20.0, least_minutes: 0.0, to: [3000, 4000, 0], angles: [0; 2], length: None };
        assert_eq!(word("bendix3", [0; 3], cut), FeedWord::Number(400));
    }

    #[test]
    fn a_turn_about_the_tip_takes_the_time_that_the_rotary_axis_needs() {
        let cut = Cut { rate: 500.0, least_minutes: 0.25, to: [0; 3], angles: [90_000, 0], length: None };
        let FeedWord::InverseTime(count, decimals) = word("linuxcnc-xyzac", [0; 3], cut) else { panic!("not G93") };
        assert_eq!(Grid::new(decimals).length(count), 4.0);
    }
}
