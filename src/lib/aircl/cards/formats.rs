//! The order of the cards in each of TAPE4's seven formats.

use super::fields::{Field, Layout, Notation, Value};
use super::reader::{CardReader, count};
use crate::aircl::input::{Component, Side};
use crate::diag::Diagnostic;
use crate::geom::sin_cos;
use std::collections::VecDeque;

const F10_6: [Field; 4] = [Field::Real(6); 4];
const F10_5: [Field; 8] = [Field::Real(5); 8];
const F10_4: [Field; 7] = [Field::Real(4); 7];
const SIDES: [Side; 2] = [Side::Upper, Side::Lower];

/// A section as the cards have it.
pub struct RawSection {
    pub station: Value,
    /// The upper points and the lower, by [`Side`].
    pub sides: [Vec<[Value; 2]>; 2],
    pub elliptic: bool,
}

impl RawSection {
    fn at(station: Value) -> RawSection {
        RawSection { station, sides: [vec![], vec![]], elliptic: false }
    }

    /// Adds an upper point and a lower from the four numbers that give them. A free-format card may lack the last two.
    fn push(&mut self, values: &[Value]) {
        for (side, first) in self.sides.iter_mut().zip([0, 2]) {
            side.push([first, first + 1].map(|n| values.get(n).copied().unwrap_or(Value::missing(values[0].span))));
        }
    }
}

/// Reads the sections of one component.
pub struct SectionReader<'a, 'b> {
    pub reader: &'a mut CardReader<'b>,
    pub component: Component,
    /// The side that is cut.
    pub side: Side,
    pub sections: usize,
    /// The number of points on each section, in formats 1 to 4.
    pub points: usize,
}

type Read<T> = Result<T, Diagnostic>;

impl SectionReader<'_, '_> {
    pub fn read(&mut self, format: usize) -> Read<Vec<RawSection>> {
        let numbers = 1..=self.sections;
        match (format, self.component) {
            (1, _) => numbers.map(|number| self.point_to_a_card(number)).collect(),
            (2, _) => self.side_after_side(),
            (4, Component::Fuselage) => numbers.map(|number| self.ellipse(number)).collect(),
            (3 | 4, _) => self.two_points_to_a_card(),
            _ => numbers.map(|number| self.counted(format, number)).collect(),
        }
    }

    /// The next card, all of whose fields are needed. A free-format one may leave off those after the first `least`.
    fn record(&mut self, fields: &[Field], least: usize, what: &dyn Fn() -> String) -> Read<Vec<Value>> {
        let fits = |given| (least..=fields.len()).contains(&given);
        let mut values =
            self.reader.card(&Layout { fields, used: fields.len(), needed: &|_| true, fits: &fits, what })?;
        values.resize(fields.len(), Value { number: 0.0, written: Notation::Blank, span: values[0].span });
        Ok(values)
    }

    fn stations(&mut self) -> Read<Vec<RawSection>> {
        let what = || format!("{} stations of the {}s", self.component.axis_letters()[0], self.component.section());
        Ok(self.reader.list(&F10_5, self.sections, true, &what)?.into_iter().map(RawSection::at).collect())
    }

    /// One coordinate of every point of a section, for one side or for both.
    fn row(&mut self, fields: &[Field], axis: char, side: Option<Side>, number: usize) -> Read<Vec<Value>> {
        let which = side.map_or(String::new(), |side| format!("{} ", side.word()));
        let what = || format!("{which}{axis} values of {} {number}", self.component.section());
        self.reader.list(fields, self.points, side.is_none_or(|side| side == self.side), &what)
    }

    fn rows(&mut self, fields: &[Field], side: Option<Side>, number: usize) -> Read<Vec<[Value; 2]>> {
        let across = self.row(fields, self.component.axis_letters()[1], side, number)?;
        Ok(paired(&across, self.row(fields, 'Z', side, number)?))
    }

    /// A card with an upper and a lower pair for each of `points` points, from point `first` on.
    fn pairs(&mut self, fields: &[Field], points: usize, first: usize, number: usize) -> Read<Vec<Value>> {
        let (side, used, axis, section) =
            (self.side, 4 * points, self.component.axis_letters()[1], self.component.section());
        let what = || {
            let which = if points == 1 { format!("point {first}") } else { format!("point {first} and the next") };
            format!("upper {axis}, upper Z, lower {axis} and lower Z of {which} of {section} {number}")
        };
        let fits = |given| given == used || side == Side::Upper && given == used - 2;
        let needed = |index: usize| SIDES[index / 2 % 2] == side;
        self.reader.card(&Layout { fields, used, needed: &needed, fits: &fits, what: &what }).map_err(|error| {
            if side == Side::Lower {
                error.help("the lower surface is cut, unless the DECK has UPRSRF=T")
            } else {
                error
            }
        })
    }

    /// Format 1.
    fn point_to_a_card(&mut self, number: usize) -> Read<RawSection> {
        let component = self.component;
        let what = || format!("the {} of {} {number}", component.axis_letters()[0], component.section());
        let mut given = RawSection::at(self.record(&F10_6[..1], 1, &what)?[0]);
        for point in 1..=self.points {
            given.push(&self.pairs(&F10_6, 1, point, number)?);
        }
        Ok(given)
    }

    /// Format 2. A file that is only for the upper surface may stop after it.
    fn side_after_side(&mut self) -> Read<Vec<RawSection>> {
        let mut sections = self.stations()?;
        for side in SIDES {
            if side == Side::Lower && self.side == Side::Upper && self.reader.is_empty() {
                break;
            }
            for (given, number) in sections.iter_mut().zip(1..) {
                given.sides[side as usize] = self.rows(&F10_5, Some(side), number)?;
            }
        }
        Ok(sections)
    }

    /// Format 3.
    fn two_points_to_a_card(&mut self) -> Read<Vec<RawSection>> {
        let (mut sections, mut waiting) = (self.stations()?, VecDeque::new());
        for (given, number) in sections.iter_mut().zip(1..) {
            let packed = self.reader.conventions.packed && number < self.sections;
            for point in 1..=self.points {
                if waiting.is_empty() {
                    let points = if point < self.points || packed { 2 } else { 1 };
                    waiting.extend(self.pairs(&F10_5, points, point, number)?);
                }
                given.push(&waiting.drain(..waiting.len().min(4)).collect::<Vec<_>>());
            }
        }
        Ok(sections)
    }

    /// Format 4's bulkheads.
    fn ellipse(&mut self, number: usize) -> Read<RawSection> {
        let values = self.record(&F10_6, 3, &|| format!("the X, width, height and offset of bulkhead {number}"))?;
        let (width, height, offset) = (values[1], values[2], values[3]);
        if height.number < 0.0 {
            return Err(Diagnostic::error("an ellipse's height cannot be negative")
                .at(height.span)
                .help("it is the semi-axis, and serves for both sides"));
        }
        let quarter = |up: f64| {
            let point = |step: usize| {
                let (sin, cos) = sin_cos(90.0 * step as f64 / (self.points - 1) as f64);
                let z = Value { number: offset.number + up * height.number * cos, written: Notation::Plain, ..height };
                [Value { number: width.number * sin, ..width }, z]
            };
            (0..self.points).map(point).collect()
        };
        Ok(RawSection { station: values[0], sides: [1.0, -1.0].map(quarter), elliptic: true })
    }

    /// Formats 5, 6 and 7, in which each section has its own count of points.
    fn counted(&mut self, format: usize, number: usize) -> Read<RawSection> {
        let head = [Field::Real(4), Field::Count, Field::Real(4)];
        let values = match self.component {
            Component::Fuselage => {
                self.record(&head[..2], 2, &|| format!("the X and the point count of bulkhead {number}"))
            }
            Component::Wing => {
                self.record(&head, 2, &|| format!("the Y, point count and reference X of chord {number}"))
            }
        }?;
        let (points, span) = count(values[1], "the count of points")?;
        if points == 0 {
            return Err(Diagnostic::error(format!("{} {number} has no points", self.component.section()))
                .at(span)
                .help("their count follows the station, in columns 11 to 15"));
        }
        self.points = points;
        let mut given = RawSection::at(values[0]);
        let shared =
            if format == 6 { self.row(&F10_4, self.component.axis_letters()[1], None, number)? } else { vec![] };
        for side in SIDES {
            given.sides[side as usize] = match format {
                5 if side != self.side => vec![],
                5 => self.rows(&F10_4, None, number)?,
                6 => paired(&shared, self.row(&F10_4, 'Z', Some(side), number)?),
                _ => self.rows(&F10_4, Some(side), number)?,
            };
        }
        if let Some(reference) = values.get(2) {
            given.sides.iter_mut().flatten().for_each(|[x, _]| x.number += reference.number);
        }
        Ok(given)
    }
}

fn paired(across: &[Value], heights: Vec<Value>) -> Vec<[Value; 2]> {
    across.iter().zip(heights).map(|(&across, z)| [across, z]).collect()
}
