//! What the records that are not moves hold.

use super::Units;
use crate::geom::Vec3;

/// A feed rate in the stream's units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Feed {
    /// Length per minute.
    PerMinute(f64),
    /// Length per turn of the spindle.
    PerRevolution(f64),
}

impl Feed {
    /// Another feed of the same kind.
    pub(crate) fn with_rate(self, rate: f64) -> Feed {
        if let Feed::PerMinute(_) = self { Feed::PerMinute(rate) } else { Feed::PerRevolution(rate) }
    }

    /// Its number, whichever the kind.
    pub fn rate(self) -> f64 {
        let (Feed::PerMinute(rate) | Feed::PerRevolution(rate)) = self;
        rate
    }

    /// Length per minute, where that can be known.
    pub fn per_minute(self, rpm: Option<f64>) -> Option<f64> {
        match self {
            Feed::PerMinute(rate) => Some(rate),
            Feed::PerRevolution(rate) => rpm.map(|rpm| rate * rpm),
        }
    }
}

/// What is not given stays as it was.
#[derive(Clone, Debug, PartialEq)]
pub struct Spindle {
    /// False stops it.
    pub running: bool,
    /// For when it runs.
    pub speed: Option<Speed>,
    /// Which way it turns.
    pub sense: Option<Sense>,
    /// The statement's other words and numbers.
    pub rest: Vec<Parameter>,
}

/// A spindle's speed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Speed {
    /// Revolutions per minute.
    Rpm(f64),
    /// Of the cutting edge: feet per minute in an inch stream, metres per minute in a millimetre one.
    Surface(f64),
}

impl Speed {
    pub(crate) fn converted(self, from: Units, to: Units) -> Speed {
        match self {
            Speed::Surface(speed) if from != to => {
                Speed::Surface(from.convert(speed * from.surface_length(), to) / to.surface_length())
            }
            same => same,
        }
    }
}

/// Of a spindle, looking from it towards the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// CLW, as a right-hand cutter needs.
    Clockwise,
    /// CCLW.
    Anticlockwise,
}

impl Sense {
    pub(crate) fn reversed(self) -> Sense {
        if self == Sense::Clockwise { Sense::Anticlockwise } else { Sense::Clockwise }
    }
}

/// A cutter, as the machine knows it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tool {
    /// The T word's.
    pub number: u32,
    /// Empty if it has none.
    pub name: String,
    /// Indexed on a turret, not loaded into the spindle.
    pub turret: bool,
    /// To be put in by the operator, even where there is a changer.
    pub manual: bool,
    /// The register that holds its length.
    pub register: Option<u32>,
    /// From the spindle's gauge line to the tip.
    pub length: Option<f64>,
    /// The whole angle of its point, in degrees.
    pub tip_angle: Option<f64>,
    /// The statement's other words and numbers.
    pub rest: Vec<Parameter>,
}

/// What to do at each hole. Lengths run along the tool axis from the hole's point.
#[derive(Clone, Debug, PartialEq)]
pub struct Cycle {
    /// The strokes that it makes.
    pub kind: CycleKind,
    /// Down to the bottom.
    pub depth: f64,
    /// Up to where the feed starts.
    pub clearance: f64,
    /// Where the tool is left.
    pub retract: Retract,
    /// In place of the feed in force.
    pub feed: Option<Feed>,
    /// Seconds at the bottom.
    pub dwell: f64,
    /// The length of each peck; the last one repeats.
    pub pecks: Vec<f64>,
}

impl Cycle {
    /// The same with every length along the axis multiplied.
    pub(crate) fn stretched(&self, factor: f64) -> Cycle {
        Cycle {
            depth: self.depth * factor,
            clearance: self.clearance * factor,
            retract: if let Retract::Height(height) = self.retract {
                Retract::Height(height * factor)
            } else {
                self.retract
            },
            pecks: self.pecks.iter().map(|peck| peck * factor).collect(),
            ..*self
        }
    }
}

/// The strokes of a cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum CycleKind {
    /// Feed in, rapid out.
    Drill,
    /// Feed in by pecks, with a rapid out after each.
    Deep,
    /// Feed in, reverse the spindle, feed out.
    Tap,
    /// Feed in, feed out.
    Ream,
    /// Feed in by pecks, backing off a little after each.
    BreakChip,
    /// Feed in, stop the spindle, rapid out.
    BoreDrag,
    /// Feed in, stop the spindle at this angle, back away from the wall, rapid out.
    BoreOriented(f64),
    /// Feed in and stop, for the operator to take the tool out.
    BoreManual,
    /// Feed in at the first point, mill at that depth through the others, rapid out after the last.
    Mill,
    /// Stop over each point, for the operator to do the work.
    Manual,
}

/// Where the tool goes after a hole. It never ends below the cycle's clearance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Retract {
    /// The level where the feed started.
    Clearance,
    /// This far above the hole's point.
    Height(f64),
    /// The level that it came from.
    Start,
}

/// CUTCOM. What is not given stays as it was; naming a side switches it on.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Compensation {
    /// Switches it on or off.
    pub on: Option<bool>,
    /// Where the cutter keeps.
    pub side: Option<Side>,
    /// The one that holds the cutter's radius, or its wear.
    pub register: Option<u32>,
    /// The axis square to its plane. Without one, the plane is square to the tool.
    pub normal: Option<Axis>,
    /// The statement's other words and numbers.
    pub rest: Vec<Parameter>,
}

impl Compensation {
    /// The length register that `LENGTH,n` names. `LENGTH,0` is the NBS manual's way to ask for no change: as H0 it
    /// would take away the tool's whole length. The error has the first of any other words.
    pub(crate) fn length_option(&self) -> Result<Option<u32>, Option<&str>> {
        match &self.rest[..] {
            [] => Ok(None),
            [word, Parameter::Number(register)]
                if word.word() == Some("LENGTH") && register.fract() == 0.0 && *register >= 0.0 =>
            {
                Ok(Some(*register as u32).filter(|&register| register > 0))
            }
            [first, ..] => Err(first.word()),
        }
    }
}

/// Of the path, looking along it from the side that the plane's normal points to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// G41.
    Left,
    /// G42.
    Right,
}

/// An axis of the part's frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Square to the YZ plane.
    X,
    /// Square to the ZX plane.
    Y,
    /// Square to the XY plane.
    Z,
}

impl Axis {
    pub(crate) const ALL: [Axis; 3] = [Axis::X, Axis::Y, Axis::Z];

    /// Its unit vector.
    pub fn vector(self) -> Vec3 {
        Vec3::ith(self as usize, 1.0)
    }
}

/// A point that the postprocessor sends the tool to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landmark {
    /// What it is for.
    pub kind: LandmarkKind,
    /// Of the tool's tip.
    pub point: Vec3,
}

/// What a [`Landmark`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LandmarkKind {
    /// For GOHOME.
    Home,
    /// For changing tools by hand.
    ToolChange,
    /// The same, at whatever height the tool has: its Z means nothing.
    ToolChangeInPlan,
}

/// Moves the path on the machine, in place of the last shift of its kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift {
    /// Whether the vector is added or taken away.
    pub kind: ShiftKind,
    /// As the statement gives it.
    pub vector: Vec3,
    /// What A, B and C read at the origin, in degrees.
    pub angles: [f64; 3],
}

/// Which way a [`Shift`] acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShiftKind {
    /// ORIGIN: taken from every point.
    Origin,
    /// TRANS: added to every point.
    Translation,
}

/// A figure of the machine's, which follows the units but not the path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting {
    /// Which figure it is.
    pub kind: SettingKind,
    /// A length, or a length per minute.
    pub value: f64,
}

/// What a [`Setting`] sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SettingKind {
    /// LINTOL: how far the tip may stray as rotary axes turn.
    Linearization,
    /// MCHTOL: how far the machine may overshoot a corner.
    Overshoot,
    /// PIVOTZ: the height of the rotary axes' pivot.
    PivotHeight,
    /// SET/RAPFED: the feed at which rapids are made.
    RapidFeed,
}

/// The plane `normal · p = offset` to which RETRCT lifts the tool.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clearance {
    /// Of unit length.
    pub normal: Vec3,
    /// From the origin, along the normal.
    pub offset: f64,
    /// A point that the plane turns about, to stay square to the tool.
    pub pivot: Option<Vec3>,
}

/// A line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// Whom it is for.
    pub kind: TextKind,
    /// Without its major word.
    pub text: String,
}

/// What a [`Text`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextKind {
    /// PARTNO: the job's title.
    PartName,
    /// PPRINT: for the operator.
    Note,
    /// INSERT: machine code, to go on the tape as it is.
    Insert,
    /// The name of the operation that starts here.
    Operation,
}

/// A postprocessor statement that has no record of its own: `COOLNT/FLOOD`.
#[derive(Clone, Debug, PartialEq)]
pub struct Command {
    /// The word before the slash, in capitals.
    pub major: String,
    /// What follows the slash.
    pub parameters: Vec<Parameter>,
}

impl Command {
    /// `major` must be in capitals. Words and numbers become parameters with `into`.
    pub fn new(major: &str, parameters: Vec<Parameter>) -> Command {
        Command { major: major.to_owned(), parameters }
    }

    /// TLCOMP: another length register for the tool that is in the spindle.
    pub(crate) fn corrector(tool: u32, register: u32) -> Command {
        Command::new("TLCOMP", vec![f64::from(tool).into(), "ADJUST".into(), f64::from(register).into()])
    }

    /// Whether this is `major` with just these words.
    pub fn is(&self, major: &str, words: &[&str]) -> bool {
        self.major == major && self.parameters.iter().map(Parameter::word).eq(words.iter().map(|&word| Some(word)))
    }

    /// From a statement such as `DELAY/REV,30`.
    #[cfg(test)]
    pub(crate) fn typed(statement: &str) -> Command {
        let (major, fields) = statement.split_once('/').unwrap_or((statement, ""));
        let field = |field: &str| field.parse().map_or(field.into(), Parameter::Number);
        Command::new(major, fields.split_terminator(',').map(field).collect())
    }
}

/// An item after a statement's slash.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Parameter {
    /// Finite.
    Number(f64),
    /// A minor word, in capitals.
    Word(String),
    /// Quoted text.
    Text(String),
}

impl From<&str> for Parameter {
    fn from(word: &str) -> Self {
        Parameter::Word(word.to_owned())
    }
}

impl From<f64> for Parameter {
    fn from(number: f64) -> Self {
        Parameter::Number(number)
    }
}

impl Parameter {
    /// `None` for a number or a text.
    pub fn word(&self) -> Option<&str> {
        if let Parameter::Word(word) = self { Some(word) } else { None }
    }

    /// `None` for a word or a text.
    pub fn number(&self) -> Option<f64> {
        if let Parameter::Number(number) = self { Some(*number) } else { None }
    }
}

/// `None` unless they are all numbers.
pub(crate) fn numbers(parameters: &[Parameter]) -> Option<Vec<f64>> {
    parameters.iter().map(Parameter::number).collect()
}

/// A tool's or a register's number.
pub(crate) fn whole(number: f64) -> Option<u32> {
    (number.fract() == 0.0 && (0.0..1e9).contains(&number)).then_some(number as u32)
}
