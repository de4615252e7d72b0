//! The cards after the namelist: the postprocessor card and the wing interpolation cards.

use super::MOST_COUNT;
use super::card::{Card, Word};
use super::number::{Number, looks_numeric};
use crate::aircl::input::{Deck, Interpolation, WingSegment};
use crate::diag::{Diagnostic, Span};

/// The last columns of (A6, 4X, F10.4) and of (3X, I2, 4X, A1, 2X, I3).
const MACHINE_END: usize = 20;
const SEGMENT_END: usize = 15;
const SPLINE_CHORDS: usize = 4;

pub fn read(cards: &[Card], deck: &mut Deck, messages: &mut Vec<Diagnostic>) {
    let cards = cards.iter().map(|card| card.before(&['!']).without_sequence_number()).filter(|card| !card.is_blank());
    for (number, card) in cards.enumerate() {
        let outcome = if card.text.contains(['=', '$', '&']) {
            Err(Diagnostic::error("the namelist has ended before this card")
                .at(card.place)
                .help("a DECK has one namelist, which its second $ or a / ends"))
        } else if number == 0 && is_machine_card(card) {
            machine(card, &mut deck.machine)
        } else {
            segment(card, deck).map(|segment| deck.wing_segments.push(segment))
        };
        if let Err(error) = outcome {
            return messages.push(error);
        }
    }
}

fn is_machine_card(card: Card) -> bool {
    let first = card.text.trim_start();
    !looks_numeric(first)
        || card.words().iter().filter(|word| !word.text.is_empty()).count() == 1 && {
            Number::free_format(first).is_some()
        }
}

fn machine(card: Card, (name, number): &mut (String, f64)) -> Result<(), Diagnostic> {
    let wrong = |word: &Word, what: &str| {
        Diagnostic::error(format!("`{}` is not {what}", word.text))
            .at(word.span)
            .help("the postprocessor card holds a name and a number, as in BENDIX    3.0")
    };
    let mut words = card.words().into_iter().filter(|word| !word.text.is_empty()).peekable();
    if let Some(word) = words.next_if(|word| !looks_numeric(word.text)) {
        let written = word.text.to_ascii_uppercase();
        *name = written.strip_prefix("MACHIN/").unwrap_or(&written).into();
        if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)) {
            return Err(wrong(&word, "a postprocessor's name"));
        }
    }
    if let Some(word) = words.next_if(|word| word.column < MACHINE_END || looks_numeric(word.text)) {
        let given = Number::free_format(word.text).filter(|given| (0.0..1e10).contains(&given.value()));
        let given = given.ok_or_else(|| wrong(&word, "a machine's number"))?;
        // No machine is number 0.0003, so a short number means itself.
        let implied = !given.has_point() && word.end() == MACHINE_END && given.times_ten_to(-4) >= 1.0;
        *number = given.times_ten_to(if implied { -4 } else { 0 });
    }
    match words.next() {
        Some(word) if word.column < MACHINE_END => Err(wrong(&word, "part of a postprocessor card")),
        _ => Ok(()),
    }
}

/// The chord, the letter and the count, of which the last two may be empty.
fn parts(text: &str) -> Option<(usize, &str, &str)> {
    let is_gap = |c: char| c.is_whitespace() || c == ',';
    let text = text.trim_matches(is_gap);
    let (chord, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let rest = rest.trim_start_matches(is_gap);
    let (letter, count) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
    let count = count.trim_start_matches(is_gap);
    count.bytes().all(|byte| byte.is_ascii_digit()).then_some((chord.parse().ok()?, letter, count))
}

fn segment(card: Card, deck: &Deck) -> Result<WingSegment, Diagnostic> {
    let span = Span::from(card.place);
    let wrong = |message: String| Diagnostic::error(message).at(span);
    let in_columns = || parts(card.field(0..SEGMENT_END).text).filter(|_| card.field(SEGMENT_END..16).text.is_empty());
    let whole = parts(card.text).or_else(|| in_columns().filter(|(.., count)| !count.is_empty()));
    let (chord, letter, count) = whole.ok_or_else(|| {
        wrong("this is not a wing interpolation card".into())
            .help("such a card holds the chord at which a stretch ends, L or S, and a number of points: 7 L 30")
    })?;
    let interpolation = match letter.to_ascii_uppercase().as_str() {
        "" => deck.along_span,
        "L" | "LINEAR" => Interpolation::Linear,
        "S" | "SPLINE" => Interpolation::Spline,
        _ => return Err(wrong(format!("the interpolation must be L, for linear, or S, for spline, not {letter}"))),
    };
    let first = deck.wing_segments.last().map_or(0, |before| before.last);
    if chord <= first + 1 {
        return Err(wrong(format!("this stretch starts at chord {}, so it cannot end at chord {chord}", first + 1))
            .help("give the cards in order from the root to the tip"));
    }
    let points = match count.parse() {
        _ if count.is_empty() => chord - first,
        Ok(points @ 2..=MOST_COUNT) => points,
        _ => return Err(wrong(format!("a stretch has from 2 to {MOST_COUNT} points, not {count}"))),
    };
    Ok(WingSegment { last: chord - 1, interpolation, points, span })
}

/// Checks the interpolation cards against the wing, and carries them on to its tip.
pub fn fit_to_wing(deck: &mut Deck, chords: usize, messages: &mut Vec<Diagnostic>) {
    let Some(&WingSegment { last, span, .. }) = deck.wing_segments.last() else { return };
    if chords == 0 {
        deck.wing_segments.clear();
        return messages.push(Diagnostic::warning("there is no wing for the interpolation cards to act on").at(span));
    }
    if let Some(past) = deck.wing_segments.iter().find(|segment| segment.last >= chords) {
        let message = format!("this stretch ends at chord {}, but the wing has {chords} chords", past.last + 1);
        return messages.push(Diagnostic::error(message).at(past.span));
    }
    let mut first = 0;
    for segment in &mut deck.wing_segments {
        if segment.interpolation == Interpolation::Spline && segment.last - first + 1 < SPLINE_CHORDS {
            segment.interpolation = Interpolation::Linear;
            messages
                .push(Diagnostic::warning("a spline needs four chords, so this stretch is linear").at(segment.span));
        }
        first = segment.last;
    }
    let left = chords - last;
    if left > 1 {
        let share = deck.points_along_span.map_or(left, |points| (points * (left - 1)).div_ceil(chords - 1).max(2));
        deck.wing_segments.push(WingSegment { last: chords - 1, interpolation: deck.along_span, points: share, span });
    } else if let Some(&(_, span)) = deck.given.iter().find(|given| given.0 == "NCLW") {
        messages.push(Diagnostic::warning("NCLW has no effect: the interpolation cards cover the whole wing").at(span));
    }
}
