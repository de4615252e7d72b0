//! The travel limits of the machine's axes.

use crate::diag::{Outcome, refuse};
use crate::machine::Kinematics;
use crate::nc::axes::{AxisLetters, PerAxis};
use crate::text::Rounded;

pub struct TravelLimits {
    /// For each axis that has limits: its index, its letter, and its low and high ends.
    limits: Vec<(usize, char, [f64; 2])>,
    /// Half a least input increment, since a limit need not fall on a whole one.
    slack: f64,
}

impl TravelLimits {
    /// `decimals` are those of a position.
    pub fn new(kinematics: &Kinematics, letters: AxisLetters, decimals: usize) -> TravelLimits {
        let travels = kinematics.travels.into_iter().chain(kinematics.rotaries.iter().map(|rotary| rotary.travel));
        let limits = letters.iter().zip(travels).enumerate();
        TravelLimits {
            limits: limits.filter_map(|(axis, (letter, travel))| Some((axis, letter, travel?))).collect(),
            slack: 0.5 / 10f64.powi(decimals as i32),
        }
    }

    /// An axis whose position is not known passes.
    pub fn check(&self, position: PerAxis<f64>) -> Outcome {
        for &(axis, letter, [low, high]) in &self.limits {
            if let Some(at) = position[axis].filter(|at| !(low - self.slack..=high + self.slack).contains(at)) {
                let [at, low, high] = [at, low, high].map(|number| Rounded(number, 4));
                let why = format!("{letter} goes to {at}, and its travel is from {low} to {high}");
                return refuse(why, "move the work, or correct the travel in the profile");
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Units;
    use crate::nc::fixtures::{assert_refused, profile};

    #[test]
    fn an_axis_may_pass_its_limit_by_half_an_increment() {
        let profile = profile("haas-umc750");
        let limits = TravelLimits::new(&profile.kinematics(Units::Millimetre), AxisLetters::of(profile), 3);
        assert_eq!(limits.check([None, None, None, Some(9000.0), Some(110.0004)]), Ok(()));
        assert_refused(limits.check([None, None, None, None, Some(110.001)]), "B goes to 110.001");
    }
}
