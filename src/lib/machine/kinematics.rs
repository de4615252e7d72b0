//! How a machine's axes place the tool in the part.
//!
//! The chain runs from the part through the tables, the slides and the heads to the tool. Each rotary axis turns what
//! is on the tool's side of it, right-handed about its direction as seen from the part's side, which is ISO 841's
//! positive sense. With every angle zero, X, Y and Z are the tip's place and the tool is along +Z.

use super::axes::Letter;
use super::profile::Profile;
use crate::cl::Units;
use crate::geom::{Affine, Pose, Vec3, across, angle_between};

/// Degrees, in the order of the chain. An axis that the machine lacks stays at zero.
pub type Angles = [f64; 2];

/// Radians by which a tool axis may miss one that the machine can reach: about the rounding of a five-decimal vector.
const ANGLE_TOLERANCE: f64 = 2e-5;

#[derive(Clone, Debug)]
pub struct Rotary {
    pub letter: Letter,
    pub on_table: bool,
    /// A unit vector.
    pub direction: Vec3,
    /// A point of the axis with every angle zero: from the work's origin for a table, from the spindle's gauge point for a head.
    pub pivot: Vec3,
    /// `None` for an endless axis.
    pub travel: Option<[f64; 2]>,
    /// Degrees per minute.
    pub speed: Option<f64>,
}

impl Rotary {
    fn turn(&self, degrees: f64) -> Affine {
        let turn = Affine::rotation(self.direction, degrees);
        Affine { shift: self.pivot - turn.vector(self.pivot), ..turn }
    }

    pub fn reaches(&self, degrees: f64) -> bool {
        self.travel.is_none_or(|[low, high]| (low - 1e-6..=high + 1e-6).contains(&degrees))
    }

    /// The angle that turns `from` to `to`, seen along the axis. `None` if either lies along it.
    fn between(&self, from: Vec3, to: Vec3) -> Option<f64> {
        let (from, to) = (across(from, self.direction), across(to, self.direction));
        (from.norm().min(to.norm()) > ANGLE_TOLERANCE)
            .then(|| from.cross(&to).dot(&self.direction).atan2(from.dot(&to)).to_degrees())
    }
}

/// The angles that give a tool axis, each within a half turn of zero, whatever the travels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Solutions {
    None,
    One(Angles),
    /// One solution on each side of the singularity.
    Two([Angles; 2]),
    /// The singularity: the tool lies along the first axis, which may be at any angle. This is the second's angle.
    Singular(f64),
}

#[derive(Clone, Debug)]
pub struct Kinematics {
    /// None, one or two.
    pub rotaries: Vec<Rotary>,
    /// The travels of X, Y and Z, from the work's origin.
    pub travels: [Option<[f64; 2]>; 3],
    pub speeds: [Option<f64>; 3],
    /// The length of a tool that has no TLSET.
    pub tool_length: Option<f64>,
    /// LINTOL, until the program gives one.
    pub tolerance: f64,
    /// Radians by which the tool axis may stray between two points.
    pub axis_tolerance: f64,
    /// How far the tool backs out along its axis before a rewind.
    pub clearance: f64,
    pub has_tcp: bool,
}

impl Profile {
    /// The machine's axes, with their lengths in `units`. A three-axis machine has kinematics too.
    pub(crate) fn kinematics(&self, units: Units) -> Kinematics {
        Kinematics::new(self, units)
    }
}

impl Kinematics {
    fn new(profile: &Profile, units: Units) -> Kinematics {
        let (chain, length) = (profile.kinematics.clone().unwrap_or_default(), |length| profile.length(length, units));
        let axis = |letter| profile.axes.get(&letter).cloned().unwrap_or_default();
        let rotary = |&letter: &Letter| Rotary {
            letter,
            on_table: chain.table.contains(&letter),
            direction: axis(letter)
                .direction
                .map_or(Vec3::ith(letter as usize % 3, 1.0), |direction| Vec3::from(direction).normalize()),
            pivot: Vec3::from(axis(letter).pivot).map(length),
            travel: axis(letter).travel,
            speed: axis(letter).speed,
        };
        let or_mm =
            |given: Option<f64>, millimetres| given.map_or(Units::Millimetre.convert(millimetres, units), length);
        Kinematics {
            rotaries: chain.table.iter().chain(&chain.head).map(rotary).collect(),
            travels: Letter::LINEAR
                .map(axis)
                .map(|axis| axis.travel.map(|ends| ends.map(|end| length(end - axis.origin)))),
            speeds: Letter::LINEAR.map(|letter| axis(letter).speed.map(length)),
            tool_length: chain.tool_length.map(length),
            tolerance: or_mm(chain.tolerance, 0.01),
            axis_tolerance: chain.axis_tolerance.unwrap_or(0.04).to_radians(),
            clearance: or_mm(chain.clearance, 25.0),
            has_tcp: chain.tcp.is_some(),
        }
    }

    /// Whether X, Y and Z depend on how long the tool is.
    pub fn has_head(&self) -> bool {
        self.rotaries.iter().any(|rotary| !rotary.on_table)
    }

    fn turns(&self, angles: Angles, on_table: bool) -> Affine {
        let turning = self.rotaries.iter().zip(angles).filter(|(rotary, _)| rotary.on_table == on_table);
        turning.fold(Affine::identity(), |so_far, (rotary, degrees)| so_far.after(&rotary.turn(degrees)))
    }

    /// The map from the machine's X, Y and Z to the tool tip in part coordinates, at these angles.
    pub fn placing(&self, angles: Angles, tool_length: f64) -> Affine {
        let tip = Vec3::new(0.0, 0.0, -tool_length);
        self.turns(angles, true).after(&Affine::translation(self.turns(angles, false).point(tip) - tip))
    }

    pub fn tool_axis(&self, angles: Angles) -> Vec3 {
        let turn = |axis, (rotary, degrees): (&Rotary, f64)| Affine::rotation(rotary.direction, degrees).vector(axis);
        self.rotaries.iter().zip(angles).rev().fold(Vec3::z(), turn)
    }

    /// Where these positions of the machine's axes put the tool in the part.
    pub fn forward(&self, slides: Vec3, angles: Angles, tool_length: f64) -> Pose {
        Pose { tip: self.placing(angles, tool_length).point(slides), axis: self.tool_axis(angles) }
    }

    /// The X, Y and Z that put the tip at a point of the part.
    pub fn slides(&self, tip: Vec3, angles: Angles, tool_length: f64) -> Vec3 {
        let placing = self.placing(angles, tool_length);
        placing.linear.tr_mul(&(tip - placing.shift))
    }

    /// Inverse kinematics: the angles that give this tool axis.
    pub fn solve(&self, axis: Vec3) -> Solutions {
        let checked = |angles: Angles| angle_between(self.tool_axis(angles), axis) <= 5.0 * ANGLE_TOLERANCE;
        let found = match &self.rotaries[..] {
            [] => Solutions::One([0.0; 2]),
            [only] => {
                only.between(Vec3::z(), axis).map_or(Solutions::Singular(0.0), |degrees| Solutions::One([degrees, 0.0]))
            }
            [first, second, ..] => {
                // The tool after the second turn alone lies on a cone about each axis, and two cones meet in two lines.
                let (cosine, normal) =
                    (first.direction.dot(&second.direction), first.direction.cross(&second.direction));
                let (level, lean) = (first.direction.dot(&axis), second.direction.z);
                let flat = (first.direction * (level - cosine * lean) + second.direction * (lean - cosine * level))
                    / normal.norm_squared();
                // Measured from the first axis, which keeps its digits near the singularity.
                let aside = (across(axis, first.direction).norm_squared()
                    - across(flat, first.direction).norm_squared())
                .max(0.0)
                .sqrt();
                let halfway = [1.0, -1.0].map(|side| flat + normal.normalize() * side * aside);
                let tilt = |halfway| second.between(Vec3::z(), halfway).unwrap_or(0.0);
                match halfway.map(|halfway| first.between(halfway, axis).map(|degrees| [degrees, tilt(halfway)])) {
                    [Some(one), Some(other)] => Solutions::Two([one, other]),
                    _ => Solutions::Singular(tilt(first.direction * level.signum())),
                }
            }
        };
        match found {
            Solutions::One(angles) | Solutions::Two([angles, _]) if checked(angles) => found,
            Solutions::Singular(degrees) if checked([0.0, degrees]) => found,
            _ => Solutions::None,
        }
    }
}
