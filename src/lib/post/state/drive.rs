//! What the spindle and the feed have in common: a slowest and a fastest rate, and gear ranges.

use crate::cl::GearRange;
use crate::machine::{Range, Template};
use crate::post::output::Output;
use crate::text::Rounded;

/// `rate`, or with a warning the nearest that the machine can do. `what` names it for the user.
pub fn within_limits(rate: f64, [slowest, fastest]: [Option<f64>; 2], what: &str, out: &mut Output) -> f64 {
    let made = rate.max(slowest.unwrap_or(rate)).min(fastest.unwrap_or(f64::MAX));
    if made != rate {
        out.messages().note_lower_rate(made < rate);
        out.messages().note_higher_rate(made > rate);
        let (limit, machine) = (if made < rate { "fastest" } else { "slowest" }, out.target.name());
        out.warn(&format!("this {what} is beyond the {limit} of {machine}, so it is made {}", Rounded(made, 3)));
    }
    made
}

/// Gears are counted from 0, the lowest.
#[derive(Default)]
pub struct Gearbox {
    wanted: Option<usize>,
    engaged: Option<usize>,
}

impl Gearbox {
    /// RANGE. Where the profile lists no gears, HIGH is the third.
    pub fn ask_for(&mut self, range: Option<GearRange>, gears: &[Range]) {
        self.wanted = range.map(|range| match range {
            GearRange::Numbered(gear) => gear,
            GearRange::Highest => gears.len().checked_sub(1).unwrap_or(2),
        });
    }

    pub fn wanted(&self) -> Option<usize> {
        self.wanted
    }

    /// The blocks that engage the gear for `rate`, unless it is engaged already. That is the gear that was asked for
    /// if it is fast enough, and otherwise the lowest that is.
    pub fn shift<'a>(&mut self, rate: f64, gears: &'a [Range], what: &str, out: &mut Output) -> Option<&'a Template> {
        let highest = gears.len().checked_sub(1)?;
        let lowest = gears.iter().position(|gear| rate <= gear.fastest * (1.0 + 1e-9)).unwrap_or(highest);
        if self.wanted.is_some_and(|wanted| wanted < lowest) {
            out.warn(&format!("this {what} is too fast for the RANGE that was given, so a higher one is used"));
        }
        let gear = self.wanted.map_or(lowest, |wanted| wanted.clamp(lowest, highest));
        (self.engaged.replace(gear) != Some(gear)).then(|| &gears[gear].blocks)
    }
}
