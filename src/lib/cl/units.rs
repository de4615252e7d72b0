//! Inches and millimetres.

/// The unit of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Units {
    /// 25.4 mm. Surface speeds are then in feet.
    #[default]
    #[value(aliases = ["in", "inches"], help = None)]
    Inch,
    /// Surface speeds are then in metres.
    #[value(name = "mm", help = None)]
    Millimetre,
}

impl Units {
    /// How many are in one unit.
    pub fn millimetres(self) -> f64 {
        match self {
            Units::Inch => 25.4,
            Units::Millimetre => 1.0,
        }
    }

    /// `length`, given in these units, in `other` units. Exact where they are the same.
    pub fn convert(self, length: f64, other: Units) -> f64 {
        if self == other { length } else { length * self.millimetres() / other.millimetres() }
    }

    /// The length that surface speeds count in: a foot or a metre.
    pub(crate) fn surface_length(self) -> f64 {
        if self == Units::Inch { 12.0 } else { 1000.0 }
    }

    /// The tolerance of a tool that is given none: finer than machines cut.
    pub fn fine_tolerance(self) -> f64 {
        if self == Units::Inch { 0.0001 } else { 0.002 }
    }

    /// How far an arc of this radius may end from where its sweep leads: what a file of few decimals needs.
    pub(crate) fn arc_slack(self, radius: f64) -> f64 {
        let least = if self == Units::Inch { 0.001 } else { 0.01 };
        least + (1e-3 * radius).min(4.0 * least)
    }

    /// `inch` or `mm`.
    pub fn name(self) -> &'static str {
        match self {
            Units::Inch => "inch",
            Units::Millimetre => "mm",
        }
    }
}
