//! SYN: a program's own spellings for words of the language.

use super::tokens::Token;
use super::{Expr, Form, Name};
use crate::apt::{define, run, vocabulary};
use crate::diag::{Diagnostic, Span};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Synonyms(HashMap<Name, Name>);

impl Synonyms {
    /// Puts the language's words in place of the program's, in any statement but a SYN.
    pub fn replace(&self, tokens: &mut [(Token, Span)]) {
        if matches!(tokens.first(), Some((Token::Word(word), _)) if &**word == "SYN") {
            return;
        }
        for (token, _) in tokens {
            if let Token::Word(word) = token
                && let Some(meaning) = self.0.get(word)
            {
                *word = meaning.clone();
            }
        }
    }

    /// Each pair is a new word and a word of the language, in either order.
    pub fn add(&mut self, arguments: &[Expr], symbols: &HashSet<Name>) -> Result<(), Diagnostic> {
        for pair in arguments.chunks(2) {
            let [Expr { form: Form::Word(first), span }, Expr { form: Form::Word(second), span: last }] = pair else {
                return Err(Diagnostic::error("SYN takes pairs of words")
                    .at(pair[0].span)
                    .help("SYN/PT,POINT makes PT mean POINT"));
            };
            let error = |text: String| Diagnostic::error(text).at(span.to(*last));
            let meaning =
                |word: &Name| self.0.get(word).cloned().or_else(|| vocabulary::is_word(word).then(|| word.clone()));
            // Other words may be given up: some that are known here were free in IBM APT.
            let is_vital = |word: &str| define::kind(word).is_some() || run::verbs().any(|verb| verb == word);
            let (new, meaning) = match (meaning(first), meaning(second)) {
                (None, None) => return Err(error(format!("neither `{first}` nor `{second}` is a word of APT"))),
                (Some(_), Some(meaning)) if !is_vital(first) => (first, meaning),
                (Some(meaning), _) => (second, meaning),
                (None, Some(meaning)) => (first, meaning),
            };
            if is_vital(new) || symbols.contains(new) {
                return Err(error(format!("`{new}` has a meaning already, and cannot stand for {meaning} too")));
            }
            self.0.insert(new.clone(), meaning);
        }
        Ok(())
    }
}
