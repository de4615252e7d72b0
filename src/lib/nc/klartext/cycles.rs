//! CYCL DEF: drilling cycles 200, 203 and 207, the dwell and the tolerance.

use super::{misplaced, number};
use crate::cl::CycleKind;
use crate::machine::Field;
use crate::nc::control::{Control, Drilling, shrinking_pecks};
use crate::nc::vocabulary::unknown;
use crate::nc::words::Number;
use crate::nc::{Outcome, refuse};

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
const RAPID: f64 = 99999.0;

pub fn define(cycle: &str, words: &[&str], control: &mut Control) -> Outcome {
    match (cycle, words) {
        ("9.0" | "32.0" | "32.1" | "32.2", _) => Ok(()),
        ("9.1", [.., time]) => match number(time) {
            Some(time) => control.dwell(control.seconds(time, Field::Seconds)?),
            None => misplaced(time),
        },
        ("200" | "203" | "207", _) if control.profile.cycles.is_some() => {
            let drilling = Parameters::read(words)?.drilling(cycle, control)?;
            control.define_cycle(drilling);
            Ok(())
        }
        _ if control.is_in_template() => Ok(()),
        _ => unknown(format!("cycle {}", cycle.escape_debug()), control.profile),
    }
}

/// By their Q numbers. Each is taken by what uses it.
struct Parameters(Vec<(u32, Number)>);

impl Parameters {
    /// The words before the first Q are the cycle's name, in the control's language.
    fn read(words: &[&str]) -> Outcome<Parameters> {
        let parameter = |word: &&str| {
            let (name, value) = word.strip_prefix('Q')?.split_once('=')?;
            let rapid = matches!(value, "MAX" | "FMAX").then_some(Number { value: RAPID, has_point: false });
            Some((name.parse().ok()?, number(value).or(rapid)?))
        };
        let words = words.iter().skip_while(|word| !word.contains('='));
        words.map(|word| parameter(word).map_or_else(|| misplaced(word), Ok)).collect::<Outcome<_>>().map(Parameters)
    }

    fn take(&mut self, q: u32) -> Outcome<Number> {
        match self.0.iter().position(|parameter| parameter.0 == q) {
            Some(at) => Ok(self.0.remove(at).1),
            None => refuse(format!("this cycle has no Q{q}"), "give all its parameters, with ~ after all but the last"),
        }
    }

    fn length(&mut self, q: u32, control: &mut Control) -> Outcome<f64> {
        match control.length(self.take(q)?)? {
            length if length < 0.0 && ![DEPTH, SURFACE, PITCH].contains(&q) => {
                refuse(format!("Q{q} cannot be negative"), "it is a distance")
            }
            length => Ok(length),
        }
    }

    fn drilling(mut self, cycle: &str, control: &mut Control) -> Outcome<Drilling> {
        let (top, clearance) = (self.length(SURFACE, control)?, self.length(CLEARANCE, control)?);
        let (depth, second) = (self.length(DEPTH, control)?, self.length(SECOND_CLEARANCE, control)?);
        if depth >= 0.0 {
            return refuse("Q201 is not negative", "at zero the control skips the hole, and above it drills upwards");
        }
        let retract = top + second.max(clearance);
        let mut drilling = Drilling::new(CycleKind::Drill, top, top + depth, clearance, Some(retract))?;
        if cycle == "207" {
            drilling.tap(self.length(PITCH, control)?)?;
        } else {
            drilling.cycle.feed = Some(control.cycle_feed(self.take(FEED)?)?);
            drilling.cycle.dwell = control.seconds(self.take(DWELL)?, Field::Seconds)?;
            self.peck(cycle == "203", &mut drilling, control)?;
        }
        // Newer controls add parameters, such as Q395, that change nothing at zero.
        match self.0.iter().find(|parameter| parameter.1.value != 0.0 && !control.is_in_template()) {
            Some((q, _)) => refuse(format!("Q{q} of cycle {cycle} is not read"), "give it once, or set it to 0"),
            None => Ok(drilling),
        }
    }

    fn peck(&mut self, is_universal: bool, drilling: &mut Drilling, control: &mut Control) -> Outcome {
        let (cycle, first) = (&mut drilling.cycle, self.length(PECK, control)?);
        let (mut decrement, mut least, mut breaks) = (0.0, 0.0, 0);
        let mut is_slower = self.take(TOP_DWELL)?.value != 0.0;
        if is_universal {
            (decrement, least) = (self.length(DECREMENT, control)?, self.length(LEAST_PECK, control)?);
            breaks = self.take(BREAKS)?.whole("Q213")?;
            is_slower |= self.take(RETRACT_FEED)?.value < RAPID;
            self.length(BACK_OFF, control)?;
        }
        if is_slower {
            control.out.warn("Q210 and Q208 are not recorded", "the path is right, but its time is not");
        }
        if first == 0.0 || first >= cycle.depth {
            return Ok(());
        }
        let floor = if least > 0.0 { least } else { decrement };
        cycle.pecks = shrinking_pecks(first, cycle.depth, |peck| (peck - decrement).max(floor).min(peck))?;
        cycle.kind = if breaks == 0 { CycleKind::Deep } else { CycleKind::BreakChip };
        let repeats = (f64::from(breaks) + 1.0 - cycle.pecks.len() as f64).max(0.0);
        let reach =
            cycle.pecks.iter().take(breaks as usize + 1).sum::<f64>() + repeats * cycle.pecks.last().unwrap_or(&0.0);
        if breaks > 0 && reach < cycle.depth - 1e-9 {
            let help = "set Q213 to 0 or to the number of pecks, or spell the hole out as moves";
            return refuse("this cycle both breaks chips and comes out, which the stream cannot hold", help);
        }
        Ok(())
    }
}
