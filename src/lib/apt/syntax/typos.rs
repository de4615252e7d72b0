//! Typos that blanks hide. APT ignores blanks, so `FROM HOME` is one unknown word; the source text shows what was meant.

use super::names::KnownNames;
use super::tokens::{COMPARING, Token};
use crate::apt::value::Name;
use crate::apt::{define, reserved, vocabulary};
use crate::diag::{Diagnostic, Span, nearest};

/// A statement's tokens, with the text of their file and the names that the program has used so far.
pub struct TypoCheck<'a> {
    tokens: &'a [(Token, Span)],
    text: &'a str,
    names: &'a KnownNames,
}

impl<'a> TypoCheck<'a> {
    pub fn new(tokens: &'a [(Token, Span)], text: &'a str, names: &'a KnownNames) -> Self {
        TypoCheck { tokens, text, names }
    }

    fn text_of(&self, span: Span) -> &str {
        self.text.get(span.start as usize..span.end as usize).unwrap_or("")
    }

    fn word(&self, n: usize) -> Option<&Name> {
        self.tokens.get(n)?.0.word()
    }

    fn is(&self, n: usize, sign: char) -> bool {
        self.tokens.get(n).is_some_and(|token| token.0 == Token::Sign(sign))
    }

    fn is_unknown(&self, word: &str) -> bool {
        !vocabulary::is_word(word) && !self.names.is_assigned(word)
    }

    /// The first typo that leaves the statement without a meaning.
    pub fn error(&self) -> Option<Diagnostic> {
        (0..self.tokens.len()).find_map(|n| {
            let (word, span) = (self.word(n)?, self.tokens[n].1);
            let after_equals = n > 0 && self.is(n - 1, '=');
            if after_equals && n == 2 && reserved::is_type(word) && !self.is(n + 1, '/') {
                return Some(no_slash(word).at(span));
            }
            if n == 0 && &**word == "MACRO" {
                return Some(Diagnostic::error("this macro has no name").at(span).help("write NAME = MACRO/variables"));
            }
            let is_command = n == 0 && !self.is(1, '=') && !self.is(1, '(');
            if is_command && matches!(&**word, "DO" | "FOR" | "WHILE") && self.is_unknown(word) {
                let error = Diagnostic::error(format!("APT has no {word}")).at(span);
                return Some(error.help("a loop is a label, and an IF or a JUMPTO that goes back to it"));
            }
            let text = Some(self.text_of(span)).filter(|_| self.is_unknown(word))?;
            let error = match n {
                _ if has_comment(text) => joined_by_comment(word),
                0 if is_command => statement_start(text)?,
                2 if after_equals && self.is(3, '/') && nearest(word, ["MACRO"]).is_some() => {
                    Diagnostic::error(format!("`{word}` is not defined; did you mean `MACRO`?"))
                }
                _ if after_equals => no_slash(
                    pieces(text).first().filter(|first| *first == "MACRO" || define::find_type(first).is_some())?,
                ),
                _ => return None,
            };
            Some(error.at(span))
        })
    }

    /// Typos that leave the statement with a meaning, but likely not the one intended.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.split_numbers().chain(self.stray_signs())
    }

    /// A warning for each sign in a list that is spaced like a number's own, as in `1, 2 -3`.
    fn stray_signs(&self) -> impl Iterator<Item = Diagnostic> {
        let is_list = self.tokens.iter().any(|token| token.0 == Token::Sign(','));
        let mut depth = 0;
        self.tokens.windows(3).filter(move |_| is_list).filter_map(move |three| {
            let [(before, left), (sign, span), (_, right)] = three else { return None };
            depth += i32::from(*before == Token::Sign('(')) - i32::from(*before == Token::Sign(')'));
            let stray = matches!(sign, Token::Sign('+' | '-'))
                && matches!(before, Token::Number(_) | Token::Word(_) | Token::Sign(')'))
                && depth == 0
                && left.end < span.start
                && span.end == right.start;
            stray.then(|| {
                Diagnostic::warning("this sign joins the numbers on its two sides into one")
                    .at(*span)
                    .help("is a comma missing? If a sum is meant, put it in brackets")
            })
        })
    }

    /// A warning for each number that has a blank between two of its digits.
    fn split_numbers(&self) -> impl Iterator<Item = Diagnostic> {
        self.tokens.iter().filter_map(|(token, span)| {
            let (Token::Number(number), text) = (token, self.text_of(*span)) else { return None };
            let digit = |c: char| c.is_ascii_digit();
            let split = text.contains([' ', '\t'])
                && pieces(text).windows(2).any(|pair| pair[0].ends_with(digit) && pair[1].starts_with(digit));
            (split && !text.contains('\n')).then(|| {
                Diagnostic::warning(format!("this is read as the one number {number}"))
                    .at(*span)
                    .help("blanks do not separate things in APT; is a comma missing?")
            })
        })
    }

    /// Whether the statement starts as a definition or a command does.
    pub fn starts_as_a_statement(&self) -> bool {
        self.word(0).is_some_and(|word| self.is(1, '=') || vocabulary::is_major(word))
    }

    /// The name that a definition without its `=` was meant to have.
    pub fn intended_name(&self) -> Option<Name> {
        let mut pieces = pieces(self.text_of(self.tokens.first()?.1));
        pieces.pop().and_then(|last| define::find_type(&last)).map(|_| pieces.concat().into())
    }

    /// The name of the macro that the statement opens, or was meant to open.
    pub fn macro_name(&self) -> Option<Name> {
        let is_macro = |word: &Name| {
            !self.names.is_assigned(word) && (word.starts_with("MACRO") || nearest(word, ["MACRO"]).is_some())
        };
        if self.is(1, '=') {
            self.word(0).filter(|_| self.word(2).is_some_and(is_macro)).cloned()
        } else {
            self.word(2).filter(|_| self.word(0).is_some_and(|word| &**word == "MACRO")).cloned()
        }
    }
}

/// The text split at its blanks, in upper case and without comments.
fn pieces(text: &str) -> Vec<String> {
    text.lines()
        .flat_map(|line| line.split('$').next().unwrap_or("").split_whitespace())
        .map(str::to_ascii_uppercase)
        .collect()
}

/// Whether a word goes on past a `$` that has a blank before it and a comment after it.
fn has_comment(text: &str) -> bool {
    let parts = text.lines().next().and_then(|line| line.split_once('$'));
    parts.is_some_and(|(before, after)| before.ends_with([' ', '\t']) && after.contains(char::is_alphabetic))
}

fn joined_by_comment(word: &str) -> Diagnostic {
    Diagnostic::error(format!("a single $ joins these lines, which makes the word `{word}`"))
        .help("a comment starts with $$; a statement that does go on needs a comma before its $")
}

fn no_slash(word: &str) -> Diagnostic {
    Diagnostic::error(format!("a / is missing after {word}")).help(format!("write {word}/…"))
}

/// What is wrong with a statement whose first word is several.
fn statement_start(text: &str) -> Option<Diagnostic> {
    let pieces = pieces(text);
    let [first, second, ..] = &pieces[..] else { return None };
    let last = &pieces[pieces.len() - 1];
    let rest = pieces[1..].concat();
    Some(if define::find_type(last).is_some() {
        Diagnostic::error(format!("an = is missing before {last}"))
    } else if first.ends_with(|c: char| c.is_ascii_digit()) && vocabulary::is_major(second) {
        Diagnostic::error(format!("`{first}` stands before the statement"))
            .help(format!("APT has no line numbers; a label is written {first})"))
    } else if first == "IF" {
        Diagnostic::error("IF needs its value in brackets").help(COMPARING)
    } else if vocabulary::is_structural(first) && !matches!(&**first, "JUMPTO" | "SYN" | "LIBRY") {
        Diagnostic::error(format!("{first} is not understood here")).help("it starts a line of its own")
    } else if vocabulary::is_major(first) && vocabulary::is_major(&rest) {
        Diagnostic::error(format!("a comma is missing between {first} and {rest}"))
    } else if first == "RAPID" {
        Diagnostic::error("RAPID takes no arguments").help("it holds for the move that follows, as in RAPID, GOTO/P1")
    } else if vocabulary::is_major(first) {
        no_slash(first)
    } else {
        Diagnostic::error("this is not a statement of APT").help("is an = or a / missing? Comments start with $$")
    })
}

/// A warning for an INSERT that would put a comment, or what looks like an assignment, on the tape.
pub fn in_insert(text: &str) -> Option<Diagnostic> {
    (text.contains("$$") || text.starts_with('=')).then(|| {
        Diagnostic::warning(format!("all of `{text}` goes to the machine")).help("INSERT takes the whole of its line")
    })
}
