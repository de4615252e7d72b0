//! What is refused, and how.

use super::*;
use crate::support::seeded;
use cltape::cl::Records;
use cltape::{diag::Log, machine, nc};
use proptest::prelude::*;

#[test]
fn an_error_quotes_its_line_and_says_what_to_do() {
    let outcome = run("fanuc", &milling("G92 X0."));
    outcome.refused("G92 is not known on fanuc");
    assert!(["standard input:3", "3 | G92 X0.", "help: "].iter().all(|part| outcome.messages.contains(part)));
}

#[test]
fn a_refused_program_gives_no_path() {
    let outcome = pipe("nc-read --machine grbl | cl-print --format csv", lines(&milling("X1 | M6")));
    assert_eq!((outcome.status, outcome.bytes.len()), (1, 0));
}

#[test]
fn grbl_has_only_its_own_codes() {
    for code in ["M6", "M7", "G81", "G41", "G43", "G64", "G95", "G98", "%"] {
        run("grbl", &milling(code)).refused(&format!("{code} is not known on grbl"));
    }
    for (block, why) in [
        ("A1", "has no A axis"),
        ("T256", "up to 255"),
        ("(STOP!)", "obeys !"),
        ("G2 I1 F9", "needs an axis"),
        ("G2 X2 I1 P2 F9", "uses its P"),
    ] {
        run("grbl", &milling(block)).refused(why);
    }
    run("grbl", &format!("O1000 | {}", milling("X1"))).refused("O1000 is not known");
}

#[test]
fn lines_are_measured_as_the_control_measures_them() {
    let padded = |length: usize, comment: &str| milling(&format!("X1.{} {comment}", "0".repeat(length - 3)));
    let long_comment = format!("({})", "A".repeat(300));
    assert_eq!(path("grbl", &padded(79, &long_comment))[1], "rapid 1,0,10");
    run("grbl", &padded(80, "")).refused("has 80 characters");
    assert_eq!(path("linuxcnc", &padded(248, "(A)"))[1], "rapid 1,0,10");
    run("linuxcnc", &padded(249, "(A)")).refused("has 253 characters");
}

#[test]
fn faulty_blocks_are_refused() {
    for (machine, blocks, why) in [
        ("linuxcnc", "G1 X1", "has no feed"),
        ("linuxcnc", "G1 X1 F0", "feed of zero"),
        ("linuxcnc", "X1 X2", "two X words"),
        ("linuxcnc", "G0 G1 X1", "of its group"),
        ("linuxcnc", "X1,5", "not a word"),
        ("linuxcnc", "X1E3", "uses its E"),
        ("linuxcnc", "X#1", "variables"),
        ("linuxcnc", "X1 (A", "not closed"),
        ("linuxcnc", "(A (B))", "another inside"),
        ("linuxcnc", "(abort, no)", "abort the program"),
        ("linuxcnc", "G1 X1 I1 F9", "uses its I"),
        ("linuxcnc", "G2 X2 I1 K1 F9", "uses its K"),
        ("linuxcnc", "G2 X2 F9", "no centre or radius"),
        ("linuxcnc", "G2 X4 R1 F9", "cannot span"),
        ("linuxcnc", "G2 X0 R1 F9", "whole circle"),
        ("linuxcnc", "G41 D1 | G2 X2 I1 F9", "cannot start on an arc"),
        ("linuxcnc", "G41 G1 X1 F9 | T2 M6", "compensation on"),
        ("linuxcnc", "T2 M6 | G0 X1 Z1 | G1 Z0 F9", "not known in Y"),
        ("linuxcnc", "G53 G0 Z0. | G2 X2 I1 F9", "not known in Z"),
        ("linuxcnc", "M6", "has no tool"),
        ("linuxcnc", "M2 | X1", "after the end"),
        ("fanuc", "M30 | % | X1.", "after the end"),
        ("fanuc", "S100. M3", "decimal point"),
        ("fanuc", "N100000 X1.", "up to N99999"),
        ("haas", "M7", "M7 is not known"),
        ("basic-mill", "M8", "M8 is not known"),
        ("basic-mill", "G2 X2 Z1 I1 F9", "helix"),
        ("basic-mill", "G18", "G18 is not known"),
    ] {
        run(machine, &milling(blocks)).refused(why);
    }
}

#[test]
fn the_bendix_holds_nothing_from_block_to_block() {
    for (blocks, why) in [
        ("G01X+1F10 | G01X+1", "has no feed"),
        ("G00X+1 | X+1", "no kind of motion"),
        ("G00X+100000", "at most 9.9999"),
        ("G01X+1F10000", "up to 9999"),
        ("G90", "G90 is not known"),
        ("G02X+1", "G2 is not known"),
    ] {
        run("bendix3", &format!("{blocks} | M02")).refused(why);
    }
}

#[test]
fn a_program_must_be_whole() {
    run("linuxcnc", "G21 | G0 X0 Y0 Z0").refused("has no end");
    run("bendix3", "G00X+1 | M30 | G00X+1").refused("has no end");
    run("linuxcnc", "G0 X0 Y0 Z0 | M2").refused("--units");
    run("linuxcnc", "").refused("no blocks");
}

#[test]
fn the_wrong_kind_of_input_names_the_missing_stage() {
    run("fanuc", "UNITS/MM | GOTO/1,2,3 | FINI").refused("put apt-post before");
    pipe("cl-import | nc-read --machine fanuc", "UNITS/MM\nGOTO/1,2,3\nFINI\n").refused("put apt-post before");
}

const SCRAPS: &str = "G0 G1 G2 G3 G4 G18 G20 G28 G41 G43 G53 G81 G83 G84 G91 G93 G234 M3 M6 M30 M99 X1. Y-2 Z0 Z-3. A9. \
    B30. C720. I1. J0 K2 R1. R-9. P2 Q1. F9. F0 S9 T1 H1 D1 L3 % / ( ) ; ~ N \u{e9} CR=2 TURN=1 MCALL CYCLE83(1,0,1,-9,,,1,-1) \
    L C CC CP CR DR+ IPA+90 X+1 IY+1 FMAX RL CYCL DEF CALL TOOL 200 Q200=1 \n \n \n \n \n \n \n \n \n \n \n \n \n \n";

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn any_text_gives_finite_moves_or_an_error_with_its_line(
        programs in prop::collection::vec(prop::collection::vec(prop::sample::select(SCRAPS.split(' ').collect::<Vec<_>>()), 1..9), 60)
    ) {
        for profile in machine::built_in() {
            for scraps in &programs {
                let text = lines(&match profile.name() {
                    "heidenhain" => klartext_program(&scraps.join(" ")),
                    "siemens840d" => format!("G710 | G1 X0 Y0 Z0 F9 | {} | M30", scraps.join(" ")),
                    "bendix3" => format!("{} | M02", scraps.join(" ")),
                    _ => milling(&format!("F9. | {}", scraps.join(" "))),
                });
                let mut reader = nc::Reader::open(text.as_bytes(), "test", &profile, &nc::Options::default()).unwrap();
                let mut log = Log::default();
                while let Some(record) = reader.read(&mut log).transpose() {
                    let shown = format!("{record:?}");
                    prop_assert!(!shown.contains("NaN") && !shown.contains("inf"), "{text}: {shown}");
                    if let Err(cltape::diag::Failed::With(error)) = record {
                        prop_assert!(error.span().is_some_and(|span| span.place.line > 0), "{text}: {shown}");
                        prop_assert!(!error.helps().is_empty(), "{text}: {shown}");
                        break;
                    }
                }
            }
        }
    }
}
