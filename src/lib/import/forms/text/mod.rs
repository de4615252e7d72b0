//! CL text in any dialect. This file reads its lines, and `dispatch` carries out the statements.

mod axis;
mod commands;
mod dispatch;
mod ending;
mod motion;

use super::form::{Form, Progress};
use crate::diag::{Outcome, unreadable};
use crate::import::builder::Builder;
use crate::import::builder::units::{self, UnitClues};
use crate::import::dialects::Quirks;
use crate::import::statement::{PlainGoto, join_lines, split_major};
use crate::text::Lines;
use dispatch::Dispatcher;

/// The most GOTO lines that are parsed at once.
const BATCH: usize = 32;

pub struct TextForm<'a> {
    lines: Lines<'a>,
    /// The first line of the current statement.
    first_line: String,
    /// The current statement with its continuation lines.
    joined: String,
    dispatcher: Dispatcher,
}

impl<'a> TextForm<'a> {
    pub fn new(lines: Lines<'a>, quirks: Box<dyn Quirks>) -> Self {
        TextForm { lines, first_line: String::new(), joined: String::new(), dispatcher: Dispatcher::new(quirks) }
    }

    /// Takes plain GOTOs straight from the line buffer, and stops after any that gives a message. True if there were any.
    fn plain_gotos(&mut self, out: &mut Builder) -> Outcome<bool> {
        let (text, first) = (self.lines.ahead(), self.lines.number());
        // All are parsed before any is used, so that the processor can overlap the divisions that parsing takes.
        let (mut points, mut ends) = ([PlainGoto::default(); BATCH], [0; BATCH + 1]);
        let mut count = 0;
        while count < BATCH
            && let Some([b'\n', rest @ ..]) = points[count].read(&text.as_bytes()[ends[count]..])
        {
            count += 1;
            ends[count] = text.len() - rest.len();
        }
        let (mut taken, mut outcome) = (0, Ok(()));
        while taken < count && outcome.is_ok() && !out.warnings().any_pending() {
            out.lines().set_input_line(first.saturating_add(taken as u32 + 1));
            outcome = self.dispatcher.goto(points[taken].numbers(), out);
            taken += 1;
        }
        if taken > 0 {
            text[ends[taken - 1]..ends[taken] - 1].clone_into(&mut self.first_line);
            self.lines.pass(ends[taken], out.place().line);
        }
        outcome.map(|()| taken > 0)
    }
}

impl Form for TextForm<'_> {
    fn unit_clues(&self, head: &str) -> UnitClues {
        let mut clues = UnitClues { stated: None, feed: None, default: self.dispatcher.rules().default_units };
        for (major, rest) in head.lines().map(|line| split_major(line.split('$').next().unwrap_or(""))) {
            match &*major {
                "UNITS" | "UNIT" => clues.stated = clues.stated.or(units::named(rest)),
                "FEDRAT" | "CYCLE" => clues.feed = clues.feed.or(rest.split(',').find_map(units::of_feed_word)),
                _ => {}
            }
        }
        clues
    }

    fn declares_sources(&self) -> bool {
        self.dispatcher.rules().is_printed
    }

    #[inline]
    fn step(&mut self, out: &mut Builder) -> Outcome<Progress> {
        if self.lines.ahead().starts_with("GOTO") && self.plain_gotos(out)? {
            return Ok(Progress::More);
        }
        let number = self.lines.number().saturating_add(1);
        let Some(line) = self.lines.next_line().map_err(unreadable)? else {
            return self.dispatcher.finish(out).map(|()| Progress::Ended);
        };
        if line.trim_start().is_empty() {
            return Ok(Progress::More);
        }
        out.lines().set_input_line(number);
        line.clone_into(&mut self.first_line);
        let mut goto = PlainGoto::default();
        if goto.read(line.as_bytes()).is_some() {
            self.dispatcher.goto(goto.numbers(), out)?;
        } else {
            self.dispatcher.cl_data(line).clone_into(&mut self.joined);
            let statement = join_lines(&mut self.joined, &mut self.lines, self.dispatcher.rules().continuation)?;
            self.dispatcher.statement(statement, out)?;
        }
        Ok(Progress::More)
    }

    fn current_line(&self) -> &str {
        &self.first_line
    }
}
