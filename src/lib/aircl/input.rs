//! What DECK and TAPE4 say, once they have been read.

use crate::diag::Span;
use crate::geom::{Vec2, Vec3};

/// The DECK. Lengths are inches, and feeds inches a minute.
#[derive(Clone, Debug, PartialEq)]
pub struct Deck {
    /// INTYP(1) to INTYP(5).
    pub along_chords: Interpolation,
    pub along_span: Interpolation,
    pub along_bulkheads: Interpolation,
    pub along_streamlines: Interpolation,
    pub along_intersection: Interpolation,
    /// INTYP(1) is negative: the nth points of all chords belong together, whatever their spacing.
    pub chords_as_given: bool,
    /// NPSW and NPSF.
    pub least_wing_passes: usize,
    pub least_fuselage_passes: usize,
    /// NCLW and NCLF, if they are given.
    pub points_along_span: Option<usize>,
    pub points_along_streamlines: Option<usize>,
    pub set_point: Vec3,
    pub feed: f64,
    pub rapid_feed: f64,
    pub cutter_radius: f64,
    pub cut_wing: bool,
    pub cut_fuselage: bool,
    pub trim: bool,
    pub side: Side,
    /// IPRNT(1) to IPRNT(10).
    pub print: [i64; 10],
    pub scale: f64,
    pub z_step: f64,
    pub scallop: f64,
    /// CLRPLN, if it is given.
    pub clearance: Option<f64>,
    /// XYANGL, YZANGL and ZXANGL, in degrees.
    pub angles: [f64; 3],
    pub tolerance: f64,
    /// The postprocessor card's name and number.
    pub machine: (String, f64),
    /// The wing interpolation cards. If there are any, the last one ends at the last chord.
    pub wing_segments: Vec<WingSegment>,
    /// Where each variable that the namelist gives is, by its name in capitals.
    pub given: Vec<(&'static str, Span)>,
    /// The namelist's opening.
    pub span: Span,
}

impl Deck {
    /// Where a variable is given, or the namelist's opening if it is not.
    pub fn place_of(&self, variable: &str) -> Span {
        self.given.iter().rfind(|given| given.0 == variable).map_or(self.span, |given| given.1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    Spline,
    Linear,
    /// A polynomial of this degree, which is two or more.
    Polynomial(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Upper,
    Lower,
}

impl Side {
    pub fn word(self) -> &'static str {
        if self == Side::Upper { "upper" } else { "lower" }
    }
}

/// One of the two bodies of an aircraft model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Fuselage,
    Wing,
}

impl Component {
    pub fn name(self) -> &'static str {
        if self == Component::Fuselage { "fuselage" } else { "wing" }
    }

    /// What one of its sections is called.
    pub fn section(self) -> &'static str {
        if self == Component::Fuselage { "bulkhead" } else { "chord" }
    }

    /// The axis along which its sections are stationed, and the one that runs across each section. X is 0.
    pub fn axes(self) -> [usize; 2] {
        if self == Component::Fuselage { [0, 1] } else { [1, 0] }
    }

    /// The letters of [`Component::axes`].
    pub fn axis_letters(self) -> [char; 2] {
        self.axes().map(|axis| ['X', 'Y'][axis])
    }

    /// Where a point of the section at `station` is in space.
    pub fn in_space(self, station: f64, point: Vec2) -> Vec3 {
        match self {
            Component::Fuselage => Vec3::new(station, point.x, point.y),
            Component::Wing => Vec3::new(point.x, station, point.y),
        }
    }
}

/// A part of the span, as one wing interpolation card gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WingSegment {
    /// The chord at which it ends, counting from 0.
    pub last: usize,
    pub interpolation: Interpolation,
    pub points: usize,
    pub span: Span,
}

/// The sections of TAPE4. Z is negated for a lower surface, and SCALE is not applied yet.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub title: String,
    /// The side that is cut, facing +Z.
    pub near: Skin,
    /// The other side, facing -Z. A component is left out if the cards hold no valid data for it.
    pub far: Skin,
}

/// The upper or lower side of a model. Each list is empty, or has two sections or more at ascending stations.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Skin {
    pub bulkheads: Vec<Section>,
    pub chords: Vec<Section>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    /// A bulkhead's X, or a chord's Y.
    pub station: f64,
    /// A bulkhead's (Y, Z) with Y never falling, or a chord's (X, Z) from its leading edge with X never falling.
    /// No two neighbours are the same, so a section that is a point has one.
    pub points: Vec<Vec2>,
    /// Format 4: the points lie at equal steps of angle on a quarter ellipse.
    pub elliptic: bool,
    /// The field that gives the station.
    pub span: Span,
}
