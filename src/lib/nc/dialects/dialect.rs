//! The ways in which controls differ, beyond what a profile says.

use super::function::ReturnLevel;
use crate::cl::CycleKind;
use crate::machine::Field;

/// One control's codes and quirks. The rest of the reader asks about a quirk, and never about which control it is.
#[derive(Debug)]
pub struct Dialect {
    /// For messages.
    pub name: &'static str,
    /// The standard codes that it has whatever its profile says, with blanks between them.
    pub codes: &'static str,
    /// Modal canned cycles that it has besides those of its profile.
    pub extra_cycles: &'static [(&'static str, CycleKind)],
    /// Forms of G4 that it takes besides its profile's.
    pub dwell_words: &'static [(char, Field)],
    /// G95 is there even if the profile cannot orient the spindle.
    pub always_has_g95: bool,
    /// It reads `X=5`, `CR=5`, `TURN=2`, `SPOS=0`, `MSG("...")` and `CYCLE81(...)`. An arc's radius is `CR=`, not R.
    pub has_named_words: bool,

    // Lines and comments.
    pub semicolon: Semicolon,
    /// It drops a leading `/`, and runs the block.
    pub ignores_block_delete: bool,
    /// Blanks and comments do not count towards the length of a line.
    pub counts_only_code: bool,
    /// It takes a byte above 127 as a real-time command, even in a comment.
    pub obeys_non_ascii: bool,
    /// A comment that starts with `ABORT,` aborts the program.
    pub obeys_abort_comment: bool,
    /// It has no O word.
    pub refuses_program_number: bool,
    /// A first line such as `%_N_LID_MPF` is the program's header.
    pub has_percent_header: bool,
    /// It raises an alarm if the program reaches its last `%` with no M2 or M30.
    pub alarms_at_last_percent: bool,

    // Words.
    /// Several M-codes in a block work only if the control has been set up for them.
    pub one_m_code_a_block: bool,
    /// S, and a dwell in milliseconds, cannot have a decimal point.
    pub whole_speeds_and_dwells: bool,
    /// G64 may have P and Q.
    pub blend_has_tolerances: bool,
    /// G53 works under G91 too.
    pub machine_coordinates_ignore_g91: bool,

    // Arcs.
    pub arc_turns: ArcTurns,
    /// Even a whole circle must name an axis of its plane.
    pub arc_needs_end_point: bool,

    // Tools and offsets.
    /// Used if the profile gives none.
    pub largest_tool: Option<u32>,
    pub d_word: DWord,
    /// G43 with no H, or G41 with no D, takes whatever register was used last.
    pub reuses_last_register: bool,
    /// G41 or G42 is an error while either is on.
    pub refuses_compensation_twice: bool,
    pub refuses_tool_change_under_tcp: bool,

    // Canned cycles.
    /// Before any G98 or G99.
    pub default_return: ReturnLevel,
    /// G80 brings back the G0 or G1 from before the cycle. Elsewhere, G80 is itself the motion mode.
    pub g80_restores_motion: bool,
    /// R, Z, P and Q are forgotten when one cycle's code follows another's.
    pub new_cycle_forgets_words: bool,
    /// Every cycle may have a dwell word, even one that does not dwell.
    pub any_cycle_takes_dwell: bool,
    /// A cycle that dwells must have its P.
    pub cycle_needs_dwell: bool,
    /// A cycle's block must have X, Y or Z.
    pub cycle_needs_axis: bool,
    /// K counts repeats as L does, and either may be 0.
    pub has_k_repeats: bool,
    /// The tool never crosses to a hole, or returns from one, below the R plane.
    pub cycle_stays_above_r: bool,
    /// G84 and G86 are errors unless the spindle is turning. Other controls start it for a tap.
    pub cycle_needs_spindle: bool,
    /// Rigid tapping leaves the spindle stopped.
    pub tap_stops_spindle: bool,
}

/// What `;` is, unless the profile opens its comments with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Semicolon {
    Refused,
    Comment,
    /// At the end of a line it is how manuals and editors show the end of a block.
    EndOfBlock,
}

/// How a helix of several turns is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ArcTurns {
    Never,
    /// P counts all the turns, from 1.
    P,
    /// `TURN=` counts the extra turns, from 0.
    Turn,
}

/// What D means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DWord {
    /// The register of the cutter's radius, in any block.
    Register,
    /// The same, but only in a block with G40, G41 or G42.
    RegisterWithCompensation,
    /// The tool's cutting edge, which sets its length too. There is no H, and a tool change selects D1.
    CuttingEdge,
}
