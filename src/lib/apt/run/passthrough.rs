//! Statements that are passed on to the postprocessor. A shop's own words pass too, but likely typos do not.

use super::fault::Outcome;
use super::reporter::Reporter;
use super::symbols::{Symbols, blame_undefined};
use crate::apt::define::canonical_form;
use crate::apt::syntax::Word;
use crate::apt::value::{Argument, Name, Value};
use crate::apt::{reserved, vocabulary};
use crate::cl::{Command, Parameter};
use crate::diag::Diagnostic;
use std::collections::HashSet;

/// Statements that start with a number, so that an unknown word there is an undefined name.
const NUMBER_FIRST: [&str; 9] =
    ["SPINDL", "LOADTL", "SELCTL", "CLRSRF", "CLEARP", "DELAY", "ORIGIN", "TRANS", "GOHOME"];

/// Statements that are all numbers, where a name with a value is never a minor word.
const ALL_NUMBERS: [&str; 6] = ["CLRSRF", "CLEARP", "DELAY", "ORIGIN", "TRANS", "GOHOME"];

/// Statements that start with a word.
const WORD_FIRST: [&str; 8] = ["MACHIN", "CYCLE", "COOLNT", "CUTCOM", "LOAD", "SELECT", "SET", "MODE"];

/// Minor words that keep their meaning even if the program has a name that is spelt the same.
const SWITCHES: [&str; 8] = ["ON", "OFF", "CLW", "CCLW", "FLOOD", "MIST", "LEFT", "RIGHT"];

/// Minor words that may come after their number.
const UNITS: [&str; 7] = ["RPM", "SFM", "SMM", "IPM", "IPR", "MMPM", "MMPR"];

/// Commands with no arguments, which would be lost if they were taken for the last minor word of another.
const BARE_COMMANDS: [&str; 5] = ["STOP", "OPSTOP", "END", "FINI", "RAPID"];

#[derive(Default)]
pub struct Passthrough {
    /// Unknown minor words that have been checked and are not typos.
    shop_words: HashSet<Name>,
}

impl Passthrough {
    /// The command for the postprocessor, with its numbers worked out and its geometry in canonical form.
    pub fn command(
        &mut self,
        major: &Word,
        arguments: &[Argument],
        symbols: &mut Symbols,
        reporter: &mut Reporter,
    ) -> Outcome<Command> {
        if !vocabulary::is_major(&major.name) {
            check_unknown_major(major, arguments, symbols, reporter)?;
        }
        self.check_minor_words(&major.name, arguments, symbols, reporter)?;
        let mut parameters = vec![];
        for (n, item) in arguments.iter().enumerate() {
            let as_word = item.word.as_ref().filter(|_| is_word(&major.name, &parameters, &arguments[n..], reporter));
            match (as_word, &item.value) {
                (Some(name), _) => parameters.push(Parameter::Word(name.to_string())),
                (_, Some(Value::Text(text))) => parameters.push(Parameter::Text(text.to_string())),
                (_, Some(value)) => {
                    let numbers = canonical_form(value).ok_or_else(|| {
                        Diagnostic::error(format!("a {} cannot be passed to the postprocessor", value.described()))
                            .at(item.span)
                    })?;
                    parameters.extend(numbers.into_iter().map(Parameter::Number));
                }
                (None, None) => parameters.push(Parameter::Word(String::new())),
            }
        }
        // The NBS manual measures a lone clearance height from the origin along the tool axis.
        if matches!((&*major.name, &parameters[..]), ("CLRSRF", [Parameter::Number(_)])) {
            parameters.push("TLAXIS".into());
        }
        Ok(Command { major: major.name.to_string(), parameters })
    }

    fn check_minor_words(
        &mut self,
        major: &str,
        arguments: &[Argument],
        symbols: &mut Symbols,
        reporter: &mut Reporter,
    ) -> Outcome {
        let not_understood = || "this word is not understood".into();
        let is_unknown = |item: &Argument| item.bare_word().is_some_and(|word| !vocabulary::is_word(word));
        if let [_, .., last] = arguments
            && last.bare_word().is_some_and(|word| BARE_COMMANDS.contains(&&**word))
        {
            return Err(blame_undefined(symbols, reporter, [last], not_understood));
        }
        if arguments.iter().filter_map(Argument::bare_word).any(|word| symbols.is_poisoned(word))
            || NUMBER_FIRST.contains(&major) && arguments.first().is_some_and(is_unknown)
        {
            return Err(blame_undefined(symbols, reporter, arguments, || {
                format!("this {major} is not understood").into()
            }));
        }
        if !vocabulary::is_major(major) || major == "MACHIN" {
            return Ok(());
        }
        for item in arguments.iter().filter(|item| is_unknown(item)) {
            let Some(name) = item.word.as_ref().filter(|&name| !self.shop_words.contains(name)) else { continue };
            // TURRET/T2 names a tool.
            let is_code = major == "TURRET" || name.contains(|c: char| c.is_ascii_digit());
            let is_typo = symbols.is_definable(name)
                || reporter.has_blank(item.span)
                || !is_code && (symbols.suggest(name).or_else(|| vocabulary::suggest_minor(name))).is_some();
            if is_typo {
                return Err(blame_undefined(symbols, reporter, [item], not_understood));
            }
            self.shop_words.insert(name.clone());
        }
        Ok(())
    }
}

/// A shop's own command passes, with one warning. One that looks like a typo or a motion statement does not.
fn check_unknown_major(major: &Word, arguments: &[Argument], symbols: &Symbols, reporter: &mut Reporter) -> Outcome {
    let word = &major.name;
    let is_geometry = |value: &Value| !matches!(value, Value::Scalar(_) | Value::Text(_));
    let has_geometry = arguments.iter().any(|item| item.value.as_ref().is_some_and(is_geometry));
    let error = |text: String| Diagnostic::error(text).at(major.span);
    if reporter.has_warned(word) && !has_geometry {
        return Ok(());
    }
    if let Some(guess) = vocabulary::suggest_major(word) {
        return Err(error(format!("`{word}` is not a word of APT; did you mean `{guess}`?")).into());
    }
    if symbols.is_macro(word) {
        return Err(error(format!("`{word}` is a macro")).help(format!("run it with CALL/{word}")).into());
    }
    if has_geometry
        || word.starts_with("GO")
        || word.len() > 12
        || reserved::is_minor(word)
        || word.contains(|c: char| c.is_ascii_digit())
    {
        return Err(error(format!("`{word}` is not a word that can start a statement"))
            .help("is an = or a / missing? Comments start with $$")
            .into());
    }
    reporter.warn_once(word, || {
        Diagnostic::warning(format!("`{word}` is not a word of APT, and is passed on to the postprocessor"))
            .at(major.span)
    });
    Ok(())
}

/// Whether the first of `rest` is meant as a word and not as a value; `before` is what has been read.
///
/// A name that is spelt like a reserved minor word could be either, so its neighbours decide. Where they leave a doubt,
/// there is a warning.
fn is_word(major: &str, before: &[Parameter], rest: &[Argument], reporter: &mut Reporter) -> bool {
    let (Some(name), Some(value)) = (rest[0].word.as_deref(), &rest[0].value) else { return true };
    if before.is_empty() && (major == "MACHIN" || WORD_FIRST.contains(&major) && reserved::is_minor(name)) {
        return true;
    }
    let names_a_tool = before.is_empty() && matches!(major, "LOADTL" | "SELCTL" | "TURRET");
    if !reserved::is_minor(name) || ALL_NUMBERS.contains(&major) || names_a_tool {
        return false;
    }
    // DEPTH,DEPTH is the word and then its value.
    if before.last().and_then(Parameter::word) == Some(name) {
        return false;
    }
    if SWITCHES.contains(&name) || value.number().is_none() || rest.get(1).is_some_and(|next| next.is(name)) {
        return true;
    }
    let (after_number, before_number) =
        (before.last().and_then(Parameter::number).is_some(), rest.get(1).and_then(Argument::number).is_some());
    let follows_minor = before.len() > 1 && !after_number;
    if before_number && !UNITS.contains(&name) {
        let (reading, help) = match follows_minor {
            true => ("its value", "to mean the word, give the number another name".into()),
            false => ("the word", format!("to mean its value, write ({name})")),
        };
        let warning = Diagnostic::warning(format!("`{name}` is both a word and a name, and is taken as {reading}"));
        reporter.report(warning.at(rest[0].span).help(help));
    }
    before_number && !follows_minor || after_number && UNITS.contains(&name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diag::{Log, Span};

    fn parameters(major: &str, arguments: &str) -> Outcome<Vec<Parameter>> {
        let (major, mut log) = (Word { name: major.into(), span: Span::default() }, Log::default());
        let (symbols, reporter) = (&mut Symbols::default(), &mut Reporter::new(&mut log));
        Ok(Passthrough::default().command(&major, &Argument::list(arguments), symbols, reporter)?.parameters)
    }

    #[test]
    fn a_name_spelt_like_a_minor_word_is_read_by_its_neighbours() {
        assert_eq!(parameters("SPINDL", "RPM=500,CLW"), Ok(vec![500.0.into(), "CLW".into()]));
        assert_eq!(parameters("SPINDL", "600,RPM=500"), Ok(vec![600.0.into(), "RPM".into()]));
    }

    #[test]
    fn a_shops_word_passes_and_a_typo_does_not() {
        assert_eq!(parameters("COOLNT", "WASHDOWN"), Ok(vec!["WASHDOWN".into()]));
        assert!(parameters("COOLNT", "FLOD").is_err() && parameters("COOLANT", "ON").is_err());
    }
}
