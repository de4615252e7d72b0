//! LEADER, TMARK and BREAK, in forms that a control passes over and `tape-punch` acts on.

use super::{Job, Outcome};
use crate::post::step::{Action, Audience};
use crate::text::Rounded;

impl Job<'_> {
    pub(super) fn mark(&mut self, text: &str) -> Outcome {
        if self.profile.comments.is_none() {
            self.lacks("comments to carry it to the punch", &format!("{text} does not reach the tape"));
            return Ok(());
        }
        self.act(Action::Comment(text.to_owned(), Audience::Punch))
    }

    pub(super) fn end_reel(&mut self) -> Outcome {
        self.pause()?;
        if self.profile.comments.is_some() {
            self.mark("BREAK")?;
        }
        self.close(false, true)
    }

    /// With no comments, it is a blank line for each inch. After END, those wait for the end code.
    pub(super) fn leader(&mut self, inches: f64) -> Outcome {
        if self.profile.comments.is_some() || !self.profile.format.reels {
            return self.mark(&format!("LEADER {}", Rounded(inches, 1)));
        }
        self.trailer += inches.ceil() as u64;
        if self.ended.is_some() { Ok(()) } else { self.leave_trailer() }
    }

    pub(super) fn leave_trailer(&mut self) -> Outcome {
        (0..std::mem::take(&mut self.trailer)).try_for_each(|_| self.act(Action::Mark("")))
    }
}
