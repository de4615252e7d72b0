//! Splitting a line of G-code into code and comments.

/// The text that opens a comment, and the text that closes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CommentMarks<'a> {
    /// Not empty.
    pub open: &'a str,
    /// Empty for a comment that runs to the end of its line.
    pub close: &'a str,
}

impl CommentMarks<'_> {
    /// `; to the end of the line`
    pub const SEMICOLON: CommentMarks<'static> = CommentMarks { open: ";", close: "" };
}

/// One comment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comment<'a> {
    /// What is between the marks, with its blanks.
    pub text: &'a str,
    pub marks: CommentMarks<'a>,
    /// False if the line ends where a closing mark is due.
    pub is_closed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment<'a> {
    /// Not empty, but perhaps only blanks.
    Code(&'a str),
    Comment(Comment<'a>),
}

/// The code and the comments of a line, in order. Comments do not nest: the first closing mark ends one.
#[derive(Clone, Debug)]
pub struct Segments<'a> {
    rest: &'a str,
    marks: &'a [CommentMarks<'a>],
}

impl<'a> Segments<'a> {
    pub fn new(line: &'a str, marks: &'a [CommentMarks<'a>]) -> Self {
        Segments { rest: line, marks }
    }

    /// The part of the line that has not been given yet.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Where the next comment opens, and with which marks. Of two that open at one place, the shorter is taken.
    fn next_opening(&self) -> Option<(usize, CommentMarks<'a>)> {
        let bytes = self.rest.as_bytes();
        let find = |marks: &CommentMarks<'a>| {
            let open = marks.open.as_bytes();
            let at = memchr::memchr_iter(*open.first()?, bytes).find(|&at| bytes[at..].starts_with(open))?;
            Some((at, *marks))
        };
        // Looking here first keeps a line of many comments from being searched to its end for each of them.
        let here = self.marks.iter().filter(|marks| !marks.open.is_empty() && self.rest.starts_with(marks.open)).min();
        here.map(|&marks| (0, marks)).or_else(|| self.marks.iter().filter_map(find).min())
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = Segment<'a>;

    fn next(&mut self) -> Option<Segment<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        match self.next_opening() {
            Some((0, marks)) => {
                let inside = &self.rest[marks.open.len()..];
                let parts = if marks.close.is_empty() { Some((inside, "")) } else { inside.split_once(marks.close) };
                let (text, rest) = parts.unwrap_or((inside, ""));
                self.rest = rest;
                Some(Segment::Comment(Comment { text, marks, is_closed: parts.is_some() }))
            }
            opening => {
                let (code, rest) = self.rest.split_at(opening.map_or(self.rest.len(), |(at, _)| at));
                self.rest = rest;
                Some(Segment::Code(code))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(line: &str) -> Vec<String> {
        let show = |segment| match segment {
            Segment::Code(code) => code.to_owned(),
            Segment::Comment(comment) => format!("<{}{}", comment.text, if comment.is_closed { ">" } else { "" }),
        };
        Segments::new(line, &[CommentMarks { open: "(", close: ")" }, CommentMarks::SEMICOLON]).map(show).collect()
    }

    #[test]
    fn the_mark_that_comes_first_opens_the_comment() {
        assert_eq!(split("G0 (a;b) X1 ;c(d)"), ["G0 ", "<a;b>", " X1 ", "<c(d)>"]);
    }

    #[test]
    fn comments_do_not_nest_and_may_be_left_open() {
        assert_eq!(split("(a(b))(caf\u{e9}"), ["<a(b>", ")", "<caf\u{e9}"]);
    }
}
