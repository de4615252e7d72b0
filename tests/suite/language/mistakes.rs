//! What a beginner gets wrong, and what is said about it.

use super::check;
use crate::support::pipe;

/// Checks a snippet that may use these names.
#[track_caller]
fn check_part(snippet: &str) {
    check(&format!("P1 = POINT/0, 0; P2 = POINT/4, 0; L1 = LINE/P1, P2; C1 = CIRCLE/0, 0, 2\n{snippet}"));
}

#[test]
fn all_independent_errors_come_in_one_run_and_follow_on_errors_in_none() {
    check_part(
        "L2 = LINE/P1, P7               $$ error: `P7` is not defined; did you mean `P1`?
         P3 = POINT/INTOF, L1, L2
         C2 = CIRCLE/CENTER, P3, RADIUS, (1     $$ error: this bracket is never closed
         FROM/P7
         GO/TO, C2
         R = 1 / 0                      $$ error: divides by zero
         CUTTER/2 * R
         GOTO/SQRTF(-1), LOGF(0), 0     $$ error: square root $$ error: logarithm
         GOLFT/L1, PAST, WALL           $$ error: `WALL` is not defined",
    );
}

#[test]
fn a_message_shows_the_file_the_line_and_the_place() {
    let outcome = pipe("apt-translate", "L1 = LINE/XAXIS\nGO/TO, L7\nFINI");
    outcome.refused("error: `L7` is not defined; did you mean `L1`?\n --> <stdin>:2:8\n");
    assert!(outcome.messages.contains("2 | GO/TO, L7\n  |        ^^\n"), "{}", outcome.messages);
}

#[test]
fn a_mistake_gives_one_message_and_no_tape() {
    let outcome =
        pipe("apt-translate | apt-calc | apt-post --machine bendix3", "FROM/0,0,0\nGOTO/1,1,1,5\nGOTO/Q\nFINI");
    outcome.refused("`Q` is not defined");
    assert!(outcome.bytes.is_empty());
}

#[test]
fn missing_punctuation_is_named() {
    check_part(
        "GOTO P2                        $$ error: a / is missing after GOTO
         P3 = POINT 1, 1                $$ error: a / is missing after POINT
         P4 = POINT(1, 1)               $$ error: a / is missing after POINT
         P5 POINT/1, 1                  $$ error: an = is missing before POINT
         L2 = LINE/P3, P5
         L3 = LINE/P1 P2                $$ error: is a comma missing?
         TLLFT GOLFT/L1, PAST, C1       $$ error: a comma is missing between TLLFT and GOLFT
         POINT/1, 1                     $$ error: write NAME = POINT/
         P6 = 1, 2                      $$ error: geometry starts with its type
         A = 2 (3 + 4)                  $$ error: an operator, such as *
         B = 1 + 2)                     $$ error: never opened
         C2 = CIRCLE/CENTER, P1,        $$ error: goes on to the next line ends with $
              RADIUS, 2
         N10 GOTO/P2                    $$ error: APT has no line numbers
         RAPID P2                       $$ error: RAPID takes no arguments
         RAPID/P2                       $$ error: RAPID takes no arguments",
    );
}

#[test]
fn other_languages_comments_are_named() {
    for line in ["# roughing", "// roughing", "* roughing", "(roughing)", "! roughing", "now the rough pass"] {
        check(&format!("{line} $$ error: omments start with $"));
    }
    pipe("apt-translate", "RAPID $ to the start\nGOTO/1,1,1\nFINI").refused("a single $ joins these lines");
}

#[test]
fn unknown_characters_are_named() {
    check(
        "A = 2 ^ 3          $$ error: a power is written with **
         B = 1.5\"          $$ error: `\"` has no meaning
         C = 30°            $$ error: angles are in degrees
         GRÖSSE = 3         $$ error: the letters A to Z
         D = 1O             $$ error: a letter O where a number has a zero
         E = 2 * PI         $$ error: write PI = 3.14159265
         \u{1b}[31mF = 1    $$ error: colour codes",
    );
}

#[test]
fn what_is_valid_but_likely_a_typo_gives_a_warning() {
    check(
        "P = POINT/1, 2 5       $$ = 1, 25, 0 $$ warning: read as the one number 25
         Q = POINT/1, 2 -3      $$ = 1, -1, 0 $$ warning: is a comma missing?
         R = POINT/1, 2 - 3, (4 -1)     $$ = 1, -1, 3
         FEDRAT = 10            $$ warning: the command is written FEDRAT/
         THICK = 0.25
         S = POINT/0, 0, -THICK $$ = 0, 0, -0.25",
    );
}

#[test]
fn a_command_is_not_taken_for_a_coordinate_nor_a_coordinate_for_a_command() {
    check(
        "CUTTER/0.5
         GOTO/1, 2, CUTTER / 2      $$ error: `CUTTER` has no value
         GOTO/1, 2, 3, RAPID        $$ error: RAPID is a command, and cannot stand here",
    );
}

#[test]
fn a_misspelt_word_is_guessed() {
    check_part(
        "P3 = PONT/1, 2                         $$ error: did you mean `POINT`?
         A = PATTERN/LINEAR, P1, P2, 3          $$ error: did you mean `PATERN`?
         C2 = CIRCLE/CENTRE, P1, RADIUS, 1      $$ error: did you mean `CENTER`?
         L2 = LINE/P2, PERTO, L1                $$ error: did you mean `PERPTO`?
         L3 = LINE/P2, LEFT, TANGENT, C1        $$ error: did you mean `TANTO`?
         GOLEFT/L1, PAST, C1                    $$ error: did you mean `GOLFT`?
         GOTO/P9                                $$ error: defined before the statement that uses it
         P9 = POINT/1, 1",
    );
}

#[test]
fn a_mismatch_lists_the_forms_and_points_to_the_nearest() {
    check_part(
        "P3 = POINT/1                   $$ error: POINT/INTOF,line,line
         P4 = POINT/INTOF, L1, C1       $$ error: a word may be missing: POINT/side,INTOF,line,circle
         L2 = LINE/P2, TANTO, C1        $$ error: a word may be missing: LINE/point,LEFT|RIGHT,TANTO,circle
         C2 = CIRCLE/P1, 2              $$ error: a word may be missing: CIRCLE/CENTER,point,RADIUS,radius
         GOTO/TO, L1                    $$ error: write GO/TO,L1
         GO/P2                          $$ error: GO/[stop,]surface
         GOFWD/L1, PAST, P2             $$ error: there is no form GOFWD/line,PAST,point",
    );
}

#[test]
fn a_last_cut_needs_its_check_surface() {
    check_part("GOFWD/L1    $$ error: this cut has no check surface");
}
