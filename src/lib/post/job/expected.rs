//! The copy of the input that `--verify` holds the tape to, with what the postprocessor takes it to imply.

use super::Job;
use crate::cl::{Body, Feed, Motion, Record};
use crate::diag::Outcome;
use crate::geom::Pose;

impl Job<'_> {
    pub(super) fn expect(&mut self, body: Body) -> Outcome {
        let Some(Ok((input, _))) = &mut self.input else { return Ok(()) };
        input.put(Record { place: self.place, body })
    }

    /// From an unknown place, as in a new frame, the tool goes to where a hole's feed starts. A tape of increments
    /// has it set at the hole's point.
    pub(super) fn expect_ahead_of(&mut self, record: &Record) -> Outcome {
        let (Body::Goto(run), None, Some(cycle)) = (&record.body, self.at, &self.tracker.cycle) else { return Ok(()) };
        let Some((_, hole)) = run.placed(record.place).next().filter(|_| run.motion == Motion::Hole) else {
            return Ok(());
        };
        let above = Pose { tip: hole.tip + hole.axis * cycle.clearance, ..hole };
        self.expect(Body::From(if self.profile.format.incremental { hole } else { above }))
    }

    /// Leaves out what cannot be read back from the tape.
    pub(super) fn expect_record(&mut self, record: &Record) -> Outcome {
        let is_unreadable = match &record.body {
            Body::Spindle(_) => self.profile.blocks.spindle_clockwise.is_none(),
            Body::LoadTool(tool) => self.is_by_hand(tool) && self.profile.comments.is_none(),
            _ => false,
        };
        if let Some(Ok((input, _))) = self.input.as_mut().filter(|_| !is_unreadable) {
            input.put(record.clone())?;
        }
        match (&record.body, self.options.feed, self.tracker.feed) {
            (Body::Units(_), Some(rate), None) => self.expect(Body::Feed(Feed::PerMinute(rate))),
            _ => Ok(()),
        }
    }

    /// From here on, the tape is not meant to follow the input as it stands.
    pub(super) fn depart_from_input(&mut self, why: &'static str) {
        self.input = self.input.take().map(|_| Err(why));
    }
}
