//! Lines to statements: comments, continuations, sequence numbers and the fixed-field words.

use crate::apt::vocabulary::FIXED_FIELD;
use crate::diag::{Place, Span};

/// The last column of a card that belongs to the statement.
const LAST_COLUMN: usize = 72;

/// A character of a statement, with its byte offset and line.
#[derive(Clone, Copy)]
pub struct SourceChar {
    pub character: char,
    pub offset: u32,
    pub line: u32,
}

/// One statement, which may have been continued over several lines.
pub enum Card<'a> {
    /// Without blanks, except those between quotes. `cut_short` says that the file ended after a `$`.
    Code { chars: Vec<SourceChar>, cut_short: bool },
    /// PARTNO, INSERT and the like, with the rest of the line as text.
    Fixed { label: Option<String>, word: &'static str, text: &'a str, span: Span },
}

pub fn cards(text: &str, source: u16) -> Vec<Card<'_>> {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let numbered = lines().filter(|line| sequence_field(line).is_some_and(ends_before_field));
    let is_deck = lines().nth(2).is_some() && 2 * numbered.count() > lines().count();
    let (mut cards, mut chars, mut continued) = (vec![], vec![], false);
    let mut next_offset = 0;
    for (whole, line) in text.split_inclusive('\n').zip(1..) {
        let offset = next_offset;
        next_offset += whole.len();
        let content = without_sequence_field(whole.trim_end(), is_deck);
        if let Some((label, word, text)) = fixed_field(content).filter(|_| chars.is_empty()) {
            let start = offset + content.len() - content.trim_start().len();
            let span =
                Span { place: Place { source, line }, start: start as u32, end: (offset + content.len()) as u32 };
            cards.push(Card::Fixed { label, word, text, span });
            continued = false;
            continue;
        }
        let mut finish = |chars: &mut Vec<SourceChar>| {
            cards.extend((!chars.is_empty()).then(|| Card::Code { chars: std::mem::take(chars), cut_short: false }));
        };
        // A blank line or a comment does not end a continued statement.
        continued &= content.trim_start().is_empty() || content.trim_start().starts_with("$$");
        let mut quoted = false;
        for (at, character) in content.char_indices() {
            quoted ^= character == '\'';
            match character {
                '$' if !quoted => {
                    continued |= !content[at..].starts_with("$$");
                    break;
                }
                ';' if !quoted => finish(&mut chars),
                ' ' | '\t' if !quoted => {}
                _ => chars.push(SourceChar { character, offset: (offset + at) as u32, line }),
            }
        }
        if !continued {
            finish(&mut chars);
        }
    }
    cards.extend((!chars.is_empty()).then_some(Card::Code { chars, cut_short: true }));
    cards
}

/// The statement part of a line, if columns 73 to 80 could be a sequence number.
fn sequence_field(line: &str) -> Option<&str> {
    let (start, _) = line.trim_end().char_indices().nth(LAST_COLUMN)?;
    let field = line[start..].trim_end();
    let plausible = field.len() <= 8
        && field.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b' ')
        && field.bytes().any(|byte| byte.is_ascii_digit());
    plausible.then_some(&line[..start])
}

/// Whether a statement is complete without what follows it on its card, and has blanks before that.
fn ends_before_field(statement: &str) -> bool {
    statement.ends_with("  ") && !statement.trim_end().ends_with([',', '/', '=', '(', '+', '-', '*'])
}

/// In a deck, where most lines are clearly numbered, a statement may run right up to its number.
fn without_sequence_field(line: &str, is_deck: bool) -> &str {
    sequence_field(line).filter(|statement| is_deck || ends_before_field(statement)).map_or(line, str::trim_end)
}

/// The label, the word and the text of a fixed-field statement.
fn fixed_field(line: &str) -> Option<(Option<String>, &'static str, &str)> {
    let starting = |text: &str| {
        FIXED_FIELD.into_iter().find(|word| text.get(..6).is_some_and(|start| start.eq_ignore_ascii_case(word)))
    };
    let is_name =
        |text: &str| !text.trim().is_empty() && text.trim().chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let (label, rest) =
        match line.split_once(')').filter(|(label, _)| is_name(label) && starting(label.trim_start()).is_none()) {
            Some((label, rest)) => (Some(label.trim().to_ascii_uppercase()), rest.trim_start()),
            None => (None, line.trim_start()),
        };
    let (word, text) = (starting(rest)?, &rest[6..]);
    // Away from column 1, where IBM APT would not look for these words, a long name may start like one.
    if (rest.len() < line.len() || matches!(word, "INCLUD" | "LETTER") || text.starts_with('_'))
        && !text.starts_with([' ', '\t'])
        && text.split_once('=').is_some_and(|(name, _)| is_name(name))
    {
        return None;
    }
    let text = if word == "INCLUD" {
        text.strip_prefix(['E', 'e']).unwrap_or(text).split("$$").next().unwrap_or("").trim_start()
    } else {
        text
    };
    let after_slash = text.trim_start().strip_prefix('/').map(str::trim);
    let quoted = after_slash
        .or(Some(text.trim()).filter(|_| word == "INCLUD"))
        .and_then(|text| ['\'', '"'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote)));
    // In `INCLUD /shop/vice.apt` the slash is the path's.
    let rooted = word == "INCLUD"
        && rest.split_whitespace().nth(1).is_some_and(|path| path.starts_with('/'))
        && text.matches('/').count() > 1
        && !text.starts_with("/ ");
    Some((label, word, quoted.unwrap_or(text.strip_prefix('/').filter(|_| !rooted).unwrap_or(text).trim())))
}
