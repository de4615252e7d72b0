//! Splits a statement into its major word and its comma-separated fields.

use super::passthrough::not_in_a_cl_file;
use crate::cl::{Command, Parameter};
use crate::diag::{Outcome, refuse};
use crate::text::parse_number;

/// Whether the statement defines a name, as `P1 = POINT/1,2` does in a part program.
pub fn is_definition(code: &str) -> bool {
    code.split(['/', '$']).next().is_some_and(|head| {
        let name = head.split_once('=').map_or("", |(name, _)| name.trim());
        name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.contains('(') == name.ends_with(')')
    })
}

/// The major word, in capitals and without blanks, and the text after its slash (or after its comma, if it has no slash).
pub fn split_major(code: &str) -> (String, &str) {
    let (major, rest) = code.split_once(['/', ',']).unwrap_or((code, ""));
    (major.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_ascii_uppercase()).collect(), rest)
}

/// The fields after the slash. A field that is neither a number nor a word is kept as text.
pub fn parameters(mut rest: &str) -> Vec<Parameter> {
    let mut parameters = vec![];
    let mut more = !rest.trim().is_empty();
    while more {
        let (parameter, after) = quoted(rest.trim_start()).unwrap_or_else(|| {
            let (field, after) = rest.split_at(rest.find(',').unwrap_or(rest.len()));
            (unquoted(field.trim()), after)
        });
        parameters.push(parameter);
        (more, rest) = (!after.is_empty(), after.get(1..).unwrap_or(""));
    }
    parameters
}

/// A field in apostrophes, in which `''` stands for one apostrophe, and the text from the next comma on.
fn quoted(field: &str) -> Option<(Parameter, &str)> {
    let (mut text, mut rest) = (String::new(), field.strip_prefix('\'')?);
    loop {
        let (piece, after) = rest.split_once('\'')?;
        text += piece;
        let Some(after) = after.strip_prefix('\'') else {
            let after = after.trim_start();
            return (after.is_empty() || after.starts_with(',')).then_some((Parameter::Text(text), after));
        };
        text.push('\'');
        rest = after;
    }
}

fn unquoted(field: &str) -> Parameter {
    match parse_number(field) {
        Some(number) => Parameter::Number(number + 0.0),
        None if field.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') => {
            Parameter::Word(field.to_ascii_uppercase())
        }
        None => Parameter::Text(field.to_owned()),
    }
}

/// The text of PARTNO or PPRINT, without the slash or the apostrophes that some systems write.
pub fn free_text(after_word: &str) -> String {
    let text = after_word.trim();
    let text = text.strip_prefix('/').unwrap_or(text).trim_start();
    match quoted(text) {
        Some((Parameter::Text(inner), "")) => inner.trim().to_owned(),
        _ => text.to_owned(),
    }
}

/// The fields of a statement that takes only numbers. Empty fields at the end are ignored.
pub fn numbers_of(command: &Command) -> Outcome<Vec<f64>> {
    let end = command.parameters.iter().rposition(|field| field.word() != Some("")).map_or(0, |last| last + 1);
    let fields = &command.parameters[..end];
    match fields.iter().find(|field| field.number().is_none()) {
        None if end > 0 => Ok(fields.iter().filter_map(Parameter::number).collect()),
        Some(Parameter::Word(name)) if name.starts_with(|c: char| c.is_ascii_alphabetic()) && end == 1 => {
            not_in_a_cl_file(&format!("a name such as {name}"))
        }
        Some(Parameter::Word(field) | Parameter::Text(field)) if !field.is_empty() => refuse(
            format!("`{field}` is not a number"),
            format!("{} takes numbers with commas between them", command.major),
        ),
        _ => refuse(format!("a number is missing from this {}", command.major), "the line may be cut short"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_numbers_words_or_text() {
        let (major, rest) = split_major("tool path/ 1.5, clw ,'it''s, ok',A=2,");
        assert_eq!(major, "TOOLPATH");
        let text = |text: &str| Parameter::Text(text.into());
        assert_eq!(parameters(rest), [1.5.into(), "CLW".into(), text("it's, ok"), text("A=2"), "".into()]);
    }

    #[test]
    fn only_trailing_fields_may_be_empty_in_a_list_of_numbers() {
        let read = |fields| numbers_of(&Command::new("GOTO", parameters(fields))).ok();
        assert_eq!(read("1,2,3,,"), Some(vec![1.0, 2.0, 3.0]));
        assert_eq!(read("1,,3"), None);
    }
}
