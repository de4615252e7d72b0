//! Sinumerik's CYCLE81 to CYCLE84, called at once or by MCALL.

use super::{Block, WordAddress};
use crate::cl::{CycleKind, Sense, TextKind};
use crate::machine::Field;
use crate::nc::control::{Control, Drilling, Event, shrinking_pecks};
use crate::nc::vocabulary::{Function, unknown};
use crate::nc::words::Number;
use crate::nc::{Outcome, refuse};

pub fn is_known(name: &str) -> bool {
    matches!(name, "CYCLE81" | "CYCLE82" | "CYCLE83" | "CYCLE84" | "MSG")
}

pub struct Call {
    drilling: Drilling,
    /// A tap's own speed, and how the spindle turns after it.
    tapping: Option<(Number, Option<Sense>)>,
}

impl Call {
    pub fn run(&self, control: &mut Control) -> Outcome {
        control.define_cycle(self.drilling.clone());
        let Some((speed, afterwards)) = self.tapping else { return control.obey(Event::CallCycle) };
        let rpm = control.spindle().1;
        control.set_speed(speed)?;
        control.obey(Event::CallCycle)?;
        rpm.map_or(Ok(()), |value| control.set_speed(Number { value, has_point: false }))?;
        if control.spindle().0 == afterwards { Ok(()) } else { control.obey(Event::Spindle(afterwards)) }
    }
}

impl WordAddress {
    pub(super) fn call(&mut self, block: &mut Block, control: &mut Control) -> Outcome {
        let Some((name, arguments)) = block.call else {
            self.repeated = None;
            return control.end_holes();
        };
        if name == "MSG" {
            return control.text(TextKind::Note, arguments.trim().trim_matches('"'));
        }
        if control.profile.cycles.is_none() {
            return unknown(name, control.profile);
        }
        if self.normal != 2 {
            return refuse("cycles are read along Z only", "put G17 before the cycle, or spell the hole out as moves");
        }
        let call = Arguments::parse(arguments)?.cycle(name, control)?;
        if !block.has(Function::Repeat) {
            return call.run(control);
        }
        control.define_cycle(call.drilling.clone());
        self.repeated = Some(call);
        Ok(())
    }
}

/// Counted from 0. Those left empty are `None`.
struct Arguments(Vec<Option<Number>>);

impl Arguments {
    fn parse(text: &str) -> Outcome<Arguments> {
        let argument = |text: &str| match (text, Number::parse(text)) {
            ("", _) | (_, Some(_)) => Ok(Number::parse(text)),
            _ => refuse(format!("`{text}` is not a number"), "variables are not read; give the cycle plain numbers"),
        };
        text.split(',').map(str::trim).map(argument).collect::<Outcome<_>>().map(Arguments)
    }

    fn get(&self, index: usize) -> Option<Number> {
        self.0.get(index).copied().flatten()
    }

    fn value(&self, index: usize) -> f64 {
        self.get(index).map_or(0.0, |number| number.value)
    }

    fn length(&self, index: usize, control: &mut Control) -> Outcome<Option<f64>> {
        self.get(index).map(|number| control.length(number)).transpose()
    }

    fn seconds(&self, index: usize, control: &Control) -> Outcome<f64> {
        self.get(index).map_or(Ok(0.0), |time| control.seconds(time, Field::Seconds))
    }

    /// A Z that is given at `index`, or after it as a depth below `top`. The depth prevails.
    fn level(&self, index: usize, top: f64, control: &mut Control) -> Outcome<Option<f64>> {
        let depth = self.length(index + 1, control)?.filter(|&depth| depth != 0.0);
        Ok(depth.map(|depth| top - depth.abs()).or(self.length(index, control)?))
    }

    fn cycle(&self, name: &str, control: &mut Control) -> Outcome<Call> {
        let (retract, top) = (self.length(0, control)?.unwrap_or(0.0), self.length(1, control)?.unwrap_or(0.0));
        let clearance = self.length(2, control)?.unwrap_or(0.0).abs();
        let Some(bottom) = self.level(3, top, control)? else {
            return refuse("this cycle has no depth", "give DP or DPR");
        };
        if retract < top {
            return refuse("this cycle's return plane is below its reference plane", "RTP comes first, and then RFP");
        }
        let mut call =
            Call { drilling: Drilling::new(CycleKind::Drill, top, bottom, clearance, Some(retract))?, tapping: None };
        let known = match name {
            "CYCLE83" => self.peck(&mut call.drilling, control).map(|()| 17)?,
            "CYCLE84" => self.tap(&mut call, control).map(|()| 13)?,
            _ => self.seconds(5, control).map(|dwell| call.drilling.cycle.dwell = dwell).map(|()| 6)?,
        };
        let is_along_z = known < 13 || matches!(self.value(12), 0.0 | 3.0);
        let unread = (known..self.0.len()).find(|&index| self.value(index) != 0.0).or((!is_along_z).then_some(12));
        match unread.filter(|_| !control.is_in_template()) {
            Some(index) => refuse(
                format!("parameter {} of {name} is not read", index + 1),
                "leave it empty, or put this form of the cycle in the profile",
            ),
            None => Ok(call),
        }
    }

    /// FDEP, FDPR, DAM, DTB, DTS, FRF, VARI, _AXN, _MDEP, _VRT, _DTD, _DIS1
    fn peck(&self, drilling: &mut Drilling, control: &mut Control) -> Outcome {
        let Some(first) = self.level(5, drilling.top, control)? else {
            return refuse("CYCLE83 has no first depth", "give FDEP or FDPR");
        };
        let first = ((drilling.top - first) * 1e9).round() / 1e9;
        let (step, least) = (self.length(7, control)?.unwrap_or(0.0), self.length(13, control)?.unwrap_or(0.0));
        // A negative DAM is a factor.
        let next = |peck: f64| if step < 0.0 { (peck * -self.value(7)).max(least) } else { (peck - step).max(step) };
        drilling.cycle.pecks = shrinking_pecks(first, drilling.cycle.depth, |peck| next(peck).min(peck))?;
        drilling.cycle.kind = if self.value(11) == 0.0 { CycleKind::BreakChip } else { CycleKind::Deep };
        drilling.cycle.dwell = self.seconds(if self.value(15) == 0.0 { 8 } else { 15 }, control)?;
        if self.value(9) != 0.0 || !matches!(self.value(10), 0.0 | 1.0) {
            control.out.warn("CYCLE83's DTS and FRF are not recorded", "the path is right, but its time is not");
        }
        Ok(())
    }

    /// DTB, SDAC, MPIT, PIT, POSS, SST, SST1, _AXN
    fn tap(&self, call: &mut Call, control: &mut Control) -> Outcome {
        call.drilling.cycle.dwell = self.seconds(5, control)?;
        call.drilling.tap(self.length(8, control)?.unwrap_or(0.0))?;
        let afterwards = match self.value(6) {
            3.0 => Some(Sense::Clockwise),
            4.0 => Some(Sense::Anticlockwise),
            5.0 => None,
            _ => return refuse("CYCLE84's SDAC is not 3, 4 or 5", "say how the spindle turns after the cycle"),
        };
        let Some(speed) = self.get(10).filter(|speed| speed.value > 0.0) else {
            return refuse("CYCLE84 has no speed", "give SST");
        };
        call.tapping = Some((speed, afterwards));
        Ok(())
    }
}
