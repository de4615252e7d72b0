//! The spindle, the coolant and the feed together: in which order they go off for a stop, and come on for a cut.

use crate::cl::Feed;
use crate::diag::Outcome;
use crate::post::output::Output;
use crate::post::state::{Coolant, FeedRate, Spindle};

#[derive(Default)]
pub struct Cutting {
    pub spindle: Spindle,
    pub coolant: Coolant,
    pub feed: FeedRate,
}

impl Cutting {
    /// Switches off what the machine can. The operator sees to the rest.
    pub fn pause(&mut self, out: &mut Output) -> Outcome {
        self.coolant.pause(out)?;
        self.spindle.pause(out)
    }

    /// Switches on again whatever the program wants on.
    #[inline]
    pub fn resume(&mut self, out: &mut Output) -> Outcome {
        self.spindle.resume(out)?;
        self.coolant.resume(out)
    }

    /// Makes ready to cut, and gives the feed as length per minute in the tape's units.
    #[inline]
    pub fn start(&mut self, feed: Option<Feed>, out: &mut Output) -> Outcome<f64> {
        self.resume(out)?;
        self.feed.engage(feed, self.spindle.rpm(), out)
    }
}
