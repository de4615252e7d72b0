//! `--verify`.

use super::*;
use crate::support::seeded;
use cltape::diag::Log;
use cltape::import::Importer;
use proptest::prelude::*;
use std::io::Cursor;

const JOB: &str = "FROM/1,2,30; LOADTL/3; SPINDL/1200; COOLNT/ON; CYCLE/DEEP,RAPTO,2,FEDTO,-7,STEP,3,MMPM,45; GOTO/11.111,4,0; GOTO/23,4,0; CYCLE/OFF;
    RAPID; GOTO/40,2,2; FEDRAT/120; GOTO/40,2,-1; CUTCOM/LEFT,6; GOTO/44.567,5,-1; MOVARC/44.567,5.3,-1,0,0,1,0.3,ANGLE,90; GOTO/44.867,5.3,-1;
    DELAY/0.25; CUTCOM/OFF; GOTO/44.867,9,-1; RAPID; GOTO/44.867,9,30";

/// Posts, changes the tape, and verifies that. Returns the tape as it was posted, and whether the changed one passed.
fn verified(machine: &str, text: &str, change: impl Fn(&mut Vec<u8>)) -> (String, bool) {
    let (mut options, mut log, mut tape) = (cltape::post::Options::default(), Log::default(), vec![]);
    (options.machine, options.proof) = (cltape::machine::load(machine, &mut log).ok(), true);
    let mut input = Importer::open(text.as_bytes(), "job", &Default::default()).unwrap();
    let posted = cltape::post::post(&mut input, &options, &mut tape, &mut log).unwrap();
    let as_posted = String::from_utf8(tape.clone()).unwrap();
    change(&mut tape);
    (
        as_posted,
        cltape::verify::verify(posted.proof.unwrap(), &posted.profile, &mut Cursor::new(tape), &mut log).is_ok(),
    )
}

/// Where the last digit of each number is that says where the tool goes, how fast, or with what.
fn last_digits(tape: &str) -> Vec<usize> {
    let mut found = vec![];
    let mut start = 0;
    for line in tape.split_inclusive('\n') {
        let idle = ["G53", "G28", "M91", "SUPA", "G64", "PGM", "(", ";", "CYCL DEF 200", "CYCL DEF 9.0", "Q210"]
            .iter()
            .any(|word| line.contains(word));
        // A length that is called up beside a retract is called up again before the tool moves.
        let idle = idle || tape[..start].ends_with("SUPA Z0 D0\n") || tape[start..].starts_with("G43 H4\nG53");
        // The stream has no speed for a rapid.
        let counts = |c: char| "XYZABCIJKRQPFSTHD".contains(c) && !idle && !(c == 'F' && line.contains("G00"));
        for (at, _) in line.char_indices().filter(|&(_, c)| counts(c)) {
            let number = line[at + 1..].trim_start_matches(|c: char| c.is_ascii_digit() || "+-.=".contains(c));
            found.extend(
                line[at..line.len() - number.len()].rfind(|c: char| c.is_ascii_digit()).map(|digit| start + at + digit),
            );
        }
        start += line.len();
    }
    found
}

#[test]
fn one_wrong_digit_is_caught_on_every_machine() {
    for machine in MACHINES {
        let tilted = machine.contains("xyzac") || machine.contains("umc");
        let text = cl_text(&format!(
            "{JOB}{}",
            if tilted { "; LOADTL/4; RAPID; GOTO/9,9,9,0.6,0,0.8; GOTO/9,12,9,0.6,0.001,0.8" } else { "" }
        ));
        let (tape, passes) = verified(machine, &text, |_| ());
        let digits = last_digits(&tape);
        assert!(passes && digits.len() > 25, "{machine}");
        let line = |at: usize| &tape[tape[..at].rfind('\n').map_or(0, |n| n + 1)..at + 1];
        let missed = digits.into_iter().filter(|&at| {
            verified(machine, &text, |tape| tape[at] = if tape[at] == b'9' { b'8' } else { tape[at] + 1 }).1
        });
        assert_eq!(missed.map(line).collect::<Vec<_>>(), [""; 0], "{machine}");
    }
}

#[test]
fn a_lost_block_or_a_wrong_code_is_caught() {
    for (from, to) in [
        ("G3", "G2"),
        ("M3", "M4"),
        ("M8\n", ""),
        ("G41", "G42"),
        ("G83", "G81"),
        ("X23.\n", ""),
        ("G1 Z-1.", "G0 Z-1."),
        ("M30\n%\n", ""),
        ("G21", "G20"),
    ] {
        let change = |tape: &mut Vec<u8>| *tape = String::from_utf8_lossy(tape).replacen(from, to, 1).into_bytes();
        let (tape, passes) = verified("fanuc", &cl_text(JOB), change);
        assert!(tape.contains(from) && !passes, "{from}");
    }
}

#[test]
fn odd_but_lawful_holes_prove_themselves() {
    for statements in [
        "SPINDL/900; CYCLE/BRKCHP,STEP,2,RAPTO,1,FEDTO,-7,MMPM,80; GOTO/3,3,0; GOTO/3,3,0; GOTO/3,3,0; GOTO/9,3,0",
        "SPINDL/900; CYCLE/DEEP,STEP,2,RAPTO,1,FEDTO,-7,MMPM,80; GOTO/3,3,0; GOTO/3,3,2",
        "SPINDL/900; SPINDL/OFF; CYCLE/BORE,DRAG,RAPTO,2,FEDTO,-5,MMPM,80; GOTO/3,3,0; GOTO/9,3,0",
    ] {
        let outcome = post("haas", &format!("FROM/0,0,9; {statements}"));
        assert_eq!(outcome.status, 0, "{}", outcome.messages);
    }
}

#[test]
fn a_tape_of_increments_that_starts_at_a_hole_proves_itself() {
    let text = "UNITS/INCHES\nSPINDL/900,CLW\nCYCLE/DRILL,RAPTO,1,FEDTO,-2,IPM,9\nGOTO/4,0,0\nGOTO/5,0,0\nFINI\n";
    let (tape, proved) = verified("bendix3", text, |_| ());
    assert!(proved && tape.contains("G00Z+10000") && tape.contains("G01Z-30000"), "{tape}");
}

#[test]
fn a_later_from_that_turns_the_tool_is_not_taken_for_a_fault() {
    let text = "UNITS/MM\nFROM/0,0,9\nRAPID\nGOTO/20,0,30,0,0.6,0.8\nFROM/70,0,0,0,0,1\nRAPID\nGOTO/70,0,9\nFINI\n";
    assert!(verified("linuxcnc-xyzac", text, |_| ()).1);
}

#[test]
fn what_the_input_only_implies_proves_itself() {
    for (machine, statements) in [
        ("bendix3", "FROM/0,0,500\nFROM/1,0,0"),
        ("haas", "LOADTL/1\nCUTCOM/LENGTH,7\nGOTO/1,0,10\nGOTO/9,9,9"),
        ("fanuc", "FROM/0,0,50\nFRAME/1,0,0,3,0,1,0,3,0,0,1,0\nCYCLE/DRILL,RAPTO,1,FEDTO,-6\nGOTO/5,0,0"),
        ("grbl", "CYCLE/DRILL,RAPTO,1,FEDTO,-5,MMPM,40\nGOTO/7,7,0\nCYCLE/OFF\nGOTO/20,7,1"),
    ] {
        let stages = format!("apt-post --machine {machine} --feed 100 --verify");
        let posted = crate::support::pipe(&stages, format!("$$ CLTAPE TEXT 1\nUNITS/MM\n{statements}\nFINI\n"));
        assert!(posted.status == 0 && !posted.messages.contains("--verify"), "{}", posted.messages);
    }
}

#[test]
fn a_profile_that_writes_the_wrong_thing_gives_no_tape() {
    let outcome = post("extends = 'fanuc'\nblocks.retract = 'G91 G28 Z0.'\n", JOB);
    outcome.refused("the tape is withheld");
    assert!(outcome.bytes.is_empty() && outcome.messages.contains("of the tape is `"));
}

fn statement() -> impl Strategy<Value = String> {
    let point = || [-40.0..40.0f64, -40.0..40.0, -9.0..9.0].prop_map(|[x, y, z]| format!("{x:.4},{y:.4},{z:.4}"));
    let kinds = [
        "DRILL",
        "DRILL,DWELL,0.3",
        "DEEP,STEP,3",
        "DEEP,STEP,4,2",
        "BRKCHP,STEP,2",
        "TAP",
        "BORE",
        "BORE,DRAG",
        "BORE,NODRAG",
        "MILL",
    ];
    let words = [
        "LOADTL/2",
        "LOAD/TOOL,5,MANUAL",
        "SELCTL/8",
        "STOP",
        "OPSTOP",
        "BREAK",
        "COOLNT/MIST",
        "COOLNT/OFF",
        "AIR/ON",
        "SPINDL/700,CCLW",
        "SPINDL/1500,CLW",
        "FEDRAT/333.3",
        "FEDRAT/0.07,MMPR; FEDRAT/90,MMPM",
        "DELAY/0.4",
        "RETRCT",
        "GOHOME",
        "TRANS/3,4,1",
        "ORIGIN/1,1,0,0,0,30",
        "OPSKIP/ON",
        "OPSKIP/OFF",
        "SEQNO/10,INCR,10",
        "SET/RAPFED,900",
        "SET/TLCHG,70,70,60",
        "MCHTOL/0.02",
        "INSERT M110",
        "CUTCOM/OFF",
        "PPRINT (NOTE)",
        "TMARK",
    ];
    prop_oneof![
        point().prop_map(|point| format!("GOTO/{point}")),
        point().prop_map(|point| format!("RAPID; GOTO/{point}")),
        point().prop_map(|point| format!("CUTCOM/RIGHT; GOTO/{point}")),
        (0..3usize, 0.01..20.0f64, 1.0..800.0f64, any::<bool>(), any::<bool>()).prop_map(
            |(normal, radius, degrees, backwards, rises)| {
                let (sin, cos) = (if backwards { -degrees } else { degrees }).to_radians().sin_cos();
                let turned = |mut point: [f64; 3]| {
                    point.rotate_right((normal + 1) % 3);
                    point.map(|part| part.to_string()).join(",")
                };
                let (start, axis) =
                    (turned([radius, 0.0, 0.0]), turned([0.0, 0.0, if backwards { -1.0 } else { 1.0 }]));
                format!(
                    "GOTO/{start}; MOVARC/0,0,0,{axis},{radius},ANGLE,{degrees}; GOTO/{}",
                    turned([radius * cos, radius * sin, f64::from(u8::from(rises))])
                )
            }
        ),
        (
            prop::sample::select(kinds.to_vec()),
            prop::sample::select(vec!["", ",RTRCTO,AUTO", ",RTRCTO,12"]),
            point(),
            point()
        )
            .prop_map(|(kind, back, a, b)| format!(
                "CYCLE/{kind},RAPTO,2,FEDTO,-8.5,MMPM,70{back}; GOTO/{a}; GOTO/{b}; CYCLE/OFF; RAPID; GOTO/0,0,20"
            )),
        prop::sample::select(words.to_vec()).prop_map(String::from),
        prop::sample::select(words.to_vec()).prop_map(String::from),
    ]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_program_proves_itself_on_any_machine(machine in prop::sample::select(MACHINES.to_vec()), statements in prop::collection::vec(statement(), 1..12)) {
        let outcome = post(machine, &format!("CLRSRF/25; SPINDL/900; FEDRAT/200; FROM/0,0,30; {}", statements.join("; ")));
        prop_assert!(outcome.status == 0, "{}", outcome.messages);
    }
}
