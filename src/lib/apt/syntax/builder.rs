//! Building a routine from its statements, and checking its labels and loops.

use super::tree::{Action, Expr, Routine, Statement, Word};
use crate::apt::value::Name;
use crate::diag::{Diagnostic, Log, Span};
use std::collections::HashSet;

/// The main program or a macro, while it is being read.
#[derive(Default)]
pub struct RoutineBuilder {
    routine: Routine,
    open_loop: Option<Span>,
    /// LOOPSTs so far.
    loops: usize,
    /// LOOPSTs that were refused, and whose LOOPNDs are still to come.
    refused_loops: usize,
    /// Whether a LOOPST was refused. A missing LOOPND is then the same mistake, and is not reported.
    has_refused_loop: bool,
    /// Labels that have been jumped to and are still to come.
    awaited: HashSet<Name>,
}

impl RoutineBuilder {
    pub fn add(&mut self, label: Option<Word>, span: Span, action: Action) {
        if let Some(label) = &label {
            self.awaited.remove(&label.name);
            self.routine.labels.entry(label.name.clone()).or_default().push(self.routine.statements.len());
        }
        self.awaited.extend(
            jumps(&action)
                .iter()
                .map(|label| label.name.clone())
                .filter(|name| !self.routine.labels.contains_key(name)),
        );
        if let Action::Commands(commands) = &action {
            // A cut with two check surfaces has over four arguments. A macro's variable may stand for its major word.
            let transfers = commands.iter().filter(|command| {
                command.arguments.len() > 4 && &*command.word.name != "GOTO" || &*command.word.name == "TRANTO"
            });
            self.routine.transfer_targets.extend(
                transfers.flat_map(|command| &command.arguments).filter_map(Expr::as_label).map(|label| label.name),
            );
        }
        let loop_number = if self.open_loop.is_some() { self.loops } else { 0 };
        self.routine.statements.push(Statement { label, span, loop_number, action });
    }

    /// Whether a jump so far goes to a label that is still to come.
    pub fn jumps_ahead(&self) -> bool {
        !self.awaited.is_empty()
    }

    pub fn start_loop(&mut self, span: Span) -> Result<(), Diagnostic> {
        if let Some(outer) = self.open_loop {
            (self.refused_loops, self.has_refused_loop) = (self.refused_loops + 1, true);
            return Err(Diagnostic::error("a LOOPST cannot be inside another")
                .also(outer, "this one is still open")
                .help("one LOOPST and LOOPND can hold several loops, one inside another"));
        }
        (self.open_loop, self.loops) = (Some(span), self.loops + 1);
        Ok(())
    }

    /// Adds a LOOPND, whose label belongs to the loop that it ends.
    pub fn end_loop(&mut self, label: Option<Word>, span: Span) -> Result<(), Diagnostic> {
        self.open_loop.ok_or("this LOOPND has no LOOPST")?;
        self.add(label, span, Action::Nothing);
        match self.refused_loops {
            0 => self.open_loop = None,
            _ => self.refused_loops -= 1,
        }
        Ok(())
    }

    pub fn finish(self, log: &mut Log) -> Routine {
        let routine = self.routine;
        if let Some(start) = self.open_loop.filter(|_| !self.has_refused_loop) {
            log.report(Diagnostic::error("this LOOPST has no LOOPND").at(start));
        }
        for (n, statement) in routine.statements.iter().enumerate() {
            let first = statement
                .label
                .as_ref()
                .and_then(|label| Some((label, routine.find(&label.name, n).filter(|&first| first != n)?)));
            if let Some((label, first)) = first {
                let first = routine.statements[first].label.as_ref().map_or(label.span, |first| first.span);
                log.report(
                    Diagnostic::error(format!("the label `{}` is used twice", label.name))
                        .at(label.span)
                        .also(first, "first used here"),
                );
            }
            let mut missing: Vec<&Word> =
                jumps(&statement.action).iter().filter(|label| routine.find(&label.name, n).is_none()).collect();
            missing.dedup_by_key(|label| label.name.clone());
            missing.into_iter().for_each(|label| log.report(routine.no_such_label(label)));
        }
        routine
    }
}

fn jumps(action: &Action) -> &[Word] {
    match action {
        Action::If(_, labels) => labels,
        Action::Jump(label) => std::slice::from_ref(label),
        _ => &[],
    }
}
