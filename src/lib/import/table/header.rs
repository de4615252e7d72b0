//! Finding a table's header, and the columns that it names.

use crate::cl::Units;
use crate::import::units::{self, Clues};
use std::borrow::Cow;

/// Lines of titles and notes that may stand above the header.
const MOST_ABOVE: usize = 100;

/// The columns, each with its other names.
pub const COLUMNS: [&[&str]; 17] = [
    &["move", "type"],
    &["x"],
    &["y"],
    &["z"],
    &["i"],
    &["j"],
    &["k"],
    &["feed", "f", "feedrate", "feed rate", "feed_rate"],
    &["cx"],
    &["cy"],
    &["cz"],
    &["nx"],
    &["ny"],
    &["nz"],
    &["sweep"],
    &["depth"],
    &["line"],
];
pub const MOVE: usize = 0;
pub const TIP: usize = 1;
pub const AXIS: usize = 4;
pub const FEED: usize = 7;
pub const CENTRE: usize = 8;
pub const NORMAL: usize = 11;
pub const SWEEP: usize = 14;
pub const DEPTH: usize = 15;
pub const LINE: usize = 16;

pub struct Header {
    /// Counting from 1.
    pub line: u32,
    pub separator: char,
    /// For each cell, which of [`COLUMNS`] it is.
    pub columns: Vec<Option<usize>>,
    pub others: Vec<String>,
    pub units: Option<Units>,
}

pub fn cells(line: &str, separator: char) -> Vec<Cow<'_, str>> {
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
    pub fn find(head: &str) -> Option<Header> {
        let read = |separator: char, (text, line): (&str, u32)| {
            let mut header = Header { line, separator, columns: vec![], others: vec![], units: None };
            cells(text, separator).iter().for_each(|cell| header.add(cell.to_lowercase()));
            // Between blanks, a sentence about x, y and z would do as a header.
            let plain = separator != ' ' || header.others.len() < 2 && !text.trim_start().starts_with('#');
            let names = |column| {
                header.columns.contains(&Some(column))
                    || header.others.iter().any(|other| column_of(other) == Some(column))
            };
            (plain && (TIP..TIP + 3).all(names)).then_some(header)
        };
        let lines = || head.lines().zip(1..).take(MOST_ABOVE);
        let whole = |header: &Header| (TIP..TIP + 3).all(|column| header.columns.contains(&Some(column)));
        let parted =
            || lines().flat_map(|line| [',', ';', '\t'].into_iter().filter_map(move |separator| read(separator, line)));
        parted()
            .find(whole)
            .or_else(|| lines().filter_map(|line| read(' ', line)).find(whole))
            .or_else(|| parted().next())
    }

    fn add(&mut self, cell: String) {
        let (name, unit) = name_and_unit(&cell);
        let unit = unit.trim_matches(['(', ')', '[', ']', ' ']);
        let unit = units::named(unit.trim_end_matches("/min").trim_end_matches("_min"))
            .or(units::of_feed_word(unit).filter(|word| word.0.ends_with('M')).map(|word| word.1));
        let column = column_of(&cell).filter(|_| {
            name.len() == cell.len() || unit.is_some() && self.units.is_none_or(|units| Some(units) == unit)
        });
        self.units = self.units.or(unit.filter(|_| column.is_some()));
        if column.is_none() && !cell.is_empty() || column.is_some() && self.columns.contains(&column) {
            self.others.push(cell);
        }
        self.columns.push(column);
    }
}

fn column_named(name: &str) -> Option<usize> {
    COLUMNS.iter().position(|names| names.contains(&name.trim()))
}

/// A name may have its unit after it: `X (mm)`, `x_in`, `feed rate (mm/min)`.
fn name_and_unit(cell: &str) -> (&str, &str) {
    let ends = cell.match_indices(['(', '[', '_', ' ']).map(|(at, _)| at).take(3).chain([cell.len()]);
    let end = ends.filter(|&end| column_named(&cell[..end]).is_some()).last().unwrap_or(cell.len());
    (&cell[..end], cell.get(end + 1..).unwrap_or(""))
}

pub fn column_of(cell: &str) -> Option<usize> {
    column_named(name_and_unit(cell).0)
}

pub fn has_header(head: &str) -> bool {
    Header::find(head).is_some()
}

/// The units are stated by the header, or by a line `# units mm` above it.
pub fn clues(head: &str) -> Clues {
    let note = |line: &str| {
        units::named(line.strip_prefix('#')?.trim().strip_prefix("units")?.trim_matches([':', ' ', ',', ';', '\t']))
    };
    Clues { stated: Header::find(head).and_then(|header| header.units).or(head.lines().find_map(note)), feed: None }
}
