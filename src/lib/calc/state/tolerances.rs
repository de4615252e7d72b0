//! INTOL, OUTTOL, THICK and MAXDP, and the lengths that depend on the program's units.

use crate::calc::solver::ToleranceBand;
use crate::cl::Units;

/// Which surface of a motion: its place in the lists of INTOL, OUTTOL and THICK.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Part,
    Drive,
    /// Counted from 0.
    Check(usize),
}

pub struct Tolerances {
    units: Units,
    intol: Vec<f64>,
    outtol: Vec<f64>,
    thick: Vec<f64>,
    longest_move: f64,
}

impl Default for Tolerances {
    fn default() -> Self {
        Tolerances { units: Units::Inch, intol: vec![], outtol: vec![], thick: vec![], longest_move: f64::INFINITY }
    }
}

impl Tolerances {
    pub fn set_units(&mut self, units: Units) {
        self.units = units;
    }

    pub fn set_intol(&mut self, list: &[f64]) {
        list.clone_into(&mut self.intol);
    }

    pub fn set_outtol(&mut self, list: &[f64]) {
        list.clone_into(&mut self.outtol);
    }

    pub fn set_thick(&mut self, list: &[f64]) {
        list.clone_into(&mut self.thick);
    }

    /// MAXDP
    pub fn set_longest_move(&mut self, length: f64) {
        self.longest_move = length;
    }

    pub fn units(&self) -> Units {
        self.units
    }

    /// Unless the program says otherwise, INTOL is 0, and OUTTOL is 0.0005 inch or 0.01 mm.
    pub fn band(&self, slot: Slot) -> ToleranceBand {
        let usual = if self.units == Units::Inch { 0.0005 } else { 0.01 };
        ToleranceBand {
            intol: entry(&self.intol, slot).unwrap_or(0.0),
            outtol: entry(&self.outtol, slot).unwrap_or(usual),
        }
    }

    /// The stock allowance.
    pub fn thick(&self, slot: Slot) -> f64 {
        entry(&self.thick, slot).unwrap_or(0.0)
    }

    pub fn longest_move(&self) -> f64 {
        self.longest_move
    }

    /// A cutter this far from the start of its move has missed what it was sent to: 100,000 inches.
    pub fn search_distance(&self) -> f64 {
        Units::Inch.convert(1e5, self.units)
    }

    /// How far above the work a rapid stops: 0.1 inch or 2.5 mm.
    pub fn air_gap(&self) -> f64 {
        if self.units == Units::Inch { 0.1 } else { 2.5 }
    }
}

/// The last value of a list stands for those that are left out.
fn entry(list: &[f64], slot: Slot) -> Option<f64> {
    let index = match slot {
        Slot::Part => 0,
        Slot::Drive => 1,
        Slot::Check(n) => 2 + n,
    };
    list.get(index).or(list.last()).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_value_of_a_list_repeats() {
        let mut tolerances = Tolerances::default();
        tolerances.set_thick(&[1.0, 2.0, 3.0]);
        let slots = [Slot::Part, Slot::Drive, Slot::Check(0), Slot::Check(1)];
        assert_eq!(slots.map(|slot| tolerances.thick(slot)), [1.0, 2.0, 3.0, 3.0]);
    }

    #[test]
    fn only_the_default_outtol_follows_the_units() {
        let mut tolerances = Tolerances::default();
        assert_eq!(tolerances.band(Slot::Part).outtol, 0.0005);
        tolerances.set_units(Units::Millimetre);
        assert_eq!(tolerances.band(Slot::Part).outtol, 0.01);
        tolerances.set_outtol(&[0.25]);
        assert_eq!(tolerances.band(Slot::Drive).outtol, 0.25);
    }
}
