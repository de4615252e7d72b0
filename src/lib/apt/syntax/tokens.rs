//! A statement's characters to words, numbers and signs.

use super::cards::SourceChar;
use crate::apt::value::Name;
use crate::diag::{Diagnostic, Place, Span};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// In upper case.
    Word(Name),
    Number(f64),
    Text(String),
    Sign(char),
    /// `**`
    Power,
}

impl Token {
    pub fn word(&self) -> Option<&Name> {
        if let Token::Word(word) = self { Some(word) } else { None }
    }
}

/// The help for an attempt at a comparison.
pub const COMPARING: &str =
    "IF (A - B) goes to the first of three labels if A is less than B, the second if equal, else the third";

/// The tokens up to the first error, and that error.
pub fn tokens(chars: &[SourceChar], source: u16) -> (Vec<(Token, Span)>, Option<Diagnostic>) {
    let (mut tokens, mut rest) = (vec![], chars);
    while let Some(first) = rest.first() {
        let (length, token) = next(rest);
        let last = rest[length - 1];
        let span = Span {
            place: Place { source, line: first.line },
            start: first.offset,
            end: last.offset + last.character.len_utf8() as u32,
        };
        match token {
            Ok(token) => tokens.push((token, span)),
            Err(error) => return (tokens, Some(error.at(span))),
        }
        rest = &rest[length..];
    }
    (tokens, None)
}

/// The first token of some characters, and how many it takes.
fn next(chars: &[SourceChar]) -> (usize, Result<Token, Diagnostic>) {
    let at = |n: usize| chars.get(n).map_or('\0', |found| found.character.to_ascii_uppercase());
    let run = |from: usize, test: fn(char) -> bool| (from..).find(|&n| !test(at(n))).unwrap_or(from);
    let spelt = |length: usize| (0..length).map(at).collect::<String>();
    let digit = |c: char| c.is_ascii_digit();
    let (digits, word) = (run(0, digit), run(0, |c| c.is_ascii_alphanumeric() || c == '_'));
    if at(0) == '.' && ["LT", "LE", "EQ", "NE", "GE", "GT"].iter().any(|name| spelt(4) == format!(".{name}.")) {
        return (4, Err(Diagnostic::error("APT has no comparisons").help(COMPARING)));
    }
    if word > digits {
        return (word, Ok(Token::Word(spelt(word).into())));
    }
    if digits > 0 || at(0) == '.' {
        let mut end = if at(digits) == '.' { run(digits + 1, digit) } else { digits };
        let exponent = end + 1 + usize::from(matches!(at(end + 1), '+' | '-'));
        if at(end) == 'E' && digit(at(exponent)) {
            end = run(exponent, digit);
        }
        let whole = run(end, |c| c.is_ascii_alphanumeric() || c == '.');
        let number = crate::text::parse_number(&spelt(whole)).map(Token::Number).ok_or_else(|| {
            let error = Diagnostic::error(format!("`{}` is not a number that can be used", spelt(whole.min(40))));
            if whole > end { error.help("blanks do not separate things in APT; is a comma missing?") } else { error }
        });
        return (whole, number);
    }
    match at(0) {
        '*' if at(1) == '*' => (2, Ok(Token::Power)),
        sign @ (',' | '/' | '=' | '(' | ')' | '+' | '-' | '*') => (1, Ok(Token::Sign(sign))),
        '\'' => {
            let (mut text, mut n) = (String::new(), 1);
            while n < chars.len() && (at(n) != '\'' || at(n + 1) == '\'') {
                text.push(chars[n].character);
                n += 1 + usize::from(at(n) == '\'');
            }
            if n < chars.len() { (n + 1, Ok(Token::Text(text))) } else { (1, Err("this quote is never closed".into())) }
        }
        other => {
            let shown = if other.is_control() { other.escape_debug().to_string() } else { other.to_string() };
            let error = Diagnostic::error(format!("`{shown}` has no meaning in APT"));
            let help = match other {
                '^' => "a power is written with **",
                '<' | '>' => COMPARING,
                '[' | ']' | '{' | '}' => "brackets are round",
                ':' => "a label ends with a bracket, as in A1) GOTO/P1",
                '°' => "angles are in degrees, and need no sign",
                '"' => "lengths need no unit, and text stands between single quotes",
                '‘' | '’' | '“' | '”' => "text stands between straight single quotes",
                '\u{1b}' => "the file holds a terminal's colour codes; save it as plain text",
                letter if letter.is_alphabetic() => "a name is made of the letters A to Z, digits and _",
                _ => "comments start with $$",
            };
            (1, Err(error.help(help)))
        }
    }
}
