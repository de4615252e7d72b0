//! Holes, in each style.

use super::*;
use cltape::cl::{Body, Cycle, CycleKind::*, Feed, Records, Retract};
use cltape::{diag::Log, machine, nc};

/// The cycles of a program, read through the library.
#[track_caller]
pub fn cycles(machine: &str, program: &str) -> Vec<Cycle> {
    let (mut log, text) = (Log::default(), lines(program));
    let profile = machine::load(machine, &mut log).unwrap();
    let mut reader = nc::Reader::open(text.as_bytes(), "test", &profile, &nc::Options::default()).unwrap();
    let records = std::iter::from_fn(|| reader.read(&mut log).unwrap());
    records.filter_map(|record| if let Body::Cycle(cycle) = record.body { Some(cycle) } else { None }).collect()
}

/// From R2 to Z-3, and back to Z10.
fn modal() -> Cycle {
    let feed = Some(Feed::PerMinute(60.0));
    Cycle { kind: Drill, depth: 5.0, clearance: 0.0, retract: Retract::Height(8.0), feed, dwell: 0.0, pecks: vec![] }
}

/// From a surface at Z1 to Z-4, starting 2 above it, and back to Z9.
pub fn called() -> Cycle {
    Cycle { clearance: 2.0, ..modal() }
}

#[test]
fn each_modal_code_is_its_kind_of_cycle() {
    for (machine, words, cycle) in [
        ("fanuc", "M3 G81", modal()),
        ("fanuc", "M3 G99 G82 P250", Cycle { dwell: 0.25, retract: Retract::Clearance, ..modal() }),
        ("haas", "M3 G82 P0.25", Cycle { dwell: 0.25, ..modal() }),
        ("linuxcnc", "M3 G82 P2", Cycle { dwell: 2.0, retract: Retract::Clearance, ..modal() }),
        ("linuxcnc", "M3 G98 G83 Q1.5", Cycle { kind: Deep, pecks: vec![1.5], ..modal() }),
        ("fanuc", "M3 G73 Q1.5", Cycle { kind: BreakChip, pecks: vec![1.5], ..modal() }),
        ("fanuc", "M3 G84", Cycle { kind: Tap, ..modal() }),
        ("fanuc", "M4 G74", Cycle { kind: Tap, ..modal() }),
        ("fanuc", "M3 G85", Cycle { kind: Ream, ..modal() }),
        ("fanuc", "M3 G89 P1000", Cycle { kind: Ream, dwell: 1.0, ..modal() }),
        ("haas", "M3 G86", Cycle { kind: BoreDrag, ..modal() }),
        ("fanuc", "M3 G76 Q0.1", Cycle { kind: BoreOriented(0.0), ..modal() }),
        ("fanuc", "M3 G88", Cycle { kind: BoreManual, ..modal() }),
    ] {
        assert_eq!(cycles(machine, &milling(&format!("S500 {words} X1. Y1. Z-3. R2. F60. | X2."))), [cycle], "{words}");
    }
}

#[test]
fn a_modal_cycle_drills_at_each_block_until_it_is_ended() {
    assert_eq!(
        path("fanuc", &milling("G99 G81 X1. Z-3. R2. F60. | Y1. | M8 | G98 X2. Z-4. | G80 | X3."))[1..],
        ["hole 1,0,2 depth 5", "hole 1,1,2 depth 5", "hole 2,1,2 depth 6", "rapid 3,1,10"]
    );
    assert_eq!(path("linuxcnc", &milling("G99 G81 X1 Z-3 R2 F60 | G0 X3"))[2], "rapid 3,0,2");
}

#[test]
fn an_incremental_cycle_measures_r_from_the_start_and_z_from_r() {
    for (machine, repeats) in [("linuxcnc", "L2"), ("fanuc", "K2")] {
        let program = milling(&format!("G91 G98 G81 X5. Z-3. R-8. F60. {repeats}"));
        assert_eq!(path(machine, &program)[1..], ["hole 5,0,2 depth 3", "hole 10,0,2 depth 3"]);
    }
}

#[test]
fn a_tool_below_r_crosses_as_its_control_does() {
    let program = milling("G99 G81 X5. Z0. R12. F60.");
    assert_eq!(path("fanuc", &program)[1..], ["rapid 5,0,10", "hole 5,0,12 depth 12"]);
    assert_eq!(path("linuxcnc", &program)[1..], ["rapid 0,0,12", "hole 5,0,12 depth 12"]);
    assert_eq!(path("linuxcnc", &milling("G99 G81 X5 Z0 R2 F60 | G98 X6"))[2], "rapid 6,0,10");
}

fn sinumerik(blocks: &str) -> String {
    format!("G710 | S500 M3 | G0 X0 Y0 Z10 F60 | {blocks} | M30")
}

#[test]
fn sinumerik_cycles_are_read_from_their_parameters() {
    let tap = Cycle { kind: Tap, feed: Some(Feed::PerRevolution(1.25)), ..called() };
    for (block, cycle) in [
        ("CYCLE81(9, 1, 2, -4)", called()),
        ("CYCLE81(9,1,2,,5)", called()),
        ("CYCLE82(9, 1, 2, -4, , 0.5)", Cycle { dwell: 0.5, ..called() }),
        ("CYCLE83(9, 1, 2, -4, , , 1.5, 0, 0, 0, 1, 1)", Cycle { kind: Deep, pecks: vec![1.5], ..called() }),
        ("CYCLE83(9,1,2,-4,,-1,,0.5,0,0,1,0)", Cycle { kind: BreakChip, pecks: vec![2.0, 1.5, 1.0, 0.5], ..called() }),
        ("CYCLE84(9, 1, 2, -4, , 0, 3, , 1.25, 0, 500, 500)", tap.clone()),
        ("M4 | CYCLE84(9, 1, 2, -4, , 0, 4, , -1.25, 0, 500, 500)", tap),
    ] {
        assert_eq!(cycles("siemens840d", &sinumerik(block)), [cycle], "{block}");
    }
    run("siemens840d", &sinumerik("CYCLE84(9, 1, 2, -4, , 0, 3, , -1, 0, 500, 500)")).refused("tap's hand");
    run("siemens840d", &sinumerik("CYCLE81(9, 1, 2, -4, , , 1)")).refused("parameter 7 of CYCLE81");
}

#[test]
fn mcall_drills_after_each_move() {
    assert_eq!(
        path("siemens840d", &sinumerik("MCALL CYCLE81(9, 1, 2, -4) | X1 | X2 | MCALL | X3"))[1..],
        ["rapid 1,0,10", "hole 1,0,1 depth 5", "rapid 2,0,9", "hole 2,0,1 depth 5", "rapid 3,0,9"]
    );
}

#[test]
fn a_cycle_that_cannot_run_is_refused() {
    for (machine, blocks, why) in [
        ("fanuc", "G81 X1. Z-3. F60.", "G81 has no R"),
        ("fanuc", "G81 X1. Z3. R2. F60.", "not below its top"),
        ("fanuc", "G81 X1. Z-3. R2.", "has no feed"),
        ("fanuc", "G83 X1. Z-3. R2. Q0. F60.", "no peck"),
        ("fanuc", "G82 X1. Z-3. R2. P0.5 F60.", "counts milliseconds"),
        ("fanuc", "S9 M4 | G84 X1. Z-3. R2. F60.", "tap's hand"),
        ("fanuc", "G18 G81 X1. Z-3. R2. F60.", "along Z only"),
        ("fanuc", "T1 M6 | G81 X1. Y1. Z-3. R2. F60.", "not known in X, Y, Z"),
        ("fanuc", "G87 X1. Z-3. R2. F60.", "G87 is not known"),
        ("linuxcnc", "S9 M3 G86 X1 Z-3 R2 F60", "G86 has no P"),
        ("linuxcnc", "G81 X1 Z-3 R2 F60 | G85 X2", "G85 has no R"),
        ("linuxcnc", "G84 X1 Z-3 R2 F60", "not turning"),
        ("linuxcnc", "G76 X1 Z-3 R2 F60", "G76 is not known"),
        ("linuxcnc", "G93 G81 X1 Z-3 R2 F60", "inverse time"),
        ("linuxcnc", "G81 X1 Z-3 R2 F60 | G80 | X2", "no kind of motion"),
    ] {
        run(machine, &milling(blocks)).refused(why);
    }
}
