//! Gives postprocessor statements their typed records, whichever language they came in.

use super::{Body, Clearance, Command, Cycle, CycleKind, Feed, LoadTool, Parameter, Sense, Speed, Spindle, Units};
use crate::diag::Diagnostic;
use crate::geom::Vec3;
use crate::geom::cutter::Dimensions;
use crate::geom::surface::Plane;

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

/// Reads statements in order, since a feed's unit holds until another is named.
pub(crate) struct Interpreter {
    units: Units,
    feed_unit: FeedUnit,
}

/// A length unit, and whether it is for each revolution.
#[derive(Clone, Copy)]
struct FeedUnit(Units, bool);

impl Interpreter {
    pub fn new(units: Units) -> Self {
        Interpreter { units, feed_unit: FeedUnit(units, false) }
    }

    /// The typed record for a command, or the command itself if it has none.
    pub fn interpret(&mut self, command: Command) -> Result<Body, Diagnostic> {
        let parameters = &command.parameters[..];
        let typed = match &*command.major {
            "FEDRAT" => Some(Body::Feed(self.feed(parameters)?)),
            "SPINDL" => Some(Body::Spindle(self.spindle(parameters)?)),
            "LOADTL" | "TURRET" => load_tool(parameters, command.major == "TURRET")?,
            "LOAD" if parameters.first().and_then(Parameter::word) == Some("TOOL") => {
                load_tool(&parameters[1..], false)?
            }
            "CYCLE" if command.is("CYCLE", &["OFF"]) || command.is("CYCLE", &["NOMORE"]) => Some(Body::CycleOff),
            "CYCLE" => self.cycle(parameters).map(Body::Cycle),
            "CLRSRF" | "CLEARP" => clearance(parameters).map(Body::Clearance),
            _ => None,
        };
        Ok(typed.unwrap_or(Body::Command(command)))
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
            [Parameter::Number(rate)] => *rate,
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
                (Some("ON" | "RPM"), _) => {}
                (Some("CLW"), _) => spindle.sense = Some(Sense::Clockwise),
                (Some("CCLW"), _) => spindle.sense = Some(Sense::Anticlockwise),
                (Some("SFM"), _) => surface_unit = Some(Units::Inch.convert(12.0, self.units)),
                (Some("SMM"), _) => surface_unit = Some(Units::Millimetre.convert(1000.0, self.units)),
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
        spindle.speed = number.map(|speed| surface_unit.map_or(Speed::Rpm(speed), |unit| Speed::Surface(speed * unit)));
        Ok(spindle)
    }

    /// `None` for a layout whose meaning is not certain.
    fn cycle(&self, parameters: &[Parameter]) -> Option<Cycle> {
        let (kind, rest) = parameters.split_first()?;
        let kind = match kind.word()? {
            "DRILL" | "FACE" => CycleKind::Drill,
            "DEEP" => CycleKind::Deep,
            "TAP" => CycleKind::Tap,
            "REAM" => CycleKind::Ream,
            _ => return None,
        };
        let mut cycle =
            Cycle { kind, depth: 0.0, clearance: 0.0, retract: None, feed: None, dwell: 0.0, pecks: vec![] };
        let unit = |word: &String| self.feed_unit(word);
        use Parameter::{Number, Word};
        let couplets = match rest {
            [Number(depth), Word(word), Number(rate), Number(clearance), rest @ ..]
            | [Number(depth), Number(rate), Word(word), Number(clearance), rest @ ..] => {
                (cycle.depth, cycle.clearance, cycle.feed) =
                    (depth.abs(), *clearance, Some(self.rate(*rate, unit(word)?)));
                rest
            }
            rest => rest,
        };
        let (mut has_clearance, mut couplets) = (couplets.len() < rest.len(), couplets);
        while let [Word(word), rest @ ..] = couplets {
            let numbers: Vec<f64> = rest.iter().map_while(Parameter::number).collect();
            couplets = &rest[numbers.len()..];
            has_clearance |= word == "RAPTO" || word == "CLEAR";
            match (&**word, &numbers[..]) {
                ("FEDTO", &[height]) => cycle.depth = -height,
                ("DEPTH", &[depth]) => cycle.depth = depth,
                ("RAPTO" | "CLEAR", &[height]) => cycle.clearance = height,
                ("RTRCTO", &[height]) => cycle.retract = Some(height),
                ("DWELL", &[seconds]) if seconds >= 0.0 => cycle.dwell = seconds,
                ("STEP" | "INCR", [_, ..]) if kind == CycleKind::Deep => {
                    cycle.pecks = numbers.iter().map(|peck| peck.abs()).collect()
                }
                (_, &[rate]) => cycle.feed = Some(self.rate(rate, unit(word)?)),
                _ => return None,
            }
        }
        let feeds = cycle.feed.is_none_or(|feed| feed.per_minute(Some(1.0)) > Some(0.0));
        let pecks = (kind == CycleKind::Deep) != cycle.pecks.is_empty() && !cycle.pecks.contains(&0.0);
        (couplets.is_empty()
            && has_clearance
            && cycle.depth > 0.0
            && cycle.depth + cycle.clearance > 0.0
            && feeds
            && pecks)
            .then_some(cycle)
    }
}

fn load_tool(parameters: &[Parameter], turret: bool) -> Result<Option<Body>, Diagnostic> {
    let number = match parameters.first() {
        Some(Parameter::Number(number)) => Some(*number),
        // Courses write TURRET/T2.
        Some(Parameter::Word(word)) => {
            word.strip_prefix('T').and_then(|digits| digits.parse::<u32>().ok()).map(f64::from)
        }
        _ => None,
    };
    let Some(number) = number else { return Ok(None) };
    if number.fract() != 0.0 || !(0.0..1e9).contains(&number) {
        return Err("a tool's number must be a whole number, and not negative".into());
    }
    Ok(Some(Body::LoadTool(LoadTool { number: number as u32, turret, rest: parameters[1..].to_vec() })))
}

/// A height, a plane's four numbers, or those and a distance from the plane.
fn clearance(parameters: &[Parameter]) -> Option<Clearance> {
    let (normal, parameters) = match parameters.first()?.word() {
        Some("XYPLAN" | "ZAXIS") => (Vec3::z(), &parameters[1..]),
        Some("YZPLAN" | "XAXIS") => (Vec3::x(), &parameters[1..]),
        Some("ZXPLAN" | "YAXIS") => (Vec3::y(), &parameters[1..]),
        _ => (Vec3::z(), parameters),
    };
    let Plane { normal, offset } = match parameters.iter().map(Parameter::number).collect::<Option<Vec<_>>>()?[..] {
        [offset] => Plane { normal, offset },
        [a, b, c, d] => Plane::new(Vec3::new(a, b, c), d).ok()?,
        [a, b, c, d, above] => Plane::new(Vec3::new(a, b, c), d)
            .map(|plane| Plane { offset: plane.offset + above * plane.normal.z.signum(), ..plane })
            .ok()?,
        _ => return None,
    };
    Some(Clearance { normal, offset })
}
