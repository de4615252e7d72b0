//! Every form of CIRCLE. One is listed as its centre, its axis and its radius.

use super::check;
use super::points_and_lines::ARCH;

#[test]
fn circles_about_a_centre() {
    check(
        "P = POINT/1, 2, 9; OTHER = CIRCLE/4, 6, 2
         C1 = CIRCLE/1, 2, 3                            $$ = 1, 2, 0, 0, 0, 1, 3
         C2 = CIRCLE/1, 2, 9, 3                         $$ = 1, 2, 0, 0, 0, 1, 3
         C3 = CIRCLE/CENTER, P, RADIUS, 3               $$ = 1, 2, 0, 0, 0, 1, 3
         C4 = CIRCLE/CENTER, 1, 2, 9, RADIUS, 3         $$ = 1, 2, 0, 0, 0, 1, 3
         C5 = CIRCLE/CENTER, 1, 2, RADIUS, 3            $$ = 1, 2, 0, 0, 0, 1, 3
         C6 = CIRCLE/CENTER, P, TANTO, (LINE/0, 6, 1, 6)    $$ = 1, 2, 0, 0, 0, 1, 4
         C7 = CIRCLE/CENTER, P, (POINT/4, 6)            $$ = 1, 2, 0, 0, 0, 1, 5
         C8 = CIRCLE/CENTER, P, LARGE, TANTO, OTHER     $$ = 1, 2, 0, 0, 0, 1, 7
         C9 = CIRCLE/CENTER, P, SMALL, TANTO, OTHER     $$ = 1, 2, 0, 0, 0, 1, 3
         CA = CIRCLE/CENTER, (4, 5.5), SMALL, TANTO, OTHER  $$ = 4, 5.5, 0, 0, 0, 1, 1.5",
    );
}

#[test]
fn circles_through_points() {
    check(
        "A = POINT/0, 0; B = POINT/8, 0
         C1 = CIRCLE/A, B, (POINT/0, 6, 2)              $$ = 4, 3, 0, 0, 0, 1, 5
         C2 = CIRCLE/YLARGE, A, B, RADIUS, 5            $$ = 4, 3, 0, 0, 0, 1, 5
         C3 = CIRCLE/YSMALL, A, B, RADIUS, 5            $$ = 4, -3, 0, 0, 0, 1, 5
         C4 = CIRCLE/YSMALL, A, B, RADIUS, 4            $$ = 4, 0, 0, 0, 0, 1, 4",
    );
}

#[test]
fn circles_tangent_to_lines() {
    check(
        "X = LINE/XAXIS; RAMP = LINE/0, 0, 3, 4
         C1 = CIRCLE/YLARGE, X, XLARGE, RAMP, RADIUS, 1     $$ = 2, 1, 0, 0, 0, 1, 1
         C2 = CIRCLE/YLARGE, X, YLARGE, RAMP, RADIUS, 2     $$ = -1, 2, 0, 0, 0, 1, 2
         C3 = CIRCLE/XSMALL, RAMP, YSMALL, X, RADIUS, 1     $$ = -2, -1, 0, 0, 0, 1, 1
         C4 = CIRCLE/TANTO, X, XLARGE, (0, 2), RADIUS, 5    $$ = 4, 5, 0, 0, 0, 1, 5
         C5 = CIRCLE/TANTO, X, XSMALL, (0, -8), RADIUS, 5   $$ = -4, -5, 0, 0, 0, 1, 5
         C6 = CIRCLE/TANTO, X, YSMALL, (3, 0), RADIUS, 5    $$ = 3, -5, 0, 0, 0, 1, 5",
    );
}

#[test]
fn circles_tangent_to_circles() {
    check(
        "L = LINE/0, 2, 1, 2; BIG = CIRCLE/0, 0, 6; A = CIRCLE/0, 0, 4; B = CIRCLE/8, 0, 4; D = CIRCLE/8, 0, 6
         C1 = CIRCLE/YLARGE, L, XLARGE, OUT, A, RADIUS, 1   $$ = 4, 3, 0, 0, 0, 1, 1
         C2 = CIRCLE/YLARGE, L, XSMALL, IN, BIG, RADIUS, 1  $$ = -4, 3, 0, 0, 0, 1, 1
         C3 = CIRCLE/YSMALL, L, XLARGE, OUT, (CIRCLE/0, 4, 4), RADIUS, 1    $$ = 4, 1, 0, 0, 0, 1, 1
         C4 = CIRCLE/YLARGE, OUT, A, OUT, B, RADIUS, 1      $$ = 4, 3, 0, 0, 0, 1, 1
         C5 = CIRCLE/YSMALL, OUT, A, IN, D, RADIUS, 1       $$ = 4, -3, 0, 0, 0, 1, 1
         C6 = CIRCLE/YLARGE, IN, BIG, IN, D, RADIUS, 1      $$ = 4, 3, 0, 0, 0, 1, 1
         C7 = CIRCLE/YSMALL, IN, A, IN, B, RADIUS, 9        $$ = 4, -3, 0, 0, 0, 1, 9",
    );
}

#[test]
fn a_circle_between_a_line_and_a_tabulated_curve() {
    check(&format!(
        "{ARCH}L = LINE/-1, 0, -1, 1
         C1 = CIRCLE/TANTO, L, XLARGE, ARCH, YLARGE, (0.2, 2), RADIUS, 1    $$ = 0, 3, 0, 0, 0, 1, 1
         C2 = CIRCLE/TANTO, L, XLARGE, ARCH, YSMALL, (0.2, 2), RADIUS, 1    $$ = 0, 1, 0, 0, 0, 1, 1"
    ));
}

#[test]
fn circles_that_do_not_exist() {
    check(
        "X = LINE/XAXIS; A = CIRCLE/0, 9, 1
         C1 = CIRCLE/0, 0, -1                               $$ error: a radius cannot be negative
         C2 = CIRCLE/(0, 0), (1, 1), (3, 3)                 $$ error: the three points lie in a line
         C3 = CIRCLE/YLARGE, (0, 0), (8, 0), RADIUS, 3      $$ error: more than a diameter apart
         C4 = CIRCLE/YLARGE, X, YSMALL, (LINE/0, 2, 1, 2), RADIUS, 1    $$ error: the lines are parallel
         C5 = CIRCLE/TANTO, X, XLARGE, (0, 5), RADIUS, 2    $$ error: more than a diameter from the line
         C6 = CIRCLE/YLARGE, X, XLARGE, OUT, A, RADIUS, 1   $$ error: touches both the line and the circle
         C7 = CIRCLE/XLARGE, OUT, A, OUT, (CIRCLE/0, 0, 1), RADIUS, 1   $$ error: touches both circles",
    );
}
