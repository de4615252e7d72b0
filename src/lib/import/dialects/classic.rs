//! APT's own CL text, and any whose system is not known.

use super::{Closing, Habits, Rules, ShortGoto};
use crate::import::path::Path;

pub const RULES: Rules =
    Rules { short_goto: ShortGoto::Doubtful, closing: Closing::IfNamed, shifts: true, ..Rules::USUAL };

pub struct Classic;

impl Habits for Classic {
    /// Columns 73 to 80 of a card hold its sequence number.
    fn without_chatter<'a>(&mut self, line: &'a str) -> &'a str {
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

    /// In APT every point under a cycle is a hole.
    fn rapid_in_cycle(&mut self, path: &mut Path) {
        path.rapid = false;
    }
}
