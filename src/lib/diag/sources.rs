//! The files that a stream was made from, and places in them.

use std::collections::BTreeMap;

/// A line of a source file. Line 0 means that the place is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    /// The file's number in [`Sources`].
    pub source: u16,
    pub line: u32,
}

/// A stretch of a source file, in bytes of its decoded text. An empty stretch means the whole line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub place: Place,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`, where that follows it in the same file.
    pub fn to(self, last: Span) -> Span {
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
}

impl Sources {
    /// Adds a file with its text. `None` when there are too many to number.
    pub fn add(&mut self, name: &str, text: &str) -> Option<u16> {
        let source = u16::try_from(self.files.len()).ok()?;
        self.declare(source, name, crc32fast::hash(text.as_bytes()));
        self.append(source, text);
        Some(source)
    }

    /// Names a file whose text may follow.
    pub fn declare(&mut self, source: u16, name: &str, checksum: u32) {
        self.files.insert(source, File { name: name.to_owned(), checksum, text: String::new() });
    }

    pub fn append(&mut self, source: u16, text: &str) {
        self.files.entry(source).or_default().text.push_str(text);
    }

    pub fn name(&self, source: u16) -> Option<&str> {
        self.files.get(&source).map(|file| file.name.as_str())
    }

    /// The file's text, where it is at hand.
    pub fn text(&self, source: u16) -> Option<&str> {
        self.files.get(&source).map(|file| file.text.as_str()).filter(|text| !text.is_empty())
    }

    /// The CRC-32 of the file's decoded text.
    pub fn checksum(&self, source: u16) -> Option<u32> {
        self.files.get(&source).map(|file| file.checksum)
    }

    pub fn numbers(&self) -> impl Iterator<Item = u16> + '_ {
        self.files.keys().copied()
    }
}
