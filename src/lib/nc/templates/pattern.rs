//! Matching one block of a template against one block of a program.

use crate::gcode::Number;
use crate::machine::{Field, Template};
use crate::nc::words::leading_number;

/// Appends `text` in the form in which blocks are compared: in capitals, with no blanks or continuation marks.
pub fn squeeze_into(squeezed: &mut String, text: &str) {
    squeezed.reserve(text.len());
    text.chars().filter(|&c| !c.is_whitespace() && c != '~').for_each(|c| squeezed.push(c.to_ascii_uppercase()));
}

fn squeezed(text: &str) -> String {
    let mut squeezed = String::new();
    squeeze_into(&mut squeezed, text);
    squeezed
}

/// The numbers that stood in a template's fields.
#[derive(Debug, Default)]
pub struct FieldValues(Vec<(Field, Number)>);

impl FieldValues {
    pub fn get(&self, field: Field) -> Option<Number> {
        self.0.iter().find(|value| value.0 == field).map(|value| value.1)
    }
}

/// Pieces of squeezed text, with a field after all but perhaps the last.
pub struct Pattern(Vec<(String, Option<Field>)>);

impl Pattern {
    pub fn literal(block: &str) -> Pattern {
        Pattern(vec![(squeezed(block), None)])
    }

    /// One pattern for each block. Lines that are continued with `~` make one block.
    pub fn all_of(template: &Template) -> Vec<Pattern> {
        let (mut patterns, mut continued): (Vec<Pattern>, _) = (vec![], false);
        for block in template.blocks().iter().filter(|block| !block.is_empty()) {
            let pieces = block.iter().map(|(text, field)| (squeezed(text), *field));
            match patterns.last_mut().filter(|_| continued) {
                Some(last) => last.0.extend(pieces),
                None => patterns.push(Pattern(pieces.collect())),
            }
            continued = block.last().is_some_and(|(text, field)| field.is_none() && text.trim_end().ends_with('~'));
        }
        patterns
    }

    /// Whether it is only the program's name, as `({name})` is. That would match every comment.
    pub fn is_only_a_name(&self) -> bool {
        self.0.iter().any(|piece| piece.1 == Some(Field::Name))
            && !self.0.iter().any(|piece| piece.0.contains(|c: char| c.is_ascii_alphanumeric() || c == '%'))
    }

    /// The byte that every match starts with, if that is certain. A single letter may go with its empty field.
    pub fn first_byte(&self) -> Option<u8> {
        self.0.first().filter(|piece| piece.0.len() > 1).map(|piece| piece.0.as_bytes()[0])
    }

    /// Whether a squeezed block matches. The numbers in its fields are added to `values`.
    pub fn matches(&self, block: &str, values: &mut FieldValues) -> bool {
        matches(&self.0, block, values)
    }
}

fn matches(pieces: &[(String, Option<Field>)], text: &str, values: &mut FieldValues) -> bool {
    let Some(((literal, field), later)) = pieces.split_first() else { return text.is_empty() };
    if literal.len() > 1 && literal.as_bytes().first() != text.as_bytes().first() {
        return false;
    }
    let filled = text.strip_prefix(literal.as_str()).is_some_and(|rest| match *field {
        None => matches(later, rest, values),
        Some(Field::Name) => (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|rest| matches(later, rest, values)),
        Some(Field::Units) => {
            ["MM", "INCH"].iter().filter_map(|name| rest.strip_prefix(name)).any(|rest| matches(later, rest, values))
        }
        Some(field) => leading_number(rest).is_some_and(|(number, rest)| {
            let rest_matches = matches(later, rest, values);
            // A field that comes twice has one value.
            let agrees = rest_matches && values.get(field).is_none_or(|other| other.value == number.value);
            values.0.extend(agrees.then_some((field, number)));
            agrees
        }),
    });
    // A field with no value is left out, with its letter.
    filled
        || field.is_some_and(|field| !matches!(field, Field::Tool | Field::Speed | Field::Number))
            && text
                .strip_prefix(literal.strip_suffix(|c: char| c.is_ascii_alphabetic()).unwrap_or(literal))
                .is_some_and(|rest| matches(later, rest, values))
}
