//! Heidenhain's drilling cycles 200, 203 and 207, as CYCL DEF gives them.

use crate::cl::CycleKind;
use crate::diag::{Outcome, refuse};
use crate::gcode::Number;
use crate::machine::Field;
use crate::nc::control::{Drilling, Numbers, shrinking_pecks};
use crate::nc::warning::Warning;
use crate::nc::words::whole;

/// Takes a cycle's parameters other than its heights.
type TakeRest = fn(&mut CycleDefinition, &mut Drilling, &mut Numbers) -> Outcome;

const CYCLES: [(&str, TakeRest); 3] = [
    ("200", CycleDefinition::take_drilling),
    ("203", CycleDefinition::take_universal_drilling),
    ("207", CycleDefinition::take_rigid_tapping),
];

// The Q numbers of the parameters.
const CLEARANCE: u32 = 200;
const DEPTH: u32 = 201;
const PECK: u32 = 202;
const SURFACE: u32 = 203;
const SECOND_CLEARANCE: u32 = 204;
const LEAST_PECK: u32 = 205;
const FEED: u32 = 206;
const RETRACT_FEED: u32 = 208;
const TOP_DWELL: u32 = 210;
const DWELL: u32 = 211;
const DECREMENT: u32 = 212;
const BREAKS: u32 = 213;
const PITCH: u32 = 239;
const BACK_OFF: u32 = 256;

/// The feed that stands for MAX.
pub const RAPID_FEED: f64 = 99999.0;

/// A cycle and its parameters. Whatever uses a parameter takes it out, so that any that is left over can be refused.
#[derive(Clone)]
pub struct CycleDefinition {
    number: &'static str,
    take_rest: TakeRest,
    parameters: Vec<(u32, Number)>,
}

/// How pecks shrink and break chips. Cycle 200's do neither.
#[derive(Default)]
struct PeckRule {
    decrement: f64,
    least: f64,
    /// Chip breaks before each full retract.
    breaks: u32,
}

impl CycleDefinition {
    /// With no parameters yet. `None` if no such cycle is known.
    pub fn numbered(number: &str) -> Option<CycleDefinition> {
        let (number, take_rest) = CYCLES.into_iter().find(|cycle| cycle.0 == number)?;
        Some(CycleDefinition { number, take_rest, parameters: vec![] })
    }

    pub fn add(&mut self, q: u32, value: Number) {
        self.parameters.push((q, value));
    }

    pub fn take_cycle(&mut self, numbers: &mut Numbers) -> Outcome<Drilling> {
        let (top, clearance) = (self.take_length(SURFACE, numbers)?, self.take_length(CLEARANCE, numbers)?);
        let (depth, second) = (self.take_length(DEPTH, numbers)?, self.take_length(SECOND_CLEARANCE, numbers)?);
        if depth >= 0.0 {
            return refuse("Q201 is not negative", "at zero the control skips the hole, and above it drills upwards");
        }
        let retract = top + second.max(clearance);
        let mut drilling = Drilling::new(CycleKind::Drill, top, top + depth, clearance, Some(retract))?;
        (self.take_rest)(self, &mut drilling, numbers)?;
        Ok(drilling)
    }

    /// Refuses a parameter that is left over. Newer controls add some, such as Q395, that change nothing at zero.
    pub fn check_all_taken(&self) -> Outcome {
        match self.parameters.iter().find(|parameter| parameter.1.value != 0.0) {
            Some((q, _)) => {
                refuse(format!("Q{q} of cycle {} is not read", self.number), "give it once, or set it to 0")
            }
            None => Ok(()),
        }
    }

    fn take(&mut self, q: u32) -> Outcome<Number> {
        match self.parameters.iter().position(|parameter| parameter.0 == q) {
            Some(at) => Ok(self.parameters.remove(at).1),
            None => refuse(format!("this cycle has no Q{q}"), "give all its parameters, with ~ after all but the last"),
        }
    }

    fn take_length(&mut self, q: u32, numbers: &mut Numbers) -> Outcome<f64> {
        match numbers.length(self.take(q)?)? {
            length if length < 0.0 && ![DEPTH, SURFACE, PITCH].contains(&q) => {
                refuse(format!("Q{q} cannot be negative"), "it is a distance")
            }
            length => Ok(length),
        }
    }

    fn take_rigid_tapping(&mut self, drilling: &mut Drilling, numbers: &mut Numbers) -> Outcome {
        drilling.make_rigid_tap(self.take_length(PITCH, numbers)?)
    }

    fn take_drilling(&mut self, drilling: &mut Drilling, numbers: &mut Numbers) -> Outcome {
        let first = self.take_feed_dwell_and_peck(drilling, numbers)?;
        if self.take(TOP_DWELL)?.value != 0.0 {
            numbers.warn(Warning::HeidenhainPeckTiming);
        }
        PeckRule::default().apply(first, drilling)
    }

    fn take_universal_drilling(&mut self, drilling: &mut Drilling, numbers: &mut Numbers) -> Outcome {
        let first = self.take_feed_dwell_and_peck(drilling, numbers)?;
        let top_dwell = self.take(TOP_DWELL)?.value;
        let rule = PeckRule {
            decrement: self.take_length(DECREMENT, numbers)?,
            least: self.take_length(LEAST_PECK, numbers)?,
            breaks: whole(self.take(BREAKS)?, "Q213")?,
        };
        let retract_feed = self.take(RETRACT_FEED)?.value;
        self.take_length(BACK_OFF, numbers)?;
        if top_dwell != 0.0 || retract_feed < RAPID_FEED {
            numbers.warn(Warning::HeidenhainPeckTiming);
        }
        rule.apply(first, drilling)
    }

    /// Gives the first peck.
    fn take_feed_dwell_and_peck(&mut self, drilling: &mut Drilling, numbers: &mut Numbers) -> Outcome<f64> {
        drilling.cycle.feed = Some(numbers.cycle_feed(self.take(FEED)?)?);
        drilling.cycle.dwell = numbers.seconds(self.take(DWELL)?, Field::Seconds)?;
        self.take_length(PECK, numbers)
    }
}

impl PeckRule {
    fn apply(self, first: f64, drilling: &mut Drilling) -> Outcome {
        let (PeckRule { decrement, least, breaks }, cycle) = (self, &mut drilling.cycle);
        if first == 0.0 || first >= cycle.depth {
            return Ok(());
        }
        let floor = if least > 0.0 { least } else { decrement };
        cycle.pecks = shrinking_pecks(first, cycle.depth, |peck| (peck - decrement).max(floor).min(peck))?;
        cycle.kind = if breaks == 0 { CycleKind::Deep } else { CycleKind::BreakChip };
        // How deep the drill gets before its first full retract.
        let repeats = (f64::from(breaks) + 1.0 - cycle.pecks.len() as f64).max(0.0);
        let reach =
            cycle.pecks.iter().take(breaks as usize + 1).sum::<f64>() + repeats * cycle.pecks.last().unwrap_or(&0.0);
        if breaks > 0 && reach < cycle.depth - 1e-9 {
            let help = "set Q213 to 0 or to the number of pecks, or write the hole as plain moves";
            return refuse("this cycle both breaks chips and comes out, which the stream cannot hold", help);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::{Feed, Sense, Units};
    use crate::nc::control::with_numbers;
    use crate::nc::fixtures::{assert_refused, number};

    #[test]
    fn a_negative_pitch_is_a_left_hand_and_a_strange_parameter_is_left_over() {
        let mut definition = CycleDefinition::numbered("207").unwrap();
        for (q, value) in [(200, "2"), (201, "-10"), (239, "-1.5"), (203, "4"), (204, "20"), (395, "1")] {
            definition.add(q, number(value));
        }
        let tap = with_numbers("heidenhain", Units::Millimetre, |numbers| definition.take_cycle(numbers)).unwrap();
        assert_eq!(
            (tap.top, tap.hand, tap.cycle.feed),
            (4.0, Some(Sense::Anticlockwise), Some(Feed::PerRevolution(1.5)))
        );
        assert_refused(definition.check_all_taken(), "Q395 of cycle 207");
    }

    #[test]
    fn chip_breaks_must_reach_the_bottom() {
        let breaking = |breaks| {
            let mut drilling = Drilling::new(CycleKind::Drill, 0.0, -12.0, 2.0, None).unwrap();
            PeckRule { breaks, ..PeckRule::default() }.apply(4.0, &mut drilling)
        };
        assert_eq!(breaking(2), Ok(()));
        assert_refused(breaking(1), "both breaks chips and comes out");
    }
}
