//! The files that a stream was made from, and places in them.

use std::collections::BTreeMap;

/// The most bytes in a source file that is read again to be quoted.
const LONGEST_QUOTED: u64 = 32 << 20;

/// A line of a source file. Line 0 means that the place is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    /// The file's number in [`Sources`].
    pub source: u16,
    /// The line's number, counting from 1.
    pub line: u32,
}

/// A range of a source file, in bytes of its decoded text. An empty range means the whole line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The line that it starts on.
    pub place: Place,
    /// Its first byte, from the start of the file.
    pub start: u32,
    /// The byte after its last.
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`, where that follows it in the same file.
    pub(crate) fn to(self, last: Span) -> Span {
        if last.place.source == self.place.source && last.end > self.end {
            Span { end: last.end, ..self }
        } else {
            self
        }
    }
}

impl From<Place> for Span {
    fn from(place: Place) -> Self {
        Span { place, start: 0, end: 0 }
    }
}

/// Source files by number.
#[derive(Debug, Default)]
pub struct Sources {
    files: BTreeMap<u16, File>,
}

#[derive(Debug, Default)]
struct File {
    name: String,
    checksum: u32,
    text: String,
    /// Single lines, of a file that is too long to keep.
    lines: BTreeMap<u32, String>,
}

impl Sources {
    /// Adds a file with its text. `None` when there are too many to number.
    pub fn add(&mut self, name: &str, text: &str) -> Option<u16> {
        let source = u16::try_from(self.files.len()).ok()?;
        self.declare(source, name, Sources::fingerprint(text));
        self.append(source, text);
        Some(source)
    }

    /// The CRC-32 of the first 32 KiB of a decoded text, so that it is known before a long file has been read.
    pub fn fingerprint(text: &str) -> u32 {
        crc32fast::hash(&text.as_bytes()[..text.len().min(32 << 10)])
    }

    /// Keeps one line for a message to quote.
    pub(crate) fn keep_line(&mut self, place: Place, text: &str) {
        self.files.entry(place.source).or_default().lines.insert(place.line, text.to_owned());
    }

    pub(crate) fn kept_line(&self, place: Place) -> Option<&str> {
        self.files.get(&place.source)?.lines.get(&place.line).map(String::as_str)
    }

    /// Names a file whose text may follow.
    pub(crate) fn declare(&mut self, source: u16, name: &str, checksum: u32) {
        self.files.insert(source, File { name: name.to_owned(), checksum, ..File::default() });
    }

    pub(crate) fn append(&mut self, source: u16, text: &str) {
        self.files.entry(source).or_default().text.push_str(text);
    }

    /// Reads a file that the stream only names, if it is there and unchanged.
    pub(crate) fn recover(&mut self, source: u16) {
        let name = self.name(source).filter(|_| self.text(source).is_none());
        let regular = name
            .filter(|name| std::fs::metadata(name).is_ok_and(|file| file.is_file() && file.len() <= LONGEST_QUOTED));
        let text = regular.and_then(|name| std::fs::read(name).ok()).map(|bytes| crate::text::decode(&bytes));
        if let Some(text) = text.filter(|text| Some(Sources::fingerprint(text)) == self.checksum(source)) {
            self.append(source, &text);
        }
    }

    /// What messages call the file.
    pub fn name(&self, source: u16) -> Option<&str> {
        self.files.get(&source).map(|file| file.name.as_str())
    }

    /// The file's text, if it has been read.
    pub fn text(&self, source: u16) -> Option<&str> {
        self.files.get(&source).map(|file| file.text.as_str()).filter(|text| !text.is_empty())
    }

    /// The file's [`Sources::fingerprint`].
    pub(crate) fn checksum(&self, source: u16) -> Option<u32> {
        self.files.get(&source).map(|file| file.checksum)
    }

    pub(crate) fn numbers(&self) -> impl Iterator<Item = u16> + '_ {
        self.files.keys().copied()
    }
}
