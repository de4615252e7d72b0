//! The first reading: can every character be punched, and what sort of program is it?

use super::Code;
use super::block::{Block, Kind};
use crate::diag::{Diagnostic, Failed, Log, Place, Severity, Span, unreadable};
use crate::text::Lines;
use std::collections::BTreeSet;
use std::io::{Read, Write};

/// Bytes in a line.
const LONGEST_LINE: usize = 1 << 16;
/// Different characters that are reported.
const MOST_FAULTS: usize = 10;
/// Starts of statements that show a text to be for an earlier stage.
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

/// The habits of a program.
#[derive(Debug, Default)]
pub struct Style {
    /// Whether its last line is `%`. Its control takes any `%` after the first for the end.
    pub is_enclosed: bool,
    /// Whether it is bare words from end to end, as for a control that has no comments. Blank lines are then leader,
    /// and an end code ends a reel.
    pub is_bare: bool,
    /// Whether some move relies on an earlier G or F.
    pub is_modal: bool,
    /// Whether it has blanks between words.
    pub is_spaced: bool,
    /// Whether it writes `M03` for `M3`.
    pub is_padded: bool,
    /// Its last M2 or M30.
    pub end: Option<String>,
    /// The first line that calls, returns or jumps.
    pub jump: Option<u32>,
}

/// Copies the text to `out`, in capitals, line for line.
pub fn survey(head: Vec<u8>, rest: impl Read, code: Code, out: &mut dyn Write, log: &mut Log) -> Result<Style, Failed> {
    // Whether this is before the opening `%`, or after the closing one, where a listing has its prose.
    let (mut is_outside, mut has_prose) = (opens_with_stop(&head), false);
    let (mut lines, mut text) = (Lines::new(head, rest, LONGEST_LINE), String::new());
    let (mut style, mut lacking) = (Style { is_bare: true, ..Style::default() }, BTreeSet::new());
    let (mut last, mut is_whole) = (None, false);
    let mut place = Place::default();
    while let Some(line) = lines.next_line().map_err(unreadable)? {
        place.line = place.line.saturating_add(1);
        // A text that was captured from a tape may have its leader still.
        let line = line.trim_matches('\0').trim_end();
        line.clone_into(&mut text);
        text.make_ascii_uppercase();
        let block = Block::new(&text);
        if is_outside && block.kind == Kind::Code && !block.starts_with_word() {
            if !std::mem::replace(&mut has_prose, true) {
                log.sources.keep_line(place, line);
                log.report(Diagnostic::warning("the text outside the two % lines is not punched").at(place));
            }
            out.write_all(b"\n")?;
            continue;
        }
        match block.kind {
            Kind::RewindStop => is_outside = is_whole && !is_outside,
            Kind::Code => is_outside = false,
            _ => {}
        }
        if block.is_foreign && is_statement(&text) {
            log.sources.keep_line(place, line);
            return Err(Diagnostic::error("this is a part program or a CL file, not an NC program")
                .at(place)
                .help("put apt-translate, apt-calc and apt-post before this tool; a CL file needs only apt-post")
                .into());
        }
        for (column, (at, character)) in text.char_indices().enumerate() {
            let fault = match code.row(character) {
                None if lacking.len() < MOST_FAULTS => lacks(code, character, place.line, column + 1),
                Some(_) if character == '%' && !text[..at].trim_start().is_empty() => {
                    Diagnostic::warning("a control takes this % for a rewind stop").help("take it out")
                }
                _ => continue,
            };
            if lacking.insert(character) {
                log.sources.keep_line(place, line);
                log.report(fault.at(Span { place, start: at as u32, end: (at + character.len_utf8()) as u32 }));
            }
        }
        style.note(&block, place.line);
        if block.kind == Kind::Code {
            last = Some(place);
            is_whole = block.code(b'M', &[2, 17, 30, 99]).is_some() || block.is_foreign && text.contains("END PGM");
        }
        out.write_all(text.as_bytes()).and_then(|()| out.write_all(b"\n"))?;
    }
    if log.count(Severity::Error) > 0 {
        return Err(Failed::Logged);
    }
    let last =
        last.ok_or_else(|| Diagnostic::error("the program has no blocks").help("check that it is the right file"))?;
    if !is_whole && !style.is_enclosed {
        let warning = Diagnostic::warning("the program has no end, such as M2 or M30");
        log.report(warning.at(last).help("if it was cut short, copy or post it again"));
    }
    style.is_bare &= !style.is_enclosed && style.jump.is_none();
    Ok(style)
}

impl Style {
    fn note(&mut self, block: &Block, line: u32) {
        if matches!(block.kind, Kind::RewindStop | Kind::Code) {
            self.is_enclosed = block.kind == Kind::RewindStop;
        }
        self.is_bare &= !block.has_comment && !block.is_foreign;
        self.is_spaced |= block.words.len() > 1 && !block.has_comment && block.text.contains(' ');
        self.is_padded |= block.words.iter().any(|word| word.text.starts_with("M0") && word.number > 0.0);
        self.is_modal |=
            block.moves() && (!block.names_motion() || block.get(b'F').or(block.code(b'G', &[0])).is_none());
        if let Some(end) = block.end() {
            self.end = Some(end.text.to_owned());
        }
        let code = || block.text.split(['(', ';']).next().unwrap_or("");
        if block.code(b'M', &[97, 98, 99]).is_some() || block.is_foreign && code().contains("GOTO") {
            self.jump.get_or_insert(line);
        }
    }
}

/// Whether a `%` comes before the first block.
fn opens_with_stop(head: &[u8]) -> bool {
    let start = crate::text::decode(head).to_ascii_uppercase();
    let mut blocks = start.lines().map(Block::new).filter(|it| it.kind == Kind::RewindStop || it.starts_with_word());
    blocks.next().is_some_and(|first| first.kind == Kind::RewindStop) && blocks.next().is_some()
}

fn is_statement(line: &str) -> bool {
    let squeezed: String = line.split(['(', ';']).next().unwrap_or("").split_whitespace().collect();
    let statement = squeezed.split_once('=').filter(|parts| parts.1.contains('/')).map_or(&*squeezed, |parts| parts.1);
    // A Sinumerik's names, such as FINISH: or PARTNO=7, may start alike.
    let is_name = |rest: &str| rest.starts_with('=') || rest.ends_with(':');
    STATEMENTS.iter().any(|&start| {
        statement.strip_prefix(start).is_some_and(|rest| if start == "FINI" { rest.is_empty() } else { !is_name(rest) })
    })
}

fn lacks(code: Code, character: char, line: u32, column: usize) -> Diagnostic {
    let shown = if character.is_control() { character.escape_debug().to_string() } else { character.to_string() };
    let error = Diagnostic::error(format!("{code} code has no `{shown}` (line {line}, column {column})"));
    error.help(if Code::Iso.row(character).is_some() {
        "take it out wherever it stands, or use --code iso"
    } else {
        "take it out wherever it stands; a tape holds only plain ASCII"
    })
}
