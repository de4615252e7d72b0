//! Splitting a block of G-code into words.

use super::comments::{Comment, CommentMarks, Segment, Segments};
use super::number::Number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    /// A capital letter and its number, perhaps with blanks between them: `X-1.5`, `G 01`.
    Word(char, Number),
    /// Two or more capitals, with the letters and digits that follow: `TRAORI`, `CYCLE81`. One capital, if `=` follows.
    Name(&'a str),
    Comment(Comment<'a>),
    /// A `/` that comes before every word but the N word.
    BlockDelete,
    /// A whole line that starts with `%`: the rewind stop at either end of a program.
    Percent,
    /// Any other character, with the capitals that follow it. So no word is found inside `#1=5M30`, or inside prose.
    Other,
}

/// A token, and where it stands in its line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lexeme<'a> {
    pub token: Token<'a>,
    /// As it was written, with a comment's marks.
    pub text: &'a str,
    /// Bytes from the start of the line.
    pub start: usize,
}

/// The tokens of one line, which the caller has put in capitals. Blanks between tokens are passed over.
#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    line: &'a str,
    /// What is left of the code before the next comment.
    code: &'a str,
    /// The line after `code`.
    later: Segments<'a>,
    /// Whether there has been no word yet but the N word.
    is_at_start: bool,
}

impl<'a> Lexer<'a> {
    /// `comments` are the kinds that the line may have. With none, brackets are left for [`Lexer::arguments`].
    pub fn new(line: &'a str, comments: &'a [CommentMarks<'a>]) -> Self {
        Lexer { line, code: "", later: Segments::new(line, comments), is_at_start: true }
    }

    /// After a name, takes the `=5` of `CR=5`, if that is what comes next.
    pub fn assigned_value(&mut self) -> Option<Number> {
        let (number, rest) = unbroken_number(self.code.trim_start().strip_prefix('=')?)?;
        self.code = rest;
        Some(number)
    }

    /// After a name, takes the `(9, 1, 2)` of `CYCLE81(9, 1, 2)`, up to the last `)`. Gives what is inside.
    pub fn arguments(&mut self) -> Option<&'a str> {
        let (inside, rest) = self.code.trim_start().strip_prefix('(')?.rsplit_once(')')?;
        self.code = rest;
        Some(inside)
    }

    fn bytes_read(&self) -> usize {
        self.line.len() - self.later.rest().len() - self.code.len()
    }

    /// The token that `code` starts with, and the code after it. `first` is the first character of `code`.
    #[inline]
    fn token_at(&self, first: char) -> (Token<'a>, &'a str) {
        let after = &self.code[first.len_utf8()..];
        if first.is_ascii_uppercase() {
            if let Some((number, rest)) = unbroken_number(after) {
                return (Token::Word(first, number), rest);
            }
            if after.starts_with(|c: char| c.is_ascii_uppercase()) || after.trim_start().starts_with('=') {
                let rest = after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
                return (Token::Name(&self.code[..self.code.len() - rest.len()]), rest);
            }
        } else if first == '/' && self.is_at_start {
            return (Token::BlockDelete, after);
        }
        (Token::Other, after.trim_start_matches(|c: char| c.is_ascii_uppercase() || c == '_'))
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Lexeme<'a>;

    #[inline]
    fn next(&mut self) -> Option<Lexeme<'a>> {
        loop {
            self.code = skip_blanks(self.code);
            let start = self.bytes_read();
            let token = match self.code.chars().next() {
                Some('%') if self.line[..start].trim_end().is_empty() => {
                    (self.code, self.later) = ("", Segments::new("", &[]));
                    Token::Percent
                }
                Some(first) => {
                    let (token, rest) = self.token_at(first);
                    self.is_at_start &= !matches!(token, Token::Word(letter, _) if letter != 'N');
                    self.code = rest;
                    token
                }
                None => match self.later.next()? {
                    Segment::Comment(comment) => Token::Comment(comment),
                    Segment::Code(code) => {
                        self.code = code;
                        continue;
                    }
                },
            };
            return Some(Lexeme { token, text: &self.line[start..self.bytes_read()], start });
        }
    }
}

/// As `trim_start`, but quicker where there is one space or none, as between most words.
#[inline]
fn skip_blanks(text: &str) -> &str {
    let text = text.strip_prefix(' ').unwrap_or(text);
    if text.as_bytes().first().is_none_or(u8::is_ascii_graphic) { text } else { text.trim_start() }
}

/// The number after any blanks, unless it runs on as `1.2.3` and `1-2` do.
#[inline]
fn unbroken_number(text: &str) -> Option<(Number, &str)> {
    Number::leading(skip_blanks(text)).filter(|(_, rest)| !rest.starts_with(['+', '-', '.']))
}

/// Splits the digits off the start of a block: its number in Klartext, or what follows the N in G-code.
pub fn split_block_number(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    const MARKS: &[CommentMarks] = &[CommentMarks { open: "(", close: ")" }, CommentMarks::SEMICOLON];

    fn kinds(line: &str) -> String {
        let kind = |lexeme: Lexeme| match lexeme.token {
            Token::Word(letter, number) => format!("{letter}:{}", number.value),
            Token::Name(name) => format!("name:{name}"),
            Token::Comment(comment) => format!("comment:{}", comment.text),
            Token::BlockDelete => "delete".into(),
            Token::Percent => "percent".into(),
            Token::Other => format!("other:{}", lexeme.text),
        };
        Lexer::new(line, MARKS).map(kind).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn words_need_no_blanks_between_them_and_may_have_blanks_inside() {
        assert_eq!(kinds("G01X -1.5(CUT)Y+.5 ;END"), "G:1 X:-1.5 comment:CUT Y:0.5 comment:END");
        let found = Lexer::new(" G1 (A)X 2", MARKS).map(|lexeme| (lexeme.start, lexeme.text));
        assert_eq!(Vec::from_iter(found), [(1, "G1"), (4, "(A)"), (7, "X 2")]);
    }

    #[test]
    fn block_delete_and_percent_count_only_at_the_start() {
        assert_eq!(kinds("/N5 /X1 /"), "delete N:5 delete X:1 other:/");
        assert_eq!(kinds(" %_N_LID_MPF (G1)"), "percent");
        assert_eq!(kinds("X1 %"), "X:1 other:%");
    }

    #[test]
    fn no_word_is_found_inside_a_name_or_a_broken_number() {
        assert_eq!(kinds("FMAX1 R=M3"), "name:FMAX1 name:R other:=M other:3");
        assert_eq!(kinds("X1-2"), "other:X other:1 other:- other:2");
    }

    #[test]
    fn a_name_may_have_a_value_or_arguments() {
        let mut lexer = Lexer::new("CR = -5 MSG (\"(A)\") M0", &[]);
        assert_eq!(lexer.next().unwrap().token, Token::Name("CR"));
        assert_eq!((lexer.arguments(), lexer.assigned_value().unwrap().value), (None, -5.0));
        assert_eq!(lexer.next().unwrap().token, Token::Name("MSG"));
        assert_eq!((lexer.assigned_value(), lexer.arguments()), (None, Some("\"(A)\"")));
        assert_eq!(lexer.next().unwrap().text, "M0");
    }

    proptest! {
        #[test]
        fn every_character_but_the_blanks_is_in_one_token(line in "[GXNa_019.+/%();= \t\u{e9}\u{a0}-]{0,24}") {
            let mut end = 0;
            for lexeme in Lexer::new(&line, MARKS) {
                prop_assert!(line[end..lexeme.start].trim().is_empty() && !lexeme.text.is_empty());
                end = lexeme.start + lexeme.text.len();
                prop_assert_eq!(&line[lexeme.start..end], lexeme.text);
            }
            prop_assert!(line[end..].trim().is_empty());
        }
    }
}
