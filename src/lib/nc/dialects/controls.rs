//! The standard G-codes, and one value for each control.
//!
//! To add a G-code, give it a row in `STANDARD_CODES` and name it in the `codes` of each control that has it. To add a
//! control, give it a value here; `dialect_of` ties it to the name that profiles use.

use super::dialect::{ArcTurns, DWord, Dialect, Semicolon};
use super::function::{Distance, FeedMode, Function, ReturnLevel};
use crate::cl::{CycleKind, Units};
use crate::machine::{ControlKind, Field};
use crate::nc::event::Event;

/// A control has one of these if its dialect names it, or if one of its profile's templates uses it.
pub const STANDARD_CODES: &[(&str, Function)] = &[
    ("G17", Function::Plane(2)),
    ("G20", Function::Event(Event::Units(Units::Inch))),
    ("G21", Function::Event(Event::Units(Units::Millimetre))),
    ("G28", Function::Home),
    ("G30", Function::Home),
    ("G40", Function::CutterComp(None)),
    ("G43", Function::Event(Event::ToolLength)),
    ("G49", Function::ToolLengthOff),
    ("G53", Function::MachineCoordinates),
    ("G153", Function::MachineCoordinates),
    ("SUPA", Function::MachineCoordinates),
    // Exact stop.
    ("G9", Function::NoEffect),
    ("G60", Function::NoEffect),
    ("G61", Function::NoEffect),
    ("G61.1", Function::NoEffect),
    ("G64", Function::Blend),
    // These cancel polar coordinates, scaling, rotation and constant surface speed, none of which can be switched on.
    ("G15", Function::NoEffect),
    ("G50", Function::NoEffect),
    ("G69", Function::NoEffect),
    ("G97", Function::NoEffect),
    ("G70", Function::Event(Event::LengthUnits(Units::Inch))),
    ("G71", Function::Event(Event::LengthUnits(Units::Millimetre))),
    ("G700", Function::Event(Event::Units(Units::Inch))),
    ("G710", Function::Event(Event::Units(Units::Millimetre))),
    ("G80", Function::CycleOff),
    ("G90", Function::Distance(Distance::Absolute)),
    ("G91", Function::Distance(Distance::Incremental)),
    ("G90.1", Function::ArcCentres(Distance::Absolute)),
    ("G91.1", Function::ArcCentres(Distance::Incremental)),
    ("G93", Function::Feed(FeedMode::InverseTime)),
    ("G94", Function::Feed(FeedMode::PerMinute)),
    ("G98", Function::CycleReturn(ReturnLevel::Initial)),
    ("G99", Function::CycleReturn(ReturnLevel::RPlane)),
    ("MCALL", Function::ModalCall),
];

pub fn dialect_of(control: ControlKind) -> &'static Dialect {
    match control {
        ControlKind::Generic => &GENERIC,
        ControlKind::Hardwired => &HARDWIRED,
        ControlKind::LinuxCnc => &LINUXCNC,
        ControlKind::Grbl => &GRBL,
        ControlKind::Fanuc => &FANUC,
        ControlKind::Sinumerik => &SINUMERIK,
        ControlKind::Heidenhain => &HEIDENHAIN,
    }
}

const GENERIC: Dialect = Dialect {
    name: "this control",
    codes: "G17 G20 G21 G28 G40 G49 G53 G80 G90 G91 G94",
    extra_cycles: &[],
    dwell_words: &[],
    always_has_g95: false,
    has_named_words: false,
    semicolon: Semicolon::Refused,
    ignores_block_delete: false,
    counts_only_code: false,
    obeys_non_ascii: false,
    obeys_abort_comment: false,
    refuses_program_number: false,
    has_percent_header: false,
    alarms_at_last_percent: false,
    one_m_code_a_block: false,
    whole_speeds_and_dwells: false,
    blend_has_tolerances: false,
    machine_coordinates_ignore_g91: false,
    arc_turns: ArcTurns::Never,
    arc_needs_end_point: false,
    largest_tool: None,
    d_word: DWord::Register,
    reuses_last_register: false,
    refuses_compensation_twice: false,
    refuses_tool_change_under_tcp: false,
    default_return: ReturnLevel::Initial,
    g80_restores_motion: false,
    new_cycle_forgets_words: false,
    any_cycle_takes_dwell: false,
    cycle_needs_dwell: false,
    cycle_needs_axis: false,
    has_k_repeats: false,
    cycle_stays_above_r: false,
    cycle_needs_spindle: false,
    tap_stops_spindle: false,
};

const HARDWIRED: Dialect = Dialect { codes: "", ..GENERIC };

const LINUXCNC: Dialect = Dialect {
    name: "LinuxCNC",
    codes: "G17 G20 G21 G28 G30 G40 G49 G53 G61 G61.1 G64 G80 G90 G90.1 G91 G91.1 G93 G94 G97 G98 G99",
    semicolon: Semicolon::Comment,
    obeys_abort_comment: true,
    blend_has_tolerances: true,
    arc_turns: ArcTurns::P,
    d_word: DWord::RegisterWithCompensation,
    refuses_compensation_twice: true,
    default_return: ReturnLevel::RPlane,
    new_cycle_forgets_words: true,
    cycle_needs_dwell: true,
    cycle_needs_axis: true,
    cycle_stays_above_r: true,
    cycle_needs_spindle: true,
    ..GENERIC
};

const GRBL: Dialect = Dialect {
    name: "grbl",
    codes: "G17 G20 G21 G28 G30 G40 G49 G53 G61 G80 G90 G91 G91.1 G93 G94",
    semicolon: Semicolon::Comment,
    ignores_block_delete: true,
    counts_only_code: true,
    obeys_non_ascii: true,
    refuses_program_number: true,
    arc_needs_end_point: true,
    largest_tool: Some(255),
    ..GENERIC
};

const FANUC: Dialect = Dialect {
    name: "Fanuc",
    codes: "G9 G15 G17 G20 G21 G28 G30 G40 G49 G50 G53 G61 G64 G69 G80 G90 G91 G93 G94 G98 G99",
    extra_cycles: &[("G88", CycleKind::BoreManual)],
    dwell_words: &[('P', Field::Milliseconds), ('X', Field::Seconds)],
    always_has_g95: true,
    semicolon: Semicolon::EndOfBlock,
    alarms_at_last_percent: true,
    one_m_code_a_block: true,
    whole_speeds_and_dwells: true,
    reuses_last_register: true,
    g80_restores_motion: true,
    any_cycle_takes_dwell: true,
    has_k_repeats: true,
    ..GENERIC
};

const SINUMERIK: Dialect = Dialect {
    name: "Sinumerik",
    codes: "G9 G17 G40 G53 G60 G64 G70 G71 G90 G91 G93 G94 G153 G700 G710 MCALL SUPA",
    has_named_words: true,
    semicolon: Semicolon::Comment,
    has_percent_header: true,
    machine_coordinates_ignore_g91: true,
    arc_turns: ArcTurns::Turn,
    d_word: DWord::CuttingEdge,
    ..GENERIC
};

const HEIDENHAIN: Dialect = Dialect {
    name: "Heidenhain",
    codes: "",
    semicolon: Semicolon::Comment,
    refuses_tool_change_under_tcp: true,
    tap_stops_spindle: true,
    ..GENERIC
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_that_a_control_names_has_a_row() {
        for profile in crate::machine::built_in() {
            for code in dialect_of(profile.control).codes.split_whitespace() {
                assert!(STANDARD_CODES.iter().any(|row| row.0 == code), "{}: {code}", profile.name());
            }
        }
    }
}
