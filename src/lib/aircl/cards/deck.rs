//! The variables of the namelist: their defaults, their ranges and what they mean.

use super::card::CardFile;
use super::namelist::{self, Setting, Token};
use super::{FARTHEST, MOST_COUNT, after_namelist, report};
use crate::aircl::input::{Deck, Interpolation, Side};
use crate::diag::{Diagnostic, Failed, Log, Span, nearest};
use crate::geom::Vec3;
use crate::surfacing::MOST_POINTS;
use crate::text::Exact;
use std::collections::BTreeMap;

/// The highest degree of an interpolating polynomial.
const HIGHEST_DEGREE: f64 = 30.0;
/// INTYP(1) for a spline through the points as they are given.
pub const SPLINE_AS_GIVEN: f64 = -99.0;

#[derive(Clone, Copy)]
enum Kind {
    Logical,
    /// A whole number between these bounds, inclusive.
    Whole(f64, f64),
    Real(f64, f64),
}

/// A name, a kind and a default for each element. True is 1.
type Variable = (&'static str, Kind, &'static [f64]);

const COUNT: Kind = Kind::Whole(0.0, MOST_COUNT as f64);
const COORDINATE: Kind = Kind::Real(-FARTHEST, FARTHEST);
const FEED: Kind = Kind::Real(0.001, 100_000.0);
const ANGLE: Kind = Kind::Real(-720.0, 720.0);

const VARIABLES: &[Variable] = &[
    ("INTYP", Kind::Whole(SPLINE_AS_GIVEN, HIGHEST_DEGREE), &[0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
    ("NPSW", COUNT, &[100.0]),
    ("NPSF", COUNT, &[25.0]),
    ("SETPT", COORDINATE, &[0.0; 3]),
    ("FDRATE", FEED, &[10.0]),
    ("CUTRAD", Kind::Real(0.0001, 1000.0), &[0.5]),
    ("RAPID", FEED, &[60.0]),
    ("WING", Kind::Logical, &[1.0]),
    ("FUSLG", Kind::Logical, &[1.0]),
    ("TRIM", Kind::Logical, &[0.0]),
    ("UPRSRF", Kind::Logical, &[0.0]),
    ("LWRSRF", Kind::Logical, &[1.0]),
    ("IPRNT", Kind::Whole(-(MOST_COUNT as f64), MOST_COUNT as f64), &[0.0; 10]),
    ("SCALE", Kind::Real(0.0001, 10_000.0), &[1.0]),
    ("ZSTEP", Kind::Real(0.0001, FARTHEST), &[0.2]),
    ("SCLPHT", Kind::Real(0.000_001, 1000.0), &[0.01]),
    ("NCLW", COUNT, &[0.0]),
    ("NCLF", COUNT, &[0.0]),
    ("CLRPLN", COORDINATE, &[0.0]),
    ("XYANGL", ANGLE, &[0.0]),
    ("YZANGL", ANGLE, &[0.0]),
    ("ZXANGL", ANGLE, &[0.0]),
    ("TOLRNC", Kind::Real(0.0, 1000.0), &[0.0]),
];

/// Reads the namelist, the postprocessor card and the wing interpolation cards.
pub fn read_deck(name: &str, bytes: &[u8], log: &mut Log) -> Result<Deck, Failed> {
    let file = CardFile::open(name, bytes, log)?;
    let (cards, mut values) = (file.cards(), Values::default());
    let deck = namelist::read(&cards, &mut values.messages).map(|namelist| {
        for setting in &namelist.settings {
            let outcome = values.set(setting);
            values.messages.extend(outcome.err());
        }
        let mut deck = values.deck(namelist.opening);
        after_namelist::read(namelist.rest, &mut deck, &mut values.messages);
        deck
    });
    report(values.messages, log)?;
    Ok(deck?)
}

#[derive(Default)]
struct Values {
    /// The values that the namelist gives, by name and element, counting from 0.
    given: BTreeMap<(&'static str, usize), (f64, Span)>,
    messages: Vec<Diagnostic>,
}

fn variable(name: &str) -> Option<&'static Variable> {
    VARIABLES.iter().find(|variable| variable.0 == name)
}

fn unknown(name: &str, span: Span) -> Diagnostic {
    let names = || VARIABLES.iter().map(|variable| variable.0);
    let help = match nearest(name, names()) {
        Some(meant) => format!("did you mean {meant}?"),
        None => format!("the variables are {}", names().collect::<Vec<_>>().join(", ")),
    };
    Diagnostic::error(format!("the namelist has no variable {name}")).at(span).help(help)
}

impl Kind {
    fn read(self, name: &str, token: Token) -> Result<f64, Diagnostic> {
        let wrong = |what: &str| Diagnostic::error(format!("{name} must be {what}, not {}", token.text)).at(token.span);
        let (Kind::Whole(least, most) | Kind::Real(least, most)) = self else {
            return token.logical().map(f64::from).ok_or_else(|| wrong("T or F"));
        };
        match token.number() {
            None => Err(wrong("a number")),
            Some(value) if matches!(self, Kind::Whole(..)) && value.fract() != 0.0 => Err(wrong("a whole number")),
            Some(value) if (least..=most).contains(&value) => Ok(value),
            Some(_) => Err(wrong(&format!("from {} to {}", Exact(least), Exact(most)))),
        }
    }
}

impl Values {
    fn set(&mut self, setting: &Setting) -> Result<(), Diagnostic> {
        let (written, span) = (setting.name.text.to_ascii_uppercase(), setting.name.span);
        let &(name, kind, defaults) = variable(&written).ok_or_else(|| unknown(&written, span))?;
        let (size, first) = (defaults.len(), setting.first.unwrap_or(1));
        let last = setting.last.unwrap_or(size);
        if size == 1 && setting.first.is_some() {
            return Err(Diagnostic::error(format!("{name} is not an array")).at(span).help("leave out the brackets"));
        }
        if first == 0 || first > last || last > size {
            return Err(Diagnostic::error(format!("the elements of {name} are numbered from 1 to {size}")).at(span));
        }
        let mut next = first - 1;
        for repeat in &setting.values {
            let (elements, token) = (next..next + repeat.times, repeat.value);
            next = elements.end;
            if token.text.is_empty() {
                continue;
            }
            if elements.end > last {
                let room = if size == 1 { "takes one value".into() } else { format!("ends at {name}({last})") };
                return Err(Diagnostic::error(format!("`{}` is too many values for {name}, which {room}", token.text))
                    .at(token.span)
                    .help("each name needs its =, and decimals follow a point, not a comma"));
            }
            let value = kind.read(name, token)?;
            for element in elements {
                let span = if size == 1 { span.to(token.span) } else { token.span };
                if let Some((_, before)) =
                    self.given.insert((name, element), (value, span)).filter(|old| old.0 != value)
                {
                    let warning = Diagnostic::warning(format!("{name} is given twice, and the later value is used"));
                    self.messages.push(warning.at(span).also(before, "the earlier value"));
                }
            }
        }
        Ok(())
    }

    fn element(&self, name: &'static str, element: usize) -> f64 {
        let default = || variable(name).map_or(0.0, |variable| variable.2[element]);
        self.given.get(&(name, element)).map_or_else(default, |given| given.0)
    }

    fn value(&self, name: &'static str) -> f64 {
        self.element(name, 0)
    }

    fn is_true(&self, name: &'static str) -> bool {
        self.value(name) != 0.0
    }

    fn span(&self, name: &'static str, element: usize) -> Option<Span> {
        self.given.get(&(name, element)).map(|given| given.1)
    }

    /// Logs a message about a value that the namelist gives.
    fn report(&mut self, name: &'static str, element: usize, message: Diagnostic) {
        self.messages.push(message.at(self.span(name, element).unwrap_or_default()));
    }

    fn interpolation(&mut self, element: usize) -> Interpolation {
        let code = self.element("INTYP", element);
        if code < 0.0 && element > 0 {
            self.report("INTYP", element, Diagnostic::error("only INTYP(1) may be negative"));
        } else if code < -HIGHEST_DEGREE && code != SPLINE_AS_GIVEN {
            let error = Diagnostic::error(format!("a polynomial's degree is at most {HIGHEST_DEGREE}"));
            self.report("INTYP", element, error.help("-99 asks for a spline"));
        }
        match code.abs() as usize {
            0 | 99 => Interpolation::Spline,
            1 => Interpolation::Linear,
            degree => Interpolation::Polynomial(degree),
        }
    }

    /// NCLW or NCLF, of which 0 asks for the default.
    fn points(&mut self, name: &'static str) -> Option<usize> {
        let count = self.value(name) as usize;
        if count == 1 {
            self.report(name, 0, Diagnostic::error(format!("{name} must be 2 or more: a pass has two ends")));
        }
        (count > 0).then_some(count)
    }

    fn side(&mut self) -> Side {
        let (upper, lower) = (self.is_true("UPRSRF"), self.is_true("LWRSRF"));
        if upper == lower && self.span("UPRSRF", 0).and(self.span("LWRSRF", 0)).is_some() {
            let warning = Diagnostic::warning("UPRSRF and LWRSRF are the same, so the upper surface is cut");
            self.report("LWRSRF", 0, warning.help("a run cuts one side; set one of them true"));
        }
        if lower && !upper { Side::Lower } else { Side::Upper }
    }

    fn check(&mut self) {
        let (scallop, radius) = (self.value("SCLPHT"), self.value("CUTRAD"));
        if scallop > radius {
            let error = Diagnostic::error(format!("SCLPHT, {scallop}, is more than CUTRAD, {radius}"));
            let name = if self.span("SCLPHT", 0).is_some() { "SCLPHT" } else { "CUTRAD" };
            self.report(name, 0, error.help("a ball leaves no scallop higher than its radius; lower SCLPHT"));
        }
        for (passes, points) in [("NPSW", "NCLW"), ("NPSF", "NCLF")] {
            if self.value(passes) * self.value(points) > MOST_POINTS as f64 && self.value("TOLRNC") == 0.0 {
                let error = Diagnostic::error(format!("{passes} times {points} is over {MOST_POINTS} points"));
                self.report(points, 0, error.help("ask for fewer; points are added wherever the surface needs them"));
            }
        }
        for element in 5..10 {
            if self.element("INTYP", element) != 0.0 {
                self.report("INTYP", element, Diagnostic::warning("only INTYP(1) to INTYP(5) have an effect"));
            }
        }
        for element in [0, 9] {
            if self.element("IPRNT", element) != 0.0 {
                self.report("IPRNT", element, Diagnostic::warning("only IPRNT(2) to IPRNT(9) have an effect"));
            }
        }
    }

    fn deck(&mut self, span: Span) -> Deck {
        self.check();
        let place =
            |&(name, _, defaults): &Variable| Some((name, (0..defaults.len()).find_map(|n| self.span(name, n))?));
        let given = VARIABLES.iter().filter_map(place).collect();
        Deck {
            along_chords: self.interpolation(0),
            along_span: self.interpolation(1),
            along_bulkheads: self.interpolation(2),
            along_streamlines: self.interpolation(3),
            along_intersection: self.interpolation(4),
            chords_as_given: self.value("INTYP") < 0.0,
            least_wing_passes: (self.value("NPSW") as usize).max(2),
            least_fuselage_passes: (self.value("NPSF") as usize).max(2),
            points_along_span: self.points("NCLW"),
            points_along_streamlines: self.points("NCLF"),
            set_point: Vec3::from_fn(|axis, _| self.element("SETPT", axis)),
            feed: self.value("FDRATE"),
            rapid_feed: self.value("RAPID"),
            cutter_radius: self.value("CUTRAD"),
            cut_wing: self.is_true("WING"),
            cut_fuselage: self.is_true("FUSLG"),
            trim: self.is_true("TRIM"),
            side: self.side(),
            print: std::array::from_fn(|element| self.element("IPRNT", element) as i64),
            scale: self.value("SCALE"),
            z_step: self.value("ZSTEP"),
            scallop: self.value("SCLPHT"),
            clearance: self.span("CLRPLN", 0).map(|_| self.value("CLRPLN")),
            angles: ["XYANGL", "YZANGL", "ZXANGL"].map(|name| self.value(name)),
            tolerance: self.value("TOLRNC"),
            machine: ("SUNTRN".into(), 2.0),
            wing_segments: vec![],
            given,
            span,
        }
    }
}
