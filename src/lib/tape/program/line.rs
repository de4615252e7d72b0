//! One line of the program, as the G-code lexer splits it, and the questions that the punch asks about it.

use crate::cl::LONGEST_LEADER;
use crate::gcode::{CommentMarks, Lexer, Segment, Segments, Token, split_block_number};
use crate::tape::length::Length;
use crate::text::parse_number;

/// The punch is not told which control the program is for, so it accepts both common kinds of comment.
const COMMENTS: &[CommentMarks] = &[CommentMarks { open: "(", close: ")" }, CommentMarks::SEMICOLON];

/// An address letter and its number.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub letter: char,
    pub number: f64,
    /// The whole word as it was written.
    pub text: &'a str,
}

impl Word<'_> {
    /// A G or M code's number times ten: 591 for G59.1.
    pub fn tenths(&self) -> u32 {
        (self.number * 10.0).round() as u32
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineKind {
    Blank,
    /// A line that starts with `%`.
    RewindStop,
    /// Only a comment, which may be a command to the punch.
    Comment(Option<TapeCommand>),
    Code,
}

/// APT's LEADER, TMARK and BREAK, which `apt-post` writes as comments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TapeCommand {
    Leader(Length),
    Tmark,
    Break,
}

impl TapeCommand {
    fn read(comment: &str) -> Option<TapeCommand> {
        match comment {
            "TMARK" => Some(TapeCommand::Tmark),
            "BREAK" => Some(TapeCommand::Break),
            _ => parse_number(comment.strip_prefix("LEADER ")?)
                .filter(|inches| (0.0..=LONGEST_LEADER).contains(inches))
                .map(|inches| TapeCommand::Leader(Length::inches(inches))),
        }
    }
}

pub struct Line<'a> {
    text: &'a str,
    kind: LineKind,
    words: Vec<Word<'a>>,
    has_comment: bool,
    has_block_delete: bool,
    has_other_syntax: bool,
}

impl<'a> Line<'a> {
    /// `text` must be in capitals.
    pub fn new(text: &'a str) -> Line<'a> {
        let kind = LineKind::Blank;
        let mut line =
            Line { text, kind, words: vec![], has_comment: false, has_block_delete: false, has_other_syntax: false };
        // Klartext numbers its comment lines too.
        let unnumbered = split_block_number(text.trim_start()).1.trim_start();
        let mut comment = None;
        for lexeme in Lexer::new(if unnumbered.starts_with(';') { unnumbered } else { text }, COMMENTS) {
            line.kind = LineKind::Code;
            match lexeme.token {
                Token::Word(letter, number) => {
                    line.words.push(Word { letter, number: number.value, text: lexeme.text })
                }
                Token::Comment(found) => (comment, line.has_comment) = (Some(found.text), true),
                Token::BlockDelete => line.has_block_delete = true,
                Token::Percent => line.kind = LineKind::RewindStop,
                Token::Name(_) | Token::Other => line.has_other_syntax = true,
            }
        }
        if let Some(comment) = comment.filter(|_| !line.has_other_syntax && line.words.is_empty()) {
            line.kind = LineKind::Comment(TapeCommand::read(comment.trim()));
        }
        line
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The text before the first comment.
    pub fn before_comment(&self) -> &'a str {
        match Segments::new(self.text, COMMENTS).next() {
            Some(Segment::Code(code)) => code,
            Some(Segment::Comment(_)) | None => "",
        }
    }

    pub fn kind(&self) -> LineKind {
        self.kind
    }

    pub fn words(&self) -> &[Word<'a>] {
        &self.words
    }

    pub fn has_comment(&self) -> bool {
        self.has_comment
    }

    /// Whether it starts with `/`, so that the operator can skip it.
    pub fn has_block_delete(&self) -> bool {
        self.has_block_delete
    }

    /// Whether it holds anything but words and comments: Klartext, a macro statement or a named cycle.
    pub fn has_other_syntax(&self) -> bool {
        self.has_other_syntax
    }

    /// The first word with this letter.
    pub fn get(&self, letter: char) -> Option<Word<'a>> {
        self.words.iter().find(|word| word.letter == letter).copied()
    }

    /// Whether it has a word with any of these letters.
    pub fn has_any(&self, letters: &str) -> bool {
        self.words.iter().any(|word| letters.contains(word.letter))
    }

    /// Whether it has one of these G or M codes.
    pub fn has_code(&self, letter: char, codes: &[u32]) -> bool {
        self.code(letter, codes).is_some()
    }

    fn code(&self, letter: char, codes: &[u32]) -> Option<Word<'a>> {
        let is_one = |word: &&Word| word.letter == letter && codes.iter().any(|code| code * 10 == word.tenths());
        self.words.iter().find(is_one).copied()
    }

    /// Its M2 or M30, unless block delete can skip that.
    pub fn end_code(&self) -> Option<Word<'a>> {
        self.code('M', &[2, 30]).filter(|_| !self.has_block_delete)
    }

    /// True of a block of G-code, and false of prose.
    pub fn starts_with_word(&self) -> bool {
        self.words.first().is_some_and(|word| self.text.trim_start_matches([' ', '\t', '/']).starts_with(word.text))
    }

    /// Whether it has G0, G1, G2 or G3.
    pub fn has_motion_code(&self) -> bool {
        self.has_code('G', &[0, 1, 2, 3])
    }

    /// Whether it moves an axis. In a dwell (G4), X is a time.
    pub fn moves(&self) -> bool {
        self.has_any("XYZABCIJK") && !self.has_code('G', &[4])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_is_a_command_only_on_a_line_of_its_own() {
        let kind = |text| Line::new(text).kind();
        assert_eq!(kind("12 ; BREAK"), LineKind::Comment(Some(TapeCommand::Break)));
        assert_eq!(kind("(LEADER 2.5)"), LineKind::Comment(Some(TapeCommand::Leader(Length::of_rows(25)))));
        assert_eq!(["M0 (BREAK)", " %", " "].map(kind), [LineKind::Code, LineKind::RewindStop, LineKind::Blank]);
    }

    #[test]
    fn a_dwell_does_not_move_and_a_skippable_m30_does_not_end() {
        assert!(Line::new("G1X1").moves() && !Line::new("G04X1").moves());
        assert!(Line::new("N5 M30").end_code().is_some() && Line::new("N5 /M30").end_code().is_none());
    }
}
