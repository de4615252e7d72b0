//! `apt-post`. Blocks are expected as the controls' manuals have them, and paths as arithmetic gives them.

mod arcs;
mod bendix;
mod comments_and_listing;
mod cycles;
mod feed_limits;
mod postprocessor_words;
mod profiles;
mod rotary_axes;
mod safety;
mod verify;

use crate::support::{Outcome, cl_text, pipe, pipe_in};
use std::collections::HashMap;

const MACHINES: [&str; 10] = [
    "bendix3",
    "linuxcnc",
    "grbl",
    "fanuc",
    "haas",
    "heidenhain",
    "siemens840d",
    "basic-mill",
    "linuxcnc-xyzac",
    "haas-umc750",
];

/// Posts statements in millimetres, with `--verify`. A machine with a line break in it is the text of a profile.
fn post(machine: &str, statements: &str) -> Outcome {
    post_with("apt-post --verify", machine, &cl_text(statements))
}

fn post_with(stages: &str, machine: &str, input: &str) -> Outcome {
    if !machine.contains('\n') {
        return pipe(&format!("{stages} --machine {machine}"), input);
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("shop.toml"), machine).unwrap();
    pipe_in(folder.path(), &format!("{stages} --machine shop.toml"), input)
}

/// What some statements of a part program add to the tape of a machine that stands at (0, 0, 10) with its spindle
/// running: the blocks, with ` | ` between them and no numbers. Also the messages.
#[track_caller]
fn added(machine: &str, statements: &str) -> (String, String) {
    let program = format!(
        "UNITS/MM\nSPINDL/1000\nFEDRAT/100\nFROM/0,0,10\nGODLTA/0,0,0\nINSERT M100\nGODLTA/0,0,0\n{}\nINSERT M101\nFINI",
        statements.replace("; ", "\n")
    );
    let outcome = post_with("apt-translate | apt-calc | apt-post --verify", machine, &program);
    let unnumbered = |line: &str| {
        let digits = line.strip_prefix('N').unwrap_or(line);
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        if rest.len() < digits.len() { rest.trim_start().to_owned() } else { line.trim_start().to_owned() }
    };
    let blocks: Vec<String> = outcome.text().lines().map(unnumbered).collect();
    let [first, last] = ["M100", "M101"].map(|mark| blocks.iter().position(|block| block == mark).unwrap());
    // After an INSERT, the position is given again in one block, except by increments.
    let first = first + if machine == "bendix3" { 1 } else { 2 };
    let own = |message: &&str| {
        message.starts_with("warning") && !message.contains("--verify leaves out")
            || !message.starts_with([' ', 'w']) && !message.contains(" | ")
    };
    (
        blocks[first..last].join(" | "),
        outcome.messages.lines().filter(own).collect::<Vec<_>>().join("\n").trim().to_owned(),
    )
}

/// Asserts the blocks, and that there is a warning with these words or, if they are empty, no message.
#[track_caller]
fn expect(machine: &str, statements: &str, blocks: &str, warning: &str) {
    let (made, messages) = added(machine, statements);
    assert_eq!(made, blocks, "{machine}: {statements}");
    assert!(
        if warning.is_empty() { messages.is_empty() } else { messages.contains(warning) },
        "{machine}: {statements}: {messages}"
    );
}

/// The words of each block of a word-address tape, by letter; of several G words, the last.
fn words(tape: &str) -> Vec<HashMap<char, f64>> {
    let block = |line: &str| {
        let code = line.split(['(', ';']).next().unwrap();
        let numbers = code.split(|c: char| c.is_ascii_alphabetic()).skip(1);
        code.chars()
            .filter(char::is_ascii_alphabetic)
            .zip(numbers)
            .filter_map(|(letter, number)| Some((letter, number.trim().parse().ok()?)))
            .collect()
    };
    tape.lines().map(block).collect()
}

/// For each block that moves with all of `letters` known: their values, and the F of the block if it is a cut.
fn positions<const N: usize>(tape: &str, letters: [char; N]) -> Vec<([f64; N], Option<f64>)> {
    let (mut at, mut feed, mut cuts, mut found) = ([f64::NAN; N], 0.0, false, vec![]);
    for (line, block) in tape.lines().zip(words(tape)) {
        if line.contains("G53") || line.contains("G28") {
            at[2] = f64::NAN;
            continue;
        }
        cuts = block.get(&'G').filter(|&&code| code < 4.0).map_or(cuts, |&code| code > 0.0);
        feed = block.get(&'F').copied().unwrap_or(feed);
        at = std::array::from_fn(|n| block.get(&letters[n]).copied().unwrap_or(at[n]));
        if letters.iter().any(|letter| block.contains_key(letter)) && at.iter().all(|value| !value.is_nan()) {
            found.push((at, cuts.then_some(feed)));
        }
    }
    found
}
