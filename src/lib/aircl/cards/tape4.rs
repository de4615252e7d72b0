//! TAPE4 as a whole: its header and counts, and the way of reading it that fits its cards.

use super::card::{Card, File};
use super::fields::{Field, Layout, Value, Written};
use super::formats::{Body, Sections};
use super::hopper::{Habits, Hopper, count};
use super::rules::Rules;
use super::{is_error, report, trailer};
use crate::aircl::model::{Deck, Model, Side, Skin};
use crate::diag::{Diagnostic, Failed, Log};

/// On one side of a body, in the formats that state it beforehand.
const MOST_POINTS: usize = 1_000_000;

/// Reads the sections for the side that the deck asks for, and fits the deck's interpolation cards to the wing.
pub fn read_tape4(name: &str, bytes: &[u8], deck: &mut Deck, log: &mut Log) -> Result<Model, Failed> {
    let file = File::open(name, bytes, log)?;
    let cards = file.cards();
    let cards = &cards[cards.iter().position(|card| !card.before(&['!', '#']).is_blank()).unwrap_or(0)..];
    let (format, title) = header(cards[0])?;
    let Attempt { near, far, mut messages, .. } = best_attempt(cards, format, deck);
    if !messages.iter().any(is_error) {
        trailer::fit_to_wing(deck, near.chords.len(), &mut messages);
    }
    report(messages, log)?;
    Ok(Model { title, near, far })
}

/// IFRMT and PARTID.
fn header(card: Card) -> Result<(usize, String), Diagnostic> {
    let text = card.text.trim_start();
    let word = card.words().first().map_or("", |word| word.text);
    let format = word.strip_suffix(".0").or(word.strip_suffix('.')).unwrap_or(word).parse();
    let Ok(format @ 1..=7) = format else {
        let is_deck = text.starts_with(['$', '&']);
        return Err(Diagnostic::error("TAPE4 must start with the number of its format, from 1 to 7")
            .at(card.words().first().map_or(card.place.into(), |word| word.span))
            .help(if is_deck { "this is a DECK: name it first, and then TAPE4" } else { "the title follows it" }));
    };
    let title = card.unnumbered().text.trim_start().get(word.len()..).unwrap_or("");
    Ok((format, title.trim_start_matches([' ', '\t', ',']).into()))
}

/// One way of reading the cards, and what came of it.
#[derive(Default)]
struct Attempt {
    near: Skin,
    far: Skin,
    messages: Vec<Diagnostic>,
    /// It took every card and every number, and broke no rule.
    fits: bool,
    met_typed: bool,
}

/// The first reading that fits. Failing one, the likeliest, for its messages.
fn best_attempt(cards: &[Card], format: usize, deck: &Deck) -> Attempt {
    let attempt = |habits| Attempt::new(Hopper::new(cards, habits), format, deck);
    let blank = cards.iter().find(|card| card.is_blank());
    let punched = attempt(Habits::default());
    let spaced = || attempt(Habits { spaced: true, ..Habits::default() });
    let typed = punched.met_typed || punched.messages.iter().any(is_error) && blank.is_some() && spaced().met_typed;
    let usual = Habits { typed, spaced: typed, runs_on: false };
    let first = if typed { attempt(usual) } else { punched };
    if first.fits {
        return first;
    }
    for (spaced, runs_on) in [(typed, true), (!typed, false), (!typed, true)] {
        if runs_on && !matches!(format, 3 | 4) || spaced != typed && blank.is_none() {
            continue;
        }
        let mut other = attempt(Habits { typed, spaced, runs_on });
        if other.fits {
            if let Some(card) = blank.filter(|_| spaced && !typed) {
                let warning = Diagnostic::warning("blank cards are passed over: as zeros, they do not fit the counts");
                other.messages.push(warning.at(card.place));
            }
            return other;
        }
    }
    first
}

impl Attempt {
    fn new(mut hopper: Hopper, format: usize, deck: &Deck) -> Attempt {
        let mut attempt = Attempt::default();
        let outcome = attempt.read(&mut hopper, format, deck);
        attempt.messages.extend(outcome.err());
        attempt.fits = hopper.misfits.is_empty() && !attempt.messages.iter().any(is_error);
        attempt.met_typed = hopper.met_typed;
        attempt.messages.extend(hopper.doubts());
        attempt.messages.append(&mut hopper.misfits);
        attempt
    }

    fn read(&mut self, hopper: &mut Hopper, format: usize, deck: &Deck) -> Result<(), Diagnostic> {
        let counts = counts(hopper, format)?;
        let (side, mut bodies) = (deck.side, vec![]);
        for (body, given) in [Body::Fuselage, Body::Wing].into_iter().zip(counts.chunks(2)) {
            let (points, sections) = self.size(body, format, given[0], given[1])?;
            bodies.push((body, Sections { hopper, body, side, sections, points }.read(format)?));
        }
        self.messages.extend(hopper.finish());
        let other = if side == Side::Upper { Side::Lower } else { Side::Upper };
        for (body, given) in bodies {
            let (cut, near, far) = match body {
                Body::Fuselage => (deck.cut_fuselage, &mut self.near.bulkheads, &mut self.far.bulkheads),
                Body::Wing => (deck.cut_wing, &mut self.near.chords, &mut self.far.chords),
            };
            let mut rules = Rules::new(body, side, side);
            if cut || !rules.is_void(&given) {
                (*near, *far) = (rules.near(&given), Rules::new(body, other, side).far(&given));
                self.messages.append(&mut rules.messages);
            }
        }
        if self.near == Skin::default() && !self.messages.iter().any(is_error) {
            return Err(Diagnostic::error("the model has no bulkheads and no chords")
                .at(counts[1].span.place)
                .help("this card holds NFPT, NFSC, NWPT and NWSC, in five columns each"));
        }
        Ok(())
    }

    /// The counts of a body's points and sections.
    fn size(
        &mut self,
        body: Body,
        format: usize,
        points: Value,
        sections: Value,
    ) -> Result<(usize, usize), Diagnostic> {
        let (names, section) =
            (if body == Body::Fuselage { ["NFPT", "NFSC"] } else { ["NWPT", "NWSC"] }, body.section());
        let ((points, at_points), (sections, at_sections)) = (count(points, names[0])?, count(sections, names[1])?);
        let wrong = |message: String, span| Err(Diagnostic::error(message).at(span));
        if sections == 1 {
            return wrong(format!("{} is 1, but a surface needs two {section}s or more", names[1]), at_sections);
        }
        if format > 4 && points > 0 {
            let message = format!("{} has no effect in format {format}, where each {section} has a count", names[0]);
            self.messages.push(Diagnostic::warning(message).at(at_points));
        } else if format <= 4 && sections > 0 && points < 2 {
            return wrong(format!("{} is {points}, but a {section} needs two points or more", names[0]), at_points);
        } else if points * sections > MOST_POINTS {
            return wrong(format!("the {section}s have more than {MOST_POINTS} points in all"), at_points);
        }
        Ok((points, sections))
    }
}

/// NFPT, NFSC, NWPT and NWSC. Two typed counts are the fuselage's or, where the points have no count, the sections'.
fn counts(hopper: &mut Hopper, format: usize) -> Result<[Value; 4], Diagnostic> {
    let (fits, what) = (|given| given == 2 || given == 4, || "the counts NFPT, NFSC, NWPT and NWSC".into());
    let layout = Layout { fields: &[Field::Count; 4], used: 4, needed: &|_| true, fits: &fits, what: &what };
    let values = hopper.card(&layout)?;
    let zero = Value { number: 0.0, ..values[0] };
    Ok(match values[..] {
        [bulkheads, chords] if format > 4 && bulkheads.written != Written::Blank => [zero, bulkheads, zero, chords],
        _ => std::array::from_fn(|index| values.get(index).copied().unwrap_or(zero)),
    })
}
