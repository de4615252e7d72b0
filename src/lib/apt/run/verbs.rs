//! Finding what to do for the word that starts a command.

use super::flow::Binding;
use super::{Outcome, Run, areas, motion, settings};
use crate::apt::form::{Found, fit, mismatch};
use crate::apt::syntax::{Command, Expr, Form};
use crate::apt::value::Argument;
use crate::apt::{define, vocabulary};
use crate::cl::Instruction;
use crate::cl::instruction::{Order, Turn};
use crate::diag::Diagnostic;

/// A word, one of its forms, and what to do with what matched.
pub(super) type Row = (&'static str, &'static str, fn(&mut Run, &Found) -> Outcome);

type Special = (&'static str, fn(&mut Run, &Command) -> Outcome);

/// Words whose arguments are not all values, and which read them for themselves.
const SPECIAL: &[Special] = &[
    ("GOFWD", |run, command| run.cut(Turn::Forward, command)),
    ("GOBACK", |run, command| run.cut(Turn::Back, command)),
    ("GOLFT", |run, command| run.cut(Turn::Left, command)),
    ("GORGT", |run, command| run.cut(Turn::Right, command)),
    ("GOUP", |run, command| run.cut(Turn::Up, command)),
    ("GODOWN", |run, command| run.cut(Turn::Down, command)),
    ("TRANTO", |run, command| run.transfer(command)),
    ("CALL", |run, command| run.call(command)),
    ("RESERV", |run, command| run.reserve(command)),
    ("OBTAIN", |run, command| run.obtain(command)),
    ("PRINT", |run, command| run.print(command)),
    ("READ", |_, _| {
        Err(Diagnostic::error("READ/1 reads cards that IBM APT punched, which cannot be done here")
            .help("put the definitions in a file, and use INCLUD")
            .into())
    }),
];

/// Words that ask for nothing that is not done anyway, or that cannot be done, each with the reason.
const IDLE: &[(&str, &str)] = &[
    ("NUMPTS", "a cut takes as many points as it needs"),
    ("GOUGCK", "every move is always checked for gouging"),
    ("2DCALC", "one solver serves all surfaces"),
    ("3DCALC", "one solver serves all surfaces"),
    ("NDTEST", "one solver serves all surfaces"),
    ("PUNCH", "there is no card punch; share definitions with INCLUD"),
    ("PTONLY", "apt-calc passes point-to-point moves straight through"),
    ("CLTV", "one solver serves all surfaces"),
    ("DEBUG", "apt-calc --trace shows the solver's steps"),
    ("DYNDMP", "apt-calc --trace shows the solver's steps"),
    ("TUNEUP", "apt-calc --trace shows the solver's steps"),
];

fn rows() -> impl Iterator<Item = &'static Row> + Clone {
    motion::ROWS.iter().chain(areas::ROWS).chain(settings::ROWS)
}

/// The words that the translator itself acts on.
pub fn verbs() -> impl Iterator<Item = &'static str> {
    rows().map(|row| row.0).chain(SPECIAL.iter().map(|row| row.0)).chain(IDLE.iter().map(|row| row.0))
}

impl Run<'_> {
    pub(super) fn run_commands(&mut self, commands: &[Command]) -> Outcome {
        // The parser cannot know of a name that gets its value from OBTAIN, -D or a later line.
        for pair in commands.windows(2).filter(|pair| pair.iter().all(|command| !command.arguments.is_empty())) {
            let name = &pair[1].word.name;
            if vocabulary::is_major(name) && self.symbols.has(name) {
                let error =
                    Diagnostic::error(format!("`{name}` is both a command and a name, so this could be either"));
                return Err(error.at(pair[1].span).help("put a division in brackets, or use another name").into());
            }
        }
        for pair in commands.windows(2) {
            let (word, next) = (self.resolve_word(&pair[0].word.name), &pair[1]);
            if matches!(&*word, "CALL" | "FINI") {
                let error = Diagnostic::error(format!("nothing can follow {word} in the same statement"));
                return Err(error.at(next.span).into());
            }
            // GOTO/X,Y,CUTTER/2 reads well as a point, and as two commands.
            if matches!(&*word, "GOTO" | "FROM" | "GODLTA")
                && matches!((pair[0].arguments.len(), &next.arguments[..]), (2, [Expr { form: Form::Number(_), .. }]))
                && !matches!(&*next.word.name, "FEDRAT" | "SPINDL")
            {
                let error = Diagnostic::error(format!("`{}` has no value, so this is no third number", next.word.name));
                return Err(error.at(next.span).help("if it is meant as a command, give it a line of its own").into());
            }
        }
        commands.iter().try_for_each(|command| self.run_command(command))
    }

    fn run_command(&mut self, command: &Command) -> Outcome {
        self.span = command.span;
        if let Binding::Value(value) = self.resolve(&command.word.name) {
            let error = format!("`{}` stands for a {} here, not a command", command.word.name, value.described());
            return Err(Diagnostic::error(error).at(command.word.span).into());
        }
        let word = self.resolve_word(&command.word.name);
        if let Some((_, act)) = SPECIAL.iter().find(|row| row.0 == &*word) {
            return act(self, command);
        }
        let forms = rows().filter(|row| row.0 == &*word);
        if forms.clone().next().is_some() {
            let arguments = self.arguments(&command.arguments)?;
            if let ("GOTO", [Argument { word: Some(label), value: None, .. }]) = (&*word, &arguments[..])
                && self.has_label(label)
            {
                let error = Diagnostic::error(format!("`{label}` is a label, and GOTO moves the cutter"));
                return Err(error.help(format!("write JUMPTO/{label}")).into());
            }
            let outcome = forms.clone().find_map(|(_, form, act)| Some(act(self, &fit(form, &arguments)?)));
            let no_form = || {
                let error = mismatch(&word, &arguments, forms.clone().map(|row| row.1));
                let starts_up =
                    |found: Found| found.argument(0).or(found.argument(1)).is_some() || arguments.is_empty();
                if &*word == "GOTO" && fit("stop?,surface?,…", &arguments).is_some_and(starts_up) {
                    return error.help("to bring the cutter up to a surface, write GO/TO,L1");
                }
                error
            };
            // Where only words can stand, a strange one is no undefined name.
            if outcome.is_none() && forms.clone().all(|row| !row.1.contains(char::is_lowercase)) {
                return Err(no_form().into());
            }
            return match outcome.unwrap_or_else(|| Err(no_form().into())) {
                Err(super::Fault::Error(error)) => {
                    let names: Vec<_> =
                        arguments.into_iter().filter(|item| !areas::is_meant_as_keyword(&word, item)).collect();
                    Err(self.misfit(&names, || error))
                }
                outcome => outcome,
            };
        }
        if let Some((_, reason)) = IDLE.iter().find(|row| row.0 == &*word) {
            self.warn_once(&word, || Diagnostic::warning(format!("{word} has no effect: {reason}")));
            return Ok(());
        }
        if define::kind(&word).is_some() {
            return Err(Diagnostic::error(format!("this {word} has no name"))
                .help(format!("write NAME = {word}/…"))
                .into());
        }
        if vocabulary::is_structural(&word) {
            return Err(Diagnostic::error(format!("{word} is not understood here"))
                .help("it stands at the start of a statement of its own, and no macro variable can stand for it")
                .into());
        }
        self.postprocessor_command(&word, command)
    }

    /// Adds an instruction for `apt-calc`.
    pub(super) fn order(&mut self, order: Order) -> Outcome {
        /// Calls kept with an instruction, of the innermost.
        const CALLS: usize = 8;
        let calls = self.frames.iter().rev().take(CALLS).filter_map(|frame| frame.call).collect();
        Ok(self.records.instruct(Instruction { span: self.span, calls, order })?)
    }
}
