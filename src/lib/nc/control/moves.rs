//! Where the axes are, and straight moves.

use super::Control;
use crate::cl::{Axis, Body, Compensation, Motion, Side};
use crate::geom::{Affine, Pose, Vec3};
use crate::machine::{Angles, Letter};
use crate::nc::family::Family;
use crate::nc::words::Number;
use crate::nc::{Outcome, refuse};
use crate::text::Rounded;

/// Something for X, Y, Z and the rotary axes in the order of their chain.
pub type Target<T = Go> = [Option<T>; 5];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Go {
    To(f64),
    By(f64),
}

impl Go {
    pub fn from(self, start: Option<f64>) -> Option<f64> {
        match self {
            Go::To(end) => Some(end),
            // Rounded, so that a million increments add up as they do in the control's counters.
            Go::By(step) => start.map(|start| ((start + step) * 1e9).round() / 1e9 + 0.0),
        }
    }
}

/// What X, Y and Z measure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Frame {
    Slides,
    /// The tip in the part: tip control.
    Tip,
    /// The tip along the slides, from a work origin that goes round with the table.
    Turned,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Offsetting {
    Off,
    /// Until the move that takes up the offset.
    Starting,
    On,
}

/// A position that is wholly known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Joints {
    pub linear: Vec3,
    pub angles: Angles,
}

pub(super) fn joints([x, y, z, first, second]: Target<f64>) -> Option<Joints> {
    Some(Joints { linear: Vec3::new(x?, y?, z?), angles: [first?, second?] })
}

impl Control<'_> {
    /// The index in a [`Target`] of the axis with this letter.
    pub fn axis(&self, letter: char) -> Option<usize> {
        self.letters().position(|known| known.text().starts_with(letter))
    }

    fn letters(&self) -> impl Iterator<Item = Letter> {
        Letter::LINEAR.into_iter().chain(self.kinematics.rotaries.iter().map(|rotary| rotary.letter))
    }

    /// The length or the angle in an axis's word.
    pub fn coordinate(&mut self, axis: usize, number: Number) -> Outcome<f64> {
        if axis < 3 { self.length(number) } else { Ok(self.angle(number)) }
    }

    pub(super) fn start_at(&mut self, start: Vec3) -> Outcome {
        self.position[..3].copy_from_slice(&[start.x, start.y, start.z].map(Some));
        self.out.put(Body::From(Pose::upright(start)))
    }

    /// Where X, Y and Z are, for something that cannot start from just anywhere.
    pub fn here(&self, what: &str) -> Outcome<Joints> {
        joints(self.position).map_or_else(|| self.not_known(&format!("{what} starts"), self.position), Ok)
    }

    fn not_known<T>(&self, what: &str, position: Target<f64>) -> Outcome<T> {
        let lost = self.letters().zip(position).filter(|axis| axis.1.is_none()).map(|axis| axis.0.text());
        let lost = lost.collect::<Vec<_>>().join(", ");
        refuse(
            format!("{what} where the position is not known in {lost}"),
            "move there in absolute coordinates first: at the start, and after a tool change, a retract or a new offset",
        )
    }

    pub(super) fn lose(&mut self, axes: impl IntoIterator<Item = usize>) {
        if !self.profile.format.incremental {
            axes.into_iter().for_each(|axis| self.position[axis] = None);
        }
    }

    pub fn lose_height(&mut self) -> Outcome {
        self.leave_for([false, false, true, false, false])
    }

    /// These axes go to a place on the machine, which may be anywhere in the work's coordinates.
    pub fn leave_for(&mut self, named: [bool; 5]) -> Outcome {
        if self.profile.format.incremental && !self.is_in_template() {
            let why = "increments cannot be followed after a move in machine coordinates";
            return refuse(why, "take the move out, or use a profile that is not incremental");
        }
        self.settle_speed()?;
        self.end_holes()?;
        if self.frame == Frame::Tip && named.contains(&true) {
            // A slide moves along one axis of the part only while the table is square to it.
            let table = self.position[3].zip(self.position[4]).map(|(a, b)| self.kinematics.placing([a, b], 0.0));
            let is_square = |axis| table.is_some_and(|table| table.linear[(axis, axis)].abs() > 1.0 - 1e-12);
            if (0..5).any(|axis| named[axis] && (axis > 2 || !is_square(axis))) {
                self.lose(0..3);
            }
        }
        self.lose((0..5).filter(|&axis| named[axis]));
        Ok(())
    }

    pub fn frame(&self) -> Frame {
        self.frame
    }

    pub fn set_frame(&mut self, frame: Frame) {
        if std::mem::replace(&mut self.frame, frame) != frame {
            self.lose(0..3);
        }
        self.tools.lacks_length &= frame != Frame::Tip;
    }

    pub fn leave_frame(&mut self, frame: Frame) {
        if self.frame == frame {
            self.set_frame(Frame::Slides);
        }
    }

    fn tool_length(&self) -> Option<f64> {
        let given = self.tools.loaded.and_then(|tool| self.options.tool_lengths.get(&tool).copied());
        given.or(self.kinematics.tool_length).or((!self.kinematics.has_head()).then_some(0.0))
    }

    /// From X, Y and Z to the part.
    pub(super) fn placing(&self, angles: Angles) -> Outcome<Affine> {
        if self.frame == Frame::Tip || self.kinematics.rotaries.is_empty() {
            return Ok(Affine::identity());
        }
        if self.frame == Frame::Turned {
            return Ok(Affine { shift: Vec3::zeros(), ..self.kinematics.placing(angles, 0.0) });
        }
        self.tool_length().map_or_else(|| self.no_tool_length(), |length| Ok(self.kinematics.placing(angles, length)))
    }

    fn no_tool_length<T>(&self) -> Outcome<T> {
        let help = self.tools.loaded.map_or(String::new(), |tool| format!("give --tool-length {tool}=LENGTH, or "));
        refuse(
            "the head tilts, so the tip's place depends on the tool's length, which is not known",
            help + "set `kinematics.tool_length` in the profile",
        )
    }

    pub(super) fn pose(&self, at: Joints) -> Outcome<Pose> {
        match (self.frame, self.tool_length()) {
            _ if self.kinematics.rotaries.is_empty() => Ok(Pose::upright(at.linear)),
            (Frame::Slides, Some(length)) => Ok(self.kinematics.forward(at.linear, at.angles, length)),
            _ => {
                Ok(Pose { tip: self.placing(at.angles)?.point(at.linear), axis: self.kinematics.tool_axis(at.angles) })
            }
        }
    }

    pub(super) fn check_travel(&mut self, mut position: Target<f64>) -> Outcome {
        if self.frame != Frame::Slides {
            let slides = match (joints(position), self.tool_length()) {
                (Some(at), Some(length)) => Some(self.kinematics.slides(self.pose(at)?.tip, at.angles, length)),
                _ => None,
            };
            (0..3).for_each(|axis| position[axis] = slides.map(|slides| slides[axis]));
        }
        // A limit need not fall on a whole increment.
        let slack = 0.5 / 10f64.powi(self.profile.decimals(self.measures()?.stream) as i32);
        let travels = self.kinematics.travels.into_iter().chain(self.kinematics.rotaries.iter().map(|it| it.travel));
        for ((letter, travel), at) in self.letters().zip(travels).zip(position) {
            if let (Some([low, high]), Some(at)) = (travel, at)
                && !(low - slack..=high + slack).contains(&at)
            {
                let [at, low, high] = [at, low, high].map(|number| Rounded(number, 4));
                let why = format!("{} goes to {at}, and its travel is from {low} to {high}", letter.text());
                return refuse(why, "move the work, or correct the travel in the profile");
            }
        }
        Ok(())
    }

    pub(super) fn destination(&self, target: Target) -> Outcome<Target<f64>> {
        if let Some(longest) = self.profile.format.longest_increment
            && let Some(units) = self.fixed_units()
            && let longest = self.profile.length(longest, units)
            && target.iter().any(|go| matches!(go, Some(Go::By(step)) if step.abs() > longest + 1e-9))
        {
            return refuse(format!("an increment is at most {longest} on this control"), "split the move");
        }
        Ok(std::array::from_fn(|axis| target[axis].map_or(self.position[axis], |go| go.from(self.position[axis]))))
    }

    /// Before each move that is written.
    pub(super) fn set_off(&mut self, motion: Motion) -> Outcome {
        if self.tools.lacks_length {
            self.out.warn("the tool moves with no length offset in force", "call up its length after the tool change");
        }
        if self.spindle.stopped_by_tap && motion != Motion::Rapid {
            self.out.warn("rigid tapping has left the spindle still", "start it again with M3 or M4");
        }
        self.settle()
    }

    pub fn go(&mut self, motion: Motion, target: Target) -> Outcome {
        let end = self.destination(target)?;
        self.check_travel(end)?;
        self.end_holes()?;
        let start = joints(std::mem::replace(&mut self.position, end));
        if self.compensation == Offsetting::Starting {
            self.compensation = Offsetting::On;
        }
        let Some(end) = joints(end) else {
            if motion == Motion::Feed {
                if (0..5).any(|axis| axis != 2 && end[axis].is_none()) {
                    return self.not_known("this cut is", end);
                }
                self.write_feed(None)?;
                self.out.warn("this cut is at a height that is not known, and is left out", "give Z before it");
            }
            return self.settle();
        };
        let pose = self.pose(end)?;
        self.set_off(motion)?;
        if motion == Motion::Feed {
            let from = start.map(|start| self.pose(start)).transpose()?;
            self.write_feed(from.map(|from| (pose.tip - from.tip).norm()))?;
            if let Some(start) = start.filter(|start| start.angles != end.angles)
                && self.frame != Frame::Tip
                && !self.options.block_ends_only
            {
                return self.swing(start, end);
            }
        }
        self.out.point(motion, pose)
    }

    pub fn is_compensating(&self) -> bool {
        self.compensation != Offsetting::Off
    }

    /// `normal` is the axis that is square to the plane in force.
    pub fn compensate(&mut self, side: Option<Side>, register: Option<u32>, normal: usize) -> Outcome {
        let was_on = self.is_compensating();
        if was_on && side.is_some() && self.family == Family::LinuxCnc {
            return refuse("cutter compensation is on already", "end it with G40 before starting it again");
        }
        let record = match side {
            None if !was_on => return Ok(()),
            None => Compensation { on: Some(false), ..Compensation::default() },
            Some(_) => Compensation {
                side,
                register,
                normal: (normal != 2).then(|| Axis::ALL[normal]),
                ..Compensation::default()
            },
        };
        self.compensation = if side.is_some() { Offsetting::Starting } else { Offsetting::Off };
        self.out.put(Body::Compensation(record))
    }
}
