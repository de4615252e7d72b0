//! TAPE4 as a whole: its header and counts, and the way of reading it that fits its cards.

use super::card::{Card, CardFile};
use super::fields::{Field, Layout, Notation, Value};
use super::formats::SectionReader;
use super::reader::{CardReader, Conventions, count};
use super::sections::SectionBuilder;
use super::{after_namelist, is_error, report};
use crate::aircl::input::{Component, Deck, Model, Side, Skin};
use crate::diag::{Diagnostic, Failed, Log};

/// The most points on one side of a component, in the formats that state the count beforehand.
const MOST_POINTS: usize = 1_000_000;

/// Reads the sections for the side that the deck asks for, and fits the deck's interpolation cards to the wing.
pub fn read_tape4(name: &str, bytes: &[u8], deck: &mut Deck, log: &mut Log) -> Result<Model, Failed> {
    let file = CardFile::open(name, bytes, log)?;
    let cards = file.cards();
    let cards = &cards[cards.iter().position(|card| !card.before(&['!', '#']).is_blank()).unwrap_or(0)..];
    let (format, title) = header(cards[0])?;
    let Attempt { near, far, mut messages, .. } = best_attempt(cards, format, deck);
    if !messages.iter().any(is_error) {
        after_namelist::fit_to_wing(deck, near.chords.len(), &mut messages);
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
    let title = card.without_sequence_number().text.trim_start().get(word.len()..).unwrap_or("");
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
    saw_free_format: bool,
}

/// The first way of reading the cards that fits them. If none does, the likeliest, for the sake of its messages.
fn best_attempt(cards: &[Card], format: usize, deck: &Deck) -> Attempt {
    let attempt = |conventions| Attempt::new(CardReader::new(cards, conventions), format, deck);
    let blank = cards.iter().find(|card| card.is_blank());
    let fixed_format = attempt(Conventions::default());
    let skips_blanks = || attempt(Conventions { skips_blanks: true, ..Conventions::default() });
    let free_format = fixed_format.saw_free_format
        || fixed_format.messages.iter().any(is_error) && blank.is_some() && skips_blanks().saw_free_format;
    let usual = Conventions { free_format, skips_blanks: free_format, packed: false };
    let first = if free_format { attempt(usual) } else { fixed_format };
    if first.fits {
        return first;
    }
    for (skips_blanks, packed) in [(free_format, true), (!free_format, false), (!free_format, true)] {
        if packed && !matches!(format, 3 | 4) || skips_blanks != free_format && blank.is_none() {
            continue;
        }
        let mut other = attempt(Conventions { free_format, skips_blanks, packed });
        if other.fits {
            if let Some(card) = blank.filter(|_| skips_blanks && !free_format) {
                let warning = Diagnostic::warning("blank cards are skipped: as zeros, they do not fit the counts");
                other.messages.push(warning.at(card.place));
            }
            return other;
        }
    }
    first
}

impl Attempt {
    fn new(mut reader: CardReader, format: usize, deck: &Deck) -> Attempt {
        let mut attempt = Attempt::default();
        let outcome = attempt.read(&mut reader, format, deck);
        attempt.messages.extend(outcome.err());
        attempt.fits = reader.count_mismatches.is_empty() && !attempt.messages.iter().any(is_error);
        attempt.saw_free_format = reader.saw_free_format;
        attempt.messages.extend(reader.implied_point_messages());
        attempt.messages.append(&mut reader.count_mismatches);
        attempt
    }

    fn read(&mut self, reader: &mut CardReader, format: usize, deck: &Deck) -> Result<(), Diagnostic> {
        let counts = counts(reader, format)?;
        let (side, mut bodies) = (deck.side, vec![]);
        for (component, given) in [Component::Fuselage, Component::Wing].into_iter().zip(counts.chunks(2)) {
            let (points, sections) = self.size(component, format, given[0], given[1])?;
            bodies.push((component, SectionReader { reader, component, side, sections, points }.read(format)?));
        }
        self.messages.extend(reader.finish());
        let other = if side == Side::Upper { Side::Lower } else { Side::Upper };
        for (component, given) in bodies {
            let (cut, near, far) = match component {
                Component::Fuselage => (deck.cut_fuselage, &mut self.near.bulkheads, &mut self.far.bulkheads),
                Component::Wing => (deck.cut_wing, &mut self.near.chords, &mut self.far.chords),
            };
            let mut builder = SectionBuilder::new(component, side, side);
            if cut || !builder.is_empty(&given) {
                (*near, *far) = (builder.near(&given), SectionBuilder::new(component, other, side).far(&given));
                self.messages.append(&mut builder.messages);
            }
        }
        if self.near == Skin::default() && !self.messages.iter().any(is_error) {
            return Err(Diagnostic::error("the model has no bulkheads and no chords")
                .at(counts[1].span.place)
                .help("this card holds NFPT, NFSC, NWPT and NWSC, in five columns each"));
        }
        Ok(())
    }

    /// The counts of a component's points and sections.
    fn size(
        &mut self,
        component: Component,
        format: usize,
        points: Value,
        sections: Value,
    ) -> Result<(usize, usize), Diagnostic> {
        let (names, section) =
            (if component == Component::Fuselage { ["NFPT", "NFSC"] } else { ["NWPT", "NWSC"] }, component.section());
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

/// NFPT, NFSC, NWPT and NWSC. If a free-format card has only two counts, they are the fuselage's in formats 1 to 4, and
/// NFSC and NWSC in the others.
fn counts(reader: &mut CardReader, format: usize) -> Result<[Value; 4], Diagnostic> {
    let (fits, what) = (|given| given == 2 || given == 4, || "the counts NFPT, NFSC, NWPT and NWSC".into());
    let layout = Layout { fields: &[Field::Count; 4], used: 4, needed: &|_| true, fits: &fits, what: &what };
    let values = reader.card(&layout)?;
    let zero = Value { number: 0.0, ..values[0] };
    Ok(match values[..] {
        [bulkheads, chords] if format > 4 && bulkheads.written != Notation::Blank => [zero, bulkheads, zero, chords],
        _ => std::array::from_fn(|index| values.get(index).copied().unwrap_or(zero)),
    })
}
