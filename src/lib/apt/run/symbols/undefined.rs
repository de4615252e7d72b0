//! Explaining why a name has no value.

use super::scope::Symbol;
use super::table::Symbols;
use crate::apt::run::fault::Fault;
use crate::apt::run::reporter::Reporter;
use crate::apt::value::Argument;
use crate::apt::vocabulary;
use crate::diag::{Diagnostic, Span, did_you_mean};

/// The fault for a symbol that has no value. It is an error only the first time.
pub fn undefined(symbols: &mut Symbols, symbol: &Symbol, span: Span) -> Fault {
    if symbols.is_poisoned(&symbol.name) {
        return Fault::AlreadyReported;
    }
    let error = match symbol.index {
        None => explain(symbols, &symbol.name),
        Some(_) => Diagnostic::error(format!("`{symbol}` is not defined")),
    };
    symbols.poison(symbol);
    Fault::Error(error.at(span))
}

/// The fault for arguments that a statement cannot use. Undefined names among them are the likely cause, and are
/// reported instead of the error that `otherwise` gives.
pub fn blame_undefined<'a>(
    symbols: &mut Symbols,
    reporter: &mut Reporter,
    arguments: impl IntoIterator<Item = &'a Argument>,
    otherwise: impl FnOnce() -> Diagnostic,
) -> Fault {
    let words = arguments.into_iter().filter_map(|argument| Some((argument.bare_word()?, argument.span)));
    let names: Vec<_> = words.filter(|(word, _)| !vocabulary::is_minor(word) || symbols.is_poisoned(word)).collect();
    for &(name, span) in &names {
        if let Fault::Error(error) = undefined(symbols, &Symbol::plain(name), span) {
            let help = "blanks do not separate things in APT; is a comma missing?";
            reporter.report(if reporter.has_blank(span) { error.help(help) } else { error });
        }
    }
    if names.is_empty() { Fault::Error(otherwise()) } else { Fault::AlreadyReported }
}

fn explain(symbols: &Symbols, name: &str) -> Diagnostic {
    let error = |text: String, help: &str| Diagnostic::error(text).help(help);
    if symbols.array(name).is_some() {
        return error(format!("`{name}` is an array, and needs a subscript"), &format!("{name}(ALL) means all of it"));
    }
    if symbols.is_macro(name) {
        return error(format!("`{name}` is a macro"), &format!("run it with CALL/{name}"));
    }
    let is_definable = symbols.is_definable(name);
    if vocabulary::is_major(name) && !is_definable {
        let help = "put it first, with a comma after it, or in a statement of its own";
        return error(format!("{name} is a command, and cannot stand here"), help);
    }
    if name == "PI" && !is_definable {
        return error("`PI` is not defined".into(), "angles are in degrees; for a length, write PI = 3.14159265");
    }
    let (own, word) = (symbols.suggest(name), vocabulary::suggest_minor(name));
    let looks_like_a_name = name.contains(|c: char| c.is_ascii_digit()) || name.len() > 2;
    let guess = if looks_like_a_name { own.or(word) } else { word.or(own) };
    let text = format!("`{name}` is not defined{}", did_you_mean(guess));
    if name.split_once('E').is_some_and(|(digits, _)| digits.parse::<u64>().is_ok()) {
        error(text, "a number with an exponent needs a decimal point, as in 1.E-3")
    } else if name.replace('O', "0").parse::<u64>().is_ok() {
        error(text, "it has a letter O where a number has a zero")
    } else if is_definable {
        error(text, "a name must be defined before the statement that uses it")
    } else {
        Diagnostic::error(text)
    }
}
