//! The copy of the input that `--verify` holds the tape to, with what the postprocessor takes that input to imply.

use crate::cl::{Body, Feed, Motion, Record, Run};
use crate::diag::{Outcome, Place};
use crate::geom::Pose;
use crate::path::{Follower, Hole};
use crate::post::proof::InputCopy;
use crate::post::state::Tooling;
use crate::post::target::Target;

pub struct Expected<'a> {
    target: &'a Target,
    /// `--feed`.
    feed: Option<f64>,
    /// `None` without `--verify`.
    copy: Option<InputCopy>,
    /// Where the tool is after the record in hand, if a reader of the copy could not tell.
    resumes_at: Option<Pose>,
}

impl<'a> Expected<'a> {
    pub fn new(target: &'a Target, feed: Option<f64>, copy: Option<InputCopy>) -> Self {
        Expected { target, feed, copy, resumes_at: None }
    }

    pub fn finish(self) -> Option<InputCopy> {
        self.copy
    }

    fn put(&mut self, place: Place, body: impl FnOnce() -> Body) -> Outcome {
        self.copy.as_mut().map_or(Ok(()), |copy| copy.put(Record { place, body: body() }))
    }

    /// From an unknown place, as in a new frame, the tool goes to where a hole's feed starts. On a tape of increments
    /// it is set at the hole's point.
    pub fn before(&mut self, record: &Record, follower: &Follower) -> Outcome {
        let (Body::Goto(run), None, Some(cycle)) = (&record.body, follower.position(), &follower.tracker().cycle)
        else {
            return Ok(());
        };
        let Some(top) = run.poses().next().filter(|_| run.motion == Motion::Hole) else { return Ok(()) };
        let start = if self.target.is_incremental() { top } else { Hole::new(None, top).above(cycle.clearance) };
        self.put(record.place, || Body::From(start))
    }

    /// The record itself, unless it cannot be read back from the tape, and what follows from it.
    pub fn after(&mut self, record: &Record, follower: &Follower) -> Outcome {
        let profile = &self.target.profile;
        let is_unreadable = matches!(record.body, Body::Spindle(_)) && profile.blocks.spindle_clockwise.is_none()
            || matches!(&record.body, Body::LoadTool(tool) if Tooling::is_by_hand(tool, profile) && profile.comments.is_none());
        if !is_unreadable {
            self.put(record.place, || record.body.clone())?;
        }
        if let Some(position) = self.resumes_at.take() {
            self.put(record.place, || Body::From(position))?;
        }
        match self.feed.filter(|_| matches!(record.body, Body::Units(_)) && follower.tracker().feed.is_none()) {
            Some(rate) => self.put(record.place, || Body::Feed(Feed::PerMinute(rate))),
            None => Ok(()),
        }
    }

    /// A rapid that the input implies, such as the way to a second FROM.
    pub fn rapid(&mut self, place: Place, end: Pose) -> Outcome {
        self.put(place, || Body::Goto(Run::new(Motion::Rapid, &[end])))
    }

    /// The tool has kept its position through the record in hand, such as a change of frame.
    pub fn resume_at(&mut self, position: Pose) {
        self.resumes_at = Some(position);
    }

    /// From here on, the tape is not meant to follow the input as it stands.
    pub fn abandon(&mut self, why: &'static str) {
        self.copy.iter_mut().for_each(|copy| copy.abandon(why));
    }
}
