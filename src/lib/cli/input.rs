//! Opens a tool's input. If it is the wrong kind of file, the error says what it is and which tool is missing.
//!
//! A large file that is named is memory-mapped, a window at a time. Standard input is always read.

use super::flags::file_path;
use super::stream::Stream;
use crate::cl::{Content, MAGIC, Reader};
use crate::diag::{Diagnostic, Failed};
use crate::files::FileReader;
use crate::import::{self, Importer};
use crate::siegel;
use crate::text::{self, LONGEST_TEXT};
use std::io::{BufReader, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};

/// Bytes read ahead to tell what the input is.
const HEAD: u64 = 8192;
/// Bytes asked of a pipe at a time.
const PIPE_BUFFER: usize = 64 << 10;

/// A file or standard input.
pub struct Input {
    path: Option<PathBuf>,
    head: Vec<u8>,
    /// Buffered or mapped, so that small reads are cheap.
    rest: Box<dyn Read>,
}

impl Input {
    pub fn open(path: Option<&Path>) -> Result<Input, Failed> {
        let path = file_path(path);
        if path.is_none() && std::io::stdin().is_terminal() {
            return Err(Diagnostic::error("there is no input")
                .help("name a file, or pipe one in; --help says more")
                .into());
        }
        let mut input = Input { path: path.map(Path::to_owned), head: vec![], rest: Box::new(std::io::empty()) };
        input.rest = match path {
            Some(path) => Box::new(FileReader::open(path).map_err(|error| input.unreadable(&error))?),
            None => Box::new(BufReader::with_capacity(PIPE_BUFFER, std::io::stdin())),
        };
        input.read_ahead(MAGIC.len() as u64)?;
        if !MAGIC.starts_with(&input.head) {
            input.read_ahead(HEAD)?;
        }
        Ok(input)
    }

    fn read_ahead(&mut self, bytes: u64) -> Result<usize, Failed> {
        self.rest.by_ref().take(bytes).read_to_end(&mut self.head).map_err(|error| self.unreadable(&error))
    }

    fn unreadable(&self, error: &std::io::Error) -> Failed {
        Diagnostic::error(format!("cannot read {}: {error}", self.name())).into()
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn name(&self) -> String {
        self.path.as_ref().map_or("standard input".into(), |path| path.display().to_string())
    }

    fn wrong(&self, what: &str, help: &str) -> Failed {
        Diagnostic::error(format!("{} is {what}", self.name())).help(help).into()
    }

    /// The help for an input that is empty.
    pub(super) fn help_if_empty(&self) -> String {
        let maker = if self.path.is_some() { "whatever should have made it" } else { "the stage before this one" };
        format!("{maker} wrote nothing")
    }

    /// At least its first `bytes` bytes, unless it is shorter, and the rest.
    pub(super) fn split_at(mut self, bytes: u64) -> Result<(Vec<u8>, Box<dyn Read>), Failed> {
        self.read_ahead(bytes.saturating_sub(self.head.len() as u64))?;
        Ok((self.head, self.rest))
    }

    /// The whole input as the text of a part program.
    pub fn part_program(self) -> Result<String, Failed> {
        if self.head.starts_with(MAGIC) {
            let name = self.name();
            let (what, next) = match Reader::new(Cursor::new(self.head).chain(self.rest))?.content() {
                Content::Instructions => ("instruction records", "apt-calc"),
                Content::CutterLocations => ("cutter locations", "apt-post or cl-print"),
            };
            return Err(Diagnostic::error(format!("{name} holds {what}, not a part program"))
                .help(format!("give it to {next}"))
                .into());
        }
        let start = text::decode(&self.head);
        if text::is_binary(&start) {
            return Err(self.wrong("a binary file, not a part program", "save the program as plain text"));
        }
        if is_gcode(&start) {
            return Err(self.wrong("G-code, not a part program", "it has been through apt-post already"));
        }
        Ok(text::decode(&self.whole()?))
    }

    /// All of the input, as it is.
    pub fn whole(mut self) -> Result<Vec<u8>, Failed> {
        let stated = self.path.as_ref().and_then(|path| path.metadata().ok()).map_or(0, |file| file.len());
        if stated > LONGEST_TEXT || self.read_ahead(LONGEST_TEXT)? as u64 == LONGEST_TEXT {
            return Err(self.wrong("over a gigabyte long", "split it"));
        }
        Ok(self.head)
    }

    /// The input as G-code or Klartext.
    pub fn nc_program(self) -> Result<impl Read, Failed> {
        if self.head.starts_with(MAGIC) {
            return Err(self.wrong("a stream, not G-code", "put apt-post before this tool"));
        }
        let start = text::decode(&self.head);
        if text::is_binary(&start.replace('\0', "")) {
            return Err(self.wrong("a binary file, not G-code", "give this tool the program as plain text"));
        }
        if start.lines().any(|line| line.replace(' ', "").starts_with("GOTO/")) {
            return Err(self.wrong("APT or CL text, not G-code", "put apt-post before this tool"));
        }
        Ok(Cursor::new(self.head).chain(self.rest))
    }

    /// The input as cutter locations: a stream, or any file that can be imported.
    pub(super) fn cutter_locations(self, options: &import::Options) -> Result<Stream, Failed> {
        if MAGIC.starts_with(&self.head) {
            return self.binary(Content::CutterLocations);
        }
        self.reject_gcode()?;
        self.reject_siegel()?;
        let name = self.name();
        let importer = Importer::open(Cursor::new(self.head).chain(self.rest), &name, options)?;
        Ok(Stream::imported(importer))
    }

    /// Fails for a program in Siegel's language, which only its own translator reads.
    pub fn reject_siegel(&self) -> Result<(), Failed> {
        if siegel::recognises(&text::decode(&self.head)) {
            return Err(self.wrong("in Siegel's language", "translate it with apt-translate --language siegel"));
        }
        Ok(())
    }

    fn reject_gcode(&self) -> Result<(), Failed> {
        if is_gcode(&text::decode(&self.head)) {
            return Err(self.wrong("G-code, not a stream", "it has been through apt-post already"));
        }
        Ok(())
    }

    /// The input as records of the kind `wanted`.
    pub fn stream(self, wanted: Content) -> Result<Stream, Failed> {
        if wanted == Content::CutterLocations {
            return self.cutter_locations(&import::Options::default());
        }
        if MAGIC.starts_with(&self.head) {
            return self.binary(wanted);
        }
        self.reject_gcode()?;
        self.reject_siegel()?;
        Err(if text::is_binary(&text::decode(&self.head)) {
            self.wrong("not a cltape stream", "give this tool the output of apt-translate")
        } else {
            self.wrong("text, such as a part program, and not a stream", "run it through apt-translate first")
        })
    }

    fn binary(self, wanted: Content) -> Result<Stream, Failed> {
        if self.head.is_empty() {
            return Err(self.wrong("empty", &self.help_if_empty()));
        }
        let name = self.name();
        let whole: Box<dyn Read> = Box::new(Cursor::new(self.head).chain(self.rest));
        let reader = Reader::new(whole)?;
        let (content, mut stream) = (reader.content(), Stream::binary(reader));
        let (what, help) = match content {
            content if content == wanted => return Ok(stream),
            Content::Instructions => ("instruction records, not cutter locations", "put apt-calc after apt-translate"),
            Content::CutterLocations => {
                ("cutter locations, which need no calculating", "give it to apt-post or cl-print")
            }
        };
        stream.explain(Err(Diagnostic::error(format!("{name} holds {what}")).help(help).into()))
    }
}

/// Whether most lines are blocks of letter-and-number words.
fn is_gcode(text: &str) -> bool {
    let is_block = |line: &str| {
        let code = line.split(['(', ';']).next().unwrap_or("").trim().as_bytes();
        let words = code.iter().all(|byte| byte.is_ascii_alphanumeric() || b" +-.".contains(byte));
        code == b"%"
            || words
                && matches!(
                    code,
                    [b'N' | b'G' | b'M' | b'X' | b'Y' | b'Z' | b'O' | b'T', b'0'..=b'9' | b'-' | b'+' | b'.', ..]
                )
    };
    let lines =
        || text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['(', ';'])).take(40);
    2 * lines().filter(|line| is_block(line)).count() > lines().count()
}
