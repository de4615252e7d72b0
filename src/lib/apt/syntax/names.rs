//! The names that a program defines, as far as its tokens show. Statements that cannot be parsed count too.

use super::tokens::Token;
use crate::apt::value::Name;
use crate::diag::Span;
use std::collections::HashSet;

/// Statements in which any word might be a name that gets defined.
const DEFINING: [&str; 4] = ["RESERV", "OBTAIN", "CALL", "MACRO"];

#[derive(Default)]
pub struct KnownNames {
    /// Names that have been assigned to, or listed as a macro's variables, so far.
    assigned: HashSet<Name>,
    /// Every name that some statement might define. It errs towards too many.
    definable: HashSet<Name>,
}

impl KnownNames {
    pub fn is_assigned(&self, word: &str) -> bool {
        self.assigned.contains(word)
    }

    pub fn add_variable(&mut self, name: &Name) {
        self.assigned.insert(name.clone());
    }

    /// Takes note of a statement, and returns the names that it assigns to.
    pub fn add_statement(&mut self, tokens: &[(Token, Span)]) -> Vec<Name> {
        let target = |n: usize| match &tokens[n..] {
            [(Token::Word(name), _), (Token::Sign('='), _), ..] => Some(name.clone()),
            [(Token::Word(name), _), (Token::Sign('('), _), ..] if n == 0 => Some(name.clone()),
            _ => None,
        };
        let targets: Vec<Name> = (0..tokens.len()).filter_map(target).collect();
        self.assigned.extend(targets.iter().cloned());
        self.definable.extend(targets.iter().cloned());
        let words = || tokens.iter().filter_map(|(token, _)| token.word());
        if words().any(|word| DEFINING.contains(&&**word)) {
            // The word after CALL is a macro, which the call does not define.
            let is_call = words().next().is_some_and(|word| word.starts_with("CALL"));
            self.definable
                .extend(words().enumerate().filter(|&(n, _)| !(is_call && n == 1)).map(|(_, word)| word.clone()));
        }
        targets
    }

    pub fn into_definable(self) -> HashSet<Name> {
        self.definable
    }
}
