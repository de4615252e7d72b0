//! Checks for values in a profile that are of the right type, but cannot work.

use super::axes::Letter;
use super::blocks::CycleStyle;
use super::format::Syntax;
use super::profile::Profile;
use super::speeds::Range;
use super::template::Field::{self, *};
use super::template::Template;
use crate::geom::{Vec3, square_to};

/// The keys that may be at fault, with dots between their parts, and why.
pub struct Fault {
    pub keys: Vec<String>,
    pub why: String,
}

/// Templates by their keys, the fields that they may have, and those of which each needs one.
type Group<'a> = (Vec<(&'a str, Option<&'a Template>)>, &'a [Field], &'a [Field]);

fn check(faulty: bool, keys: &str, why: &str) -> Result<(), Fault> {
    if faulty { Err(Fault { keys: keys.split(' ').map(str::to_owned).collect(), why: why.to_owned() }) } else { Ok(()) }
}

fn positive(value: Option<f64>, key: &str) -> Result<(), Fault> {
    check(value.is_some_and(|value| !(1e-9..1e12).contains(&value)), key, "it must be more than zero")
}

fn rising(ranges: &[Range], key: &str) -> Result<(), Fault> {
    ranges.iter().try_for_each(|range| positive(Some(range.fastest), key))?;
    check(!ranges.is_sorted_by(|a, b| a.fastest < b.fastest), key, "list the ranges from the slowest")
}

/// Finds the first fault in a profile.
pub fn check_profile(profile: &Profile) -> Result<(), Fault> {
    check_format(profile)?;
    check_speeds(profile)?;
    check_axes(profile)?;
    check_blocks(profile)?;
    check(
        profile.control.syntax() != profile.syntax,
        "control syntax",
        "control = \"heidenhain\" and syntax = \"klartext\" go together",
    )
}

fn check_format(profile: &Profile) -> Result<(), Fault> {
    let format = &profile.format;
    let decimals =
        [Some(format.decimals), profile.feed.decimals].into_iter().flatten().map(|both| both.inch.max(both.mm));
    let most = decimals
        .chain([format.angle_decimals])
        .chain(profile.feed.inverse_time.as_ref().map(|time| time.decimals))
        .max();
    check(
        most > Some(8),
        "format.decimals format.angle_decimals feed.decimals feed.inverse_time",
        "at most 8 decimals can be written",
    )?;
    let increment = format.longest_increment;
    check(
        increment.is_some_and(|length| !(0.01..1e9).contains(&length)),
        "format.longest_increment",
        "it must be more than 0.01",
    )?;
    check(
        increment.is_some() && format.units.is_none(),
        "format.longest_increment",
        "it needs `format.units` to be stated",
    )?;
    check(format.program_number == 0, "format.program_number", "programs are numbered from 1")?;
    check(format.longest_line < 60, "format.longest_line", "a block needs 60 characters or more")?;
    check(
        format.largest_sequence.is_some_and(|largest| largest < format.sequence_step.max(1)),
        "format.largest_sequence",
        "it must be a step or more",
    )?;
    let split = increment.is_some() || profile.feed.number.is_some();
    check(
        split && profile.arcs.is_some(),
        "format.longest_increment feed.number arcs",
        "only straight moves are split and given a feedrate number; add without = [\"arcs\"]",
    )?;
    let is_tape_era = format.incremental || profile.feed.number.is_some() || !format.decimal_point;
    check(
        is_tape_era && profile.cycles.is_some(),
        "format.incremental format.decimal_point feed.number cycles",
        "canned cycles are written in absolute decimals only; add without = [\"cycles\"]",
    )?;
    check(
        (split || format.incremental) && profile.kinematics.is_some(),
        "format.incremental feed.number kinematics",
        "rotary axes need absolute positions and plain feeds",
    )?;
    check(
        format.incremental && format.block_delete.is_some(),
        "format.incremental format.block_delete",
        "skipping an increment would shift every later move; add without = [\"format.block_delete\"]",
    )?;
    check(
        format.incremental && profile.blocks.retract.is_some(),
        "format.incremental blocks.retract",
        "increments cannot come back from a height that is not known; add without = [\"blocks.retract\"]",
    )?;
    check(
        profile.syntax == Syntax::Klartext && (is_tape_era || profile.feed.inverse_time.is_some()),
        "syntax format feed",
        "Klartext has absolute decimals and plain feeds",
    )?;
    let comments = profile.comments.as_ref();
    check(
        comments.is_some_and(|style| {
            style.open.is_empty() || style.open.len() + style.close.len() + style.message.len() > 20
        }),
        "comments",
        "a comment needs a mark to open it, and its marks must be short",
    )?;
    positive(profile.arcs.as_ref().map(|arcs| arcs.radius_error), "arcs.radius_error")
}

fn check_speeds(profile: &Profile) -> Result<(), Fault> {
    let (feed, spindle, dynamics) = (&profile.feed, &profile.spindle, profile.dynamics.clone().unwrap_or_default());
    let numbers = [
        (feed.rapid, "feed.rapid"),
        (feed.slowest, "feed.slowest"),
        (feed.fastest, "feed.fastest"),
        (feed.number.map(|number| number.factor.min(number.error)), "feed.number"),
        (feed.inverse_time.as_ref().map(|time| time.largest), "feed.inverse_time"),
        (Some(spindle.default), "spindle.default"),
        (spindle.slowest, "spindle.slowest"),
        (spindle.fastest, "spindle.fastest"),
        (dynamics.acceleration, "dynamics.acceleration"),
        (dynamics.gain, "dynamics.gain"),
        (dynamics.tolerance, "dynamics.tolerance"),
        (dynamics.blocks_per_second, "dynamics.blocks_per_second"),
    ];
    numbers.into_iter().try_for_each(|(value, key)| positive(value, key))?;
    check(
        feed.number.is_some_and(|number| number.largest < 100),
        "feed.number",
        "the largest number must be 100 or more",
    )?;
    check(
        feed.number.is_some() && feed.inverse_time.is_some(),
        "feed.number feed.inverse_time",
        "F is one or the other",
    )?;
    check(
        feed.fastest.is_some() && feed.slowest > feed.fastest,
        "feed.slowest feed.fastest",
        "the slowest is above the fastest",
    )?;
    check(
        spindle.fastest.is_some() && spindle.slowest > spindle.fastest,
        "spindle.slowest spindle.fastest",
        "the slowest is above the fastest",
    )?;
    check(
        dynamics.tolerance.is_some() && dynamics.acceleration.is_none(),
        "dynamics.tolerance",
        "it needs `acceleration`",
    )?;
    rising(&feed.ranges, "feed.ranges").and(rising(&spindle.ranges, "spindle.ranges"))
}

fn check_axes(profile: &Profile) -> Result<(), Fault> {
    let chain = profile.kinematics.clone().unwrap_or_default();
    let rotaries = [chain.table.clone(), chain.head.clone()].concat();
    for (letter, axis) in &profile.axes {
        let key = |key: &str| format!("axes.{}{key}", letter.text().to_lowercase());
        let linear = Letter::LINEAR.contains(letter);
        check(
            !linear && !rotaries.contains(letter),
            &key(""),
            "list this axis under `kinematics`, in `table` or `head`",
        )?;
        check(
            axis.travel.is_some_and(|[low, high]| !(low < high && high - low < 1e9)),
            &key(".travel"),
            "it is the low end and then the high end",
        )?;
        check(
            !linear && axis.travel.is_some_and(|[low, high]| high - low > 3600.0),
            &key(".travel"),
            "leave it out for an axis that can make more than ten turns",
        )?;
        check(
            !axis.pivot.iter().chain([&axis.origin]).all(|length| length.abs() < 1e9),
            &key(""),
            "its numbers must be finite",
        )?;
        check(
            linear && (axis.direction.is_some() || axis.pivot != [0.0; 3]),
            &key(""),
            "only a rotary axis has a direction and a pivot",
        )?;
        check(!linear && axis.origin != 0.0, &key(".origin"), "only X, Y and Z have an origin")?;
        positive(axis.direction.map(|direction| Vec3::from(direction).norm()), &key(".direction"))?;
        positive(axis.speed, &key(".speed"))?;
    }
    if profile.kinematics.is_none() {
        return Ok(());
    }
    let keys = "kinematics.table kinematics.head kinematics";
    let distinct = matches!(rotaries[..], [_]) || matches!(rotaries[..], [first, second] if first != second);
    check(
        !distinct || rotaries.iter().any(|letter| Letter::LINEAR.contains(letter)),
        keys,
        "there are one or two rotary axes, of a, b and c",
    )?;
    for (value, key) in
        [(chain.tolerance, "tolerance"), (chain.axis_tolerance, "axis_tolerance"), (chain.clearance, "clearance")]
    {
        positive(value, &format!("kinematics.{key}"))?;
    }
    check(
        chain.tool_length.is_some_and(|length| !(0.0..1e9).contains(&length)),
        "kinematics.tool_length",
        "it cannot be negative",
    )?;
    if let [first, second] = &profile.kinematics(crate::cl::Units::Millimetre).rotaries[..] {
        check(square_to(first.direction, second.direction).is_none(), keys, "the two rotary axes are parallel")?;
        check(
            square_to(second.direction, Vec3::z()).is_none(),
            keys,
            "the axis nearest the tool is parallel to it; list them from the part towards the tool",
        )?;
    }
    Ok(())
}

fn check_blocks(profile: &Profile) -> Result<(), Fault> {
    const PROGRAM: &[Field] = &[Name, Number, Units];
    const TOOL: &[Field] = &[Tool, Offset];
    const HOLE: &[Field] = &[
        Seconds,
        Milliseconds,
        Speed,
        Feed,
        Pitch,
        Peck,
        Length,
        Surface,
        Bottom,
        RetractLevel,
        Depth,
        Clearance,
        Retract,
    ];
    let (blocks, cycles) = (&profile.blocks, profile.cycles.clone().unwrap_or_default());
    let (sides, tcp) =
        (profile.compensation.as_ref(), profile.kinematics.as_ref().and_then(|chain| chain.tcp.as_ref()));
    macro_rules! listed {
            ($table:ident: $($key:ident)*) => { vec![$((concat!(stringify!($table), ".", stringify!($key)), $table.$key.as_ref())),*] };
        }
    let groups: [Group; 12] = [
        (listed!(blocks: leader trailer heading inch mm start footing end_and_rewind), PROGRAM, &[]),
        (vec![("blocks.end", Some(&blocks.end)), ("blocks.stop", Some(&blocks.stop))], PROGRAM, &[]),
        (listed!(blocks: tool_change tool_select), TOOL, &[Tool]),
        (listed!(blocks: tool_length retract), TOOL, &[]),
        (listed!(blocks: spindle_clockwise spindle_anticlockwise), &[Speed], &[Speed]),
        (listed!(blocks: spindle_orient), &[Angle], &[]),
        (listed!(blocks: dwell), &[Seconds, Milliseconds], &[Seconds, Milliseconds]),
        (listed!(blocks: corner_tolerance), &[Length], &[Length]),
        (
            listed!(blocks: spindle_off spindle_lock spindle_neutral mist flood through tap_oil coolant_off through_off air air_off optional_stop),
            &[],
            &[],
        ),
        (listed!(cycles: drill drill_dwell tap tap_left ream ream_dwell bore_drag bore_oriented), HOLE, &[]),
        (listed!(cycles: deep break_chip), HOLE, &[Peck]),
        (
            vec![
                ("compensation", sides.map(|sides| &sides.left)),
                ("compensation", sides.map(|sides| &sides.right)),
                ("kinematics.tcp", tcp.map(|tcp| &tcp.on)),
                ("kinematics.tcp", tcp.map(|tcp| &tcp.off)),
            ],
            TOOL,
            &[],
        ),
    ];
    let names = |fields: &[Field]| fields.iter().map(|field| format!("{{{}}}", field.name())).collect::<Vec<_>>();
    for (templates, allowed, needed) in groups {
        for (key, template) in templates.into_iter().filter_map(|(key, template)| Some((key, template?))) {
            let fields = if allowed.is_empty() {
                "it has no fields".into()
            } else {
                format!("its fields are {}", names(allowed).join(", "))
            };
            check(template.fields().any(|field| !allowed.contains(&field)), key, &fields)?;
            let why =
                format!("it needs {}; if the machine lacks it, add without = [\"{key}\"]", names(needed).join(" or "));
            check(!needed.is_empty() && !needed.iter().any(|&field| template.has(field)), key, &why)?;
        }
    }
    let needed = [("stop", Some(&blocks.stop)), ("end", Some(&blocks.end)), ("retract", blocks.retract.as_ref())];
    let blanks = needed.map(|(key, template)| (key, template.is_some_and(Template::is_blank)));
    for (key, blank) in blanks.into_iter().chain([("rapid", blocks.rapid.is_empty()), ("line", blocks.line.is_empty())])
    {
        check(blank, &format!("blocks.{key}"), "it cannot be empty")?;
    }
    let clamps =
        profile.clamps.iter().flat_map(|(name, clamp)| [&clamp.on, &clamp.off].map(|one| ("clamps", name, one)));
    for (table, name, template) in clamps.chain(blocks.heads.iter().map(|(name, one)| ("blocks.heads", name, one))) {
        let key = format!("{table}.{name}");
        check(*name != name.to_lowercase(), &key, "write its name in lower case")?;
        check(template.fields().next().is_some(), &key, "it has no fields")?;
    }
    let modal = profile.cycles.is_some() && cycles.style == CycleStyle::Modal;
    check(
        modal && (cycles.off.is_none() || cycles.to_start.is_empty() || cycles.to_clearance.is_empty()),
        "cycles",
        "modal cycles need `off`, `to_start` and `to_clearance`",
    )?;
    check(
        modal && profile.syntax == Syntax::Klartext,
        "cycles.style cycles",
        "Klartext's cycles are of the style `call`",
    )?;
    positive(cycles.bore_oriented.map(|_| cycles.shift), "cycles.shift cycles.bore_oriented")
}
