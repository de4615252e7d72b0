//! The meanings that a postprocessor command can have.

/// The most inches of blank tape in one LEADER, for the postprocessor and the punch alike.
pub const LONGEST_LEADER: f64 = 10_000.0;

/// A postprocessor command, read.
#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    /// MACHIN. The catalogue of profiles matches its name and number.
    Machine,
    /// COOLNT.
    Coolant(CoolantSwitch),
    /// AIR/ON or OFF: the air blast.
    Air(bool),
    /// CLAMP. `name` is in lower case, and empty for every clamp.
    Clamp { name: String, on: bool },
    /// STOP or ISTOP: M0.
    Stop,
    /// OPSTOP: M1.
    OptionalStop,
    /// END, or REWIND: M2 or M30.
    End { rewind: bool },
    /// BREAK: a new reel of paper tape may start here.
    Break,
    /// TMARK: a rewind stop.
    TapeMark,
    /// LEADER: inches of blank tape.
    Leader(f64),
    /// DELAY or DWELL: G4.
    Dwell(Dwell),
    /// The postprocessor takes the tool away.
    Lift(Lift),
    /// CLRSRF/ON or OFF: whether the clearance plane is in force.
    ClearancePlane(bool),
    /// ROTATE, ROTABL or ROTHED.
    Index(Indexing),
    /// LINTOL/ON or OFF.
    Linearization(bool),
    /// FEDRAT/RANGE. `None` if it names no gear.
    FeedRange(Option<GearRange>),
    /// SET/MODE: how curves are cut.
    Interpolation(Interpolation),
    /// SELECT/HEAD or HEAD, with the head's name or number in lower case.
    Head(Option<String>),
    /// OPSKIP or DELETE: whether the blocks that follow are marked with `/`.
    BlockDelete(bool),
    /// SEQNO: N words.
    Sequence(Numbering),
    /// TOOLNO describes a tool, and does not load it.
    DescribeTool { number: u32, length: Option<f64> },
    /// TLCOMP: G43 with another H register, for the tool that is in the spindle.
    LengthOffset(u32),
    /// AUXFUN.
    MCodes(Vec<u32>),
    /// PREFUN.
    GCodes(Vec<f64>),
    /// SET/MODE,ABSOL or MODE/MILL, which ask for what is so already.
    AlreadySo,
    /// Not understood.
    Unread(Unread),
}

impl Meaning {
    /// Whether it moves the tool, or may change where later moves take it.
    pub fn affects_the_path(&self) -> bool {
        match self {
            Meaning::Lift(_)
            | Meaning::ClearancePlane(_)
            | Meaning::Index(_)
            | Meaning::LengthOffset(_)
            | Meaning::GCodes(_) => true,
            Meaning::Unread(unread) => !matches!(unread, Unread::Form | Unread::Word),
            Meaning::Machine
            | Meaning::Coolant(_)
            | Meaning::Air(_)
            | Meaning::Clamp { .. }
            | Meaning::Stop
            | Meaning::OptionalStop
            | Meaning::End { .. }
            | Meaning::Break
            | Meaning::TapeMark
            | Meaning::Leader(_)
            | Meaning::Dwell(_)
            | Meaning::Linearization(_)
            | Meaning::FeedRange(_)
            | Meaning::Interpolation(_)
            | Meaning::Head(_)
            | Meaning::BlockDelete(_)
            | Meaning::Sequence(_)
            | Meaning::DescribeTool { .. }
            | Meaning::MCodes(_)
            | Meaning::AlreadySo => false,
        }
    }
}

/// As much as can be said of a command that is not understood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unread {
    /// A CYCLE of unknown layout. The points after it are holes all the same.
    Cycle,
    /// A ROTATE, ROTABL or ROTHED of unknown form.
    Index,
    /// A RETRCT, GOCLER or GOHOME of unknown form.
    Lift,
    /// A CLRSRF or CLEARP of unknown form.
    Clearance,
    /// A tool change of unknown form.
    ToolChange,
    /// A PREFUN of unknown form.
    GCodes,
    /// A word that moves the tool, or changes what its coordinates mean, and that no stage carries out.
    Motion,
    /// A known word that moves nothing, in an unknown form.
    Form,
    /// An unknown word.
    Word,
}

/// A kind of coolant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Coolant {
    /// M8.
    #[default]
    Flood,
    /// M7.
    Mist,
    /// Through the spindle.
    Through,
    TapOil,
    Air,
}

impl Coolant {
    /// The minor words of COOLNT. The first for each kind is the one that is printed.
    pub(super) const WORDS: [(&str, Coolant); 6] = [
        ("FLOOD", Coolant::Flood),
        ("MIST", Coolant::Mist),
        ("THRU", Coolant::Through),
        ("TAP", Coolant::TapOil),
        ("TAPKUL", Coolant::TapOil),
        ("AIR", Coolant::Air),
    ];

    pub fn word(self) -> &'static str {
        Coolant::WORDS.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }
}

/// What a COOLNT asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CoolantSwitch {
    /// `None` for the kind that was last named.
    pub kind: Option<Coolant>,
    pub on: bool,
    /// How many of its words and numbers are not understood.
    pub unread: usize,
}

/// How long a dwell lasts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dwell {
    Seconds(f64),
    Revolutions(f64),
}

impl Dwell {
    /// `None` for revolutions at an unknown speed.
    pub fn seconds(self, rpm: Option<f64>) -> Option<f64> {
        match self {
            Dwell::Seconds(seconds) => Some(seconds),
            Dwell::Revolutions(turns) => rpm.map(|rpm| 60.0 * turns / rpm),
        }
    }
}

/// Where a command sends the tool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lift {
    /// RETRCT, GOCLER or CLRSRF/NOW: up its own axis to the clearance plane.
    ToClearance,
    /// GOHOME: straight to the home point.
    Home,
}

/// A move of one rotary axis, made between cuts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Indexing {
    pub axis: RotaryAxis,
    pub degrees: f64,
    pub measure: AngleMeasure,
    /// 1 for CLW, which is the axis's positive way, and -1 for CCLW.
    pub direction: Option<f64>,
    /// ROTREF: the program's frame turns with the table, so its points are still the part's.
    pub turns_the_frame: bool,
}

/// How a command names a rotary axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RotaryAxis {
    Table,
    Head,
    A,
    B,
    C,
}

/// What the degrees of an [`Indexing`] are measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AngleMeasure {
    /// INCR: from where the axis is.
    Increment,
    /// ATANGL: from zero. An endless axis goes there clockwise, unless CCLW is given.
    Absolute,
    /// From zero. An endless axis goes the shorter way, unless a direction is given.
    Nearest,
}

/// A gear of the spindle or of the feed drive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GearRange {
    /// Counted from 0, the lowest.
    Numbered(usize),
    Highest,
}

/// SET/MODE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    /// Arcs are cut as chords.
    Linear,
    /// G2 and G3.
    Circular,
    Parabolic,
}

/// SEQNO.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbering {
    /// The number of the next block alone.
    Once(u64),
    Switch(bool),
    /// Numbers that go up by `step`, on one block in `every`.
    From {
        first: Option<u64>,
        step: u64,
        every: u64,
    },
}
