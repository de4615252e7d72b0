//! Output that is either complete or not written at all.

use super::flags::file_path;
use super::staged::StagedFile;
use crate::diag::{Diagnostic, Failed};
use crate::spool;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

/// Standard output, or a file that takes its name only when it is kept.
pub(super) enum Destination {
    Standard(io::StdoutLock<'static>),
    /// A device or a pipe, which cannot be renamed over.
    Special(File),
    File(StagedFile, PathBuf),
}

impl Destination {
    pub fn open(path: Option<&Path>) -> Result<Destination, Failed> {
        let Some(path) = file_path(path) else { return Ok(Destination::Standard(io::stdout().lock())) };
        let open = || {
            let old = std::fs::metadata(path).ok();
            if old.as_ref().is_some_and(|old| !old.is_file()) {
                return File::options().write(true).open(path).map(Destination::Special);
            }
            // If the path is a symbolic link, its target is replaced.
            let target = std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            let mut staged = StagedFile::beside(&target)?;
            old.map_or(Ok(()), |old| staged.file().set_permissions(old.permissions()))?;
            Ok(Destination::File(staged, target))
        };
        open().map_err(|error| unwritable(path, &error))
    }

    pub fn keep(mut self) -> Result<(), Failed> {
        self.flush()?;
        if let Destination::File(staged, path) = self {
            staged.rename(&path).map_err(|error| unwritable(&path, &error))?;
        }
        Ok(())
    }

    fn out(&mut self) -> &mut dyn Write {
        match self {
            Destination::Standard(out) => out,
            Destination::Special(file) => file,
            Destination::File(staged, _) => staged.file(),
        }
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Failed {
    Diagnostic::error(format!("cannot write {}: {error}", path.display())).into()
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out().write(bytes).map_err(|error| match self {
            Destination::File(_, path) => {
                io::Error::new(error.kind(), format!("{error}; {} is left as it was", path.display()))
            }
            _ => error,
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out().flush()
    }
}

/// Writes a small file whole, or leaves the old one; or writes to standard output.
pub(super) fn write_to(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failed> {
    let mut destination = Destination::open(path)?;
    destination.write_all(bytes)?;
    destination.keep()
}

/// Holds output back: in memory at first, then in a temporary file.
pub struct Spool(spool::Writer);

impl Default for Spool {
    fn default() -> Self {
        Spool(spool::writer())
    }
}

impl Spool {
    /// What has been written so far, to be read again.
    pub fn held(&mut self) -> io::Result<&mut (impl io::Read + Seek)> {
        self.flush().map(|()| self.0.get_mut())
    }

    /// Writes it all to a file, or leaves the old one.
    pub fn save(self, path: &Path) -> Result<(), Failed> {
        self.deliver(Destination::open(Some(path))?)
    }

    pub(super) fn deliver(self, mut destination: Destination) -> Result<(), Failed> {
        io::copy(&mut spool::reread(self.0).map_err(in_spool)?, &mut destination)?;
        destination.keep()
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).map_err(in_spool)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().map_err(in_spool)
    }
}

/// Names the temporary folder in an error, since the disk that is full may not be the output's.
#[cold]
fn in_spool(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::new(
        error.kind(),
        format!("{error}; it is held in {}, and TMPDIR names another folder", folder.display()),
    )
}
