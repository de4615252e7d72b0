//! Files that carry only a few of their system's marks.

use super::*;
use crate::support::cl_text;

#[test]
fn solidworks_is_known_by_its_unit_unless_something_is_unlike_it() {
    let text = "UNIT/MM\nINSERT/Stock X220.\nGOTO/10.,0,0\nCIRCLE/0,0,0,0,0,1.\nGOTO/0,10.,0\nGOTO/1.,1.,1.,1.,0,0\nGOTO/2.,2.,2.\nFINI";
    assert_eq!(path(text)[1..], [ANTICLOCKWISE, "feed 1,1,1 axis 1,0,0", "feed 2,2,2"]);
    assert_eq!(only("PPRINT", text), ["PPRINT Stock X220."]);
    pipe("cl-import", text.replace("0,0,1.", "0,0,1.,10.")).refused("--dialect");
    assert_eq!(only("INSERT", "UNIT/MM\nINSERT G54\nFINI"), ["INSERT G54"]);
}

#[test]
fn creo_is_known_by_its_machine_or_its_decimals() {
    let arc = "CIRCLE / 0, 0, 0, 0, 0, 1, 10; GOTO / 0, 10, 0";
    for start in ["MACHIN / UNCX01, 1; GOTO / 10, 0, 0", "GOTO / 10.0000000000, 0.0000000000, -0.0000000000"] {
        assert_eq!(path(&cl_text(&format!("{start}; {arc}")))[1], ANTICLOCKWISE);
        pipe("cl-import", cl_text(&format!("$$ HYPERMILL; {start}; {arc}"))).refused("--dialect");
    }
    pipe("cl-import", cl_text(&format!("GOTO / 10, 0, 0; {arc}"))).refused("--dialect");
}

#[test]
fn catia_is_known_by_its_padded_goto_and_one_more_sign() {
    assert_eq!(path("CYCLE/DRILL, 12.0, 2.0\nGOTO  / 1, 2, 3\nCYCLE/OFF\nEND"), ["hole 1,2,3 depth 12"]);
    assert_eq!(only("UNITS", "TLAXIS/ 0, 0, 1\nGOTO  / 1, 2, 3\nEND"), ["UNITS/MM"]);
    assert_eq!(only("UNITS", "GOTO  / 1, 2, 3\nEND"), ["UNITS/INCHES"]);
}

#[test]
fn camworks_is_known_by_its_box_or_its_cycles() {
    let turned = "BOX/ 0,0,0,9,9,9; TLAXIS/ 0,-1,0; ROTABL/ 1.570796,AAXIS,TABLE,CCLW; GOTO/ 1,2,3";
    assert_eq!(only("ROT", &cl_text(turned)), ["ROTATE/AAXIS,INCR,90"]);
    pipe("cl-import", cl_text(&turned.replace("1.570796", "0"))).refused("no ROTABL");
    let bore = cl_text("CYCLE/ BORE G99,12,DRILLING,0,0,MMPM,90,2,25 40; GOTO/ 1,2,3");
    assert_eq!(path(&bore), ["hole 1,2,3 depth 12"]);
}

#[test]
fn fusion_is_known_by_any_two_marks() {
    assert_eq!(only("LOADTL", &cl_text("PARTNO/'A'; LOADTL/3, 0, 50, 13")), ["LOADTL/3,ADJUST,13"]);
}

#[test]
fn nx_may_end_with_fini_and_warns_of_moves_outside_an_operation() {
    assert_eq!(path("TOOL PATH/A\nGOTO/1,2,3\nFINI"), ["feed 1,2,3"]);
    warns("PAINT/PATH\nGOTO/1,2,3\n", "may have been cut short");
    warns(&(nx("") + "GOTO/1,2,3\n"), "may have been cut short");
}

#[test]
fn no_statement_is_taken_for_the_heading_of_an_nx_listing() {
    let headed = |lines: &str| format!("{lines}\n{}", nx("GOTO/1,2,3"));
    assert_eq!(path(&headed("=====\nDate  2/3/2020 10:11\nNode name\tpc\nCurrent work part  a.prt")), ["feed 1,2,3"]);
    assert_eq!(only("INSERT", &headed("INSERT G54 G90 G17")), ["INSERT G54 G90 G17"]);
    assert_eq!(only("PPRINT N", &headed("PPRINT Note: use new jaws")), ["PPRINT Note: use new jaws"]);
    pipe("cl-import", headed("G01 X1 Y2")).refused("not a statement");
}
