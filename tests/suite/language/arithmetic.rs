//! Operators and functions.

use super::check;

#[test]
fn operators_have_their_usual_precedence() {
    check(
        "A = 2 + 3 * 4          $$ = 14
         A = (2 + 3) * 4        $$ = 20
         A = 20 - 6 - 4         $$ = 10
         A = 24 / 4 / 2         $$ = 3
         A = 24 / 4 * 2         $$ = 12
         A = 2 * 3 ** 2         $$ = 18
         A = 2 ** -2            $$ = 0.25
         A = 3 * -2             $$ = -6
         A = 1 - A ** 2         $$ = -35
         A = (-2) ** 3          $$ = -8
         A = (B = 5) + B        $$ = 10",
    );
}

#[test]
fn powers_that_ibm_apt_reads_otherwise_give_a_warning() {
    check(
        "A = -3 ** 2            $$ = -9 $$ warning: write -(A**2) or (-A)**2
         A = 2 ** 3 ** 2        $$ = 64 $$ warning: from left to right
         A = -(3 ** 2)          $$ = -9
         A = 2 ** (3 ** 2)      $$ = 512",
    );
}

#[test]
fn an_argument_may_be_any_expression() {
    check(
        "W = 6
         P = POINT/W / 2, W - 1, -W * (1 + 1)   $$ = 3, 5, -12",
    );
}

#[test]
fn functions_of_numbers_work_in_degrees() {
    check(
        "A = ABSF(-2.5)         $$ = 2.5
         A = SQRTF(2.25)        $$ = 1.5
         A = SINF(210)          $$ = -0.5
         A = COSF(-60)          $$ = 0.5
         A = TANF(135)          $$ = -1
         A = ASINF(-0.5)        $$ = -30
         A = ACOSF(-0.5)        $$ = 120
         A = ATANF(SQRTF(3))    $$ = 60
         A = ATAN2F(1, -1)      $$ = 135
         A = ATAN2F(-2, 0)      $$ = -90
         A = EXPF(1)            $$ = 2.71828183
         A = LOGF(2)            $$ = 0.69314718
         A = LOG10F(0.001)      $$ = -3
         A = SQRTF(0.3 - 3 * 0.1)   $$ = 0",
    );
}

#[test]
fn functions_measure_geometry() {
    check(
        "V = VECTOR/2, 3, 6; C = CIRCLE/1, 1, 2; P = POINT/4, 5, 12
         A = LNTHF(V)                                       $$ = 7
         A = LNTHF(POINT/3, 4, 12)                          $$ = 13
         A = DOTF(V, (VECTOR/1, -1, 2))                     $$ = 11
         A = NUMF(PATERN/LINEAR, P, V, INCR, 4, AT, 1)      $$ = 5
         A = ANGLF(C, (POINT/0, 0))                         $$ = 225
         A = ANGLF((POINT/9, 1), C)                         $$ = 0
         A = DISTF(P, (POINT/1, 1, 0))                      $$ = 13
         A = DISTF(P, C)                                    $$ = 3
         A = DISTF((LINE/XAXIS), P)                         $$ = 5
         A = DISTF((LINE/0, 1, 1, 1), (LINE/1, -2, 0, -2))  $$ = 3
         A = DISTF((PLANE/0, 0, 1, 2), (PLANE/0, 0, -2, 3)) $$ = 3.5",
    );
}

#[test]
fn what_has_no_value_is_refused() {
    check(
        "A = 1 / (2 - 2)        $$ error: divides by zero
         B = 0 ** -1            $$ error: divides by zero
         C = (-8) ** 0.5        $$ error: only whole powers
         D = 10 ** 400          $$ error: too large
         E = SQRTF(-1)          $$ error: no square root
         F = LOGF(0)            $$ error: above zero
         G = TANF(270)          $$ error: a right angle has no tangent
         H = ACOSF(1.1)         $$ error: from -1 to 1
         I = ATAN2F(0, 0)       $$ error: has no angle
         J = DISTF((LINE/XAXIS), (LINE/YAXIS))  $$ error: not parallel
         K = SINF(1, 2)         $$ error: there is SINF(angle)
         L = SQRT(4)            $$ error: did you mean `SQRTF`?
         M = (POINT/1, 2) + 1   $$ error: expected a number, but this is a point",
    );
}

#[test]
fn brackets_nest_a_hundred_deep() {
    let nested = |depth: usize| format!("A = {}7{}", "(".repeat(depth), ")".repeat(depth));
    check(&format!("{} $$ = 7\n{} $$ error: nested more than 100 deep", nested(99), nested(5000)));
}
