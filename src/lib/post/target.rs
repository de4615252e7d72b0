//! The machine that a job is posted for, in the units of its tape.

use crate::cl::Units;
use crate::machine::{Kinematics, Profile};

/// Nothing here changes during a job.
pub struct Target {
    pub profile: Profile,
    /// Of the tape.
    pub units: Units,
    /// Tape units in one of the stream's.
    pub scale: f64,
    /// The control's least input increment, such as 0.001 mm.
    pub least_increment: f64,
    pub kinematics: Kinematics,
}

impl Target {
    pub fn new(profile: Profile, stream_units: Units) -> Target {
        let units = profile.units(stream_units);
        let (least_increment, kinematics) = (profile.least_increment(units), profile.kinematics(units));
        Target { profile, units, scale: stream_units.convert(1.0, units), least_increment, kinematics }
    }

    /// A built-in machine, for a stream in millimetres.
    #[cfg(test)]
    pub fn built_in(name: &str) -> Target {
        Target::new(crate::machine::load(name, &mut Default::default()).unwrap(), Units::Millimetre)
    }

    pub fn name(&self) -> &str {
        self.profile.name()
    }

    /// One of the profile's lengths or speeds, in the tape's units.
    pub fn length(&self, length: f64) -> f64 {
        self.profile.length(length, self.units)
    }

    pub fn has_rotaries(&self) -> bool {
        !self.kinematics.rotaries.is_empty()
    }

    /// Whether X, Y and Z are increments (G91), so that the tape has no absolute place to go to.
    pub fn is_incremental(&self) -> bool {
        self.profile.format.incremental
    }

    /// The length that the kinematics use for a tool with this set length.
    pub fn tool_length(&self, set_length: Option<f64>) -> f64 {
        set_length.or(self.kinematics.tool_length).unwrap_or(0.0)
    }
}
