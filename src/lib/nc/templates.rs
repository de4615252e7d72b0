//! Knowing the profile's own blocks when they come by.

use super::control::{Coolant, Event};
use super::tape::{Block, squeeze};
use super::words::Number;
use crate::cl::{CycleKind, Sense, Units};
use crate::machine::{CycleStyle, Cycles, Field, Profile, Template};
use std::collections::VecDeque;

/// A block's text as it is compared, with a field after all pieces but perhaps the last.
type Pattern = Vec<(String, Option<Field>)>;

/// The numbers that stood in a template's fields.
#[derive(Default)]
pub struct Values(Vec<(Field, Number)>);

impl Values {
    pub fn get(&self, field: Field) -> Option<Number> {
        self.0.iter().find(|value| value.0 == field).map(|value| value.1)
    }
}

pub struct Found {
    pub meaning: Event,
    /// How many it takes up.
    pub blocks: usize,
    pub values: Values,
}

pub struct Templates(Vec<(Event, Vec<Pattern>)>);

impl Templates {
    pub fn of(profile: &Profile) -> Templates {
        let mut known: Vec<_> = meanings(profile).into_iter().map(|(event, it)| (event, patterns(it))).collect();
        for (index, offset) in profile.blocks.work_offsets.iter().enumerate() {
            known.push((Event::WorkOffset(index), vec![vec![(squeeze(offset).collect(), None)]]));
        }
        if let Some(cycles) = &profile.cycles {
            for (kind, hand, template) in cycle_templates(cycles) {
                let mut blocks = patterns(template);
                // A modal cycle's last block shares its line with the hole.
                let is_modal = cycles.style == CycleStyle::Modal && blocks.pop().is_some();
                known.push((if is_modal { Event::Nothing } else { Event::Cycle(kind, hand) }, blocks));
            }
        }
        // A name alone, as in `({name})`, would fit every comment.
        let is_a_title = |block: &Pattern| {
            block.iter().any(|piece| piece.1 == Some(Field::Name))
                && !block.iter().any(|piece| piece.0.contains(|c: char| c.is_ascii_alphanumeric() || c == '%'))
        };
        known.retain(|(_, blocks)| !blocks.iter().all(is_a_title));
        Templates(known)
    }

    /// Blocks in the longest.
    pub fn longest(&self) -> usize {
        self.0.iter().map(|known| known.1.len()).max().unwrap_or(1)
    }

    /// The longest template that these blocks start with; of equals, the first.
    pub fn find(&self, ahead: &VecDeque<Block>) -> Option<Found> {
        let mut best: Option<Found> = None;
        for (meaning, patterns) in &self.0 {
            let (mut values, mut blocks) = (Values::default(), 0);
            let whole = patterns.iter().all(|pattern| {
                let found = ahead.get(blocks).is_some_and(|block| fits(pattern, &block.squeezed, &mut values));
                blocks += usize::from(found);
                // A block whose only field has no value is not written.
                found || fits(pattern, "", &mut values)
            });
            if whole && blocks > best.as_ref().map_or(0, |best| best.blocks) {
                best = Some(Found { meaning: *meaning, blocks, values });
            }
        }
        best
    }
}

fn fits(pattern: &[(String, Option<Field>)], text: &str, values: &mut Values) -> bool {
    let Some(((literal, field), later)) = pattern.split_first() else { return text.is_empty() };
    if literal.len() > 1 && literal.as_bytes().first() != text.as_bytes().first() {
        return false;
    }
    let filled = text.strip_prefix(literal.as_str()).is_some_and(|rest| match *field {
        None => fits(later, rest, values),
        Some(Field::Name) => (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|rest| fits(later, rest, values)),
        Some(Field::Units) => {
            ["MM", "INCH"].iter().filter_map(|name| rest.strip_prefix(name)).any(|rest| fits(later, rest, values))
        }
        Some(field) => Number::leading(rest).is_some_and(|(number, rest)| {
            let fitted = fits(later, rest, values);
            // A field that comes twice has one value.
            let agrees = fitted && values.get(field).is_none_or(|other| other.value == number.value);
            values.0.extend(agrees.then_some((field, number)));
            agrees
        }),
    });
    // A field with no value is left out, with its letter.
    filled
        || field.is_some_and(|field| !matches!(field, Field::Tool | Field::Speed | Field::Number))
            && text
                .strip_prefix(literal.strip_suffix(|c: char| c.is_ascii_alphabetic()).unwrap_or(literal))
                .is_some_and(|rest| fits(later, rest, values))
}

fn patterns(template: &Template) -> Vec<Pattern> {
    let (mut patterns, mut continued): (Vec<Pattern>, _) = (vec![], false);
    for block in template.blocks().iter().filter(|block| !block.is_empty()) {
        let pieces = block.iter().map(|(text, field)| (squeeze(text).collect(), *field));
        match patterns.last_mut().filter(|_| continued) {
            Some(last) => last.extend(pieces),
            None => patterns.push(pieces.collect()),
        }
        continued = block.last().is_some_and(|(text, field)| field.is_none() && text.trim_end().ends_with('~'));
    }
    patterns
}

pub fn written(template: &Template) -> impl Iterator<Item = String> + '_ {
    template.sample_blocks()
}

pub fn lettered_fields(template: &Template) -> impl Iterator<Item = (char, Field)> + '_ {
    template.lettered_fields()
}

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
        (Event::Coolant(Coolant::Flood), &blocks.flood),
        (Event::Coolant(Coolant::Mist), &blocks.mist),
        (Event::Coolant(Coolant::Through), &blocks.through),
        (Event::Coolant(Coolant::Tap), &blocks.tap_oil),
        (Event::Coolant(Coolant::Off), &blocks.coolant_off),
        (Event::Coolant(Coolant::Off), &blocks.through_off),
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
    if let Some(tip) = profile.kinematics.as_ref().and_then(|chain| chain.tcp.as_ref()) {
        all.extend([(Event::TipControlOn, &tip.on), (Event::TipControlOff, &tip.off)]);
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

/// Each with the way that the spindle must turn, if it is a tap.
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
