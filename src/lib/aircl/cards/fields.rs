//! One card of numbers, read in Fortran's fixed columns or in free format.

use super::card::{Card, Word};
use super::number::{Number, looks_numeric};
use crate::diag::{Diagnostic, Span};
use std::ops::Range;

/// The column at which a card's eighth field starts, and its sequence number may.
const LAST_FIELD: usize = 70;

/// Fortran's I5, or its F10 with so many implied decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Count,
    Real(i32),
}

impl Field {
    fn width(self) -> usize {
        if self == Field::Count { 5 } else { 10 }
    }
}

/// What a card should hold.
pub struct Layout<'a> {
    /// The whole of the Fortran format.
    pub fields: &'a [Field],
    /// How many of them are read.
    pub used: usize,
    /// Whether a field is needed. Those of the side that is not cut are not.
    pub needed: &'a dyn Fn(usize) -> bool,
    /// Whether a free-format card may hold this many numbers.
    pub fits: &'a dyn Fn(usize) -> bool,
    /// What the numbers are, for messages.
    pub what: &'a dyn Fn() -> String,
}

/// How a number was written, where that affects its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Blank,
    /// With a point; or it is zero, or a count.
    Plain,
    /// Without a point, and taken as a whole number.
    Whole,
    /// Without a point, at the right of its field.
    Implied,
    /// Without a point, in the middle of its field, whose trailing blanks are zeros.
    Padded,
}

/// A number from a card. It is NaN if it is unreadable but not needed.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub number: f64,
    pub written: Notation,
    pub span: Span,
}

impl Value {
    pub fn missing(span: Span) -> Value {
        Value { number: f64::NAN, written: Notation::Blank, span }
    }

    fn blank(span: Span) -> Value {
        Value { number: 0.0, written: Notation::Blank, span }
    }
}

pub struct Reading {
    pub values: Vec<Value>,
    /// The card could not be read in fixed columns, or not so as to take in all its numbers.
    pub needs_free_format: bool,
    /// A number after the last field that is read.
    pub unread: Option<Span>,
}

/// A card, as read in fixed columns.
struct FixedFields<'a> {
    values: Vec<Value>,
    /// The first field that holds no number, and the first such that is needed.
    faults: [Option<(Word<'a>, Range<usize>)>; 2],
    /// Each number is right-justified in its field, which does not happen by chance in free format.
    justified: bool,
    /// A number follows a blank field.
    gapped: bool,
}

impl Layout<'_> {
    /// `free_format` says that other cards of the file are in free format, which settles a card that can be read both
    /// ways.
    pub fn read(&self, card: Card, free_format: bool) -> Result<Reading, Diagnostic> {
        let card = card.before(&['!', '#']);
        let (fixed_format, unread) = (self.fixed_format(card), self.unread(card));
        let in_columns = |values| Ok(Reading { values, needs_free_format: false, unread });
        // A section's count of points is never blank, so it lies in other columns.
        let lacks_count =
            matches!(self.fields, [Field::Real(_), Field::Count, ..]) && fixed_format.values[1].number == 0.0;
        let sound = fixed_format.faults[0].is_none() && !lacks_count;
        if sound && unread.is_none() && (fixed_format.justified || !free_format) {
            return in_columns(fixed_format.values);
        }
        let error = match self.free_format(card) {
            Ok(values) if sound && fixed_format.gapped && values.len() < self.used => {
                return Err(Diagnostic::error("the gap on this card may be a field of zero, or only space")
                    .at(card.place)
                    .help("write the 0, or close the gap"));
            }
            Ok(values) => return Ok(Reading { values, needs_free_format: !sound || unread.is_some(), unread: None }),
            Err(error) => error,
        };
        let has_text =
            card.words().iter().any(|word| !word.text.is_empty() && Number::free_format(word.text).is_none());
        let has_needed =
            fixed_format.values.iter().enumerate().any(|(n, value)| (self.needed)(n) && value.number != 0.0);
        match fixed_format.faults {
            _ if free_format && !fixed_format.justified => Err(error),
            [None, _] => in_columns(fixed_format.values),
            [_, None] if has_text && (has_needed || (self.needed)(0)) => in_columns(fixed_format.values),
            [_, Some((word, columns))]
                if !word.text.contains([' ', ',', '\t']) && Number::fixed_format(word.text).is_none() =>
            {
                let (first, last) = (columns.start + 1, columns.end);
                Err(Diagnostic::error(format!("`{}`, in columns {first} to {last}, is not a number", word.text))
                    .at(word.span)
                    .help(format!("this card should hold {}", (self.what)())))
            }
            _ => Err(error),
        }
    }

    fn columns(&self) -> impl Iterator<Item = (Field, Range<usize>)> {
        self.fields.iter().scan(0, |end, &field| {
            *end += field.width();
            Some((field, *end - field.width()..*end))
        })
    }

    fn fixed_format<'a>(&self, card: Card<'a>) -> FixedFields<'a> {
        let mut fixed_format = FixedFields { values: vec![], faults: [None, None], justified: true, gapped: false };
        let (words, mut blank) = (card.words(), false);
        for (index, (field, columns)) in self.columns().take(self.used).enumerate() {
            let word = card.field(columns.clone());
            let split = |at| words.iter().any(|word| self.is_split(word, at));
            let value = if split(columns.start) || split(columns.end) { None } else { value(word, field, &columns) };
            if value.is_none() {
                for fault in &mut fixed_format.faults[..=usize::from((self.needed)(index))] {
                    fault.get_or_insert((word, columns.clone()));
                }
            } else if word.text.is_empty() {
                blank = true;
            } else {
                fixed_format.justified &= word.end() == columns.end;
                fixed_format.gapped |= blank;
            }
            fixed_format.values.push(value.unwrap_or(Value::missing(word.span)));
        }
        fixed_format
    }

    /// Whether a field that ends at column `at` cuts one number in two, and does not part two that touch.
    fn is_split(&self, word: &Word, at: usize) -> bool {
        if word.column >= at || word.end() <= at {
            return false;
        }
        let Some(number) = Number::free_format(word.text) else { return word.text.contains('\t') };
        let fills = word.text.len() >= 20 || self.columns().any(|(_, columns)| columns.end == word.end());
        let zero_filled = !number.has_point() && fills;
        let numbered = at >= LAST_FIELD
            && self.columns().all(|(_, columns)| columns.end <= at)
            && word.text.bytes().skip(at - word.column).all(|byte| byte.is_ascii_digit());
        !zero_filled && !numbered
    }

    /// A number that Fortran would pass over, and that is no sequence number.
    fn unread(&self, card: Card) -> Option<Span> {
        let end = |count: usize| self.fields[..count].iter().map(|field| field.width()).sum::<usize>();
        let (read, format) = (end(self.used), end(self.fields.len()));
        let words = card.words().into_iter().filter(|word| word.column >= read && !word.text.is_empty());
        let is_data = |word: &Word| match Number::free_format(word.text) {
            Some(number) if number.has_point() => number.value() != 0.0 || word.end() > format,
            Some(number) => number.value() != 0.0 && word.column < format.min(LAST_FIELD),
            None => word.text.contains('.'),
        };
        words.take_while(|word| looks_numeric(word.text)).find(is_data).map(|word| word.span)
    }

    fn free_format(&self, card: Card) -> Result<Vec<Value>, Diagnostic> {
        let card = card.without_sequence_number();
        let words = card.words();
        let should = || format!("this card should hold {}, in their columns or with blanks between", (self.what)());
        let mut values = vec![];
        for word in &words {
            values.push(match Number::free_format(word.text) {
                Some(number) => {
                    let is_count = self.fields.get(values.len()) == Some(&Field::Count);
                    let plain = number.has_point() || number.value() == 0.0 || is_count;
                    let written = if plain { Notation::Plain } else { Notation::Whole };
                    Value { number: number.value(), written, span: word.span }
                }
                None if word.text.is_empty() => Value::blank(word.span),
                None if is_remark(word.text) && (self.fits)(values.len()) => break,
                None => {
                    return Err(Diagnostic::error(format!("`{}` is not a number", word.text))
                        .at(word.span)
                        .help(should()));
                }
            });
        }
        if has_decimal_commas(card, &words[..values.len()]) {
            return Err(Diagnostic::error("the commas on this card may be decimal commas or may separate the numbers")
                .at(card.place)
                .help("write decimals with a point, and separate all the numbers in the same way"));
        }
        if !(self.fits)(values.len()) {
            let numbers = if values.len() == 1 { "number" } else { "numbers" };
            return Err(Diagnostic::error(format!("this card has {} {numbers}", values.len()))
                .at(card.place)
                .help(should()));
        }
        Ok(values)
    }
}

fn value(word: Word, field: Field, columns: &Range<usize>) -> Option<Value> {
    if word.text.is_empty() {
        return Some(Value::blank(word.span));
    }
    let number = Number::fixed_format(word.text)?;
    let (written, power) = match field {
        Field::Real(decimals) if !number.has_point() && number.value() != 0.0 => {
            let has_exponent = word.text.contains(char::is_alphabetic);
            let zero_filled = word.text.trim_start_matches(['+', '-']).starts_with('0');
            match columns.end - word.end() {
                0 => (Notation::Implied, -decimals),
                // Fortran would make it thousands of inches.
                _ if has_exponent || word.column == columns.start && !zero_filled => (Notation::Whole, 0),
                blanks => (Notation::Padded, blanks as i32 - decimals),
            }
        }
        _ => (Notation::Plain, 0),
    };
    Some(Value { number: number.times_ten_to(power), written, span: word.span })
}

/// Whether a word starts a remark, and is not a number with a typo in it, such as `O.5` or `nan`.
fn is_remark(text: &str) -> bool {
    let spelt = ["nan", "inf", "infinity"].iter().any(|word| text.trim_start_matches('-').eq_ignore_ascii_case(word));
    let has_point = text.contains('.') && text.contains(|c: char| c.is_ascii_digit());
    !(looks_numeric(text) || spelt || has_point)
}

/// Whether the card seems to use decimal commas, as in `0,5 1,25`.
fn has_decimal_commas(card: Card, words: &[Word]) -> bool {
    let gaps = || words.windows(2).map(|pair| (card.field(pair[0].end()..pair[1].column).text, pair));
    card.text.contains(',')
        && !words.iter().any(|word| word.text.contains('.') || word.text.is_empty())
        && gaps().take(16).any(|(gap, pair)| gap == "," && pair[1].column == pair[0].end() + 1)
        && gaps().take(16).any(|(gap, _)| !gap.contains(','))
}
