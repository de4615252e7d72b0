//! Every form of PATERN.

use super::check;

#[test]
fn linear_patterns() {
    check(
        "P = POINT/1, 1, 2; V = VECTOR/3, 4, 0
         A = PATERN/LINEAR, P, (POINT/5, 1, 0), 3           $$ = (1, 1, 2) (3, 1, 1) (5, 1, 0)
         B = PATERN/LINEAR, P, V, 3                         $$ = (1, 1, 2) (4, 5, 2) (7, 9, 2)
         C = PATERN/LINEAR, P, V, INCR, 2, AT, 10           $$ = (1, 1, 2) (7, 9, 2) (13, 17, 2)
         D = PATERN/LINEAR, P, V, INCR, 10, -5              $$ = (1, 1, 2) (7, 9, 2) (4, 5, 2)
         E = PATERN/LINEAR, P, V, INCR, 10, INCR, 2, AT, 5  $$ = (1, 1, 2) (7, 9, 2) (10, 13, 2) (13, 17, 2)
         F = PATERN/LINEAR, P, V, 1                         $$ = (1, 1, 2)",
    );
}

#[test]
fn arc_patterns() {
    check(
        "C = CIRCLE/5, 0, 2
         A = PATERN/ARC, C, 0, 180, CCLW, 3             $$ = (7, 0, 0) (5, 2, 0) (3, 0, 0)
         B = PATERN/ARC, C, 0, 180, CLW, 3              $$ = (7, 0, 0) (5, -2, 0) (3, 0, 0)
         D = PATERN/ARC, C, 270, 90, CCLW, 3            $$ = (5, -2, 0) (7, 0, 0) (5, 2, 0)
         E = PATERN/ARC, C, 90, CLW, INCR, 90, 180      $$ = (5, 2, 0) (7, 0, 0) (3, 0, 0)
         F = PATERN/ARC, C, 90, CCLW, INCR, 2, AT, 90   $$ = (5, 2, 0) (3, 0, 0) (5, -2, 0)",
    );
}

#[test]
fn an_arc_pattern_can_go_a_full_turn_or_more() {
    check(
        "C = CIRCLE/0, 0, 2
         A = PATERN/ARC, C, 0, 360, CCLW, 3     $$ = (2, 0, 0) (-2, 0, 0) (2, 0, 0)
         B = PATERN/ARC, C, 90, 90, CLW, 3      $$ = (0, 2, 0) (0, -2, 0) (0, 2, 0)
         D = PATERN/ARC, C, 0, 540, CCLW, 3     $$ = (2, 0, 0) (0, -2, 0) (-2, 0, 0)
         E = PATERN/ARC, C, 0, 360, CLW, 3      $$ = (2, 0, 0) (-2, 0, 0) (2, 0, 0) $$ warning: IBM APT differs",
    );
}

#[test]
fn the_rows_of_a_grid_alternate() {
    check(
        "ROW = PATERN/LINEAR, (0, 0), (1, 0), 2; UP = VECTOR/0, 2, 0
         A = PATERN/PARLEL, ROW, UP, 3              $$ = (0,0,0) (1,0,0) (1,2,0) (0,2,0) (0,4,0) (1,4,0)
         B = PATERN/PARLEL, ROW, UP, INCR, 2, AT, 3 $$ = (0,0,0) (1,0,0) (1,3,0) (0,3,0) (0,6,0) (1,6,0)
         C = PATERN/PARLEL, ROW, UP, INCR, 1, 4     $$ = (0,0,0) (1,0,0) (1,1,0) (0,1,0) (0,5,0) (1,5,0)
         D = PATERN/PARLEL, ROW, (PATERN/LINEAR, (0, 0), UP, 2)     $$ = (0,0,0) (1,0,0) (1,2,0) (0,2,0)
         E = PATERN/PARLEL, ROW, (PATERN/LINEAR, (1, 3), (1, 0), 2) $$ = (0,0,0) (1,0,0) (1,3,0) (0,3,0)",
    );
}

#[test]
fn a_random_pattern_joins_points_and_patterns() {
    check(
        "ROW = PATERN/LINEAR, (0, 0), (1, 0), 2
         A = PATERN/RANDOM, (POINT/7, 8, 9), ROW, (4, 5)    $$ = (7, 8, 9) (0, 0, 0) (1, 0, 0) (4, 5, 0)",
    );
}

#[test]
fn patterns_that_do_not_exist() {
    check(
        "P = POINT/0, 0; V = VECTOR/1, 0, 0; ROW = PATERN/LINEAR, P, V, 1001
         A = PATERN/LINEAR, P, V, 2.5               $$ error: must be a whole number
         B = PATERN/LINEAR, P, V, 1000001           $$ error: from 1 to 1000000
         C = PATERN/PARLEL, ROW, V, 1000            $$ error: from 1 to 1000000 points
         D = PATERN/LINEAR, P, V, INCR              $$ error: INCR must be followed by steps
         E = PATERN/RANDOM, P, V                    $$ error: expected a point or a pattern
         F = PATERN/PARLEL, ROW, (PATERN/LINEAR, (5, 5), V, 2)  $$ error: must share their first or last point",
    );
}
