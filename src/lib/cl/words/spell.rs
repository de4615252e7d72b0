//! Typed records as the statements that they are read from.

use super::cycle::KINDS;
use crate::cl::command::*;
use crate::cl::{Body, Units};
use std::mem::discriminant;

/// The statement for a record that is neither a move nor text.
pub(crate) fn spell(body: &Body, units: Units) -> Option<Command> {
    let numbers = |numbers: &[f64]| numbers.iter().copied().map(Parameter::Number).collect::<Vec<_>>();
    let after = |word: &str, rest: &[f64]| [vec![word.into()], numbers(rest)].concat();
    let (major, parameters) = match body {
        Body::Command(command) => return Some(command.clone()),
        Body::Units(units) => ("UNITS", vec![if *units == Units::Inch { "INCHES" } else { "MM" }.into()]),
        Body::Feed(rate) => ("FEDRAT", vec![rate.rate().into(), feed_word(*rate, units).into()]),
        Body::Spindle(running) => ("SPINDL", spindle(running, units)),
        Body::LoadTool(loaded) => (if loaded.turret { "TURRET" } else { "LOADTL" }, tool(loaded)),
        Body::SelectTool(selected) => ("SELCTL", tool(selected)),
        Body::Cutter(dimensions) => ("CUTTER", numbers(dimensions)),
        Body::Cycle(drilling) => ("CYCLE", cycle(drilling, units)),
        Body::CycleOff => ("CYCLE", vec!["OFF".into()]),
        Body::Clearance(Clearance { normal, offset, pivot }) => {
            let turns = pivot.map_or(vec![], |pivot| after("TLAXIS", pivot.as_slice()));
            ("CLRSRF", [numbers(normal.as_slice()), numbers(&[*offset]), turns].concat())
        }
        Body::Compensation(cutcom) => ("CUTCOM", compensation(cutcom)),
        Body::Landmark(Landmark { kind, point }) => match kind {
            LandmarkKind::Home => ("SET", after("HOMEPT", point.as_slice())),
            LandmarkKind::ToolChange => ("SET", after("TLCHG", point.as_slice())),
            LandmarkKind::ToolChangeInPlan => ("SET", after("TLCHG", &[point.x, point.y])),
        },
        Body::Shift(Shift { kind, vector, angles }) => (
            if *kind == ShiftKind::Origin { "ORIGIN" } else { "TRANS" },
            numbers(&[vector.as_slice(), if *angles == [0.0; 3] { &[] } else { angles }].concat()),
        ),
        Body::Setting(Setting { kind, value }) => match kind {
            SettingKind::Linearization => ("LINTOL", numbers(&[*value])),
            SettingKind::Overshoot => ("MCHTOL", numbers(&[*value])),
            SettingKind::PivotHeight => ("PIVOTZ", numbers(&[*value])),
            SettingKind::RapidFeed => ("SET", after("RAPFED", &[*value])),
        },
        Body::Frame(frame) => ("FRAME", numbers(&frame.rows())),
        Body::From(_) | Body::Goto(_) | Body::Arc(_) | Body::Text(_) | Body::Figure(_) => return None,
        Body::Source(_) | Body::SourceText(_) | Body::Instruction(_) | Body::Unknown { .. } => return None,
    };
    Some(Command::new(major, parameters))
}

fn feed_word(feed: Feed, units: Units) -> &'static str {
    match (feed, units) {
        (Feed::PerMinute(_), Units::Inch) => "IPM",
        (Feed::PerMinute(_), Units::Millimetre) => "MMPM",
        (Feed::PerRevolution(_), Units::Inch) => "IPR",
        (Feed::PerRevolution(_), Units::Millimetre) => "MMPR",
    }
}

fn couplet(word: &str, value: Option<f64>) -> impl Iterator<Item = Parameter> {
    value.map(|value| [word.into(), value.into()]).into_iter().flatten()
}

fn spindle(spindle: &Spindle, units: Units) -> Vec<Parameter> {
    let mut parameters: Vec<Parameter> = match spindle.speed {
        Some(Speed::Rpm(rpm)) => vec![rpm.into(), "RPM".into()],
        Some(Speed::Surface(speed)) => vec![speed.into(), if units == Units::Inch { "SFM" } else { "SMM" }.into()],
        None => vec![],
    };
    if !spindle.running || parameters.is_empty() {
        parameters.push(if spindle.running { "ON" } else { "OFF" }.into());
    }
    parameters.extend(spindle.sense.map(|sense| if sense == Sense::Clockwise { "CLW" } else { "CCLW" }.into()));
    [parameters, spindle.rest.clone()].concat()
}

fn tool(tool: &Tool) -> Vec<Parameter> {
    ([f64::from(tool.number).into()].into_iter().chain(tool.rest.clone()))
        .chain(couplet("ADJUST", tool.register.map(f64::from)))
        .chain(couplet("TLSET", tool.length))
        .chain(couplet("TLANGL", tool.tip_angle))
        .chain(tool.manual.then(|| "MANUAL".into()))
        .chain((!tool.name.is_empty()).then(|| Parameter::Text(tool.name.clone())))
        .collect()
}

fn cycle(cycle: &Cycle, units: Units) -> Vec<Parameter> {
    let name = KINDS.iter().find(|row| discriminant(&row.1) == discriminant(&cycle.kind)).map_or(&[][..], |row| row.0);
    let mut parameters: Vec<Parameter> = name.iter().map(|&word| word.into()).collect();
    parameters.extend(couplet("RAPTO", Some(cycle.clearance)).chain(couplet("FEDTO", Some(-cycle.depth))));
    parameters.extend(cycle.pecks.first().map(|_| "STEP".into()));
    parameters.extend(cycle.pecks.iter().copied().map(Parameter::Number));
    parameters.extend(cycle.feed.into_iter().flat_map(|feed| couplet(feed_word(feed, units), Some(feed.rate()))));
    match cycle.retract {
        Retract::Clearance => {}
        Retract::Height(height) => parameters.extend(couplet("RTRCTO", Some(height))),
        Retract::Start => parameters.extend(["RTRCTO".into(), "AUTO".into()]),
    }
    if let CycleKind::BoreOriented(angle) = cycle.kind {
        parameters.extend(couplet("ORIENT", Some(angle)));
    }
    parameters.extend(couplet("DWELL", Some(cycle.dwell).filter(|&seconds| seconds > 0.0)));
    parameters
}

fn compensation(cutcom: &Compensation) -> Vec<Parameter> {
    (cutcom.on.map(|on| if on { "ON" } else { "OFF" }.into()).into_iter())
        .chain(cutcom.side.map(|side| if side == Side::Left { "LEFT" } else { "RIGHT" }.into()))
        .chain(cutcom.register.map(|register| f64::from(register).into()))
        .chain(cutcom.normal.map(|normal| ["YZPLAN", "ZXPLAN", "XYPLAN"][normal as usize].into()))
        .chain(cutcom.rest.clone())
        .collect()
}
