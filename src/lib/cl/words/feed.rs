//! FEDRAT, and the units of a feed.

use crate::cl::{Feed, Parameter, Units};
use crate::diag::Diagnostic;

/// Inches. A bare FEDRAT of more than this is for each minute, as the NBS manual says, whatever unit came before.
const COARSEST_FEED: f64 = 0.25;

/// A length unit, and whether it is for each revolution.
#[derive(Clone, Copy)]
struct FeedUnit(Units, bool);

/// A feed's unit holds until another is named.
pub struct FeedReader {
    /// The stream's.
    units: Units,
    unit: FeedUnit,
}

impl FeedReader {
    pub fn new(units: Units) -> FeedReader {
        FeedReader { units, unit: FeedUnit(units, false) }
    }

    /// A rate in the unit that `word` names, such as IPM.
    pub fn in_unit(&self, word: &str, rate: f64) -> Option<Feed> {
        self.unit_named(word).map(|unit| self.rate(rate, unit))
    }

    fn unit_named(&self, word: &str) -> Option<FeedUnit> {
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

    pub fn read(&mut self, parameters: &[Parameter]) -> Result<Feed, Diagnostic> {
        let unreadable = || {
            Diagnostic::error("this feed rate is not understood")
                .help("write FEDRAT/rate, with IPM, IPR, MMPM or MMPR if wanted")
        };
        let rate = match parameters {
            [Parameter::Number(rate)] => {
                self.unit.1 &= *rate <= Units::Inch.convert(COARSEST_FEED, self.unit.0);
                *rate
            }
            [Parameter::Number(rate), Parameter::Word(unit)] | [Parameter::Word(unit), Parameter::Number(rate)] => {
                self.unit = self.unit_named(unit).ok_or_else(unreadable)?;
                *rate
            }
            _ => return Err(unreadable()),
        };
        if rate > 0.0 { Ok(self.rate(rate, self.unit)) } else { Err("a feed rate must be more than zero".into()) }
    }
}
