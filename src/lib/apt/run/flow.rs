//! The order in which statements run: jumps, macro calls, and the labels that `apt-calc` transfers to.

use super::symbols::Symbol;
use super::{Fault, Outcome, Run};
use crate::apt::syntax::{ANYTHING, Action, Block, Command, Expr, Form, Macro, Name, Statement, Word};
use crate::apt::value::Value;
use crate::cl::instruction::Order;
use crate::cl::{Body, Text};
use crate::diag::{Diagnostic, Span, did_you_mean, nearest};
use std::collections::HashMap;
use std::rc::Rc;

/// IF takes what is smaller than this for zero, as IBM APT does.
const ZERO: f64 = 5e-6;

/// Statements that may fail before the run is given up. Only a loop gets so far, and it has nothing new to say.
const MOST_FAILURES: usize = 5_000;

/// What a macro variable stands for.
#[derive(Clone)]
pub enum Binding {
    /// Any word, or an array's element; it need not be defined.
    Symbol(Symbol),
    Value(Value),
}

/// The main program, or one call of a macro.
pub struct Frame {
    block: Rc<Block>,
    /// The statement in hand, and the one to run next.
    current: usize,
    next: usize,
    pub bindings: Vec<(Name, Binding)>,
    pub call: Option<Span>,
    /// For each labelled statement, the number that its last run had, and the one promised to its next.
    passed: HashMap<usize, u32>,
    promised: HashMap<usize, u32>,
}

impl Frame {
    pub fn main(block: Rc<Block>) -> Frame {
        Frame {
            block,
            current: 0,
            next: 0,
            bindings: vec![],
            call: None,
            passed: HashMap::new(),
            promised: HashMap::new(),
        }
    }
}

impl Run<'_> {
    pub(super) fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    fn frame_mut(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    pub(super) fn rebind(&mut self, name: &Name, value: Value) {
        if let Some(binding) = self.frame_mut().bindings.iter_mut().find(|binding| binding.0 == *name) {
            binding.1 = Binding::Value(value);
        }
    }

    pub(super) fn run_to_end(&mut self) {
        let mut failures = 0;
        while !self.finished && failures < MOST_FAILURES {
            let frame = self.frame_mut();
            let block = frame.block.clone();
            (frame.current, frame.next) = (frame.next, frame.next + 1);
            let Some(statement) = block.statements.get(frame.current) else {
                if self.frames.len() == 1 {
                    return self.report_no_fini(&block);
                }
                self.frames.pop();
                continue;
            };
            self.span = statement.span;
            match self.spend(1).and_then(|()| self.run_statement(&block, statement)) {
                Ok(()) => continue,
                Err(Fault::Consequence) => {}
                Err(Fault::Error(error)) => self.report(error),
                Err(Fault::Fatal(error)) => {
                    self.report(error);
                    self.finished = true;
                }
            }
            self.records.forget_unfinished();
            failures += 1;
        }
    }

    fn report_no_fini(&mut self, main: &Block) {
        self.records.forget_unfinished();
        match main.statements.last() {
            Some(Statement { action: Action::Broken(_), .. }) => {}
            _ if self.skipped => {}
            Some(last) => {
                let error = Diagnostic::error("the program ends without FINI").at(last.span.place);
                self.log.report(error.help("if the file is whole, put FINI on its last line"));
            }
            None => self.log.report(Diagnostic::error("the part program is empty")),
        }
    }

    /// Counts work against the limit that stops an endless loop.
    pub(super) fn spend(&mut self, statements: usize) -> Outcome {
        self.budget = self.budget.checked_sub(statements as u64).ok_or_else(|| {
            let error = Diagnostic::error(format!(
                "the program is still running after {} statements",
                self.options.most_statements
            ));
            Fault::Fatal(
                error.help("look for a loop that never ends; if there is none, raise the limit with --max-statements"),
            )
        })?;
        Ok(())
    }

    fn run_statement(&mut self, block: &Block, statement: &Statement) -> Outcome {
        if statement.label.as_ref().is_some_and(|label| block.transfer_targets.contains(&label.name)) {
            let (current, fresh) = (self.frame().current, self.records.new_label());
            let number = self.frame_mut().promised.remove(&current).unwrap_or(fresh);
            self.frame_mut().passed.insert(current, number);
            self.order(Order::Label(number))?;
        }
        match &statement.action {
            Action::Nothing => {}
            Action::Text(kind, text) => {
                self.records.push(statement.span, Body::Text(Text { kind: *kind, text: text.clone() }))
            }
            Action::Titles(text) => self.log.report(Diagnostic::listing(text.clone())),
            Action::Evaluate(expr) => drop(self.value(expr)?),
            Action::Commands(commands) => self.run_commands(commands)?,
            Action::If(test, [negative, zero, positive]) => {
                let value = self.number(test).inspect_err(|_| self.skip_jumps())?;
                self.jump(if value.abs() < ZERO {
                    zero
                } else if value < 0.0 {
                    negative
                } else {
                    positive
                })?;
            }
            Action::Jump(label) => self.jump(label)?,
            Action::Macro(definition) => {
                let Word { name, span } = &definition.name;
                if let Some(old) =
                    self.symbols.macros.insert(name.clone(), definition.clone()).filter(|old| old.name.span != *span)
                {
                    return Err(Diagnostic::error(format!("the macro `{name}` is defined twice"))
                        .also(old.name.span, "first defined here")
                        .into());
                }
            }
            Action::Broken(names) => {
                names.iter().for_each(|name| self.symbols.spoil(&Symbol::plain(name)));
                return Err(Fault::Consequence);
            }
            Action::BrokenJump => {
                self.skip_jumps();
                return Err(Fault::Consequence);
            }
        }
        Ok(())
    }

    /// A label that is missing was reported when the program was read.
    fn jump(&mut self, label: &Word) -> Outcome {
        let target = self.frame().block.find(&label.name, self.frame().current);
        self.frame_mut().next = target.ok_or(Fault::Consequence).inspect_err(|_| self.skip_jumps())?;
        Ok(())
    }

    /// After a jump that failed, any way on through its loop would be a guess, and might never end.
    fn skip_jumps(&mut self) {
        let frame = self.frame_mut();
        frame.next = frame.block.beyond_jumps(frame.current);
        self.skipped = true;
        self.symbols.spoil_definable();
    }

    pub(super) fn has_label(&self, name: &str) -> bool {
        self.frame().block.labels.contains_key(name)
    }

    /// The number by which `apt-calc` knows a label: that of its next run if it is ahead, else that of its last.
    pub(super) fn transfer_label(&mut self, expr: &Expr) -> Outcome<u32> {
        let label = expr.as_label().ok_or_else(|| Diagnostic::error("expected a label here").at(expr.span))?;
        let (fresh, frame) = (self.records.new_label(), self.frame_mut());
        let target = frame.block.find(&label.name, frame.current).ok_or_else(|| frame.block.no_such_label(&label))?;
        let passed = frame.passed.get(&target).copied().filter(|_| target <= frame.current);
        Ok(passed.unwrap_or_else(|| *frame.promised.entry(target).or_insert(fresh)))
    }

    pub(super) fn call(&mut self, command: &Command) -> Outcome {
        self.enter(command).inspect_err(|_| self.symbols.spoil_definable())
    }

    fn enter(&mut self, command: &Command) -> Outcome {
        let Some((Expr { form: Form::Word(name), span }, given)) = command.arguments.split_first() else {
            return Err(Diagnostic::error("CALL needs the name of a macro").help("CALL/name,variable=value,…").into());
        };
        let definition = self.find_macro(&self.resolve_word(name), *span).inspect_err(|_| {
            // A macro that is nowhere in the program could have defined anything.
            if nearest(name, self.symbols.macros.keys().map(|name| &**name)).is_none() {
                self.symbols.spoil(&Symbol::plain(&ANYTHING.into()));
            }
        })?;
        let mut bindings: Vec<(Name, Binding)> = vec![];
        for item in given {
            let (variable, value) = self.given_variable(&definition, item)?;
            if bindings.iter().any(|binding| binding.0 == variable) {
                return Err(Diagnostic::error(format!("`{variable}` is given twice")).at(item.span).into());
            }
            bindings.push((variable, self.binding(value)?));
        }
        if self.frames.len() > self.options.deepest_call {
            let error = Diagnostic::error(format!("macro calls are nested {} deep", self.options.deepest_call));
            return Err(Fault::Fatal(error.help(
                "look for a macro that always calls itself; if there is none, raise the limit with --max-depth",
            )));
        }
        let lacking = definition
            .variables
            .iter()
            .filter(|(variable, _)| bindings.iter().all(|binding| binding.0 != variable.name))
            .collect::<Vec<_>>();
        if let Some((variable, _)) = lacking.iter().find(|(_, default)| default.is_none()) {
            let error = Diagnostic::error(format!("this call gives `{}` no value", variable.name));
            return Err(error.also(variable.span, "and it has no default").into());
        }
        // As in IBM APT, a name in a default is never a macro's variable, so none is bound until all are read.
        self.frames.push(Frame { call: Some(command.span), ..Frame::main(definition.body.clone()) });
        for (variable, default) in
            lacking.into_iter().filter_map(|(variable, default)| Some((variable, default.as_ref()?)))
        {
            let binding = self.binding(default).inspect_err(|_| self.frame_mut().next = usize::MAX / 2)?;
            bindings.push((variable.name.clone(), binding));
        }
        self.frame_mut().bindings = bindings;
        Ok(())
    }

    fn find_macro(&self, name: &Name, span: Span) -> Outcome<Rc<Macro>> {
        self.symbols.macros.get(name).cloned().ok_or_else(|| {
            if self.symbols.is_spoilt(name) {
                return Fault::Consequence;
            }
            let guess = nearest(name, self.symbols.macros.keys().map(|name| &**name));
            let error = Diagnostic::error(format!("there is no macro `{name}`{}", did_you_mean(guess)));
            error.at(span).help(format!("define it before the call, or fetch it with LIBRY/{name}")).into()
        })
    }

    fn given_variable<'e>(&self, definition: &Macro, item: &'e Expr) -> Outcome<(Name, &'e Expr)> {
        let Form::Assignment(target, value) = &item.form else {
            let error = Diagnostic::error("expected variable=value here").at(item.span);
            return Err(error.help("a call names each variable that it gives, as in CALL/M,X=1").into());
        };
        let names = || definition.variables.iter().map(|(variable, _)| &variable.name);
        let variable =
            names().find(|&name| matches!(&target.form, Form::Word(word) if word == name)).ok_or_else(|| {
                let list = names().map(|name| &**name).collect::<Vec<_>>().join(", ");
                let help = if list.is_empty() { "it has none".into() } else { format!("its variables are {list}") };
                Diagnostic::error(format!("the macro `{}` has no such variable", definition.name.name))
                    .at(target.span)
                    .help(help)
            })?;
        Ok((variable.clone(), value))
    }

    fn binding(&mut self, expr: &Expr) -> Outcome<Binding> {
        match &expr.form {
            Form::Word(name) => Ok(self.resolve(name)),
            Form::Subscripted(name, _) if self.symbols.arrays.contains_key(&self.resolve_word(name)) => {
                self.symbol(expr).map(Binding::Symbol)
            }
            _ => self.value(expr).map(Binding::Value),
        }
    }
}
