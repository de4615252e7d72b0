//! What `apt-translate` asks of `apt-calc`. Geometry is in canonical form; macros and loops have been run.

mod layout;

use crate::diag::Span;
use crate::geom::outline::Outline;
use crate::geom::surface::Canon;
use crate::geom::{Affine, Vec3};

/// One step for `apt-calc`, which alone looks inside.
#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub(crate) span: Span,
    /// The macro calls that led here, innermost first.
    pub(crate) calls: Vec<Span>,
    pub(crate) order: Order,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Order {
    From(Target),
    GoTo(Target),
    GoDelta(Vec3),
    GoAlongAxis(f64),
    GoRound(Round),
    Pattern(Vec<PatternPoint>),
    StartUp(StartUp),
    Cut(Cut),
    ConvexPocket(ConvexPocket),
    Rapid,
    Direction(Vec3),
    DirectionTowards(Vec3),
    /// INDIRV and INDIRP with a vector or a point for each of a start-up's surfaces.
    Directions(Vec<Option<Vec3>>),
    DirectionsTowards(Vec<Option<Vec3>>),
    /// SRFVCT: for the drive, part and check surface, a vector from the TO side to the PAST side.
    SurfaceVectors(Vec<Option<Vec3>>),
    PartSurface(Named),
    /// AUTOPS
    LevelPartSurface,
    /// NOPS
    NoPartSurface,
    DriveSide(DriveSide),
    /// TLONPS, or TLOFPS.
    TipOnPart(bool),
    /// These three lists run part, drive, check, second check; the last value repeats.
    Intol(Vec<f64>),
    Outtol(Vec<f64>),
    Thick(Vec<f64>),
    /// CUTTER/OPTION: a ring's radius and height, to stand in for the cutter against one surface.
    Ring(Role, Option<(f64, f64)>),
    ToolAxis(AxisRule),
    Multax(bool),
    LongestStep(f64),
    SlowDown(SlowDown),
    /// CUT, or DNTCUT.
    Output(bool),
    Tracut(Option<Affine>),
    Index(u32),
    IndexEnd(u32),
    Copy(Copies),
    /// Where a transfer may land.
    Label(u32),
    Transfer(u32),
    Swarf(Swarf),
    /// Some points of a mesh, and whether they are its last. They come before any statement that names it.
    MeshPoints(Vec<Vec3>, bool),
    /// LIMSRF: where drive and check surfaces end, or nowhere.
    Limit(Option<Named>),
    Region(Region),
    Pocket(Box<Pocket>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Target {
    pub tip: Vec3,
    pub axis: Option<Vec3>,
}

/// MOVARC and the GOTO after it. The sweep is in degrees, right-handed about the unit normal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Round {
    pub centre: Vec3,
    pub normal: Vec3,
    pub radius: f64,
    pub sweep: f64,
    pub target: Target,
}

/// A point of a pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PatternPoint {
    pub tip: Vec3,
    /// Raised by AVOID, and so never a hole.
    pub raised: bool,
}

/// A surface, with what the part program calls it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Named {
    pub name: String,
    pub span: Span,
    pub canon: Canon,
}

/// How the cutter ends up against a surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    To,
    On,
    Past,
    /// Where it is tangent to the drive surface.
    Tanto,
    /// Where it is tangent to the part surface.
    Pstan,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StartUp {
    /// OFFSET, not GO.
    pub offset: bool,
    /// The drive surface, then the part and the check surface if they are given.
    pub surfaces: Vec<(Stop, Named)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cut {
    pub turn: Turn,
    pub drive: Named,
    pub checks: Vec<Check>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Check {
    pub surface: Named,
    pub stop: CheckStop,
    /// Stop at this meeting, counting from 1.
    pub count: u32,
    pub transfer: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CheckStop {
    Stated(Stop),
    /// The check surface is the next cut's drive surface: that cut's turn, and the side named for it, if any.
    Implied(Turn, Option<DriveSide>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    Forward,
    Back,
    Left,
    Right,
    Up,
    Down,
}

/// Where the cutter is, seen along its motion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DriveSide {
    Left,
    Right,
    On,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Part,
    Drive,
}

/// TLAXIS. Angles are in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AxisRule {
    Fixed(Vec3),
    /// Stay as it is.
    Frozen,
    Normal(Role),
    /// The angle from the surface's normal, and the lead.
    Leading(Role, f64, f64),
    /// The angle from the surface's normal, and the vector that the axis is square to.
    FourAxis(Role, f64, Vec3),
    Rulings(Role),
}

/// A feed for the last part of a cut, before each check surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SlowDown {
    pub distance: f64,
    pub feed: f64,
    /// For the next cut only.
    pub once: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Copies {
    pub index: u32,
    pub matrix: Affine,
    pub count: u32,
}

/// IBM APT's POCKET, which lists the corners of a convex polygon.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ConvexPocket {
    pub effective_radius: f64,
    /// The stepovers between rings, in cutter radii.
    pub step: f64,
    pub finish_step: f64,
    /// The feeds for the way in, the inner rings and the outer ring.
    pub feeds: [f64; 3],
    /// Shorten stepovers that would leave stock in corners.
    pub capped: bool,
    /// The corners are the walls', not the cutter's.
    pub walls: bool,
    /// The corners are to be projected along the tool axis onto the part surface.
    pub projected: bool,
    pub corners: Vec<Vec3>,
}

/// REGION: surfaces to be finished in raster passes, with the cutter's axis inside an outline.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region {
    pub surfaces: Vec<Named>,
    pub outline: Outline,
    /// Of the passes, in degrees from +X.
    pub angle: f64,
    /// The greatest scallop height and stepover. At least one is given.
    pub scallop: Option<f64>,
    pub step: Option<f64>,
}

/// POCKET with an outline. What is left out depends on the cutter, the tolerances or the part surface.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pocket {
    pub outline: Outline,
    /// Each with the place that names it.
    pub islands: Vec<(Span, Outline)>,
    pub floor: Option<Level>,
    pub top: Level,
    /// The stepdown: the most that a level cuts.
    pub depth: Option<f64>,
    /// The greatest stepover and scallop height.
    pub step: Option<f64>,
    pub scallop: Option<f64>,
    /// The ramp angle, in degrees below level.
    pub ramp: f64,
    pub climb: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Level {
    Height(f64),
    Surface(Named),
}

/// VTLAXS and WCORN. Tilts are in degrees, positive to the left of the motion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Swarf {
    On(SwarfStart),
    Corner(SwarfCorner),
    Off(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SwarfStart {
    pub tilt: f64,
    pub diameter: f64,
    pub corner_radius: f64,
    pub side: DriveSide,
    /// ZSMALL: the cutter's edge stays on the wall's foot line, and its far side may go below the floor.
    pub sunk: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SwarfCorner {
    pub tilt_in: f64,
    pub tilt_out: f64,
    pub height: f64,
    pub steps: u32,
}
