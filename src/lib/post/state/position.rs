//! How much the tape knows of where the machine is. Where the program has the tool is the path follower's business.

use crate::diag::Outcome;
use crate::post::output::Output;
use crate::post::step::{Action, AxisOrder};

#[derive(Clone, Copy, Default, PartialEq)]
enum KnownPosition {
    /// Where the last block sent it.
    Known,
    /// As at the start of the tape, and after a tool change on a machine that cannot retract.
    #[default]
    Unknown,
    /// At the top of Z, which is somewhere else in every work offset and for every tool.
    TopOfZ,
}

#[derive(Default)]
pub struct Position {
    known: KnownPosition,
    has_moved: bool,
    /// Whether the program's last move was a cut.
    is_in_cut: bool,
    /// Whether G43 has called up another length, which the control takes up on its next move in Z.
    has_new_length: bool,
}

impl Position {
    pub fn is_known(&self) -> bool {
        self.known == KnownPosition::Known
    }

    pub fn is_at_top_of_z(&self) -> bool {
        self.known == KnownPosition::TopOfZ
    }

    /// Whether the program has had any move. FROM is none.
    pub fn has_moved(&self) -> bool {
        self.has_moved
    }

    #[inline]
    pub fn note_move(&mut self, is_cut: bool) {
        (self.has_moved, self.is_in_cut) = (true, is_cut);
    }

    /// For FROM, RETRCT and GOHOME. Returns whether the tool was at the end of a cut.
    pub fn leave_cut(&mut self) -> bool {
        std::mem::take(&mut self.is_in_cut) && self.is_known()
    }

    /// The operator has set the tool where the program starts.
    pub fn set_by_hand(&mut self) {
        self.known = KnownPosition::Known;
    }

    /// For a move that is about to be sent. From an unknown place, gives the safe order of the axes: Z first if the
    /// program `rises` and the tool may be low, and otherwise X and Y first.
    #[inline]
    pub fn approach(&mut self, rises: impl FnOnce() -> bool) -> Option<AxisOrder> {
        match std::mem::replace(&mut self.known, KnownPosition::Known) {
            KnownPosition::Known => None,
            KnownPosition::Unknown if rises() => Some(AxisOrder::ZFirst),
            KnownPosition::Unknown | KnownPosition::TopOfZ => Some(AxisOrder::XyFirst),
        }
    }

    /// Takes the tool to the top of Z if the machine can, and forgets where it is. An incremental machine does neither.
    pub fn retract(&mut self, out: &mut Output) -> Outcome {
        if out.target.is_incremental() {
            return Ok(());
        }
        let blocks = out.target.profile.blocks.retract.as_ref();
        let action =
            blocks.filter(|_| !self.is_at_top_of_z()).map_or(Action::ForgetPosition, Action::RetractToMachineZ);
        self.known = if blocks.is_some() { KnownPosition::TopOfZ } else { KnownPosition::Unknown };
        out.send(action)
    }

    /// The tool is at the height that SET/TLCHG asked for, and the next retract must leave it there.
    pub fn stay_at_this_height(&mut self, out: &Output) {
        if !out.target.is_incremental() {
            self.known = KnownPosition::TopOfZ;
        }
    }

    /// After blocks that block delete may skip, a retract among them may not have been made.
    pub fn allow_for_skipping(&mut self, was_at_top_of_z: bool) {
        if self.is_at_top_of_z() && !was_at_top_of_z {
            self.known = KnownPosition::Unknown;
        }
    }

    pub fn note_new_length(&mut self) {
        self.has_new_length = true;
    }

    /// Whether a move must first be made for the control to take up a new length.
    #[inline]
    pub fn take_new_length(&mut self) -> bool {
        std::mem::take(&mut self.has_new_length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::post::target::Target;

    #[test]
    fn a_tool_that_may_be_low_rises_before_it_crosses() {
        assert_eq!(Position::default().approach(|| true), Some(AxisOrder::ZFirst));
        let mut position = Position::default();
        assert_eq!(position.approach(|| false), Some(AxisOrder::XyFirst));
        assert_eq!(position.approach(|| true), None);
    }

    #[test]
    fn a_retract_is_written_once_unless_it_can_be_skipped() {
        let target = Target::built_in("haas");
        let (mut position, mut out) = (Position::default(), Output::new(&target, vec![]));
        position.retract(&mut out).unwrap();
        position.retract(&mut out).unwrap();
        assert!(matches!(out.actions()[..], [Action::RetractToMachineZ(_), Action::ForgetPosition]));
        position.allow_for_skipping(false);
        position.retract(&mut out).unwrap();
        assert!(matches!(out.actions()[..], [Action::RetractToMachineZ(_)]));
        assert_eq!(position.approach(|| true), Some(AxisOrder::XyFirst));
    }

    #[test]
    fn an_incremental_machine_never_forgets_its_position() {
        let target = Target::built_in("bendix3");
        let (mut position, mut out) = (Position::default(), Output::new(&target, vec![]));
        position.set_by_hand();
        position.stay_at_this_height(&out);
        position.retract(&mut out).unwrap();
        assert!(position.is_known() && out.actions().is_empty());
    }
}
