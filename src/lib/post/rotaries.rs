//! Kinematics: gives each move its angles and its X, Y and Z, and adds the moves that the rotary axes need.

use super::Role;
use super::notes::Notes;
use super::step::{Action, Pace, Route, Setup, Stage, Station, Step, Value};
use crate::cl::Units;
use crate::diag::{Diagnostic, Failed, Place};
use crate::filter::rotary::{Choice, Demand, Fill, Link, Lookahead, Stance, tool_length};
use crate::geom::{Pose, Vec3, angle_between};
use crate::machine::{Field, Kinematics, Profile};

/// Millimetres from its line that a rapid may stray.
const RAPID_TOLERANCE: f64 = 0.5;
/// Degrees that the tool may tilt by in a rapid without going to the top first: within an operation, and at the start of one.
const WIDEST_SWING: [f64; 2] = [45.0, 1.0];

pub struct Rotaries<'a, S> {
    profile: &'a Profile,
    kinematics: Kinematics,
    units: Units,
    lookahead: Lookahead<Step<'a>>,
    /// As of the last step to come in, and of the last to go out.
    coming: Setup,
    setup: Setup,
    lost_coming: bool,
    /// `None` if X, Y and Z are not known.
    at: Option<Stance>,
    /// Whether the last move was a cut.
    in_cut: bool,
    /// The operation that the last move was in.
    operation: u64,
    place: Place,
    pub next: S,
}

fn is_tilted(pose: Pose) -> bool {
    angle_between(pose.axis, Vec3::z()) > 1e-6
}

impl<'a, S: Stage<'a>> Rotaries<'a, S> {
    pub fn new(profile: &'a Profile, units: Units, setup: Setup, next: S) -> Self {
        let kinematics = profile.kinematics(units);
        let lookahead = Lookahead::new(kinematics.clone(), profile.name());
        let place = Place::default();
        Rotaries {
            profile,
            kinematics,
            units,
            lookahead,
            coming: setup,
            setup,
            lost_coming: true,
            at: None,
            in_cut: false,
            operation: 0,
            place,
            next,
        }
    }

    fn release(&mut self, all: bool, notes: &mut Notes) -> Result<(), Failed> {
        let decided = self.lookahead.settle(all)?;
        // Tip control is for the stretches in which the tool tilts, up to a tool change or a cycle of the control's own.
        let mut tilts = false;
        let tilting = decided.iter().rev().map(|(step, choice)| {
            tilts &= !matches!(step.action, Action::Tool(_) | Action::Drill(_));
            tilts |= choice.is_some_and(|choice| is_tilted(choice.stance.pose));
            tilts
        });
        let tilting: Vec<bool> = tilting.collect();
        for ((step, choice), tilts) in decided.into_iter().zip(tilting.into_iter().rev()) {
            self.place = step.place;
            self.carry_out(step, choice, tilts, notes).map_err(|failed| failed.at(self.place))?;
        }
        Ok(())
    }

    fn send(&mut self, role: Role, action: Action<'a>, notes: &mut Notes) -> Result<(), Failed> {
        self.next.take(Step { place: self.place, role, action }, notes)
    }

    fn length(&self) -> f64 {
        tool_length(&self.kinematics, self.setup.tool_length).unwrap_or(0.0)
    }

    /// The angles are rounded first, so that X, Y and Z make up for that.
    fn station(&self, Stance { pose, angles, .. }: Stance) -> Station {
        let per_degree = 10f64.powi(self.profile.format.angle_decimals.into());
        let angles = angles.map(|angle| (angle * per_degree).round() / per_degree);
        let point =
            if self.setup.tip_control { pose.tip } else { self.kinematics.slides(pose.tip, angles, self.length()) };
        Station { pose, point, angles }
    }

    fn carry_out(
        &mut self,
        step: Step<'a>,
        choice: Option<Choice>,
        tilts: bool,
        notes: &mut Notes,
    ) -> Result<(), Failed> {
        let Step { role, action, .. } = step;
        let wants_tip_control = tilts && self.kinematics.has_tcp;
        let Some(choice) = choice.filter(|_| !matches!(action, Action::Turn(_))) else {
            return match action {
                Action::Setup(setup) => {
                    self.setup = Setup { tip_control: self.setup.tip_control, ..*setup };
                    self.send(role, Action::Setup(Box::new(self.setup)), notes)
                }
                Action::Compensate(Some(_))
                    if self.setup.tip_control || tilts && (wants_tip_control || self.kinematics.has_head()) =>
                {
                    notes.warn(self.place, "the control cannot compensate a tilted tool, so CUTCOM has no effect");
                    Ok(())
                }
                Action::Lose(retract) => {
                    // Z alone would drag a tilted head's tool sideways through the cut.
                    let drags = self.in_cut && retract.is_some() && self.kinematics.has_head();
                    if let Some(at) = self.at.take().filter(|at| drags && is_tilted(at.pose)) {
                        self.send(Role::Added, Action::Go(self.station(self.backed_out(at)), Pace::Rapid), notes)?;
                    }
                    self.set_tip_control(false, notes)?;
                    self.send(role, Action::Lose(retract), notes)
                }
                action => self.send(role, action, notes),
            };
        };
        let to = choice.stance;
        self.in_cut = choice.link == Link::Cut && !matches!(action, Action::Drill(_));
        let begins = std::mem::replace(&mut self.operation, self.setup.operations) != self.setup.operations;
        let switches = if matches!(action, Action::Drill(_)) {
            self.setup.tip_control
        } else {
            wants_tip_control && !self.setup.tip_control
        };
        if let Some(start) = choice.rewound.or(self.at.filter(|_| switches && choice.link == Link::Cut)) {
            let feed = if let Action::Go(_, pace) = action {
                pace
            } else if let Action::Arc(.., rate) = action {
                Pace::Feed(rate, 0.0)
            } else {
                Pace::Rapid
            };
            self.re_enter(start, feed, wants_tip_control, notes)?;
        }
        match action {
            Action::Go(_, pace) | Action::Approach(_, pace, _) => {
                let swing = self.at.map_or(0.0, |at| angle_between(at.pose.axis, to.pose.axis).to_degrees());
                let wide = swing > WIDEST_SWING[usize::from(begins)] && self.profile.blocks.retract.is_some();
                if choice.link == Link::Rapid && self.at.is_some() && (wide || switches || !choice.continuous) {
                    self.withdraw(self.kinematics.has_head(), notes)?;
                }
                match self.at {
                    Some(from) => self.go(from, to, pace, role, notes)?,
                    None => self.approach(to, pace, role, wants_tip_control, notes)?,
                }
            }
            Action::Arc(start, arc, _, rate) => {
                let station = self.station(to);
                let placing = self.kinematics.placing(station.angles, self.length());
                let map = placing.inverse().filter(|_| !self.setup.tip_control);
                match map.and_then(|map| Some((map.point(start), arc.mapped(&map)?))) {
                    Some((start, arc)) => self.send(role, Action::Arc(start, arc, station, rate), notes)?,
                    // Under tip control, a control has no arcs.
                    None => arc.chords(start, self.units.fine_tolerance()).try_for_each(|tip| {
                        let station = Station { pose: Pose { tip, ..to.pose }, point: tip, ..station };
                        self.send(role, Action::Go(station, Pace::Feed(rate, 0.0)), notes)
                    })?,
                }
                self.at = Some(to);
            }
            Action::Drill(mut hole) => {
                // The step's own pose is where the tool ends.
                hole.top = self.station(Stance { pose: hole.top.pose, ..to });
                self.at = Some(to);
                self.send(role, Action::Drill(hole), notes)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn go(&mut self, from: Stance, to: Stance, pace: Pace, role: Role, notes: &mut Notes) -> Result<(), Failed> {
        // Rounding X, Y and Z moves the tip by up to 0.87 of a unit.
        let unit = self.profile.least_increment(self.units);
        let tolerance = self.setup.linearization.map(|tolerance| (tolerance - 0.87 * unit).max(unit / 2.0));
        let loose = Units::Millimetre.convert(RAPID_TOLERANCE, self.units);
        let tolerance = if pace == Pace::Rapid { tolerance.map(|tolerance| tolerance.max(loose)) } else { tolerance };
        if from.angles != to.angles {
            let kinematics = self.kinematics.clone();
            let fill = Fill {
                kinematics: &kinematics,
                tool_length: self.length(),
                tolerance,
                keeps_tip: self.setup.tip_control,
            };
            fill.between(from, to, &mut |stance| self.send(role, Action::Go(self.station(stance), pace), notes))?;
        }
        self.at = Some(to);
        self.send(role, Action::Go(self.station(to), pace), notes)
    }

    fn approach(
        &mut self,
        to: Stance,
        pace: Pace,
        role: Role,
        tip_control: bool,
        notes: &mut Notes,
    ) -> Result<(), Failed> {
        self.send(role, Action::Turn(self.station(to).angles), notes)?;
        self.set_tip_control(tip_control, notes)?;
        // Under tip control, X and Y lie in the part, and are sideways only while it is nearly level.
        let route = if tip_control && to.pose.axis.z < 0.7 { Route::Straight } else { Route::AcrossFirst };
        self.at = Some(to);
        self.send(role, Action::Approach(self.station(to), pace, route), notes)
    }

    fn backed_out(&self, stance: Stance) -> Stance {
        Stance {
            pose: Pose { tip: stance.pose.tip + stance.pose.axis * self.kinematics.clearance, ..stance.pose },
            ..stance
        }
    }

    /// To the top of Z, where the rotary axes can turn freely.
    fn withdraw(&mut self, backs_out: bool, notes: &mut Notes) -> Result<(), Failed> {
        let retract = self.profile.blocks.retract.as_ref().ok_or_else(|| {
            Diagnostic::error("the rotary axes must unwind here, and the profile has no way to take the tool clear")
                .help("give it `blocks.retract`")
        })?;
        if let Some(at) = self.at.take().filter(|_| backs_out) {
            self.send(Role::Added, Action::Go(self.station(self.backed_out(at)), Pace::Rapid), notes)?;
        }
        self.set_tip_control(false, notes)?;
        self.send(Role::Added, Action::Lose(Some(retract)), notes)
    }

    /// Out of the cut, and back into it at the same pose.
    fn re_enter(&mut self, start: Stance, pace: Pace, tip_control: bool, notes: &mut Notes) -> Result<(), Failed> {
        if self.at.is_some_and(|at| at.angles != start.angles) {
            notes.warn(
                self.place,
                "a rotary axis runs out of travel, so the tool leaves the cut, the axes rewind, and it goes back in",
            );
        }
        self.withdraw(true, notes)?;
        self.approach(self.backed_out(start), Pace::Rapid, Role::Added, tip_control, notes)?;
        self.at = Some(start);
        self.send(Role::Added, Action::Go(self.station(start), pace), notes)
    }

    fn set_tip_control(&mut self, on: bool, notes: &mut Notes) -> Result<(), Failed> {
        let profile = self.profile;
        let blocks = profile.kinematics.as_ref().and_then(|chain| chain.tcp.as_ref());
        let Some(blocks) = blocks.filter(|_| self.setup.tip_control != on) else { return Ok(()) };
        if on && self.setup.register.is_none() && blocks.on.has(Field::Offset) {
            notes.warn(self.place, "no numbered tool is loaded, so tip control takes the length in register 1");
        }
        self.setup.tip_control = on;
        let values = [(Field::Offset, self.setup.register), (Field::Tool, self.setup.tool)]
            .map(|(field, value)| (field, Value::Whole(value.unwrap_or(1).into())));
        self.send(Role::Added, Action::Lose(None), notes)?;
        self.send(Role::Added, Action::TipControl(if on { &blocks.on } else { &blocks.off }, values.into()), notes)?;
        self.send(Role::Added, Action::Setup(Box::new(self.setup)), notes)
    }
}

impl<'a, S: Stage<'a>> Stage<'a> for Rotaries<'a, S> {
    #[inline]
    fn take(&mut self, step: Step<'a>, notes: &mut Notes) -> Result<(), Failed> {
        if self.kinematics.rotaries.is_empty() {
            return self.next.take(step, notes);
        }
        let demand = match &step.action {
            Action::Go(to, pace) | Action::Approach(to, pace, _) => Some((
                to.pose,
                if *pace == Pace::Rapid || step.role == Role::Traverse { Link::Rapid } else { Link::Cut },
            )),
            Action::Arc(_, _, to, _) => Some((to.pose, Link::Cut)),
            Action::Drill(hole) => Some((hole.end(), Link::Cut)),
            // The moves after it go on from these angles.
            &Action::Turn(angles) => {
                let pose = Pose { tip: Vec3::zeros(), axis: self.kinematics.tool_axis(angles) };
                self.lookahead
                    .push_move(step, Demand { pose, link: Link::Free, fixed: Some(angles), tool_length: 0.0 })?;
                return self.release(false, notes);
            }
            Action::Setup(setup) => {
                self.coming = **setup;
                None
            }
            action => {
                self.lost_coming |= matches!(action, Action::Lose(_));
                None
            }
        };
        match demand {
            Some((pose, link)) => {
                let link = if std::mem::take(&mut self.lost_coming) { Link::Free } else { link };
                let tool_length = tool_length(&self.kinematics, self.coming.tool_length)?;
                self.lookahead.push_move(step, Demand { pose, link, fixed: self.coming.indexed, tool_length })?;
            }
            None => self.lookahead.push(step),
        }
        self.release(false, notes)
    }

    fn glide(&mut self, points: &[Vec3], rate: f64) -> Result<usize, Failed> {
        if self.kinematics.rotaries.is_empty() { self.next.glide(points, rate) } else { Ok(0) }
    }

    fn flush(&mut self, notes: &mut Notes) -> Result<(), Failed> {
        self.release(true, notes).and_then(|()| self.next.flush(notes))
    }
}
