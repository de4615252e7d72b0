//! Works out a file's dialect from its content, or says what the file is if it cannot be imported.

use super::dialects::{self, Dialect, FileStart};
use super::forms::{ibm, table};
use super::statement::{is_definition, text_word};
use crate::diag::{Outcome, refuse};

/// The dialect of a file that starts with `bytes`, which decode as `text`. `named` is from `--dialect`.
pub fn dialect(named: Option<Dialect>, bytes: &[u8], text: &str, name: &str) -> Outcome<Dialect> {
    let wrong = |what: &str, help: &str| refuse(format!("{name} is {what}"), help);
    match named {
        None | Some(Dialect::Ibm) if ibm::is_tape(bytes) => return Ok(Dialect::Ibm),
        _ if text.trim().is_empty() => return wrong("empty", "whatever should have made it wrote nothing"),
        Some(Dialect::Ibm) => return wrong("not IBM APT's binary CL tape", "leave out --dialect"),
        _ if crate::text::is_binary(text) => {
            return wrong("a binary file of a kind that is not known", "have the CAM system write its CL data as text");
        }
        Some(named) => return Ok(named),
        None => {}
    }
    let head = FileStart::new(text);
    let is_text = |line: &str| text_word(line).is_some();
    match dialects::by_signature(&head) {
        Some(dialect) => Ok(dialect),
        None if !head.has(&["GOTO", "FINI"]) && table::has_header(text) => Ok(Dialect::Csv),
        None if head.has_line(|line| is_definition(line) && !is_text(line)) || head.has(&["GO", "GOLFT", "GORGT"]) => {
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
