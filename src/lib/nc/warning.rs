//! The reader's warnings. Each is given once, where it first applies.

use crate::diag::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warning {
    TextOutsideProgram,
    RunsIntoPercent,
    SeveralMCodes,
    LengthWithoutPoint,
    FeedWithoutPoint,
    FeedUnitsNotSet,
    LengthOffsetWithoutH,
    CompensationWithoutD,
    NoLengthOffset,
    SpindleStoppedByTap,
    CutAtUnknownHeight,
    SinumerikPeckTiming,
    HeidenhainPeckTiming,
}

impl Warning {
    pub fn diagnostic(self) -> Diagnostic {
        let timing = "the path is right, but its time is not";
        let (why, help) = match self {
            Warning::TextOutsideProgram => {
                ("the text outside the two % lines is not read", "the control does not read it either")
            }
            Warning::RunsIntoPercent => ("the program runs into its last %", "a Fanuc alarms there; end it with M30"),
            Warning::SeveralMCodes => {
                ("this block has several M codes", "a Haas takes one, and a Fanuc must be set to take more")
            }
            Warning::LengthWithoutPoint => (
                "a number with no decimal point is read as a count of least increments",
                "X10 is 0.010 mm or 0.0010 inch, unless the control is set otherwise; write X10. for ten",
            ),
            Warning::FeedWithoutPoint => (
                "an F with no decimal point is read in whole units",
                "some controls count hundredths or less; write the point",
            ),
            Warning::FeedUnitsNotSet => {
                ("G70 leaves feeds in the machine's own units, taken to be mm", "G700 sets both to inches")
            }
            Warning::LengthOffsetWithoutH => {
                ("this length offset has no H, so it takes the last one", "name the register, as in G43 H1")
            }
            Warning::CompensationWithoutD => {
                ("cutter compensation starts with no D", "name the register, as in G41 D1")
            }
            Warning::NoLengthOffset => {
                ("the tool moves with no length offset in force", "apply its length offset after the tool change")
            }
            Warning::SpindleStoppedByTap => {
                ("rigid tapping has left the spindle still", "start it again with M3 or M4")
            }
            Warning::CutAtUnknownHeight => {
                ("this cut is at a height that is not known, and is left out", "give Z before it")
            }
            Warning::SinumerikPeckTiming => ("CYCLE83's DTS and FRF are not recorded", timing),
            Warning::HeidenhainPeckTiming => ("Q210 and Q208 are not recorded", timing),
        };
        Diagnostic::warning(why).help(help)
    }
}
