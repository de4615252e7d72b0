//! Reads the cards of TAPE4 in turn, and notes any sign that they are being read the wrong way.

use super::card::Card;
use super::fields::{Field, Layout, Notation, Value};
use super::number::looks_numeric;
use super::{FARTHEST, MOST_COUNT};
use crate::diag::{Diagnostic, Span};
use crate::text::Exact;

/// If every number with an implied point is below this, the writer may not have meant an implied point.
const SMALL: f64 = 0.1;

/// How a whole file is laid out, which no single card shows. The default is Fortran's way.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Conventions {
    /// Some of its numbers are in free format, without regard to columns.
    pub free_format: bool,
    /// Blank cards are only spacing, and are not read as zeros.
    pub skips_blanks: bool,
    /// In format 3, a section starts in the spare half of the last one's card.
    pub packed: bool,
}

pub struct CardReader<'a> {
    cards: &'a [Card<'a>],
    next: usize,
    /// The number of cards up to the last that is not blank.
    filled: usize,
    pub conventions: Conventions,
    /// A card of coordinates could only be read in free format.
    pub saw_free_format: bool,
    /// Signs that the counts do not fit the cards.
    pub count_mismatches: Vec<Diagnostic>,
    /// A list's card ended in blanks that were taken as zeros.
    padded_list: bool,
    /// The needed numbers that have no point.
    without_point: Vec<Value>,
}

impl<'a> CardReader<'a> {
    /// The first of the cards is the header, which has been read.
    pub fn new(cards: &'a [Card<'a>], conventions: Conventions) -> Self {
        let filled = cards.iter().rposition(|card| !card.is_blank()).map_or(0, |last| last + 1);
        let (count_mismatches, without_point) = (vec![], vec![]);
        CardReader {
            cards,
            next: 1,
            filled,
            conventions,
            saw_free_format: false,
            count_mismatches,
            padded_list: false,
            without_point,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.next >= self.filled
    }

    fn take(&mut self, layout: &Layout) -> Result<Card<'a>, Diagnostic> {
        let skips_blanks = self.conventions.skips_blanks;
        let passed = |card: &Card| card.text.trim_start().starts_with(['!', '#']) || skips_blanks && card.is_blank();
        self.next += self.cards[self.next..].iter().take_while(|card| passed(card)).count();
        let last = self.cards[self.filled - 1].place;
        let card = self.cards.get(self.next).ok_or_else(|| {
            Diagnostic::error(format!("the cards end here, without {}", (layout.what)()))
                .at(last)
                .help("check the format's number and the counts of points and sections, and look for a missing card")
        })?;
        if self.next >= self.filled && (0..layout.used).any(layout.needed) {
            let message = format!("the blank line after this card is taken as zeros for {}", (layout.what)());
            self.count_mismatches.push(Diagnostic::warning(message).at(last).help("write 0.0 there if that is meant"));
        }
        self.next += 1;
        Ok(*card)
    }

    /// The numbers of the next card. A free-format card may give fewer than the layout uses, or more.
    pub fn card(&mut self, layout: &Layout) -> Result<Vec<Value>, Diagnostic> {
        let card = self.take(layout)?;
        let is_needed = |index: usize| (layout.needed)(index);
        let reading = match layout.read(card, self.conventions.free_format) {
            Err(_) if !(0..layout.used).any(is_needed) => {
                return Ok(vec![Value::missing(card.place.into()); layout.used]);
            }
            reading => reading?,
        };
        self.saw_free_format |=
            reading.needs_free_format && layout.fields[0] != Field::Count && (0..layout.used).any(is_needed);
        if let Some(span) =
            reading.unread.filter(|_| self.count_mismatches.is_empty() && (0..layout.used).any(is_needed))
        {
            let warning = Diagnostic::warning("this number is not read").at(span);
            self.count_mismatches
                .push(warning.help(format!("the counts say that the card holds only {}", (layout.what)())));
        }
        let mut values = reading.values;
        for (index, value) in values.iter_mut().enumerate() {
            if value.number.abs() > FARTHEST && layout.fields.get(index) != Some(&Field::Count) {
                if is_needed(index) {
                    let message = format!("this is read as {}, but the limit is {FARTHEST}", Exact(value.number));
                    let help = "keep each number within its ten columns, or write it with a point";
                    return Err(Diagnostic::error(message).at(value.span).help(help));
                }
                value.number = f64::NAN;
            } else if is_needed(index) && !matches!(value.written, Notation::Blank | Notation::Plain) {
                self.without_point.push(*value);
            }
        }
        Ok(values)
    }

    /// `count` numbers, on as many cards of this format as they take.
    pub fn list(
        &mut self,
        fields: &[Field],
        count: usize,
        needed: bool,
        what: &dyn Fn() -> String,
    ) -> Result<Vec<Value>, Diagnostic> {
        let mut values = vec![];
        while values.len() < count {
            let left = count - values.len();
            let what = || match left {
                _ if left == count => format!("the {count} {}", what()),
                _ => format!("the last {left} of the {count} {}", what()),
            };
            let (used, fits) = (left.min(fields.len()), |given| (1..=left).contains(&given));
            values.extend(self.card(&Layout { fields, used, needed: &|_| needed, fits: &fits, what: &what })?);
            self.padded_list |= needed && values.last().is_some_and(|value| value.written == Notation::Blank);
        }
        Ok(values)
    }

    /// Checks that no cards are left. Leftover cards are an error if the file could also be read in another way.
    pub fn finish(&mut self) -> Option<Diagnostic> {
        let mut left = self.cards[self.next..].iter().filter(|card| !card.before(&['!', '#']).is_blank());
        let first = left.clone().next()?;
        let Some(data) = left.find(|card| looks_numeric(card.text.trim_start())) else {
            return Some(Diagnostic::warning("the model is complete, so this card is not read").at(first.place));
        };
        let diagnostic =
            if self.conventions.free_format || self.padded_list { Diagnostic::error } else { Diagnostic::warning };
        let message = diagnostic("cards are left over, from this one on").at(data.place);
        self.count_mismatches
            .push(message.help("check the counts of points and sections; a short card in columns ends in zeros"));
        None
    }

    /// Warnings and errors about numbers without a decimal point, whose size may not be what was meant.
    pub fn implied_point_messages(&self) -> Vec<Diagnostic> {
        let all = |written| self.without_point.iter().filter(move |value| value.written == written);
        let [whole, implied, padded] =
            [Notation::Whole, Notation::Implied, Notation::Padded].map(|how| all(how).next());
        let read_as = |value: &Value, why: &str| {
            Diagnostic::warning(format!(
                "this number has no point, so Fortran reads it as {}{why}",
                Exact(value.number)
            ))
            .at(value.span)
            .help("write the numbers with their points if that is not meant")
        };
        if let (Some(whole), Some(implied)) = (whole, implied.or(padded)) {
            let error = Diagnostic::error("this number has no point, and may be whole or may have implied decimals");
            let other = format!("the columns make this one {}", Exact(implied.number));
            return vec![error.at(whole.span).also(implied.span, other).help("write each of them with its point")];
        }
        let small = implied.filter(|_| all(Notation::Implied).all(|value| value.number.abs() < SMALL));
        let padded = padded.map(|value| read_as(value, ": the blanks after it in its field are zeros"));
        small.map(|value| read_as(value, "")).into_iter().chain(padded).collect()
    }
}

/// A count, and the place that gives it.
pub fn count(value: Value, name: &str) -> Result<(usize, Span), Diagnostic> {
    if value.number.fract() != 0.0 || !(0.0..=MOST_COUNT as f64).contains(&value.number) {
        let message = format!("{name} must be a whole number from 0 to {MOST_COUNT}, not {}", Exact(value.number));
        return Err(Diagnostic::error(message).at(value.span));
    }
    Ok((value.number as usize, value.span))
}
