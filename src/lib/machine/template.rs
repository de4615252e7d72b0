//! Blocks with blanks to fill in: `T{tool} M6`.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Tool,
    Offset,
    Speed,
    Seconds,
}

const FIELDS: [(&str, Field); 4] =
    [("tool", Field::Tool), ("offset", Field::Offset), ("speed", Field::Speed), ("seconds", Field::Seconds)];

/// Some blocks, each as pieces of text with a field after all but the last.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub struct Template(Vec<Vec<(String, Option<Field>)>>);

impl TryFrom<Vec<String>> for Template {
    type Error = String;

    fn try_from(blocks: Vec<String>) -> Result<Self, String> {
        let piece = |piece: &str| {
            let Some((text, name)) = piece.strip_suffix('}').and_then(|piece| piece.split_once('{')) else {
                return if piece.contains(['{', '}']) {
                    Err("a brace has no partner".into())
                } else {
                    Ok((piece.to_owned(), None))
                };
            };
            let field = FIELDS.iter().find(|field| field.0 == name);
            let known = || FIELDS.map(|field| format!("{{{}}}", field.0)).join(", ");
            field
                .map(|field| (text.to_owned(), Some(field.1)))
                .ok_or_else(|| format!("there is no field {{{name}}}; the fields are {}", known()))
        };
        blocks
            .iter()
            .map(|block| block.split_inclusive('}').map(piece).collect())
            .collect::<Result<_, _>>()
            .map(Template)
    }
}

impl Template {
    /// The blocks. A field that has no value is left out, and so is the letter before it.
    pub fn fill<'a>(&'a self, values: &'a [(Field, String)]) -> impl Iterator<Item = String> + 'a {
        let piece = |(text, field): &(String, Option<Field>)| match field
            .map(|field| values.iter().find(|value| value.0 == field))
        {
            None => text.clone(),
            Some(Some((_, value))) => format!("{text}{value}"),
            Some(None) => text.strip_suffix(|c: char| c.is_ascii_alphabetic()).unwrap_or(text).to_owned(),
        };
        self.0.iter().map(move |block| block.iter().map(piece).collect::<String>().trim().to_owned())
    }
}
