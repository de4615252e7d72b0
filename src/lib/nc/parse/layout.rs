//! Taking the block number, the block-delete mark and the comments off a line, as the control does.

use crate::diag::Diagnostic;
use crate::gcode::{CommentMarks, Segment, Segments, split_block_number};
use crate::machine::Profile;
use crate::nc::dialects::{Dialect, Semicolon};
use crate::nc::templates::squeeze_into;

/// How a syntax lays out its lines.
#[derive(Clone, Copy)]
pub struct LineStyle {
    /// Whether a block's number is an N word, or bare digits.
    pub has_n_words: bool,
    /// At the end of a line, it continues the block on the next.
    pub continuation: Option<char>,
    /// At the start of a block, it makes the block a heading, which is a comment.
    pub heading: Option<&'static str>,
}

/// A block's text, gathered from its lines.
#[derive(Default)]
pub struct BlockText {
    /// In capitals, with no block number or comments.
    pub code: String,
    pub squeezed: String,
    pub comments: Vec<String>,
    pub is_deletable: bool,
    /// Whether the last line added is continued on the next.
    pub is_continued: bool,
    /// The first.
    pub fault: Option<Diagnostic>,
}

impl BlockText {
    pub fn note_fault(&mut self, why: impl Into<String>, help: impl Into<String>) {
        self.fault.get_or_insert_with(|| Diagnostic::error(why).help(help));
    }
}

pub struct Layout<'a> {
    profile: &'a Profile,
    dialect: &'static Dialect,
    style: LineStyle,
    comment_marks: Vec<CommentMarks<'a>>,
}

impl<'a> Layout<'a> {
    pub fn new(profile: &'a Profile, dialect: &'static Dialect, style: LineStyle) -> Self {
        let own = profile.comments.as_ref().map(|it| CommentMarks { open: it.open.trim(), close: it.close.trim() });
        let semicolon = (dialect.semicolon == Semicolon::Comment).then_some(CommentMarks::SEMICOLON);
        Layout { profile, dialect, style, comment_marks: own.into_iter().chain(semicolon).collect() }
    }

    /// Reads the first line of a block. The block-delete mark may come before or after the block number.
    pub fn first_line(&self, line: &str, block: &mut BlockText) {
        let text = self.without_delete_mark(line, block);
        let text = self.without_number(text, block);
        let text = self.without_delete_mark(text, block);
        self.add(line, text, block);
    }

    pub fn continuation_line(&self, line: &str, block: &mut BlockText) {
        self.add(line, line.trim(), block);
    }

    fn without_delete_mark<'t>(&self, text: &'t str, block: &mut BlockText) -> &'t str {
        let (text, mark) = (text.trim(), self.profile.format.block_delete.as_deref());
        let rest = mark.filter(|mark| !mark.is_empty()).and_then(|mark| text.strip_prefix(mark));
        block.is_deletable |= rest.is_some();
        rest.or(text.strip_prefix('/').filter(|_| self.dialect.ignores_block_delete)).unwrap_or(text).trim_start()
    }

    fn without_number<'t>(&self, text: &'t str, block: &mut BlockText) -> &'t str {
        if !self.style.has_n_words {
            return split_block_number(text).1;
        }
        let numbered = text.strip_prefix(['N', 'n']).map(split_block_number);
        let Some((digits, rest)) = numbered.filter(|(digits, _)| !digits.is_empty()) else { return text };
        if let Some(largest) = self.profile.format.largest_sequence
            && !digits.parse::<u32>().is_ok_and(|number| number <= largest)
        {
            block.note_fault(format!("block numbers go up to N{largest} on this control"), "number the blocks again");
        }
        rest
    }

    /// Adds `text`, which is the end of `line`.
    fn add(&self, line: &str, text: &str, block: &mut BlockText) {
        let continued = self.style.continuation.and_then(|mark| text.strip_suffix(mark));
        block.is_continued = continued.is_some();
        let text = continued.unwrap_or(text);
        squeeze_into(&mut block.squeezed, text);
        self.split(text, block);
        block.code.make_ascii_uppercase();
        let length = if self.dialect.counts_only_code {
            let count = |text: &str| text.chars().filter(|&c| !c.is_whitespace() && c != '~').count();
            count(&line[..line.trim_end().len() - text.len()]) + count(&block.code)
        } else {
            line.trim_end().chars().count()
        };
        let longest = self.profile.format.longest_line;
        if length > longest {
            let why = format!("this block has {length} characters, and the control takes {longest}");
            block.note_fault(why, "split it, or raise `format.longest_line` if the machine takes more");
        }
    }

    /// Sorts `text` into code and comments, as far as the first faulty comment.
    fn split(&self, text: &str, block: &mut BlockText) {
        let heading = self.style.heading.filter(|&mark| text.starts_with(mark));
        let heading = heading.map(|open| [CommentMarks { open, close: "" }]);
        let marks = heading.as_ref().map_or(&self.comment_marks[..], |heading| heading);
        let text = text.strip_suffix(';').filter(|_| self.dialect.semicolon == Semicolon::EndOfBlock).unwrap_or(text);
        for segment in Segments::new(text, marks) {
            match segment {
                Segment::Code(code) if code.trim().is_empty() => {}
                Segment::Code(code) => block.code.extend([if block.code.is_empty() { "" } else { " " }, code.trim()]),
                Segment::Comment(comment) => {
                    let CommentMarks { open, close } = comment.marks;
                    if !comment.is_closed {
                        return block.note_fault("this comment is not closed", format!("end it with {close}"));
                    }
                    if !close.is_empty() && comment.text.contains(open) {
                        let help = format!("take out the inner {open} and {close}");
                        return block.note_fault("this comment has another inside it", help);
                    }
                    if let Some(command) = comment.text.chars().find(|&c| self.is_obeyed(c)) {
                        let why = format!("the control obeys {command} even in a comment");
                        return block.note_fault(why, "take it out");
                    }
                    block.comments.push(comment.text.trim().to_owned());
                }
            }
        }
    }

    fn is_obeyed(&self, character: char) -> bool {
        self.profile.comments.as_ref().is_some_and(|style| style.forbidden.contains(character))
            || self.dialect.obeys_non_ascii && !character.is_ascii()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::dialects::dialect_of;
    use crate::nc::fixtures::profile;

    fn read(machine: &str, line: &str) -> BlockText {
        let (profile, mut block) = (profile(machine), BlockText::default());
        let style = LineStyle { has_n_words: true, continuation: None, heading: None };
        Layout::new(profile, dialect_of(profile.control), style).first_line(line, &mut block);
        block
    }

    #[test]
    fn the_number_the_mark_and_the_comments_come_off() {
        let block = read("fanuc", " n10 / g0 (Go up) z1.;");
        assert_eq!((&*block.code, block.is_deletable), ("G0 Z1.", true));
        assert_eq!(block.comments, ["Go up"]);
    }

    #[test]
    fn grbl_drops_the_mark_and_keeps_the_block() {
        let block = read("grbl", "/X1 ; across");
        assert_eq!((&*block.code, block.is_deletable), ("X1", false));
    }
}
