//! RESERV and subscripts.

use super::check;

const SQUARES: &str = "RESERV/A, 6; A(1) = 1; A(2) = 4; A(3) = 9; A(4) = 16; A(5) = 25; A(6) = 36\n";

#[test]
fn a_subscript_is_an_expression_whose_fraction_is_dropped() {
    check(&format!(
        "{SQUARES}
         X = A(2.9)             $$ = 4
         X = A(A(2) + 1)        $$ = 25
         X = A(0.3 / 0.1)       $$ = 9"
    ));
}

#[test]
fn a_range_stands_for_a_list() {
    check(&format!(
        "{SQUARES}
         P = POINT/A(2, THRU, 4)            $$ = 4, 9, 16
         Q = POINT/A(THRU, 2), 7            $$ = 1, 4, 7
         R = POINT/A(4, THRU, ALL)          $$ = 16, 25, 36
         S = POINT/A(1, THRU, 6, INCR, 2)   $$ = 1, 9, 25
         T = POINT/A(ALL, DECR, 2)          $$ = 36, 16, 4
         U = POINT/A(1, THRU, 3, INCR, -1)  $$ = 9, 4, 1
         V = VECTOR/A(ALL)                  $$ = 15, 21, 27
         W = POINT/A(5, THRU, 3), 0         $$ = 25, 0, 0 $$ warning: holds only `A(5)`"
    ));
}

#[test]
fn arrays_hold_geometry_and_take_their_size_first_or_last() {
    check(
        "N = 2; RESERV/2, P; RESERV/L, N + 1
         P(1) = POINT/0, 3; P(2) = POINT/5, 3
         L(3) = LINE/P(ALL)     $$ = 0, -1, 0, -3",
    );
}

#[test]
fn an_array_may_be_named_like_a_command() {
    check("RESERV/DO, 1, PITCH, 1; PITCH(1) = 2\nDO(1) = 3 $$ = 3");
}

#[test]
fn misuse_of_an_array_is_refused() {
    check(
        "RESERV/A, 3, B, 3, C, 3; N = 1
         A(0) = 1               $$ error: has elements 1 to 3, and no element 0
         A(4) = 1               $$ error: no element 4
         A = 1                  $$ error: `A` is an array, and needs a subscript
         A(1, 2) = 1            $$ error: these subscripts are not understood
         A(ALL) = 1             $$ error: only one element
         X = B(2)               $$ error: `B(2)` is not defined
         P = POINT/C(ALL, INCR, 0)  $$ error: cannot be zero
         D(1) = 1               $$ error: RESERV/D,10
         RESERV/A, 5            $$ error: reserved twice
         RESERV/N, 5            $$ error: `N` has a value already
         RESERV/E, 1000001      $$ error: from 1 to 1000000
         RESERV/F               $$ error: pairs of a name and a size",
    );
}
