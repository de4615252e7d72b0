//! What names stand for: nested definitions, CANON, OBTAIN, PRINT, ZSURF and REFSYS.

use super::{check, visits};
use crate::support::pipe;

#[test]
fn a_definition_can_be_nested_with_or_without_a_name() {
    check(
        "P = POINT/INTOF, (L = LINE/(0, 2), (5, 2, 1)), (LINE/(POINT/3, 0), PERPTO, L)  $$ = 3, 2, 0
         M = L      $$ = 0, -1, 0, -2",
    );
}

#[test]
fn geometry_is_defined_once_unless_the_program_asks_otherwise() {
    check(
        "P = POINT/1, 1
         P = POINT/2, 2             $$ error: `P` is defined twice
         P = 3                      $$ error: `P` is defined twice
         OBTAIN, POINT/P, P         $$ error: `P` is defined twice
         P = POINT/CANON, 4, 4, 4   $$ = 4, 4, 4
         REDEF/ON
         P = POINT/5, 5             $$ = 5, 5, 0
         CANON/OFF
         P = POINT/6, 6             $$ error: REDEF/ON",
    );
    let twice = pipe("apt-translate", "P = POINT/1, 1\nP = POINT/2, 2\nFINI");
    twice.refused("first defined here");
}

#[test]
fn minor_words_and_commands_may_be_names_but_types_may_not() {
    check(
        "CENTER = POINT/1, 2; RADIUS = 3; PITCH = 8
         C = CIRCLE/CENTER, CENTER, RADIUS, RADIUS  $$ = 1, 2, 0, 0, 0, 1, 3
         P = POINT/1, PITCH / 2                     $$ = 1, 4, 0
         LINE = 4                                   $$ error: is a type of geometry",
    );
}

#[test]
fn canon_gives_a_form_whole_or_changes_some_of_another() {
    check(
        "C = CIRCLE/CANON, 1, 2, 3, 0, 0, 1, 4  $$ = 1, 2, 3, 0, 0, 1, 4
         D = CIRCLE/C, CANON, , 7, , , , , 0.5  $$ = 1, 7, 3, 0, 0, 1, 0.5
         C = CIRCLE/C, CANON, -1                $$ = -1, 2, 3, 0, 0, 1, 4
         V = VECTOR/CANON, 0, 0, 2              $$ = 0, 0, 2
         L = LINE/CANON, 0.6, 0.8, 0, 2         $$ = 0.6, 0.8, 0, 2
         F = PLANE/CANON, 0, 0, 2, 6            $$ = 0, 0, 1, 3 $$ warning: not of unit length
         M = MATRIX/CANON, 1, 0, 0, 5, 0, 1, 0, 6, 0, 0, 1, 7   $$ = 1, 0, 0, 5, 0, 1, 0, 6, 0, 0, 1, 7
         P = POINT/CANON, 1, 2                  $$ error: POINT/CANON,x,y,z
         Q = POINT/C, CANON, 1                  $$ error: expected a POINT to copy
         W = VECTOR/V, CANON, , , , 1           $$ error: has only 3 numbers",
    );
}

#[test]
fn obtain_names_the_numbers_of_a_canonical_form() {
    check(
        "C = CIRCLE/1, 2, 5; RESERV/N, 4
         OBTAIN, CIRCLE/C, X, Y, , , , , R
         P = POINT/X, Y, R                  $$ = 1, 2, 5
         OBTAIN/PLANE/(PLANE/0, 3, 4, 10), N(ALL)
         Q = POINT/N(2, THRU, 4)            $$ = 0.6, 0.8, 2
         OBTAIN, POINT/C, A                 $$ error: this is a CIRCLE, not a POINT
         OBTAIN, POINT/P, B, D, E, F        $$ error: has only 3 numbers
         OBTAIN/P, G, H                     $$ error: OBTAIN,POINT/P1,X,Y,Z
         S = POINT/A, B, G",
    );
}

#[test]
fn print_lists_values_on_standard_error() {
    let listed = |snippet: &str| pipe("apt-translate", format!("B = 1 / 4; A = POINT/1, 2\n{snippet}\nFINI")).messages;
    assert_eq!(listed("TITLES Sizes\nPRINT/2, B, A, 2 * B"), "Sizes\nB = 0.25\nA = POINT/1, 2, 0\n0.5\n");
    assert_eq!(listed("PRINT/3, ALL"), "A = POINT/1, 2, 0\nB = 0.25\n");
    assert_eq!(listed("PRINT/ON\nC = 3\nPRINT/OFF\nD = 4"), "C = 3\n");
    assert_eq!(listed("RESERV/E, 3; E(2) = 5\nPRINT/3, E(ALL)"), "E(2) = 5\n");
    check("PRINT/3, Q $$ warning: nothing to print");
}

#[test]
fn zsurf_gives_its_height_to_points_made_in_plan() {
    check(
        "C = CIRCLE/2, 0, 7, 1
         ZSURF/(PLANE/-1, 0, 1, 10)
         P1 = POINT/1, 5                            $$ = 1, 5, 11
         P2 = POINT/1, 5, 0                         $$ = 1, 5, 0
         P3 = POINT/CENTER, C                       $$ = 2, 0, 12
         P4 = POINT/C, ATANGL, 0                    $$ = 3, 0, 13
         P5 = POINT/XSMALL, INTOF, (LINE/XAXIS), C  $$ = 1, 0, 11
         P6 = POINT/RTHETA, XYPLAN, 2, 0            $$ = 2, 0, 0
         A = PATERN/ARC, C, 0, 180, CLW, 2          $$ = (3, 0, 13) (1, 0, 11)
         ZSURF/0, 0, 2, -3
         P7 = POINT/1, 1                            $$ = 1, 1, -1.5
         P8 = P1                                    $$ = 1, 5, 11
         ZSURF/NOMORE
         P9 = POINT/1, 1                            $$ = 1, 1, 0
         ZSURF/1, 0, 0, 2                           $$ error: a vertical plane gives no Z",
    );
    assert_eq!(visits("ZSURF/4\nGOTO/1, 2"), [[1.0, 2.0, 4.0]]);
}

#[test]
fn refsys_converts_geometry_that_is_read_under_another_system() {
    check(
        "BASE = POINT/10, 3, 0
         REFSYS/(MATRIX/XYROT, 90, TRANSL, 10, 0, 1)
         P = POINT/1, 2, 3; V = VECTOR/1, 0, 0; L = LINE/YAXIS; C = CIRCLE/1, 0, 2; N = 5
         ROW = PATERN/LINEAR, P, V, 2
         LOCAL = BASE       $$ = 3, 0, -1
         REFSYS/(MATRIX/TRANSL, 8, 0, 0)
         P1 = P             $$ = 0, 1, 4
         REFSYS/NOMORE
         P2 = P             $$ = 8, 1, 4
         V2 = V             $$ = 0, 1, 0
         L2 = L             $$ = 0, 1, 0, 0
         C2 = C             $$ = 10, 1, 1, 0, 0, 1, 2
         ROW2 = ROW         $$ = (8, 1, 4) (8, 2, 4)
         N2 = N             $$ = 5
         REFSYS/(MATRIX/SCALE, 0)   $$ error: flattens space",
    );
}

#[test]
fn a_circle_that_refsys_has_tilted_gives_a_warning_in_a_plane_construction() {
    check(
        "REFSYS/(MATRIX/YZROT, 30); C = CIRCLE/2, 0, 1; REFSYS/NOMORE
         P = POINT/CENTER, C    $$ = 2, 0, 0 $$ warning: not vertical",
    );
}
