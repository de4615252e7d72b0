//! Blocks with blanks to fill in: `T{tool} M6`.

use crate::diag::nearest;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Tool,
    Offset,
    Speed,
    Seconds,
    Milliseconds,
    Name,
    Number,
    Units,
    Angle,
    Length,
    Feed,
    Pitch,
    Peck,
    /// Heights in Z: a hole's top, its bottom, and the level at which the tool ends.
    Surface,
    Bottom,
    RetractLevel,
    /// Distances from a hole's top: down to its bottom, up to the R plane, and up to the level at which the tool ends.
    Depth,
    Clearance,
    Retract,
}

const FIELDS: [(&str, Field); 19] = [
    ("tool", Field::Tool),
    ("offset", Field::Offset),
    ("speed", Field::Speed),
    ("seconds", Field::Seconds),
    ("milliseconds", Field::Milliseconds),
    ("name", Field::Name),
    ("number", Field::Number),
    ("units", Field::Units),
    ("angle", Field::Angle),
    ("length", Field::Length),
    ("feed", Field::Feed),
    ("pitch", Field::Pitch),
    ("peck", Field::Peck),
    ("surface", Field::Surface),
    ("bottom", Field::Bottom),
    ("retract_level", Field::RetractLevel),
    ("depth", Field::Depth),
    ("clearance", Field::Clearance),
    ("retract", Field::Retract),
];

impl Field {
    pub fn name(self) -> &'static str {
        FIELDS.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }
}

/// A block as pieces of text, with a field after all but perhaps the last.
pub type Pieces = Vec<(String, Option<Field>)>;

/// Some blocks. In a profile it is a list of them, or one by itself.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Written")]
pub struct Template(Vec<Pieces>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a block in quotes, or a list of them")]
enum Written {
    One(String),
    Several(Vec<String>),
}

impl TryFrom<Written> for Template {
    type Error = String;

    fn try_from(written: Written) -> Result<Self, String> {
        let blocks = match written {
            Written::One(block) => vec![block],
            Written::Several(blocks) => blocks,
        };
        if blocks.iter().any(|block| !block.bytes().all(|byte| (b' '..=b'~').contains(&byte))) {
            return Err("a block is one line of plain ASCII; several go in a list".into());
        }
        blocks
            .iter()
            .map(|block| block.split_inclusive('}').map(piece).collect())
            .collect::<Result<_, _>>()
            .map(Template)
    }
}

fn piece(piece: &str) -> Result<(String, Option<Field>), String> {
    let Some((text, name)) = piece.strip_suffix('}').and_then(|piece| piece.split_once('{')) else {
        return if piece.contains(['{', '}']) {
            Err("a brace has no partner".into())
        } else {
            Ok((piece.to_owned(), None))
        };
    };
    let field = FIELDS.iter().find(|field| field.0 == name).ok_or_else(|| {
        match nearest(name, FIELDS.map(|field| field.0)) {
            Some(guess) => format!("there is no field {{{name}}}; did you mean {{{guess}}}?"),
            None => format!("there is no field {{{name}}}; docs/profiles.md lists them"),
        }
    })?;
    Ok((text.to_owned(), Some(field.1)))
}

impl Template {
    pub fn blocks(&self) -> &[Pieces] {
        &self.0
    }

    pub fn fields(&self) -> impl Iterator<Item = Field> {
        self.0.iter().flatten().filter_map(|piece| piece.1)
    }

    pub fn is_blank(&self) -> bool {
        self.0.iter().flatten().all(|(text, field)| text.trim().is_empty() && field.is_none())
    }

    pub fn has(&self, field: Field) -> bool {
        self.fields().any(|known| known == field)
    }

    /// The blocks in capitals, with 1 in each field, for finding out which codes they use.
    pub fn sample_blocks(&self) -> impl Iterator<Item = String> + '_ {
        let piece = |(text, field): &(String, Option<Field>)| text.to_uppercase() + field.map_or("", |_| "1");
        self.0.iter().map(move |block| block.iter().map(piece).collect())
    }

    /// Each field that follows a letter, with that letter: `P` and `Seconds` for `G4 P{seconds}`.
    pub fn lettered_fields(&self) -> impl Iterator<Item = (char, Field)> + '_ {
        self.0.iter().flatten().filter_map(|(text, field)| {
            Some((text.chars().last().filter(char::is_ascii_alphabetic)?.to_ascii_uppercase(), (*field)?))
        })
    }

    /// The blocks with their fields filled in. A field that has no value is left out, and so is the letter before it.
    pub fn fill(&self, values: &[(Field, String)]) -> Vec<String> {
        let piece = |(text, field): &(String, Option<Field>)| match field
            .map(|field| values.iter().find(|value| value.0 == field))
        {
            None => text.clone(),
            Some(Some((_, value))) => format!("{text}{value}"),
            Some(None) => text.strip_suffix(|c: char| c.is_ascii_alphabetic()).unwrap_or(text).to_owned(),
        };
        let blocks = self.0.iter().map(|block| block.iter().map(piece).collect::<String>().trim_end().to_owned());
        blocks.filter(|block| !block.is_empty()).collect()
    }
}
