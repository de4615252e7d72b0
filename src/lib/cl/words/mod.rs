//! Gives postprocessor statements their typed records, whichever language they came in.

mod cutter;
mod cycle;
mod feed;
mod spell;
mod tool;

pub(crate) use cutter::cutter_shape;
pub(crate) use spell::spell;

use super::command::*;
use super::{Body, SpindleHold, Units};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Affine, Vec3};
use cycle::CycleReader;
use feed::FeedReader;
use tool::ToolReader;

/// Reads statements in order, since some depend on those before: a feed's unit holds until another is named.
pub(crate) struct StatementReader {
    units: Units,
    feeds: FeedReader,
    tools: ToolReader,
    cycles: CycleReader,
}

impl StatementReader {
    pub fn new(units: Units) -> Self {
        StatementReader {
            units,
            feeds: FeedReader::new(units),
            tools: ToolReader::default(),
            cycles: CycleReader::new(units),
        }
    }

    /// An error for a CYCLE whose layout is not certain.
    pub fn cycle(&mut self, parameters: &[Parameter]) -> Result<Cycle, Diagnostic> {
        self.cycles.read(parameters, self.tools.tip_angle())
    }

    /// The typed records for a command, or the command itself if it has none.
    pub fn interpret(&mut self, command: Command) -> Result<Vec<Body>, Diagnostic> {
        let parameters = &command.parameters[..];
        let (first, after) = parameters.split_first().map_or((None, parameters), |(first, rest)| (first.word(), rest));
        let setting = |kind, parameters: &[Parameter]| match (kind, numbers(parameters).as_deref()) {
            (SettingKind::PivotHeight, Some(&[value])) => Ok(Some(Body::Setting(Setting { kind, value }))),
            (_, Some(&[value])) if value > 0.0 || value == 0.0 && kind != SettingKind::RapidFeed => {
                Ok(Some(Body::Setting(Setting { kind, value })))
            }
            (_, Some([_])) => Err(Diagnostic::error(format!("this {} must be more than zero", command.major))),
            _ => Ok(None),
        };
        let typed = match (&*command.major, first) {
            ("FEDRAT", Some("RANGE")) => None,
            ("FEDRAT", _) => {
                let range = parameters.iter().position(|item| item.word() == Some("RANGE"));
                let (rate, range) = parameters.split_at(range.unwrap_or(parameters.len()));
                let range = (!range.is_empty()).then(|| Body::Command(Command::new("FEDRAT", range.to_vec())));
                return Ok(range.into_iter().chain([Body::Feed(self.feeds.read(rate)?)]).collect());
            }
            ("SPINDL", _) => Some(Body::Spindle(spindle(parameters, self.units)?)),
            ("LOADTL" | "TURRET", _) => self.tools.load(parameters, command.major == "TURRET")?,
            ("LOAD", Some("TOOL")) => self.tools.load(after, false)?,
            ("SELCTL", _) => self.tools.select(parameters)?,
            ("SELECT", Some("TOOL")) => self.tools.select(after)?,
            ("CYCLE", Some("OFF" | "NOMORE")) if after.is_empty() => Some(Body::CycleOff),
            ("CYCLE", _) => self.cycle(parameters).ok().map(Body::Cycle),
            ("CLRSRF" | "CLEARP", _) => clearance(parameters).map(Body::Clearance),
            ("CUTCOM", _) => compensation(parameters).map(Body::Compensation),
            ("ORIGIN", _) => shift(ShiftKind::Origin, parameters),
            ("TRANS", _) => shift(ShiftKind::Translation, parameters),
            ("LINTOL", _) => setting(SettingKind::Linearization, parameters)?,
            ("MCHTOL", _) => setting(SettingKind::Overshoot, parameters)?,
            ("PIVOTZ", _) => setting(SettingKind::PivotHeight, parameters)?,
            ("SET", Some("RAPFED")) => setting(SettingKind::RapidFeed, after)?,
            ("SET", Some("HOMEPT")) => landmark(LandmarkKind::Home, after),
            ("SET", Some("TLCHG")) => landmark(LandmarkKind::ToolChange, after),
            ("GOHOME", _) => match landmark(LandmarkKind::Home, parameters) {
                Some(home) => return Ok(vec![home, Body::Command(Command::new("GOHOME", vec![]))]),
                None => None,
            },
            ("FRAME", _) => {
                numbers(parameters).and_then(|rows| Some(Body::Frame(Affine::from_rows(&rows.try_into().ok()?))))
            }
            _ => None,
        };
        Ok(vec![typed.unwrap_or(Body::Command(command))])
    }
}

fn spindle(parameters: &[Parameter], units: Units) -> Result<Spindle, Diagnostic> {
    let mut spindle = Spindle { running: true, speed: None, sense: None, rest: vec![] };
    let (mut number, mut surface_unit) = (None, None);
    for parameter in parameters {
        match (parameter.word(), parameter.number()) {
            (Some("OFF"), _) => spindle.running = false,
            (Some(word), _) if SpindleHold::named(word).is_some() => {
                spindle.running = false;
                spindle.rest.push(parameter.clone());
            }
            (Some("ON" | "RPM" | ""), _) => {}
            (Some("CLW"), _) => spindle.sense = Some(Sense::Clockwise),
            (Some("CCLW"), _) => spindle.sense = Some(Sense::Anticlockwise),
            (Some("SFM"), _) => surface_unit = Some(Units::Inch),
            (Some("SMM"), _) => surface_unit = Some(Units::Millimetre),
            // A number after RANGE or MAXRPM belongs to that word.
            (_, Some(speed)) if number.is_none() && spindle.rest.last().and_then(Parameter::word).is_none() => {
                number = Some(speed)
            }
            _ => spindle.rest.push(parameter.clone()),
        }
    }
    if number.is_some_and(|speed| speed < 0.0) {
        return Err(
            Diagnostic::error("a spindle speed cannot be negative").help("CCLW turns the spindle the other way")
        );
    }
    spindle.speed =
        number.map(|speed| surface_unit.map_or(Speed::Rpm(speed), |unit| Speed::Surface(speed).converted(unit, units)));
    Ok(spindle)
}

fn compensation(parameters: &[Parameter]) -> Option<Compensation> {
    let mut typed = Compensation::default();
    for parameter in parameters {
        match (parameter.word(), parameter.number()) {
            (Some(word @ ("ON" | "OFF")), _) => typed.on = Some(word == "ON"),
            (Some("LEFT"), _) => typed.side = Some(Side::Left),
            (Some("RIGHT"), _) => typed.side = Some(Side::Right),
            (Some("XYPLAN"), _) => typed.normal = Some(Axis::Z),
            (Some("YZPLAN"), _) => typed.normal = Some(Axis::X),
            (Some("ZXPLAN"), _) => typed.normal = Some(Axis::Y),
            (Some("" | "OSETNO" | "ADJUST"), _) if typed.rest.is_empty() => {}
            // A number after LENGTH belongs to that word.
            (_, Some(number)) if typed.register.is_none() && typed.rest.last().and_then(Parameter::word).is_none() => {
                typed.register = Some(whole(number)?)
            }
            _ => typed.rest.push(parameter.clone()),
        }
    }
    Some(typed)
}

fn shift(kind: ShiftKind, parameters: &[Parameter]) -> Option<Body> {
    let most = if kind == ShiftKind::Origin { 6 } else { 3 };
    let given = numbers(parameters).filter(|given| (2..=most).contains(&given.len()))?;
    let three = |first: usize| std::array::from_fn(|n| given.get(first + n).copied().unwrap_or(0.0));
    Some(Body::Shift(Shift { kind, vector: Vec3::from(three(0)), angles: three(3) }))
}

fn landmark(kind: LandmarkKind, parameters: &[Parameter]) -> Option<Body> {
    let (kind, point) = match (kind, &numbers(parameters)?[..]) {
        (LandmarkKind::ToolChange, &[x, y]) => (LandmarkKind::ToolChangeInPlan, Vec3::new(x, y, 0.0)),
        (_, &[x, y, z]) => (kind, Vec3::new(x, y, z)),
        _ => return None,
    };
    Some(Body::Landmark(Landmark { kind, point }))
}

/// A height, a plane's four numbers, or those and a distance from the plane; then perhaps TLAXIS and a pivot.
fn clearance(parameters: &[Parameter]) -> Option<Clearance> {
    let turns = parameters.iter().position(|field| field.word() == Some("TLAXIS"));
    let (parameters, pivot) = match turns.map(|at| (&parameters[..at], numbers(&parameters[at + 1..]))) {
        None => (parameters, None),
        Some((plane, point)) => match point?[..] {
            [] => (plane, Some(Vec3::zeros())),
            [x, y, z] => (plane, Some(Vec3::new(x, y, z))),
            _ => return None,
        },
    };
    let (normal, parameters) = match parameters.first()?.word() {
        Some("XYPLAN" | "ZAXIS") => (Vec3::z(), &parameters[1..]),
        Some("YZPLAN" | "XAXIS") => (Vec3::x(), &parameters[1..]),
        Some("ZXPLAN" | "YAXIS") => (Vec3::y(), &parameters[1..]),
        _ => (Vec3::z(), parameters),
    };
    let Plane { normal, offset } = match numbers(parameters)?[..] {
        [offset] => Plane { normal, offset },
        // Every digit of a normal that is of unit length is kept, so that the text form reads back the same.
        [a, b, c, offset] if (a * a + b * b + c * c - 1.0).abs() < 1e-12 => {
            Plane { normal: Vec3::new(a, b, c), offset }
        }
        [a, b, c, d] => Plane::new(Vec3::new(a, b, c), d).ok()?,
        [a, b, c, d, above] => Plane::new(Vec3::new(a, b, c), d)
            .map(|plane| Plane { offset: plane.offset + above * plane.normal.z.signum(), ..plane })
            .ok()?,
        _ => return None,
    };
    Some(Clearance { normal, offset, pivot })
}
