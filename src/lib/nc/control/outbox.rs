//! Records and warnings on their way out.

use crate::cl::{Body, Command, Motion, Parameter, Record, Runs, Sink, Units};
use crate::diag::{Diagnostic, Place};
use crate::geom::Pose;
use crate::nc::Outcome;
use std::collections::VecDeque;

/// Records that may wait for the units, or for a tool's register.
const MOST_HELD: usize = 4096;

pub struct Outbox {
    pub here: Place,
    queue: Runs<VecDeque<Record>>,
    has_units: bool,
    /// Whether the last LoadTool may yet be given its register.
    holds_tool: bool,
    /// The length register last called up for that tool.
    register: Option<u32>,
    warnings: Vec<Diagnostic>,
    warned: Vec<&'static str>,
}

impl Outbox {
    pub fn new() -> Outbox {
        let queue = Runs::new(VecDeque::new());
        Outbox {
            here: Place::default(),
            queue,
            has_units: false,
            holds_tool: false,
            register: None,
            warnings: vec![],
            warned: vec![],
        }
    }

    pub fn put(&mut self, body: Body) -> Outcome {
        self.put_at(self.here, body)
    }

    pub fn put_at(&mut self, place: Place, body: Body) -> Outcome {
        match body {
            Body::LoadTool(_) => (self.holds_tool, self.register) = (true, None),
            Body::Arc(_) => self.holds_tool = false,
            _ => {}
        }
        self.queue.put(Record { place, body })
    }

    pub fn command(&mut self, major: &str, parameter: Option<Parameter>) -> Outcome {
        self.put(Body::Command(Command::new(major, Vec::from_iter(parameter))))
    }

    pub fn point(&mut self, motion: Motion, pose: Pose) -> Outcome {
        self.holds_tool = false;
        self.queue.point(motion, self.here, pose)
    }

    /// They go ahead of the records that have waited for them.
    pub fn units(&mut self, units: Units) {
        let queue = &mut self.queue.sink;
        let at = queue.iter().take_while(|record| matches!(record.body, Body::Source(_))).count();
        queue.insert(at, Record { place: self.here, body: Body::Units(units) });
        self.has_units = true;
    }

    /// Gives the tool just loaded its length register. Another, called up later, is a TLCOMP.
    pub fn register(&mut self, tool: Option<u32>, register: u32) -> Outcome {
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

    pub fn ready(&mut self) -> Option<Record> {
        self.holds_tool &= !self.is_full();
        let is_free = match self.queue.sink.front()?.body {
            Body::Source(_) | Body::Text(_) => true,
            Body::LoadTool(_) => self.has_units && !self.holds_tool,
            _ => self.has_units,
        };
        if is_free { self.queue.sink.pop_front() } else { None }
    }

    /// Each warning is given once, where it first applies.
    pub fn warn(&mut self, why: &'static str, help: &str) {
        if !self.warned.contains(&why) {
            self.warned.push(why);
            self.warnings.push(Diagnostic::warning(why).help(help));
        }
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }
}
