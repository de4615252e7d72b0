//! Holds output back until it is complete: in memory at first, then in a temporary file.

use std::io::{self, BufReader, BufWriter, Seek};
use tempfile::SpooledTempFile;

/// The most bytes that are held in memory.
const IN_MEMORY: usize = 4 << 20;
const BUFFER: usize = 64 << 10;

pub type File = SpooledTempFile;
pub type Writer = BufWriter<File>;
pub type Reader = BufReader<File>;

/// An unbuffered spool, for a writer that has a buffer of its own.
pub fn file() -> File {
    File::new(IN_MEMORY)
}

pub fn writer() -> Writer {
    BufWriter::with_capacity(BUFFER, file())
}

/// Reads back all that was written, from its start.
pub fn reread(writer: Writer) -> io::Result<Reader> {
    let mut file = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
    file.rewind()?;
    Ok(BufReader::with_capacity(BUFFER, file))
}
