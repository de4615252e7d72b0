//! Checks the section data by the AIRCL manual's rules, and makes sections of it.

use super::fields::{Notation, Value};
use super::formats::RawSection;
use crate::aircl::input::{Component, Section, Side};
use crate::diag::Diagnostic;
use crate::geom::Vec2;
use crate::text::Rounded;

/// A coordinate may fall back by this many inches, since one that was printed with all its digits has rounding errors.
const ROUNDING_ERROR: f64 = 1e-9;

/// Makes the sections of one side of a component.
pub struct SectionBuilder {
    component: Component,
    side: Side,
    /// What Z is multiplied by.
    up: f64,
    pub messages: Vec<Diagnostic>,
    mirrored: bool,
}

fn shown(value: f64) -> Rounded {
    Rounded(value, 9)
}

impl SectionBuilder {
    pub fn new(component: Component, side: Side, cut: Side) -> SectionBuilder {
        SectionBuilder {
            component,
            side,
            up: if cut == Side::Upper { 1.0 } else { -1.0 },
            messages: vec![],
            mirrored: false,
        }
    }

    fn points<'a>(&self, given: &'a RawSection) -> &'a [[Value; 2]] {
        &given.sides[self.side as usize]
    }

    /// Whether no section has any breadth, as when this side's columns are blank.
    pub fn is_empty(&self, raw: &[RawSection]) -> bool {
        raw.iter().all(|given| self.points(given).windows(2).all(|pair| pair[0][0].number == pair[1][0].number))
    }

    /// The sections of the side that is not cut, or none if they are blank or invalid.
    pub fn far(mut self, raw: &[RawSection]) -> Vec<Section> {
        let all = || raw.iter().flat_map(|given| self.points(given));
        let unread = all().flatten().any(|value| value.number.is_nan());
        if unread || self.is_empty(raw) || all().all(|[_, z]| z.written == Notation::Blank) {
            return vec![];
        }
        self.sections(raw).ok().filter(|sections| pinched_section(sections).is_none()).unwrap_or_default()
    }

    /// The sections of the side that is cut.
    pub fn near(&mut self, raw: &[RawSection]) -> Vec<Section> {
        let (Some(first), name) = (raw.first(), self.component.section()) else { return vec![] };
        let which = match self.side {
            Side::Upper => "the DECK asks for the upper surface; LWRSRF=T alone asks for the lower",
            Side::Lower => "the lower surface is cut, unless the DECK has UPRSRF=T",
        };
        if self.is_empty(raw) {
            let message = format!("the cards give no {} surface for this {name} or any other", self.side.word());
            self.messages.push(Diagnostic::error(message).at(first.station.span).help(which));
            return vec![];
        }
        let sections = self.sections(raw).map_err(|error| self.messages.push(error)).unwrap_or_default();
        if let Some(section) = pinched_section(&sections) {
            let warning = Diagnostic::warning(format!("this {name} is a point, though it lies between others"));
            self.messages.push(warning.at(section.span).help("blank cards are zeros"));
        }
        let rises = |section: &Section| section.points[section.points.len() - 1].y - section.points[0].y;
        let hollow = sections.iter().all(|s| rises(s) >= 0.0) && sections.iter().any(|s| rises(s) > 0.0);
        if self.component == Component::Fuselage && hollow {
            let message = format!("seen as the {} surface, the fuselage is hollow", self.side.word());
            self.messages.push(Diagnostic::warning(message).at(first.station.span).help(which));
        }
        sections
    }

    /// Stops at the first error, since a missing card would give one for every section after it.
    fn sections(&mut self, raw: &[RawSection]) -> Result<Vec<Section>, Diagnostic> {
        let (name, axis) = (self.component.section(), self.component.axis_letters()[0]);
        let mut sections: Vec<Section> = vec![];
        for (given, number) in raw.iter().zip(1..) {
            let span = given.station.span;
            let station =
                if self.component == Component::Wing { self.absolute(given.station) } else { given.station.number };
            if let Some(before) = sections.last().filter(|before| station <= before.station) {
                let (here, there) = (shown(station), shown(before.station));
                let error = Diagnostic::error(format!("{name} {number}, at {axis} = {here}, is out of order")).at(span);
                let error = error.also(before.span, format!("the one before it is at {axis} = {there}"));
                return Err(error.help(format!("give the {name}s in ascending order, each at its own {axis}")));
            }
            let points = self.outline(self.points(given), number)?;
            sections.push(Section { station, points, elliptic: given.elliptic, span });
        }
        Ok(sections)
    }

    fn absolute(&mut self, y: Value) -> f64 {
        if y.number < -ROUNDING_ERROR && !std::mem::replace(&mut self.mirrored, true) {
            let message =
                format!("this Y and any other negative Y of a {} is taken as positive", self.component.section());
            self.messages.push(Diagnostic::warning(message).at(y.span).help("the sections are of the right-hand half"));
        }
        y.number.abs()
    }

    fn outline(&mut self, given: &[[Value; 2]], number: usize) -> Result<Vec<Vec2>, Diagnostic> {
        let mut points = vec![];
        for &[across, z] in given {
            let across = if self.component == Component::Fuselage { self.absolute(across) } else { across.number };
            points.push(Vec2::new(across, self.up * z.number + 0.0));
        }
        let first = if self.component == Component::Wing { leading_edge(&points) } else { 0 };
        for index in first + 1..points.len() {
            let before = points[index - 1].x;
            if points[index].x < before - ROUNDING_ERROR {
                return Err(self.turns_back(&points, index, number).at(given[index][0].span));
            }
            points[index].x = points[index].x.max(before);
        }
        if first > 0 {
            let which = if first == 1 { "the point".into() } else { format!("the {first} points") };
            let message = format!("chord {number} has its leading edge here, which leaves out {which} before it");
            self.messages.push(Diagnostic::warning(message).at(given[first][0].span));
        }
        points.drain(..first);
        points.dedup_by(|point, before| (*point - *before).norm() <= ROUNDING_ERROR);
        Ok(points)
    }

    fn turns_back(&self, points: &[Vec2], index: usize, number: usize) -> Diagnostic {
        let (from, to) = (shown(points[index - 1].x), shown(points[index].x));
        let reversed = points.windows(2).all(|pair| pair[1].x <= pair[0].x);
        let (fault, help) = match self.component {
            Component::Wing => ("is out of order", "give its points from the leading edge to the trailing edge"),
            Component::Fuselage if reversed => {
                ("is out of order", "give its points from the top, or the bottom, to the side")
            }
            Component::Fuselage => {
                ("has an undercut", "the cutter cannot reach under it; end the bulkhead at its widest")
            }
        };
        let (name, axis) = (self.component.section(), self.component.axis_letters()[1]);
        Diagnostic::error(format!("{name} {number} {fault}: {axis} falls from {from} to {to}")).help(help)
    }
}

/// The point at which X stops falling and starts to rise; the first, if it never does rise.
fn leading_edge(points: &[Vec2]) -> usize {
    let Some(turn) = points.windows(2).position(|pair| pair[1].x > pair[0].x + ROUNDING_ERROR) else { return 0 };
    points.iter().position(|point| point.x <= points[turn].x + ROUNDING_ERROR).unwrap_or(turn)
}

/// A section that is a point, with wider ones on both sides of it.
fn pinched_section(sections: &[Section]) -> Option<&Section> {
    let is_wide = |section: &Section| section.points.len() > 1;
    let (first, last) = (sections.iter().position(is_wide)?, sections.iter().rposition(is_wide)?);
    sections[first..last].iter().find(|section| !is_wide(section))
}
