//! Expressions, nested definitions and subscripts.

use super::flow::Binding;
use super::symbols::Symbol;
use super::{Fault, Outcome, Run, functions};
use crate::apt::form::fit;
use crate::apt::syntax::{Expr, Form, Name, Operator, Word};
use crate::apt::value::{Argument, Value};
use crate::apt::{define, vocabulary};
use crate::diag::{Diagnostic, Span, nearest};
use crate::geom::Vec3;

impl Run<'_> {
    /// What a word stands for in the macro in hand.
    pub(super) fn resolve(&self, name: &Name) -> Binding {
        self.frame()
            .bindings
            .iter()
            .find(|binding| binding.0 == *name)
            .map_or_else(|| Binding::Symbol(Symbol::plain(name)), |binding| binding.1.clone())
    }

    /// The word that a word stands for.
    pub(super) fn resolve_word(&self, name: &Name) -> Name {
        if let Binding::Symbol(Symbol { name, index: None }) = self.resolve(name) { name } else { name.clone() }
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Outcome<Value> {
        let outcome = match &expr.form {
            Form::Empty => Err("a value is missing here".into()),
            Form::Number(number) => Ok(Value::Scalar(*number)),
            Form::Text(text) => Ok(Value::Text(text.as_str().into())),
            Form::Word(name) => match self.resolve(name) {
                Binding::Symbol(symbol) => self.fetch(&symbol, expr.span),
                Binding::Value(value) => Ok(value),
            },
            Form::Bracketed(name) => self.value(name),
            Form::Subscripted(name, items) if self.is_function(name) => {
                self.call_function(&self.resolve_word(name), items)
            }
            Form::Subscripted(..) => self.symbol(expr).and_then(|symbol| self.fetch(&symbol, expr.span)),
            Form::Negated(operand) => self.number(operand).map(|number| Value::Scalar(-number)),
            Form::Chain(first, rest) => self.chain(first, rest),
            Form::Tuple(items) => self.tuple(items),
            Form::Definition(word, items) => self.define(word, items),
            Form::Assignment(target, value) => self.assign(target, value),
        };
        outcome.map_err(|fault| fault.at(expr.span))
    }

    fn fetch(&mut self, symbol: &Symbol, span: Span) -> Outcome<Value> {
        self.symbols.get(symbol)?.ok_or_else(|| self.symbols.undefined(symbol, span))
    }

    pub(super) fn number(&mut self, expr: &Expr) -> Outcome<f64> {
        let value = self.value(expr)?;
        Ok(value.number().ok_or_else(|| {
            Diagnostic::error(format!("expected a number, but this is a {}", value.described())).at(expr.span)
        })?)
    }

    pub(super) fn is_function(&self, name: &Name) -> bool {
        let name = self.resolve_word(name);
        !self.symbols.arrays.contains_key(&name) && functions().any(|function| function == &*name)
    }

    fn call_function(&mut self, name: &str, items: &[Expr]) -> Outcome<Value> {
        let arguments = self.arguments(items)?;
        let answer = functions::call(name, &arguments)
            .ok_or_else(|| self.misfit(&arguments, || functions::mismatch(name, &arguments)))?;
        Ok(Value::Scalar(answer?))
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Outcome<Value> {
        // With one argument, a misspelt type or a macro variable that stands for a type reads like a division.
        if let (Form::Word(name), [(Operator::Divide, argument)]) = (&first.form, rest)
            && let Binding::Symbol(Symbol { name: word, index: None }) = self.resolve(name)
            && !self.symbols.has(&word)
            && (define::kind(&word).is_some()
                || !self.symbols.is_spoilt(&word) && nearest(&word, define::kinds()).is_some())
        {
            return self.define(&Word { name: name.clone(), span: first.span }, std::slice::from_ref(argument));
        }
        let mut total = self.number(first)?;
        for (operator, operand) in rest {
            total = functions::operate(total, *operator, self.number(operand)?)
                .map_err(|error| error.at(first.span.to(operand.span)))?;
        }
        Ok(Value::Scalar(total))
    }

    fn tuple(&mut self, items: &[Expr]) -> Outcome<Value> {
        match items.iter().map(|item| self.number(item)).collect::<Outcome<Vec<_>>>()?[..] {
            [x, y] => Ok(Value::Point(self.context.lift([x, y].into()))),
            [x, y, z] => Ok(Value::Triple(Vec3::new(x, y, z))),
            _ => Err("brackets can hold two or three coordinates".into()),
        }
    }

    fn define(&mut self, word: &Word, items: &[Expr]) -> Outcome<Value> {
        let name = self.resolve_word(&word.name);
        let kind = define::kind(&name).ok_or_else(|| {
            let error = format!("`{name}` is not a type of geometry");
            match nearest(&name, define::kinds()) {
                Some(guess) => Diagnostic::error(format!("{error}; did you mean `{guess}`?")),
                None => Diagnostic::error(error)
                    .help(format!("the types are {}", define::kinds().collect::<Vec<_>>().join(", "))),
            }
            .at(word.span)
        })?;
        let arguments = self.arguments(items)?;
        if let ("MESH", [Argument { value: Some(Value::Text(file)), .. }]) = (kind.word, &arguments[..]) {
            return self.mesh_file(file, &items[0]);
        }
        let in_plan = matches!(kind.word, "LINE" | "CIRCLE" | "PATERN") || kind.word == "POINT" && arguments.len() != 4;
        if let Some(tilted) = arguments.iter().find(|item| in_plan && item.value.as_ref().is_some_and(Value::is_tilted))
        {
            let warning =
                Diagnostic::warning("this is not upright in the reference system in force, and is taken as if it were");
            self.report(
                warning
                    .at(tilted.span)
                    .help("a line counts by its trace on Z = 0, and a circle by its centre's X and Y"),
            );
        }
        let made = kind.define(&arguments, &self.context);
        for warning in self.context.warnings.take() {
            self.report(warning.at(word.span));
        }
        let value = made
            .unwrap_or_else(|| Err(kind.mismatch(&arguments)))
            .map_err(|error| self.misfit(&arguments, || error))?;
        self.spend(value.pattern().map_or(0, |points| points.len() / 16))?;
        Ok(value)
    }

    /// The fault for arguments that would not do: a name among them that means nothing, or else `otherwise`.
    pub(super) fn misfit(&mut self, arguments: &[Argument], otherwise: impl FnOnce() -> Diagnostic) -> Fault {
        let meaningless = |argument: &&Argument| {
            argument.value.is_none()
                && argument
                    .word
                    .as_ref()
                    .is_some_and(|word| !vocabulary::is_minor(word) || self.symbols.is_spoilt(word))
        };
        let unknown: Vec<_> = arguments
            .iter()
            .filter(meaningless)
            .filter_map(|argument| Some((argument.word.clone()?, argument.span)))
            .collect();
        for (name, span) in &unknown {
            if let Fault::Error(error) = self.symbols.undefined(&Symbol::plain(name), *span) {
                let parted = self.text_of(*span).is_some_and(|text| text.contains(char::is_whitespace));
                self.report(if parted {
                    error.help("blanks do not separate things in APT; is a comma missing?")
                } else {
                    error
                });
            }
        }
        if unknown.is_empty() { Fault::Error(otherwise()) } else { Fault::Consequence }
    }

    fn assign(&mut self, target: &Expr, expr: &Expr) -> Outcome<Value> {
        // A macro variable that was given a value, not a name, is the call's own.
        if let Form::Word(name) = &target.form
            && let Binding::Value(_) = self.resolve(name)
        {
            let value = self.value(expr)?;
            self.rebind(name, value.clone());
            return Ok(value);
        }
        let symbol = self.symbol(target)?;
        let replacing = matches!(&expr.form, Form::Definition(_, items) if items.iter().any(|item| matches!(&item.form, Form::Word(word) if &**word == "CANON")));
        let value = self.value(expr).inspect_err(|_| self.symbols.spoil(&symbol))?;
        self.store(symbol, value, target.span, replacing)
    }

    pub(super) fn store(&mut self, symbol: Symbol, value: Value, span: Span, replacing: bool) -> Outcome<Value> {
        let value = self.symbols.set(symbol.clone(), value, span, replacing)?;
        if self.echoing {
            self.list(&symbol.to_string(), &value)?;
        }
        Ok(value)
    }

    /// The one symbol that an expression names.
    pub(super) fn symbol(&mut self, expr: &Expr) -> Outcome<Symbol> {
        match &self.symbols_named(expr)?[..] {
            [symbol] => Ok(symbol.clone()),
            _ => Err(Diagnostic::error("only one element of an array can stand here").at(expr.span).into()),
        }
    }

    /// The symbols that an expression names: several, for `A(1,THRU,5)`.
    pub(super) fn symbols_named(&mut self, expr: &Expr) -> Outcome<Vec<Symbol>> {
        let not_a_name = || Fault::from(Diagnostic::error("expected a name here").at(expr.span));
        let (name, items) = match &expr.form {
            Form::Word(name) => {
                return if let Binding::Symbol(symbol) = self.resolve(name) {
                    Ok(vec![symbol])
                } else {
                    Err(not_a_name())
                };
            }
            Form::Subscripted(name, items) => (self.resolve_word(name), items),
            _ => return Err(not_a_name()),
        };
        let Some(&(size, reserved)) = self.symbols.arrays.get(&name) else {
            if self.symbols.is_spoilt(&name) {
                return Err(Fault::Consequence);
            }
            self.symbols.spoil(&Symbol { name: name.clone(), index: Some(0) });
            let guess =
                nearest(&name, self.symbols.arrays.keys().map(|name| &**name)).or_else(|| nearest(&name, functions()));
            let help = guess.map_or(format!("reserve it first, as in RESERV/{name},10"), |guess| {
                format!("did you mean `{guess}`?")
            });
            return Err(Diagnostic::error(format!("`{name}` is neither an array nor a function"))
                .at(expr.span)
                .help(help)
                .into());
        };
        let arguments = self.arguments(items)?;
        let indices = subscripts(&arguments, size).ok_or_else(|| {
            self.misfit(&arguments, || {
                Diagnostic::error("these subscripts are not understood")
                    .help("write A(n), A(ALL) or A(first,THRU,last), with INCR,n or DECR,n if wanted")
            })
        });
        let (first, last, step) = indices.map_err(|fault| fault.at(expr.span))?;
        if let Some(outside) = [first, last].into_iter().find(|index| !(1.0..=f64::from(size)).contains(index)) {
            let error = format!("`{name}` has elements 1 to {size}, and no element {outside}");
            return Err(Diagnostic::error(error).at(expr.span).also(reserved, "reserved here").into());
        }
        if step == 0.0 {
            return Err(Diagnostic::error("the step between subscripts cannot be zero").at(expr.span).into());
        }
        if first > last {
            let only = Symbol { name, index: Some(if step > 0.0 { first } else { last } as u32) };
            let warning = Diagnostic::warning(format!("this range starts at its high end, and so holds only `{only}`"));
            self.report(warning.at(expr.span).help("name the low end first; DECR runs a range backwards"));
            return Ok(vec![only]);
        }
        let (range, stride) = (first as u32..=last as u32, step.abs() as usize);
        let indices: Vec<u32> =
            if step > 0.0 { range.step_by(stride).collect() } else { range.rev().step_by(stride).collect() };
        Ok(indices.into_iter().map(|index| Symbol { name: name.clone(), index: Some(index) }).collect())
    }

    /// Evaluates what stands between commas. An error in one does not hide an error in the next.
    pub(super) fn arguments(&mut self, items: &[Expr]) -> Outcome<Vec<Argument>> {
        let (mut arguments, mut sound) = (Vec::with_capacity(items.len()), true);
        for item in items {
            match self.argument(item, &mut arguments).map_err(|fault| fault.at(item.span)) {
                Ok(()) => continue,
                Err(Fault::Error(error)) => self.report(error),
                Err(Fault::Consequence) => {}
                Err(fatal) => return Err(fatal),
            }
            sound = false;
        }
        self.spend(arguments.len() / 16)?;
        if sound { Ok(arguments) } else { Err(Fault::Consequence) }
    }

    fn argument(&mut self, item: &Expr, arguments: &mut Vec<Argument>) -> Outcome {
        let span = item.span;
        match &item.form {
            Form::Empty => arguments.push(Argument { span, word: None, value: None }),
            Form::Word(name) => arguments.push(match self.resolve(name) {
                Binding::Symbol(symbol) if symbol.index.is_none() => {
                    Argument { span, value: self.symbols.get(&symbol)?, word: Some(symbol.name) }
                }
                Binding::Symbol(symbol) => {
                    Argument { span, value: Some(self.fetch(&symbol, span)?), word: Some(symbol.to_string().into()) }
                }
                Binding::Value(value) => Argument { span, word: None, value: Some(value) },
            }),
            Form::Subscripted(name, _) if !self.is_function(name) => {
                for symbol in self.symbols_named(item)? {
                    arguments.push(Argument {
                        span,
                        value: Some(self.fetch(&symbol, span)?),
                        word: Some(symbol.to_string().into()),
                    });
                }
            }
            _ => arguments.push(Argument { span, word: None, value: Some(self.value(item)?) }),
        }
        Ok(())
    }
}

/// The first and the last subscript, and the step, which is negative to run from the last.
fn subscripts(arguments: &[Argument], size: u32) -> Option<(f64, f64, f64)> {
    // Fractions are dropped, but not the rounding in a sum that should be whole.
    let whole = |number: f64| (number + 1e-9f64.copysign(number)).trunc();
    if let Some(found) = fit("n", arguments) {
        return Some((whole(found.number(0)), whole(found.number(0)), 1.0));
    }
    let (first, last, rest) = (fit("ALL,…", arguments).map(|found| (None, None, found.rest)))
        .or_else(|| fit("first?,THRU,ALL,…", arguments).map(|found| (found.optional(0), None, found.rest)))
        .or_else(|| {
            fit("first?,THRU,last,…", arguments).map(|found| (found.optional(0), found.optional(1), found.rest))
        })?;
    let step = if rest.is_empty() {
        1.0
    } else {
        fit("INCR|DECR,step", rest).map(|found| found.number(1) * if found.word(0) == "DECR" { -1.0 } else { 1.0 })?
    };
    Some((whole(first.unwrap_or(1.0)), whole(last.unwrap_or(f64::from(size))), whole(step)))
}
