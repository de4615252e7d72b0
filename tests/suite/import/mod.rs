//! `cl-import`. Every file here is written for the test, in the style of its system.

mod dialects;
mod ibm;
mod large_files;
mod recognition;
mod refusals;
mod tables;

use crate::support::{pipe, sketch, statements};

/// A quarter of the circle of radius 10 about the origin, from +X to +Y, and three quarters the other way.
const ANTICLOCKWISE: &str = "arc 0,10,0 about 0,0,0 0,0,1 90";
const CLOCKWISE: &str = "arc 0,10,0 about 0,0,0 0,0,-1 270";

fn nx(body: &str) -> String {
    format!("TOOL PATH/1ST-OP.A,TOOL,MILL_6\nFEDRAT/MMPM,250.0000\n{body}\nEND-OF-PATH\n")
}

fn creo(body: &str) -> String {
    format!("$$*  Pro/CLfile  Version 8.0\nUNITS / MM\n{body}\nFINI \n")
}

fn solidworks(body: &str) -> String {
    format!("UNIT/MM\nTRNTYP/WORLD,0,0,0\n{body}\nFINI\n")
}

fn catia(body: &str) -> String {
    format!("$$ -----\n$$     CATIA APT VERSION 1.0\nFEDRAT/  200.0000,MMPM\n{body}\nEND\n")
}

fn camworks(body: &str) -> String {
    format!("UNITS/ MM \nOPFEATSTART/Rough Mill1\n{body}\nOPFEATEND/Rough Mill1\nFINI\n")
}

#[track_caller]
fn path(text: &str) -> Vec<String> {
    sketch("cl-import", text)
}

/// The statements that start with `major`.
#[track_caller]
fn only(major: &str, text: &str) -> Vec<String> {
    statements("cl-import", text).into_iter().filter(|line| line.starts_with(major)).collect()
}

#[track_caller]
fn warns(text: &str, words: &str) {
    let outcome = pipe("cl-import", text);
    assert!(outcome.status == 0 && outcome.messages.contains(words), "wanted `{words}`: {}", outcome.messages);
}
