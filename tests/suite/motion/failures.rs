//! Impossible motions, `--keep-going` and `--trace`.

use super::{program, run};
use crate::support::{pipe, rows};

const START: &str = "CUTTER/1; FROM/0,-2,0; GO/Y0";

#[track_caller]
fn refused(statements: &str, phrases: &[&str]) {
    let outcome = run(statements);
    phrases.iter().for_each(|words| outcome.refused(words));
    assert!(!outcome.messages.contains("NaN") && !outcome.messages.contains("inf"), "{}", outcome.messages);
}

#[test]
fn a_miss_names_the_statement_the_surfaces_the_place_and_a_cause() {
    refused(
        &format!("C=CIRCLE/4,2,1; {START}; GORGT/Y0,TO,C"),
        &[
            "moving along `Y0`, the cutter never reaches `C`; nearest approach 1 at (4, -0.5, 0)",
            "<stdin>:8",
            "it set off from (0, -0.5, 0) towards (1, 0, 0); check the turn",
        ],
    );
}

#[test]
fn a_failure_in_a_macro_shows_the_call() {
    refused(&format!("M=MACRO/CS; GORGT/Y0,TO,CS; TERMAC; {START}; CALL/M,CS=Z0"), &["<stdin>:5", "CALL/M"]);
}

#[test]
fn a_cut_that_goes_the_wrong_way_or_round_for_ever_ends() {
    refused(&format!("{START}; GOLFT/Y0,TO,X3"), &["never reaches", "nearest approach 2.5 at (0, -0.5, 0)"]);
    refused("C=CIRCLE/0,0,2; CUTTER/1; FROM/5,0,0; GO/C; GOLFT/C,ON,X4", &["nearest approach 1.5 at (2.5, 0, 0)"]);
    refused("H=GCONIC/1,0,0,0,-1,0; CUTTER/1; FROM/0,-2,0; GO/H; GORGT/H,ON,XM1", &["never reaches"]);
}

#[test]
fn too_few_intersections_are_counted() {
    refused(&format!("{START}; GORGT/Y0,ON,3,INTOF,(CIRCLE/5,0,2)"), &["only 2 times, not 3"]);
}

#[test]
fn a_tangent_that_is_none() {
    refused(&format!("{START}; GORGT/Y0,TANTO,(CIRCLE/3,1.1,1)"), &["is tangent; it misses by 0.1 at (3, -0.5, 0)"]);
}

#[test]
fn a_cutter_too_large_for_a_fillet() {
    let fillet = format!("C=CIRCLE/3,-0.375,0.375; {START}; GORGT/Y0,TANTO,C");
    refused(&fillet, &["the cutter, radius 0.5, does not fit inside `C`, radius 0.375"]);
}

#[test]
fn a_cut_must_start_on_its_surfaces() {
    refused("CUTTER/1; FROM/0,-2,0; INDIRV/1,0,0; GOFWD/Y0,ON,X3", &["1.5 clear of the drive surface, `Y0`"]);
    refused(&format!("{START}; GODLTA/1; GORGT/Y0,ON,X3"), &["1 clear of the part surface", "AUTOPS"]);
    refused(&format!("{START}; TLON,GORGT/Y0,ON,X3"), &["not ON but 0.5 from the drive surface"]);
}

#[test]
fn a_turn_must_pick_a_way() {
    refused(&format!("{START}; GOFWD/Y0,ON,X3"), &["GOFWD picks neither way along `Y0`", "use GOLFT or GORGT"]);
    refused("CUTTER/1; FROM/0,-0.5,0; GOFWD/Y0,ON,X3", &["there has been none"]);
}

#[test]
fn surfaces_that_are_parallel_give_no_path() {
    refused("CUTTER/0; FROM/0,0,0; INDIRV/1,0,0; TLON,GOFWD/Z0,ON,X3", &["are parallel"]);
    refused("CUTTER/1; FROM/0,0,3; GO/X1,Z0,X2", &["no place was found"]);
}

#[test]
fn a_start_up_needs_a_place_and_a_way() {
    refused("CUTTER/1; GO/X1", &["no position yet"]);
    refused("CUTTER/1; FROM/0,0,0; GO/(CIRCLE/0,0,3)", &["no one point", "INDIRV"]);
    refused("CUTTER/1; FROM/0,0,0; INDIRV/-1,0,0; GO/X3", &["towards (-1, 0, 0), the cutter never reaches"]);
    refused("CUTTER/1; FROM/0,0,0; OFFSET/X3", &["OFFSET needs a direction"]);
}

#[test]
fn a_curve_needs_some_tolerance() {
    let cut = "OUTTOL/0; CUTTER/0; FROM/0,0,6; GO/ON,Y0,TO,(SPHERE/0,0,0,5),ON,X0; INDIRV/1,0,0; GOFWD/Y0,ON,X3";
    refused(cut, &["with INTOL and OUTTOL both zero"]);
}

#[test]
fn a_loop_of_transfers_ends() {
    refused("FROM/0,0,0; A) GODLTA/0; TRANTO/A", &["sent back 10000 times"]);
}

#[test]
fn keep_going_shows_the_path_so_far_but_never_posts_it() {
    let failing = program(&format!("FEDRAT/9; {START}; GORGT/Y0,TO,(CIRCLE/4,2,1)"));
    let printed = pipe("apt-translate | apt-calc --keep-going | cl-print --format csv", &failing);
    assert_eq!(printed.status, 1);
    super::near(rows(&String::from_utf8_lossy(&printed.bytes)).pop().unwrap().tip, [4., -0.5, 0.], 1e-4);
    for calc in ["apt-calc --keep-going", "apt-calc"] {
        let posted = pipe(&format!("apt-translate | {calc} | apt-post --machine linuxcnc"), &failing);
        posted.refused("never reaches");
        assert_eq!(posted.bytes, b"");
    }
}

#[test]
fn trace_shows_the_steps_and_leaves_the_path_alone() {
    let text = program(&format!("{START}; GORGT/Y0,TO,X3"));
    let traced = pipe("apt-translate | apt-calc --trace", &text);
    assert_eq!(traced.bytes, pipe("apt-translate | apt-calc", &text).bytes);
    let told = [
        "<stdin>:6: start-up TO `Y0`: from (0, -2, 0) to (0, -0.5, 0)",
        "<stdin>:7: cut along `Y0` on the plane Z = 0",
        "tip (2.5, -0.5, 0) axis (0, 0, 1) heading (1, 0, 0)",
    ];
    assert!(told.iter().all(|words| traced.messages.contains(words)), "{}", traced.messages);
}
