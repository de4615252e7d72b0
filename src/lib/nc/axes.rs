//! A machine's axes, and what a block tells them to do.

use crate::cl::Units;
use crate::geom::Vec3;
use crate::machine::{Angles, Letter, Profile};

/// A value for each of X, Y, Z and the rotary axes, in the order of the kinematic chain, where there is one.
pub type PerAxis<T> = [Option<T>; 5];

/// Where a block sends the axes that it names.
pub type Target = PerAxis<Go>;

/// Which axes a block names.
pub type NamedAxes = [bool; 5];

pub const XYZ: NamedAxes = [true, true, true, false, false];
pub const ONLY_Z: NamedAxes = [false, false, true, false, false];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Go {
    /// Absolute (G90).
    To(f64),
    /// Incremental (G91).
    By(f64),
}

impl Go {
    /// Where the axis ends, if that can be known.
    pub fn from(self, start: Option<f64>) -> Option<f64> {
        match self {
            Go::To(end) => Some(end),
            // Rounded, so that a million increments add up as they do in the control's counters.
            Go::By(step) => start.map(|start| ((start + step) * 1e9).round() / 1e9 + 0.0),
        }
    }
}

/// A move along Z alone.
pub fn to_height(z: f64) -> Target {
    [None, None, Some(Go::To(z)), None, None]
}

/// A position in which every axis is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AxisValues {
    pub linear: Vec3,
    pub angles: Angles,
}

impl AxisValues {
    pub fn if_known([x, y, z, first, second]: PerAxis<f64>) -> Option<AxisValues> {
        Some(AxisValues { linear: Vec3::new(x?, y?, z?), angles: [first?, second?] })
    }

    pub fn per_axis(self) -> PerAxis<f64> {
        [self.linear.x, self.linear.y, self.linear.z, self.angles[0], self.angles[1]].map(Some)
    }

    pub fn at_height(self, z: f64) -> AxisValues {
        AxisValues { linear: Vec3::new(self.linear.x, self.linear.y, z), ..self }
    }
}

/// The letters of a machine's axes.
#[derive(Clone, Copy, Debug)]
pub struct AxisLetters(PerAxis<char>);

impl AxisLetters {
    pub fn of(profile: &Profile) -> AxisLetters {
        let rotaries = profile.kinematics(Units::Millimetre).rotaries;
        let mut letters = Letter::LINEAR.into_iter().chain(rotaries.iter().map(|rotary| rotary.letter));
        AxisLetters(std::array::from_fn(|_| letters.next().and_then(|letter| letter.text().chars().next())))
    }

    /// The index in a [`PerAxis`] of the axis with this letter.
    pub fn index(&self, letter: char) -> Option<usize> {
        self.0.iter().position(|&known| known == Some(letter))
    }

    /// In the order of a [`PerAxis`].
    pub fn iter(&self) -> impl Iterator<Item = char> + use<> {
        self.0.into_iter().flatten()
    }
}
