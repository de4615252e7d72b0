//! Where the program's points lie on the machine, after ORIGIN, TRANS, PIVOTZ and ROTATE.

use crate::cl::{AngleMeasure, Indexing, RotaryAxis};
use crate::diag::Diagnostic;
use crate::geom::{Affine, Pose, Vec3, shown};
use crate::machine::{Angles, Letter, Rotary};
use crate::post::step::AxisPosition;
use crate::post::target::Target;

/// Radians from +Z that still count as a three-axis machine's tool axis.
const UPRIGHT: f64 = 1e-4;

pub struct Frames<'a> {
    target: &'a Target,
    /// By ORIGIN and TRANS, in the stream's units.
    work_shift: Affine,
    /// PIVOTZ, in the stream's units.
    pivot_height: f64,
    /// Where ROTATE last put the rotary axes.
    angles: Angles,
    /// Whether either is away from zero. If not, each GOTO's own tool axis is used.
    is_indexed: bool,
    /// ROTREF: the program's frame has turned with the table, and so its points are still the part's.
    turns_with_the_part: bool,
    /// The set length of the tool in the spindle, which a head swings.
    tool_length: Option<f64>,
    /// All of those as one map.
    to_work: Affine,
}

impl<'a> Frames<'a> {
    pub fn new(target: &'a Target) -> Self {
        Frames {
            target,
            work_shift: Affine::identity(),
            pivot_height: 0.0,
            angles: [0.0; 2],
            is_indexed: false,
            turns_with_the_part: false,
            tool_length: None,
            to_work: Affine::scaling(target.scale),
        }
    }

    /// From the stream's frame and units to the work's frame and the tape's units.
    pub fn to_work(&self) -> &Affine {
        &self.to_work
    }

    fn update(&mut self) {
        let lowered = Affine::translation(Vec3::z() * -self.pivot_height).after(&self.work_shift);
        self.to_work = Affine::scaling(self.target.scale).after(&lowered);
        if let Some(angles) = self.indexed().filter(|_| !self.turns_with_the_part) {
            let length = self.target.tool_length(self.tool_length);
            self.to_work = self.target.kinematics.placing(angles, length).after(&self.to_work);
        }
    }

    pub fn set_work_shift(&mut self, work_shift: Affine) {
        self.work_shift = work_shift;
        self.update();
    }

    pub fn set_tool_length(&mut self, length: Option<f64>) {
        self.tool_length = length;
        self.update();
    }

    /// PIVOTZ: the machine's Z is measured from a plane this far above the part's origin. The tool stays where it is,
    /// so this gives what its `position` becomes in the stream's frame.
    pub fn set_pivot_height(&mut self, height: f64, position: Option<Pose>) -> Option<Pose> {
        let on_machine = position.map(|position| self.to_work.pose(position));
        self.pivot_height = height;
        self.update();
        Some(self.to_work.inverse()?.pose(on_machine?))
    }

    /// The angles that the rotary axes are held at, unless they are all at zero.
    pub fn indexed(&self) -> Option<Angles> {
        self.is_indexed.then_some(self.angles)
    }

    /// The spindle's direction in the stream's frame, while the machine is indexed.
    pub fn indexed_axis(&self) -> Option<Vec3> {
        let angles = self.indexed()?;
        Some(self.to_work.inverse()?.direction(self.target.kinematics.tool_axis(angles)))
    }

    /// ROTATE. Gives the angles that the rotary axes must go to, or `None` if the machine has no such axis.
    pub fn index(&mut self, indexing: &Indexing) -> Result<Option<Angles>, Diagnostic> {
        let rotaries = &self.target.kinematics.rotaries;
        let Some(n) = rotaries.iter().position(|rotary| is_named(rotary, indexing.axis)) else { return Ok(None) };
        let angle = next_angle(self.angles[n], indexing, rotaries[n].travel.is_none());
        if angle.abs() > 1e6 {
            return Err(Diagnostic::error("this angle is over a million degrees"));
        }
        (self.angles[n], self.turns_with_the_part) = (angle, indexing.turns_the_frame);
        self.is_indexed = self.angles.iter().any(|angle| angle.rem_euclid(360.0) != 0.0);
        self.update();
        Ok(Some(self.angles))
    }

    /// A pose of the stream, in the work's frame. Fails if it is tilted and the machine has only three axes.
    #[inline]
    pub fn place(&self, pose: Pose) -> Result<AxisPosition, Diagnostic> {
        let pose = self.to_work.pose(pose);
        if !self.target.has_rotaries() && (pose.axis - Vec3::z()).norm_squared() > UPRIGHT * UPRIGHT {
            let error =
                format!("the tool axis is {}, and {} cannot tilt its tool", shown(pose.axis), self.target.name());
            return Err(Diagnostic::error(error).help("this path needs a machine with rotary axes"));
        }
        let axis = self.indexed().map_or(pose.axis, |angles| self.target.kinematics.tool_axis(angles));
        Ok(Pose { axis, ..pose }.into())
    }

    /// Whether a pose of the stream has the tool along the work's Z, as a canned cycle needs.
    pub fn is_along_z(&self, pose: Pose) -> Result<bool, Diagnostic> {
        Ok((self.place(pose)?.pose.axis - Vec3::z()).norm() < UPRIGHT)
    }
}

fn is_named(rotary: &Rotary, axis: RotaryAxis) -> bool {
    match axis {
        RotaryAxis::Table => rotary.on_table,
        RotaryAxis::Head => !rotary.on_table,
        RotaryAxis::A => rotary.letter == Letter::A,
        RotaryAxis::B => rotary.letter == Letter::B,
        RotaryAxis::C => rotary.letter == Letter::C,
    }
}

/// Where an axis that is at `now` goes. An endless axis counts on past 360 degrees, so that it turns the way it is told.
fn next_angle(now: f64, indexing: &Indexing, is_endless: bool) -> f64 {
    let Indexing { degrees, measure, direction, .. } = *indexing;
    match (measure, direction) {
        (AngleMeasure::Increment, _) => now + direction.map_or(degrees, |sign| sign * degrees.abs()),
        _ if !is_endless => degrees,
        (AngleMeasure::Nearest, None) => degrees - 360.0 * ((degrees - now) / 360.0).round(),
        _ => {
            let sign = direction.unwrap_or(1.0);
            now + sign * (sign * (degrees - now)).rem_euclid(360.0)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::{Command, Meaning};

    fn index(frames: &mut Frames, statement: &str) -> Option<Angles> {
        let Meaning::Index(indexing) = Command::typed(statement).meaning() else { panic!("{statement}") };
        frames.index(&indexing).unwrap()
    }

    #[test]
    fn an_endless_table_turns_the_short_way_unless_it_is_told_a_direction() {
        let target = Target::built_in("linuxcnc-xyzac");
        let c = |statement| index(&mut Frames::new(&target), statement).unwrap().into_iter().sum::<f64>();
        assert_eq!(c("ROTATE/CAXIS,270"), -90.0);
        assert_eq!(c("ROTATE/CAXIS,ATANGL,270"), 270.0);
        assert_eq!(c("ROTATE/CAXIS,90,CCLW"), -270.0);
        assert_eq!(c("ROTATE/CAXIS,INCR,30,CCLW"), -30.0);
        assert_eq!(index(&mut Frames::new(&target), "ROTHED/30"), None);
    }

    #[test]
    fn a_whole_turn_is_no_index() {
        let target = Target::built_in("linuxcnc-xyzac");
        let mut frames = Frames::new(&target);
        index(&mut frames, "ROTATE/CAXIS,INCR,180");
        let tip = frames.place(Pose::upright(Vec3::new(10.0, 0.0, 5.0))).unwrap().pose.tip;
        assert!(frames.indexed().is_some() && (tip - Vec3::new(-10.0, 0.0, 5.0)).norm() < 1e-9);
        index(&mut frames, "ROTATE/CAXIS,INCR,180");
        assert_eq!(frames.indexed(), None);
    }

    #[test]
    fn the_tool_stays_on_the_machine_when_the_pivot_moves_the_frame() {
        let target = Target::built_in("linuxcnc-xyzac");
        let mut frames = Frames::new(&target);
        let position = frames.set_pivot_height(-40.0, Some(Pose::upright(Vec3::new(1.0, 2.0, 3.0)))).unwrap();
        assert_eq!(position.tip, Vec3::new(1.0, 2.0, -37.0));
        assert_eq!(frames.place(position).unwrap().point, Vec3::new(1.0, 2.0, 3.0));
    }

    #[test]
    fn a_three_axis_machine_refuses_a_tilted_tool() {
        let tilted = Pose { tip: Vec3::zeros(), axis: Vec3::new(0.6, 0.0, 0.8) };
        assert!(Frames::new(&Target::built_in("haas")).place(tilted).is_err());
    }
}
