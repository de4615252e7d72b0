//! What two paths must agree in, and how closely.

/// What [`compare`](super::compare) holds to be the same, and how closely.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// In the first stream's units; [`Units::fine_tolerance`](crate::cl::Units::fine_tolerance) if there is none.
    pub tolerance: Option<f64>,
    /// For the tool axis, in degrees.
    pub angle: f64,
    /// The fraction by which feeds and spindle speeds may differ.
    pub rates: f64,
    /// Ignore feeds, rapids, tools and the spindle.
    pub path_only: bool,
    /// Compare the pecks of a hole too. Controls measure them from different levels.
    pub pecks: bool,
    /// Compare coolant, cutter compensation, tool length offsets, dwells, stops and work offsets too.
    pub commands: bool,
    /// Let the second stream be slower than the first, or give a rate where the first has none.
    pub(crate) may_be_slower: bool,
    /// The fraction of the tolerance by which the chords of arcs may be off.
    pub(crate) chord_share: f64,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            tolerance: None,
            angle: 0.05,
            rates: 0.02,
            path_only: false,
            pecks: false,
            commands: false,
            may_be_slower: false,
            chord_share: 0.01,
        }
    }
}
