//! SYN: a program's own spellings for words of the language.

use super::names::KnownNames;
use super::tokens::Token;
use super::tree::{Expr, ExprKind};
use crate::apt::reserved::{self, WordRole};
use crate::apt::value::Name;
use crate::apt::vocabulary;
use crate::diag::{Diagnostic, Span};
use std::collections::HashMap;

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
    pub fn add(&mut self, arguments: &[Expr], names: &KnownNames) -> Result<(), Diagnostic> {
        for pair in arguments.chunks(2) {
            let [Expr { kind: ExprKind::Word(first), span }, Expr { kind: ExprKind::Word(second), span: last }] = pair
            else {
                return Err(Diagnostic::error("SYN takes pairs of words")
                    .at(pair[0].span)
                    .help("SYN/PT,POINT makes PT mean POINT"));
            };
            let error = |text: String| Diagnostic::error(text).at(span.to(*last));
            // Only if neither word is reserved, or a synonym already, can one of them be a newer word of the language.
            let is_known = |word: &Name| self.0.contains_key(word) || reserved::is_word(word);
            let is_word = if is_known(first) || is_known(second) { reserved::is_word } else { vocabulary::is_word };
            let meaning = |word: &Name| self.0.get(word).cloned().or_else(|| is_word(word).then(|| word.clone()));
            // Any other word may be given a new meaning, since some that are known here were free in IBM APT.
            let is_essential = |word: &str| reserved::is_type(word) || reserved::has_role(word, WordRole::Verb);
            let (new, meaning) = match (meaning(first), meaning(second)) {
                (None, None) => return Err(error(format!("neither `{first}` nor `{second}` is a word of APT"))),
                (Some(_), Some(meaning)) if !is_essential(first) => (first, meaning),
                (Some(meaning), _) => (second, meaning),
                (None, Some(meaning)) => (first, meaning),
            };
            if is_essential(new) || names.is_assigned(new) {
                return Err(error(format!("`{new}` has a meaning already, and cannot stand for {meaning} too")));
            }
            self.0.insert(new.clone(), meaning);
        }
        Ok(())
    }
}
