//! Sinumerik's CYCLE81 to CYCLE84. All start with RTP, RFP, SDIS, DP and DPR.

use crate::cl::{CycleKind, Sense};
use crate::diag::{Diagnostic, Outcome, refuse};
use crate::gcode::Number;
use crate::machine::Field;
use crate::nc::control::{Drilling, Numbers, shrinking_pecks};
use crate::nc::warning::Warning;
use crate::nc::words::parse_number;

/// Reads a cycle's parameters after the first five.
type ReadRest = fn(&Arguments, &mut SinumerikCycle, &mut Numbers) -> Outcome;

/// Each cycle's name, how many of its parameters are read, and what reads them.
const CYCLES: [(&str, usize, ReadRest); 4] = [
    ("CYCLE81", 6, Arguments::dwell),
    ("CYCLE82", 6, Arguments::dwell),
    ("CYCLE83", 17, Arguments::peck),
    ("CYCLE84", 13, Arguments::tap),
];

/// The index of _AXN, the drilling axis, in the cycles that have it. 0 and 3 both mean Z.
const AXIS: usize = 12;

pub struct SinumerikCycle {
    pub drilling: Drilling,
    /// A tap's own speed, and the spindle's direction after it.
    pub tapping: Option<(Number, Option<Sense>)>,
}

/// A call such as `CYCLE81(9, 1, 2, -4)`, as it was written.
pub struct CycleCall {
    name: &'static str,
    parameters_read: usize,
    read_rest: ReadRest,
    arguments: Result<Arguments, Diagnostic>,
}

impl CycleCall {
    /// `None` if no such cycle is known.
    pub fn parse(name: &str, arguments: &str) -> Option<CycleCall> {
        let (name, parameters_read, read_rest) = CYCLES.into_iter().find(|cycle| cycle.0 == name)?;
        Some(CycleCall { name, parameters_read, read_rest, arguments: Arguments::parse(arguments) })
    }

    pub fn name(&self) -> &str {
        self.name
    }

    pub fn read(&self, numbers: &mut Numbers) -> Outcome<SinumerikCycle> {
        let arguments = self.arguments.as_ref().map_err(Diagnostic::clone)?;
        let mut cycle = SinumerikCycle { drilling: arguments.heights(numbers)?, tapping: None };
        (self.read_rest)(arguments, &mut cycle, numbers)?;
        Ok(cycle)
    }

    /// Refuses a parameter that is set, but whose effect is not followed.
    pub fn check_all_read(&self) -> Outcome {
        let Ok(arguments) = &self.arguments else { return Ok(()) };
        let is_along_z = self.parameters_read <= AXIS || matches!(arguments.value(AXIS), 0.0 | 3.0);
        let unread = (self.parameters_read..arguments.0.len()).find(|&index| arguments.value(index) != 0.0);
        match unread.or((!is_along_z).then_some(AXIS)) {
            Some(index) => refuse(
                format!("parameter {} of {} is not read", index + 1, self.name),
                "leave it empty, or put this form of the cycle in the profile",
            ),
            None => Ok(()),
        }
    }
}

/// Counted from 0. Those that are left empty are `None`.
struct Arguments(Vec<Option<Number>>);

impl Arguments {
    fn parse(text: &str) -> Result<Arguments, Diagnostic> {
        let argument = |text: &str| match parse_number(text) {
            None if !text.is_empty() => Err(Diagnostic::error(format!("`{text}` is not a number"))
                .help("variables are not read; give the cycle plain numbers")),
            number => Ok(number),
        };
        text.split(',').map(str::trim).map(argument).collect::<Result<_, _>>().map(Arguments)
    }

    fn get(&self, index: usize) -> Option<Number> {
        self.0.get(index).copied().flatten()
    }

    fn value(&self, index: usize) -> f64 {
        self.get(index).map_or(0.0, |number| number.value)
    }

    /// 0 if it is left empty.
    fn length(&self, index: usize, numbers: &mut Numbers) -> Outcome<f64> {
        self.get(index).map_or(Ok(0.0), |number| numbers.length(number))
    }

    fn seconds(&self, index: usize, numbers: &Numbers) -> Outcome<f64> {
        self.get(index).map_or(Ok(0.0), |time| numbers.seconds(time, Field::Seconds))
    }

    /// A Z that is given at `index`, or in the next parameter as a depth below `top`. The depth prevails.
    fn level(&self, index: usize, top: f64, numbers: &mut Numbers) -> Outcome<Option<f64>> {
        let depth = self.length(index + 1, numbers)?;
        Ok((depth != 0.0).then(|| top - depth.abs()).or(numbers.optional_length(self.get(index))?))
    }

    /// RTP, RFP, SDIS, DP, DPR
    fn heights(&self, numbers: &mut Numbers) -> Outcome<Drilling> {
        let (retract, top) = (self.length(0, numbers)?, self.length(1, numbers)?);
        let clearance = self.length(2, numbers)?.abs();
        let Some(bottom) = self.level(3, top, numbers)? else {
            return refuse("this cycle has no depth", "give DP or DPR");
        };
        if retract < top {
            return refuse("this cycle's return plane is below its reference plane", "RTP comes first, and then RFP");
        }
        Drilling::new(CycleKind::Drill, top, bottom, clearance, Some(retract))
    }

    /// DTB
    fn dwell(&self, read: &mut SinumerikCycle, numbers: &mut Numbers) -> Outcome {
        read.drilling.cycle.dwell = self.seconds(5, numbers)?;
        Ok(())
    }

    /// FDEP, FDPR, DAM, DTB, DTS, FRF, VARI, _AXN, _MDEP, _VRT, _DTD, _DIS1
    fn peck(&self, read: &mut SinumerikCycle, numbers: &mut Numbers) -> Outcome {
        let (top, cycle) = (read.drilling.top, &mut read.drilling.cycle);
        let Some(first) = self.level(5, top, numbers)? else {
            return refuse("CYCLE83 has no first depth", "give FDEP or FDPR");
        };
        let first = ((top - first) * 1e9).round() / 1e9;
        let (step, least) = (self.length(7, numbers)?, self.length(13, numbers)?);
        // A negative DAM is a factor.
        let next = |peck: f64| if step < 0.0 { (peck * -self.value(7)).max(least) } else { (peck - step).max(step) };
        cycle.pecks = shrinking_pecks(first, cycle.depth, |peck| next(peck).min(peck))?;
        cycle.kind = if self.value(11) == 0.0 { CycleKind::BreakChip } else { CycleKind::Deep };
        cycle.dwell = self.seconds(if self.value(15) == 0.0 { 8 } else { 15 }, numbers)?;
        if self.value(9) != 0.0 || !matches!(self.value(10), 0.0 | 1.0) {
            numbers.warn(Warning::SinumerikPeckTiming);
        }
        Ok(())
    }

    /// DTB, SDAC, MPIT, PIT, POSS, SST, SST1, _AXN
    fn tap(&self, read: &mut SinumerikCycle, numbers: &mut Numbers) -> Outcome {
        self.dwell(read, numbers)?;
        read.drilling.make_rigid_tap(self.length(8, numbers)?)?;
        let afterwards = match self.value(6) {
            3.0 => Some(Sense::Clockwise),
            4.0 => Some(Sense::Anticlockwise),
            5.0 => None,
            _ => return refuse("CYCLE84's SDAC is not 3, 4 or 5", "say how the spindle turns after the cycle"),
        };
        let Some(speed) = self.get(10).filter(|speed| speed.value > 0.0) else {
            return refuse("CYCLE84 has no speed", "give SST");
        };
        read.tapping = Some((speed, afterwards));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Units;
    use crate::nc::control::with_numbers;
    use crate::nc::fixtures::assert_refused;

    #[test]
    fn a_negative_dam_shrinks_each_peck_by_a_factor() {
        let call = CycleCall::parse("CYCLE83", "9, 0, 2, , 30, , 8, -0.5, 0, 0, 1, 1, , 2").unwrap();
        let cycle =
            with_numbers("siemens840d", Units::Millimetre, |numbers| call.read(numbers)).unwrap().drilling.cycle;
        assert_eq!((cycle.kind, cycle.depth, cycle.pecks), (CycleKind::Deep, 30.0, vec![8.0, 4.0, 2.0]));
    }

    #[test]
    fn a_drilling_axis_other_than_z_is_not_read() {
        let along = |axis| CycleCall::parse("CYCLE84", &format!("9,0,2,-5,,0,3,,1,0,500,500,{axis}")).unwrap();
        assert_eq!(along(3).check_all_read(), Ok(()));
        assert_refused(along(1).check_all_read(), "parameter 13 of CYCLE84");
    }
}
