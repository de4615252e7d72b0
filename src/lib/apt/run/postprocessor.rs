//! Statements that are passed on for the postprocessor.

use super::{Outcome, Run};
use crate::apt::define::canonical_form;
use crate::apt::form::Found;
use crate::apt::syntax::{Command, Name};
use crate::apt::value::{Argument, Value};
use crate::apt::vocabulary;
use crate::cl::{self, Body, Parameter};
use crate::diag::Diagnostic;

/// Statements that are mostly numbers, where a strange word is a name that was never defined.
const NUMERIC: [&str; 9] = ["SPINDL", "LOADTL", "SELCTL", "CLRSRF", "CLEARP", "DELAY", "ORIGIN", "TRANS", "GOHOME"];

/// Statements that are all numbers, where a name with a value is never a minor word.
const MEASURES: [&str; 6] = ["CLRSRF", "CLEARP", "DELAY", "ORIGIN", "TRANS", "GOHOME"];

/// Minor words that keep their meaning, whatever a program names after them.
const SWITCHES: [&str; 8] = ["ON", "OFF", "CLW", "CCLW", "FLOOD", "MIST", "LEFT", "RIGHT"];

/// Statements that start with a word.
const WORD_FIRST: [&str; 8] = ["MACHIN", "CYCLE", "COOLNT", "CUTCOM", "LOAD", "SELECT", "SET", "MODE"];

/// Minor words that may come after their number.
const UNITS: [&str; 7] = ["RPM", "SFM", "SMM", "IPM", "IPR", "MMPM", "MMPR"];

/// Commands that would be lost if they were taken for minor words.
const HALTS: [&str; 5] = ["STOP", "OPSTOP", "END", "FINI", "RAPID"];

impl Run<'_> {
    fn push_feed(&mut self, rate: f64, unit: Option<&str>) {
        let parameters =
            [Parameter::Number(rate)].into_iter().chain(unit.map(|unit| Parameter::Word(unit.into()))).collect();
        self.records.push(self.span, Body::Command(cl::Command { major: "FEDRAT".into(), parameters }));
    }

    /// FEDRAT. The unit may be empty.
    pub(super) fn feed(&mut self, rate: f64, unit: &str) -> Outcome {
        self.push_feed(rate, Some(unit).filter(|unit| !unit.is_empty()));
        Ok(())
    }

    /// The unit, if there is one, and the rate are the first items found.
    pub(super) fn feed_in_range(&mut self, found: &Found, range: Parameter) -> Outcome {
        self.records.push(self.span, Body::Command(cl::Command::new("FEDRAT", vec!["RANGE".into(), range])));
        self.feed(found.number(1), found.word(0))
    }

    /// Sets the feed that a motion statement ends with, if it has one.
    pub(super) fn with_feed(&mut self, rate: Option<f64>) -> &mut Self {
        if let Some(rate) = rate {
            self.push_feed(rate, None);
        }
        self
    }

    pub(super) fn postprocessor_command(&mut self, word: &Name, command: &Command) -> Outcome {
        let arguments = self.arguments(&command.arguments)?;
        if !vocabulary::is_major(word) {
            self.unknown_word(word, command, &arguments)?;
        }
        let strange =
            |item: &Argument| item.value.is_none() && item.word.as_ref().is_some_and(|word| !vocabulary::is_word(word));
        let spoilt = |item: &Argument| {
            item.value.is_none() && item.word.as_ref().is_some_and(|word| self.symbols.is_spoilt(word))
        };
        let halts = |item: &Argument| item.value.is_none() && HALTS.iter().any(|halt| item.is(halt));
        if let Some(last) = arguments.last().filter(|last| arguments.len() > 1 && halts(last)) {
            return Err(self.misfit(std::slice::from_ref(last), || "this word is not understood".into()));
        }
        if arguments.iter().any(spoilt) || NUMERIC.contains(&&**word) && arguments.first().is_some_and(strange) {
            return Err(self.misfit(&arguments, || Diagnostic::error(format!("this {word} is not understood"))));
        }
        if vocabulary::is_major(word) && &**word != "MACHIN" {
            arguments.iter().filter(|item| strange(item)).try_for_each(|item| self.strange_minor(word, item))?;
        }
        let mut parameters = vec![];
        for (n, item) in arguments.iter().enumerate() {
            let as_word = item.word.as_ref().filter(|_| self.is_meant_as_word(word, &arguments[n..], &parameters));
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
        // The NBS manual measures this level from the origin along the tool.
        if matches!((&**word, &parameters[..]), ("CLRSRF", [Parameter::Number(_)])) {
            parameters.push("TLAXIS".into());
        }
        self.records.push(self.span, Body::Command(cl::Command { major: word.to_string(), parameters }));
        Ok(())
    }

    /// Whether the first of `rest` is a word, and not a name for a value; `before` is what has been read.
    /// A name that is spelt like a minor word could be either, and where its neighbours leave a doubt there is a warning.
    fn is_meant_as_word(&mut self, major: &str, rest: &[Argument], before: &[Parameter]) -> bool {
        let (Some(name), Some(value)) = (rest[0].word.as_deref(), &rest[0].value) else { return true };
        if before.is_empty() && (major == "MACHIN" || WORD_FIRST.contains(&major) && vocabulary::is_minor(name)) {
            return true;
        }
        let names_a_tool = before.is_empty() && matches!(major, "LOADTL" | "SELCTL" | "TURRET");
        if !vocabulary::is_minor(name) || MEASURES.contains(&major) || names_a_tool {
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
            self.report(warning.at(rest[0].span).help(help));
        }
        before_number && !follows_minor || after_number && UNITS.contains(&name)
    }

    /// After the slash, a shop's own word passes, for the postprocessor to judge. One that looks like a slip does not.
    fn strange_minor(&mut self, major: &str, item: &Argument) -> Outcome {
        let Some(name) = item.word.as_ref().filter(|&name| !self.shop_words.contains(name)) else { return Ok(()) };
        // TURRET/T2 names a tool.
        let is_code = major == "TURRET" || name.contains(|c: char| c.is_ascii_digit());
        let is_slip = self.symbols.is_definable(name)
            || self.text_of(item.span).is_some_and(|text| text.contains(char::is_whitespace))
            || !is_code && (self.symbols.near(name).or_else(|| vocabulary::meant_minor(name))).is_some();
        if is_slip {
            Err(self.misfit(std::slice::from_ref(item), || "this word is not understood".into()))
        } else {
            self.shop_words.insert(name.clone());
            Ok(())
        }
    }

    /// A shop's own word passes, with a warning. One that looks like a slip or a motion does not.
    fn unknown_word(&mut self, word: &Name, command: &Command, arguments: &[Argument]) -> Outcome {
        let has_geometry = arguments
            .iter()
            .any(|item| item.value.as_ref().is_some_and(|value| !matches!(value, Value::Scalar(_) | Value::Text(_))));
        let error = |text: String| Diagnostic::error(text).at(command.word.span);
        if self.warned.contains(word) && !has_geometry {
            return Ok(());
        }
        if let Some(guess) = vocabulary::meant_major(word) {
            return Err(error(format!("`{word}` is not a word of APT; did you mean `{guess}`?")).into());
        }
        if self.symbols.macros.contains_key(word) {
            return Err(error(format!("`{word}` is a macro")).help(format!("run it with CALL/{word}")).into());
        }
        if has_geometry
            || word.starts_with("GO")
            || word.len() > 12
            || vocabulary::is_minor(word)
            || word.contains(|c: char| c.is_ascii_digit())
        {
            return Err(error(format!("`{word}` is not a word that can start a statement"))
                .help("is an = or a / missing? Comments start with $$")
                .into());
        }
        self.warn_once(word, || {
            Diagnostic::warning(format!("`{word}` is not a word of APT, and is passed on to the postprocessor"))
                .at(command.word.span)
        });
        Ok(())
    }
}
