//! Lines to blocks: their numbers, marks and comments come off, and continued lines are joined.

use super::family::{Family, has_percent};
use super::{Outcome, refuse, unreadable};
use crate::diag::Failed;
use crate::gcode::{CommentMarks, Segment, Segments, split_block_number};
use crate::machine::Profile;
use crate::text::Lines;
use std::collections::VecDeque;

/// Lines in one Klartext block. The longest cycles have about thirty.
const MOST_CONTINUED: usize = 100;

#[derive(Default)]
pub struct Block {
    /// The first of its lines, and that line's text.
    pub line: u32,
    pub quote: String,
    /// In capitals.
    pub code: String,
    pub comments: Vec<String>,
    /// Code and comments in the form in which templates are compared.
    pub squeezed: String,
    /// Whether it could be the prose of a listing around the program.
    pub is_chatter: bool,
    /// Kept until the block's turn, so that faults are met in order.
    pub fault: Option<Failed>,
}

pub struct Tape<'a> {
    lines: Lines<'a>,
    layout: Layout<'a>,
    ahead: VecDeque<Block>,
    skips_marked: bool,
    /// The line of the `%` that opens the program, or 0.
    opening: u32,
    /// How many `%` lines have gone by.
    percents: u32,
}

impl<'a> Tape<'a> {
    pub fn new(lines: Lines<'a>, start: &str, profile: &'a Profile, family: Family, skips_marked: bool) -> Self {
        let first = start.lines().map(str::trim).zip(1..).find(|(line, _)| *line == "%" || starts_with_word(line));
        let opening = first.filter(|first| first.0 == "%" && has_percent(profile)).map_or(0, |first| first.1);
        Tape { lines, layout: Layout { profile, family }, ahead: VecDeque::new(), skips_marked, opening, percents: 0 }
    }

    /// The next `count` blocks, or as many as are left.
    pub fn ahead(&mut self, count: usize) -> Outcome<&VecDeque<Block>> {
        while self.ahead.len() < count
            && let Some(block) = self.read()?
        {
            self.ahead.push_back(block);
        }
        Ok(&self.ahead)
    }

    /// The first of those that `ahead` gave.
    pub fn take(&mut self) -> Option<Block> {
        self.ahead.pop_front()
    }

    fn read(&mut self) -> Outcome<Option<Block>> {
        let layout = self.layout;
        loop {
            let Some(line) = self.lines.next_line().map_err(unreadable)? else { return Ok(None) };
            // Blank tape reads as NULs.
            let text = line.trim_matches(|c: char| c.is_whitespace() || c == '\0');
            if text.is_empty() || layout.profile.blocks.rewind_stop.as_deref() == Some(text) {
                continue;
            }
            let mut block = Block { quote: line.trim_matches('\0').to_owned(), ..Block::default() };
            let (marked, mut continued) = layout.first_line(&mut block);
            block.line = self.lines.number();
            let is_outside = block.line < self.opening || self.opening > 0 && self.percents > 1;
            self.percents = self.percents.saturating_add(u32::from(block.code == "%"));
            block.is_chatter =
                is_outside && !block.code.is_empty() && block.code != "%" && !starts_with_word(block.quote.trim());
            for count in 1.. {
                if !continued {
                    break;
                }
                let Some(line) = self.lines.next_line().map_err(unreadable)?.filter(|_| count < MOST_CONTINUED) else {
                    block.note(refuse("this block is continued with ~, but has no end", "take off its last ~"));
                    break;
                };
                continued = layout.add(line, line.trim(), &mut block);
            }
            if !(marked && self.skips_marked) {
                return Ok(Some(block));
            }
        }
    }
}

impl Block {
    fn note(&mut self, outcome: Outcome) {
        self.fault = self.fault.take().or(outcome.err());
    }
}

fn starts_with_word(line: &str) -> bool {
    let mut signs = line.trim_start_matches('/').bytes().filter(|&byte| byte != b' ');
    signs.next().is_some_and(|letter| letter.is_ascii_alphabetic())
        && signs.next().is_some_and(|next| next.is_ascii_digit() || b"+-.".contains(&next))
}

/// Without blanks or continuation marks, and in capitals.
pub fn squeeze(text: &str) -> impl Iterator<Item = char> + '_ {
    text.chars().filter(|&c| !c.is_whitespace() && c != '~').map(|c| c.to_ascii_uppercase())
}

#[derive(Clone, Copy)]
struct Layout<'a> {
    profile: &'a Profile,
    family: Family,
}

impl Layout<'_> {
    /// Reads the block's quote. Says whether the block is marked for skipping, and whether it goes on.
    fn first_line(self, block: &mut Block) -> (bool, bool) {
        let line = std::mem::take(&mut block.quote);
        let mark = self.profile.format.block_delete.as_deref().filter(|mark| !mark.is_empty());
        let mut marked = false;
        let mut unmark = |text| {
            let text = str::trim(text);
            let rest = mark.and_then(|mark| text.strip_prefix(mark));
            marked |= rest.is_some();
            // grbl drops the mark, and runs the block.
            rest.or(text.strip_prefix('/').filter(|_| self.family == Family::Grbl)).unwrap_or(text).trim_start()
        };
        let text = unmark(&line);
        let text = unmark(self.unnumbered(text, block));
        let continued = self.add(&line, text, block);
        block.quote = line;
        (marked, continued)
    }

    fn unnumbered<'t>(self, text: &'t str, block: &mut Block) -> &'t str {
        let klartext = self.family == Family::Klartext;
        let Some(numbered) = (if klartext { Some(text) } else { text.strip_prefix(['N', 'n']) }) else { return text };
        let (digits, rest) = split_block_number(numbered);
        if digits.is_empty() {
            return text;
        }
        if let Some(largest) = self.profile.format.largest_sequence.filter(|_| !klartext)
            && !digits.parse::<u32>().is_ok_and(|number| number <= largest)
        {
            block.note(refuse(format!("block numbers go up to N{largest} on this control"), "number the blocks again"));
        }
        rest
    }

    /// Adds `text`, which is the end of `line`. Says whether the block goes on.
    fn add(self, line: &str, text: &str, block: &mut Block) -> bool {
        let head = text.strip_suffix('~').filter(|_| self.family == Family::Klartext);
        let text = head.unwrap_or(text);
        block.squeezed.extend(squeeze(text));
        let outcome = self.split(text, block);
        block.note(outcome);
        block.code.make_ascii_uppercase();
        block.code.truncate(block.code.trim_end().len());
        let longest = self.profile.format.longest_line;
        // grbl drops blanks and comments before it stores a line.
        let length = if self.family == Family::Grbl {
            squeeze(&line[..line.trim_end().len() - text.len()]).count() + squeeze(&block.code).count()
        } else {
            line.trim_end().chars().count()
        };
        if length > longest {
            let why = format!("this block has {length} characters, and the control takes {longest}");
            block.note(refuse(why, "split it, or raise `format.longest_line` if the machine takes more"));
        }
        head.is_some()
    }

    fn split(self, mut text: &str, block: &mut Block) -> Outcome {
        let style = self.profile.comments.as_ref();
        let own = style.map(|style| CommentMarks { open: style.open.trim(), close: style.close.trim() });
        let other = match self.family {
            Family::Klartext if text.starts_with('*') => Some(CommentMarks { open: "*", close: "" }),
            Family::LinuxCnc | Family::Grbl | Family::Sinumerik | Family::Klartext => Some(CommentMarks::SEMICOLON),
            Family::Fanuc | Family::Plain | Family::Hardwired => None,
        };
        if self.family == Family::Fanuc {
            // Manuals and editors show the end of a block so.
            text = text.strip_suffix(';').unwrap_or(text);
        }
        for segment in Segments::new(text, &Vec::from_iter(own.into_iter().chain(other))) {
            let found = match segment {
                Segment::Code(code) if code.trim().is_empty() => continue,
                Segment::Code(code) => {
                    block.code.extend([if block.code.is_empty() { "" } else { " " }, code.trim()]);
                    continue;
                }
                Segment::Comment(comment) => comment,
            };
            let (comment, CommentMarks { open, close }) = (found.text, found.marks);
            if !found.is_closed {
                return refuse("this comment is not closed", format!("end it with {close}"));
            }
            if !close.is_empty() && comment.contains(open) {
                return refuse("this comment has another inside it", format!("take out the inner {open} and {close}"));
            }
            let is_obeyed = |c: char| {
                style.is_some_and(|style| style.forbidden.contains(c)) || self.family == Family::Grbl && !c.is_ascii()
            };
            if let Some(sign) = comment.chars().find(|&c| is_obeyed(c)) {
                return refuse(format!("the control obeys {sign} even in a comment"), "take it out");
            }
            block.comments.push(comment.trim().to_owned());
        }
        Ok(())
    }
}
