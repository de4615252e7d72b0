//! Tables of points with a header, as `cl-print --format csv` writes and spreadsheets save.

mod column;
mod decimals;
mod header;
mod row;

use super::form::{Form, Progress};
use crate::cl::{Body, Cycle, CycleKind, Feed, Retract, Source, Units};
use crate::diag::{Outcome, Place, refuse, unreadable};
use crate::geom::{Arc, Pose, Vec3};
use crate::import::builder::units::{self, UnitClues};
use crate::import::builder::{Builder, unit_vector};
use crate::text::Lines;
use column::{CENTRE, Column, NORMAL, TIP, TOOL_AXIS};
use decimals::Decimals;
use header::Header;
use row::{MoveKind, Row};

/// The source number of the file that a `line` column refers to.
const ORIGINAL_SOURCE: u16 = 1;

/// Whether a file that starts with this text is a table.
pub fn has_header(head: &str) -> bool {
    Header::find(head).is_some()
}

pub struct TableForm<'a> {
    lines: Lines<'a>,
    header: Header,
    decimals: Decimals,
    name: String,
    current_line: String,
    /// The feed and the cycle in force. Each row repeats them, and a record is made only when they change.
    feed: Option<f64>,
    cycle: Option<Cycle>,
}

impl<'a> TableForm<'a> {
    pub fn new(lines: Lines<'a>, head: &str, name: &str) -> Outcome<Self> {
        let Some(header) = Header::find(head) else {
            return refuse(format!("{name} has no header that names x, y and z"), "put a line x,y,z above the points");
        };
        let numbers = head.lines().skip(header.line() as usize).flat_map(|line| {
            let named = header.cells(line).into_iter().zip(header.columns());
            named.filter(|(_, column)| column.is_some() && !line.starts_with('#')).map(|(cell, _)| cell.into_owned())
        });
        let decimals = Decimals::new(header.separator(), numbers);
        Ok(TableForm {
            lines,
            header,
            decimals,
            name: name.to_owned(),
            current_line: String::new(),
            feed: None,
            cycle: None,
        })
    }

    fn take_header(&mut self, out: &mut Builder) -> Outcome {
        let ignored = self.header.ignored_columns()?;
        if !ignored.is_empty() {
            out.warn("some columns are not known, and are left out", &format!("they are {}", ignored.join(", ")));
        }
        if self.header.columns().contains(&Some(Column::Line)) {
            out.lines().set_original(Place { source: ORIGINAL_SOURCE, line: 0 });
            out.put(Body::Source(Source { name: format!("the source of {}", self.name), checksum: 0 }))?;
        }
        Ok(())
    }

    fn take_row(&mut self, row: &Row, out: &mut Builder) -> Outcome {
        if out.is_printed() {
            out.lines()
                .set_original(Place { source: ORIGINAL_SOURCE, line: row.get(Column::Line).unwrap_or(0.0) as u32 });
        }
        let has_axis = TOOL_AXIS.into_iter().any(|column| row.get(column).is_some());
        let axis = if has_axis { unit_vector(row.vector(TOOL_AXIS)?, "the tool axis")? } else { Vec3::z() };
        let pose = Pose { tip: row.vector(TIP)?, axis };
        let feed = row.get(Column::Feed).filter(|_| !matches!(row.kind(), MoveKind::Rapid | MoveKind::From));
        if feed.is_some_and(|feed| feed <= 0.0) {
            return refuse("a feed rate must be more than zero", "for a rapid, write `rapid` in a column named move");
        }
        if row.kind() != MoveKind::Hole {
            self.end_cycle(out)?;
            if let Some(feed) = feed.filter(|&feed| self.feed.replace(feed) != Some(feed)) {
                out.put(Body::Feed(Feed::PerMinute(feed)))?;
            }
        }
        out.set_rapid(row.kind() == MoveKind::Rapid);
        match row.kind() {
            MoveKind::From => out.start_at(pose),
            MoveKind::Rapid | MoveKind::Feed => out.goto(pose),
            MoveKind::Arc => {
                let normal = unit_vector(row.vector(NORMAL)?, "the arc's normal")?;
                let (centre, sweep) = (row.vector(CENTRE)?, row.number(Column::Sweep)?);
                out.arc(Arc { end: pose.tip, centre, normal, sweep }, axis, None)
            }
            MoveKind::Hole => self.start_cycle(row.number(Column::Depth)?, feed, out).and_then(|()| out.goto(pose)),
        }
    }

    fn end_cycle(&mut self, out: &mut Builder) -> Outcome {
        self.cycle.take().map_or(Ok(()), |_| out.put(Body::CycleOff))
    }

    fn start_cycle(&mut self, depth: f64, feed: Option<f64>, out: &mut Builder) -> Outcome {
        if depth < 0.0 {
            return refuse("a hole's depth cannot be negative", "it is measured down from the point");
        }
        out.warn(
            "a table gives only a hole's depth, so it is drilled in one stroke from 0.1 inch above its point",
            "for pecking or tapping, use cl-print's text form, which loses nothing",
        );
        let cycle = Cycle {
            kind: CycleKind::Drill,
            depth,
            clearance: Units::Inch.convert(0.1, out.units().get()),
            retract: Retract::Start,
            feed: feed.map(Feed::PerMinute),
            dwell: 0.0,
            pecks: vec![],
        };
        if self.cycle.replace(cycle.clone()).as_ref() == Some(&cycle) { Ok(()) } else { out.put(Body::Cycle(cycle)) }
    }
}

impl Form for TableForm<'_> {
    /// The units are stated by the header, or by a line such as `# units mm`.
    fn unit_clues(&self, head: &str) -> UnitClues {
        let note = |line: &str| {
            units::named(line.strip_prefix('#')?.trim().strip_prefix("units")?.trim_matches([':', ' ', ',', ';', '\t']))
        };
        UnitClues {
            stated: self.header.units().or(head.lines().find_map(note)),
            feed: None,
            default: Units::Millimetre,
        }
    }

    fn step(&mut self, out: &mut Builder) -> Outcome<Progress> {
        let Some(line) = self.lines.next_line().map_err(unreadable)? else {
            return self.end_cycle(out).map(|()| Progress::Ended);
        };
        line.clone_into(&mut self.current_line);
        let number = self.lines.number();
        out.lines().set_input_line(number);
        if number == self.header.line() {
            self.take_header(out)?;
        } else if number > self.header.line()
            && let Some(row) = Row::read(&self.current_line, &self.header, &mut self.decimals, out)?
        {
            self.take_row(&row, out)?;
        }
        Ok(Progress::More)
    }

    fn current_line(&self) -> &str {
        &self.current_line
    }
}
