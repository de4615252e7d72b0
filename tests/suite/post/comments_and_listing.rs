//! The user's text on the tape, and the operator's listing.

use super::*;

#[test]
fn text_stays_a_comment() {
    let text = "PPRINT MSG, a) G0 Z-9 (50%); \u{e9}t\u{e9}? ~ok! \u{4e2d}";
    for (machine, comment) in [
        ("linuxcnc", "(- MSG, a] G0 Z-9 [50_]_ ete? ~ok! _)"),
        ("grbl", "(- MSG, a] G0 Z-9 [50_]_ ete   ok  _)"),
        ("fanuc", "(- MSG  A  G0 Z-9  50    ETE   OK)"),
        ("heidenhain", "; MSG, a] G0 Z-9 [50_]_ ete?  ok! _"),
    ] {
        let tape = pipe(&format!("apt-post --verify --machine {machine}"), format!("UNITS/MM\n{text}\nFINI")).text();
        assert!(tape.lines().any(|line| line.ends_with(comment)), "{tape}");
    }
    let long = post("grbl", &format!("PPRINT {}; PPRINT LOAD TOOL 9; STOP", "WORD ".repeat(99))).text();
    assert!(long.lines().all(|line| line.len() <= 79) && long.contains("(- LOAD TOOL 9)"));
}

#[test]
fn the_listing_tells_the_operator_everything() {
    let folder = tempfile::tempdir().unwrap();
    let text = cl_text(
        "PARTNO LID; CUTTER/6; LOAD/TOOL,3,TLSET,70; PPRINT MIND THE CLAMP; SPINDL/900; FROM/0,0,5; FEDRAT/50; GOTO/0,0,-20; GOTO/75,0,-20; DELAY/30",
    );
    std::fs::write(folder.path().join("lid.cl"), text).unwrap();
    let tape = pipe_in(folder.path(), "apt-post --machine grbl --listing lid.txt lid.cl", "").text();
    let listing = std::fs::read_to_string(folder.path().join("lid.txt"))
        .unwrap()
        .split(' ')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    let length = format!("Tape length: {} characters", tape.len());
    for line in [
        &*length,
        "Machining time: 2.5 min",
        "X 0 to 75",
        "Z -20 to 5",
        "tool 3, diameter 6, set length 70, by hand",
        "* LOAD TOOL 3",
        "MIND THE CLAMP",
        "X75. 10 GOTO/75,0,-20",
    ] {
        assert!(listing.contains(line), "{line}: {listing}");
    }
}

#[test]
fn a_long_run_of_cuts_gives_the_same_tape_with_a_listing_as_without() {
    // A listing sends every point through all the stages. Some points here round to the one before.
    let points = (0..600)
        .map(|n: i32| format!("GOTO/{},{},{}", f64::from(n / 2) * 0.37 - 50.0, n / 7, f64::from(n % 5 / 3) * -0.0123));
    let points: Vec<String> = points.collect();
    let between = [
        "FEDRAT/200",
        "SEQNO/10,INCR,5",
        "OPSKIP/ON",
        "OPSKIP/OFF",
        "CUTCOM/LEFT,1",
        "CUTCOM/OFF",
        "ORIGIN/5,0,0",
        "STOP",
        "LOADTL/2",
        "RAPID",
    ];
    let body: Vec<String> =
        points.chunks(60).zip(between).map(|(run, word)| format!("{word};{}", run.join(";"))).collect();
    let text = crate::support::cl_text(&format!("LOADTL/1;SPINDL/900,CLW;FROM/0,0,9;{}", body.join(";")));
    let folder = tempfile::tempdir().unwrap();
    for profile in cltape::machine::built_in() {
        let tape = |more: &str| {
            crate::support::pipe_in(folder.path(), &format!("apt-post --machine {} {more}", profile.name()), &text)
        };
        let (plain, listed) = (tape(""), tape("--listing list"));
        assert!(
            (plain.status, &plain.bytes, &plain.messages) == (listed.status, &listed.bytes, &listed.messages),
            "{}",
            profile.name()
        );
        assert!(plain.status == 0 || profile.name() != "linuxcnc", "{}", plain.messages);
    }
}
