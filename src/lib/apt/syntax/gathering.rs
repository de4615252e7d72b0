//! A block's labels and loops, as its statements come in.

use super::{Action, Block, Expr, Name, Statement, Word};
use crate::diag::{Diagnostic, Log, Span, did_you_mean, nearest};
use std::collections::HashSet;

/// A block that is being read.
#[derive(Default)]
pub struct Gathering {
    pub block: Block,
    open_loop: Option<Span>,
    loops: usize,
    /// LOOPSTs that were refused, and whose LOOPNDs are still to come.
    refused_loops: usize,
    /// Whether there was such a LOOPST; the LOOPND that is then lacking is the same mistake.
    nested: bool,
    /// Labels jumped to that have not been seen since.
    awaited: HashSet<Name>,
}

impl Gathering {
    pub fn add(&mut self, label: Option<Word>, span: Span, action: Action) {
        if let Some(label) = &label {
            self.awaited.remove(&label.name);
            self.block.labels.entry(label.name.clone()).or_default().push(self.block.statements.len());
        }
        self.awaited.extend(
            jumps(&action).iter().map(|label| label.name.clone()).filter(|name| !self.block.labels.contains_key(name)),
        );
        if let Action::Commands(commands) = &action {
            let transfers = commands.iter().filter(|command| {
                command.arguments.len() > 4 && &*command.word.name != "GOTO" || &*command.word.name == "TRANTO"
            });
            self.block.transfer_targets.extend(
                transfers.flat_map(|command| &command.arguments).filter_map(Expr::as_label).map(|label| label.name),
            );
        }
        let loop_number = if self.open_loop.is_some() { self.loops } else { 0 };
        self.block.statements.push(Statement { label, span, loop_number, action });
    }

    /// Whether a jump so far goes to a label that is still to come.
    pub fn jumps_ahead(&self) -> bool {
        !self.awaited.is_empty()
    }

    pub fn start_loop(&mut self, span: Span) -> Result<(), Diagnostic> {
        if let Some(outer) = self.open_loop {
            (self.refused_loops, self.nested) = (self.refused_loops + 1, true);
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

    pub fn finish(self, log: &mut Log) -> Block {
        let block = self.block;
        if let Some(start) = self.open_loop.filter(|_| !self.nested) {
            log.report(Diagnostic::error("this LOOPST has no LOOPND").at(start));
        }
        for (n, statement) in block.statements.iter().enumerate() {
            let first = statement
                .label
                .as_ref()
                .and_then(|label| Some((label, block.find(&label.name, n).filter(|&first| first != n)?)));
            if let Some((label, first)) = first {
                let first = block.statements[first].label.as_ref().map_or(label.span, |first| first.span);
                log.report(
                    Diagnostic::error(format!("the label `{}` is used twice", label.name))
                        .at(label.span)
                        .also(first, "first used here"),
                );
            }
            let mut missing: Vec<&Word> =
                jumps(&statement.action).iter().filter(|label| block.find(&label.name, n).is_none()).collect();
            missing.dedup_by_key(|label| label.name.clone());
            missing.into_iter().for_each(|label| log.report(block.no_such_label(label)));
        }
        block
    }
}

impl Block {
    pub fn no_such_label(&self, label: &Word) -> Diagnostic {
        let guess = did_you_mean(nearest(&label.name, self.labels.keys().map(|name| &**name)));
        Diagnostic::error(format!("no statement here has the label `{}`{guess}", label.name))
            .at(label.span)
            .help("a label is written before its statement, as in A1) GOTO/P1, and belongs to its own macro or loop")
    }
}

fn jumps(action: &Action) -> &[Word] {
    match action {
        Action::If(_, labels) => labels,
        Action::Jump(label) => std::slice::from_ref(label),
        _ => &[],
    }
}
