//! APT's own CL text, and CL text from any system that is not recognised.

use super::quirks::{EndMarker, MissingAxis, Quirks, RapidInCycle, Rules};
use crate::cl::Units;

#[derive(Default)]
pub struct Classic;

impl Quirks for Classic {
    fn rules(&self) -> Rules {
        Rules {
            missing_axis: MissingAxis::Error,
            end_marker: EndMarker::IfNamed,
            rapid_in_cycle: RapidInCycle::Hole,
            has_apt_shifts: true,
            default_units: Units::Inch,
            ..Rules::DEFAULT
        }
    }

    /// Columns 73 to 80 of a card hold its sequence number.
    fn cl_data<'a>(&mut self, line: &'a str) -> &'a str {
        match line.trim_end().split_at_checked(72) {
            Some((card, number))
                if number.len() <= 8
                    && (card.ends_with("  ") || card.ends_with('$'))
                    && !card.trim_end().ends_with([',', '/'])
                    && number.trim_start().bytes().all(|byte| byte.is_ascii_alphanumeric()) =>
            {
                card
            }
            _ => line,
        }
    }
}
