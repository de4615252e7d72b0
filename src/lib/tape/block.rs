//! As much of a line of NC text as a punch must understand.

use super::Length;
use super::length::LONGEST_LEADER;
use crate::text::parse_number;

/// A letter and its number.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub letter: u8,
    pub number: f64,
    /// Both, as they were written.
    pub text: &'a str,
}

impl Word<'_> {
    /// Of a G or M code: 591 for G59.1.
    pub fn tenths(&self) -> u32 {
        (self.number * 10.0).round() as u32
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Blank,
    /// A line that starts with `%`.
    RewindStop,
    /// Only a comment; with what it asks of the punch, if `apt-post` wrote it for that.
    Remark(Option<Mark>),
    Code,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Leader(Length),
    Tmark,
    Break,
}

/// A line, in capitals.
pub struct Block<'a> {
    pub text: &'a str,
    pub kind: Kind,
    pub words: Vec<Word<'a>>,
    pub has_comment: bool,
    /// Marked for block delete.
    pub is_skippable: bool,
    /// Whether it holds anything but words and comments: Klartext, a macro, a named cycle.
    pub is_foreign: bool,
}

impl<'a> Block<'a> {
    pub fn new(text: &'a str) -> Block<'a> {
        let mut block =
            Block { text, kind: Kind::Code, words: vec![], has_comment: false, is_skippable: false, is_foreign: false };
        let mut rest = text.trim_start();
        if rest.is_empty() || rest.starts_with('%') {
            return Block { kind: if rest.is_empty() { Kind::Blank } else { Kind::RewindStop }, ..block };
        }
        // Klartext numbers its comments too.
        let unnumbered = rest.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start();
        rest = if unnumbered.starts_with(';') { unnumbered } else { rest };
        let mut comment = "";
        while let Some(first) = rest.chars().next() {
            let after = &rest[first.len_utf8()..];
            rest = match first {
                ' ' | '\t' => after,
                '(' | ';' => {
                    let parts = after.split_once(')').filter(|_| first == '(').unwrap_or((after, ""));
                    (comment, block.has_comment) = (parts.0, true);
                    parts.1
                }
                '/' if block.words.iter().all(|word| word.letter == b'N') => {
                    block.is_skippable = true;
                    after
                }
                _ => block.word(rest, after),
            };
        }
        if block.has_comment && !block.is_foreign && block.words.is_empty() {
            block.kind = Kind::Remark(mark(comment.trim()));
        }
        block
    }

    /// Takes the word at the start of `text`, whose first character `after` lacks, and gives the rest.
    fn word(&mut self, text: &'a str, after: &'a str) -> &'a str {
        let (letter, digits) = (text.as_bytes()[0], after.trim_start());
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.'));
        match parse_number(&digits[..digits.len() - rest.len()]).filter(|_| letter.is_ascii_uppercase()) {
            Some(number) => {
                self.words.push(Word { letter, number, text: &text[..text.len() - rest.len()] });
                rest
            }
            None => {
                self.is_foreign = true;
                after.trim_start_matches(|c: char| c.is_ascii_uppercase() || c == '_')
            }
        }
    }

    pub fn get(&self, letter: u8) -> Option<Word<'a>> {
        self.words.iter().find(|word| word.letter == letter).copied()
    }

    /// The first G or M word that is one of these codes.
    pub fn code(&self, letter: u8, codes: &[u32]) -> Option<Word<'a>> {
        let is_one = |word: &&Word| word.letter == letter && codes.iter().any(|code| code * 10 == word.tenths());
        self.words.iter().find(is_one).copied()
    }

    /// The M2 or M30 that is sure to end the program here.
    pub fn end(&self) -> Option<Word<'a>> {
        self.code(b'M', &[2, 30]).filter(|_| !self.is_skippable)
    }

    /// As a block does, and prose does not.
    pub fn starts_with_word(&self) -> bool {
        self.words.first().is_some_and(|word| self.text.trim_start_matches([' ', '\t', '/']).starts_with(word.text))
    }

    pub fn names_motion(&self) -> bool {
        self.code(b'G', &[0, 1, 2, 3]).is_some()
    }

    /// In a dwell, X is a time.
    pub fn moves(&self) -> bool {
        self.words.iter().any(|word| b"XYZABCIJK".contains(&word.letter)) && self.code(b'G', &[4]).is_none()
    }
}

fn mark(comment: &str) -> Option<Mark> {
    match comment {
        "TMARK" => Some(Mark::Tmark),
        "BREAK" => Some(Mark::Break),
        _ => parse_number(comment.strip_prefix("LEADER ")?)
            .filter(|inches| (0.0..=LONGEST_LEADER).contains(inches))
            .map(|inches| Mark::Leader(Length::inches(inches))),
    }
}
