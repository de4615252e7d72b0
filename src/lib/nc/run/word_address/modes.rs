//! The modal G-codes that decide what a block's axis words mean.

use crate::diag::Outcome;
use crate::nc::addresses::Addresses;
use crate::nc::axes::{AxisLetters, Target};
use crate::nc::control::{Control, Numbers};
use crate::nc::dialects::{Distance, ReturnLevel, Vocabulary};
use crate::nc::parse::word_address::Codes;

/// The order in which a block's axis words are read.
pub const AXIS_LETTERS: [char; 6] = ['X', 'Y', 'Z', 'A', 'B', 'C'];

pub struct Modes {
    /// G17 to G19, as the axis that is normal to the plane.
    normal: usize,
    /// G90, G91
    distance: Distance,
    /// G90.1, G91.1
    arc_centres: Distance,
    /// G98, G99
    cycle_return: ReturnLevel,
}

impl Modes {
    pub fn at_start(vocabulary: &Vocabulary) -> Modes {
        Modes {
            normal: 2,
            distance: if vocabulary.profile().format.incremental { Distance::Incremental } else { Distance::Absolute },
            arc_centres: Distance::Incremental,
            cycle_return: vocabulary.dialect().default_return,
        }
    }

    pub fn normal(&self) -> usize {
        self.normal
    }

    pub fn distance(&self) -> Distance {
        self.distance
    }

    pub fn arc_centres(&self) -> Distance {
        self.arc_centres
    }

    pub fn cycle_return(&self) -> ReturnLevel {
        self.cycle_return
    }

    pub fn set(&mut self, codes: &Codes, control: &Control) -> Outcome {
        if codes.plane.is_some_and(|normal| normal != self.normal) && codes.cutter_comp != Some(None) {
            control.cutter_comp().require_off("the plane changes")?;
        }
        self.normal = codes.plane.unwrap_or(self.normal);
        self.distance = codes.distance.unwrap_or(self.distance);
        self.arc_centres = codes.arc_centres.unwrap_or(self.arc_centres);
        self.cycle_return = codes.cycle_return.unwrap_or(self.cycle_return);
        Ok(())
    }

    /// Takes the words of the axes that the machine has.
    pub fn take_target(&self, words: &mut Addresses, axes: &AxisLetters, numbers: &mut Numbers) -> Outcome<Target> {
        let mut target = [None; 5];
        for letter in AXIS_LETTERS {
            if let Some(axis) = axes.index(letter)
                && let Some(number) = words.take(letter)
            {
                target[axis] = Some(self.distance.go(numbers.coordinate(axis, number)?));
            }
        }
        Ok(target)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Units;
    use crate::nc::axes::Go;
    use crate::nc::control::with_numbers;
    use crate::nc::fixtures::profile;
    use crate::nc::parse::word_address::GcodeBlock;

    #[test]
    fn an_incremental_machine_starts_in_increments_and_leaves_axes_that_it_lacks() {
        let vocabulary = Vocabulary::of(profile("bendix3"));
        let (modes, mut words) = (Modes::at_start(&vocabulary), GcodeBlock::parse("Y-2500B1", &vocabulary).addresses);
        let target = with_numbers("bendix3", Units::Inch, |it| modes.take_target(&mut words, vocabulary.axes(), it));
        assert_eq!((target, words.unused_letter()), (Ok([None, Some(Go::By(-0.25)), None, None, None]), Some('B')));
    }
}
