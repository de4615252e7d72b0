//! Tells the listing and the record for `--verify` what has been written. Neither has any say in the tape.

use super::axes::Axes;
use super::grid::{Counts, Grid};
use super::move_block::{AngleCounts, FeedWord, MoveBlock, Shape};
use crate::cl::{ArcMove, Body, Command, Cycle, Motion, Tool};
use crate::diag::{Outcome, Place};
use crate::geom::{Pose, Vec3};
use crate::machine::Letter;
use crate::path::{Hole, Stroke, retract_height};
use crate::post::listing::Summary;
use crate::post::proof::{Role, Roles, VerifyRecord};
use crate::post::step::{Audience, Effect};
use crate::post::target::Target;

pub struct Observers<'a> {
    target: &'a Target,
    summary: Option<Summary>,
    record: Option<VerifyRecord>,
    roles: Roles,
    /// The source line that the blocks come from.
    place: Place,
    /// A tool that the operator puts in at the next stop.
    tool_by_hand: Option<Tool>,
}

impl<'a> Observers<'a> {
    pub fn new(target: &'a Target, summary: Option<Summary>, record: Option<VerifyRecord>) -> Self {
        Observers { target, summary, record, roles: Roles::default(), place: Place::default(), tool_by_hand: None }
    }

    pub fn finish(self) -> (Option<Summary>, Option<(VerifyRecord, Roles)>) {
        (self.summary, self.record.map(|record| (record, self.roles)))
    }

    pub fn has_listing(&self) -> bool {
        self.summary.is_some()
    }

    /// Whether there is nothing to tell.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.summary.is_none() && self.record.is_none()
    }

    /// Says where the lines after the first `lines` come from, and why.
    #[inline]
    pub fn begin(&mut self, place: Place, role: Role, lines: u32) {
        self.place = place;
        if self.record.is_some() {
            self.roles.change(lines, role);
        }
    }

    /// Adds to the path that the blocks are written for.
    pub fn expect(&mut self, body: impl FnOnce() -> Body) -> Outcome {
        self.record.as_mut().map_or(Ok(()), |record| record.put(self.place, body()))
    }

    /// Blocks of the profile have been written, which do this.
    pub fn effect(&mut self, effect: Effect) -> Outcome {
        let command = |major, parameters| Body::Command(Command::new(major, parameters));
        match effect {
            Effect::None => Ok(()),
            Effect::Record(body) => self.expect(|| *body),
            Effect::Dwell(seconds) => {
                self.summary.iter_mut().for_each(|summary| summary.add_dwell(seconds));
                self.expect(|| command("DELAY", vec![seconds.into()]))
            }
            Effect::Stop | Effect::OptionalStop => {
                self.tool_by_hand.take().map_or(Ok(()), |tool| self.expect(|| Body::LoadTool(tool)))?;
                self.expect(|| command(if matches!(effect, Effect::Stop) { "STOP" } else { "OPSTOP" }, vec![]))
            }
        }
    }

    /// A tool change starts at this line of the tape.
    pub fn new_tool(&mut self, line: u32, tool: Tool) {
        self.summary.iter_mut().for_each(|summary| summary.add_tool(line, &tool));
        if let Some((record, length)) = self.record.as_mut().zip(tool.length) {
            record.tool_lengths.insert(tool.number, length);
        }
        // A reader learns of a change by hand from its comment.
        self.tool_by_hand = Some(tool).filter(|tool| tool.manual && self.target.profile.comments.is_some());
    }

    pub fn cutter_diameter(&mut self, diameter: f64) {
        self.summary.iter_mut().for_each(|summary| summary.set_diameter(diameter));
    }

    pub fn comment(&mut self, line: u32, text: &str, audience: Audience) {
        if let Some(summary) =
            self.summary.as_mut().filter(|_| matches!(audience, Audience::Listing | Audience::Operator))
        {
            summary.add_message(line, audience == Audience::Operator, text);
        }
    }

    /// The operator sets an incremental machine's tool where `axes` are.
    pub fn start(&mut self, axes: &Axes) -> Outcome {
        let pose = axes.pose(axes.at(), axes.angles());
        self.record.iter_mut().for_each(|record| record.start = Some(pose.tip));
        self.reach(pose.tip, axes);
        self.expect(|| Body::From(pose))
    }

    pub fn note_inexact_end(&mut self) {
        self.record.iter_mut().for_each(|record| record.has_inexact_end = true);
    }

    fn reach(&mut self, point: Vec3, axes: &Axes) {
        let Some(summary) = &mut self.summary else { return };
        (0..3).filter(|&n| axes.known()[n]).for_each(|n| summary.reach(Letter::LINEAR[n], point[n]));
        for (rotary, angle) in self.target.kinematics.rotaries.iter().zip(axes.degrees(axes.angles())) {
            summary.reach(rotary.letter, angle);
        }
    }

    /// A move has been written, and `axes` are at its end. It began at the angles `from`, unless X, Y and Z were not all
    /// known there. `rate` is the tip's feed in it.
    pub fn moved(&mut self, block: &MoveBlock, from: Option<AngleCounts>, rate: Option<f64>, axes: &Axes) -> Outcome {
        let grid = axes.grid();
        self.reach(grid.point(block.to), axes);
        if !axes.are_all_known() {
            return Ok(());
        }
        let (start, end) = (grid.point(block.from), axes.pose(block.to, axes.angles()));
        let arc = from.and_then(|_| block.arc(grid));
        if self.summary.is_some() {
            arc.iter().flat_map(|arc| arc.extremes(start)).for_each(|point| self.reach(point, axes));
            let straight = || from.map_or(0.0, |angles| (end.tip - axes.pose(block.from, angles).tip).norm());
            self.time(block, arc.map_or_else(straight, |arc| arc.length(start)), rate);
        }
        let Some(record) = &mut self.record else { return Ok(()) };
        if block.feed.is_some() && from.is_some_and(|angles| angles != axes.angles()) && !axes.setup().tcp {
            record.linearization = record.linearization.max(axes.setup().linearization.unwrap_or(f64::INFINITY));
        }
        if block.shape == Shape::Rapid {
            return record.point(Motion::Rapid, self.place, end);
        }
        rate.map_or(Ok(()), |rate| record.set_feed(self.place, rate))?;
        match arc.and_then(|arc| arc.mapped(&axes.to_part(axes.angles()))) {
            Some(arc) => record.put(self.place, Body::Arc(ArcMove { arc, axis: end.axis })),
            None => record.point(Motion::Feed, self.place, end),
        }
    }

    fn time(&mut self, block: &MoveBlock, length: f64, rate: Option<f64>) {
        let Some(summary) = &mut self.summary else { return };
        match (block.shape, block.feed) {
            (Shape::Rapid, _) => summary.add_rapid(length),
            (_, Some(FeedWord::InverseTime(count, decimals))) => {
                summary.add_cut(1.0 / Grid::new(decimals).length(count))
            }
            _ => summary.add_cut(rate.map_or(0.0, |rate| length / rate)),
        }
    }

    /// A canned cycle has been written, which makes `cycle` at `point` with the tool coming from `start`.
    pub fn drilled(&mut self, cycle: Cycle, start: Pose, point: Counts, feed: f64, axes: &Axes) -> Outcome {
        let top = axes.pose(point, axes.angles());
        for height in [-cycle.depth, retract_height(&cycle, None)] {
            self.reach(axes.grid().point(point) + Vec3::z() * height, axes);
        }
        if let Some(summary) = &mut self.summary {
            let mut at = start.tip;
            let mut length_to = |tip: Vec3| (tip - std::mem::replace(&mut at, tip)).norm();
            for stroke in Hole::new(Some(start), top).strokes(&cycle, self.target.units)? {
                match stroke {
                    Stroke::Rapid(tip) => summary.add_rapid(length_to(tip)),
                    Stroke::Feed(tip) | Stroke::Mill(tip) => summary.add_cut(length_to(tip) / feed),
                    Stroke::Dwell(seconds) => summary.add_dwell(seconds),
                    Stroke::Reverse | Stroke::StopSpindle | Stroke::StartSpindle | Stroke::Ask(_) => {}
                }
            }
        }
        let Some(record) = &mut self.record else { return Ok(()) };
        record.put(self.place, Body::Cycle(cycle))?;
        record.point(Motion::Hole, self.place, top)?;
        record.put(self.place, Body::CycleOff)
    }
}
