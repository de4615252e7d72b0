//! The stream's moves as the machine's.

use super::{Job, Outcome};
use crate::cl::{Body, Command, Feed, Motion, Move, MoveKind, Run, Tracker};
use crate::diag::Diagnostic;
use crate::filter::linearize::chords;
use crate::geom::{Arc, Pose, Vec3, across, shown};
use crate::post::Role;
use crate::post::step::{Action, Pace, Route, Stage, Station};
use crate::text::Rounded;

/// Radians from +Z that a three-axis machine takes for upright.
pub const UPRIGHT: f64 = 1e-4;

/// How moves are to be made.
pub struct Paths {
    /// SET/RAPFED, in the tape's units.
    pub rapid_feed: Option<f64>,
    /// SET/MODE,LINEAR
    pub only_lines: bool,
    /// The last LINTOL, for LINTOL/ON.
    pub linearization: f64,
    /// Whether the last move was a cut.
    in_cut: bool,
    /// The last feed that was asked for, and what it was made.
    feed: Option<(f64, f64)>,
}

impl Paths {
    pub fn new(linearization: f64) -> Paths {
        Paths { rapid_feed: None, only_lines: false, linearization, in_cut: false, feed: None }
    }

    pub fn forget_feed(&mut self) {
        self.feed = None;
    }
}

impl Job<'_> {
    /// The length of the tape's last digit.
    fn unit(&self) -> f64 {
        self.profile.least_increment(self.units)
    }

    #[inline]
    pub(super) fn station(&self, pose: Pose) -> Result<Station, Diagnostic> {
        let pose = self.placement.pose(pose);
        if self.kinematics.rotaries.is_empty() && (pose.axis - Vec3::z()).norm_squared() > UPRIGHT * UPRIGHT {
            let error =
                format!("the tool axis is {}, and {} cannot tilt its tool", shown(pose.axis), self.profile.name);
            return Err(Diagnostic::error(error).help("this path needs a machine with rotary axes"));
        }
        Ok(self.setup.indexed.map_or(pose, |angles| Pose { axis: self.kinematics.tool_axis(angles), ..pose }).into())
    }

    #[inline]
    pub(super) fn make_move(&mut self, state: &Tracker, step: Move) -> Outcome {
        self.place = step.place;
        let end = self.as_indexed(step.end)?;
        self.moved |= step.kind != MoveKind::From;
        self.paths.in_cut = matches!(step.kind, MoveKind::Feed | MoveKind::Arc(_));
        if self.at.is_none() && self.profile.format.incremental && step.kind != MoveKind::From {
            self.warn(&format!(
                "there is no FROM, so the tool must be set at {} before the tape is run",
                shown(end.tip)
            ));
            self.set_out_from(end)?;
        }
        // Rotary axes must not turn under a tool whose height is not known.
        if self.at.is_none() && !self.raised && !self.kinematics.rotaries.is_empty() {
            self.withdraw()?;
        }
        match step.kind {
            MoveKind::From => self.set_out_from(end),
            MoveKind::Rapid => self.rapid(end),
            MoveKind::Feed => self.start_cutting(state, state.feed).and_then(|rate| self.line(end, rate)),
            MoveKind::Arc(arc) => {
                self.start_cutting(state, state.feed).and_then(|rate| self.arc(arc, end.axis, rate, state))
            }
            MoveKind::Hole => self.hole(state, end),
        }
    }

    /// A run of upright cuts. Once one has settled the machine's state, those after it may take a quicker way.
    pub(super) fn cut_through(&mut self, state: &mut Tracker, run: &Run) -> Outcome {
        let points: Vec<Vec3> = run.tips.iter().map(|&tip| self.placement.point(tip)).collect();
        let (first, mut next) = (self.place, 0);
        while let Some(end) = run.tips.get(next).copied().map(Pose::upright) {
            let step =
                Move { kind: MoveKind::Feed, place: run.place_of(next, first), start: state.pose.replace(end), end };
            self.make_move(state, step)?;
            next += 1;
            if let Some((_, rate)) = self.paths.feed.filter(|_| self.setup.indexed.is_none() && next < points.len()) {
                next += self.chain.glide(&points[next..], rate)?;
                state.pose = Some(Pose::upright(run.tips[next - 1]));
                (self.at, self.place) = (state.pose, run.place_of(next - 1, first));
            }
        }
        Ok(())
    }

    /// The first FROM is where the tool starts. The machine is taken to any later one that is somewhere else.
    fn set_out_from(&mut self, pose: Pose) -> Outcome {
        match self.at {
            None if self.profile.format.incremental => {
                (self.at, self.astray) = (Some(pose), false);
                self.act(Action::At(self.station(pose)?))
            }
            Some(at) if !self.astray && (at.tip - pose.tip).norm() > 1e-9 => {
                self.warn("this FROM is away from where the tool is, so the tool goes there at rapid");
                // It rises before it goes across, or goes across before it comes down.
                let lift = (pose.tip - at.tip).dot(&at.axis);
                let corner = if lift > 0.0 { at.tip + at.axis * lift } else { pose.tip - at.axis * lift };
                if (corner - pose.tip).norm() * self.scale > 2.0 * self.unit() {
                    let corner = Pose { tip: corner, ..at };
                    self.expect(Body::Goto(Run::new(Motion::Rapid, &[corner])))?;
                    self.travel(corner, Pace::Rapid, Role::Programmed)?;
                }
                self.rapid(pose)
            }
            _ => self.rapid(pose),
        }
    }

    #[inline]
    pub(super) fn travel(&mut self, to: Pose, pace: Pace, role: Role) -> Outcome {
        let (station, from) = (self.station(to)?, self.at.replace(to));
        if !std::mem::take(&mut self.astray) {
            return self.act_as(role, Action::Go(station, pace));
        }
        let rises = from.is_some_and(|from| self.placement.vector(to.tip - from.tip).z > 0.0);
        let route = if rises && !std::mem::take(&mut self.raised) { Route::UpFirst } else { Route::AcrossFirst };
        self.raised = false;
        self.act_as(role, Action::Approach(station, pace, route))
    }

    pub(super) fn rapid(&mut self, to: Pose) -> Outcome {
        match self.paths.rapid_feed.filter(|_| !self.astray) {
            Some(rate) => self.travel(to, Pace::Feed(rate, 0.0), Role::Traverse),
            None => self.travel(to, Pace::Rapid, Role::Programmed),
        }
    }

    /// A cut starts where the stream left the tool, wherever a tool change has taken it since.
    #[inline]
    fn come_back(&mut self, rate: f64) -> Outcome {
        match (self.at, std::mem::take(&mut self.tools.length_changed)) {
            (Some(at), _) if self.astray => self.travel(at, Pace::Rapid, Role::Added),
            // The control takes up the new length on this move.
            (Some(at), true) => self.travel(at, Pace::Feed(rate, 0.0), Role::Programmed),
            _ => Ok(()),
        }
    }

    #[inline]
    pub(super) fn line(&mut self, to: Pose, rate: f64) -> Outcome {
        self.come_back(rate)?;
        self.travel(to, Pace::Feed(rate, 0.0), Role::Programmed)
    }

    fn arc(&mut self, arc: Arc, axis: Vec3, rate: f64, state: &Tracker) -> Outcome {
        self.come_back(rate)?;
        let mut chords = chords(&arc, self.at, state.units, self.unit() / self.scale)?;
        let (start, end) = (self.at.map_or(arc.end, |at| at.tip), Pose { tip: arc.end, axis });
        let held = self.at.is_some_and(|at| (at.axis - axis).norm() < 1e-9);
        match arc.mapped(&self.placement).filter(|_| self.profile.arcs.is_some() && !self.paths.only_lines && held) {
            Some(image) => {
                self.at = Some(end);
                self.act(Action::Arc(self.placement.point(start), image, self.station(end)?, rate))
            }
            None => chords.try_for_each(|tip| self.line(Pose { tip, axis }, rate)),
        }
    }

    /// Makes ready to cut, and gives the feed as length per minute in the tape's units.
    #[inline]
    pub(super) fn start_cutting(&mut self, state: &Tracker, feed: Option<Feed>) -> Result<f64, crate::diag::Failed> {
        self.restore()?;
        if !self.tools.is_vetted {
            self.first_cut(state)?;
        }
        let rate = match feed {
            Some(feed) => feed.per_minute(self.services.rpm).ok_or_else(|| {
                Diagnostic::error("the feed is for each revolution, and the spindle's speed is not known")
                    .help("give it with SPINDL before this cut")
            })?,
            None => self.options.feed.ok_or_else(|| {
                Diagnostic::error("this cut has no feed rate").help(
                    "give one with FEDRAT before it, or with --feed; or put RAPID before a move that does not cut",
                )
            })?,
        };
        match self.paths.feed {
            Some((asked, made)) if asked == rate => Ok(made),
            _ => {
                let made = self.feed_within_bounds(rate * self.scale)?;
                self.paths.feed = Some((rate, made));
                Ok(made)
            }
        }
    }

    fn feed_within_bounds(&mut self, rate: f64) -> Result<f64, crate::diag::Failed> {
        let (profile, units) = (self.profile, self.units);
        let length = |length| profile.length(length, units);
        let made = self.bounded(
            rate,
            [profile.feed.slowest, profile.feed.fastest.or(profile.feed.ranges.last().map(|range| range.fastest))]
                .map(|bound| bound.map(length)),
            "feed",
        );
        self.shift_feed_range(made / length(1.0))?;
        Ok(made)
    }

    /// A feed or a speed that the machine can do.
    pub(super) fn bounded(&mut self, value: f64, [least, most]: [Option<f64>; 2], what: &str) -> f64 {
        let made = value.max(least.unwrap_or(value)).min(most.unwrap_or(f64::MAX));
        if made != value {
            let (flag, end) =
                if made < value { (&mut self.notes.slowed, "fastest") } else { (&mut self.notes.hastened, "slowest") };
            *flag = true;
            self.warn(&format!(
                "this {what} is beyond the {end} of {}, so it is made {}",
                self.profile.name,
                Rounded(made, 3)
            ));
        }
        made
    }

    /// RETRCT or GOHOME. Where the program has not said where that is, a machine that can goes to the top of Z.
    pub(super) fn lift(&mut self, command: &Command) -> Outcome {
        let Some(at) = self.at else {
            self.warn("the tool has no position yet, so it does not move");
            return Ok(());
        };
        let in_cut = std::mem::take(&mut self.paths.in_cut) && !self.astray;
        match self.errands.destination(command, at) {
            Ok(end) if end == at => Ok(()),
            Ok(end) => {
                if in_cut && across(end.tip - at.tip, at.axis).norm() * self.scale > self.unit() {
                    self.warn(
                        "GOHOME goes straight from the end of a cut; if the work is in the way, put RETRCT first",
                    );
                }
                self.rapid(end)
            }
            Err(error) if self.profile.blocks.retract.is_some() => {
                self.warn(&format!("{}, so the tool goes to the top of Z", error.message()));
                self.withdraw()?;
                self.at = None;
                Ok(())
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Takes the tool to the top of Z if the machine can, and gives up knowing where it is.
    pub(super) fn withdraw(&mut self) -> Outcome {
        if self.profile.format.incremental {
            return Ok(());
        }
        let retract = self.profile.blocks.retract.as_ref();
        let again = std::mem::replace(&mut self.raised, retract.is_some());
        self.astray = true;
        self.act(Action::Lose(retract.filter(|_| !again)))
    }
}
