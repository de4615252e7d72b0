//! What the cards say, apart from how they are punched.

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
    pub stretches: Vec<Stretch>,
    /// Where each variable that the namelist gives is, by its name in capitals.
    pub given: Vec<(&'static str, Span)>,
    /// The namelist's opening.
    pub span: Span,
}

impl Deck {
    /// Where a variable is given, or else where it would be.
    pub fn place_of(&self, variable: &str) -> Span {
        self.given.iter().rfind(|given| given.0 == variable).map_or(self.span, |given| given.1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    Spline,
    Linear,
    /// Of this degree, two or more.
    Polynomial(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Upper,
    Lower,
}

/// A wing interpolation card.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    /// The chord at which it ends, counting from 0.
    pub last: usize,
    pub interpolation: Interpolation,
    pub points: usize,
    pub span: Span,
}

/// TAPE4, with the manual's rules applied. Z is turned over for a lower surface; SCALE is not applied.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub title: String,
    /// The side that is cut, facing +Z.
    pub near: Skin,
    /// The other side, facing -Z. A body is left out if the cards hold no sound data for it.
    pub far: Skin,
}

/// Each list is empty, or has two sections or more at ascending stations.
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
