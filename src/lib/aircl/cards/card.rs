//! Card images: lines of text in which the columns matter.

use super::number::looks_numeric;
use crate::diag::{Diagnostic, Failed, Log, Place, Span};
use crate::text::{self, Lines};
use std::ops::Range;

/// The most bytes in a file of cards.
const LONGEST: usize = 256 << 20;
/// Columns 73 to 80 are for sequence numbers.
const SEQUENCE: Range<usize> = 72..80;

/// A decoded file.
pub struct CardFile {
    text: String,
    source: u16,
    /// The number of lines. It includes empty ones at the end, which decoding drops but Fortran reads as cards of
    /// zeros.
    lines: usize,
}

impl CardFile {
    pub fn open(name: &str, bytes: &[u8], log: &mut Log) -> Result<CardFile, Failed> {
        let refuse = |what: &str, help: &str| Diagnostic::error(format!("{name} is {what}")).help(help).into();
        if bytes.len() > LONGEST {
            return Err(refuse("over 256 MB long", "give fewer sections or points"));
        }
        let text = text::decode(bytes);
        if text::is_binary(&text) {
            return Err(refuse("a binary file, not cards", "save the cards as plain text, one to a line"));
        }
        if text.trim().is_empty() {
            return Err(refuse("empty", "DECK starts with $PRMTRS, and TAPE4 with the number of its format"));
        }
        let text = expand_tabs(&text).unwrap_or(text);
        let source = log.sources.add(name, &text).ok_or(Diagnostic::error("there are too many files"))?;
        let mut lines = Lines::new(bytes, std::io::empty(), usize::MAX);
        while let Ok(Some(_)) = lines.next_line() {}
        Ok(CardFile { text, source, lines: lines.number() as usize })
    }

    pub fn cards(&self) -> Vec<Card<'_>> {
        let mut offset = 0;
        let lines = self.text.split_inclusive('\n').chain(std::iter::repeat("")).take(self.lines);
        (lines.zip(1..))
            .map(|(text, line)| {
                let card = Card { text: text.trim_end(), place: Place { source: self.source, line }, offset };
                offset += text.len();
                card
            })
            .collect()
    }
}

/// The text with its tabs expanded, if an editor put them in: with stops every eight columns, the numbers then end
/// where Fortran's fields do. `None` if there are no tabs, or they only separate the numbers.
fn expand_tabs(text: &str) -> Option<String> {
    if !text.contains('\t') {
        return None;
    }
    let mut whole = String::new();
    for line in text.lines() {
        let mut spread = String::new();
        let mut column = 0;
        for c in line.chars() {
            let (c, width) = if c == '\t' { (' ', 8 - column % 8) } else { (c, 1) };
            spread.extend(std::iter::repeat_n(c, width));
            column += width;
        }
        let words = Card { text: &spread, place: Place::default(), offset: 0 }.words();
        let mut numbers = words.iter().take_while(|word| looks_numeric(word.text));
        if line.contains('\t') && numbers.any(|number| number.end() % 5 != 0) {
            return None;
        }
        whole.extend([&spread, "\n"]);
    }
    Some(whole)
}

#[derive(Clone, Copy, Debug)]
pub struct Card<'a> {
    /// Its text, without trailing blanks.
    pub text: &'a str,
    pub place: Place,
    /// The offset of its first byte in the file.
    offset: usize,
}

/// Characters on a card, with no blank at either end.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    /// Its first column, counting from 0.
    pub column: usize,
    pub span: Span,
}

impl Word<'_> {
    /// The column after its last.
    pub fn end(&self) -> usize {
        self.column + self.text.chars().count()
    }
}

impl<'a> Card<'a> {
    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// The span of these bytes of the card, or of the whole card if there are none.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        if bytes.is_empty() {
            return self.place.into();
        }
        Span { place: self.place, start: (self.offset + bytes.start) as u32, end: (self.offset + bytes.end) as u32 }
    }

    fn byte(&self, column: usize) -> usize {
        self.text.char_indices().nth(column).map_or(self.text.len(), |(byte, _)| byte)
    }

    /// What these columns hold. If that is nothing, the span is of the blanks.
    pub fn field(&self, columns: Range<usize>) -> Word<'a> {
        let bytes = self.byte(columns.start)..self.byte(columns.end);
        let whole = &self.text[bytes.clone()];
        let (text, before) = (whole.trim_matches(' '), whole.len() - whole.trim_start_matches(' ').len());
        let shown = if text.is_empty() { bytes } else { bytes.start + before..bytes.start + before + text.len() };
        Word { text, column: columns.start + before, span: self.span(shown) }
    }

    /// The card up to the first of these marks.
    pub fn before(self, marks: &[char]) -> Card<'a> {
        Card { text: self.text.split(marks).next().unwrap_or("").trim_end(), ..self }
    }

    /// The card without its sequence number: a word in columns 73 to 80 that stands apart from the other words.
    pub fn without_sequence_number(self) -> Card<'a> {
        let (kept, rest) = self.text.split_at(self.byte(SEQUENCE.start));
        let (kept, number) = (kept.trim_end(), rest.trim_start());
        let gap = self.text.len() - kept.len() - number.len();
        let numbered = (1..=SEQUENCE.len()).contains(&rest.len())
            && number.chars().all(|c| c.is_ascii_alphanumeric() || c == ' ')
            && number.ends_with(|c: char| c.is_ascii_digit())
            && gap >= 2
            && (gap >= 10 || rest.len() == SEQUENCE.len() && (number == rest || !kept.trim().contains("  ")));
        if numbered { Card { text: kept, ..self } } else { self }
    }

    /// The words between blanks and commas. A comma with nothing before it gives an empty word.
    pub fn words(&self) -> Vec<Word<'a>> {
        let (mut words, mut start, mut filled) = (vec![], None, false);
        for (column, (byte, c)) in self.text.char_indices().chain([(self.text.len(), ' ')]).enumerate() {
            if c != ',' && !c.is_whitespace() {
                start.get_or_insert((column, byte));
                continue;
            }
            if let Some((column, first)) = start.take() {
                words.push(Word { text: &self.text[first..byte], column, span: self.span(first..byte) });
                filled = true;
            }
            if c == ',' && !std::mem::take(&mut filled) {
                words.push(Word { text: "", column, span: self.span(byte..byte + 1) });
            }
        }
        words
    }
}
