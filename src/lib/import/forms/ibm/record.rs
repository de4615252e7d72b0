//! The records of IBM's tape. Each has a number, a word count, a class and a subclass, followed by 8-byte words.

use super::words;
use crate::cl::Parameter;
use crate::diag::{Diagnostic, Failed, Outcome, unreadable};
use byteorder::{LittleEndian, ReadBytesExt};
use std::io::{self, Read};

/// The most words in a record. IBM's own have at most 245.
const MOST_WORDS: i32 = 4096;

type Word = [u8; 8];

/// The word count, class and subclass, or `None` if they cannot be right.
fn header(input: &mut impl Read) -> io::Result<Option<(usize, i32, i32)>> {
    let mut fields = [0; 4];
    input.read_i32_into::<LittleEndian>(&mut fields)?;
    let [number, count, class, subclass] = fields;
    let valid =
        number >= 0 && (0..=MOST_WORDS).contains(&count) && class % 1000 == 0 && (1000..=14_000).contains(&class);
    Ok(valid.then_some((count as usize, class, subclass)))
}

/// Whether a file that starts with these bytes is such a tape.
pub fn is_tape(mut bytes: &[u8]) -> bool {
    matches!(header(&mut bytes), Ok(Some(_)))
}

pub struct TapeRecord {
    /// Its position on the tape, counting from 1.
    number: u64,
    class: i32,
    subclass: i32,
    words: Vec<Word>,
}

impl TapeRecord {
    pub fn read(input: &mut impl Read, number: u64) -> Outcome<TapeRecord> {
        let cut_short = |error: io::Error| match error.kind() {
            io::ErrorKind::UnexpectedEof => Diagnostic::error("the tape stops before its FINI")
                .help("it was cut short; run the processor again")
                .into(),
            _ => unreadable(error),
        };
        let (count, class, subclass) = header(input).map_err(cut_short)?.ok_or_else(|| damaged(number))?;
        let mut words = vec![[0; 8]; count];
        input.read_exact(words.as_flattened_mut()).map_err(cut_short)?;
        Ok(TapeRecord { number, class, subclass, words })
    }

    /// The class and the subclass.
    pub fn kind(&self) -> (i32, i32) {
        (self.class, self.subclass)
    }

    /// The error for a record that does not hold what its class says.
    pub fn damaged(&self) -> Failed {
        damaged(self.number)
    }

    /// The words after the first `skip`, as finite numbers.
    pub fn reals(&self, skip: usize) -> Outcome<Vec<f64>> {
        let real = |word: &Word| Some(f64::from_le_bytes(*word) + 0.0).filter(|real| real.is_finite());
        self.words.get(skip..).and_then(|words| words.iter().map(real).collect()).ok_or_else(|| self.damaged())
    }

    /// The words as the fields of a postprocessor command.
    pub fn parameters(&self) -> Outcome<Vec<Parameter>> {
        self.words.iter().map(|word| parameter(word).ok_or_else(|| self.damaged())).collect()
    }

    pub fn text(&self) -> String {
        self.words.iter().map(letters).collect()
    }

    /// For a record that sets a mode: whether it switches it on.
    pub fn is_on(&self) -> bool {
        self.words.first().is_none_or(|word| *word != [0; 8])
    }
}

fn damaged(number: u64) -> Failed {
    Diagnostic::error(format!("record {number} of the tape is damaged")).help("run the processor again").into()
}

/// Each word holds six characters.
fn letters(word: &Word) -> String {
    word[..6].iter().map(|&byte| if byte.is_ascii_graphic() { byte as char } else { ' ' }).collect()
}

/// A minor word is a small integer in one half of the word, with zero in the other; a name is six letters; the rest are reals.
fn parameter(word: &Word) -> Option<Parameter> {
    let bits = u64::from_le_bytes(*word);
    let name = word[0].is_ascii_uppercase()
        && word[..6].iter().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || *byte == b' ')
        && word[6..].iter().all(|byte| matches!(byte, 0 | b' '));
    match (bits & 0xffff_ffff, bits >> 32) {
        (code @ 1..10_000, 0) | (0, code @ 1..10_000) => {
            Some(Parameter::Word(words::minor(code as i32).map_or_else(|| format!("MINOR{code}"), str::to_owned)))
        }
        _ if name => Some(Parameter::Word(letters(word).replace(' ', ""))),
        _ => Some(f64::from_bits(bits) + 0.0).filter(|real| real.is_finite()).map(Parameter::Number),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_a_minor_word_a_name_or_a_number() {
        let words = [59u64.to_le_bytes(), (59u64 << 32).to_le_bytes(), *b"BENDIX  ", 2.5f64.to_le_bytes()];
        let expected: [Parameter; 4] = ["CCLW".into(), "CCLW".into(), "BENDIX".into(), 2.5.into()];
        assert_eq!(words.each_ref().map(parameter), expected.map(Some));
        assert_eq!(parameter(&f64::NAN.to_le_bytes()), None);
    }
}
