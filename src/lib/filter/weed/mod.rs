//! `cl-weed`: fewer moves for the same cut.
//!
//! The old and the new path can be travelled together, forwards only, never more than the tolerance apart. So each is
//! within the tolerance of the other, and a reversal longer than the tolerance is kept.

mod fit;

use super::records::each_record;
use crate::cl::{ArcMove, Axis, Body, Motion, Record, Records, Run, Runs, Sink};
use crate::diag::{Failed, Log, Place};
use crate::geom::{Arc, Pose};
use crate::path::Follower;
use fit::{Limits, Point};

/// Points that are held. The search from each kept point takes at most its logarithm in passes, so time is linear.
const WINDOW: usize = 1 << 16;
/// Chords that an arc must replace: any three points have a circle through them.
const FEWEST_FOR_ARC: usize = 3;

/// How far [`weed`] may change the path.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// In the stream's units; [`Units::fine_tolerance`](crate::cl::Units::fine_tolerance) if there is none.
    pub tolerance: Option<f64>,
    /// For the tool axis, in degrees.
    pub angle: f64,
    /// Fit arcs and helices in the principal planes.
    pub arcs: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options { tolerance: None, angle: 0.05, arcs: false }
    }
}

/// Counts of straight cuts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// In the input.
    pub before: u64,
    /// That are left.
    pub lines: u64,
    /// The arcs that stand for some of the others.
    pub arcs: u64,
}

struct Weeder<'a> {
    options: &'a Options,
    follower: Follower,
    out: Runs<&'a mut dyn Sink>,
    /// Where the tool is, then the points that wait. Empty if the next cut must be kept as it is.
    points: Vec<Point>,
    tally: Tally,
}

/// Drops the points that cuts do not need.
pub fn weed(input: &mut dyn Records, options: &Options, out: &mut dyn Sink, log: &mut Log) -> Result<Tally, Failed> {
    let mut weeder =
        Weeder { options, follower: Follower::default(), out: Runs::new(out), points: vec![], tally: Tally::default() };
    let outcome = each_record(input, log, |record, _| weeder.take(record));
    weeder.settle(true)?;
    weeder.out.flush().and(outcome).map(|()| weeder.tally)
}

impl Weeder<'_> {
    fn take(&mut self, record: Record) -> Result<(), Failed> {
        if let Body::Goto(run) = &record.body
            && run.motion == Motion::Feed
        {
            self.follower.note(&record.body)?;
            return run.placed(record.place).try_for_each(|(place, pose)| self.cut(place, pose));
        }
        self.settle(true)?;
        self.follower.note(&record.body)?;
        let is_plain_move =
            matches!(record.body, Body::From(_) | Body::Arc(_) | Body::Goto(Run { motion: Motion::Rapid, .. }));
        // The first cut after a hole, a CUTCOM, a tool change and their like is kept: it may start from somewhere else.
        let last_cut = self.points.first().map(|point| point.pose).filter(|_| !record.body.affects_the_path());
        let end = if is_plain_move { self.follower.position() } else { last_cut };
        self.points.clear();
        self.points.extend(end.map(|pose| Point::new(record.place, pose)));
        self.out.put(record)
    }

    fn cut(&mut self, place: Place, pose: Pose) -> Result<(), Failed> {
        self.tally.before += 1;
        self.points.push(Point::new(place, pose));
        match self.points.len() {
            1 => self.line(0),
            WINDOW => self.settle(false),
            _ => Ok(()),
        }
    }

    fn line(&mut self, to: usize) -> Result<(), Failed> {
        self.tally.lines += 1;
        self.out.point(Motion::Feed, self.points[to].place, self.points[to].pose)
    }

    /// Sends on the waiting points: all of them, or those that further points cannot change.
    fn settle(&mut self, all: bool) -> Result<(), Failed> {
        let length = self.options.tolerance.unwrap_or(self.follower.tracker().units.fine_tolerance());
        let limits = Limits { length, angle: self.options.angle.to_radians() };
        let (mut from, last) = (0, self.points.len().saturating_sub(1));
        while from < last {
            let points = &self.points[from..];
            let straight = longest(1, points.len() - 1, |n| fit::line(&points[..=n], limits));
            let (lines, used) = straight.unwrap_or((1, [0.0; 2]));
            let fewest = (lines + 1).max(FEWEST_FOR_ARC);
            // A control cannot change its plane while it compensates.
            let comp = self.follower.comp();
            let only_about = comp.is_on().then(|| comp.normal().map_or(points[0].pose.axis, Axis::vector));
            let round = self
                .options
                .arcs
                .then(|| longest(fewest, points.len() - 1, |n| fit::arc(&points[..=n], limits, only_about)))
                .flatten();
            let to = from + round.map_or(lines, |(chords, _)| chords);
            match round {
                _ if to == last && !all && from > 0 => break,
                Some((_, arc)) => self.arc(arc, to)?,
                // A line that fills the window goes on, with its far point standing for all those before it.
                None if to == last && !all && used[0] < limits.length / 2.0 && used[1] < limits.angle / 2.0 => {
                    self.points[last].used = used;
                    self.points.drain(1..last);
                    return Ok(());
                }
                None => self.line(to)?,
            }
            from = to;
            self.points[from].used = [0.0; 2];
        }
        self.points.drain(..from);
        Ok(())
    }

    fn arc(&mut self, arc: Arc, to: usize) -> Result<(), Failed> {
        self.tally.arcs += 1;
        let Point { place, pose, .. } = self.points[to];
        self.out.put(Record { place, body: Body::Arc(ArcMove { arc, axis: pose.axis }) })
    }
}

/// A large count from `fewest` to `most` that `fits`, by doubling and then halving. The doubling goes on past a few
/// failures, since a short stretch of noisy points can fail where a longer one fits.
fn longest<T>(fewest: usize, most: usize, fits: impl Fn(usize) -> Option<T>) -> Option<(usize, T)> {
    let (mut best, mut failed, mut failures, mut count) = (None, most + 1, 0, fewest);
    while count <= most && failures < 3 {
        match fits(count) {
            Some(fit) => (best, failed, failures) = (Some((count, fit)), most + 1, 0),
            None => (failed, failures) = (failed.min(count), failures + 1),
        }
        count = if count == most { most + 1 } else { most.min(2 * count) };
    }
    let mut best = best?;
    while failed - best.0 > 1 {
        let middle = best.0.midpoint(failed);
        match fits(middle) {
            Some(fit) => best = (middle, fit),
            None => failed = middle,
        }
    }
    Some(best)
}
