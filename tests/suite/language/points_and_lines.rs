//! Every form of POINT and LINE. A line is listed as `a, b, 0, d`, where ax + by = d.

use super::check;

/// An arch that is symmetric about X = 0, so that it is level at its crown, (0, 2).
pub const ARCH: &str = "ARCH = TABCYL/NOZ, SPLINE, -4, 0, -2, 1.5, 0, 2, 2, 1.5, 4, 0\n";

#[test]
fn points_by_coordinates() {
    check(
        "P1 = POINT/1, -2, 3                    $$ = 1, -2, 3
         P2 = POINT/1, -2                       $$ = 1, -2, 0
         P3 = POINT/P1                          $$ = 1, -2, 3
         P4 = POINT/RTHETA, XYPLAN, 2, 150      $$ = -1.73205081, 1, 0
         P5 = POINT/THETAR, XYPLAN, 150, 2      $$ = -1.73205081, 1, 0
         P6 = POINT/RTHETA, YZPLAN, 2, 30       $$ = 0, 1.73205081, 1
         P7 = POINT/RTHETA, ZXPLAN, 2, 30       $$ = 1, 0, 1.73205081",
    );
}

#[test]
fn points_at_intersections() {
    check(
        "C = CIRCLE/1, 1, 5; D = CIRCLE/9, 1, 5; L = LINE/0, 4, 1, 4
         P1 = POINT/INTOF, L, (LINE/0, 0, 1, 2)                 $$ = 2, 4, 0
         P2 = POINT/XLARGE, INTOF, L, C                         $$ = 5, 4, 0
         P3 = POINT/XSMALL, INTOF, C, L                         $$ = -3, 4, 0
         P4 = POINT/YLARGE, INTOF, C, D                         $$ = 5, 4, 0
         P5 = POINT/YSMALL, INTOF, D, C                         $$ = 5, -2, 0
         P6 = POINT/YLARGE, INTOF, (LINE/0, 6, 1, 6), C         $$ = 1, 6, 0
         P7 = POINT/XSMALL, INTOF, L, (ELLIPS/CENTER, (0, 0), 10, 5, 0)             $$ = -6, 4, 0
         P8 = POINT/INTOF, (PLANE/1, 1, 1, 6), (PLANE/0, 1, 1, 5), (PLANE/0, 0, 1, 3)   $$ = 1, 2, 3",
    );
}

#[test]
fn points_of_circles_patterns_and_curves() {
    check(&format!(
        "{ARCH}C = CIRCLE/1, 1, 2; ROW = PATERN/LINEAR, (0, 0, 1), (6, 3, 1), 4
         P1 = POINT/CENTER, C                                   $$ = 1, 1, 0
         P2 = POINT/C, ATANGL, -60                              $$ = 2, -0.73205081, 0
         P3 = POINT/ROW, 3                                      $$ = 4, 2, 1
         P4 = POINT/INTOF, (LINE/0, 1.5, 1, 1.5), ARCH, (3, 1)  $$ = 2, 1.5, 0
         P5 = POINT/INTOF, (LINE/0, 1.5, 1, 1.5), ARCH, (-3, 1) $$ = -2, 1.5, 0
         P6 = POINT/ROW, 5                                      $$ error: from 1 to 4, not 5"
    ));
}

#[test]
fn points_that_do_not_exist() {
    check(
        "C = CIRCLE/0, 0, 2; L = LINE/XAXIS; F = PLANE/0, 0, 1, 0
         P1 = POINT/INTOF, L, (LINE/0, 1, 5, 1)             $$ error: the lines are parallel
         P2 = POINT/XLARGE, INTOF, (LINE/0, 2.5, 1, 2.5), C $$ error: misses the circle by 0.5
         P3 = POINT/XLARGE, INTOF, C, (CIRCLE/0, 0.5, 1)    $$ error: the circles do not meet
         P4 = POINT/YLARGE, INTOF, L, C                     $$ error: YLARGE does not tell the two
         P5 = POINT/INTOF, F, F, L                          $$ error: no one point in common",
    );
}

#[test]
fn lines_through_two_points_have_their_normal_to_the_right() {
    check(
        "L1 = LINE/0, 5, 4, 8                       $$ = 0.6, -0.8, 0, -4
         L2 = LINE/4, 8, 1, 0, 5, 2                 $$ = -0.6, 0.8, 0, 4
         L3 = LINE/(POINT/0, 5, 9), (POINT/4, 8)    $$ = 0.6, -0.8, 0, -4
         L4 = LINE/XAXIS                            $$ = 0, 1, 0, 0
         L5 = LINE/YAXIS                            $$ = 1, 0, 0, 0",
    );
}

#[test]
fn lines_by_angle_or_slope() {
    check(
        "P = POINT/0, 5; BASE = LINE/(0, 0), ATANGL, 15
         L1 = LINE/P, ATANGL, 60                    $$ = -0.8660254, 0.5, 0, 2.5
         L2 = LINE/P, SLOPE, 0.75, XAXIS            $$ = -0.6, 0.8, 0, 4
         L3 = LINE/P, ATANGL, 30, YAXIS             $$ = 0.8660254, 0.5, 0, 2.5
         L4 = LINE/P, SLOPE, 0.75, YAXIS            $$ = 0.8, 0.6, 0, 3
         L5 = LINE/P, ATANGL, 45, BASE              $$ = -0.8660254, 0.5, 0, 2.5
         L6 = LINE/P, SLOPE, 1, BASE                $$ = -0.8660254, 0.5, 0, 2.5
         L7 = LINE/SLOPE, 0.75, INTERC, 5           $$ = -0.6, 0.8, 0, 4
         L8 = LINE/SLOPE, 0.75, INTERC, XAXIS, 5    $$ = -0.6, 0.8, 0, -3
         L9 = LINE/ATANGL, 60, INTERC, YAXIS, 5     $$ = -0.8660254, 0.5, 0, 2.5",
    );
}

#[test]
fn lines_from_lines_and_planes() {
    check(
        "L = LINE/SLOPE, 0.75, INTERC, 5; P = POINT/5, 0
         L1 = LINE/P, PARLEL, L             $$ = -0.6, 0.8, 0, -3
         L2 = LINE/P, PERPTO, L             $$ = -0.8, -0.6, 0, -4
         L3 = LINE/PARLEL, L, YLARGE, 1     $$ = -0.6, 0.8, 0, 5
         L4 = LINE/PARLEL, L, XLARGE, 1     $$ = 0.6, -0.8, 0, -3
         RAMP = PLANE/3, 4, 1, 12; LEVEL = PLANE/0, 0, 1, 2
         L5 = LINE/INTOF, RAMP, LEVEL       $$ = 0.6, 0.8, 0, 2
         L6 = LINE/INTOF, LEVEL, RAMP       $$ = -0.6, -0.8, 0, -2",
    );
}

#[test]
fn tangents_are_left_or_right_as_seen_from_the_first_thing_named() {
    check(
        "C = CIRCLE/5, 0, 3; NEAR = CIRCLE/0, 0, 1; FAR = CIRCLE/5, 0, 4; SMALL1 = CIRCLE/5, 0, 2
         L1 = LINE/(0, 0), LEFT, TANTO, C                       $$ = 0.6, -0.8, 0, 0
         L2 = LINE/(0, 0), RIGHT, TANTO, C                      $$ = 0.6, 0.8, 0, 0
         L3 = LINE/(8, 0), LEFT, TANTO, C                       $$ = -1, 0, 0, -8
         L4 = LINE/LEFT, TANTO, NEAR, LEFT, TANTO, FAR          $$ = 0.6, -0.8, 0, -1
         L5 = LINE/RIGHT, TANTO, NEAR, RIGHT, TANTO, FAR        $$ = 0.6, 0.8, 0, -1
         L6 = LINE/LEFT, TANTO, NEAR, RIGHT, TANTO, SMALL1      $$ = 0.6, 0.8, 0, 1
         L7 = LINE/RIGHT, TANTO, NEAR, LEFT, TANTO, SMALL1      $$ = 0.6, -0.8, 0, 1",
    );
}

#[test]
fn lines_from_a_tabulated_curve() {
    check(&format!(
        "{ARCH}PROBE = POINT/7, 9
         D = DISTF(PROBE, (LINE/(-5, 2), TANTO, ARCH, (0.5, 2)))    $$ = 7
         D = DISTF(PROBE, (LINE/(0, 2), TANTO, ARCH))               $$ = 7
         D = DISTF(PROBE, (LINE/(0, 5), PERPTO, ARCH, (0.5, 2)))    $$ = 7
         D = DISTF((3, 0), (LINE/(0, 2), PERPTO, ARCH))             $$ = 3"
    ));
}

#[test]
fn lines_that_do_not_exist() {
    check(
        "C = CIRCLE/0, 0, 2; F = PLANE/0, 0, 1, 0
         L1 = LINE/1, 1, 0, 1, 1, 5                             $$ error: the same in X and Y
         L2 = LINE/(1, 0), LEFT, TANTO, C                       $$ error: the point is inside the circle
         L3 = LINE/LEFT, TANTO, C, RIGHT, TANTO, (CIRCLE/3, 0, 2)   $$ error: the circles overlap
         L4 = LINE/PARLEL, (LINE/XAXIS), XLARGE, 1              $$ error: choose by another axis
         L5 = LINE/INTOF, F, (PLANE/0, 0, 1, 2)                 $$ error: the planes are parallel",
    );
}
