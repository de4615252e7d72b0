//! How far the program has got: before its first block, running, or past its end.

use crate::cl::{Body, Command, Record};
use crate::diag::{Outcome, Place, refuse};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EndCode {
    /// M2
    End,
    /// M30
    Rewind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Leader,
    /// After the first `%`.
    Opened,
    Running,
    /// After an end code, which is only a break between reels if another block follows.
    ReelEnded(Place, EndCode),
    Ended,
    /// After the last `%`, or END PGM.
    Closed,
}

pub struct Progress {
    phase: Phase,
    has_reels: bool,
    /// A block that must close the program, even after an end code.
    closing_block: Option<&'static str>,
}

fn command(place: Place, word: &str) -> Record {
    Record { place, body: Body::Command(Command::new(word, vec![])) }
}

impl EndCode {
    fn record(self, place: Place) -> Record {
        command(place, if self == EndCode::End { "END" } else { "REWIND" })
    }
}

impl Progress {
    pub fn new(has_reels: bool, closing_block: Option<&'static str>) -> Progress {
        Progress { phase: Phase::Leader, has_reels, closing_block }
    }

    pub fn is_running(&self) -> bool {
        self.phase == Phase::Running
    }

    pub fn is_in_leader(&self) -> bool {
        self.phase == Phase::Leader
    }

    /// Whether a control would not be reading here.
    pub fn is_outside(&self) -> bool {
        matches!(self.phase, Phase::Leader | Phase::Closed)
    }

    pub fn require_running(&self) -> Outcome {
        if self.is_running() {
            return Ok(());
        }
        refuse("this block comes after the end of the program", "give one program at a time, with one end")
    }

    /// At the first `%`.
    pub fn open(&mut self) {
        self.phase = Phase::Opened;
    }

    /// Before each block that has code. Gives a BREAK if the block starts another reel.
    pub fn begin_block(&mut self, is_trailer: bool) -> Outcome<Option<Record>> {
        let reel_break = match self.phase {
            Phase::Leader | Phase::Opened | Phase::Running => None,
            _ if is_trailer => return Ok(None),
            // The closing block is still to come. Its syntax refuses any other.
            Phase::Ended if self.closing_block.is_some() => return Ok(None),
            Phase::ReelEnded(place, _) => Some(command(place, "BREAK")),
            Phase::Ended | Phase::Closed => return self.require_running().map(|()| None),
        };
        self.phase = Phase::Running;
        Ok(reel_break)
    }

    /// Gives the end's record, unless another reel may follow.
    pub fn end(&mut self, code: EndCode, place: Place) -> Option<Record> {
        self.phase = if self.has_reels { Phase::ReelEnded(place, code) } else { Phase::Ended };
        (!self.has_reels).then(|| code.record(place))
    }

    /// Nothing may follow a program that has ended.
    pub fn close(&mut self) {
        if self.phase == Phase::Ended {
            self.phase = Phase::Closed;
        }
    }

    /// At the end of the file. Gives the end of the last reel.
    pub fn finish(&self) -> Outcome<Option<Record>> {
        let again = "it was cut short; copy or post it again";
        match (self.phase, self.closing_block) {
            (Phase::Leader | Phase::Opened, _) => {
                refuse("the program has no blocks", "check that it is the right file")
            }
            (Phase::Running | Phase::Ended, Some(block)) => {
                refuse(format!("the program has no end: {block} is missing"), again)
            }
            (Phase::Running, None) => refuse("the program has no end, such as M2 or M30", again),
            (Phase::ReelEnded(place, code), _) => Ok(Some(code.record(place))),
            (Phase::Ended | Phase::Closed, _) => Ok(None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::assert_refused;

    fn ended(has_reels: bool, closing_block: Option<&'static str>) -> Progress {
        let mut progress = Progress::new(has_reels, closing_block);
        progress.begin_block(false).unwrap();
        assert_eq!(progress.end(EndCode::Rewind, Place::default()).is_none(), has_reels);
        progress
    }

    #[test]
    fn an_end_code_is_a_break_only_if_another_reel_follows() {
        let mut progress = ended(true, None);
        assert_eq!(progress.finish(), Ok(Some(command(Place::default(), "REWIND"))));
        assert_eq!(progress.begin_block(false), Ok(Some(command(Place::default(), "BREAK"))));
        assert_refused(progress.finish(), "has no end");
    }

    #[test]
    fn only_a_trailer_or_a_closing_block_follows_the_end() {
        assert_eq!(ended(false, None).begin_block(true), Ok(None));
        assert_refused(ended(false, None).begin_block(false), "after the end");
        let mut progress = ended(false, Some("END PGM"));
        assert_refused(progress.finish(), "END PGM is missing");
        progress.close();
        assert_eq!(progress.finish(), Ok(None));
    }
}
