//! The dialects: how each is known, and where it differs. A new one is a file here and a row in [`Dialect::of_text`].

mod camworks;
mod catia;
mod classic;
mod cltape;
mod creo;
mod iso;
mod makino;
mod nx;
mod solidworks;

use super::path::Path;
use super::statement::{parameters, split_major, text_word};
use super::{Outcome, ibm, refuse, table, vetting};
use crate::cl::{Command, Parameter, TextKind};
use std::collections::HashSet;

/// The system that wrote a CL file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Dialect {
    /// Siemens NX CLSF
    #[value(aliases = ["clsf", "siemens"])]
    Nx,
    /// Makino APTCL
    Makino,
    /// CATIA APT source
    Catia,
    /// Creo and Pro/NC
    #[value(aliases = ["proe", "pronc"])]
    Creo,
    /// SolidWorks CAM
    Solidworks,
    /// CAMWorks CL text
    Camworks,
    /// ISO 4343 as Fusion and HSMWorks write it
    #[value(aliases = ["fusion", "iso4343"])]
    Iso,
    /// APT's own CL text, in which several points follow a CIRCLE
    #[value(alias = "apt")]
    Classic,
    /// What cl-print writes
    Cltape,
    /// IBM APT's binary cl.tap
    Ibm,
    /// A table of points with a header
    Csv,
}

/// What the vector of a CIRCLE says of its sense.
#[derive(Clone, Copy, PartialEq)]
pub enum Circles {
    RightHanded,
    LeftHanded,
    /// Nothing: the points that follow must show it.
    Traced,
}

/// What a GOTO of three numbers means after a tilted one.
#[derive(Clone, Copy, PartialEq)]
pub enum ShortGoto {
    KeepsAxis,
    IsUpright,
    /// The system is not known to write one: the axis is kept, with a warning.
    Unseen,
    /// An error.
    Doubtful,
}

/// What shows that the file is whole.
#[derive(Clone, Copy, PartialEq)]
pub enum Closing {
    Fini,
    EndOrFini,
    /// END or FINI, which a bare list of points with no PARTNO may lack.
    IfNamed,
    /// [`Habits::lacking`] says.
    Own,
}

/// Which lines a `$` continues.
#[derive(Clone, Copy, PartialEq)]
pub enum Cutting {
    CodeOnly,
    /// Pseudo-comments and long text too.
    AfterCommas,
    /// Any that reaches column 72, in the middle of a word, a number or a comment.
    Anywhere,
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub circles: Circles,
    pub short_goto: ShortGoto,
    pub closing: Closing,
    pub cutting: Cutting,
    pub splines: bool,
    /// Whether ORIGIN and TRANS are sure to mean what they do in APT.
    pub shifts: bool,
}

impl Rules {
    /// What holds where a dialect does not say otherwise.
    const USUAL: Rules = Rules {
        circles: Circles::Traced,
        short_goto: ShortGoto::Unseen,
        closing: Closing::Fini,
        cutting: Cutting::CodeOnly,
        splines: false,
        shifts: false,
    };
}

/// A dialect's own statements.
pub trait Habits {
    /// The line, less whatever is no part of the CL data.
    fn without_chatter<'a>(&mut self, line: &'a str) -> &'a str {
        line
    }

    /// What follows a `$$`.
    fn comment(&mut self, _comment: &str, _path: &mut Path) -> Outcome {
        Ok(())
    }

    /// What kind of text this really is. `None` leaves it out.
    fn text(&mut self, kind: TextKind, _text: &str) -> Option<TextKind> {
        Some(kind)
    }

    /// The command in the common form, or `None` if it has been dealt with. `arguments` is its text after the slash.
    fn statement(&mut self, command: Command, _arguments: &str, _path: &mut Path) -> Outcome<Option<Command>> {
        Ok(Some(command))
    }

    fn rapid_in_cycle(&mut self, path: &mut Path) {
        path.warn(
            "this rapid comes while a drilling cycle is on, and is not taken for a hole",
            "check that it is not one",
        );
    }

    /// After each straight move or hole.
    fn after_point(&mut self, _path: &mut Path) -> Outcome {
        Ok(())
    }

    /// What the file lacks, if it ends here.
    fn lacking(&self, _path: &mut Path) -> Option<&'static str> {
        None
    }
}

impl Dialect {
    pub(super) fn of_text(self) -> (Rules, Box<dyn Habits>) {
        match self {
            Dialect::Nx => (nx::RULES, Box::<nx::Nx>::default()),
            Dialect::Makino => (makino::RULES, Box::<makino::Makino>::default()),
            Dialect::Catia => (catia::RULES, Box::<catia::Catia>::default()),
            Dialect::Creo => (creo::RULES, Box::new(creo::Creo)),
            Dialect::Solidworks => (solidworks::RULES, Box::new(solidworks::Solidworks)),
            Dialect::Camworks => (camworks::RULES, Box::<camworks::Camworks>::default()),
            Dialect::Iso => (iso::RULES, Box::new(iso::Iso)),
            Dialect::Cltape => (cltape::RULES, Box::<cltape::Cltape>::default()),
            Dialect::Classic | Dialect::Ibm | Dialect::Csv => (classic::RULES, Box::new(classic::Classic)),
        }
    }
}

/// The start of a text, to be searched for a system's marks.
struct Head<'a> {
    text: &'a str,
    majors: HashSet<String>,
}

impl Head<'_> {
    fn has(&self, majors: &[&str]) -> bool {
        majors.iter().any(|major| self.majors.contains(*major))
    }

    fn has_line(&self, test: impl Fn(&str) -> bool) -> bool {
        self.text.lines().map(str::trim).any(test)
    }

    /// Whether the first line of some statement with this major word passes the test.
    fn has_statement(&self, major: &str, test: impl Fn(&[Parameter]) -> bool) -> bool {
        self.has(&[major])
            && self.has_line(|line| {
                let (word, rest) = split_major(line.split("$$").next().unwrap_or(""));
                word == major && test(&parameters(rest))
            })
    }

    fn has_comment(&self, words: &str) -> bool {
        self.has_line(|line| line.starts_with("$$") && line.to_ascii_uppercase().contains(words))
    }
}

type Recogniser = fn(&Head) -> bool;

/// The first whose marks are there is taken: words that only one system writes, and then its manner of writing.
const MARKED: [(Dialect, Recogniser); 12] = [
    (Dialect::Cltape, cltape::wrote),
    (Dialect::Makino, makino::wrote),
    (Dialect::Catia, catia::wrote),
    (Dialect::Creo, creo::wrote),
    (Dialect::Nx, nx::wrote),
    (Dialect::Camworks, camworks::wrote),
    (Dialect::Solidworks, solidworks::wrote),
    (Dialect::Iso, iso::wrote),
    (Dialect::Camworks, camworks::has_the_manner),
    (Dialect::Solidworks, solidworks::has_the_manner),
    (Dialect::Creo, creo::has_the_manner),
    (Dialect::Catia, catia::has_the_manner),
];

/// The dialect of a file that starts with `bytes`, which decode as `text`.
pub fn choose(named: Option<Dialect>, bytes: &[u8], text: &str, name: &str) -> Outcome<Dialect> {
    let wrong = |what: &str, help: &str| refuse(format!("{name} is {what}"), help);
    match named {
        None | Some(Dialect::Ibm) if ibm::starts(bytes) => return Ok(Dialect::Ibm),
        _ if text.trim().is_empty() => return wrong("empty", "whatever should have made it wrote nothing"),
        Some(Dialect::Ibm) => return wrong("not IBM APT's binary CL tape", "leave out --dialect"),
        _ if crate::text::is_binary(text) => {
            return wrong("a binary file of a kind that is not known", "have the CAM system write its CL data as text");
        }
        Some(named) => return Ok(named),
        None => {}
    }
    let code = text.lines().map(|line| line.split('$').next().unwrap_or(""));
    let head = Head { text, majors: code.map(|code| split_major(code).0).collect() };
    let is_text = |line: &str| text_word(line).is_some();
    match MARKED.iter().find(|known| known.1(&head)) {
        Some(known) => Ok(known.0),
        None if !head.has(&["GOTO", "FINI"]) && table::has_header(text) => Ok(Dialect::Csv),
        None if head.has_line(|line| vetting::is_definition(line) && !is_text(line))
            || head.has(&["GO", "GOLFT", "GORGT"]) =>
        {
            wrong("a part program, not cutter locations", "run it through apt-translate and apt-calc first")
        }
        None if head.has(&["GOTO", "FROM", "FINI", "LOADTL", "SPINDL", "FEDRAT"]) || head.has_line(is_text) => {
            Ok(Dialect::Classic)
        }
        None => wrong(
            "neither a stream, nor CL text, nor a table of points",
            "CL text has GOTO/x,y,z statements, and a table has a header with x, y and z",
        ),
    }
}
