//! Statements about symbols: RESERV, OBTAIN and PRINT.

use super::symbols::Symbol;
use super::{Fault, Outcome, Run};
use crate::apt::define::{self, canonical_form};
use crate::apt::form::whole;
use crate::apt::syntax::{Command, Expr, Form};
use crate::apt::value::{Argument, Value};
use crate::diag::Diagnostic;
use crate::text::Rounded;

/// Elements in an array. Only those that are defined take memory.
const LARGEST_ARRAY: u32 = 1_000_000;

impl Run<'_> {
    /// Pairs of a name and a size, in either order.
    pub(super) fn reserve(&mut self, command: &Command) -> Outcome {
        if command.arguments.is_empty() || command.arguments.len() % 2 == 1 {
            return Err(Diagnostic::error("RESERV takes pairs of a name and a size").help("RESERV/P,10,L,4").into());
        }
        for pair in command.arguments.chunks(2) {
            let (name, size) =
                if matches!(pair[0].form, Form::Word(_)) { (&pair[0], &pair[1]) } else { (&pair[1], &pair[0]) };
            let symbol = self.symbol(name)?;
            if let Some(first) = self.symbols.defined_at(&symbol.name) {
                let error = Diagnostic::error(format!("`{symbol}` has a value already, and cannot be an array too"));
                self.symbols.spoil(&symbol);
                return Err(error.at(name.span).also(first, "defined here").into());
            }
            let size = self.number(size).and_then(|number| {
                Ok(whole(number, "an array's size", 1..=LARGEST_ARRAY).map_err(|error| error.at(size.span))?)
            });
            let size = size.inspect_err(|_| self.symbols.spoil(&symbol))?;
            if let Some((_, first)) =
                self.symbols.arrays.insert(symbol.name.clone(), (size, name.span)).filter(|old| old.1 != name.span)
            {
                return Err(Diagnostic::error(format!("`{symbol}` is reserved twice"))
                    .at(name.span)
                    .also(first, "first reserved here")
                    .into());
            }
        }
        Ok(())
    }

    /// `OBTAIN,type/geometry,names`: each name gets the number at its place in the canonical form.
    pub(super) fn obtain(&mut self, command: &Command) -> Outcome {
        let (kind, source, targets) = match &command.arguments[..] {
            [Expr { form: Form::Word(kind), .. }, source, targets @ ..]
                if define::kind(&self.resolve_word(kind)).is_some() =>
            {
                (self.resolve_word(kind), source, targets)
            }
            _ => {
                self.symbols.spoil_definable();
                let error = Diagnostic::error("OBTAIN needs a type and something of that type");
                return Err(error.help("OBTAIN,POINT/P1,X,Y,Z").into());
            }
        };
        let mut names: Vec<Option<(Symbol, &Expr)>> = vec![];
        for target in targets {
            match target.form {
                Form::Empty => names.push(None),
                _ => names.extend(self.symbols_named(target)?.into_iter().map(|symbol| Some((symbol, target)))),
            }
        }
        let numbers = self.value(source).and_then(|value| {
            let alike = |a: &str, b: &str| {
                matches!(
                    (a, b),
                    ("LINE", "PLANE") | ("CIRCLE", "CYLNDR") | ("ELLIPS" | "HYPERB" | "GCONIC" | "LCONIC", "QADRIC")
                )
            };
            if value.kind() != &*kind && !alike(value.kind(), &kind) && !alike(&kind, value.kind()) {
                return Err(Diagnostic::error(format!("this is a {}, not a {kind}", value.kind()))
                    .at(source.span)
                    .into());
            }
            let numbers = canonical_form(&value).ok_or_else(|| format!("OBTAIN cannot take a {kind} apart"))?;
            match names.iter().skip(numbers.len()).flatten().next() {
                Some((_, extra)) => Err(Fault::from(
                    Diagnostic::error(format!("a {kind} has only {} numbers", numbers.len())).at(extra.span),
                )),
                None => Ok(numbers),
            }
        });
        let numbers =
            numbers.inspect_err(|_| names.iter().flatten().for_each(|(symbol, _)| self.symbols.spoil(symbol)))?;
        for ((symbol, target), number) in
            names.into_iter().zip(numbers).filter_map(|(name, number)| Some((name?, number)))
        {
            self.store(symbol, Value::Scalar(number), target.span, false)?;
        }
        Ok(())
    }

    /// PRINT's formats 1 to 4 all give names and values. Format 0 starts a page, which here is a blank line.
    pub(super) fn print(&mut self, command: &Command) -> Outcome {
        let mut arguments = vec![];
        for item in &command.arguments {
            match &item.form {
                // An array need not be full.
                Form::Subscripted(name, _) if !self.is_function(name) => {
                    let symbols = self.symbols_named(item)?;
                    self.spend(symbols.len())?;
                    for symbol in &symbols {
                        let value = self.symbols.get(symbol)?;
                        if value.is_some() || symbols.len() == 1 {
                            arguments.push(Argument { span: item.span, word: Some(symbol.to_string().into()), value });
                        }
                    }
                }
                _ => arguments.extend(self.arguments(std::slice::from_ref(item))?),
            }
        }
        let items = match &arguments[..] {
            [switch] if switch.is("ON") || switch.is("OFF") => {
                self.echoing = switch.is("ON");
                return Ok(());
            }
            [format, items @ ..]
                if format.word.is_none() && format.number().is_some_and(|format| (0.0..=4.0).contains(&format)) =>
            {
                items
            }
            items => items,
        };
        if items.is_empty() {
            self.log.report(Diagnostic::listing(""));
        }
        for item in items {
            match (&item.word, &item.value) {
                (name, Some(value)) => self.list(name.as_deref().unwrap_or(""), value)?,
                _ if item.is("ALL") => {
                    for symbol in self.symbols.all() {
                        self.symbols.get(&symbol)?.map_or(Ok(()), |value| self.list(&symbol.to_string(), &value))?;
                    }
                }
                (Some(name), None) if self.symbols.is_spoilt(name.split('(').next().unwrap_or(name)) => {}
                _ => self.report(
                    Diagnostic::warning(format!("`{}` is not defined, so there is nothing to print", item.described()))
                        .at(item.span),
                ),
            }
        }
        Ok(())
    }

    /// Lists a value, much as it would be defined.
    pub(super) fn list(&mut self, name: &str, value: &Value) -> Outcome {
        let joined = |numbers: &[f64]| {
            numbers.iter().map(|&number| Rounded(number, 8).to_string()).collect::<Vec<_>>().join(", ")
        };
        let text = match (value, canonical_form(value)) {
            (Value::Text(text), _) => text.to_string(),
            (Value::Pattern(points), _) => {
                points.iter().take(1000).fold(format!("PATERN of {} points", points.len()), |text, point| {
                    format!("{text}\n    {}", joined(point.as_slice()))
                })
            }
            (Value::Contour(contour), _) => define::listed(&contour.outline),
            (Value::Scalar(_), Some(numbers)) => joined(&numbers),
            (_, Some(numbers)) => format!("{}/{}", value.kind(), joined(&numbers)),
            (_, None) => value.kind().to_owned(),
        };
        self.spend(text.lines().count())?;
        self.log.report(Diagnostic::listing(if name.is_empty() { text } else { format!("{name} = {text}") }));
        Ok(())
    }
}
