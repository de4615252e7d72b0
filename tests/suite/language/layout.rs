//! How statements are written down.

use super::{check, same_output, statements, tips, visits};
use crate::support::pipe;

#[test]
fn case_and_blanks_mean_nothing() {
    assert_eq!(visits("corner_Point 1 = Po int / 1 . 5,\t- 2\n  g o t o/CORNER_POINT1"), [[1.5, -2.0, 0.0]]);
}

#[test]
fn numbers_have_several_spellings() {
    check(
        "A = 12.        $$ = 12
         A = +.25       $$ = 0.25
         A = 007        $$ = 7
         A = 1.5E2      $$ = 150
         A = 25.e-2     $$ = 0.25
         3E1 = 4        $$ = 4
         B = 1E-3       $$ error: a number with an exponent needs a decimal point
         C = 1.2.3      $$ error: `1.2.3` is not a number
         D = 1.E999     $$ error: is not a number that can be used",
    );
}

#[test]
fn a_dollar_continues_a_statement_and_two_start_a_comment() {
    let snippet = "GOTO/1, $ the rest of this line is a remark, GOTO/7
                 $$ so is this line, and a blank one changes nothing

                 2, 3$
                 4 $$ the number is 34 $
                 GO$
                 TO/5, 6, 7";
    assert_eq!(visits(snippet), [[1.0, 2.0, 34.0], [5.0, 6.0, 7.0]]);
}

#[test]
fn a_file_cannot_end_in_a_continuation() {
    pipe("apt-translate", "GOTO/1, 2, $\n").refused("the file ends in the middle of this statement");
}

#[test]
fn commas_join_commands_and_semicolons_separate_statements() {
    same_output(
        "FROM/0,0,1; X = 2; RAPID, GOTO/X,0,1, FEDRAT/5, GOTO/X,0,0",
        "FROM/0,0,1\nRAPID\nGOTO/2,0,1\nFEDRAT/5\nGOTO/2,0,0",
    );
}

#[test]
fn labels_are_words_or_numbers() {
    let snippet = "JUMPTO/007\nGOTO/1,1,1\n7) JUMPTO/2b\nGOTO/2,2,2\n2B) PPRINT HERE\nlast) GOTO/3,3,3";
    assert_eq!(visits(snippet), [[3.0, 3.0, 3.0]]);
}

#[test]
fn fixed_field_words_keep_their_text_as_written() {
    let said = statements("PARTNO Cam, 2 off $\n  pprint Turn it; clamp it\nREMARK GOTO/1\nINSERTG54\nINSERT/'M01'");
    for line in ["PARTNO Cam, 2 off $", "PPRINT Turn it; clamp it", "INSERT G54", "INSERT M01"] {
        assert!(said.contains(&line.to_owned()), "{line}: {said:?}");
    }
    assert!(!said.concat().contains("GOTO"));
}

#[test]
fn a_name_may_start_like_a_fixed_field_word() {
    assert_eq!(visits("INSERT_R = 1\n  REMARKS = 2\nLETTERS = 3\nGOTO/INSERT_R, REMARKS, LETTERS"), [[1.0, 2.0, 3.0]]);
}

#[test]
fn a_comment_after_insert_gives_a_warning() {
    pipe("apt-translate --strict", "INSERT G54 $$ the vice\nFINI")
        .refused("all of `G54 $$ the vice` goes to the machine");
}

#[test]
fn columns_73_to_80_of_a_deck_are_sequence_numbers() {
    let full = format!("GOTO/4,5,{:>63}", 6);
    let cards = ["FROM/0,0,0", "GOTO/1,2,$", "3", &full, "FINI"];
    let deck: String = cards.iter().zip(1..).map(|(card, n)| format!("{card:72}{:08}\n", 10 * n)).collect();
    assert_eq!(tips(&deck), [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
}

#[test]
fn other_long_lines_are_read_to_their_end() {
    assert_eq!(visits(&format!("GOTO/1,2,{:>70}", 35)), [[1.0, 2.0, 35.0]]);
    // A table whose last column lies across column 72, or just beyond it, is no deck.
    for width in [65, 69] {
        assert_eq!(visits(&format!("GOTO/1,2,{:>width$}\n", 1250).repeat(5)), [[1.0, 2.0, 1250.0]; 5]);
    }
}

#[test]
fn files_from_other_systems_are_read_alike() {
    let program = "\u{feff}FROM/0,0,0\r\nGOTO/\u{2212}1,\u{a0}2,$\r\n3\r\nFINI\r\n\u{1a}";
    assert_eq!(tips(program), [[-1.0, 2.0, 3.0]]);
}

#[test]
fn units_are_inches_unless_stated() {
    same_output("FROM/1,2,3", "UNITS/INCHES\nFROM/1,2,3");
    assert!(statements("FEDRAT/100\nunits/mm").contains(&"FEDRAT/100,MMPM".to_owned()));
    check(
        "FROM/0, 0, 0
         UNITS/MM       $$ error: the program is in inches already
         UNITS/METRIC   $$ error: UNITS/MM|INCHES",
    );
}

#[test]
fn synonyms_are_given_in_either_order() {
    let snippet = "SYN/PT, POINT, GOTO, GT, RT, SQRTF\nSYN/GOTO, GT, TP, PT\nP = TP/RT(9), 1\nGT/P\nGOTO/(PT/2, 2)";
    assert_eq!(visits(snippet), [[3.0, 1.0, 0.0], [2.0, 2.0, 0.0]]);
}

#[test]
fn a_synonym_cannot_take_over_a_meaning() {
    check(
        "P1 = POINT/1, 2
         SYN/GOTO, FROM     $$ error: `FROM` has a meaning already
         SYN/P1, POINT      $$ error: `P1` has a meaning already
         SYN/AA, BB         $$ error: neither `AA` nor `BB` is a word of APT
         SYN/PT             $$ error: SYN takes pairs",
    );
}

#[test]
fn fini_ends_the_program() {
    pipe("apt-translate", "FROM/0,0,0\n").refused("the program ends without FINI");
    pipe("apt-translate", "$$ nothing\n").refused("the part program is empty");
    pipe("apt-translate --strict", "FINI\nGOTO/1,1,1\n").refused("comes after FINI");
    check("FINI, GOTO/1, 1, 1   $$ error: nothing can follow FINI");
}
