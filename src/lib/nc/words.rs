//! The words of a word-address block.

use super::{Outcome, refuse};
use crate::gcode::{self, Lexer, Token};
use std::fmt;

/// No control takes more, and sums of such numbers keep their last digits.
const LARGEST: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub value: f64,
    pub has_point: bool,
}

impl Number {
    /// The number at the start of `text`, and what follows it. Controls have no exponents.
    pub fn leading(text: &str) -> Option<(Number, &str)> {
        gcode::Number::leading(text).and_then(|(number, rest)| Some((Number::bounded(number)?, rest)))
    }

    fn bounded(gcode::Number { value, has_point }: gcode::Number) -> Option<Number> {
        (value.abs() < LARGEST).then_some(Number { value, has_point })
    }

    pub fn parse(text: &str) -> Option<Number> {
        Number::leading(text).filter(|(_, rest)| rest.is_empty()).map(|(number, _)| number)
    }

    /// As the number of a tool, a register or some repeats.
    pub fn whole(self, word: impl fmt::Display) -> Outcome<u32> {
        if self.value < 0.0 || self.value.fract() != 0.0 {
            return refuse(format!("{word} cannot be {}", self.value), "give a whole number, with no sign");
        }
        Ok(self.value as u32)
    }
}

/// A word that names a function.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Code {
    /// G or M, and its number in hundredths.
    Numbered(char, u64),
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
    Letter(char, Number),
    /// `CR=5`
    Assigned(&'t str, Number),
    /// `CYCLE81(...)`, with what is between the brackets.
    Call(&'t str, &'t str),
}

/// The words of some code in capitals.
pub fn words(code: &str) -> Outcome<Vec<Word<'_>>> {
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
            return refuse(format!("`{}` is not a word that can be read", shown.escape_debug()), help);
        };
        words.push(word);
    }
    Ok(words)
}

fn word<'t>(token: Token<'t>, lexer: &mut Lexer<'t>) -> Option<Word<'t>> {
    match token {
        Token::Word(letter @ ('G' | 'M'), number) => {
            let value = Number::bounded(number)?.value;
            let hundredths = (value * 100.0).round();
            let is_code = hundredths >= 0.0 && (hundredths - value * 100.0).abs() < 1e-6;
            is_code.then_some(Word::Code(Code::Numbered(letter, hundredths as u64)))
        }
        Token::Word(letter, number) => Some(Word::Letter(letter, Number::bounded(number)?)),
        Token::Name(name) => Some(match lexer.assigned_value() {
            Some(number) => Word::Assigned(name, Number::bounded(number)?),
            None => lexer.arguments().map_or_else(|| Word::Code(Code::Named(name.into())), |it| Word::Call(name, it)),
        }),
        Token::Comment(_) | Token::BlockDelete | Token::Percent | Token::Other => None,
    }
}

/// Whether this is an O line. CAM systems put a name there too.
pub fn is_program_number(code: &str) -> bool {
    code.strip_prefix('O').map(str::trim).is_some_and(|name| !name.is_empty() && !name.contains([' ', '=', '[']))
}

/// A block's words other than its codes. Each is taken by what uses it, so that those left over can be refused.
#[derive(Default)]
pub struct Letters([Option<Number>; 26]);

impl Letters {
    fn slot(&mut self, letter: char) -> &mut Option<Number> {
        &mut self.0[(letter as usize).wrapping_sub('A' as usize) % 26]
    }

    pub fn put(&mut self, letter: char, number: Number) -> Outcome {
        match self.slot(letter).replace(number) {
            Some(_) => refuse(format!("this block has two {letter} words"), "keep one, or split the block"),
            None => Ok(()),
        }
    }

    pub fn take(&mut self, letter: char) -> Option<Number> {
        self.slot(letter).take()
    }

    pub fn take_whole(&mut self, letter: char) -> Outcome<Option<u32>> {
        self.take(letter).map(|number| number.whole(letter)).transpose()
    }

    pub fn left(&self) -> impl Iterator<Item = char> {
        ('A'..='Z').zip(&self.0).filter(|(_, number)| number.is_some()).map(|(letter, _)| letter)
    }

    pub fn has_any(&self, letters: &str) -> bool {
        self.left().any(|letter| letters.contains(letter))
    }
}
