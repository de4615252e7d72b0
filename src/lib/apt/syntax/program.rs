//! Statements to routines: the main program and its macros, from every file that it includes.

use super::builder::RoutineBuilder;
use super::cards::{Card, SourceChar, cards};
use super::names::KnownNames;
use super::parser::Parser;
use super::synonyms::Synonyms;
use super::tokens::{Token, tokens};
use super::tree::{Action, Command, Expr, ExprKind, Macro, MightDefine, Program, Word};
use super::typos::{TypoCheck, in_insert};
use crate::apt::value::Name;
use crate::cl::TextKind;
use crate::diag::{Diagnostic, Log, Span};
use crate::files::Includes;
use std::collections::HashSet;
use std::rc::Rc;

/// Tried in turn on the name of an included file.
const EXTENSIONS: [&str; 2] = [".apt", ".mac"];

/// Reads the main file and all that it includes. Errors go to the log.
pub fn read_program(text: &str, includes: &mut Includes, log: &mut Log) -> Program {
    let mut reader = ProgramReader {
        includes,
        log,
        main: RoutineBuilder::default(),
        in_macro: None,
        synonyms: Synonyms::default(),
        names: KnownNames::default(),
        libraries: HashSet::new(),
        after_trailing_comma: false,
    };
    reader.read(text, 0);
    reader.finish()
}

/// The main program of a scrap of APT, for a test.
#[cfg(test)]
pub fn parsed(text: &str) -> super::tree::Routine {
    let mut log = Log::default();
    let program = read_program(text, &mut Includes::new(None, &[]), &mut log);
    assert_eq!(log.diagnostics(), []);
    program.main
}

/// A macro whose TERMAC is still to come.
struct OpenMacro {
    name: Word,
    /// `None` if its MACRO statement was refused. The body is still checked, but nothing can call it.
    variables: Option<Vec<(Word, Option<Expr>)>>,
    body: RoutineBuilder,
}

/// Whether a file goes on after a statement.
#[derive(Clone, Copy, PartialEq)]
enum FileState {
    Open,
    EndedByFini,
}

struct ProgramReader<'a> {
    includes: &'a mut Includes,
    log: &'a mut Log,
    main: RoutineBuilder,
    in_macro: Option<OpenMacro>,
    synonyms: Synonyms,
    names: KnownNames,
    /// The names that LIBRY has been given. Each is read only once.
    libraries: HashSet<String>,
    /// The last statement was refused and ended in a comma, so the next may be the rest of it.
    after_trailing_comma: bool,
}

impl ProgramReader<'_> {
    fn routine(&mut self) -> &mut RoutineBuilder {
        self.in_macro.as_mut().map_or(&mut self.main, |open| &mut open.body)
    }

    fn finish(mut self) -> Program {
        if let Some(OpenMacro { name, variables, .. }) = self.in_macro {
            if variables.is_some() {
                self.log.report(Diagnostic::error(format!("the macro `{}` has no TERMAC", name.name)).at(name.span));
            }
            // The macro has taken the program's FINI, which should not be reported as missing too.
            let fini =
                Command { word: Word { name: "FINI".into(), span: name.span }, arguments: vec![], span: name.span };
            self.main.add(None, name.span, Action::Commands(vec![fini]));
        }
        Program { main: self.main.finish(self.log), definable: self.names.into_definable() }
    }

    fn read(&mut self, text: &str, source: u16) {
        let mut cards = cards(text, source).into_iter();
        while let Some(card) = cards.next() {
            match card {
                Card::Fixed { label, word, text, span } => {
                    self.fixed_field(label.map(|label| Word { name: label_name(&label), span }), word, text, span)
                }
                Card::Code { chars, cut_short } => {
                    if self.statement(&chars, text, source, cut_short) == FileState::EndedByFini {
                        return self.warn_of_unread(cards, source);
                    }
                }
            }
        }
    }

    fn warn_of_unread<'t>(&mut self, rest: impl Iterator<Item = Card<'t>>, source: u16) {
        let mut spans = rest.filter_map(|card| match card {
            Card::Fixed { word, span, .. } => (word != "REMARK").then_some(span),
            Card::Code { chars, .. } => match &tokens(&chars, source).0[..] {
                [(Token::Word(word), _)] if matches!(&**word, "END" | "FINI") => None,
                tokens => tokens.first().map(|token| token.1),
            },
        });
        if let Some(span) = spans.next() {
            self.log.report(Diagnostic::warning("everything from here on comes after FINI, and is not read").at(span));
        }
    }

    fn fixed_field(&mut self, label: Option<Word>, word: &str, text: &str, span: Span) {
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
        self.routine().add(label, span, action);
        if word == "INCLUD" {
            self.include(text, span);
        }
    }

    fn include(&mut self, name: &str, span: Span) {
        let file = match name {
            "" => Err(Diagnostic::error("the name of a file is missing").help("INCLUD/fixture.apt")),
            _ => self.includes.enter(name, &EXTENSIONS, &mut self.log.sources),
        };
        match file {
            Ok((source, text)) => {
                self.read(&text, source);
                self.includes.leave();
            }
            Err(error) => {
                self.log.report(error.at(span));
                self.routine().add(None, span, Action::Broken(MightDefine::Anything));
            }
        }
    }

    /// Takes in one statement that is not fixed-field. `text` is its whole file.
    fn statement(&mut self, chars: &[SourceChar], text: &str, source: u16, cut_short: bool) -> FileState {
        let (mut tokens, token_error) = tokens(chars, source);
        let label = label(&tokens, text);
        let tokens = tokens.get_mut(if label.is_some() { 2 } else { 0 }..).unwrap_or_default();
        self.synonyms.replace(tokens);
        let span = (tokens.first().zip(tokens.last()).map(|(first, last)| first.1.to(last.1)))
            .or(label.as_ref().map(|label| label.span))
            .unwrap_or_default();
        let (mut parser, typos) = (Parser::new(tokens, &self.names), TypoCheck::new(tokens, text, &self.names));
        let is_rest_of_last = std::mem::take(&mut self.after_trailing_comma) && !typos.starts_as_a_statement();
        let (intended_name, macro_name) = (typos.intended_name(), typos.macro_name());
        typos.warnings().for_each(|warning| self.log.report(warning));
        let parsed = match typos.error().or(token_error) {
            _ if is_rest_of_last => Err("this is the rest of the statement before".into()),
            Some(error) => Err(error),
            None if cut_short => Err(Diagnostic::error("the file ends in the middle of this statement").at(span)),
            None if tokens.is_empty() => Ok(Action::Nothing),
            None => parser.statement(),
        };
        parser.into_warnings().into_iter().for_each(|warning| self.log.report(warning));
        let assigned = self.names.add_statement(tokens);
        parsed.and_then(|action| self.add(label.clone(), span, action)).unwrap_or_else(|error| {
            if !is_rest_of_last {
                self.log.report(error.at(span));
            }
            self.after_trailing_comma = matches!(tokens.last(), Some((Token::Sign(','), _)));
            let names = assigned.into_iter().chain(intended_name).chain(macro_name.clone());
            self.routine().add(label, span, broken(tokens, names.collect()));
            if let (Some(name), None) = (macro_name, &self.in_macro) {
                self.in_macro =
                    Some(OpenMacro { name: Word { name, span }, variables: None, body: Default::default() });
            }
            FileState::Open
        })
    }

    /// Adds a statement to its routine, or acts on it if it is about the program's structure.
    fn add(&mut self, label: Option<Word>, span: Span, action: Action) -> Result<FileState, Diagnostic> {
        let is_macro = |value: &Expr| matches!(&value.kind, ExprKind::Definition(word, _) if &*word.name == "MACRO");
        let (word, arguments) = match action {
            Action::Evaluate(Expr { kind: ExprKind::Assignment(name, value), .. }) if is_macro(&value) => {
                self.routine().add(label, span, Action::Nothing);
                return self.open_macro(&name, *value).map(|()| FileState::Open);
            }
            Action::Commands(ref commands) if commands.len() == 1 => {
                (&*commands[0].word.name, &commands[0].arguments[..])
            }
            _ => ("", &[][..]),
        };
        let (mut files, mut state) = (vec![], FileState::Open);
        let replacement = match (word, arguments) {
            ("JUMPTO", _) => {
                let target = arguments.first().and_then(Expr::as_label).filter(|_| arguments.len() == 1);
                Some(Action::Jump(target.ok_or("JUMPTO takes one label")?))
            }
            ("LOOPST" | "LOOPND" | "TERMAC" | "FINI", [_, ..]) => {
                return Err(format!("{word} takes no arguments").into());
            }
            ("LOOPST", _) => Some(self.routine().start_loop(span).map(|()| Action::Nothing)?),
            ("LOOPND", _) => return self.routine().end_loop(label, span).map(|()| state),
            ("TERMAC", _) => {
                let mut open = self.in_macro.take().ok_or("this TERMAC has no MACRO")?;
                open.body.add(label, span, Action::Nothing);
                self.close_macro(open);
                return Ok(state);
            }
            // An included file's FINI ends only that file. The main file goes on if a jump passes over its FINI.
            ("FINI", _) if self.in_macro.is_none() && (self.includes.is_nested() || !self.main.jumps_ahead()) => {
                state = FileState::EndedByFini;
                self.includes.is_nested().then_some(Action::Nothing)
            }
            ("SYN", _) => Some(self.synonyms.add(arguments, &self.names).map(|()| Action::Nothing)?),
            ("LIBRY", []) => return Err("LIBRY takes the names of files".into()),
            ("LIBRY", names) | ("READ", [Expr { kind: ExprKind::Number(2.0), .. }, names @ ..]) => {
                files = file_names(names).ok_or_else(|| format!("{word} takes the names of files"))?;
                files.retain(|(name, _)| word == "READ" || self.libraries.insert(name.clone()));
                Some(Action::Nothing)
            }
            _ => None,
        };
        self.routine().add(label, span, replacement.unwrap_or(action));
        files.iter().for_each(|(name, span)| self.include(name, *span));
        Ok(state)
    }

    fn close_macro(&mut self, OpenMacro { name, variables, body }: OpenMacro) {
        let (span, body) = (name.span, Rc::new(body.finish(self.log)));
        let action = variables.map(|variables| Action::Macro(Rc::new(Macro { name, variables, body })));
        self.main.add(None, span, action.unwrap_or(Action::Nothing));
    }

    fn open_macro(&mut self, name: &Expr, definition: Expr) -> Result<(), Diagnostic> {
        if let Some(outer) = self.in_macro.take() {
            let error = Diagnostic::error("a macro cannot be defined inside another").at(name.span);
            self.log.report(error.also(outer.name.span, "this one has had no TERMAC"));
            self.close_macro(outer);
        }
        let mut variables: Vec<(Word, Option<Expr>)> = vec![];
        for item in if let ExprKind::Definition(_, items) = definition.kind { items } else { vec![] } {
            let (variable, default) = match item.kind {
                ExprKind::Assignment(name, default) => (plain_name(&name)?, Some(*default)),
                _ => (plain_name(&item)?, None),
            };
            if variables.iter().any(|(known, _)| known.name == variable.name) {
                return Err(Diagnostic::error(format!("`{}` is in the list twice", variable.name)).at(variable.span));
            }
            self.names.add_variable(&variable.name);
            variables.push((variable, default));
        }
        self.in_macro =
            Some(OpenMacro { name: plain_name(name)?, variables: Some(variables), body: Default::default() });
        Ok(())
    }
}

/// The label that starts a statement, as in `A1) GOTO/P1`.
fn label(tokens: &[(Token, Span)], text: &str) -> Option<Word> {
    let (name, span) = match tokens {
        [(Token::Word(name), span), (Token::Sign(')'), _), ..] => (name.clone(), span),
        [(Token::Number(number), span), (Token::Sign(')'), _), ..] => (number.to_string().into(), span),
        // `A1:` is an error, but the jumps to it should not be errors too.
        [(Token::Word(name), span)] if text[span.end as usize..].trim_start().starts_with(':') => (name.clone(), span),
        _ => return None,
    };
    Some(Word { name, span: *span })
}

/// Numeric labels are the same with or without leading zeros.
fn label_name(label: &str) -> Name {
    label.parse::<u64>().map_or(label.into(), |number| number.to_string().into())
}

/// What stands in for a statement that was refused. `names` are those that it seems to define.
fn broken(tokens: &[(Token, Span)], names: Vec<Name>) -> Action {
    let first = tokens.iter().find_map(|(token, _)| token.word()).map_or("", |word| word);
    if ["RESERV", "OBTAIN", "CALL", "SYN", "LIBRY"].iter().any(|verb| first.starts_with(verb)) {
        Action::Broken(MightDefine::Anything)
    } else if first.starts_with("JUMPTO") || first == "IF" {
        Action::BrokenJump
    } else {
        Action::Broken(MightDefine::Names(names))
    }
}

/// Each is a quoted text, a word or a number.
fn file_names(items: &[Expr]) -> Option<Vec<(String, Span)>> {
    let name = |item: &Expr| match &item.kind {
        ExprKind::Text(text) => Some(text.clone()),
        _ => item.as_label().map(|word| word.name.to_string()),
    };
    items.iter().map(|item| Some((name(item)?, item.span))).collect()
}

fn plain_name(expr: &Expr) -> Result<Word, Diagnostic> {
    match &expr.kind {
        ExprKind::Word(name) => Ok(Word { name: name.clone(), span: expr.span }),
        _ => Err(Diagnostic::error("expected a plain name here").at(expr.span)),
    }
}
