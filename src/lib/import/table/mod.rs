//! Tables of points, with a header: what `cl-print --format csv` writes, and what spreadsheets save.

use super::decimals::Decimals;
use super::path::{Path, unit_vector};
use super::units::{self, Clues};
use super::{Form, Outcome, refuse, unreadable};
use crate::cl::{Body, Cycle, CycleKind, Feed, Retract, Source, Units};
use crate::diag::Place;
use crate::geom::{Arc, Pose, Vec3};
use crate::text::Lines;
use std::borrow::Cow;

/// Lines of titles and notes that may stand above the header.
const MOST_ABOVE: usize = 100;

/// The columns, each with its other names.
const COLUMNS: [&[&str]; 17] = [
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
const MOVE: usize = 0;
const TIP: usize = 1;
const AXIS: usize = 4;
const FEED: usize = 7;
const CENTRE: usize = 8;
const NORMAL: usize = 11;
const SWEEP: usize = 14;
const DEPTH: usize = 15;
const LINE: usize = 16;

struct Header {
    /// Counting from 1.
    line: u32,
    separator: char,
    /// For each cell, which of [`COLUMNS`] it is.
    columns: Vec<Option<usize>>,
    others: Vec<String>,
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
    fn find(head: &str) -> Option<Header> {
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

fn column_of(cell: &str) -> Option<usize> {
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

pub struct Table<'a> {
    lines: Lines<'a>,
    header: Header,
    decimals: Decimals,
    name: String,
    quote: String,
    feed: Option<f64>,
    cycle: Option<Cycle>,
}

/// A row's cells, by [`COLUMNS`].
struct Row {
    kind: String,
    numbers: [Option<f64>; COLUMNS.len()],
}

impl Row {
    fn number(&self, column: usize) -> Outcome<f64> {
        self.numbers[column]
            .map_or_else(|| refuse(format!("this row has no {}", COLUMNS[column][0]), "fill in its cell"), Ok)
    }

    fn vector(&self, first: usize) -> Outcome<Vec3> {
        Ok(Vec3::new(self.number(first)?, self.number(first + 1)?, self.number(first + 2)?))
    }
}

impl<'a> Table<'a> {
    pub fn new(lines: Lines<'a>, head: &str, name: &str) -> Outcome<Self> {
        let Some(header) = Header::find(head) else {
            return refuse(format!("{name} has no header that names x, y and z"), "put a line x,y,z above the points");
        };
        let numbers = head.lines().skip(header.line as usize).flat_map(|line| {
            let named = cells(line, header.separator).into_iter().zip(&header.columns);
            named.filter(|(_, column)| column.is_some() && !line.starts_with('#')).map(|(cell, _)| cell.into_owned())
        });
        let decimals = Decimals::new(header.separator, numbers);
        Ok(Table { lines, header, decimals, name: name.to_owned(), quote: String::new(), feed: None, cycle: None })
    }

    fn begin(&mut self, path: &mut Path) -> Outcome {
        let weighty = |name: &&String| {
            matches!(name.split(['(', '[', '_', ' ']).next(), Some("a" | "b" | "c" | "rapid"))
                || column_of(name).is_some_and(|column| column != LINE)
        };
        if let Some(name) = self.header.others.iter().find(weighty) {
            return refuse(
                format!("the column `{name}` may move the tool, and is not understood"),
                "name each column once, all in mm or all in inches; a tool axis is i, j and k, and a rapid has `rapid` under move",
            );
        }
        if !self.header.others.is_empty() {
            path.warn(
                "some columns are not known, and are left out",
                &format!("they are {}", self.header.others.join(", ")),
            );
        }
        if self.header.columns.contains(&Some(LINE)) {
            path.origin = Some(Place { source: 1, line: 0 });
            path.put(Body::Source(Source { name: format!("the source of {}", self.name), checksum: 0 }))?;
        }
        Ok(())
    }

    /// `None` for a blank row.
    fn row(&mut self, path: &mut Path) -> Outcome<Option<Row>> {
        let Header { separator, columns, .. } = &self.header;
        let cells = cells(&self.quote, *separator);
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        if filled == 0 || self.quote.trim_start().starts_with('#') && !is_formula_fault(&cells[0], filled) {
            return Ok(None);
        }
        if cells.len() < columns.iter().rposition(Option::is_some).map_or(0, |last| last + 1) {
            path.warn("this row has fewer cells than the header, and may have been cut short", "check it");
        }
        if filled > columns.len() {
            return refuse(
                format!("this row has {filled} cells, and the header has {}", columns.len()),
                "numbers with decimal commas need semicolons or tabs between them",
            );
        }
        let mut row = Row { kind: String::new(), numbers: [None; COLUMNS.len()] };
        for (cell, column) in cells.iter().zip(columns).filter(|(cell, _)| !cell.is_empty()) {
            match *column {
                Some(MOVE) => row.kind = cell.to_lowercase(),
                Some(column) => row.numbers[column] = Some(self.decimals.read(cell)?),
                None => {}
            }
        }
        let has = |columns: std::ops::Range<usize>| row.numbers[columns].iter().flatten().any(|&number| number != 0.0);
        let curved = has(CENTRE..NORMAL) || has(SWEEP..DEPTH);
        let kind = match &*row.kind {
            "" if curved => "arc",
            "" | "feed" | "cut" | "linear" | "g1" | "g01" => "feed",
            "g0" | "g00" => "rapid",
            kind => kind,
        };
        if curved && matches!(kind, "feed" | "rapid" | "from" | "hole") {
            return refuse(
                "this row has a centre or a sweep, and is no arc",
                "write `arc` under move, or empty those cells",
            );
        }
        if kind != "arc" && has(NORMAL..SWEEP) {
            path.warn("nx, ny and nz are an arc's normal, and are left out of other rows", "a tool axis is i, j and k");
        }
        if kind != "hole" && has(DEPTH..LINE) {
            path.warn("depth is a hole's, and is left out of other rows", "to drill, write `hole` under move");
        }
        Ok(Some(Row { kind: kind.to_owned(), ..row }))
    }

    fn follow(&mut self, row: &Row, path: &mut Path) -> Outcome {
        path.origin = path.origin.map(|place| Place { line: row.numbers[LINE].unwrap_or(0.0) as u32, ..place });
        let tilted = row.numbers[AXIS..AXIS + 3].iter().any(Option::is_some);
        let axis = if tilted { unit_vector(row.vector(AXIS)?, "the tool axis")? } else { Vec3::z() };
        let pose = Pose { tip: row.vector(TIP)?, axis };
        let feed = row.numbers[FEED].filter(|_| !matches!(&*row.kind, "rapid" | "from"));
        if feed.is_some_and(|feed| feed <= 0.0) {
            return refuse("a feed rate must be more than zero", "for a rapid, write `rapid` in a column named move");
        }
        if row.kind != "hole" && self.cycle.take().is_some() {
            path.put(Body::CycleOff)?;
        }
        if let Some(feed) = feed.filter(|&feed| row.kind != "hole" && self.feed.replace(feed) != Some(feed)) {
            path.put(Body::Feed(Feed::PerMinute(feed)))?;
        }
        path.rapid = row.kind == "rapid";
        match &*row.kind {
            "from" => path.set_out(pose),
            "rapid" | "feed" => path.goto(pose),
            "arc" => {
                let normal = unit_vector(row.vector(NORMAL)?, "the arc's normal")?;
                path.arc(
                    Arc { end: pose.tip, centre: row.vector(CENTRE)?, normal, sweep: row.number(SWEEP)? },
                    axis,
                    None,
                )
            }
            "hole" => self.drill(row.number(DEPTH)?, feed, path).and_then(|()| path.goto(pose)),
            other => {
                refuse(format!("`{other}` is not a kind of move"), "the kinds are from, rapid, feed, arc and hole")
            }
        }
    }

    fn drill(&mut self, depth: f64, feed: Option<f64>, path: &mut Path) -> Outcome {
        if depth < 0.0 {
            return refuse("a hole's depth cannot be negative", "it is measured down from the point");
        }
        path.warn(
            "a table gives only a hole's depth, so it is drilled in one stroke from 0.1 inch above its point",
            "for pecking or tapping, use cl-print's text form, which loses nothing",
        );
        let cycle = Cycle {
            kind: CycleKind::Drill,
            depth,
            clearance: Units::Inch.convert(0.1, path.units),
            retract: Retract::Start,
            feed: feed.map(Feed::PerMinute),
            dwell: 0.0,
            pecks: vec![],
        };
        if self.cycle.replace(cycle.clone()).as_ref() == Some(&cycle) { Ok(()) } else { path.put(Body::Cycle(cycle)) }
    }
}

/// Whether the first of `filled` cells is what a spreadsheet shows for a bad one, such as `#DIV/0!`, `#N/A` or `###`,
/// and so does not start a note.
fn is_formula_fault(cell: &str, filled: usize) -> bool {
    let name = cell.trim_start_matches('#');
    let is_name = name.starts_with(|c: char| c.is_uppercase() || c == '¡' || c == '¿')
        && !name.contains(|c: char| c.is_lowercase() || c == ' ');
    filled > 2 && (is_name || name.is_empty() && cell.len() > 2)
}

impl Form for Table<'_> {
    fn step(&mut self, path: &mut Path) -> Outcome<bool> {
        let Some(line) = self.lines.next_line().map_err(unreadable)? else {
            return self.cycle.take().map_or(Ok(()), |_| path.put(Body::CycleOff)).map(|()| false);
        };
        line.clone_into(&mut self.quote);
        path.here.line = self.lines.number();
        if path.here.line == self.header.line {
            self.begin(path)?;
        } else if path.here.line > self.header.line
            && let Some(row) = self.row(path)?
        {
            self.follow(&row, path)?;
        }
        Ok(true)
    }

    fn quote(&self) -> &str {
        &self.quote
    }
}
