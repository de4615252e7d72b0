//! FEDRAT: the feed in force, and its slow-down before a check surface.

use crate::cl::Feed;
use crate::cl::instruction::SlowDown;

#[derive(Default)]
pub struct FeedState {
    feed: Option<Feed>,
    /// Until the next FEDRAT.
    lasting: Option<SlowDown>,
    next_cut: Option<SlowDown>,
}

/// The last `distance` of a cut goes at `slow`, and then `usual` is restored.
#[derive(Debug, PartialEq)]
pub struct Deceleration {
    pub distance: f64,
    pub slow: Feed,
    pub usual: Feed,
}

impl FeedState {
    pub fn set(&mut self, feed: Feed) {
        (self.feed, self.lasting) = (Some(feed), None);
    }

    pub fn set_slow_down(&mut self, slow_down: SlowDown) {
        *(if slow_down.once { &mut self.next_cut } else { &mut self.lasting }) = Some(slow_down);
    }

    /// Changes the rate and keeps the feed mode, which is per minute if there has been none. Returns the new feed.
    pub fn set_rate(&mut self, rate: f64) -> Feed {
        *self.feed.insert(self.feed.map_or(Feed::PerMinute(rate), |usual| usual.with_rate(rate)))
    }

    /// The slow-down for the cut that is being made.
    pub fn take_slow_down(&mut self) -> Option<Deceleration> {
        let (slow_down, usual) = self.next_cut.take().or(self.lasting).zip(self.feed)?;
        Some(Deceleration { distance: slow_down.distance, slow: usual.with_rate(slow_down.feed), usual })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_down_for_one_cut_comes_before_the_lasting_one_which_fedrat_ends() {
        let mut feeds = FeedState::default();
        feeds.set(Feed::PerRevolution(9.0));
        feeds.set_slow_down(SlowDown { distance: 1.0, feed: 2.0, once: false });
        feeds.set_slow_down(SlowDown { distance: 1.0, feed: 3.0, once: true });
        let rates = [(); 3].map(|()| feeds.take_slow_down().unwrap().slow);
        assert_eq!(rates, [3.0, 2.0, 2.0].map(Feed::PerRevolution));
        feeds.set(Feed::PerMinute(9.0));
        assert_eq!(feeds.take_slow_down(), None);
    }
}
