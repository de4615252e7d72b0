//! Cutter compensation by the control: G41, G42 and G40.

use crate::cl::{Axis, Compensation};
use crate::diag::Outcome;
use crate::machine::Profile;
use crate::path::CompMode;
use crate::post::output::Output;
use crate::post::step::{Action, Comp};

#[derive(Default)]
pub struct CutterComp {
    /// On only while the control has been asked for it.
    mode: CompMode,
    /// Whether a CUTCOM/ON has been given no LEFT or RIGHT.
    awaits_side: bool,
}

impl CutterComp {
    /// Carries out a CUTCOM. With no register of its own, it takes the tool's.
    pub fn program(&mut self, cutcom: &Compensation, out: &mut Output) -> Outcome {
        let was_on = self.mode.is_on();
        self.mode.note(cutcom);
        let (profile, normal) = (&out.target.profile, self.mode.normal().unwrap_or(Axis::Z));
        let is_possible = has_plane(profile, normal);
        self.awaits_side = self.mode.is_on() && self.mode.side().is_none() && is_possible;
        if let Some(side) = self.mode.side().filter(|_| is_possible) {
            let register = self.mode.register().or(out.setup().register);
            return out.send(Action::CutterComp(Some(Comp { side, register, normal })));
        }
        if profile.compensation.is_none() || self.mode.is_on() && !is_possible {
            let so = "CUTCOM has no effect, and the path must be that of the cutter's centre";
            out.warn_of_lack("such cutter compensation", so);
        }
        self.mode.switch_off();
        if was_on { out.send(Action::CutterComp(None)) } else { Ok(()) }
    }

    /// G40. Returns whether it was on.
    pub fn cancel(&mut self, out: &mut Output) -> Outcome<bool> {
        if self.mode.switch_off() { out.send(Action::CutterComp(None)).map(|()| true) } else { Ok(false) }
    }

    /// A new tool starts with compensation off, and with its own register.
    pub fn change_tool(&mut self, out: &mut Output) -> Outcome {
        self.mode.forget_register();
        if self.cancel(out)? {
            out.warn("the tool change switches cutter compensation off");
        }
        Ok(())
    }

    pub fn awaits_side(&self) -> bool {
        self.awaits_side
    }

    #[inline]
    pub fn check_cut(&mut self, out: &mut Output) {
        if std::mem::take(&mut self.awaits_side) {
            out.warn("CUTCOM/ON has been given no side, LEFT or RIGHT, so this cut is not compensated");
        }
    }
}

/// Whether the control can select the plane square to `normal`, and compensate in it.
fn has_plane(profile: &Profile, normal: Axis) -> bool {
    let has_word = profile.arcs.as_ref().is_some_and(|arcs| arcs.planes.word(normal as usize).is_some());
    (normal == Axis::Z || has_word)
        && profile.compensation.as_ref().is_some_and(|words| words.works_square_to(normal as usize))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Side;
    use crate::post::target::Target;

    fn left(register: Option<u32>, normal: Option<Axis>) -> Compensation {
        Compensation { side: Some(Side::Left), register, normal, ..Compensation::default() }
    }

    #[test]
    fn a_register_holds_until_the_tool_is_changed() {
        let target = Target::built_in("haas");
        let (mut comp, mut out) = (CutterComp::default(), Output::new(&target, vec![]));
        out.change_setup(|setup| setup.register = Some(3)).unwrap();
        comp.program(&left(Some(23), None), &mut out).and_then(|()| comp.program(&left(None, None), &mut out)).unwrap();
        comp.change_tool(&mut out).and_then(|()| comp.program(&left(None, None), &mut out)).unwrap();
        let register = |action| if let Action::CutterComp(comp) = action { Some(comp?.register) } else { None };
        assert_eq!(Vec::from_iter(out.actions().into_iter().filter_map(register)), [Some(23), Some(23), Some(3)]);
        assert!(out.has_warned("the tool change switches"));
    }

    #[test]
    fn a_plane_that_the_control_lacks_ends_compensation_with_a_warning() {
        let target = Target::built_in("linuxcnc");
        let (mut comp, mut out) = (CutterComp::default(), Output::new(&target, vec![]));
        comp.program(&left(None, None), &mut out).unwrap();
        comp.program(&left(None, Some(Axis::X)), &mut out).unwrap();
        assert!(matches!(out.actions()[..], [Action::CutterComp(Some(_)), Action::CutterComp(None)]));
        assert!(out.has_warned("no such cutter compensation"));
        assert_eq!(comp.cancel(&mut out), Ok(false));
    }
}
