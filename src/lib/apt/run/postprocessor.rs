//! Statements that are passed on for the postprocessor.

use super::{Outcome, Run};
use crate::apt::define::canonical_form;
use crate::apt::syntax::{Command, Name};
use crate::apt::value::{Argument, Value};
use crate::apt::vocabulary;
use crate::cl::{self, Body, Parameter};
use crate::diag::{Diagnostic, nearest};

/// Statements that are mostly numbers, where a strange word is a name that was never defined.
const NUMERIC: [&str; 9] = ["SPINDL", "LOADTL", "SELCTL", "CLRSRF", "CLEARP", "DELAY", "ORIGIN", "TRANS", "GOHOME"];

/// Statements that are all numbers, where a name with a value is never a minor word.
const MEASURES: [&str; 6] = ["CLRSRF", "CLEARP", "DELAY", "ORIGIN", "TRANS", "GOHOME"];

/// Minor words that keep their meaning, whatever a program names after them.
const SWITCHES: [&str; 6] = ["ON", "OFF", "CLW", "CCLW", "FLOOD", "MIST"];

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
        if arguments.iter().any(spoilt) || NUMERIC.contains(&&**word) && arguments.first().is_some_and(strange) {
            return Err(self.misfit(&arguments, || Diagnostic::error(format!("this {word} is not understood"))));
        }
        if vocabulary::is_major(word) && &**word != "MACHIN" {
            arguments.iter().filter(|item| strange(item)).try_for_each(|item| self.strange_minor(word, item))?;
        }
        let mut parameters = vec![];
        let mut heads_a_couplet = false;
        for (n, item) in arguments.iter().enumerate() {
            // A symbol that is spelt like a minor word is that word where a value follows it, as in DEPTH,DEPTH.
            let as_word = item.word.as_ref().filter(|name| {
                let is_tool = n == 0 && matches!(&**word, "LOADTL" | "SELCTL" | "TURRET");
                let couplet = !heads_a_couplet
                    && !is_tool
                    && !MEASURES.contains(&&**word)
                    && vocabulary::is_minor(name)
                    && arguments.get(n + 1).is_some_and(|next| next.value.is_some());
                item.value.is_none() || couplet || SWITCHES.contains(&&***name) || n == 0 && &**word == "MACHIN"
            });
            heads_a_couplet = as_word.is_some() && n > 0;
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
        self.records.push(self.span, Body::Command(cl::Command { major: word.to_string(), parameters }));
        Ok(())
    }

    /// After the slash, a shop's own word passes, for the postprocessor to judge. One that looks like a slip does not.
    fn strange_minor(&mut self, major: &str, item: &Argument) -> Outcome {
        let name = item.word.as_deref().unwrap_or("");
        // TURRET/T2 names a tool.
        let is_code = major == "TURRET" || name.contains(|c: char| c.is_ascii_digit());
        let is_slip = self.symbols.is_definable(name)
            || self.text_of(item.span).is_some_and(|text| text.contains(char::is_whitespace))
            || !is_code && (self.symbols.near(name).or_else(|| nearest(name, vocabulary::minors()))).is_some();
        if is_slip {
            Err(self.misfit(std::slice::from_ref(item), || "this word is not understood".into()))
        } else {
            Ok(())
        }
    }

    /// A shop's own word passes, with a warning. One that looks like a slip or a motion does not.
    fn unknown_word(&mut self, word: &Name, command: &Command, arguments: &[Argument]) -> Outcome {
        let has_geometry = arguments
            .iter()
            .any(|item| item.value.as_ref().is_some_and(|value| !matches!(value, Value::Scalar(_) | Value::Text(_))));
        let error = |text: String| Diagnostic::error(text).at(command.word.span);
        if let Some(guess) = nearest(word, vocabulary::majors()) {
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
