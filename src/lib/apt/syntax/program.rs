//! Statements to blocks: the main program and its macros, from every file that it includes.

use super::cards::{Card, Letter, cards};
use super::gathering::Gathering;
use super::parser::Parser;
use super::slips::{Written, in_insert};
use super::synonyms::Synonyms;
use super::tokens::{Token, tokens};
use super::{Action, Block, Command, Expr, Form, Macro, Name, Word};
use crate::apt::files::Files;
use crate::cl::TextKind;
use crate::diag::{Diagnostic, Log, Span};
use std::collections::HashSet;
use std::rc::Rc;

/// Ends the name of a macro whose head was refused. Its body is still read, but nothing can call it.
const UNCALLABLE: char = '?';

/// Reads the main file, which `files` has open, and all that it includes. Errors go to the log.
pub fn read_program(text: &str, files: &mut Files, log: &mut Log) -> Block {
    let mut reader = Reader {
        files,
        log,
        main: Gathering::default(),
        in_macro: None,
        synonyms: Synonyms::default(),
        symbols: HashSet::new(),
        dangling: false,
    };
    reader.read(text, 0);
    if let Some(OpenMacro { name, .. }) = &reader.in_macro {
        if !name.name.ends_with(UNCALLABLE) {
            reader.log.report(Diagnostic::error(format!("the macro `{}` has no TERMAC", name.name)).at(name.span));
        }
        reader.main.add(
            None,
            name.span,
            Action::Commands(vec![Command {
                word: Word { name: "FINI".into(), ..*name },
                arguments: vec![],
                span: name.span,
            }]),
        );
    }
    reader.main.finish(reader.log)
}

/// A macro whose TERMAC is still to come.
struct OpenMacro {
    name: Word,
    variables: Vec<(Word, Option<Expr>)>,
    body: Gathering,
}

struct Reader<'a> {
    files: &'a mut Files,
    log: &'a mut Log,
    main: Gathering,
    in_macro: Option<OpenMacro>,
    synonyms: Synonyms,
    symbols: HashSet<Name>,
    /// The last statement was refused for ending in a comma, so the next may be the rest of it.
    dangling: bool,
}

impl Reader<'_> {
    fn block(&mut self) -> &mut Gathering {
        self.in_macro.as_mut().map_or(&mut self.main, |open| &mut open.body)
    }

    fn read(&mut self, text: &str, source: u16) {
        let mut cards = cards(text, source).into_iter();
        while let Some(card) = cards.next() {
            match card {
                Card::Fixed { label, word, text, span } => {
                    self.fixed(label.map(|label| Word { name: label_name(&label), span }), word, text, span)
                }
                Card::Code { letters, cut_short } => {
                    if self.code(&letters, text, source, cut_short) {
                        return self.after_fini(cards, source);
                    }
                }
            }
        }
    }

    fn after_fini<'t>(&mut self, rest: impl Iterator<Item = Card<'t>>, source: u16) {
        let mut spans = rest.filter_map(|card| match card {
            Card::Fixed { word, span, .. } => (word != "REMARK").then_some(span),
            Card::Code { letters, .. } => match &tokens(&letters, source).0[..] {
                [(Token::Word(word), _)] if matches!(&**word, "END" | "FINI") => None,
                tokens => tokens.first().map(|token| token.1),
            },
        });
        if let Some(span) = spans.next() {
            self.log.report(Diagnostic::warning("everything from here on comes after FINI, and is not read").at(span));
        }
    }

    fn fixed(&mut self, label: Option<Word>, word: &str, text: &str, span: Span) {
        let action = match word {
            "PARTNO" => Action::Text(TextKind::PartName, text.to_owned()),
            "PPRINT" | "LETTER" => Action::Text(TextKind::Note, text.to_owned()),
            "INSERT" => {
                in_insert(text).into_iter().for_each(|warning| self.log.report(warning.at(span)));
                Action::Text(TextKind::Insert, text.to_owned())
            }
            "TITLES" => Action::Titles(text.to_owned()),
            _ => Action::Nothing,
        };
        self.block().add(label, span, action);
        if word == "INCLUD" {
            self.include(text, span);
        }
    }

    fn include(&mut self, name: &str, span: Span) {
        match self.files.enter(name, self.log) {
            Ok((source, text)) => {
                self.read(&text, source);
                self.files.leave();
            }
            Err(error) => {
                self.log.report(error.at(span));
                self.block().add(None, span, Action::Broken(vec![super::ANYTHING.into()]));
            }
        }
    }

    /// Takes in one statement. True if it is the FINI that ends its file.
    fn code(&mut self, letters: &[Letter], text: &str, source: u16, cut_short: bool) -> bool {
        let (mut tokens, fault) = tokens(letters, source);
        let label = match &tokens[..] {
            [(Token::Word(name), span), (Token::Sign(')'), _), ..] => Some(Word { name: name.clone(), span: *span }),
            [(Token::Number(number), span), (Token::Sign(')'), _), ..] => {
                Some(Word { name: number.to_string().into(), span: *span })
            }
            // The colon is an error, and the jumps to this label are not.
            [(Token::Word(name), span)] if text[span.end as usize..].trim_start().starts_with(':') => {
                Some(Word { name: name.clone(), span: *span })
            }
            _ => None,
        };
        let tokens = tokens.get_mut(if label.is_some() { 2 } else { 0 }..).unwrap_or_default();
        self.synonyms.replace(tokens);
        let span = tokens
            .first()
            .zip(tokens.last())
            .map(|(first, last)| first.1.to(last.1))
            .or(label.as_ref().map(|label| label.span))
            .unwrap_or_default();
        let mut parser = Parser::new(tokens, &self.symbols);
        let written = Written { tokens, text, symbols: &self.symbols };
        let is_sequel = std::mem::take(&mut self.dangling) && !written.starts_well();
        let (intended_name, macro_name) = (written.intended_name(), written.macro_name());
        written.warnings().for_each(|warning| self.log.report(warning));
        let parsed = match written.error().or(fault) {
            _ if is_sequel => Err("this is the rest of the statement before".into()),
            Some(fault) => Err(fault),
            None if cut_short => Err(Diagnostic::error("the file ends in the middle of this statement").at(span)),
            None if tokens.is_empty() => Ok(Action::Nothing),
            None => parser.statement(),
        };
        parser.warnings.into_iter().for_each(|warning| self.log.report(warning));
        let assigned = |n: usize| match &tokens[n..] {
            [(Token::Word(name), _), (Token::Sign('='), _), ..] => Some(name.clone()),
            [(Token::Word(name), _), (Token::Sign('('), _), ..] if n == 0 => Some(name.clone()),
            _ => None,
        };
        let names: Vec<Name> = (0..tokens.len()).filter_map(assigned).collect();
        self.symbols.extend(names.iter().cloned());
        let words =
            || tokens.iter().filter_map(|token| if let Token::Word(word) = &token.0 { Some(word) } else { None });
        let starts_with =
            |wanted: &[&str]| words().take(1).any(|word| wanted.iter().any(|verb| word.starts_with(verb)));
        if words().any(|word| ["RESERV", "OBTAIN", "CALL", "MACRO"].contains(&&**word)) {
            let is_macro = |(n, _): &(usize, &Name)| *n == 1 && starts_with(&["CALL"]);
            let others = words().enumerate().filter(|word| !is_macro(word));
            self.main.block.definable.extend(others.map(|(_, word)| word.clone()));
        }
        self.main.block.definable.extend(names.iter().cloned());
        match parsed.and_then(|action| self.place(label.clone(), span, action)) {
            Ok(ends) => ends,
            Err(error) => {
                if !is_sequel {
                    self.log.report(error.at(span));
                }
                self.dangling = matches!(tokens.last(), Some((Token::Sign(','), _)));
                let action = if starts_with(&["RESERV", "OBTAIN", "CALL", "SYN", "LIBRY"]) {
                    Action::Broken(vec![super::ANYTHING.into()])
                } else if starts_with(&["JUMPTO"]) || words().next().is_some_and(|word| &**word == "IF") {
                    Action::BrokenJump
                } else {
                    Action::Broken(names.iter().cloned().chain(intended_name).chain(macro_name.clone()).collect())
                };
                self.block().add(label, span, action);
                if let (Some(name), None) = (macro_name, &self.in_macro) {
                    let name = Word { name: format!("{name}{UNCALLABLE}").into(), span };
                    self.in_macro = Some(OpenMacro { name, variables: vec![], body: Gathering::default() });
                }
                false
            }
        }
    }

    /// Adds a statement to its block, or acts on it if it is about the program's own shape.
    fn place(&mut self, label: Option<Word>, span: Span, action: Action) -> Result<bool, Diagnostic> {
        let (word, arguments) = match action {
            Action::Evaluate(Expr { form: Form::Assignment(name, value), .. }) if matches!(&value.form, Form::Definition(word, _) if &*word.name == "MACRO") =>
            {
                self.block().add(label, span, Action::Nothing);
                return self.open_macro(&name, *value).map(|()| false);
            }
            Action::Commands(ref commands) if commands.len() == 1 => {
                (&*commands[0].word.name, &commands[0].arguments[..])
            }
            _ => ("", &[][..]),
        };
        let mut included = vec![];
        let replacement = match (word, arguments) {
            ("JUMPTO", _) => Some(Action::Jump(
                arguments
                    .first()
                    .and_then(Expr::as_label)
                    .filter(|_| arguments.len() == 1)
                    .ok_or("JUMPTO takes one label")?,
            )),
            ("LOOPST" | "LOOPND" | "TERMAC" | "FINI", [_, ..]) => {
                return Err(format!("{word} takes no arguments").into());
            }
            ("LOOPST", _) => Some(self.block().start_loop(span).map(|()| Action::Nothing)?),
            ("LOOPND", _) => return self.block().end_loop(label, span).map(|()| false),
            ("TERMAC", _) => {
                let mut open = self.in_macro.take().ok_or("this TERMAC has no MACRO")?;
                open.body.add(label, span, Action::Nothing);
                self.close_macro(open);
                return Ok(false);
            }
            ("SYN", _) => Some(self.synonyms.add(arguments, &self.symbols).map(|()| Action::Nothing)?),
            ("LIBRY", []) => return Err("LIBRY takes the names of files".into()),
            ("LIBRY", names) | ("READ", [Expr { form: Form::Number(2.0), .. }, names @ ..]) => {
                let name = |name: &Expr| {
                    if let Form::Text(text) = &name.form {
                        Some(text.clone())
                    } else {
                        name.as_label().map(|word| word.name.to_string())
                    }
                };
                included = names
                    .iter()
                    .map(|item| Some((name(item)?, item.span)))
                    .collect::<Option<_>>()
                    .ok_or_else(|| format!("{word} takes the names of files"))?;
                included.retain(|(name, _): &(String, Span)| {
                    word == "READ" || self.symbols.insert(format!("LIBRY/{name}").into())
                });
                Some(Action::Nothing)
            }
            _ => None,
        };
        let ends = word == "FINI" && self.in_macro.is_none() && (self.files.is_nested() || !self.main.jumps_ahead());
        let action = replacement.unwrap_or(if ends && self.files.is_nested() { Action::Nothing } else { action });
        self.block().add(label, span, action);
        included.iter().for_each(|(name, span)| self.include(name, *span));
        Ok(ends)
    }

    fn close_macro(&mut self, OpenMacro { name, variables, body }: OpenMacro) {
        let body = Rc::new(body.finish(self.log));
        self.main.add(None, name.span, Action::Macro(Rc::new(Macro { name, variables, body })));
    }

    fn open_macro(&mut self, name: &Expr, definition: Expr) -> Result<(), Diagnostic> {
        if let Some(outer) = self.in_macro.take() {
            let error = Diagnostic::error("a macro cannot be defined inside another").at(name.span);
            self.log.report(error.also(outer.name.span, "this one has had no TERMAC"));
            self.close_macro(outer);
        }
        let word = |expr: &Expr| {
            expr.as_label()
                .filter(|_| matches!(expr.form, Form::Word(_)))
                .ok_or_else(|| Diagnostic::error("expected a plain name here").at(expr.span))
        };
        let mut variables: Vec<(Word, Option<Expr>)> = vec![];
        for item in if let Form::Definition(_, items) = definition.form { items } else { vec![] } {
            let variable = if let Form::Assignment(name, default) = item.form {
                (word(&name)?, Some(*default))
            } else {
                (word(&item)?, None)
            };
            if variables.iter().any(|known| known.0.name == variable.0.name) {
                return Err(
                    Diagnostic::error(format!("`{}` is in the list twice", variable.0.name)).at(variable.0.span)
                );
            }
            self.symbols.insert(variable.0.name.clone());
            variables.push(variable);
        }
        self.in_macro = Some(OpenMacro { name: word(name)?, variables, body: Gathering::default() });
        Ok(())
    }
}

/// Numeric labels are the same with or without leading zeros.
fn label_name(label: &str) -> Name {
    label.parse::<u64>().map_or(label.into(), |number| number.to_string().into())
}
