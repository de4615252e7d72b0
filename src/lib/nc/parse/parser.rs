//! Lines to blocks: continued lines are joined, deleted blocks are dropped, and the code goes to its syntax's parser.

use super::block::{BlockContent, ParsedBlock};
use super::layout::{BlockText, Layout, LineStyle};
use crate::diag::{Outcome, unreadable};
use crate::nc::dialects::Vocabulary;
use crate::nc::templates::has_percent;
use crate::text::Lines;
use std::rc::Rc;

/// The most lines in one block. Heidenhain's longest cycles have about thirty.
const MOST_CONTINUED: usize = 100;

/// Gives a program's blocks in order.
pub struct Parser<'a, S> {
    lines: Lines<'a>,
    layout: Layout<'a>,
    vocabulary: Rc<Vocabulary<'a>>,
    parse: fn(&str, &Vocabulary) -> S,
    block_delete: bool,
    percent_lines: PercentLines,
    /// Kept so that each block need not allocate one.
    code_buffer: String,
}

impl<'a, S> Parser<'a, S> {
    /// `head` is the start of the text. `parse` is given each block's code, in capitals and without comments.
    pub fn new(
        lines: Lines<'a>,
        head: &str,
        vocabulary: Rc<Vocabulary<'a>>,
        style: LineStyle,
        parse: fn(&str, &Vocabulary) -> S,
        block_delete: bool,
    ) -> Self {
        let profile = vocabulary.profile();
        Parser {
            lines,
            layout: Layout::new(profile, vocabulary.dialect(), style),
            vocabulary,
            parse,
            block_delete,
            percent_lines: PercentLines::find(if has_percent(profile) { head } else { "" }),
            code_buffer: String::new(),
        }
    }

    fn next_block(&mut self) -> Outcome<Option<ParsedBlock<S>>> {
        let rewind_stop = self.vocabulary.profile().blocks.rewind_stop.as_deref();
        while let Some(line) = self.lines.next_line().map_err(unreadable)? {
            // Blank tape reads as NULs.
            let bare = line.trim_matches(|c: char| c.is_whitespace() || c == '\0');
            if bare.is_empty() || rewind_stop == Some(bare) {
                continue;
            }
            let (text, line) = (line.trim_matches('\0').to_owned(), self.lines.number());
            let mut block = BlockText { code: std::mem::take(&mut self.code_buffer), ..BlockText::default() };
            block.code.clear();
            self.layout.first_line(&text, &mut block);
            let is_outside_program = self.percent_lines.is_outside(line, &block.code) && !starts_with_word(text.trim());
            self.add_continuation_lines(&mut block)?;
            let BlockText { code, squeezed, comments, fault, is_deletable, .. } = block;
            self.code_buffer = code;
            if !(is_deletable && self.block_delete) {
                let content = self.content(&self.code_buffer);
                return Ok(Some(ParsedBlock { line, text, squeezed, comments, is_outside_program, fault, content }));
            }
        }
        Ok(None)
    }

    fn add_continuation_lines(&mut self, block: &mut BlockText) -> Outcome {
        let mut count = 1;
        while block.is_continued {
            let Some(line) = self.lines.next_line().map_err(unreadable)?.filter(|_| count < MOST_CONTINUED) else {
                block.note_fault("this block is continued with ~, but has no end", "take off its last ~");
                break;
            };
            self.layout.continuation_line(line, block);
            count += 1;
        }
        Ok(())
    }

    fn content(&self, code: &str) -> BlockContent<S> {
        if code.is_empty() {
            BlockContent::NoCode
        } else if code.starts_with('%') {
            BlockContent::Percent(code.to_owned())
        } else if is_program_number(code) {
            BlockContent::ProgramNumber(code.to_owned(), (self.parse)(code, &self.vocabulary))
        } else {
            BlockContent::Statement((self.parse)(code, &self.vocabulary))
        }
    }
}

impl<S> Iterator for Parser<'_, S> {
    type Item = Outcome<ParsedBlock<S>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_block().transpose()
    }
}

/// The two `%` lines round a program. A listing may have prose outside them.
struct PercentLines {
    /// The line of the first, if it comes before every block.
    opening: Option<u32>,
    seen: u32,
}

impl PercentLines {
    fn find(head: &str) -> PercentLines {
        let first = head.lines().map(str::trim).zip(1..).find(|(line, _)| *line == "%" || starts_with_word(line));
        PercentLines { opening: first.filter(|first| first.0 == "%").map(|first| first.1), seen: 0 }
    }

    /// Whether a line with this code has text outside the two. It must be asked of every line, in order.
    fn is_outside(&mut self, line: u32, code: &str) -> bool {
        if code == "%" {
            self.seen = self.seen.saturating_add(1);
            return false;
        }
        !code.is_empty() && self.opening.is_some_and(|opening| line < opening || self.seen > 1)
    }
}

/// A block does, and prose does not.
fn starts_with_word(line: &str) -> bool {
    let mut bytes = line.trim_start_matches('/').bytes().filter(|&byte| byte != b' ');
    bytes.next().is_some_and(|letter| letter.is_ascii_alphabetic())
        && bytes.next().is_some_and(|next| next.is_ascii_digit() || b"+-.".contains(&next))
}

/// Whether this is an O line. CAM systems put a name there too.
fn is_program_number(code: &str) -> bool {
    code.strip_prefix('O').map(str::trim).is_some_and(|name| !name.is_empty() && !name.contains([' ', '=', '[']))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::profile;

    /// Each block's line and code, with `?` for prose.
    fn blocks(machine: &str, style: LineStyle, text: &str) -> Vec<(u32, String)> {
        let lines = Lines::new(text.as_bytes(), std::io::empty(), 1000);
        let vocabulary = Rc::new(Vocabulary::of(profile(machine)));
        let show = |block: ParsedBlock<String>| match block.content {
            _ if block.is_outside_program => (block.line, "?".into()),
            BlockContent::NoCode => (block.line, String::new()),
            BlockContent::Percent(code) | BlockContent::ProgramNumber(code, _) | BlockContent::Statement(code) => {
                (block.line, code)
            }
        };
        Parser::new(lines, text, vocabulary, style, |code, _| code.to_owned(), true).flatten().map(show).collect()
    }

    #[test]
    fn prose_is_only_what_lies_outside_the_percent_lines() {
        let style = LineStyle { has_n_words: true, continuation: None, heading: None };
        let found = blocks("fanuc", style, "Listing\n%\n\nfoo\n/X1.\n%\nEnd\nX2.\n");
        assert_eq!(
            found,
            [(1, "?"), (2, "%"), (4, "FOO"), (6, "%"), (7, "?"), (8, "X2.")].map(|(n, it)| (n, it.into()))
        );
    }

    #[test]
    fn continued_lines_are_one_block_at_the_first_line() {
        let style = LineStyle { has_n_words: false, continuation: Some('~'), heading: Some("*") };
        let found = blocks("heidenhain", style, "1 * - holes\n2 CYCL DEF 200 ~\n  Q200=2 ;gap ~\n  Q201=-5\n3 M0\n");
        assert_eq!(found, [(1, ""), (2, "CYCL DEF 200 Q200=2 Q201=-5"), (5, "M0")].map(|(n, it)| (n, it.into())));
    }
}
