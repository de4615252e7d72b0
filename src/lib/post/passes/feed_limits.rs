//! Slows cuts to what the axes and the tape reader can do, and into corners.
//!
//! At a corner, the speed `w` across the new direction must be lost. That carries the tool w²/2a past it, and a servo
//! of gain `k` cuts it short by up to w/ek. The corner is taken at the speed for which the two together are MCHTOL.
//! The feed drops to that far enough ahead to brake, and for the servo to settle for three of its time constants.

use crate::diag::Outcome;
use crate::geom::{Pose, Vec3};
use crate::machine::{Dynamics, Kinematics};
use crate::post::messages::Messages;
use crate::post::step::{Action, AxisPosition, Destination, MoveRate, Step, StepSink};
use crate::post::target::Target;
use std::collections::VecDeque;

/// Steps that braking can reach back over.
const MOST_HELD: usize = 4096;
/// Degrees per minute, for a rotary axis of no stated speed that turns while the tip stands still.
const TURNING_ON_THE_SPOT: f64 = 3600.0;

/// A step that waits, since a corner further on may slow it.
struct Held<'a> {
    step: Step<'a>,
    from: AxisPosition,
    /// Of the tip; zero for what is not a cut.
    length: f64,
}

pub struct FeedLimiter<'a, S> {
    kinematics: &'a Kinematics,
    /// In the tape's units.
    dynamics: Dynamics,
    /// The shortest piece that is worth a block.
    shortest: f64,
    has_limits: bool,
    at: Option<AxisPosition>,
    /// The direction in which the last cut ended, while that cut is held.
    direction: Option<Vec3>,
    held: VecDeque<Held<'a>>,
    next: S,
}

fn feed_of<'s>(action: &'s mut Action) -> Option<&'s mut f64> {
    if let Action::Move(_, MoveRate::Feed { rate, .. }) | Action::Arc { rate, .. } = action { Some(rate) } else { None }
}

impl<'a, S: StepSink<'a>> FeedLimiter<'a, S> {
    pub fn new(target: &'a Target, next: S) -> Self {
        let (profile, kinematics) = (&target.profile, &target.kinematics);
        let mut dynamics = profile.dynamics.clone().unwrap_or_default();
        dynamics.acceleration = dynamics.acceleration.map(|length| target.length(length));
        dynamics.tolerance = dynamics.tolerance.map(|length| target.length(length));
        let has_limits =
            profile.dynamics.is_some() || !kinematics.rotaries.is_empty() || kinematics.speeds != [None; 3];
        let shortest = 10.0 * target.units.fine_tolerance();
        FeedLimiter {
            kinematics,
            dynamics,
            shortest,
            has_limits,
            at: None,
            direction: None,
            held: VecDeque::new(),
            next,
        }
    }

    pub fn into_next(self) -> S {
        self.next
    }

    /// The least minutes for a cut in which X, Y and Z go this far.
    fn least_minutes(&self, travel: Vec3, from: AxisPosition, to: AxisPosition) -> f64 {
        let on_the_spot = (to.pose.tip - from.pose.tip).norm() < self.shortest / 5.0;
        let slides = (0..3).filter_map(|n| Some(travel[n].abs() / self.kinematics.speeds[n]?));
        let rotaries = self.kinematics.rotaries.iter().enumerate().filter_map(|(n, rotary)| {
            Some((to.angles[n] - from.angles[n]).abs() / rotary.speed.or(on_the_spot.then_some(TURNING_ON_THE_SPOT))?)
        });
        slides
            .chain(rotaries)
            .chain(self.dynamics.blocks_per_second.map(|rate| 1.0 / (60.0 * rate)))
            .fold(0.0, f64::max)
    }

    /// Lengths per minute, for a turn from one unit direction to another; `None` is a stop.
    fn corner_speed(&self, from: Vec3, to: Option<Vec3>) -> Option<f64> {
        let (acceleration, tolerance) = (self.dynamics.acceleration?, self.dynamics.tolerance?);
        let across = to.filter(|to| to.dot(&from) > 0.0).map_or(1.0, |to| to.cross(&from).norm());
        let lag = self.dynamics.gain.map_or(0.0, |gain| 1.0 / (std::f64::consts::E * gain));
        let speed = 2.0 * tolerance / (lag + (lag * lag + 2.0 * tolerance / acceleration).sqrt());
        (across > 1e-9).then(|| 60.0 * speed / across)
    }

    fn braking_length(&self, from: f64, to: f64) -> f64 {
        let (from, to) = (from / 60.0, to / 60.0);
        let braking =
            self.dynamics.acceleration.map_or(0.0, |acceleration| (from * from - to * to) / (2.0 * acceleration));
        braking + self.dynamics.gain.map_or(0.0, |gain| 3.0 * (from - to) / gain)
    }

    /// Slows the held cuts into the corner at their end. A line is split where the braking begins.
    fn brake(&mut self, turning_to: Option<Vec3>, messages: &mut Messages) {
        let Some(slow) = self.direction.take().and_then(|direction| self.corner_speed(direction, turning_to)) else {
            return;
        };
        let (mut behind, mut reach) = (0.0, self.shortest);
        for n in (0..self.held.len()).rev() {
            let Some(&mut rate) = feed_of(&mut self.held[n].step.action) else { continue };
            // The slow stretch is never so short that the tape reader cannot keep up with it.
            let shortest =
                self.dynamics.blocks_per_second.map_or(0.0, |blocks| slow / (60.0 * blocks)).max(self.shortest);
            reach = reach.max(self.braking_length(rate, 0.0));
            let (needed, length) = (self.braking_length(rate, slow).max(shortest) - behind, self.held[n].length);
            if rate > slow && needed > 0.0 {
                messages.note_lower_rate(true);
                let rest =
                    self.dynamics.blocks_per_second.map_or(0.0, |blocks| rate / (60.0 * blocks)).max(self.shortest);
                let slowed = if length > needed.max(shortest) + rest { self.split(n, needed.max(shortest)) } else { n };
                feed_of(&mut self.held[slowed].step.action).into_iter().for_each(|rate| *rate = slow);
            }
            behind += length;
            if behind > reach.max(shortest) {
                break;
            }
        }
    }

    /// Makes the last `length` of a straight cut with the rotary axes still a cut of its own. Returns where that is held.
    fn split(&mut self, n: usize, length: f64) -> usize {
        let Held { step, from, length: whole } = &mut self.held[n];
        let Action::Move(to, MoveRate::Feed { rate, .. }) = step.action else { return n };
        if to.angles != from.angles {
            return n;
        }
        let fraction = 1.0 - length / *whole;
        let pose = Pose { tip: from.pose.tip.lerp(&to.pose.tip, fraction), ..to.pose };
        let middle = AxisPosition { pose, point: from.point.lerp(&to.point, fraction), ..to };
        let last = Step { action: Action::Move(to, MoveRate::at(rate)), ..*step };
        (step.action, *whole) = (Action::Move(middle, MoveRate::at(rate)), *whole - length);
        self.held.insert(n + 1, Held { step: last, from: middle, length });
        n + 1
    }

    /// Holds a cut to the machine's speeds. Returns its length, and its directions at its start and its end.
    fn limit(&self, action: &mut Action, from: AxisPosition, messages: &mut Messages) -> Option<(f64, [Vec3; 2])> {
        let (length, travel, directions, to) = match *action {
            Action::Move(to, MoveRate::Feed { .. }) => {
                ((to.pose.tip - from.pose.tip).norm(), to.point - from.point, [to.point - from.point; 2], to)
            }
            Action::Arc { start, arc, end: to, .. } => {
                let tangent = |point: Vec3| {
                    arc.normal.cross(&(point - arc.centre)) * arc.sweep.to_radians() + arc.normal * arc.rise(start)
                };
                // Somewhere on an arc, each axis of its plane may have all the speed.
                let travel = arc.normal.map(|part| {
                    (1.0 - part * part).max(0.0).sqrt() * arc.length(start) + (part * arc.rise(start)).abs()
                });
                (arc.length(start), travel, [tangent(start), tangent(arc.end)], to)
            }
            _ => return None,
        };
        let minutes = self.least_minutes(travel, from, to);
        let mut most = if length > self.shortest / 5.0 { length / minutes } else { f64::INFINITY };
        if let Action::Move(_, MoveRate::Feed { least_minutes, .. }) = action {
            *least_minutes = minutes;
        } else if let (Action::Arc { start, arc, .. }, Some(acceleration)) = (&*action, self.dynamics.acceleration) {
            // The centripetal acceleration limits the speed round an arc.
            most = most.min(60.0 * (acceleration * arc.radius(*start)).sqrt());
        }
        let rate = feed_of(action)?;
        messages.note_lower_rate(minutes * *rate > length || most < *rate);
        *rate = rate.min(most);
        Some((length, directions))
    }

    fn release(&mut self, keep: usize, messages: &mut Messages) -> Outcome {
        let count = self.held.len().saturating_sub(keep);
        self.held.drain(..count).try_for_each(|held| self.next.take(held.step, messages))
    }
}

impl<'a, S: StepSink<'a>> StepSink<'a> for FeedLimiter<'a, S> {
    #[inline]
    fn take(&mut self, mut step: Step<'a>, messages: &mut Messages) -> Outcome {
        if !self.has_limits {
            return self.next.take(step, messages);
        }
        let from = self.at;
        let cut = from.and_then(|from| self.limit(&mut step.action, from, messages));
        match step.action.destination() {
            Destination::At(to) => self.at = Some(to),
            Destination::Unknown => self.at = None,
            Destination::Unchanged => {}
        }
        let keeps_moving = matches!(
            step.action,
            Action::Comment(..) | Action::Numbering(_) | Action::CutterComp(_) | Action::Setup(_)
        );
        let tolerance = if let Action::Setup(setup) = &step.action {
            setup.overshoot.or(self.dynamics.tolerance)
        } else {
            self.dynamics.tolerance
        };
        match (from, cut) {
            (Some(from), Some((length, directions))) if self.dynamics.tolerance.is_some() => {
                if let [Some(start), Some(end)] = directions.map(crate::geom::unit) {
                    self.brake(Some(start), messages);
                    self.direction = Some(end);
                }
                self.held.push_back(Held { step, from, length });
            }
            (Some(from), None) if keeps_moving && self.direction.is_some() => {
                self.held.push_back(Held { step, from, length: 0.0 })
            }
            _ => {
                self.brake(None, messages);
                self.release(0, messages)?;
                self.next.take(step, messages)?;
            }
        }
        self.dynamics.tolerance = tolerance.filter(|&tolerance| tolerance > 0.0);
        self.release(MOST_HELD, messages)
    }

    fn write_plain_lines(&mut self, points: &[Vec3], rate: f64) -> Outcome<usize> {
        if self.has_limits { Ok(0) } else { self.next.write_plain_lines(points, rate) }
    }

    fn flush(&mut self, messages: &mut Messages) -> Outcome {
        self.brake(None, messages);
        self.release(0, messages).and_then(|()| self.next.flush(messages))
    }
}
