//! Statements that the translator passes on, and words that it does not know.

use super::{check, same_output};
use crate::support::pipe;

#[test]
fn arguments_are_worked_out_and_geometry_gives_its_numbers() {
    same_output("N = 250; SPINDL/2 * N, CCLW; CLRSRF/(PLANE/0, 0, 2, 6)", "SPINDL/500, CCLW; CLRSRF/0, 0, 1, 3");
}

#[test]
fn a_name_spelt_like_a_minor_word_is_read_by_its_neighbours() {
    for (snippet, plain) in [
        ("RPM = 500; SPINDL/RPM, CLW", "SPINDL/500, CLW"),
        ("RPM = 500; SPINDL/RPM, RPM", "SPINDL/500"),
        ("RPM = 500; SPINDL/600, RPM, CLW", "SPINDL/600, CLW"),
        ("RPM = 500; SPINDL/RPM, 600", "SPINDL/600"),
        ("LEFT = -2; CUTCOM/LEFT", "CUTCOM/LEFT"),
        ("OFF = 1; COOLNT/OFF", "COOLNT/OFF"),
        ("TOOL = 3; LOADTL/TOOL; LOAD/TOOL, TOOL", "LOADTL/3; LOAD/TOOL, 3"),
        (
            "DRILL = 0.25; DEPTH = 1; CLEAR = 0.1; CYCLE/DRILL, DEPTH, DEPTH, IPM, 5, RAPTO, CLEAR",
            "CYCLE/DRILL, DEPTH, 1, IPM, 5, RAPTO, 0.1",
        ),
        ("DEPTH = 1; CYCLE/DRILL, (DEPTH), 5, IPM, 0.1", "CYCLE/DRILL, 1, 5, IPM, 0.1"),
    ] {
        same_output(snippet, plain);
    }
    check("LENGTH = 100\nLOADTL/1, LENGTH, 2 $$ warning: to mean its value, write (LENGTH)");
}

#[test]
fn a_shops_own_word_passes_with_one_warning() {
    let outcome = pipe("apt-translate | apt-calc | cl-print", "SHUTTLE/2, SWAP\nSHUTTLE/1\nFINI");
    assert!(outcome.text().contains("SHUTTLE/2,SWAP\n") && outcome.text().contains("SHUTTLE/1\n"));
    assert_eq!(outcome.messages.matches("warning: `SHUTTLE` is not a word of APT").count(), 1);
}

#[test]
fn a_word_that_looks_like_a_typo_does_not_pass() {
    check(
        "P = POINT/1, 2
         SPINDLE/500        $$ error: did you mean `SPINDL`?
         TOLERANCE/0.001    $$ error: did you mean `TOLER`?
         FEED/10            $$ error: did you mean `FEDRAT`?
         COOLNT/FLOD        $$ error: did you mean `FLOOD`?
         SPINDL/500, CW     $$ error: did you mean `CLW`?
         SPINDL/REVS1       $$ error: `REVS1` is not defined
         TRAVEL/P           $$ error: not a word that can start a statement
         COOLNT/OFF, STOP   $$ error: STOP is a command, and cannot stand here",
    );
}

#[test]
fn words_without_effect_say_so_once() {
    for line in ["NUMPTS/500", "GOUGCK/ON", "2DCALC", "3DCALC", "NDTEST", "PUNCH/1, ALL", "PTONLY/1", "CLTV"] {
        check(&format!("{line} $$ warning: has no effect\n{line}"));
    }
}

#[test]
fn impossible_settings_are_refused_with_the_other_errors() {
    check(
        "FEDRAT/0           $$ error: more than zero
         X = Y              $$ error: `Y` is not defined
         LOADTL/1.5         $$ error: whole number
         CUTTER/0.5, 0.5    $$ error: does not fit",
    );
}
