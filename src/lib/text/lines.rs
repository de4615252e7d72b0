//! Decoding a text of any length one line at a time, in constant memory.

use super::encoding::{clean_line, utf16};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, Read};

const CHUNK: usize = 1 << 16;

/// Reads UTF-8, UTF-16 or Windows-1252, with LF, CRLF or CR line endings. A Ctrl-Z at the end of a line is dropped.
pub struct Lines<'a> {
    input: Box<dyn Read + 'a>,
    /// Bytes read since the last line end.
    raw: Vec<u8>,
    /// Whole decoded lines, each ended by `\n`. Those before `at` have been returned.
    clean: String,
    at: usize,
    longest: usize,
    is_utf16: bool,
    number: u32,
}

impl<'a> Lines<'a> {
    /// `head` is the start of the text, which shows its encoding. A line much over `longest` bytes is an error.
    pub fn new(head: impl AsRef<[u8]> + 'a, rest: impl Read + 'a, longest: usize) -> Self {
        let encoding = utf16(head.as_ref());
        let whole = io::Cursor::new(head).chain(rest);
        let input: Box<dyn Read> = match encoding {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(whole)),
            None => Box::new(whole),
        };
        Lines { input, raw: vec![], clean: String::new(), at: 0, longest, is_utf16: encoding.is_some(), number: 0 }
    }

    /// The number of the line last returned, counting from 1.
    pub fn number(&self) -> u32 {
        self.number
    }

    #[inline]
    pub fn next_line(&mut self) -> io::Result<Option<&str>> {
        if self.at == self.clean.len() {
            self.refill()?;
        }
        let start = self.at;
        let Some(length) = memchr::memchr(b'\n', &self.clean.as_bytes()[start..]) else { return Ok(None) };
        (self.at, self.number) = (start + length + 1, self.number.saturating_add(1));
        Ok(Some(&self.clean[start..start + length]))
    }

    /// Whole lines that have been read and not yet returned. There may be none.
    pub fn ahead(&self) -> &str {
        &self.clean[self.at..]
    }

    /// Skips the first `bytes` of [`Lines::ahead`], which end with line `number`.
    pub fn pass(&mut self, bytes: usize, number: u32) {
        (self.at, self.number) = (self.at + bytes, number);
    }

    fn refill(&mut self) -> io::Result<()> {
        self.clean.clear();
        self.at = 0;
        let whole = loop {
            let before = self.raw.len();
            if self.input.by_ref().take(CHUNK as u64).read_to_end(&mut self.raw)? < CHUNK {
                break self.raw.len();
            }
            // Carriage returns at the end may yet be followed by their line feed.
            let settled = self.raw.len() - self.raw.iter().rev().take(2).take_while(|&&byte| byte == b'\r').count();
            if let Some(end) = memchr::memrchr2(b'\n', b'\r', &self.raw[before..settled]) {
                break before + end + 1;
            }
            if self.raw.len() > self.longest {
                return Err(io::Error::other(format!("line {} is over {} bytes long", self.number + 1, self.longest)));
            }
        };
        let mut rest = &self.raw[..whole];
        // One byte of Ctrl-Z after UTF-16 is half a character.
        if self.is_utf16 && whole == self.raw.len() {
            rest = rest.strip_suffix("\u{fffd}".as_bytes()).unwrap_or(rest);
        }
        let plain = rest.iter().fold(true, |plain, &byte| plain & (matches!(byte, b' '..=b'~' | b'\n' | b'\t')));
        match std::str::from_utf8(rest) {
            Ok(text) if plain && text.ends_with('\n') => self.clean.push_str(text),
            _ => {
                while !rest.is_empty() {
                    let (mut line, after) = rest.split_at(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
                    let ending = [&b"\r\r\n"[..], b"\r\n"].into_iter().find(|ending| after.starts_with(ending));
                    rest = &after[ending.map_or(after.len().min(1), <[u8]>::len)..];
                    while let [start @ .., 0x1a | 0] = line {
                        line = start;
                    }
                    match std::str::from_utf8(line) {
                        Ok(text) if line.iter().all(|byte| matches!(byte, b' '..=b'~')) => self.clean.push_str(text),
                        _ => clean_line(line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line), &mut self.clean),
                    }
                    self.clean.push('\n');
                }
            }
        }
        self.raw.drain(..whole);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_end_that_straddles_two_reads_is_one_line_end() {
        for length in CHUNK - 4..CHUNK + 2 {
            let text = format!("a\r\n{}\r\nb\r\n", "x".repeat(length - 3));
            let mut lines = Lines::new(text.as_bytes(), io::empty(), usize::MAX);
            let lengths: Vec<_> = std::iter::from_fn(|| lines.next_line().unwrap().map(str::len)).collect();
            assert_eq!(lengths, [1, length - 3, 1]);
        }
    }
}
