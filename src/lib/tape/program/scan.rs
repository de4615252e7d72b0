//! The first pass over a program: checks that every character can be punched, and learns the program's style.

use super::line::{Line, LineKind};
use super::style::Style;
use crate::diag::{Diagnostic, Failed, Log, Outcome, Place, Severity, Span, unreadable};
use crate::tape::code::Code;
use crate::text::Lines;
use std::collections::BTreeSet;
use std::io::{Read, Write};

/// The most bytes in a line.
const LONGEST_LINE: usize = 1 << 16;
/// The most different characters that are reported.
const MOST_FAULTS: usize = 10;
/// A line that starts with one of these is from a part program or a CL file.
const STATEMENTS: [&str; 12] = [
    "PARTNO",
    "FINI",
    "GOTO/",
    "GODLTA/",
    "FROM/",
    "MACHIN/",
    "UNITS/",
    "CUTTER/",
    "FEDRAT/",
    "POINT/",
    "TOOLRADIUS",
    "MOVE,X,Y",
];

/// Copies the program to `out` in capitals, line for line. `head` is its start, and `rest` what follows.
pub fn scan(head: Vec<u8>, rest: impl Read, code: Code, out: &mut dyn Write, log: &mut Log) -> Outcome<Style> {
    let mut extent = Extent::new(&head);
    let (mut lines, mut text) = (Lines::new(head, rest, LONGEST_LINE), String::new());
    let (mut style, mut characters) = (Style::default(), CharacterCheck::new(code));
    let (mut place, mut has_prose) = (Place::default(), false);
    while let Some(original) = lines.next_line().map_err(unreadable)? {
        place.line = place.line.saturating_add(1);
        // Text that was captured from a tape may still have its leader, as NUL characters.
        let original = original.trim_matches('\0').trim_end();
        original.clone_into(&mut text);
        text.make_ascii_uppercase();
        let line = Line::new(&text);
        if !extent.includes(&line, place) {
            if !std::mem::replace(&mut has_prose, true) {
                log.sources.keep_line(place, original);
                log.report(Diagnostic::warning("the text outside the two % lines is not punched").at(place));
            }
            out.write_all(b"\n")?;
            continue;
        }
        if line.has_other_syntax() && is_apt_statement(&line) {
            log.sources.keep_line(place, original);
            return Err(Diagnostic::error("this is a part program or a CL file, not G-code")
                .at(place)
                .help("put apt-translate, apt-calc and apt-post before this tool; a CL file needs only apt-post")
                .into());
        }
        for fault in characters.faults(&text, place) {
            log.sources.keep_line(place, original);
            log.report(fault);
        }
        style.note(&line, place.line);
        out.write_all(text.as_bytes()).and_then(|()| out.write_all(b"\n"))?;
    }
    if log.count(Severity::Error) > 0 {
        return Err(Failed::Logged);
    }
    extent.check_end(&style, log).map(|()| style)
}

/// Where the program starts and ends. A printout may have prose before its opening `%` and after its closing one.
struct Extent {
    is_outside_program: bool,
    last_block: Option<Place>,
    /// Whether the last block ends a program or a subprogram.
    has_ended: bool,
}

impl Extent {
    fn new(head: &[u8]) -> Extent {
        let start = crate::text::decode(head).to_ascii_uppercase();
        let is_percent = |line: &Line| line.kind() == LineKind::RewindStop;
        let mut lines = start.lines().map(Line::new).filter(|line| is_percent(line) || line.starts_with_word());
        let opens_with_percent = lines.next().is_some_and(|first| is_percent(&first)) && lines.next().is_some();
        Extent { is_outside_program: opens_with_percent, last_block: None, has_ended: false }
    }

    /// Takes the next line. False if it is prose outside the program.
    fn includes(&mut self, line: &Line, place: Place) -> bool {
        match line.kind() {
            LineKind::Code if self.is_outside_program && !line.starts_with_word() => return false,
            LineKind::Code => {
                (self.is_outside_program, self.last_block) = (false, Some(place));
                self.has_ended =
                    line.has_code('M', &[2, 17, 30, 99]) || line.has_other_syntax() && line.text().contains("END PGM");
            }
            LineKind::RewindStop => self.is_outside_program = self.has_ended && !self.is_outside_program,
            LineKind::Blank | LineKind::Comment(_) => {}
        }
        true
    }

    fn check_end(&self, style: &Style, log: &mut Log) -> Outcome {
        let empty = || Diagnostic::error("the program has no blocks").help("check that it is the right file");
        let last = self.last_block.ok_or_else(empty)?;
        if !self.has_ended && !style.ends_with_percent() {
            let warning = Diagnostic::warning("the program has no end, such as M2 or M30");
            log.report(warning.at(last).help("if it was cut short, copy or post it again"));
        }
        Ok(())
    }
}

/// Finds characters that the tape code lacks, and any `%` inside a line. Each character is reported once.
struct CharacterCheck {
    code: Code,
    /// The bytes that can be punched anywhere in a line.
    is_plain: [bool; 256],
    reported: BTreeSet<char>,
}

impl CharacterCheck {
    fn new(code: Code) -> CharacterCheck {
        let is_plain = |byte: u8| byte.is_ascii() && byte != b'%' && code.row(byte.into()).is_some();
        CharacterCheck { code, is_plain: std::array::from_fn(|byte| is_plain(byte as u8)), reported: BTreeSet::new() }
    }

    fn faults(&mut self, text: &str, place: Place) -> Vec<Diagnostic> {
        let mut faults = vec![];
        if text.bytes().all(|byte| self.is_plain[usize::from(byte)]) {
            return faults;
        }
        for (column, (at, character)) in text.char_indices().enumerate() {
            let fault = match self.code.row(character) {
                None if self.reported.len() < MOST_FAULTS => {
                    missing_character(self.code, character, place.line, column + 1)
                }
                Some(_) if character == '%' && !text[..at].trim_start().is_empty() => {
                    Diagnostic::warning("a control takes this % for a rewind stop").help("take it out")
                }
                _ => continue,
            };
            if self.reported.insert(character) {
                faults.push(fault.at(Span { place, start: at as u32, end: (at + character.len_utf8()) as u32 }));
            }
        }
        faults
    }
}

fn is_apt_statement(line: &Line) -> bool {
    let squeezed: String = line.before_comment().split_whitespace().collect();
    let statement = squeezed.split_once('=').filter(|parts| parts.1.contains('/')).map_or(&*squeezed, |parts| parts.1);
    // A Sinumerik label or variable, such as FINISH: or PARTNO=7, may start in the same way.
    let is_name = |rest: &str| rest.starts_with('=') || rest.ends_with(':');
    STATEMENTS.iter().any(|&start| {
        statement.strip_prefix(start).is_some_and(|rest| if start == "FINI" { rest.is_empty() } else { !is_name(rest) })
    })
}

fn missing_character(code: Code, character: char, line: u32, column: usize) -> Diagnostic {
    let shown = if character.is_control() { character.escape_debug().to_string() } else { character.to_string() };
    let error = Diagnostic::error(format!("{code} code has no `{shown}` (line {line}, column {column})"));
    error.help(if Code::Iso.row(character).is_some() {
        "take it out wherever it stands, or use --code iso"
    } else {
        "take it out wherever it stands; a tape holds only plain ASCII"
    })
}
