//! Lines of CL text as statements: comments, continuation, and words and numbers.

use super::dialects::Cutting;
use super::{LONGEST_LINE, Outcome, refuse, unreadable, vetting};
use crate::cl::{Command, Parameter};
use crate::text::{Lines, leading_decimal, parse_number};

/// The column that CATIA and Creo cut their lines at, less the blanks that an editor may have trimmed.
const CUT_COLUMN: usize = 70;
/// Words whose statement is free text, in which `$` is a letter like another.
const TEXT_WORDS: [&str; 6] = ["PARTNO", "PPRINT", "INSERT", "REMARK", "TPRINT", "DISPLY"];

pub enum Statement<'a> {
    /// What follows the `$$`.
    Comment(&'a str),
    /// One of [`TEXT_WORDS`], and all that follows it.
    Text(&'static str, &'a str),
    Code(&'a str),
}

/// The numbers of a GOTO.
#[derive(Clone, Copy, Default)]
pub struct Point {
    numbers: [f64; 6],
    count: usize,
}

impl Point {
    /// Reads the common case, a whole `GOTO/` of plain decimals, without allocating. Anything else is `None`.
    /// Returns what follows it: nothing, a line's end or a remark.
    #[inline(always)]
    pub fn read<'a>(&mut self, text: &'a [u8]) -> Option<&'a [u8]> {
        fn past_blanks(mut text: &[u8]) -> &[u8] {
            while let [b' ' | b'\t', rest @ ..] = text {
                text = rest;
            }
            text
        }
        let mut rest = past_blanks(text.strip_prefix(b"GOTO")?).strip_prefix(b"/")?;
        self.count = 0;
        loop {
            (*self.numbers.get_mut(self.count)?, rest) = leading_decimal(past_blanks(rest))?;
            self.count += 1;
            match past_blanks(rest) {
                [b',', more @ ..] => rest = more,
                end @ ([] | [b'\n', ..] | [b'$', b'$', ..]) => return Some(end),
                _ => return None,
            }
        }
    }

    pub fn numbers(&self) -> &[f64] {
        &self.numbers[..self.count]
    }
}

/// Which of [`TEXT_WORDS`] the line starts with.
pub fn text_word(line: &str) -> Option<&'static str> {
    let (start, rest) = line.split_at_checked(6)?;
    TEXT_WORDS.into_iter().find(|word| start.eq_ignore_ascii_case(word) && !rest.starts_with('_'))
}

/// Joins to `text`, which holds a statement's first line, the lines that continue it.
pub fn gather<'a>(text: &'a mut String, lines: &mut Lines, cutting: Cutting) -> Outcome<Statement<'a>> {
    text.drain(..text.len() - text.trim_start().len());
    let comment = text.starts_with("$$");
    let word = text_word(text);
    let mut last = 0;
    loop {
        text.truncate(last + text[last..].trim_end().len());
        let line = &text[last..];
        let open = line.ends_with('$') && !line.ends_with("$$");
        let goes_on = match cutting {
            _ if !comment && word.is_none() => end_code(text, last),
            Cutting::Anywhere => open && line.len() >= CUT_COLUMN,
            Cutting::AfterCommas => open && (text.starts_with("$$->") || !comment && line.len() >= CUT_COLUMN),
            Cutting::CodeOnly => false,
        };
        if !goes_on {
            break;
        }
        text.pop();
        last = text.len();
        match lines.next_line().map_err(unreadable)? {
            Some(line) if cutting == Cutting::Anywhere => text.push_str(line),
            Some(line) if line.trim().is_empty() || line.trim_start().starts_with("$$") && !comment => text.push('$'),
            Some(line) => text.push_str(line.trim_start()),
            None => return refuse("the file ends in the middle of this statement", "it was cut short; get it again"),
        }
        if text.len() > LONGEST_LINE {
            return refuse("this statement is over a million characters long", "check the $ at the ends of its lines");
        }
    }
    Ok(match word {
        Some(word) => Statement::Text(word, &text[6..]),
        None if comment => Statement::Comment(&text[2..]),
        None => Statement::Code(text),
    })
}

/// Cuts any remark from the line that starts at `from`. True if the line is continued; it then ends with its `$`.
fn end_code(text: &mut String, from: usize) -> bool {
    let (mut quoted, mut at_field) = (false, false);
    let bytes = text.as_bytes();
    let sign = (0..bytes.len()).find(|&n| {
        quoted ^= bytes[n] == b'\'' && (quoted || at_field);
        at_field = matches!(bytes[n], b'/' | b',' | b'\'') || at_field && bytes[n] == b' ';
        n >= from && bytes[n] == b'$' && bytes.get(n + 1).is_none_or(|next| !quoted && b"$ \t".contains(next))
    });
    let Some(sign) = sign else { return false };
    let goes_on = !text[sign..].starts_with("$$");
    text.truncate(sign + usize::from(goes_on));
    goes_on
}

/// The major word, in capitals and without blanks, and what follows its slash or, lacking one, its comma.
pub fn split_major(code: &str) -> (String, &str) {
    let (major, rest) = code.split_once(['/', ',']).unwrap_or((code, ""));
    (major.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_ascii_uppercase()).collect(), rest)
}

/// What is neither a number nor a word is text.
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

/// A field in apostrophes, within which two stand for one, and what follows from its comma on.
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

/// Empty fields at the end are passed over.
pub fn numbers_of(command: &Command) -> Outcome<Vec<f64>> {
    let end = command.parameters.iter().rposition(|field| field.word() != Some("")).map_or(0, |last| last + 1);
    let fields = &command.parameters[..end];
    match fields.iter().find(|field| field.number().is_none()) {
        None if end > 0 => Ok(fields.iter().filter_map(Parameter::number).collect()),
        Some(Parameter::Word(name)) if name.starts_with(|c: char| c.is_ascii_alphabetic()) && end == 1 => {
            vetting::not_in_a_cl_file(&format!("a name such as {name}"))
        }
        Some(Parameter::Word(field) | Parameter::Text(field)) if !field.is_empty() => refuse(
            format!("`{field}` is not a number"),
            format!("{} takes numbers with commas between them", command.major),
        ),
        _ => refuse(format!("a number is missing from this {}", command.major), "the line may be cut short"),
    }
}
