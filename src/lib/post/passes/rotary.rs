//! Gives each move its angles and its X, Y and Z, and adds the moves that the rotary axes need.

use crate::cl::Units;
use crate::diag::{Diagnostic, Outcome, Place};
use crate::filter::rotary::{Choice, Link, Lookahead, Request, RotaryPose, Subdivision, tool_length};
use crate::geom::{Pose, Vec3, angle_between};
use crate::machine::Field;
use crate::post::messages::Messages;
use crate::post::proof::Role;
use crate::post::step::{Action, AxisOrder, AxisPosition, Destination, MoveRate, Setup, Step, StepSink, Value};
use crate::post::target::Target;

/// Millimetres from its line that a rapid may stray.
const RAPID_TOLERANCE: f64 = 0.5;
/// Degrees that the tool may tilt by in a rapid without going to the top first: within an operation, and at the start of one.
const WIDEST_SWING: [f64; 2] = [45.0, 1.0];

pub struct RotaryPass<'a, S> {
    target: &'a Target,
    lookahead: Lookahead<Step<'a>>,
    /// As of the last step to enter the look-ahead.
    incoming_setup: Setup,
    /// Whether the tool has been retracted since the last move to enter it.
    incoming_is_clear: bool,
    /// As of the last step to leave it.
    setup: Setup,
    /// `None` if X, Y and Z are not known.
    at: Option<RotaryPose>,
    /// Whether the last move was a cut.
    in_cut: bool,
    /// The operation that the last move was in.
    operation: u64,
    place: Place,
    next: S,
}

fn is_tilted(pose: Pose) -> bool {
    angle_between(pose.axis, Vec3::z()) > 1e-6
}

impl<'a, S: StepSink<'a>> RotaryPass<'a, S> {
    pub fn new(target: &'a Target, next: S) -> Self {
        let setup = Setup::at_start(target);
        RotaryPass {
            target,
            lookahead: Lookahead::new(target.kinematics.clone(), target.name()),
            incoming_setup: setup,
            incoming_is_clear: true,
            setup,
            at: None,
            in_cut: false,
            operation: 0,
            place: Place::default(),
            next,
        }
    }

    pub fn into_next(self) -> S {
        self.next
    }

    fn release(&mut self, all: bool, messages: &mut Messages) -> Outcome {
        let decided = self.lookahead.settle(all)?;
        // TCP is for the stretches in which the tool tilts, up to a tool change or a canned cycle.
        let mut tilts = false;
        let tilting = decided.iter().rev().map(|(step, choice)| {
            tilts &= !matches!(step.action, Action::NewTool(_) | Action::CannedCycle(_));
            tilts |= choice.is_some_and(|choice| is_tilted(choice.end.pose));
            tilts
        });
        let tilting: Vec<bool> = tilting.collect();
        for ((step, choice), tilts) in decided.into_iter().zip(tilting.into_iter().rev()) {
            self.place = step.place;
            self.carry_out(step, choice, tilts, messages).map_err(|failed| failed.at(self.place))?;
        }
        Ok(())
    }

    fn send(&mut self, role: Role, action: Action<'a>, messages: &mut Messages) -> Outcome {
        self.next.take(Step { place: self.place, role, action }, messages)
    }

    fn length(&self) -> f64 {
        self.target.tool_length(self.setup.tool_length)
    }

    /// The angles are rounded first, so that X, Y and Z make up for that.
    fn position(&self, RotaryPose { pose, angles, .. }: RotaryPose) -> AxisPosition {
        let per_degree = 10f64.powi(self.target.profile.format.angle_decimals.into());
        let angles = angles.map(|angle| (angle * per_degree).round() / per_degree);
        let point =
            if self.setup.tcp { pose.tip } else { self.target.kinematics.slides(pose.tip, angles, self.length()) };
        AxisPosition { pose, point, angles }
    }

    fn carry_out(&mut self, step: Step<'a>, choice: Option<Choice>, tilts: bool, messages: &mut Messages) -> Outcome {
        let Step { role, action, .. } = step;
        let wants_tcp = tilts && self.target.kinematics.has_tcp;
        let Some(choice) = choice.filter(|_| !matches!(action, Action::Rotate(_))) else {
            return match action {
                Action::Setup(setup) => {
                    self.setup = Setup { tcp: self.setup.tcp, ..*setup };
                    self.send(role, Action::Setup(Box::new(self.setup)), messages)
                }
                Action::CutterComp(Some(_))
                    if self.setup.tcp || tilts && (wants_tcp || self.target.kinematics.has_head()) =>
                {
                    messages.warn(self.place, "the control cannot compensate a tilted tool, so CUTCOM has no effect");
                    Ok(())
                }
                Action::RetractToMachineZ(_) | Action::ForgetPosition => {
                    // Z alone would drag a tilted head's tool sideways through the cut.
                    let drags = self.in_cut
                        && matches!(action, Action::RetractToMachineZ(_))
                        && self.target.kinematics.has_head();
                    if let Some(at) = self.at.take().filter(|at| drags && is_tilted(at.pose)) {
                        self.send(
                            Role::Added,
                            Action::Move(self.position(self.backed_out(at)), MoveRate::Rapid),
                            messages,
                        )?;
                    }
                    self.set_tcp(false, messages)?;
                    self.send(role, action, messages)
                }
                action => self.send(role, action, messages),
            };
        };
        let to = choice.end;
        self.in_cut = choice.link == Link::Cut && !matches!(action, Action::CannedCycle(_));
        let begins = std::mem::replace(&mut self.operation, self.setup.operations) != self.setup.operations;
        let switches =
            if matches!(action, Action::CannedCycle(_)) { self.setup.tcp } else { wants_tcp && !self.setup.tcp };
        if let Some(start) = choice.rewound.or(self.at.filter(|_| switches && choice.link == Link::Cut)) {
            let feed = if let Action::Move(_, feed) = action {
                feed
            } else if let Action::Arc { rate, .. } = action {
                MoveRate::at(rate)
            } else {
                MoveRate::Rapid
            };
            self.re_enter(start, feed, wants_tcp, messages)?;
        }
        match action {
            Action::Move(_, feed) | Action::Approach(_, feed, _) => {
                let swing = self.at.map_or(0.0, |at| angle_between(at.pose.axis, to.pose.axis).to_degrees());
                let wide = swing > WIDEST_SWING[usize::from(begins)] && self.target.profile.blocks.retract.is_some();
                if choice.link == Link::Rapid && self.at.is_some() && (wide || switches || !choice.continuous) {
                    self.retract(self.target.kinematics.has_head(), messages)?;
                }
                match self.at {
                    Some(from) => self.go(from, to, feed, role, messages)?,
                    None => self.approach(to, feed, role, wants_tcp, messages)?,
                }
            }
            Action::Arc { start, arc, rate, .. } => {
                let position = self.position(to);
                let placing = self.target.kinematics.placing(position.angles, self.length());
                let map = placing.inverse().filter(|_| !self.setup.tcp);
                match map.and_then(|map| Some((map.point(start), arc.mapped(&map)?))) {
                    Some((start, arc)) => self.send(role, Action::Arc { start, arc, end: position, rate }, messages)?,
                    // Under TCP, a control has no arcs.
                    None => arc.chords(start, self.target.units.fine_tolerance()).try_for_each(|tip| {
                        let position = AxisPosition { pose: Pose { tip, ..to.pose }, point: tip, ..position };
                        self.send(role, Action::Move(position, MoveRate::at(rate)), messages)
                    })?,
                }
                self.at = Some(to);
            }
            Action::CannedCycle(mut hole) => {
                // The step's own pose is where the tool ends.
                hole.top = self.position(RotaryPose { pose: hole.top.pose, ..to });
                self.at = Some(to);
                self.send(role, Action::CannedCycle(hole), messages)?;
            }
            action => self.send(role, action, messages)?,
        }
        Ok(())
    }

    fn go(&mut self, from: RotaryPose, to: RotaryPose, feed: MoveRate, role: Role, messages: &mut Messages) -> Outcome {
        // Rounding X, Y and Z moves the tip by up to 0.87 of the least input increment.
        let unit = self.target.least_increment;
        let tolerance = self.setup.linearization.map(|tolerance| (tolerance - 0.87 * unit).max(unit / 2.0));
        let loose = Units::Millimetre.convert(RAPID_TOLERANCE, self.target.units);
        let tolerance =
            if feed == MoveRate::Rapid { tolerance.map(|tolerance| tolerance.max(loose)) } else { tolerance };
        if from.angles != to.angles {
            let subdivision = Subdivision {
                kinematics: &self.target.kinematics,
                tool_length: self.length(),
                tolerance,
                has_tcp: self.setup.tcp,
            };
            subdivision
                .between(from, to, &mut |point| self.send(role, Action::Move(self.position(point), feed), messages))?;
        }
        self.at = Some(to);
        self.send(role, Action::Move(self.position(to), feed), messages)
    }

    fn approach(&mut self, to: RotaryPose, feed: MoveRate, role: Role, tcp: bool, messages: &mut Messages) -> Outcome {
        self.send(role, Action::Rotate(self.position(to).angles), messages)?;
        self.set_tcp(tcp, messages)?;
        // Under TCP, X and Y lie in the part, and are sideways only while it is nearly level.
        let order = if tcp && to.pose.axis.z < 0.7 { AxisOrder::Together } else { AxisOrder::XyFirst };
        self.at = Some(to);
        self.send(role, Action::Approach(self.position(to), feed, order), messages)
    }

    fn backed_out(&self, point: RotaryPose) -> RotaryPose {
        RotaryPose {
            pose: Pose { tip: point.pose.tip + point.pose.axis * self.target.kinematics.clearance, ..point.pose },
            ..point
        }
    }

    /// To the top of Z, where the rotary axes can turn freely.
    fn retract(&mut self, backs_out: bool, messages: &mut Messages) -> Outcome {
        let retract = self.target.profile.blocks.retract.as_ref().ok_or_else(|| {
            Diagnostic::error("the rotary axes must unwind here, and the profile has no way to take the tool clear")
                .help("give it `blocks.retract`")
        })?;
        if let Some(at) = self.at.take().filter(|_| backs_out) {
            self.send(Role::Added, Action::Move(self.position(self.backed_out(at)), MoveRate::Rapid), messages)?;
        }
        self.set_tcp(false, messages)?;
        self.send(Role::Added, Action::RetractToMachineZ(retract), messages)
    }

    /// Out of the cut, and back into it at the same pose.
    fn re_enter(&mut self, start: RotaryPose, feed: MoveRate, tcp: bool, messages: &mut Messages) -> Outcome {
        if self.at.is_some_and(|at| at.angles != start.angles) {
            messages.warn(
                self.place,
                "a rotary axis runs out of travel, so the tool leaves the cut, the axes rewind, and it goes back in",
            );
        }
        self.retract(true, messages)?;
        self.approach(self.backed_out(start), MoveRate::Rapid, Role::Added, tcp, messages)?;
        self.at = Some(start);
        self.send(Role::Added, Action::Move(self.position(start), feed), messages)
    }

    fn set_tcp(&mut self, on: bool, messages: &mut Messages) -> Outcome {
        let profile = &self.target.profile;
        let blocks = profile.kinematics.as_ref().and_then(|chain| chain.tcp.as_ref());
        let Some(blocks) = blocks.filter(|_| self.setup.tcp != on) else { return Ok(()) };
        if on && self.setup.register.is_none() && blocks.on.has(Field::Offset) {
            messages.warn(self.place, "no numbered tool is loaded, so TCP takes the length in register 1");
        }
        self.setup.tcp = on;
        let values = [(Field::Offset, self.setup.register), (Field::Tool, self.setup.tool)]
            .map(|(field, value)| (field, Value::Whole(value.unwrap_or(1).into())));
        self.send(Role::Added, Action::ForgetPosition, messages)?;
        self.send(Role::Added, Action::Tcp(if on { &blocks.on } else { &blocks.off }, values.into()), messages)?;
        self.send(Role::Added, Action::Setup(Box::new(self.setup)), messages)
    }
}

impl<'a, S: StepSink<'a>> StepSink<'a> for RotaryPass<'a, S> {
    #[inline]
    fn take(&mut self, step: Step<'a>, messages: &mut Messages) -> Outcome {
        if self.target.kinematics.rotaries.is_empty() {
            return self.next.take(step, messages);
        }
        let request = match &step.action {
            // The moves after it go on from these angles.
            &Action::Rotate(angles) => {
                let pose = Pose { tip: Vec3::zeros(), axis: self.target.kinematics.tool_axis(angles) };
                self.lookahead
                    .push_move(step, Request { pose, link: Link::Clear, fixed: Some(angles), tool_length: 0.0 })?;
                return self.release(false, messages);
            }
            Action::Setup(setup) => {
                self.incoming_setup = **setup;
                None
            }
            action => match action.destination() {
                Destination::At(to) => {
                    let is_g0 =
                        matches!(action, Action::Move(_, MoveRate::Rapid) | Action::Approach(_, MoveRate::Rapid, _));
                    Some((to.pose, if is_g0 || step.role == Role::RapidAtFeed { Link::Rapid } else { Link::Cut }))
                }
                Destination::Unknown => {
                    self.incoming_is_clear = true;
                    None
                }
                Destination::Unchanged => None,
            },
        };
        match request {
            Some((pose, link)) => {
                let link = if std::mem::take(&mut self.incoming_is_clear) { Link::Clear } else { link };
                let tool_length = tool_length(&self.target.kinematics, self.incoming_setup.tool_length)?;
                self.lookahead
                    .push_move(step, Request { pose, link, fixed: self.incoming_setup.indexed, tool_length })?;
            }
            None => self.lookahead.push(step),
        }
        self.release(false, messages)
    }

    fn write_plain_lines(&mut self, points: &[Vec3], rate: f64) -> Outcome<usize> {
        if self.target.kinematics.rotaries.is_empty() { self.next.write_plain_lines(points, rate) } else { Ok(0) }
    }

    fn flush(&mut self, messages: &mut Messages) -> Outcome {
        self.release(true, messages).and_then(|()| self.next.flush(messages))
    }
}
