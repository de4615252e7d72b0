//! Passes over the steps, in this order: rotary axes, feed limits, travel. Each does nothing on a machine that has no need of it.

mod feed_limits;
mod rotary;
mod travel;

pub use feed_limits::FeedLimiter;
pub use rotary::RotaryPass;
pub use travel::TravelCheck;
