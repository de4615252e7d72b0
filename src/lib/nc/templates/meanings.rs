//! What each of a profile's templates means.

use crate::cl::{CycleKind, Sense, Units};
use crate::machine::{Cycles, Profile, Template};
use crate::nc::event::{CoolantCode, Event};

/// The profile's templates that stand in blocks of their own. Where two are alike, the first is meant.
pub fn meanings(profile: &Profile) -> Vec<(Event, &Template)> {
    let blocks = &profile.blocks;
    let optional = [
        (Event::OptionalStop, &blocks.optional_stop),
        (Event::Rewind, &blocks.end_and_rewind),
        (Event::Units(Units::Inch), &blocks.inch),
        (Event::Units(Units::Millimetre), &blocks.mm),
        (Event::Retract, &blocks.retract),
        (Event::ChangeTool, &blocks.tool_change),
        (Event::SelectTool, &blocks.tool_select),
        (Event::ToolLength, &blocks.tool_length),
        (Event::Spindle(Some(Sense::Clockwise)), &blocks.spindle_clockwise),
        (Event::Spindle(Some(Sense::Anticlockwise)), &blocks.spindle_anticlockwise),
        (Event::Spindle(None), &blocks.spindle_off),
        (Event::Spindle(None), &blocks.spindle_orient),
        (Event::Spindle(None), &blocks.spindle_lock),
        (Event::Spindle(None), &blocks.spindle_neutral),
        (Event::Coolant(CoolantCode::Flood), &blocks.flood),
        (Event::Coolant(CoolantCode::Mist), &blocks.mist),
        (Event::Coolant(CoolantCode::Through), &blocks.through),
        (Event::Coolant(CoolantCode::TapOil), &blocks.tap_oil),
        (Event::Coolant(CoolantCode::Off), &blocks.coolant_off),
        (Event::Coolant(CoolantCode::Off), &blocks.through_off),
        (Event::AirOn, &blocks.air),
        (Event::AirOff, &blocks.air_off),
        (Event::Dwell, &blocks.dwell),
        (Event::Trailer, &blocks.footing),
        (Event::Trailer, &blocks.trailer),
        (Event::Nothing, &blocks.leader),
        (Event::Nothing, &blocks.heading),
        (Event::Nothing, &blocks.start),
        (Event::Nothing, &blocks.corner_tolerance),
    ];
    let mut all = vec![(Event::Stop, &blocks.stop), (Event::End, &blocks.end)];
    all.extend(optional.into_iter().filter_map(|(event, template)| Some((event, template.as_ref()?))));
    if let Some(tcp) = profile.kinematics.as_ref().and_then(|chain| chain.tcp.as_ref()) {
        all.extend([(Event::TcpOn, &tcp.on), (Event::TcpOff, &tcp.off)]);
    }
    if let Some(cycles) = &profile.cycles {
        all.extend(cycles.call.iter().map(|call| (Event::CallCycle, call)));
        all.extend(cycles.off.iter().map(|off| (Event::Nothing, off)));
    }
    let ranges = profile.feed.ranges.iter().chain(&profile.spindle.ranges).map(|range| &range.blocks);
    let clamps = profile.clamps.values().flat_map(|clamp| [&clamp.on, &clamp.off]);
    all.extend(ranges.chain(clamps).chain(blocks.heads.values()).map(|template| (Event::Nothing, template)));
    all
}

/// The canned cycles that a profile gives, each with the direction in which the spindle must turn if it is a tap.
pub fn cycle_templates(cycles: &Cycles) -> impl Iterator<Item = (CycleKind, Option<Sense>, &Template)> {
    let all = [
        (CycleKind::Drill, None, &cycles.drill),
        (CycleKind::Drill, None, &cycles.drill_dwell),
        (CycleKind::Deep, None, &cycles.deep),
        (CycleKind::BreakChip, None, &cycles.break_chip),
        (CycleKind::Tap, Some(Sense::Clockwise), &cycles.tap),
        (CycleKind::Tap, Some(Sense::Anticlockwise), &cycles.tap_left),
        (CycleKind::Ream, None, &cycles.ream),
        (CycleKind::Ream, None, &cycles.ream_dwell),
        (CycleKind::BoreDrag, None, &cycles.bore_drag),
        (CycleKind::BoreOriented(0.0), None, &cycles.bore_oriented),
    ];
    all.into_iter().filter_map(|(kind, hand, template)| Some((kind, hand, template.as_ref()?)))
}

/// Whether the profile's programs lie between `%` lines.
pub fn has_percent(profile: &Profile) -> bool {
    let blocks = &profile.blocks;
    let ends = [&blocks.leader, &blocks.heading, &blocks.footing, &blocks.trailer];
    ends.into_iter().flatten().flat_map(Template::sample_blocks).any(|block| block.starts_with('%'))
}
