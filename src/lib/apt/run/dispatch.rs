//! The main loop, which hands each statement to the part of the translator that it concerns.

use super::budget::Budget;
use super::evaluate::Evaluator;
use super::fault::{Fault, Outcome};
use super::flow::{ControlFlow, Step};
use super::listing::Listing;
use super::macro_call::MacroCall;
use super::meshes::MeshFiles;
use super::output::Output;
use super::passthrough::Passthrough;
use super::reporter::Reporter;
use super::settings::Settings;
use super::symbols::{Symbols, blame_undefined};
use super::{compound, declare};
use crate::apt::options::Options;
use crate::apt::statements::{self, CutArguments, Decoder, Effect, Forms, Needs, Verb};
use crate::apt::syntax::{Action, Command, Program, Word};
use crate::apt::value::Argument;
use crate::apt::vocabulary;
use crate::cl::instruction::{Order, Turn};
use crate::cl::{Record, Text};
use crate::diag::{Diagnostic, Log, Severity, Span};
use crate::files::Includes;

/// Statements that may fail before the run is given up. Only a loop gets so far, and it has nothing new to say.
const MOST_FAILURES: usize = 5_000;

/// The program's records, if it has no errors; otherwise they are in the log.
pub fn run(
    Program { main, definable }: Program,
    options: &Options,
    includes: &mut Includes,
    log: &mut Log,
) -> Option<impl Iterator<Item = Record> + use<>> {
    let mut dispatcher = Dispatcher {
        budget: Budget::new(options.most_statements, main.statements.len()),
        flow: ControlFlow::new(main, options.deepest_call),
        symbols: Symbols::new(&options.overrides, definable),
        settings: Settings::default(),
        mesh_files: MeshFiles::new(includes),
        passthrough: Passthrough::default(),
        listing: Listing::default(),
        output: Output::default(),
        reporter: Reporter::new(log),
    };
    let missing_fini = dispatcher.run_to_end();
    let Dispatcher { reporter, symbols, output, .. } = dispatcher;
    let log = reporter.into_log();
    missing_fini.into_iter().for_each(|error| log.report(error));
    if log.count(Severity::Error) == 0 {
        symbols.unused_warnings().for_each(|warning| log.report(warning));
    }
    let records = output.finish(symbols.figures(), log);
    (log.count(Severity::Error) == 0).then_some(records)
}

struct Dispatcher<'run> {
    flow: ControlFlow,
    symbols: Symbols,
    settings: Settings,
    mesh_files: MeshFiles<'run>,
    passthrough: Passthrough,
    listing: Listing,
    output: Output,
    budget: Budget,
    reporter: Reporter<'run>,
}

impl<'run> Dispatcher<'run> {
    fn evaluator(&mut self) -> Evaluator<'_, 'run> {
        let Dispatcher { flow, symbols, settings, mesh_files, listing, budget, reporter, .. } = self;
        Evaluator::new(flow.scope_mut(), symbols, settings.context(), mesh_files, listing, budget, reporter)
    }

    /// Returns the error for a missing FINI, which belongs to no statement.
    fn run_to_end(&mut self) -> Option<Diagnostic> {
        let mut failures = 0;
        while failures < MOST_FAILURES {
            let (routine, index) = match self.flow.step() {
                Step::Run(routine, index) => (routine, index),
                Step::Return => {
                    self.reporter.leave_call();
                    continue;
                }
                Step::Finished => break,
                Step::End => {
                    self.output.forget_incomplete();
                    return self.flow.missing_fini();
                }
            };
            let statement = &routine.statements[index];
            self.reporter.move_to(statement.span);
            match self.statement(&statement.action, statement.span) {
                Ok(()) => continue,
                Err(Fault::AlreadyReported) => {}
                Err(Fault::Error(error)) => self.reporter.report(error),
                Err(Fault::Fatal(error)) => {
                    self.reporter.report(error);
                    self.flow.finish();
                }
            }
            self.output.forget_incomplete();
            failures += 1;
        }
        None
    }

    fn statement(&mut self, action: &Action, span: Span) -> Outcome {
        self.budget.spend(1)?;
        if let Some(number) = self.flow.label_here() {
            self.order(Order::Label(number))?;
        }
        match action {
            Action::Nothing => {}
            Action::Text(kind, text) => self.output.text(Text { kind: *kind, text: text.clone() }, span),
            Action::Titles(text) => self.reporter.print(text),
            Action::Evaluate(expr) => drop(self.evaluator().value(expr)?),
            Action::Commands(commands) => {
                compound::check(commands, self.flow.scope(), &self.symbols)?;
                commands.iter().try_for_each(|command| self.command(command))?;
            }
            Action::If(test, labels) => {
                let value = self.evaluator().number(test);
                value.and_then(|value| self.flow.branch(value, labels)).map_err(|fault| self.failed_jump(fault))?;
            }
            Action::Jump(label) => self.flow.jump(label).map_err(|fault| self.failed_jump(fault))?,
            Action::Macro(definition) => self.symbols.define_macro(definition)?,
            Action::Broken(names) => {
                self.symbols.poison_names(names);
                return Err(Fault::AlreadyReported);
            }
            Action::BrokenJump => return Err(self.failed_jump(Fault::AlreadyReported)),
        }
        Ok(())
    }

    fn failed_jump(&mut self, fault: Fault) -> Fault {
        self.flow.skip_jumps();
        self.symbols.poison_definable();
        fault
    }

    fn command(&mut self, command: &Command) -> Outcome {
        self.reporter.move_to(command.span);
        let (word, items) = (self.flow.scope().resolve_command(&command.word)?, &command.arguments[..]);
        match statements::find_verb(&word.name) {
            Some(Verb::Forms(forms)) => self.by_form(forms, command)?,
            Some(Verb::Cut(turn)) => self.cut(*turn, &word, command)?,
            Some(Verb::Tranto) => {
                let [label] = items else { return Err("TRANTO takes one label".into()) };
                let label = self.flow.transfer_label(label)?;
                self.order(Order::Transfer(label))?;
            }
            Some(Verb::Call) => self.call(command).inspect_err(|_| self.symbols.poison_definable())?,
            Some(Verb::Reserv) => declare::reserve(items, &mut self.evaluator())?,
            Some(Verb::Obtain) => declare::obtain(items, &mut self.evaluator())?,
            Some(Verb::Print) => {
                let arguments = self.evaluator().sparse_arguments(items)?;
                self.listing.print(&arguments, &mut self.symbols, &mut self.budget, &mut self.reporter)?;
            }
            Some(Verb::Refused { why, help }) => return Err(Diagnostic::error(*why).help(*help).into()),
            Some(Verb::NoEffect(why)) => self
                .reporter
                .warn_once(&word.name, || Diagnostic::warning(format!("{} has no effect: {why}", word.name))),
            None => {
                vocabulary::check_can_be_command(&word.name)?;
                let arguments = self.evaluator().arguments(items)?;
                let passed = self.passthrough.command(&word, &arguments, &mut self.symbols, &mut self.reporter)?;
                self.output.command(passed, command.span);
            }
        }
        Ok(())
    }

    fn call(&mut self, command: &Command) -> Outcome {
        let call = MacroCall::read(command, &mut self.evaluator())?;
        self.flow.check_depth()?;
        self.flow.enter(call.body()?);
        self.reporter.enter_call(command.span);
        let variables = call.with_defaults(&mut self.evaluator()).inspect_err(|_| self.flow.abandon_call())?;
        *self.flow.scope_mut() = variables;
        Ok(())
    }

    /// A statement that has a table of forms.
    fn by_form(&mut self, forms: &Forms, command: &Command) -> Outcome {
        let arguments = self.evaluator().arguments(&command.arguments)?;
        forms.check_not_a_jump(&arguments, |word| self.flow.has_label(word))?;
        let mut decoder = Decoder::new(self.settings.context(), self.reporter.sources());
        let effect = forms.decode(&arguments, &mut decoder);
        self.provide(decoder.into_needs())?;
        effect.and_then(|effect| self.apply(effect)).map_err(|error| {
            let names = arguments.iter().filter(|item| forms.could_be_a_name(item));
            blame_undefined(&mut self.symbols, &mut self.reporter, names, || error)
        })
    }

    /// GOFWD and the other five directions.
    fn cut(&mut self, turn: Turn, word: &Word, command: &Command) -> Outcome {
        let arguments = self.evaluator().arguments(&command.arguments)?;
        let cut = CutArguments::read(&word.name, &arguments).map_err(|error| {
            let is_label = |item: &Argument| item.word.as_ref().is_some_and(|word| self.flow.has_label(word));
            let names = arguments.iter().filter(|item| !is_label(item));
            blame_undefined(&mut self.symbols, &mut self.reporter, names, || error)
        })?;
        let mut decoder = Decoder::new(self.settings.context(), self.reporter.sources());
        let effect = cut.decode(turn, &mut decoder, |label| {
            let expr = command.arguments.iter().find(|expr| expr.span == label.span);
            expr.map(|expr| self.flow.transfer_label(expr)).transpose()
        });
        self.provide(decoder.into_needs())?;
        Ok(self.apply(effect?)?)
    }

    fn provide(&mut self, Needs { work, meshes, warnings }: Needs) -> Outcome {
        meshes.into_iter().for_each(|(span, points)| self.output.mesh(points, span));
        warnings.into_iter().for_each(|warning| self.reporter.report(warning));
        self.budget.spend(work)
    }

    fn apply(&mut self, effect: Effect) -> Result<(), Diagnostic> {
        let span = self.reporter.location().span();
        match effect {
            Effect::Nothing => {}
            Effect::Order(order) => self.order(order)?,
            Effect::Command(command) => self.output.command(command, span),
            Effect::Several(effects) => effects.into_iter().try_for_each(|effect| self.apply(effect))?,
            Effect::BeginArc(arc) => self.output.begin_arc(arc, span)?,
            Effect::Cutter(dimensions) => self.output.cutter(dimensions, span),
            Effect::Multax(statement) => {
                let (is_on, warning) = self.settings.multax(statement);
                warning.into_iter().for_each(|warning| self.reporter.report(warning));
                self.order(Order::Multax(is_on))?;
            }
            Effect::Units(units) => {
                self.settings.set_units(units);
                self.output.set_units(units, span)?;
            }
            Effect::ZSurface(plane) => self.settings.set_z_surface(plane)?,
            Effect::ReferenceSystem(system) => self.symbols.set_reference_system(system),
            Effect::AllowRedefinition(allowed) => self.symbols.allow_redefinition(allowed),
            Effect::Finish => self.flow.finish(),
        }
        Ok(())
    }

    fn order(&mut self, order: Order) -> Result<(), Diagnostic> {
        self.output.order(order, self.reporter.location())
    }
}
