//! `tape-punch`. Rows are expected as the published code tables have them.

mod codes;
mod picture;
mod reading;
mod reels;
mod refusals;
mod serial;

use crate::support::{Outcome, pipe, pipe_in};

const PROGRAM: &str = "N1G01X+15000F500\nN2G01Y-2500F40\nN3M02\n";

/// The image of a program that must be punched with no message.
#[track_caller]
fn punch(flags: &str, text: &str) -> Vec<u8> {
    let Outcome { status, bytes, messages } = pipe(&format!("tape-punch {flags}"), text);
    assert_eq!((status, &*messages), (0, ""));
    bytes
}

#[track_caller]
fn read(image: &[u8]) -> String {
    pipe("tape-punch --read", image).text()
}

/// ASCII with even parity.
fn iso(text: &str) -> Vec<u8> {
    text.bytes().map(|byte| if byte.count_ones() % 2 == 1 { byte | 0x80 } else { byte }).collect()
}

/// The images that `-o` leaves, in the order of their reels, and the outcome.
fn reels(flags: &str, text: &str) -> (Vec<Vec<u8>>, Outcome) {
    let folder = tempfile::tempdir().unwrap();
    let outcome = pipe_in(folder.path(), &format!("tape-punch {flags} -o part.tape"), text);
    let count = folder.path().read_dir().unwrap().count();
    let name = |n| if count == 1 { "part.tape".into() } else { format!("part-{n}.tape") };
    ((1..=count).map(|n| std::fs::read(folder.path().join(name(n))).unwrap()).collect(), outcome)
}

#[track_caller]
fn posted(machine: &str, sample: &str) -> String {
    pipe(&format!("apt-translate samples/{sample}.apt | apt-calc | apt-post --verify --machine {machine}"), "").text()
}
