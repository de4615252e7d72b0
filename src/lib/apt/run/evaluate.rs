//! Evaluating expressions: arithmetic, nested definitions, array elements and assignments.

use super::budget::Budget;
use super::fault::{Fault, Outcome};
use super::listing::Listing;
use super::meshes::MeshFiles;
use super::reporter::Reporter;
use super::subscripts::Subscripts;
use super::symbols::{Binding, Redefine, Scope, Symbol, Symbols, blame_undefined, undefined};
use crate::apt::arithmetic::{self, Operator};
use crate::apt::define::{self, Context};
use crate::apt::syntax::{Expr, ExprKind, Word};
use crate::apt::value::{Argument, Name, Value};
use crate::diag::{Diagnostic, Span, nearest};
use crate::geom::Vec3;

/// Arguments, or points of a pattern, that cost as much of the budget as one statement.
const ITEMS_PER_STATEMENT: usize = 16;

/// Evaluates the expressions of one statement. It can define names, but it cannot jump or write a record.
pub struct Evaluator<'a, 'run> {
    scope: &'a mut Scope,
    symbols: &'a mut Symbols,
    context: Context,
    mesh_files: &'a mut MeshFiles<'run>,
    listing: &'a Listing,
    budget: &'a mut Budget,
    reporter: &'a mut Reporter<'run>,
}

impl<'a, 'run> Evaluator<'a, 'run> {
    pub fn new(
        scope: &'a mut Scope,
        symbols: &'a mut Symbols,
        context: Context,
        mesh_files: &'a mut MeshFiles<'run>,
        listing: &'a Listing,
        budget: &'a mut Budget,
        reporter: &'a mut Reporter<'run>,
    ) -> Self {
        Evaluator { scope, symbols, context, mesh_files, listing, budget, reporter }
    }

    pub fn symbols(&mut self) -> &mut Symbols {
        self.symbols
    }

    /// The word that `name` stands for, which is itself unless it is a macro's variable.
    pub fn resolve_word(&self, name: &Name) -> Name {
        self.scope.resolve_word(name)
    }

    pub fn value(&mut self, expr: &Expr) -> Outcome<Value> {
        let outcome = match &expr.kind {
            ExprKind::Empty => Err("a value is missing here".into()),
            ExprKind::Number(number) => Ok(Value::Scalar(*number)),
            ExprKind::Text(text) => Ok(Value::Text(text.as_str().into())),
            ExprKind::Word(name) => match self.scope.resolve(name) {
                Binding::Symbol(symbol) => self.fetch(&symbol, expr.span),
                Binding::Value(value) => Ok(value),
            },
            ExprKind::Bracketed(name) => self.value(name),
            ExprKind::Subscripted(name, items) if self.is_function(name) => self.call_function(name, items),
            ExprKind::Subscripted(..) => self.symbol(expr).and_then(|symbol| self.fetch(&symbol, expr.span)),
            ExprKind::Negated(operand) => self.number(operand).map(|number| Value::Scalar(-number)),
            ExprKind::Chain(first, rest) => self.chain(first, rest),
            ExprKind::Tuple(items) => self.tuple(items),
            ExprKind::Definition(word, items) => self.define(word, items),
            ExprKind::Assignment(target, value) => self.assign(target, value),
        };
        outcome.map_err(|fault| fault.at(expr.span))
    }

    pub fn number(&mut self, expr: &Expr) -> Outcome<f64> {
        let value = self.value(expr)?;
        Ok(value.number().ok_or_else(|| {
            Diagnostic::error(format!("expected a number, but this is a {}", value.described())).at(expr.span)
        })?)
    }

    /// What a macro's variable is to stand for. A bare word or an array element is passed by name, and the rest by value.
    pub fn binding(&mut self, expr: &Expr) -> Outcome<Binding> {
        match &expr.kind {
            ExprKind::Word(name) => Ok(self.scope.resolve(name)),
            ExprKind::Subscripted(name, _) if self.symbols.array(&self.resolve_word(name)).is_some() => {
                self.symbol(expr).map(Binding::Symbol)
            }
            _ => self.value(expr).map(Binding::Value),
        }
    }

    fn fetch(&mut self, symbol: &Symbol, span: Span) -> Outcome<Value> {
        self.symbols.get(symbol)?.ok_or_else(|| undefined(self.symbols, symbol, span))
    }

    /// An array hides a function of the same name.
    fn is_function(&self, name: &Name) -> bool {
        let name = self.resolve_word(name);
        self.symbols.array(&name).is_none() && arithmetic::functions().any(|function| function == &*name)
    }

    fn call_function(&mut self, name: &Name, items: &[Expr]) -> Outcome<Value> {
        let (name, arguments) = (self.resolve_word(name), self.arguments(items)?);
        let answer = arithmetic::call(&name, &arguments).ok_or_else(|| {
            blame_undefined(self.symbols, self.reporter, &arguments, || arithmetic::mismatch(&name, &arguments))
        })?;
        Ok(Value::Scalar(answer?))
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Outcome<Value> {
        // `WORD/argument` is parsed as a division unless WORD is a reserved type. Where WORD has no value, it may be a
        // newer type, a misspelt one, or a macro's variable that stands for one.
        if let (ExprKind::Word(name), [(Operator::Divide, argument)]) = (&first.kind, rest)
            && let Binding::Symbol(Symbol { name: word, index: None }) = self.scope.resolve(name)
            && !self.symbols.has(&word)
            && (define::find_type(&word).is_some()
                || !self.symbols.is_poisoned(&word) && nearest(&word, define::type_words()).is_some())
        {
            return self.define(&Word { name: name.clone(), span: first.span }, std::slice::from_ref(argument));
        }
        let mut total = self.number(first)?;
        for (operator, operand) in rest {
            total =
                operator.apply(total, self.number(operand)?).map_err(|error| error.at(first.span.to(operand.span)))?;
        }
        Ok(Value::Scalar(total))
    }

    fn tuple(&mut self, items: &[Expr]) -> Outcome<Value> {
        match items.iter().map(|item| self.number(item)).collect::<Outcome<Vec<_>>>()?[..] {
            [x, y] => Ok(Value::Point(self.context.on_z_surface([x, y].into()))),
            [x, y, z] => Ok(Value::Triple(Vec3::new(x, y, z))),
            _ => Err("brackets can hold two or three coordinates".into()),
        }
    }

    fn define(&mut self, word: &Word, items: &[Expr]) -> Outcome<Value> {
        let name = self.resolve_word(&word.name);
        let geometry_type = define::find_type(&name).ok_or_else(|| define::no_such_type(&name).at(word.span))?;
        let arguments = self.arguments(items)?;
        if let ("MESH", [Argument { value: Some(Value::Text(file)), .. }]) = (&*name, &arguments[..]) {
            return Ok(self.mesh_files.load(file, &items[0], self.reporter.location())?);
        }
        let defined = geometry_type.define(&arguments, &self.context);
        for warning in self.context.take_warnings() {
            self.reporter.report(warning.at(word.span));
        }
        let value = defined.map_err(|error| blame_undefined(self.symbols, self.reporter, &arguments, || error))?;
        self.budget.spend(value.pattern().map_or(0, |points| points.len() / ITEMS_PER_STATEMENT))?;
        Ok(value)
    }

    fn assign(&mut self, target: &Expr, expr: &Expr) -> Outcome<Value> {
        // A macro's variable that was passed by value is local to the call.
        if let ExprKind::Word(name) = &target.kind
            && let Binding::Value(_) = self.scope.resolve(name)
        {
            let value = self.value(expr)?;
            self.scope.bind(name.clone(), Binding::Value(value.clone()));
            return Ok(value);
        }
        let symbol = self.symbol(target)?;
        let is_canon = |item: &Expr| matches!(&item.kind, ExprKind::Word(word) if &**word == "CANON");
        let redefine = match &expr.kind {
            ExprKind::Definition(_, items) if items.iter().any(is_canon) => Redefine::Always,
            _ => Redefine::IfEnabled,
        };
        let value = self.value(expr).inspect_err(|_| self.symbols.poison(&symbol))?;
        self.store(symbol, value, target.span, redefine)
    }

    /// Gives a symbol its value, which is listed under PRINT/ON.
    pub fn store(&mut self, symbol: Symbol, value: Value, span: Span, redefine: Redefine) -> Outcome<Value> {
        let value = self.symbols.set(symbol.clone(), value, span, redefine)?;
        self.listing.echo(&symbol, &value, self.budget, self.reporter)?;
        Ok(value)
    }

    /// The one symbol that an expression names.
    pub fn symbol(&mut self, expr: &Expr) -> Outcome<Symbol> {
        match &self.symbols_named(expr)?[..] {
            [symbol] => Ok(symbol.clone()),
            _ => Err(Diagnostic::error("only one element of an array can stand here").at(expr.span).into()),
        }
    }

    /// The symbols that an expression names: several, for `A(1,THRU,5)`.
    pub fn symbols_named(&mut self, expr: &Expr) -> Outcome<Vec<Symbol>> {
        let symbols = match &expr.kind {
            ExprKind::Word(name) => match self.scope.resolve(name) {
                Binding::Symbol(symbol) => Ok(vec![symbol]),
                Binding::Value(_) => Err("expected a name here".into()),
            },
            ExprKind::Subscripted(name, items) => self.elements(&self.resolve_word(name), items, expr.span),
            _ => Err("expected a name here".into()),
        };
        symbols.map_err(|fault| fault.at(expr.span))
    }

    fn elements(&mut self, name: &Name, items: &[Expr], span: Span) -> Outcome<Vec<Symbol>> {
        let array = self.symbols.array(name).ok_or_else(|| self.symbols.no_such_array(name))?;
        let arguments = self.arguments(items)?;
        let subscripts = Subscripts::read(&arguments, array.size).ok_or_else(|| {
            blame_undefined(self.symbols, self.reporter, &arguments, || {
                Diagnostic::error("these subscripts are not understood")
                    .help("write A(n), A(ALL) or A(first,THRU,last), with INCR,n or DECR,n if wanted")
            })
        })?;
        if let Some(outside) = subscripts.outside(array.size) {
            let error = format!("`{name}` has elements 1 to {}, and no element {outside}", array.size);
            return Err(Diagnostic::error(error).also(array.reserved_at, "reserved here").into());
        }
        let indices = subscripts.indices().ok_or("the step between subscripts cannot be zero")?;
        let symbols: Vec<_> =
            indices.into_iter().map(|index| Symbol { name: name.clone(), index: Some(index) }).collect();
        if let (true, [only]) = (subscripts.is_reversed(), &symbols[..]) {
            let warning = Diagnostic::warning(format!("this range starts at its high end, and so holds only `{only}`"));
            self.reporter.report(warning.at(span).help("name the low end first; DECR runs a range backwards"));
        }
        Ok(symbols)
    }

    /// Evaluates what stands between commas. An error in one argument does not hide an error in the next.
    pub fn arguments(&mut self, items: &[Expr]) -> Outcome<Vec<Argument>> {
        let (mut arguments, mut failed) = (Vec::with_capacity(items.len()), false);
        for item in items {
            match self.argument(item, &mut arguments).map_err(|fault| fault.at(item.span)) {
                Ok(()) => continue,
                Err(Fault::Error(error)) => self.reporter.report(error),
                Err(Fault::AlreadyReported) => {}
                Err(fatal @ Fault::Fatal(_)) => return Err(fatal),
            }
            failed = true;
        }
        self.budget.spend(arguments.len() / ITEMS_PER_STATEMENT)?;
        if failed { Err(Fault::AlreadyReported) } else { Ok(arguments) }
    }

    fn argument(&mut self, item: &Expr, arguments: &mut Vec<Argument>) -> Outcome {
        let span = item.span;
        match &item.kind {
            ExprKind::Empty => arguments.push(Argument { span, word: None, value: None }),
            ExprKind::Word(name) => arguments.push(match self.scope.resolve(name) {
                Binding::Symbol(symbol) if symbol.index.is_none() => {
                    Argument { span, value: self.symbols.get(&symbol)?, word: Some(symbol.name) }
                }
                Binding::Symbol(symbol) => self.element(&symbol, span)?,
                Binding::Value(value) => Argument { span, word: None, value: Some(value) },
            }),
            ExprKind::Subscripted(name, _) if !self.is_function(name) => {
                for symbol in self.symbols_named(item)? {
                    arguments.push(self.element(&symbol, span)?);
                }
            }
            _ => arguments.push(Argument { span, word: None, value: Some(self.value(item)?) }),
        }
        Ok(())
    }

    fn element(&mut self, symbol: &Symbol, span: Span) -> Outcome<Argument> {
        Ok(Argument { span, value: Some(self.fetch(symbol, span)?), word: Some(symbol.to_string().into()) })
    }

    /// As [`Evaluator::arguments`], but a range leaves out the elements that have no value, as PRINT needs.
    pub fn sparse_arguments(&mut self, items: &[Expr]) -> Outcome<Vec<Argument>> {
        let mut arguments = vec![];
        for item in items {
            if !matches!(&item.kind, ExprKind::Subscripted(name, _) if !self.is_function(name)) {
                arguments.extend(self.arguments(std::slice::from_ref(item))?);
                continue;
            }
            let symbols = self.symbols_named(item)?;
            self.budget.spend(symbols.len())?;
            for symbol in &symbols {
                let value = self.symbols.get(symbol)?;
                if value.is_some() || symbols.len() == 1 {
                    arguments.push(Argument { span: item.span, word: Some(symbol.to_string().into()), value });
                }
            }
        }
        Ok(arguments)
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::apt::syntax::{Action, parsed};
    use crate::diag::Log;
    use crate::files::Includes;

    /// Lends `test` an evaluator that knows no names.
    pub fn with_evaluator<T>(test: impl FnOnce(&mut Evaluator) -> T) -> T {
        let (mut log, mut includes) = (Log::default(), Includes::new(None, &[]));
        test(&mut Evaluator::new(
            &mut Scope::default(),
            &mut Symbols::default(),
            Context::new(None, Default::default()),
            &mut MeshFiles::new(&mut includes),
            &Listing::default(),
            &mut Budget::new(100, 0),
            &mut Reporter::new(&mut log),
        ))
    }

    /// The number that each assignment gives.
    fn numbers(assignments: &str) -> Vec<Outcome<f64>> {
        let statements = parsed(assignments).statements.into_iter();
        let exprs =
            statements.filter_map(|line| if let Action::Evaluate(expr) = line.action { Some(expr) } else { None });
        with_evaluator(|evaluator| exprs.map(|expr| evaluator.number(&expr)).collect())
    }

    #[test]
    fn nested_assignments_and_definitions_give_their_values() {
        assert_eq!(numbers("A = 2 + (B = 3) * 4; C = LNTHF(VECTOR/B, 4, 0) * A"), [Ok(14.0), Ok(70.0)]);
    }

    #[test]
    fn a_name_whose_definition_failed_causes_no_second_error() {
        assert!(matches!(numbers("A = 1 / 0; B = A + 1")[..], [Err(Fault::Error(_)), Err(Fault::AlreadyReported)]));
    }
}
