//! Inches or millimetres (G20, G21). The stream is in the first units that the program states.

use super::output::Output;
use crate::cl::Units;
use crate::diag::{Outcome, refuse};
use crate::machine::Profile;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitsInForce {
    pub stream: Units,
    pub lengths: Units,
    /// A Sinumerik's G70 leaves these apart from the lengths.
    pub feeds: Units,
}

pub struct ProgramUnits<'a> {
    machine: &'a str,
    /// The only units that the machine works in.
    fixed: Option<Units>,
    /// From `--units`, for a program that needs units before it has stated any.
    assumed: Option<Units>,
    in_force: Option<UnitsInForce>,
}

impl<'a> ProgramUnits<'a> {
    pub fn new(profile: &'a Profile, assumed: Option<Units>) -> Self {
        let units = profile.units(Units::Inch);
        let fixed = (units == profile.units(Units::Millimetre)).then_some(units);
        ProgramUnits { machine: profile.name(), fixed, assumed, in_force: None }
    }

    pub fn fixed(&self) -> Option<Units> {
        self.fixed
    }

    /// Says whether the units of feeds have changed from earlier ones.
    pub fn state(&mut self, lengths: Units, feeds: Units, out: &mut Output) -> Outcome<bool> {
        if let Some(fixed) = self.fixed.filter(|&fixed| fixed != lengths) {
            let why = format!("{} works in {} only", self.machine, fixed.name());
            return refuse(why, "post the program again for this machine");
        }
        let before = self.in_force;
        if before.is_none() {
            out.put_units(lengths);
        }
        self.in_force = Some(UnitsInForce { stream: before.map_or(lengths, |it| it.stream), lengths, feeds });
        Ok(before.is_some_and(|before| before.feeds != feeds))
    }

    /// For something that cannot wait for the program to state them.
    pub fn require(&mut self, out: &mut Output) -> Outcome<UnitsInForce> {
        if let (None, Some(units)) = (self.in_force, self.assumed) {
            self.state(units, units, out)?;
        }
        let help = "state them at its start, or give --units mm or --units inch";
        self.in_force.map_or_else(|| refuse("the program has not stated its units", help), Ok)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::{assert_refused, profile};
    use Units::{Inch, Millimetre};

    #[test]
    fn the_stream_keeps_the_first_units() {
        let (mut units, out) = (ProgramUnits::new(profile("fanuc"), None), &mut Output::new());
        assert_refused(units.require(out), "has not stated");
        assert_eq!(units.state(Millimetre, Millimetre, out), Ok(false));
        assert_eq!(units.state(Inch, Inch, out), Ok(true));
        assert_eq!(units.require(out), Ok(UnitsInForce { stream: Millimetre, lengths: Inch, feeds: Inch }));
    }

    #[test]
    fn a_machine_of_fixed_units_refuses_others() {
        let mut units = ProgramUnits::new(profile("bendix3"), Some(Millimetre));
        assert_refused(units.require(&mut Output::new()), "works in");
    }
}
