//! The coolant: M7, M8, M9, and the codes for coolant through the spindle and for air.
//!
//! What the program wants is kept apart from what is flowing. A stop or a tool change switches the coolant off, and
//! the next cut switches it on again.

use crate::cl::{self, Body, Command, CoolantSwitch};
use crate::diag::Outcome;
use crate::machine::{Profile, Template};
use crate::path::CoolantMode;
use crate::post::output::Output;

/// What was flowing where blocks that can be skipped began.
#[derive(Clone, Copy)]
pub struct CoolantBefore(Option<cl::Coolant>);

#[derive(Default)]
pub struct Coolant {
    wanted: CoolantMode,
    flowing: Option<cl::Coolant>,
    /// `flowing` is sure only while no more M0 blocks than this have been written. `None` if block delete may have
    /// skipped its M8.
    sure_until: Option<u64>,
    /// A kind that is still on if block delete has skipped its M9.
    maybe_flowing: Option<cl::Coolant>,
}

impl Coolant {
    /// Carries out a COOLNT.
    pub fn program(&mut self, switch: CoolantSwitch, out: &mut Output) -> Outcome {
        if self.wanted.note(switch) { self.change_to(self.wanted.active(), out) } else { Ok(()) }
    }

    pub fn switch_off(&mut self, out: &mut Output) -> Outcome {
        self.wanted.switch_off();
        self.change_to(None, out)
    }

    /// Before a stop or a tool change. Coolant that the operator works by hand is left to the operator.
    pub fn pause(&mut self, out: &mut Output) -> Outcome {
        let has_codes = self.flowing.or(self.maybe_flowing).and_then(|kind| codes(kind, &out.target.profile)).is_some();
        if has_codes { self.change_to(None, out) } else { Ok(()) }
    }

    /// Before a cut.
    #[inline]
    pub fn resume(&mut self, out: &mut Output) -> Outcome {
        let is_settled = self.flowing == self.wanted.active() && self.sure_until == Some(out.stops());
        if is_settled { Ok(()) } else { self.change_to(self.wanted.active(), out) }
    }

    fn change_to(&mut self, wanted: Option<cl::Coolant>, out: &mut Output) -> Outcome {
        let flowing = std::mem::replace(&mut self.flowing, wanted);
        // M0 does nothing to coolant that the operator works by hand.
        let may_be_off = self.sure_until.replace(out.stops()) != Some(out.stops())
            && wanted.and_then(|kind| codes(kind, &out.target.profile)).is_some();
        let other = self.maybe_flowing.take().filter(|&kind| Some(kind) != flowing);
        for kind in [flowing, other].into_iter().flatten().filter(|&kind| Some(kind) != wanted) {
            switch(kind, false, out)?;
        }
        wanted.filter(|_| may_be_off || flowing != wanted).map_or(Ok(()), |kind| switch(kind, true, out))
    }

    pub fn before_skipping(&self) -> CoolantBefore {
        CoolantBefore(self.flowing)
    }

    /// After blocks that block delete may skip, the coolant may be as it was before them.
    pub fn allow_for_skipping(&mut self, CoolantBefore(flowing): CoolantBefore) {
        if flowing != self.flowing {
            (self.sure_until, self.maybe_flowing) = (None, flowing);
        }
    }

    /// AIR/ON or OFF, which leaves the other coolant alone. Returns false if the machine has no codes for it.
    pub fn switch_air(on: bool, out: &mut Output) -> Outcome<bool> {
        let has_codes = codes(cl::Coolant::Air, &out.target.profile).is_some();
        if has_codes { switch(cl::Coolant::Air, on, out).map(|()| true) } else { Ok(false) }
    }
}

/// The blocks that switch a coolant on and off.
fn codes(kind: cl::Coolant, profile: &Profile) -> Option<(&Template, &Template)> {
    let blocks = &profile.blocks;
    let (on, off) = match kind {
        cl::Coolant::Flood => (&blocks.flood, blocks.coolant_off.as_ref()),
        cl::Coolant::Mist => (&blocks.mist, blocks.coolant_off.as_ref()),
        cl::Coolant::Through => (&blocks.through, blocks.through_off.as_ref().or(blocks.coolant_off.as_ref())),
        cl::Coolant::TapOil => (&blocks.tap_oil, blocks.coolant_off.as_ref()),
        cl::Coolant::Air => (&blocks.air, blocks.air_off.as_ref()),
    };
    on.as_ref().zip(off)
}

fn switch(kind: cl::Coolant, on: bool, out: &mut Output) -> Outcome {
    let word = if on { "ON" } else { "OFF" };
    let Some((on_blocks, off_blocks)) = codes(kind, &out.target.profile) else {
        out.warn_of_lack("code for this coolant", "the operator is asked to work it");
        return out.tell(&format!("TURN {} COOLANT {word}", kind.word()));
    };
    let (major, minor) =
        if kind == cl::Coolant::Air { ("AIR", word) } else { ("COOLNT", if on { kind.word() } else { word }) };
    let record = Body::Command(Command::new(major, vec![minor.into()]));
    out.write(if on { on_blocks } else { off_blocks }, &[], record.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::post::target::Target;

    fn on(kind: cl::Coolant) -> CoolantSwitch {
        CoolantSwitch { kind: Some(kind), on: true, unread: 0 }
    }

    #[test]
    fn one_coolant_goes_off_before_another_comes_on_and_a_cut_brings_it_back() {
        let target = Target::built_in("linuxcnc");
        let (mut coolant, mut out) = (Coolant::default(), Output::new(&target, vec![]));
        coolant.program(on(cl::Coolant::Flood), &mut out).unwrap();
        coolant.program(on(cl::Coolant::Mist), &mut out).and_then(|()| coolant.resume(&mut out)).unwrap();
        assert_eq!(out.blocks(), ["M8", "M9", "M7"]);
        coolant.pause(&mut out).and_then(|()| coolant.resume(&mut out)).unwrap();
        assert_eq!(out.blocks(), ["M9", "M7"]);
        out.stop().and_then(|()| coolant.resume(&mut out)).unwrap();
        assert_eq!(out.blocks(), ["M0", "M7"]);
    }

    #[test]
    fn an_m9_that_can_be_skipped_is_given_again() {
        let target = Target::built_in("linuxcnc");
        let (mut coolant, mut out) = (Coolant::default(), Output::new(&target, vec![]));
        coolant.program(on(cl::Coolant::Flood), &mut out).unwrap();
        let before = coolant.before_skipping();
        coolant.switch_off(&mut out).unwrap();
        coolant.allow_for_skipping(before);
        coolant.resume(&mut out).unwrap();
        assert_eq!(out.blocks(), ["M8", "M9", "M9"]);
    }

    #[test]
    fn an_operator_is_told_once_of_coolant_that_has_no_code() {
        let target = Target::built_in("basic-mill");
        let (mut coolant, mut out) = (Coolant::default(), Output::new(&target, vec![]));
        coolant.program(on(cl::Coolant::Flood), &mut out).unwrap();
        coolant.pause(&mut out).and_then(|()| out.stop()).and_then(|()| coolant.resume(&mut out)).unwrap();
        assert_eq!(out.blocks(), ["(TURN FLOOD COOLANT ON)", "M0"]);
    }
}
