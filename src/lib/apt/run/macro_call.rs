//! CALL: matching what a call gives with the macro's variables.

use super::evaluate::Evaluator;
use super::fault::Outcome;
use super::symbols::Scope;
use crate::apt::syntax::{Command, Expr, ExprKind, Macro, Routine};
use crate::apt::value::Name;
use crate::diag::Diagnostic;
use std::rc::Rc;

/// A call whose variables are being bound.
pub struct MacroCall {
    definition: Rc<Macro>,
    variables: Scope,
}

impl MacroCall {
    /// Finds the macro, and binds the variables that the call gives. `caller` evaluates in the caller's scope.
    pub fn read(command: &Command, caller: &mut Evaluator) -> Outcome<MacroCall> {
        let Some((Expr { kind: ExprKind::Word(name), span }, given)) = command.arguments.split_first() else {
            return Err(Diagnostic::error("CALL needs the name of a macro").help("CALL/name,variable=value,…").into());
        };
        let name = caller.resolve_word(name);
        let mut call =
            MacroCall { definition: caller.symbols().find_macro(&name, *span)?, variables: Scope::default() };
        for item in given {
            let (variable, value) = call.variable_given(item)?;
            if call.variables.has(&variable) {
                return Err(Diagnostic::error(format!("`{variable}` is given twice")).at(item.span).into());
            }
            call.variables.bind(variable, caller.binding(value)?);
        }
        Ok(call)
    }

    fn variable_given<'e>(&self, item: &'e Expr) -> Result<(Name, &'e Expr), Diagnostic> {
        let ExprKind::Assignment(target, value) = &item.kind else {
            let error = Diagnostic::error("expected variable=value here").at(item.span);
            return Err(error.help("a call names each variable that it gives, as in CALL/M,X=1"));
        };
        let names = || self.definition.variables.iter().map(|(variable, _)| &variable.name);
        let is_target = |name: &&Name| matches!(&target.kind, ExprKind::Word(word) if word == *name);
        let variable = names().find(is_target).ok_or_else(|| {
            let list = names().map(|name| &**name).collect::<Vec<_>>().join(", ");
            let help = if list.is_empty() { "it has none".into() } else { format!("its variables are {list}") };
            let error = Diagnostic::error(format!("the macro `{}` has no such variable", self.definition.name.name));
            error.at(target.span).help(help)
        })?;
        Ok((variable.clone(), value))
    }

    /// The statements to run, if every variable has been given or has a default.
    pub fn body(&self) -> Result<Rc<Routine>, Diagnostic> {
        let mut required = self.definition.variables.iter().filter(|(_, default)| default.is_none());
        if let Some((variable, _)) = required.find(|(variable, _)| !self.variables.has(&variable.name)) {
            let error = Diagnostic::error(format!("this call gives `{}` no value", variable.name));
            return Err(error.also(variable.span, "and it has no default"));
        }
        Ok(self.definition.body.clone())
    }

    /// All the variables, with defaults for those that were not given. As in IBM APT, a name in a default is never a
    /// macro's variable, so `global` must evaluate in an empty scope.
    pub fn with_defaults(mut self, global: &mut Evaluator) -> Outcome<Scope> {
        for (variable, default) in &self.definition.variables {
            if let Some(default) = default.as_ref().filter(|_| !self.variables.has(&variable.name)) {
                self.variables.bind(variable.name.clone(), global.binding(default)?);
            }
        }
        Ok(self.variables)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::apt::run::evaluate::tests::with_evaluator;
    use crate::apt::run::symbols::Binding;
    use crate::apt::syntax::{Action, parsed};

    /// The values of A and B after a call of `M = MACRO/A, B = 2 * 4`.
    fn variables(call: &str) -> Outcome<[Option<f64>; 2]> {
        let program = parsed(&format!("M = MACRO/A, B = 2 * 4\nTERMAC\n{call}"));
        let (Action::Macro(definition), Action::Commands(commands)) =
            (&program.statements[1].action, &program.statements[2].action)
        else {
            panic!("{program:?}")
        };
        with_evaluator(|evaluator| {
            evaluator.symbols().define_macro(definition)?;
            let call = MacroCall::read(&commands[0], evaluator)?;
            call.body()?;
            let scope = call.with_defaults(evaluator)?;
            Ok(["A", "B"].map(|name| match scope.resolve(&name.into()) {
                Binding::Value(value) => value.number(),
                Binding::Symbol(_) => None,
            }))
        })
    }

    #[test]
    fn a_variable_is_given_once_or_has_its_default() {
        assert_eq!(variables("CALL/M, A = 1 + 2"), Ok([Some(3.0), Some(8.0)]));
        assert_eq!(variables("CALL/M, B = 5, A = XLARGE"), Ok([None, Some(5.0)]));
        for call in ["CALL/M, B = 1", "CALL/M, A = 1, A = 2", "CALL/M, A = 1, C = 2"] {
            assert!(variables(call).is_err(), "{call}");
        }
    }
}
