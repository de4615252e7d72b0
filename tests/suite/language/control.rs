//! IF, JUMPTO and loops, and the limit that stops them.

use super::{check, check_with, visits};
use crate::support::pipe;
use cltape::apt::Options;

#[test]
fn if_branches_three_ways_and_treats_a_tiny_value_as_zero() {
    for (value, way) in [("-1", 1.0), ("-1.E-5", 1.0), ("0", 2.0), ("1.E-6", 2.0), ("1.E-5", 3.0), ("2 * 3", 3.0)] {
        let snippet = format!(
            "IF ({value}) A, B, C\nA) X = 1; JUMPTO/D\nB) X = 2; JUMPTO/D\nC) X = 3\nD) CONTIN\nWAY = X $$ = {way}"
        );
        check(&snippet);
    }
}

#[test]
fn loops_nest_within_one_loopst() {
    let snippet = "LOOPST
                       Y = 0
                 ROW)  X = 0
                 HOLE) GOTO/X, Y, 0
                       X = X + 1
                       IF (X - 2) HOLE, NEXT, NEXT
                 NEXT) Y = Y + 5
                       IF (Y - 5) ROW, ROW, DONE
                 DONE) LOOPND";
    assert_eq!(visits(snippet), [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 5.0, 0.0], [1.0, 5.0, 0.0]]);
}

#[test]
fn each_loop_has_its_own_labels() {
    check(
        "N = 0
         LOOPST
         1) N = N + 1; IF (N - 3) 1, 2, 2
         2) LOOPND
         LOOPST
         1) N = N * 2; IF (N - 20) 1, 2, 2
         2) LOOPND
         TOTAL = N              $$ = 24",
    );
}

#[test]
fn a_jump_may_pass_over_fini() {
    assert_eq!(visits("JUMPTO/ON1\nFINI\nON1) GOTO/1,2,3"), [[1.0, 2.0, 3.0]]);
}

#[test]
fn labels_are_checked_even_where_they_are_never_reached() {
    check(
        "JUMPTO/DONE
         JUMPTO/DOME            $$ error: did you mean `DONE`?
         A) X = 1
         A) X = 2               $$ error: the label `A` is used twice
         DONE) CONTIN",
    );
}

#[test]
fn loop_bounds_come_in_pairs() {
    check("LOOPND   $$ error: this LOOPND has no LOOPST");
    check("LOOPST   $$ error: this LOOPST has no LOOPND");
    check("LOOPST\nLOOPST $$ error: cannot be inside another\nLOOPND\nLOOPND");
}

#[test]
fn habits_from_other_languages_are_named() {
    for (line, words) in [
        ("IF (I < 3) A, B, B", "IF (A - B) goes to the first of three labels"),
        ("IF (I .LT. 3) A", "APT has no comparisons"),
        ("IF (I = 3) A, B, B", "APT has no comparisons"),
        ("IF (I 'LT' 3) JUMPTO/A", "IF (A - B)"),
        ("IF I - 3, A, B, B", "IF needs its value in brackets"),
        ("IF (I - 3) A, B", "IF takes three labels"),
        ("DO/B, I = 1, 10", "APT has no DO"),
        ("GOTO/A", "write JUMPTO/A"),
        ("C: I = 2\nJUMPTO/B\nJUMPTO/C", "a label ends with a bracket"),
    ] {
        let (first, rest) = line.split_once('\n').unwrap_or((line, ""));
        check(&format!("A) I = 1\n{first} $$ error: {words}\n{rest}\nB) CONTIN"));
    }
}

#[test]
fn an_endless_loop_meets_the_limit() {
    pipe("apt-translate", "A) JUMPTO/A\nFINI").refused("still running after 2000000 statements");
}

#[test]
fn the_limit_can_be_moved() {
    let program = "I = 0\nA) I = I + 1\nIF (I - 500) A, B, B\nB) FINI";
    pipe("apt-translate --max-statements 900", program).refused("--max-statements");
    assert_eq!(pipe("apt-translate --max-statements 1100", program).status, 0);
}

#[test]
fn a_mistake_in_a_loop_is_reported_once_even_if_the_loop_is_endless() {
    check("A) GOTOO/1, 2, 3 $$ error: did you mean `GOTO`?\nJUMPTO/A");
    check("I = 0\nA) I = I + 1\nX = SQRTF(-I) $$ error: no square root\nIF (I - 50) A, B, B\nB) Y = Q $$ error: `Q`");
}

#[test]
fn heavy_statements_count_for_more() {
    let mut options = Options::default();
    options.most_statements = 1000;
    check_with("RESERV/A, 5000\nPRINT/3, A(ALL) $$ error: still running", &options);
    check_with("P = PATERN/LINEAR, (0, 0), (1, 1), 50000 $$ error: still running", &options);
}
