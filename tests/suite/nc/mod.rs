//! `nc-read`. Programs are written with ` | ` between their lines.

mod controls;
mod cycles;
mod klartext;
mod refusals;
mod rotaries;
mod shop_profiles;
mod word_address;

use crate::support::{Outcome, Row, moves, pipe, sketch, statements};
use std::io::Write;

fn lines(program: &str) -> String {
    program.split(" | ").map(|line| line.trim().to_owned() + "\n").collect()
}

/// `machine` may have flags after it.
fn run(machine: &str, program: &str) -> Outcome {
    pipe(&format!("nc-read --machine {machine}"), lines(program))
}

#[track_caller]
fn path(machine: &str, program: &str) -> Vec<String> {
    sketch(&format!("nc-read --machine {machine}"), lines(program))
}

#[track_caller]
fn rows(machine: &str, program: &str) -> Vec<Row> {
    moves(&format!("nc-read --machine {machine}"), lines(program))
}

/// The stream as CL text with ` | ` between its statements, but for its units and its FINI.
#[track_caller]
fn said(machine: &str, program: &str) -> String {
    let mut all = statements(&format!("nc-read --machine {machine}"), lines(program));
    all.retain(|statement| !statement.starts_with("UNITS") && statement != "FINI");
    all.join(" | ")
}

/// A program in millimetres whose tool is at (0, 0, 10) when `blocks` start, on line 3.
fn milling(blocks: &str) -> String {
    format!("G21 G90 | G0 X0. Y0. Z10. | {blocks} | M30")
}

/// The same in Klartext.
fn klartext_program(blocks: &str) -> String {
    let whole = format!("BEGIN PGM T MM | L X+0 Y+0 Z+10 FMAX | {blocks} | END PGM T MM");
    whole.split(" | ").enumerate().map(|(n, block)| format!("{n} {block}")).collect::<Vec<_>>().join(" | ")
}

/// A shop's profile in a temporary file, which goes when this is dropped.
struct Shop(tempfile::NamedTempFile);

impl Shop {
    fn new(toml: &str) -> Shop {
        let mut file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
        file.write_all(toml.as_bytes()).unwrap();
        Shop(file)
    }

    fn name(&self) -> &str {
        self.0.path().to_str().unwrap()
    }
}
