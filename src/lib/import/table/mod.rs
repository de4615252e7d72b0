//! Tables of points, with a header: what `cl-print --format csv` writes, and what spreadsheets save.

mod header;

pub use header::{clues, has_header};

use super::decimals::Decimals;
use super::path::{Path, unit_vector};
use super::{Form, Outcome, refuse, unreadable};
use crate::cl::{Body, Cycle, CycleKind, Feed, Retract, Source, Units};
use crate::diag::Place;
use crate::geom::{Arc, Pose, Vec3};
use crate::text::Lines;
use header::{AXIS, CENTRE, COLUMNS, DEPTH, FEED, Header, LINE, MOVE, NORMAL, SWEEP, TIP, cells, column_of};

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
