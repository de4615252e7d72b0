//! Records and warnings on their way out.
//!
//! Some records wait. The stream must state its units before anything that has a length, and a tool change carries the
//! H that the program gives only later.

use crate::cl::{Body, Command, Motion, Record, Runs, Sink, Units};
use crate::diag::{Outcome, Place};
use crate::geom::Pose;
use crate::nc::warning::Warning;
use std::collections::VecDeque;

/// The most records that may wait for the units, or for a tool's length register.
const MOST_HELD: usize = 4096;

pub struct Output {
    /// The line of the block that is running.
    place: Place,
    queue: Runs<VecDeque<Record>>,
    has_units: bool,
    /// Whether the last tool change may yet be given its length register.
    holds_tool: bool,
    /// The length register last applied to that tool.
    register: Option<u32>,
    /// All so far, of which the first `reported` have been handed on.
    warnings: Vec<Warning>,
    reported: usize,
}

impl Output {
    pub fn new() -> Output {
        Output {
            place: Place::default(),
            queue: Runs::new(VecDeque::new()),
            has_units: false,
            holds_tool: false,
            register: None,
            warnings: vec![],
            reported: 0,
        }
    }

    pub fn place(&self) -> Place {
        self.place
    }

    pub fn set_line(&mut self, line: u32) {
        self.place.line = line;
    }

    pub fn put(&mut self, body: Body) -> Outcome {
        if matches!(body, Body::LoadTool(_)) {
            (self.holds_tool, self.register) = (true, None);
        }
        self.holds_tool &= !matches!(body, Body::Arc(_));
        self.queue.put(Record { place: self.place, body })
    }

    pub fn put_any(&mut self, body: Option<Body>) -> Outcome {
        body.map_or(Ok(()), |body| self.put(body))
    }

    /// Writes a record that was held back, and so has an earlier line.
    pub fn put_held(&mut self, record: Option<Record>) -> Outcome {
        record.map_or(Ok(()), |record| self.queue.put(record))
    }

    pub fn point(&mut self, motion: Motion, pose: Pose) -> Outcome {
        self.holds_tool = false;
        self.queue.point(motion, self.place, pose)
    }

    /// The units go ahead of the records that have waited for them.
    pub fn put_units(&mut self, units: Units) {
        let queue = &mut self.queue.sink;
        let at = queue.iter().take_while(|record| matches!(record.body, Body::Source(_))).count();
        queue.insert(at, Record { place: self.place, body: Body::Units(units) });
        self.has_units = true;
    }

    /// Gives the tool just loaded its length register. A different one that is applied later is a TLCOMP.
    pub fn put_length_register(&mut self, tool: Option<u32>, register: u32) -> Outcome {
        let changes = self.register.replace(register) != Some(register);
        let mut bodies = self.queue.sink.iter_mut().rev().map(|record| &mut record.body);
        if std::mem::take(&mut self.holds_tool)
            && let Some(Body::LoadTool(tool)) = bodies.find(|body| matches!(body, Body::LoadTool(_)))
        {
            tool.register = Some(register);
        } else if changes {
            return self.put(Body::Command(Command::corrector(tool.unwrap_or(0), register)));
        }
        Ok(())
    }

    pub fn is_full(&self) -> bool {
        self.queue.sink.len() > MOST_HELD
    }

    pub fn flush(&mut self) -> Outcome {
        self.holds_tool = false;
        self.queue.flush()
    }

    /// The next record, unless it must wait.
    pub fn next_record(&mut self) -> Option<Record> {
        self.holds_tool &= !self.is_full();
        let body = &self.queue.sink.front()?.body;
        let waits_for_units = !self.has_units && !matches!(body, Body::Source(_) | Body::Text(_));
        let waits_for_register = self.holds_tool && matches!(body, Body::LoadTool(_));
        if waits_for_units || waits_for_register { None } else { self.queue.sink.pop_front() }
    }

    pub fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub fn next_warning(&mut self) -> Option<Warning> {
        self.warnings.get(self.reported).copied().inspect(|_| self.reported += 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Tool;

    fn ready(out: &mut Output) -> Vec<Body> {
        std::iter::from_fn(|| out.next_record()).map(|record| record.body).collect()
    }

    #[test]
    fn a_tool_change_waits_for_the_units_and_then_for_its_register() {
        let (mut out, tool) = (Output::new(), Tool { number: 3, ..Tool::default() });
        out.put(Body::LoadTool(tool.clone())).unwrap();
        assert_eq!(ready(&mut out), []);
        out.put_units(Units::Inch);
        assert_eq!(ready(&mut out), [Body::Units(Units::Inch)]);
        out.put_length_register(Some(3), 13).unwrap();
        assert_eq!(ready(&mut out), [Body::LoadTool(Tool { register: Some(13), ..tool })]);
        out.put_length_register(Some(3), 13).unwrap();
        out.put_length_register(Some(3), 14).unwrap();
        assert_eq!(ready(&mut out), [Body::Command(Command::corrector(3, 14))]);
    }

    #[test]
    fn a_warning_is_given_once() {
        let mut out = Output::new();
        out.warn(Warning::NoLengthOffset);
        assert_eq!(out.next_warning(), Some(Warning::NoLengthOffset));
        out.warn(Warning::NoLengthOffset);
        assert_eq!(out.next_warning(), None);
    }
}
