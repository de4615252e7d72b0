//! The container: a header, length-prefixed records, and a last record that says how the stream ended.

use super::layout::{ABORT, END, PASSABLE, get_body, put_body};
use super::wire::Wire;
use super::{Body, Record, Records, Sink};
use crate::diag::{Diagnostic, Failed, Log, Place, unreadable};
use std::io::{self, Read, Write};

/// The high bit and the line feed show up a transfer in text mode.
pub const MAGIC: &[u8; 8] = b"\x89CLTAPE\n";
const VERSION: u16 = 1;
const HEAD: usize = 12;
/// Bytes in a payload: room for a pattern of the largest size.
const LONGEST_PAYLOAD: usize = 32 << 20;
/// Bytes gathered for each write.
const BATCH: usize = 64 << 10;

/// What a stream holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// From `apt-translate`, for `apt-calc`.
    Instructions = 0,
    /// A path, for the filters and `apt-post`.
    CutterLocations = 1,
}

/// How a stream ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// All that was meant to be written is there.
    Whole,
    /// The stage that wrote it failed, and has said why.
    Aborted,
    /// Aborted, but the path up to the failure is there to be looked at.
    Partial,
}

/// Writes a stream. One that is dropped unfinished reads as cut short.
pub struct Writer<W: Write> {
    out: W,
    pending: Vec<u8>,
    count: u64,
    checksum: crc32fast::Hasher,
}

impl<W: Write> Writer<W> {
    /// Writes are gathered, so `out` needs no buffer.
    pub fn new(out: W, content: Content) -> Self {
        let mut pending = MAGIC.to_vec();
        (VERSION, content as u16).put(&mut pending);
        Writer { out, pending, count: 0, checksum: crc32fast::Hasher::new() }
    }

    /// Writes the last record, with the count and the checksum, and gives `out` back flushed.
    pub fn finish(mut self, ending: Ending) -> io::Result<W> {
        let (kind, length) = if ending == Ending::Whole { (END, 12u32) } else { (ABORT, 13) };
        ((length, kind), Place::default()).put(&mut self.pending);
        if ending != Ending::Whole {
            (ending == Ending::Partial).put(&mut self.pending);
        }
        self.count.put(&mut self.pending);
        self.checksum.update(&self.pending);
        self.checksum.finalize().put(&mut self.pending);
        self.out.write_all(&self.pending)?;
        self.out.flush()?;
        Ok(self.out)
    }
}

impl<W: Write> Sink for Writer<W> {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        let start = self.pending.len();
        ((0u32, 0u16), record.place).put(&mut self.pending);
        let kind = put_body(&record.body, &mut self.pending);
        let length = self.pending.len() - start - HEAD;
        if length > LONGEST_PAYLOAD {
            self.pending.truncate(start);
            return Err(Diagnostic::error("this statement is too large for one record").at(record.place).into());
        }
        self.pending[start..start + 4].copy_from_slice(&(length as u32).to_le_bytes());
        self.pending[start + 4..start + 6].copy_from_slice(&kind.to_le_bytes());
        self.count += 1;
        if self.pending.len() >= BATCH {
            self.checksum.update(&self.pending);
            self.out.write_all(&self.pending)?;
            self.pending.clear();
        }
        Ok(())
    }
}

/// Reads a stream. Nothing read can be trusted until [`Records::read`] has returned `None`.
pub struct Reader<R: Read> {
    input: R,
    content: Content,
    payload: Vec<u8>,
    count: u64,
    checksum: crc32fast::Hasher,
    ending: Option<Ending>,
    broken: bool,
}

impl<R: Read> Reader<R> {
    /// Reads the header. Give it a buffered input.
    pub fn new(mut input: R) -> Result<Self, Failed> {
        let mut header = [0; 12];
        input.read_exact(&mut header).map_err(cut_short)?;
        let Some((version, content)) = header.strip_prefix(MAGIC).and_then(|mut rest| <(u16, u16)>::get(&mut rest))
        else {
            return Err(Diagnostic::error("the input is not a cltape stream").into());
        };
        if version != VERSION {
            let error =
                Diagnostic::error(format!("the stream is in format version {version}, and this is version {VERSION}"));
            return Err(error.help("use a newer cltape, or make the stream again from its source").into());
        }
        let content = match content {
            0 => Content::Instructions,
            1 => Content::CutterLocations,
            _ => return Err(damaged("its header is wrong")),
        };
        let mut checksum = crc32fast::Hasher::new();
        checksum.update(&header);
        Ok(Reader { input, content, payload: vec![], count: 0, checksum, ending: None, broken: false })
    }

    /// As the header says.
    pub fn content(&self) -> Content {
        self.content
    }

    /// How the stream ended, once it has.
    pub fn ending(&self) -> Option<Ending> {
        self.ending
    }

    /// Reads on to the end, to learn whether a fault met on the way is only the result of an earlier one.
    pub fn drain(&mut self) -> Result<(), Failed> {
        while !self.broken && self.frame()?.is_some() {}
        Ok(())
    }

    fn frame(&mut self) -> Result<Option<(u16, Place)>, Failed> {
        if self.ending.is_none() {
            self.broken = true;
            let head = self.next_frame()?;
            self.broken = false;
            if self.ending.is_none() {
                return Ok(Some(head));
            }
        }
        if self.ending == Some(Ending::Whole) { Ok(None) } else { Err(Failed::Upstream) }
    }

    fn next_frame(&mut self) -> Result<(u16, Place), Failed> {
        let mut head = [0; HEAD];
        self.input.read_exact(&mut head).map_err(cut_short)?;
        let fields = <((u32, u16), Place)>::get(&mut &head[..]).filter(|head| head.0.0 as usize <= LONGEST_PAYLOAD);
        let ((length, kind), place) = fields.ok_or_else(|| damaged("a record claims to be longer than any can be"))?;
        self.payload.resize(length as usize, 0);
        self.input.read_exact(&mut self.payload).map_err(cut_short)?;
        self.checksum.update(&head);
        if kind == END || kind == ABORT {
            self.ending = Some(self.check_ending(kind)?);
        } else {
            self.checksum.update(&self.payload);
            self.count += 1;
        }
        Ok((kind, place))
    }

    fn check_ending(&mut self, kind: u16) -> Result<Ending, Failed> {
        let mut bytes = &self.payload[..];
        let ending = match (kind == ABORT).then(|| bool::get(&mut bytes)) {
            None => Ending::Whole,
            Some(Some(true)) => Ending::Partial,
            Some(_) => Ending::Aborted,
        };
        self.checksum.update(&self.payload[..self.payload.len().saturating_sub(4)]);
        if <(u64, u32)>::get(&mut bytes) != Some((self.count, self.checksum.clone().finalize())) || !bytes.is_empty() {
            return Err(damaged("its checksum or its count of records is wrong"));
        }
        if self.input.read(&mut [0]).map_err(cut_short)? > 0 {
            let error = Diagnostic::error("there is more after the end of the stream");
            return Err(error.help("streams cannot be joined with cat; give one at a time").into());
        }
        Ok(ending)
    }
}

impl<R: Read> Records for Reader<R> {
    fn read(&mut self, log: &mut Log) -> Result<Option<Record>, Failed> {
        let Some((kind, place)) = self.frame()? else { return Ok(None) };
        let body = get_body(kind, &self.payload).ok_or_else(|| {
            let error = format!("record {} of the stream, of kind {kind:#06x}, is not valid", self.count);
            Diagnostic::error(error).help("the program that wrote it must follow docs/cl-format.md")
        })?;
        if matches!(body, Body::Unknown { .. }) && kind & PASSABLE == 0 {
            let error =
                format!("the stream holds a record of kind {kind:#06x}, which may move the tool and is not known here");
            return Err(Diagnostic::error(error).at(place).help("use a newer cltape").into());
        }
        if matches!(body, Body::Instruction(_)) && self.content != Content::Instructions {
            return Err(damaged("it has an instruction among its cutter locations"));
        }
        if let Body::Source(source) = &body {
            log.sources.declare(place.source, &source.name, source.checksum);
        } else if let Body::SourceText(text) = &body {
            log.sources.append(place.source, text);
        }
        Ok(Some(Record { place, body }))
    }
}

fn damaged(how: &str) -> Failed {
    Diagnostic::error(format!("the stream is damaged: {how}")).help("make it again from its source").into()
}

fn cut_short(error: io::Error) -> Failed {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => Diagnostic::error("the stream stops before its end")
            .help("the stage that wrote it was killed, or the file was cut short; make it again")
            .into(),
        _ => unreadable(error),
    }
}
