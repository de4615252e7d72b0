//! Every form of PLANE, VECTOR and MATRIX. A matrix is listed row by row, each row ending in its translation.

use super::check;

#[test]
fn planes() {
    check(
        "P = POINT/1, 2, 3; FLOOR = PLANE/0, 0, 1, 0
         F1 = PLANE/0, -3, 4, 10                        $$ = 0, -0.6, 0.8, 2
         F2 = PLANE/(0, 0, 5), (1, 0, 5), (0, 4, 8)     $$ = 0, -0.6, 0.8, 4
         F3 = PLANE/P, PARLEL, F1                       $$ = 0, -0.6, 0.8, 1.2
         F4 = PLANE/PARLEL, F1, ZLARGE, 1               $$ = 0, -0.6, 0.8, 3
         F5 = PLANE/PARLEL, F1, YLARGE, 0.5             $$ = 0, 0.6, -0.8, -1.5
         F6 = PLANE/P, PERPTO, (VECTOR/4, 0, 3)         $$ = 0.8, 0, 0.6, 2.6
         F7 = PLANE/PERPTO, FLOOR, P, (5, 5, 0)         $$ = 0.6, -0.8, 0, -1
         F8 = PLANE/P, (5, 5, 0), PERPTO, FLOOR         $$ = 0.6, -0.8, 0, -1
         F9 = PLANE/P, PERPTO, F1, FLOOR                $$ = -1, 0, 0, -1",
    );
}

#[test]
fn a_vertical_plane_is_a_line_and_no_other_is() {
    check(
        "P = POINT/INTOF, (PLANE/1, 0, 0, 4), (LINE/XAXIS)      $$ = 4, 0, 0
         Q = POINT/INTOF, (PLANE/1, 0, 1, 4), (LINE/XAXIS)      $$ error: there is no form POINT/INTOF,plane,line",
    );
}

#[test]
fn vectors() {
    check(
        "P = POINT/1, 2, 2; RAMP = PLANE/0, -3, 4, 10
         V1 = VECTOR/0, 3, -4                           $$ = 0, 3, -4
         V2 = VECTOR/1, 1, 1, 2, 4, 8                   $$ = 1, 3, 7
         V3 = VECTOR/P, (POINT/0, 0, 5)                 $$ = -1, -2, 3
         V4 = VECTOR/UNIT, V1                           $$ = 0, 0.6, -0.8
         V5 = VECTOR/UNIT, 8, 6, 0                      $$ = 0.8, 0.6, 0
         V6 = VECTOR/UNIT, P                            $$ = 0.33333333, 0.66666667, 0.66666667
         V7 = VECTOR/-2, TIMES, V1                      $$ = 0, -6, 8
         V8 = VECTOR/3, TIMES, P                        $$ = 3, 6, 6
         V9 = VECTOR/V1, CROSS, V2                      $$ = 33, -4, -3
         VA = VECTOR/V1, PLUS, P                        $$ = 1, 5, -2
         VB = VECTOR/P, MINUS, V1                       $$ = 1, -1, 6
         VC = VECTOR/P, CROSS, (POINT/0, 0, 1)          $$ = 2, -1, 0
         VD = VECTOR/LENGTH, 2, ATANGL, 120, XYPLAN     $$ = -1, 1.73205081, 0
         VE = VECTOR/LENGTH, 2, ATANGL, 120, ZXPLAN     $$ = 1.73205081, 0, -1
         VF = VECTOR/PERPTO, RAMP, POSY                 $$ = 0, 0.6, -0.8
         VG = VECTOR/PARLEL, INTOF, RAMP, (PLANE/1, 0, 0, 0), NEGZ  $$ = 0, -0.8, -0.6
         VH = VECTOR/ATANGL, 15, (LINE/0, 0, 1, 1), XSMALL          $$ = -0.5, -0.8660254, 0",
    );
}

#[test]
fn simple_matrices() {
    check(
        "M1 = MATRIX/1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12  $$ = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
         M2 = MATRIX/TRANSL, 5, 6, 7        $$ = (1, 0, 0, 5) (0, 1, 0, 6) (0, 0, 1, 7)
         M3 = MATRIX/TRANSL, 5, 6           $$ = (1, 0, 0, 5) (0, 1, 0, 6) (0, 0, 1, 0)
         M4 = MATRIX/XYROT, 30              $$ = (0.8660254, -0.5, 0, 0) (0.5, 0.8660254, 0, 0) (0, 0, 1, 0)
         M5 = MATRIX/YZROT, 90              $$ = (1, 0, 0, 0) (0, 0, -1, 0) (0, 1, 0, 0)
         M6 = MATRIX/ZXROT, 90              $$ = (0, 0, 1, 0) (0, 1, 0, 0) (-1, 0, 0, 0)
         M7 = MATRIX/SCALE, 2               $$ = (2, 0, 0, 0) (0, 2, 0, 0) (0, 0, 2, 0)",
    );
}

#[test]
fn in_a_product_the_second_acts_first_except_for_a_written_rotation_and_translation() {
    check(
        "TURN = MATRIX/XYROT, 90; SHIFT = MATRIX/TRANSL, 5, 0, 0
         M1 = MATRIX/TURN, SHIFT                $$ = (0, -1, 0, 0) (1, 0, 0, 5) (0, 0, 1, 0)
         M2 = MATRIX/SHIFT, TURN                $$ = (0, -1, 0, 5) (1, 0, 0, 0) (0, 0, 1, 0)
         M3 = MATRIX/XYROT, 90, SHIFT           $$ = (0, -1, 0, 0) (1, 0, 0, 5) (0, 0, 1, 0)
         M4 = MATRIX/XYROT, 90, TRANSL, 5, 0    $$ = (0, -1, 0, 5) (1, 0, 0, 0) (0, 0, 1, 0)
         M5 = MATRIX/TRANSL, 5, 0, 0, XYROT, 90 $$ = (0, -1, 0, 0) (1, 0, 0, 5) (0, 0, 1, 0)
         M6 = MATRIX/XYROT, 90, YZROT, 90       $$ = (0, 0, 1, 0) (1, 0, 0, 0) (0, 1, 0, 0)
         M7 = MATRIX/SCALE, 2, TRANSL, 5, 0     $$ = (2, 0, 0, 10) (0, 2, 0, 0) (0, 0, 2, 0)
         M8 = MATRIX/INVERS, M7                 $$ = (0.5, 0, 0, -5) (0, 0.5, 0, 0) (0, 0, 0.5, 0)",
    );
}

#[test]
fn matrices_from_geometry() {
    check(
        "A = PLANE/0, 1, 0, 1; B = PLANE/-1, 0, 0, 2; C = PLANE/0, 0, 1, 3
         M1 = MATRIX/A, B, C                    $$ = (0, -1, 0, -2) (1, 0, 0, 1) (0, 0, 1, 3)
         M2 = MATRIX/(POINT/1, 2, 3), (VECTOR/0, 2, 0), (VECTOR/0, 1, 1)  $$ = (0, 0, 1, 1) (1, 0, 0, 2) (0, 1, 0, 3)
         M3 = MATRIX/MIRROR, YZPLAN             $$ = (-1, 0, 0, 0) (0, 1, 0, 0) (0, 0, 1, 0)
         M4 = MATRIX/MIRROR, XYPLAN, ZXPLAN     $$ = (1, 0, 0, 0) (0, -1, 0, 0) (0, 0, -1, 0)
         M5 = MATRIX/MIRROR, (LINE/0, 1, 1, 2)  $$ = (0, 1, 0, -1) (1, 0, 0, 1) (0, 0, 1, 0)
         M6 = MATRIX/MIRROR, C                  $$ = (1, 0, 0, 0) (0, 1, 0, 0) (0, 0, -1, 6)",
    );
}

#[test]
fn planes_vectors_and_matrices_that_do_not_exist() {
    check(
        "F = PLANE/0, 0, 1, 0; V = VECTOR/1, 0, 0; O = POINT/0, 0, 0
         F1 = PLANE/0, 0, 0, 25                 $$ error: normal
         F2 = PLANE/O, (1, 1, 1), (2, 2, 2)     $$ error: the three points lie in a line
         F3 = PLANE/PERPTO, F, O, (0, 0, 4)     $$ error: one is straight above the other
         F4 = PLANE/PARLEL, F, XLARGE, 1        $$ error: XLARGE does not tell
         V1 = VECTOR/UNIT, O                    $$ error: has no length
         V2 = VECTOR/PARLEL, INTOF, F, F, POSX  $$ error: the planes are parallel
         M1 = MATRIX/INVERS, (MATRIX/SCALE, 0)  $$ error: no inverse
         M2 = MATRIX/O, V, V                    $$ error: the vectors are parallel
         M3 = MATRIX/F, (LINE/XAXIS), (LINE/0, 0, 1, 1)     $$ error: perpendicular to one another
         M4 = MATRIX/XYROT, 5, SCALE, 2, TRANSL, 1, 1       $$ error: build a longer product in steps",
    );
}
