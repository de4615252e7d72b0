//! A program's start and end, and its comments.

use super::Control;
use crate::cl::{Body, Command, Text, TextKind};
use crate::diag::Place;
use crate::nc::family::{Family, has_percent};
use crate::nc::vocabulary::unknown;
use crate::nc::{Outcome, refuse};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Leader,
    /// After the first `%`.
    Opened,
    Running,
    /// After an end code at this place, which stands for this command unless another reel follows.
    ReelEnded(Place, &'static str),
    Ended,
    /// After the last `%` or END PGM.
    Closed,
}

impl Control<'_> {
    pub fn percent(&mut self, code: &str) -> Outcome {
        let is_title = self.family == Family::Sinumerik && self.stage == Stage::Leader;
        if !(is_title || self.is_in_template() || code == "%" && has_percent(self.profile)) {
            return unknown(code, self.profile);
        }
        match self.stage {
            Stage::Leader => self.stage = Stage::Opened,
            Stage::Opened | Stage::ReelEnded(..) => {}
            Stage::Running if self.family == Family::Fanuc => {
                self.out.warn("the program runs into its last %", "a Fanuc alarms there; end it with M30");
                self.close()?;
            }
            Stage::Running | Stage::Ended | Stage::Closed => self.close()?,
        }
        Ok(())
    }

    /// Before each block that has code.
    pub fn begin_block(&mut self) -> Outcome {
        if self.out.is_full() {
            self.measures()?;
        }
        match self.stage {
            Stage::Running => return Ok(()),
            Stage::Leader | Stage::Opened => {}
            _ if self.is_in_trailer() => return Ok(()),
            // Klartext has its END PGM to come, and refuses other blocks itself.
            Stage::Ended if self.family == Family::Klartext => return Ok(()),
            Stage::ReelEnded(place, _) => self.out.put_at(place, Body::Command(Command::new("BREAK", vec![])))?,
            Stage::Ended | Stage::Closed => return Self::after_the_end(),
        }
        self.stage = Stage::Running;
        Ok(())
    }

    pub fn after_the_end() -> Outcome {
        refuse("this block comes after the end of the program", "give one program at a time, with one end")
    }

    pub(super) fn end(&mut self, command: &'static str) -> Outcome {
        self.settle()?;
        self.end_holes()?;
        if self.profile.format.reels {
            self.stage = Stage::ReelEnded(self.out.here, command);
            return Ok(());
        }
        self.stage = Stage::Ended;
        self.out.command(command, None)
    }

    /// Nothing can follow. It is an end too, if there has been none.
    pub fn close(&mut self) -> Outcome {
        if self.stage == Stage::Running {
            self.end("END")?;
        }
        if self.stage == Stage::Ended {
            self.stage = Stage::Closed;
        }
        Ok(())
    }

    /// At the end of the file.
    pub fn finish(&mut self) -> Outcome {
        let again = "it was cut short; copy or post it again";
        match self.stage {
            Stage::Leader | Stage::Opened => {
                return refuse("the program has no blocks", "check that it is the right file");
            }
            Stage::Running | Stage::Ended if self.family == Family::Klartext => {
                return refuse("the program has no end: END PGM is missing", again);
            }
            Stage::Running => return refuse("the program has no end, such as M2 or M30", again),
            Stage::ReelEnded(place, end) => self.out.put_at(place, Body::Command(Command::new(end, vec![])))?,
            Stage::Ended | Stage::Closed => {}
        }
        self.measures()?;
        self.settle()?;
        self.out.flush()
    }

    pub fn comment(&mut self, comment: &str, is_title: bool) -> Outcome {
        if self.out.is_full() {
            self.measures()?;
        }
        if is_title {
            return self.text(TextKind::PartName, comment);
        }
        if self.is_in_template() {
            return Ok(());
        }
        if self.family == Family::LinuxCnc && after(comment, "ABORT,").is_some() {
            return refuse("this comment makes LinuxCNC abort the program", "take it out, or word it otherwise");
        }
        let message = self.profile.comments.as_ref().map_or("", |style| style.message.trim());
        let text = after(comment, message).unwrap_or(comment);
        let digits = after(text, "LOAD TOOL ").and_then(|rest| rest.split(|c: char| !c.is_ascii_digit()).next());
        let Some(tool) = digits.and_then(|digits| digits.parse().ok()) else { return self.text(TextKind::Note, text) };
        self.settle()?;
        self.request = Some((self.out.here, tool, text.to_owned()));
        Ok(())
    }

    pub fn text(&mut self, kind: TextKind, text: &str) -> Outcome {
        self.out.put(Body::Text(Text { kind, text: text.to_owned() }))
    }

    /// Writes what was waiting to see the next block: a new speed, and a request for a tool that no stop has followed.
    pub(super) fn settle(&mut self) -> Outcome {
        if let Some((place, _, text)) = self.request.take() {
            self.out.put_at(place, Body::Text(Text { kind: TextKind::Note, text }))?;
        }
        self.settle_speed()
    }
}

/// The rest of a text that has this start, in any case.
fn after<'t>(text: &'t str, start: &str) -> Option<&'t str> {
    text.split_at_checked(start.len()).filter(|parts| parts.0.eq_ignore_ascii_case(start)).map(|parts| parts.1.trim())
}
