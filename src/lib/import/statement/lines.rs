//! Joins lines that end in `$` into statements, and separates comments from them.

use crate::diag::{Outcome, refuse, unreadable};
use crate::text::Lines;

/// The most bytes in a line, and in a statement of several lines.
pub const LONGEST_LINE: usize = 1 << 20;
/// The column that CATIA and Creo wrap their lines at, less the blanks that an editor may have trimmed.
const WRAP_COLUMN: usize = 70;
/// Words whose statement is free text, in which `$` is an ordinary character.
const TEXT_WORDS: [&str; 6] = ["PARTNO", "PPRINT", "INSERT", "REMARK", "TPRINT", "DISPLY"];

/// Which lines a final `$` continues.
#[derive(Clone, Copy, PartialEq)]
pub enum Continuation {
    /// Statements, but not comments or free text.
    CodeOnly,
    /// Also Creo's `$$->` comments, and free text that fills its line.
    AfterCommas,
    /// Also any line that reaches column 72, even in the middle of a word, a number or a comment.
    Anywhere,
}

pub enum Statement<'a> {
    /// What follows the `$$`.
    Comment(&'a str),
    /// One of [`TEXT_WORDS`], and all that follows it.
    Text(&'static str, &'a str),
    /// Any other statement, without its comment.
    Code(&'a str),
}

/// Which of [`TEXT_WORDS`] the line starts with.
pub fn text_word(line: &str) -> Option<&'static str> {
    let (start, rest) = line.split_at_checked(6)?;
    TEXT_WORDS.into_iter().find(|word| start.eq_ignore_ascii_case(word) && !rest.starts_with('_'))
}

/// Appends the continuation lines to `text`, which holds the first line of a statement.
pub fn join_lines<'a>(text: &'a mut String, lines: &mut Lines, continuation: Continuation) -> Outcome<Statement<'a>> {
    text.drain(..text.len() - text.trim_start().len());
    let comment = text.starts_with("$$");
    let word = text_word(text);
    let mut last = 0;
    loop {
        text.truncate(last + text[last..].trim_end().len());
        let line = &text[last..];
        let open = line.ends_with('$') && !line.ends_with("$$");
        let continues = match continuation {
            _ if !comment && word.is_none() => strip_comment(text, last),
            Continuation::Anywhere => open && line.len() >= WRAP_COLUMN,
            Continuation::AfterCommas => open && (text.starts_with("$$->") || !comment && line.len() >= WRAP_COLUMN),
            Continuation::CodeOnly => false,
        };
        if !continues {
            break;
        }
        text.pop();
        last = text.len();
        match lines.next_line().map_err(unreadable)? {
            Some(line) if continuation == Continuation::Anywhere => text.push_str(line),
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

/// Removes any comment from the line that starts at `from`. True if the line is continued; it then ends with its `$`.
fn strip_comment(text: &mut String, from: usize) -> bool {
    let (mut quoted, mut at_field) = (false, false);
    let bytes = text.as_bytes();
    let sign = (0..bytes.len()).find(|&n| {
        quoted ^= bytes[n] == b'\'' && (quoted || at_field);
        at_field = matches!(bytes[n], b'/' | b',' | b'\'') || at_field && bytes[n] == b' ';
        n >= from && bytes[n] == b'$' && bytes.get(n + 1).is_none_or(|next| !quoted && b"$ \t".contains(next))
    });
    let Some(sign) = sign else { return false };
    let continues = !text[sign..].starts_with("$$");
    text.truncate(sign + usize::from(continues));
    continues
}

#[cfg(test)]
mod tests {
    use super::*;

    fn joined(first: &str, rest: &str, continuation: Continuation) -> Option<String> {
        let (mut text, mut lines) = (first.to_owned(), Lines::new(rest, std::io::empty(), LONGEST_LINE));
        let (Statement::Code(text) | Statement::Comment(text) | Statement::Text(_, text)) =
            join_lines(&mut text, &mut lines, continuation).ok()?;
        Some(text.to_owned())
    }

    #[test]
    fn a_dollar_continues_code_but_not_free_text() {
        let joined = |first, rest| joined(first, rest, Continuation::CodeOnly);
        assert_eq!(joined("GOTO/1,$", " 2,3 $$ note\n").unwrap(), "GOTO/1,2,3 ");
        assert_eq!(joined("PPRINT COST IN $", "RAPID\n").unwrap(), " COST IN $");
        assert_eq!(joined("GOTO/1,$", ""), None);
    }

    #[test]
    fn a_comment_that_fills_its_line_is_continued_only_where_lines_wrap_anywhere() {
        let first = format!("$${}$", "A".repeat(69));
        assert!(joined(&first, "B\n", Continuation::Anywhere).unwrap().ends_with("AB"));
        assert!(joined(&first, "B\n", Continuation::CodeOnly).unwrap().ends_with("A$"));
    }
}
