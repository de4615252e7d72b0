//! The control's moves: straight lines, arcs, holes, and moves in machine coordinates.

use super::arcs::ArcWords;
use super::controller::Control;
use super::drilling::Drilling;
use super::frames::Frame;
use super::rotary_path::follow_rotary_path;
use super::travel::TravelLimits;
use crate::cl::{ArcMove, Body, Motion, Units};
use crate::diag::{Outcome, refuse};
use crate::geom::{Arc, Vec3, angle_between};
use crate::nc::axes::{AxisLetters, AxisValues, NamedAxes, PerAxis, Target, to_height};
use crate::nc::warning::Warning;

/// Radians by which the tool may lean from Z in a canned cycle.
const MOST_TILT: f64 = 1e-4;

impl Control<'_> {
    /// G0 or G1. Nothing is written until every axis is known.
    pub fn go(&mut self, motion: Motion, target: Target) -> Outcome {
        let (start, destination) = (self.position.if_known(), self.position.destination(target)?);
        let units = self.units_for_move()?;
        self.check_travel(destination)?;
        self.end_holes()?;
        self.position.move_to(destination);
        self.cutter_comp.note_straight_move();
        let Some(end) = self.position.if_known() else {
            if motion == Motion::Feed {
                self.position.check_end_of_cut()?;
                self.out.put_any(self.feed.for_cut(None, units)?)?;
                self.out.warn(Warning::CutAtUnknownHeight);
            }
            return self.write_pending();
        };
        let pose = self.frames.pose(end)?;
        self.before_move(motion)?;
        if motion == Motion::Feed {
            let from = start.map(|start| self.frames.pose(start)).transpose()?;
            self.out.put_any(self.feed.for_cut(from.map(|from| (pose.tip - from.tip).norm()), units)?)?;
            if let Some(start) = start.filter(|start| start.angles != end.angles)
                && self.frames.current() != Frame::Tcp
                && !self.block_ends_only
            {
                let emit = |pose| self.out.point(Motion::Feed, pose);
                return follow_rotary_path([start, end], units, |at| self.frames.pose(at), emit);
            }
        }
        self.out.point(motion, pose)
    }

    /// G2 or G3.
    pub fn arc(&mut self, words: ArcWords, target: Target) -> Outcome {
        let start = self.position.start_of("this arc")?;
        let Some(end) = AxisValues::if_known(self.position.destination(target)?).filter(|it| it.angles == start.angles)
        else {
            return refuse("a rotary axis turns during this arc, which is not followed", "use straight moves");
        };
        self.cutter_comp.check_arc()?;
        let units = self.units_for_move()?;
        let arc = words.between(start.linear, end.linear, self.profile, units)?;
        // A helix rises evenly, so along its normal it is farthest at its ends.
        for linear in arc.extremes(start.linear).chain([arc.end]) {
            self.check_travel(AxisValues { linear, ..end }.per_axis())?;
        }
        self.end_holes()?;
        self.before_move(Motion::Feed)?;
        self.out.put_any(self.feed.for_cut(Some(arc.length(start.linear)), units)?)?;
        self.position.move_to(end.per_axis());
        let (to_part, pose) = (self.frames.map_to_part(end.angles)?, self.frames.pose(end)?);
        let arc = Arc { end: pose.tip, centre: to_part.point(arc.centre), normal: to_part.vector(arc.normal), ..arc };
        self.out.put(Body::Arc(ArcMove { arc, axis: pose.axis }))
    }

    /// Goes to `target`, and runs a canned cycle there.
    pub fn drill(&mut self, mut drilling: Drilling, target: Target) -> Outcome {
        let start = self.position.start_of("this cycle")?;
        self.cutter_comp.require_off("a cycle cannot run")?;
        drilling.cycle.feed = Some(drilling.cycle.feed.map_or_else(|| self.feed.for_cycle(), Ok)?);
        self.units_for_move()?;
        let over = AxisValues::if_known(self.position.destination(target)?).unwrap_or(start);
        if drilling.needs_rapid(start, over) {
            self.go(Motion::Rapid, target)?;
        }
        let pose = self.frames.pose(over.at_height(drilling.top))?;
        if angle_between(self.frames.map_to_part(over.angles)?.vector(Vec3::z()), pose.axis) > MOST_TILT {
            return refuse(
                "this cycle drills along Z, and the tool is tilted from it",
                "write the hole as plain moves",
            );
        }
        let (exit, lower_exit) = (over.at_height(drilling.exit_level()).per_axis(), drilling.lower_exit_level());
        self.check_travel(over.at_height(drilling.bottom()).per_axis())?;
        self.check_travel(exit)?;
        if let Some(hand) = drilling.hand {
            self.out.put_any(self.spindle.begin_tap(hand)?)?;
        }
        self.before_move(Motion::Hole)?;
        if drilling.hand.is_some() {
            self.spindle.end_tap();
        }
        self.out.put_any(self.canned_cycle.before_hole(drilling.cycle))?;
        self.position.move_to(exit);
        self.out.point(Motion::Hole, pose)?;
        lower_exit.map_or(Ok(()), |z| self.go(Motion::Rapid, to_height(z)))
    }

    pub fn end_holes(&mut self) -> Outcome {
        self.out.put_any(self.canned_cycle.end_holes())
    }

    /// G28, G53, M91: the axes go to a place on the machine, which may be anywhere in the work's coordinates.
    pub fn move_in_machine_coordinates(&mut self, named: NamedAxes) -> Outcome {
        if self.position.is_incremental() && !self.is_in_template() {
            let why = "increments cannot be followed after a move in machine coordinates";
            return refuse(why, "take the move out, or use a profile that is not incremental");
        }
        self.write_new_speed()?;
        self.end_holes()?;
        self.position.forget(self.frames.disturbed_by(named, self.position.angles()));
        Ok(())
    }

    /// The stream's units. The first move also puts the machine's own lengths into them.
    fn units_for_move(&mut self) -> Outcome<Units> {
        let units = self.units.require(&mut self.out)?.stream;
        if self.travel.is_none() {
            let (kinematics, letters) = (self.profile.kinematics(units), AxisLetters::of(self.profile));
            self.travel = Some(TravelLimits::new(&kinematics, letters, self.profile.decimals(units)));
            self.frames.set_kinematics(kinematics);
        }
        Ok(units)
    }

    fn check_travel(&self, position: PerAxis<f64>) -> Outcome {
        self.travel.as_ref().map_or(Ok(()), |limits| limits.check(self.frames.machine_position(position)?))
    }

    /// Before each move that is written.
    fn before_move(&mut self, motion: Motion) -> Outcome {
        if self.tooling.lacks_length() {
            self.out.warn(Warning::NoLengthOffset);
        }
        if self.spindle.is_stopped_by_tap() && motion != Motion::Rapid {
            self.out.warn(Warning::SpindleStoppedByTap);
        }
        self.write_pending()
    }
}
