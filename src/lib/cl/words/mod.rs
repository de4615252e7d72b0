//! Gives postprocessor statements their typed records, whichever language they came in.

mod cycle;
mod spell;
mod tool;

pub(crate) use spell::spell;

use super::command::*;
use super::{Body, SpindleHold, Units};
use crate::diag::Diagnostic;
use crate::geom::cutter::Dimensions;
use crate::geom::surface::Plane;
use crate::geom::{Affine, Vec3};

/// The shape that a [`Body::Cutter`] stands for. One with no stated height is 5 inches high, or a point if it has no diameter.
pub(crate) fn cutter_shape(dimensions: &[f64], units: Units) -> Result<Dimensions, Diagnostic> {
    let height = if dimensions.first() == Some(&0.0) { 0.0 } else { Units::Inch.convert(5.0, units) };
    match *dimensions {
        [diameter] => Ok(Dimensions::end_mill(diameter, 0.0, height)),
        [diameter, corner_radius] => Ok(Dimensions::end_mill(diameter, corner_radius, height)),
        [diameter, corner_radius, out, up, end_angle, flank_angle, height] => {
            Ok(Dimensions { diameter, corner_radius, corner_centre: [out, up].into(), end_angle, flank_angle, height })
        }
        _ => Err(Diagnostic::error(format!("CUTTER takes one, two or seven numbers, not {}", dimensions.len()))
            .help("CUTTER/diameter[,corner radius[,corner out,corner up,end angle,flank angle,height]]")),
    }
}

/// Inches. A bare FEDRAT of more than this is for each minute, as the NBS manual says, whatever unit came before.
const COARSEST_FEED: f64 = 0.25;

/// Reads statements in order, since some depend on those before: a feed's unit holds until another is named.
pub(crate) struct Interpreter {
    units: Units,
    feed_unit: FeedUnit,
    /// For CYCLE/ON.
    last_cycle: Option<Cycle>,
    /// For a LOAD/TOOL with no number.
    selected: Option<Tool>,
    /// Of the loaded tool, for CYCLE/CSINK.
    tip_angle: Option<f64>,
    /// The last cycle's DIAMTR, since CYCLE/ON may find a tool with another angle.
    countersink: Option<f64>,
}

/// A length unit, and whether it is for each revolution.
#[derive(Clone, Copy)]
struct FeedUnit(Units, bool);

impl Interpreter {
    pub fn new(units: Units) -> Self {
        Interpreter {
            units,
            feed_unit: FeedUnit(units, false),
            last_cycle: None,
            selected: None,
            tip_angle: None,
            countersink: None,
        }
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
                return Ok(range.into_iter().chain([Body::Feed(self.feed(rate)?)]).collect());
            }
            ("SPINDL", _) => Some(Body::Spindle(self.spindle(parameters)?)),
            ("LOADTL" | "TURRET", _) => self.load(parameters, command.major == "TURRET")?,
            ("LOAD", Some("TOOL")) => self.load(after, false)?,
            ("SELCTL", _) => self.select(parameters)?,
            ("SELECT", Some("TOOL")) => self.select(after)?,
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

    fn feed_unit(&self, word: &str) -> Option<FeedUnit> {
        Some(match word {
            "IPM" => FeedUnit(Units::Inch, false),
            "IPR" => FeedUnit(Units::Inch, true),
            "MMPM" => FeedUnit(Units::Millimetre, false),
            "MMPR" => FeedUnit(Units::Millimetre, true),
            "PERMIN" => FeedUnit(self.units, false),
            "PERREV" => FeedUnit(self.units, true),
            _ => return None,
        })
    }

    fn rate(&self, rate: f64, FeedUnit(units, per_revolution): FeedUnit) -> Feed {
        let rate = units.convert(rate, self.units);
        if per_revolution { Feed::PerRevolution(rate) } else { Feed::PerMinute(rate) }
    }

    fn feed(&mut self, parameters: &[Parameter]) -> Result<Feed, Diagnostic> {
        let unreadable = || {
            Diagnostic::error("this feed rate is not understood")
                .help("write FEDRAT/rate, with IPM, IPR, MMPM or MMPR if wanted")
        };
        let rate = match parameters {
            [Parameter::Number(rate)] => {
                self.feed_unit.1 &= *rate <= Units::Inch.convert(COARSEST_FEED, self.feed_unit.0);
                *rate
            }
            [Parameter::Number(rate), Parameter::Word(unit)] | [Parameter::Word(unit), Parameter::Number(rate)] => {
                self.feed_unit = self.feed_unit(unit).ok_or_else(unreadable)?;
                *rate
            }
            _ => return Err(unreadable()),
        };
        if rate > 0.0 { Ok(self.rate(rate, self.feed_unit)) } else { Err("a feed rate must be more than zero".into()) }
    }

    fn spindle(&self, parameters: &[Parameter]) -> Result<Spindle, Diagnostic> {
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
        spindle.speed = number.map(|speed| {
            surface_unit.map_or(Speed::Rpm(speed), |unit| Speed::Surface(speed).converted(unit, self.units))
        });
        Ok(spindle)
    }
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
