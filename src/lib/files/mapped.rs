//! A file's bytes, memory-mapped where that is faster than reading them. This holds the crate's only `unsafe`.
//!
//! Pipes, devices, small files and files that the system will not map are read in the ordinary way.

use memmap2::{Mmap, MmapOptions};
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Deref;
use std::path::Path;

/// The fewest bytes worth mapping. Below this, setting up the map costs more than the copy that it saves.
const SMALLEST_MAP: u64 = 256 << 10;
/// Bytes that a [`FileReader`] maps at a time. Mapped pages count as resident memory, so this is what it adds to a tool's.
const WINDOW: u64 = 1 << 20;
/// Bytes that a [`FileReader`] buffers when it cannot map.
const BUFFER: usize = 64 << 10;

/// Maps up to `most` bytes of a regular file from `offset`, or returns `None` if they should be read instead.
#[allow(unsafe_code)]
fn map(file: &File, offset: u64, most: u64) -> Option<Mmap> {
    let remaining = file.metadata().ok().filter(|metadata| metadata.is_file())?.len().checked_sub(offset)?;
    let length = usize::try_from(remaining.min(most)).ok().filter(|_| remaining >= SMALLEST_MAP)?;
    // SAFETY: The map is read-only, lies within the file's present length, and outlives every slice of it. What is left
    // is that nothing may write to the file while it is mapped. cltape never does: `-o` writes a new file and renames it,
    // which leaves a mapped file as it was. No portable lock can stop another program, so if one does so anyway:
    // - Bytes that it overwrites are seen partly old and partly new, as they would be by `read`. Callers must copy bytes
    //   out before they check them, and never keep a `&str` into the map, so that this is only bad input.
    // - If it shortens the file, touching a page past the new end kills this process with SIGBUS. The output stream then
    //   has no end record and `-o` is never renamed, so no later stage makes a tape of it.
    unsafe { MmapOptions::new().offset(offset).len(length).map(file) }.ok()
}

/// All the bytes of a file.
pub struct FileBytes(Storage);

enum Storage {
    Mapped(Mmap),
    Read(Vec<u8>),
}

impl FileBytes {
    /// Pages of a mapped file are loaded only when they are touched.
    pub fn open(path: &Path) -> io::Result<FileBytes> {
        let mut file = File::open(path)?;
        if let Some(mapped) = map(&file, 0, u64::MAX) {
            return Ok(FileBytes(Storage::Mapped(mapped)));
        }
        let mut bytes = vec![];
        file.read_to_end(&mut bytes)?;
        Ok(FileBytes(Storage::Read(bytes)))
    }
}

impl Deref for FileBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match &self.0 {
            Storage::Mapped(mapped) => mapped,
            Storage::Read(bytes) => bytes,
        }
    }
}

/// Reads a file of any length in constant memory, mapping one window of it at a time.
///
/// The file's length is looked up again for each window, and its tail is read in the ordinary way. So a file that grows,
/// or that shrinks to an end beyond the present window, is read to its new end.
pub struct FileReader {
    file: BufReader<File>,
    window: Option<Mmap>,
    /// Bytes of the window that have been consumed.
    consumed: usize,
    /// Where the next window starts in the file. `None` once mapping has given way to reading.
    next_offset: Option<u64>,
}

impl FileReader {
    pub fn open(path: &Path) -> io::Result<FileReader> {
        let file = BufReader::with_capacity(BUFFER, File::open(path)?);
        Ok(FileReader { file, window: None, consumed: 0, next_offset: Some(0) })
    }

    fn next_window(&mut self, offset: u64) -> io::Result<()> {
        // Unmap first, so that two windows are never resident together.
        (self.window, self.consumed) = (None, 0);
        self.window = map(self.file.get_ref(), offset, WINDOW);
        // A pipe cannot seek, but it never gets past offset 0.
        if self.window.is_none() && offset > 0 {
            self.file.seek(SeekFrom::Start(offset))?;
        }
        self.next_offset = self.window.as_ref().map(|window| offset + window.len() as u64);
        Ok(())
    }

    /// Maps the next window if this one is used up.
    #[inline]
    fn advance(&mut self) -> io::Result<()> {
        match self.next_offset {
            Some(offset) if self.window.as_ref().is_none_or(|window| self.consumed >= window.len()) => {
                self.next_window(offset)
            }
            _ => Ok(()),
        }
    }
}

impl Read for FileReader {
    #[inline]
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.advance()?;
        let Some(window) = &self.window else { return self.file.read(out) };
        let copied = (&window[self.consumed..]).read(out)?;
        self.consumed += copied;
        Ok(copied)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tempfile::NamedTempFile;

    /// The period, 251, divides no window, so a window at the wrong offset shows.
    fn file_of(length: u64) -> (NamedTempFile, Vec<u8>) {
        let (file, bytes) = (NamedTempFile::new().unwrap(), (0..length).map(|n| (n % 251) as u8).collect());
        std::fs::write(&file, &bytes).unwrap();
        (file, bytes)
    }

    #[test]
    fn mapped_or_read_the_bytes_are_the_files() {
        for length in [0, SMALLEST_MAP - 1, SMALLEST_MAP, WINDOW, WINDOW + 1, 2 * WINDOW + SMALLEST_MAP + 7] {
            let (file, bytes) = file_of(length);
            let whole = FileBytes::open(file.path()).unwrap();
            assert_eq!(matches!(whole.0, Storage::Mapped(_)), length >= SMALLEST_MAP);
            let mut streamed = vec![];
            FileReader::open(file.path()).unwrap().read_to_end(&mut streamed).unwrap();
            assert!(*whole == bytes && streamed == bytes, "{length} bytes");
        }
    }

    #[test]
    #[cfg(unix)]
    fn a_file_that_shrinks_beyond_the_window_just_ends_sooner() {
        let (file, bytes) = file_of(3 * WINDOW);
        let mut reader = FileReader::open(file.path()).unwrap();
        let mut buffer = vec![0; bytes.len()];
        assert_eq!(reader.read(&mut buffer).unwrap() as u64, WINDOW);
        file.as_file().set_len(WINDOW + 10).unwrap();
        let length = reader.read(&mut buffer).unwrap();
        assert_eq!(&buffer[..length], &bytes[WINDOW as usize..][..10]);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_pipe_is_read() {
        use std::io::Write;
        use std::os::fd::AsRawFd;
        let (output, mut input) = io::pipe().unwrap();
        let mut reader = FileReader::open(Path::new(&format!("/dev/fd/{}", output.as_raw_fd()))).unwrap();
        input.write_all(b"GOTO/1,2,3\n").unwrap();
        drop(input);
        assert_eq!(io::read_to_string(&mut reader).unwrap(), "GOTO/1,2,3\n");
    }
}
