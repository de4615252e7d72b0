//! MACRO and CALL.

use super::{check, same_output, visits};
use crate::support::pipe;

#[test]
fn a_default_holds_for_each_call_that_gives_no_value() {
    let snippet = "AT1 = MACRO/X, Y = 2, Z = -1
                 GOTO/X, Y, Z
                 TERMAC
                 CALL/AT1, Z = 5, X = 1
                 CALL/AT1, X = 3 * 2";
    assert_eq!(visits(snippet), [[1.0, 2.0, 5.0], [6.0, 2.0, -1.0]]);
}

#[test]
fn a_name_in_a_default_is_the_programs_and_never_a_variable() {
    let snippet = "M = MACRO/A = B, B = 2, C = B
                 GOTO/A, B, C
                 TERMAC
                 B = 7
                 CALL/M
                 CALL/M, B = 3";
    assert_eq!(visits(snippet), [[7.0, 2.0, 7.0], [7.0, 3.0, 7.0]]);
}

#[test]
fn a_variable_stands_for_any_word() {
    same_output(
        "M = MACRO/VERB, KIND, SIDE, LIST, FLUID, ANSWER
         ANSWER = KIND/SIDE, INTOF, (LINE/XAXIS), LIST(2)
         COOLNT/FLUID
         VERB/ANSWER
         TERMAC
         RESERV/C, 2; C(2) = CIRCLE/0, 0, 3
         CALL/M, VERB = FROM, KIND = POINT, SIDE = XSMALL, LIST = C, FLUID = MIST, ANSWER = P
         GOTO/P",
        "COOLNT/MIST\nFROM/-3,0,0\nGOTO/-3,0,0",
    );
}

#[test]
fn a_name_is_passed_by_name_and_anything_else_by_value() {
    check(
        "DOUBLE = MACRO/N
         N = 2 * N; LAST = N
         TERMAC
         X = 3; RESERV/A, 1; A(1) = 4
         CALL/DOUBLE, N = X
         Y = X                  $$ = 6
         CALL/DOUBLE, N = (X)
         Y = 100 * LAST + X     $$ = 1206
         CALL/DOUBLE, N = A(1)
         Y = A(1)               $$ = 8",
    );
}

#[test]
fn macros_call_each_other_and_keep_their_own_labels_and_variables() {
    let snippet = "INNER = MACRO/N, Y
                 I = 0
                 1) I = I + 1; GOTO/I, Y, N; IF (I - N) 1, 2, 2
                 2) TERMAC
                 OUTER = MACRO/N
                 J = 0
                 1) J = J + 1; CALL/INNER, N = N, Y = J; IF (J - N) 1, 2, 2
                 2) TERMAC
                 CALL/OUTER, N = 2";
    assert_eq!(visits(snippet), [[1.0, 1.0, 2.0], [2.0, 1.0, 2.0], [1.0, 2.0, 2.0], [2.0, 2.0, 2.0]]);
}

#[test]
fn a_macro_may_call_itself_as_deep_as_the_limit() {
    let factorial = "F = MACRO/N\nIF (N) 2, 2, 1\n1) CALL/F, N = N - 1\nP = P * N\n2) TERMAC\nP = 1\nCALL/F, N = 6\n";
    check(&format!("{factorial}Q = P $$ = 720"));
    pipe("apt-translate --max-depth 6", format!("{factorial}FINI")).refused("macro calls are nested 6 deep");
    check("M = MACRO\nCALL/M $$ error: nested 200 deep\nTERMAC\nCALL/M");
}

#[test]
fn an_error_in_a_macro_shows_the_calls_that_led_to_it() {
    let program = "ROOT = MACRO/A
R = SQRTF(A)
TERMAC
LEG = MACRO/H
CALL/ROOT, A = H * H - 9
TERMAC
CALL/LEG, H = 5
CALL/LEG, H = 2
FINI";
    let outcome = pipe("apt-translate", program);
    outcome.refused("a negative number has no square root");
    let places = ["<stdin>:2:5", "2 | R = SQRTF(A)", "^^^^^^^^", "5 | CALL/ROOT", "8 | CALL/LEG, H = 2"];
    let found = places.map(|text| outcome.messages.find(text));
    assert!(found[0].is_some() && found.is_sorted(), "{}", outcome.messages);
    assert_eq!(outcome.messages.matches("in the macro called here").count(), 2);
}

#[test]
fn a_bad_call_is_refused() {
    check(
        "HOLE = MACRO/X, Y = 0
         GOTO/X, Y, 0
         TERMAC
         CALL/HOLE                  $$ error: this call gives `X` no value
         CALL/HOLE, X = 1, Z = 2    $$ error: its variables are X, Y
         CALL/HOLE, X = 1, X = 2    $$ error: `X` is given twice
         CALL/HOLE, 1, 2            $$ error: expected variable=value
         CALL/HOLES, X = 1          $$ error: did you mean `HOLE`?
         HOLE/1                     $$ error: run it with CALL/HOLE
         CALL/HOLE, X = 1, GOTO/1, 2, 3     $$ error: nothing can follow CALL",
    );
    check("M = MACRO/W\nW/ON $$ error: `W` stands for a number here\nTERMAC\nCALL/M, W = 3");
}

#[test]
fn a_bad_definition_gives_one_error() {
    check("M = MACRO/A $$ error: the macro `M` has no TERMAC\nGOTO/A, 0, 0");
    check("TERMAC $$ error: this TERMAC has no MACRO");
    check("M = MACRO/A, A $$ error: in the list twice\nX = A\nTERMAC\nCALL/M, A = 1");
    check("MACRO/M, A $$ error: write NAME = MACRO/\nX = A\nTERMAC\nCALL/M, A = 1");
    check("M = MARCO/A $$ error: did you mean `MACRO`?\nX = A\nTERMAC\nCALL/M, A = 1");
    check("M = MICRO/2 $$ error: `MICRO` is not defined");
    check("M = MACRO\nN = MACRO $$ error: cannot be defined inside another\nTERMAC");
    check("M = MACRO\nTERMAC\nM = MACRO $$ error: defined twice\nTERMAC");
}
