//! What X, Y and Z measure, and so where they put the tool in the part.

use crate::cl::Body;
use crate::diag::{Outcome, refuse};
use crate::geom::{Affine, Pose, Vec3};
use crate::machine::{Angles, Kinematics};
use crate::nc::axes::{AxisValues, NamedAxes, PerAxis};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Frame {
    /// X, Y and Z are the machine's slides, measured from the work offset.
    Machine,
    /// They are the tool tip in part coordinates: G43.4, G234, M128, TRAORI.
    Tcp,
    /// They run along the slides, from a work origin that turns with the table: G254.
    DynamicWorkOffset,
}

pub struct Frames {
    frame: Frame,
    /// An index into the profile's `work_offsets`.
    work_offset: usize,
    kinematics: Kinematics,
    /// By tool number. They matter only on a machine with a tilting head.
    tool_lengths: BTreeMap<u32, f64>,
    tool: Option<u32>,
}

impl Frames {
    pub fn new(kinematics: Kinematics, tool_lengths: BTreeMap<u32, f64>) -> Frames {
        Frames { frame: Frame::Machine, work_offset: 0, kinematics, tool_lengths, tool: None }
    }

    /// Replaces the kinematics, once the units of their lengths are known.
    pub fn set_kinematics(&mut self, kinematics: Kinematics) {
        self.kinematics = kinematics;
    }

    pub fn set_tool(&mut self, tool: u32) {
        self.tool = Some(tool);
    }

    pub fn current(&self) -> Frame {
        self.frame
    }

    /// Says whether that is a change, after which X, Y and Z mean something else.
    pub fn select(&mut self, frame: Frame) -> bool {
        std::mem::replace(&mut self.frame, frame) != frame
    }

    /// Gives the record of the change, if it is one. Its shift in X is the offset's index, and no real length.
    pub fn select_work_offset(&mut self, index: usize) -> Option<Body> {
        let is_new = std::mem::replace(&mut self.work_offset, index) != index;
        is_new.then(|| Body::Frame(Affine::translation(Vec3::x() * index as f64)))
    }

    /// The axes that are no longer known after those in `named` have moved in machine coordinates, from `angles`.
    pub fn disturbed_by(&self, named: NamedAxes, angles: Option<Angles>) -> NamedAxes {
        // Under TCP, a slide moves along one axis of the part only while the table is square to it.
        let is_square = |axis| {
            angles.is_some_and(|angles| self.kinematics.placing(angles, 0.0).linear[(axis, axis)].abs() > 1.0 - 1e-12)
        };
        let moves_all = self.frame == Frame::Tcp && (0..5).any(|axis| named[axis] && (axis > 2 || !is_square(axis)));
        std::array::from_fn(|axis| named[axis] || moves_all && axis < 3)
    }

    fn tool_length(&self) -> Option<f64> {
        let given = self.tool.and_then(|tool| self.tool_lengths.get(&tool).copied());
        given.or(self.kinematics.tool_length).or((!self.kinematics.has_head()).then_some(0.0))
    }

    fn required_tool_length(&self) -> Outcome<f64> {
        self.tool_length().map_or_else(
            || {
                let flag = self.tool.map_or(String::new(), |tool| format!("give --tool-length {tool}=LENGTH, or "));
                let why = "the head tilts, so the tip's position depends on the tool's length, which is not known";
                refuse(why, flag + "set `kinematics.tool_length` in the profile")
            },
            Ok,
        )
    }

    /// The map from X, Y and Z to part coordinates, at these angles.
    pub fn map_to_part(&self, angles: Angles) -> Outcome<Affine> {
        Ok(match self.frame {
            _ if self.kinematics.rotaries.is_empty() => Affine::identity(),
            Frame::Tcp => Affine::identity(),
            Frame::DynamicWorkOffset => Affine { shift: Vec3::zeros(), ..self.kinematics.placing(angles, 0.0) },
            Frame::Machine => self.kinematics.placing(angles, self.required_tool_length()?),
        })
    }

    /// The tool tip and the tool axis, in part coordinates.
    pub fn pose(&self, at: AxisValues) -> Outcome<Pose> {
        if self.kinematics.rotaries.is_empty() {
            return Ok(Pose::upright(at.linear));
        }
        if self.frame == Frame::Machine {
            return Ok(self.kinematics.forward(at.linear, at.angles, self.required_tool_length()?));
        }
        Ok(Pose { tip: self.map_to_part(at.angles)?.point(at.linear), axis: self.kinematics.tool_axis(at.angles) })
    }

    /// Where the machine's own axes stand at a programmed position, as far as that is known.
    pub fn machine_position(&self, mut position: PerAxis<f64>) -> Outcome<PerAxis<f64>> {
        if self.frame != Frame::Machine {
            let slides = match (AxisValues::if_known(position), self.tool_length()) {
                (Some(at), Some(length)) => Some(self.kinematics.slides(self.pose(at)?.tip, at.angles, length)),
                _ => None,
            };
            (0..3).for_each(|axis| position[axis] = slides.map(|slides| slides[axis]));
        }
        Ok(position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Units;
    use crate::nc::axes::{ONLY_Z, XYZ};
    use crate::nc::fixtures::profile;

    /// A C table on a B trunnion. At B90, the machine's Z is the part's X.
    fn trunnion() -> Frames {
        Frames::new(profile("haas-umc750").kinematics(Units::Millimetre), BTreeMap::new())
    }

    const TILTED: Angles = [0.0, 90.0];

    #[test]
    fn only_under_tcp_are_the_words_the_tip_in_the_part() {
        let (mut frames, at) = (trunnion(), AxisValues { linear: Vec3::z() * 7.0, angles: TILTED });
        assert!((frames.pose(at).unwrap().tip - Vec3::x() * 7.0).norm() < 1e-12);
        assert!(frames.select(Frame::Tcp) && !frames.select(Frame::Tcp));
        assert_eq!(frames.pose(at).unwrap().tip, at.linear);
        assert!((frames.machine_position(at.per_axis()).unwrap()[0].unwrap() + 7.0).abs() < 1e-12);
    }

    #[test]
    fn a_retract_under_tcp_disturbs_x_and_y_if_the_table_is_tilted() {
        let mut frames = trunnion();
        assert_eq!(frames.disturbed_by(ONLY_Z, Some(TILTED)), ONLY_Z);
        frames.select(Frame::Tcp);
        assert_eq!(frames.disturbed_by(ONLY_Z, Some([30.0, 0.0])), ONLY_Z);
        assert_eq!(frames.disturbed_by(ONLY_Z, Some(TILTED)), XYZ);
    }
}
