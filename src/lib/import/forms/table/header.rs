//! Finds a table's header, and the columns that it names.

use super::column::{Column, TIP, name_and_unit};
use crate::cl::Units;
use crate::diag::{Outcome, refuse};
use crate::import::builder::units;
use std::borrow::Cow;

/// The header must be within this many lines of the top. Titles and notes may stand above it.
const MOST_ABOVE: usize = 100;

pub struct Header {
    /// Counting from 1.
    line: u32,
    separator: char,
    /// The column of each cell, where that is known.
    columns: Vec<Option<Column>>,
    /// The cells that name no column, repeat one, or have a unit that cannot be used.
    unknown: Vec<String>,
    units: Option<Units>,
}

fn cells(line: &str, separator: char) -> Vec<Cow<'_, str>> {
    if separator == ' ' {
        return line.split_whitespace().map(Into::into).collect();
    }
    if !line.contains('"') {
        return line.split(separator).map(|cell| cell.trim().into()).collect();
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(separator as u8)
        .buffer_capacity(256)
        .from_reader(line.as_bytes());
    let row = reader.records().next().and_then(Result::ok).unwrap_or_default();
    row.iter().map(|cell| cell.trim().trim_matches('"').to_owned().into()).collect()
}

impl Header {
    /// The first line that names x, y and z.
    pub fn find(head: &str) -> Option<Header> {
        let read = |separator: char, (text, line): (&str, u32)| {
            let mut header = Header { line, separator, columns: vec![], unknown: vec![], units: None };
            cells(text, separator).iter().for_each(|cell| header.add(cell.to_lowercase()));
            // With blanks as separators, a sentence that mentions x, y and z must not pass for a header.
            let plain = separator != ' ' || header.unknown.len() < 2 && !text.trim_start().starts_with('#');
            let names = |column| {
                header.columns.contains(&Some(column))
                    || header.unknown.iter().any(|other| Column::of(other) == Some(column))
            };
            (plain && TIP.into_iter().all(names)).then_some(header)
        };
        let lines = || head.lines().zip(1..).take(MOST_ABOVE);
        let complete = |header: &Header| TIP.into_iter().all(|column| header.columns.contains(&Some(column)));
        let delimited =
            || lines().flat_map(|line| [',', ';', '\t'].into_iter().filter_map(move |separator| read(separator, line)));
        delimited()
            .find(complete)
            .or_else(|| lines().filter_map(|line| read(' ', line)).find(complete))
            .or_else(|| delimited().next())
    }

    fn add(&mut self, cell: String) {
        let (name, unit) = name_and_unit(&cell);
        let unit = unit.trim_matches(['(', ')', '[', ']', ' ']);
        let unit = units::named(unit.trim_end_matches("/min").trim_end_matches("_min"))
            .or(units::of_feed_word(unit).filter(|word| word.0.ends_with('M')).map(|word| word.1));
        let column = Column::of(&cell).filter(|_| {
            name.len() == cell.len() || unit.is_some() && self.units.is_none_or(|units| Some(units) == unit)
        });
        self.units = self.units.or(unit.filter(|_| column.is_some()));
        if column.is_none() && !cell.is_empty() || column.is_some() && self.columns.contains(&column) {
            self.unknown.push(cell);
        }
        self.columns.push(column);
    }

    pub fn line(&self) -> u32 {
        self.line
    }

    pub fn separator(&self) -> char {
        self.separator
    }

    pub fn columns(&self) -> &[Option<Column>] {
        &self.columns
    }

    /// The units that a name such as `X (mm)` states.
    pub fn units(&self) -> Option<Units> {
        self.units
    }

    /// Splits a row as the header was split.
    pub fn cells<'a>(&self, line: &'a str) -> Vec<Cow<'a, str>> {
        cells(line, self.separator)
    }

    /// The names of the columns that are left out. It is an error if one of them could move the tool.
    pub fn ignored_columns(&self) -> Outcome<&[String]> {
        let may_move = |name: &&String| {
            matches!(name.split(['(', '[', '_', ' ']).next(), Some("a" | "b" | "c" | "rapid"))
                || Column::of(name).is_some_and(|column| column != Column::Line)
        };
        let Some(name) = self.unknown.iter().find(may_move) else { return Ok(&self.unknown) };
        refuse(
            format!("the column `{name}` may move the tool, and is not understood"),
            "name each column once, all in mm or all in inches; a tool axis is i, j and k, and a rapid has `rapid` under move",
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_is_found_below_a_title() {
        let header = Header::find("The x y z of run 7\nZ (mm);Note;X;Y\n").unwrap();
        assert_eq!((header.line(), header.separator(), header.units()), (2, ';', Some(Units::Millimetre)));
        assert_eq!(header.columns(), [Some(Column::Z), None, Some(Column::X), Some(Column::Y)]);
        assert_eq!(header.ignored_columns().unwrap(), ["note"]);
    }
}
