//! The words of a G-code block, checked but not yet given a meaning.

use crate::diag::{Diagnostic, Outcome, refuse};
use crate::gcode::{Lexer, Number, Token};
use std::fmt;

/// No control takes a larger number, and sums of smaller ones are still exact to the least input increment.
const LARGEST: f64 = 1e9;

fn in_range(number: Number) -> Option<Number> {
    (number.value.abs() < LARGEST).then_some(number)
}

/// The number at the start of `text`, and what follows it.
pub fn leading_number(text: &str) -> Option<(Number, &str)> {
    Number::leading(text).and_then(|(number, rest)| Some((in_range(number)?, rest)))
}

pub fn parse_number(text: &str) -> Option<Number> {
    leading_number(text).filter(|(_, rest)| rest.is_empty()).map(|(number, _)| number)
}

/// A number that counts something, such as a tool, a register or repeats. `word` names it in the error.
pub fn whole(number: Number, word: impl fmt::Display) -> Outcome<u32> {
    if number.value < 0.0 || number.value.fract() != 0.0 {
        return refuse(format!("{word} cannot be {}", number.value), "give a whole number, with no sign");
    }
    Ok(number.value as u32)
}

/// A G-code, an M-code, or a keyword that does the same job.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Code {
    /// G or M, and its number in hundredths: 5910 for G59.1.
    Numbered(char, u64),
    /// Such as `TRAORI`.
    Named(String),
}

impl fmt::Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Code::Numbered(letter, hundredths) => write!(out, "{letter}{}", *hundredths as f64 / 100.0),
            Code::Named(name) => out.write_str(name),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Word<'t> {
    Code(Code),
    /// `X-1.5`
    Address(char, Number),
    /// `CR=5`
    Assignment(&'t str, Number),
    /// `CYCLE81(...)`, with what is between the brackets.
    Call(&'t str, &'t str),
}

/// The words of a block that is in capitals and has no comments.
pub fn words(code: &str) -> Result<Vec<Word<'_>>, Diagnostic> {
    let (mut words, mut lexer) = (Vec::with_capacity(8), Lexer::new(code, &[]));
    while let Some(lexeme) = lexer.next() {
        let Some(word) = word(lexeme.token, &mut lexer) else {
            let rest = &code[lexeme.start..];
            let shown: String = rest.split_whitespace().next().unwrap_or(lexeme.text).chars().take(24).collect();
            let help = if rest.contains(['#', '[', '=']) {
                "variables and expressions are not read; post the program with plain numbers"
            } else {
                "a word is a letter and a number of at most nine digits, as in X-1.5; check --machine too"
            };
            let why = format!("`{}` is not a word that can be read", shown.escape_debug());
            return Err(Diagnostic::error(why).help(help));
        };
        words.push(word);
    }
    Ok(words)
}

fn word<'t>(token: Token<'t>, lexer: &mut Lexer<'t>) -> Option<Word<'t>> {
    match token {
        Token::Word(letter @ ('G' | 'M'), number) => {
            let value = in_range(number)?.value;
            let hundredths = (value * 100.0).round();
            let is_code = hundredths >= 0.0 && (hundredths - value * 100.0).abs() < 1e-6;
            is_code.then_some(Word::Code(Code::Numbered(letter, hundredths as u64)))
        }
        Token::Word(letter, number) => Some(Word::Address(letter, in_range(number)?)),
        Token::Name(name) => Some(match lexer.assigned_value() {
            Some(number) => Word::Assignment(name, in_range(number)?),
            None => lexer.arguments().map_or_else(|| Word::Code(Code::Named(name.into())), |it| Word::Call(name, it)),
        }),
        Token::Comment(_) | Token::BlockDelete | Token::Percent | Token::Other => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_is_the_same_however_it_is_padded() {
        assert_eq!(words("G01 G59.10").unwrap(), words("G1G59.1").unwrap());
        assert_eq!(Code::Numbered('G', 5910).to_string(), "G59.1");
    }

    #[test]
    fn numbers_that_no_control_takes_are_not_words() {
        assert!(words("X999999999.").is_ok());
        for code in ["X1000000000", "CR=1000000000", "G-1", "G1.001", "X1.2.3", "X="] {
            assert!(words(code).is_err(), "{code}");
        }
    }
}
