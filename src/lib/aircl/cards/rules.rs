//! The manual's rules for section data.

use super::fields::{Value, Written};
use super::formats::{Body, Given};
use crate::aircl::model::{Section, Side};
use crate::diag::Diagnostic;
use crate::geom::Vec2;
use crate::text::Rounded;

/// A coordinate may fall back by this many inches, as one printed with all its digits can.
const NOISE: f64 = 1e-9;

/// Makes one side of a body into sections.
pub struct Rules {
    body: Body,
    side: Side,
    /// What Z is multiplied by.
    up: f64,
    pub messages: Vec<Diagnostic>,
    mirrored: bool,
}

fn shown(value: f64) -> Rounded {
    Rounded(value, 9)
}

impl Rules {
    pub fn new(body: Body, side: Side, cut: Side) -> Rules {
        Rules { body, side, up: if cut == Side::Upper { 1.0 } else { -1.0 }, messages: vec![], mirrored: false }
    }

    fn points<'a>(&self, given: &'a Given) -> &'a [[Value; 2]] {
        &given.sides[self.side as usize]
    }

    /// Whether no section has any breadth, as when this side's columns are blank.
    pub fn is_void(&self, body: &[Given]) -> bool {
        body.iter().all(|given| self.points(given).windows(2).all(|pair| pair[0][0].number == pair[1][0].number))
    }

    /// The sections of the side that is not cut, or none if they are blank or unsound.
    pub fn far(mut self, body: &[Given]) -> Vec<Section> {
        let all = || body.iter().flat_map(|given| self.points(given));
        let unread = all().flatten().any(|value| value.number.is_nan());
        if unread || self.is_void(body) || all().all(|[_, z]| z.written == Written::Blank) {
            return vec![];
        }
        self.sections(body).ok().filter(|sections| pinch(sections).is_none()).unwrap_or_default()
    }

    /// The sections of the side that is cut.
    pub fn near(&mut self, body: &[Given]) -> Vec<Section> {
        let (Some(first), name) = (body.first(), self.body.section()) else { return vec![] };
        let which = match self.side {
            Side::Upper => "the DECK asks for the upper surface; LWRSRF=T alone asks for the lower",
            Side::Lower => "the lower surface is cut, unless the DECK has UPRSRF=T",
        };
        if self.is_void(body) {
            let message = format!("the cards give no {} surface for this {name} or any other", self.side.word());
            self.messages.push(Diagnostic::error(message).at(first.station.span).help(which));
            return vec![];
        }
        let sections = self.sections(body).map_err(|error| self.messages.push(error)).unwrap_or_default();
        if let Some(section) = pinch(&sections) {
            let warning = Diagnostic::warning(format!("this {name} is a point, though it lies between others"));
            self.messages.push(warning.at(section.span).help("blank cards are zeros"));
        }
        let rises = |section: &Section| section.points[section.points.len() - 1].y - section.points[0].y;
        let hollow = sections.iter().all(|s| rises(s) >= 0.0) && sections.iter().any(|s| rises(s) > 0.0);
        if self.body == Body::Fuselage && hollow {
            let message = format!("seen as the {} surface, the fuselage is hollow", self.side.word());
            self.messages.push(Diagnostic::warning(message).at(first.station.span).help(which));
        }
        sections
    }

    /// Stops at the first error, since a missing card would give one for every section after it.
    fn sections(&mut self, body: &[Given]) -> Result<Vec<Section>, Diagnostic> {
        let (name, axis) = (self.body.section(), self.body.axes()[0]);
        let mut sections: Vec<Section> = vec![];
        for (given, number) in body.iter().zip(1..) {
            let span = given.station.span;
            let station = if self.body == Body::Wing { self.absolute(given.station) } else { given.station.number };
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
        if y.number < -NOISE && !std::mem::replace(&mut self.mirrored, true) {
            let message = format!("this Y and any other negative Y of a {} is taken as positive", self.body.section());
            self.messages.push(Diagnostic::warning(message).at(y.span).help("the sections are of the right-hand half"));
        }
        y.number.abs()
    }

    fn outline(&mut self, given: &[[Value; 2]], number: usize) -> Result<Vec<Vec2>, Diagnostic> {
        let mut points = vec![];
        for &[across, z] in given {
            let across = if self.body == Body::Fuselage { self.absolute(across) } else { across.number };
            points.push(Vec2::new(across, self.up * z.number + 0.0));
        }
        let first = if self.body == Body::Wing { leading_edge(&points) } else { 0 };
        for index in first + 1..points.len() {
            let before = points[index - 1].x;
            if points[index].x < before - NOISE {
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
        points.dedup_by(|point, before| (*point - *before).norm() <= NOISE);
        Ok(points)
    }

    fn turns_back(&self, points: &[Vec2], index: usize, number: usize) -> Diagnostic {
        let (from, to) = (shown(points[index - 1].x), shown(points[index].x));
        let reversed = points.windows(2).all(|pair| pair[1].x <= pair[0].x);
        let (fault, help) = match self.body {
            Body::Wing => ("is out of order", "give its points from the leading edge to the trailing edge"),
            Body::Fuselage if reversed => {
                ("is out of order", "give its points from the top, or the bottom, to the side")
            }
            Body::Fuselage => ("has an undercut", "the cutter cannot reach under it; end the bulkhead at its widest"),
        };
        let (name, axis) = (self.body.section(), self.body.axes()[1]);
        Diagnostic::error(format!("{name} {number} {fault}: {axis} falls from {from} to {to}")).help(help)
    }
}

/// The point at which X stops falling and starts to rise; the first, if it never does rise.
fn leading_edge(points: &[Vec2]) -> usize {
    let Some(turn) = points.windows(2).position(|pair| pair[1].x > pair[0].x + NOISE) else { return 0 };
    points.iter().position(|point| point.x <= points[turn].x + NOISE).unwrap_or(turn)
}

/// A section that is a point, with wider ones on both sides of it.
fn pinch(sections: &[Section]) -> Option<&Section> {
    let is_wide = |section: &Section| section.points.len() > 1;
    let (first, last) = (sections.iter().position(is_wide)?, sections.iter().rposition(is_wide)?);
    sections[first..last].iter().find(|section| !is_wide(section))
}
