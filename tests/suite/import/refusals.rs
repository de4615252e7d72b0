//! Files that are refused, and the lines that the errors name.

use super::*;
use crate::support::cl_text;
use cltape::cl::Records;
use cltape::import::Importer;

#[track_caller]
fn refused_at(text: &str, line: usize, words: &str) {
    let outcome = pipe("cl-import --units mm | apt-post --machine linuxcnc --feed 1", text);
    outcome.refused(words);
    assert!(
        outcome.bytes.is_empty() && outcome.messages.contains(&format!("standard input:{line}")),
        "{}",
        outcome.messages
    );
}

#[test]
fn an_arc_of_unknown_sense_names_the_flag() {
    for circle in ["CIRCLE/0,0,0,0,0,1,10", "CIRCLE/0,0,0,0,0,1,10,0.06,0.5,6,0"] {
        refused_at(&cl_text(&format!("GOTO/10,0,0; {circle}; GOTO/0,10,0; GOTO/-5,10,0")), 3, "--dialect");
    }
    // The straight move after the arc ends on its circle too.
    refused_at(&cl_text("GOTO/10,0,0; CIRCLE/0,0,0,0,0,1,10,0.06,0.5,6,0; GOTO/0,10,0; GOTO/-10,0,0"), 3, "--dialect");
    let imitation = "$$ HYPERMILL\n$$-> CUTTER / 6\nGOTO/10,0,0\nCIRCLE/0,0,0,0,0,1,10\nGOTO/0,10,0\nFINI";
    refused_at(imitation, 4, "--dialect");
}

#[test]
fn the_wrong_dialect_shows_in_arcs_that_double_back() {
    let corner = "GOTO/10,-5,0\nGOTO/10,0,0\nCIRCLE/0,0,0,0,0,1,10\nGOTO/0,10,0\n";
    warns(&nx(&corner.repeat(2)), "check --dialect");
    assert_eq!(pipe("cl-import --strict", creo(&corner.repeat(2))).status, 0);
}

#[test]
fn units_lead_the_stream_wherever_printed_text_has_them() {
    for first in ["COOLNT/ON", "GOTO/0,0,0"] {
        let text = format!("$$ CLTAPE TEXT 1\n{first}\nUNITS/MM\nGOTO/25.4,0,0\nFINI\n");
        let path = crate::support::moves("cl-transform --units inch", text);
        crate::support::near(path.last().unwrap().tip, [1.0, 0.0, 0.0], 1e-12);
    }
}

#[test]
fn a_blank_line_does_not_continue_a_statement() {
    pipe("cl-print", catia("GOTO  /1,2,  $\n   \n3")).refused("this has 2");
}

#[test]
fn a_colour_code_does_not_hide_a_move() {
    for head in ["", "$$ CLTAPE TEXT 1\n$$ LINE 1\n"] {
        let read = pipe("cl-import", format!("{head}UNITS/MM\nFROM/0,0,0\n\x1b[32mGOTO/1,2,3\nGOTO/5,5,5\nFINI\n"));
        assert!(read.status == 1 && read.messages.contains("colour code"), "{}", read.messages);
    }
}

#[test]
fn whatever_might_move_the_tool_is_understood_or_refused() {
    for (statement, words) in [
        ("CALSUB / 1", "may move the tool"),
        ("DEFSUB / 1", "may move the tool"),
        ("BEGIN NURBS_SIEMENS(D=3,F=200);", "may move the tool"),
        ("NURBS/", "may move the tool"),
        ("SET/MODE,INCR", "may move the tool"),
        ("GOTO 1,2,3", "did you mean `GOTO`"),
        ("GOT0/1,2,3", "did you mean `GOTO`"),
        ("TRACUT/1,0,0,5,0,1,0,0,0,0,1,0", "apt-calc"),
        ("ORIGIN/10,0,0,1", "shift of the origin"),
        ("N10 GOTO/1,2,3", "may move the tool"),
        ("POSITION/1,2,3", "may move the tool"),
        ("VERIFY / PNT, 1, 2, 3", "may move the tool"),
        ("X-10", "not a statement"),
        ("G1 X10", "not a statement"),
        ("GOTO/1,2,3,0,0,1,0,0", "this has 8"),
        ("GOTO/1,2,3,4,5,6", "not of unit length"),
        ("GOTO/1,,3", "a number is missing"),
        ("GOTO/1,2,inf", "not a number"),
        ("GOTO/1,2,3e12", "from the origin"),
        ("CYCLE/DRILL,5,2,3,4", "not in a known order"),
        ("CYCLE/THREAD,DEPTH,5,CLEAR,1", "kind of cycle is not known"),
        ("CYCLE/DRILL,RAPTO,2,FEDTO,5,MMPM,90", "FEDTO is negative"),
        ("CYCLE/DEEP,DEPTH,5,CLEAR,1", "pecks"),
        ("FEDRAT/0,MMPM", "more than zero"),
        ("INDIRV/1,0,0\nGOFWD/(CIRCLE/0,0,0,10),ON,(LINE/0,0,0,0,10,0)", "not along it"),
        ("CIRCLE/0,0,0,0,0,1,10\nGOTO/0,11,0", "starts 10 from its centre, and ends 11"),
        ("CIRCLE/0,0,0,0,0,1,9\nGOTO/0,10,0", "its radius is 9"),
        ("MOVARC/0,0,0,0,0,1,10,ANGLE,45\nGOTO/0,10,0", "45 degrees lead to"),
        ("CIRCLE/0,0,0,0,0,1,10\nGOTO/0,10,0,1,0,0", "the tool axis changes"),
    ] {
        refused_at(&creo(&format!("GOTO/10,0,0\n{statement}")), 3 + statement.lines().count(), words);
    }
    refused_at(&creo("CIRCLE/0,0,0,0,0,1,10\nGOTO/0,10,0"), 3, "not known");
    refused_at(&nx("GOTO/0,0,0\nNURBS/\nKNOT/0.5,1\nCNTRL/1,1,1\nCNTRL/2,0,0"), 4, "do not make a cubic");
}

#[test]
fn a_file_cut_at_any_byte_is_refused() {
    let body = "GOTO/10.25,0,0\nMOVARC/0,0,0,0,0,1,10.25,$\nANGLE,90\nGOTO/0,10.25,0";
    let makino = format!("PPRINT/APTCL-SPEC,MAKINO-FF,1\nPPRINT/BEGIN-SECTION,PATH\n{body}\nPPRINT/END-SECTION");
    for text in [
        nx(body),
        creo(body),
        solidworks(body),
        catia(body),
        camworks(body),
        makino,
        cl_text(&format!("PARTNO A; {body}")),
    ] {
        let text = text.trim_end();
        assert_eq!(path(text).len(), 2);
        for end in text.find("GOTO").unwrap()..text.len() {
            let read = Importer::open(&text.as_bytes()[..end], "cut", &Default::default()).and_then(|mut importer| {
                std::iter::from_fn(|| importer.read(&mut Default::default()).transpose()).collect::<Result<Vec<_>, _>>()
            });
            assert!(read.is_err(), "{}", &text[..end]);
        }
    }
}

#[test]
fn a_bare_list_of_points_may_lack_fini_but_not_half_an_arc() {
    warns("GOTO/1,2,3\n", "does not end with FINI");
    refused_at("GOTO/10,0,0\nMOVARC/0,0,0,0,0,1,10,ANGLE,90\n", 2, "no GOTO to end it");
    refused_at("GOTO/10,0,0\nGOTO/1,2,$", 2, "ends in the middle");
    refused_at(&cl_text("GOTO/1,2,3").repeat(2), 4, "more after FINI");
}

#[test]
fn the_wrong_kind_of_file_is_named() {
    for (text, words) in [
        ("PARTNO A\nP1 = POINT/1,2\nGOTO/P1\nFINI", "apt-translate and apt-calc"),
        ("%\nG0 X1 Y2\nG1 X3 F100\n%", "is G-code"),
        ("Dear Sir,\nthe parts are late.", "neither a stream"),
        ("\u{1}\u{2}\u{3}\u{4}\u{5}\u{6}\u{7}\u{8}\u{1}\u{2}\u{3}", "binary file"),
        (" \n", "empty"),
    ] {
        pipe("cl-import", text).refused(words);
    }
}
