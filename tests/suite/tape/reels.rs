//! LEADER, TMARK, BREAK and `--max-length`.

use super::{iso, posted, punch, read, reels};
use crate::support::{Row, cl_text, moves, pipe, pipe_in};
use cltape::geom::Vec3;

fn blanks<'a>(rows: impl Iterator<Item = &'a u8>) -> usize {
    rows.take_while(|&&row| row == 0).count()
}

/// Each reel's text, with ` | ` between its blocks.
fn texts(images: &[Vec<u8>]) -> Vec<String> {
    images.iter().map(|image| read(image).lines().collect::<Vec<_>>().join(" | ")).collect()
}

#[test]
fn the_sample_makes_two_bendix_reels() {
    let text = posted("bendix3", "two-reels");
    let (images, outcome) = reels("--code eia --leader 1 --strict", &text);
    assert!(outcome.messages.contains("reel 2 of 2: part-2.tape"), "{outcome:?}");
    let ends: Vec<_> = images.iter().map(|image| (blanks(image.iter()), blanks(image.iter().rev()))).collect();
    assert_eq!(ends, [(250, 10), (250, 70)]);
    let blocks = text.replace("\n\n", "\n").split_whitespace().collect::<Vec<_>>().join(" | ");
    let (first, second) = blocks.split_at(blocks.find("M02").unwrap() + 3);
    assert_eq!(texts(&images), [first, &second[3..]]);
    assert_eq!(pipe("tape-punch --code eia --leader 1", &text).bytes, images.concat());
    assert_eq!(punch("--code eia --leader 1 --reel 2", &text), images[1]);
    pipe("tape-punch --reel 3", &text).refused("there is no reel 3");
}

#[test]
fn inside_a_reel_leader_is_blank_tape_and_tmark_a_rewind_stop_where_the_control_has_one() {
    let path = cl_text("FROM/0,0,0; RAPID; GOTO/25.4,0,0; LEADER/2; TMARK; RAPID; GOTO/0,0,0");
    let image = |machine| pipe(&format!("apt-post --machine {machine} | tape-punch --leader 0"), &path);
    let gap = "\0".repeat(20);
    assert_eq!(image("bendix3").bytes, iso(&format!("%\nN1G00X+10000F2000\n{gap}%\nN2G00X-10000F2000\nN3M02\n")));
    let (fanuc, wanted) = (image("fanuc"), iso(&format!("(LEADER 2)\n{gap}(TMARK)\n")));
    assert!(fanuc.bytes.windows(wanted.len()).any(|rows| rows == wanted));
    assert!(fanuc.messages.contains("this TMARK is not punched"), "{fanuc:?}");
    assert_eq!(read(&fanuc.bytes).matches('%').count(), 2);
}

#[test]
fn after_break_a_fanuc_reel_sets_everything_up_again() {
    let (images, _) = reels("--strict --leader 0", &posted("fanuc", "two-reels"));
    let texts = texts(&images);
    assert!(texts[0].ends_with("M9 | M5 | (BREAK) | M0 | M30 | %"), "{texts:?}");
    let opening = "G20 | G17 | G40 | G80 | G90 | G94 | G54 | G99 | S1100 | G0 X5.25 Y0.75 | G0 G43 H1 Z2. | G0 F4.";
    assert!(texts[1].starts_with("% | O1000 (") && texts[1].contains(opening), "{texts:?}");
    assert_eq!(images.iter().map(|image| blanks(image.iter())).collect::<Vec<_>>(), [240, 240]);
}

#[test]
fn a_profile_with_reels_and_comments_has_its_own_opening_on_each() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("old.toml"), "extends = 'fanuc'\nformat.reels = true\n").unwrap();
    let path = cl_text("FROM/0,0,0; RAPID; GOTO/1,0,0; BREAK; LEADER/3; RAPID; GOTO/2,0,0");
    let (images, _) = reels("--leader 0", &pipe_in(folder.path(), "apt-post --machine old.toml", path).text());
    let texts = texts(&images);
    assert!(texts[0].ends_with("(BREAK) | M30 | %") && texts[1].starts_with("% | O1000"), "{texts:?}");
    assert_eq!(blanks(images[1].iter()), 30);
}

#[test]
fn a_break_that_cannot_be_carried_out_leaves_one_reel() {
    for (text, words) in [
        ("G0 X1\n(BREAK)\nG0 X2\nM0\nG0 X3\nM30\n", ""),
        ("(A)\nM2\nG0 X1\nM2\n", "follows the end of the program"),
        ("M98 P2\nM30\nO2\nG0 X1\nM99\n", ""),
        ("G41 D1\nG1 X1 F9\n(BREAK)\nM0\nX2\nM30\n", "cutter compensation is on"),
        ("G68 X0 Y0 R9\nG0 X1\n(BREAK)\nM0\nX2\nM30\n", "line 1 has code whose effect"),
        (&posted("heidenhain", "two-reels"), "only a stop"),
    ] {
        let (images, outcome) = reels("", text);
        assert!(images.len() == 1 && outcome.messages.contains(words), "{outcome:?}");
    }
}

/// Each reel is run by itself on a fresh control. Together they must make the moves of the whole, and no others.
#[test]
fn reels_that_are_cut_to_length_run_in_turn() {
    for (machine, sample, inches) in [
        ("bendix3", "bracket", 130),
        ("fanuc", "flange", 40),
        ("haas", "bracket", 36),
        ("linuxcnc", "flange", 45),
        ("grbl", "flange", 70),
    ] {
        let text = posted(machine, sample);
        let (images, outcome) = reels(&format!("--max-length {inches} --leader 1 --tv --title T"), &text);
        assert!(images.len() > 2 && images.iter().all(|image| image.len() <= inches * 10), "{machine} {outcome:?}");
        let (mut run, mut at) = (Vec::<Row>::new(), Vec3::zeros());
        for image in images {
            let flag = if text.starts_with('%') { "" } else { "--no-rewind-stop" };
            let from = if machine == "bendix3" { format!("--from {},{},{}", at.x, at.y, at.z) } else { String::new() };
            let stages = format!("tape-punch --read {flag} | nc-read --strict --machine {machine} {from}");
            let again = pipe(&format!("{stages} | apt-post --machine linuxcnc"), &image);
            assert!(again.status == 0 && !again.messages.contains("spindle off"), "{machine}: {}", again.messages);
            run.extend(moves(&stages, &image));
            at = run.last().unwrap().tip;
        }
        let whole = moves(&format!("nc-read --machine {machine}"), &text);
        assert_eq!(travel(run), travel(whole), "{machine}");
    }
}

/// The moves that have some length, to a millionth.
fn travel(mut rows: Vec<Row>) -> Vec<String> {
    rows.dedup_by(|next, last| (next.tip - last.tip).norm() < 1e-6 && next.arc.is_none() && next.depth.is_none());
    let rounded = |row: &Row| row.tip.map(|length| (length * 1e6).round() as i64);
    rows.iter()
        .map(|row| format!("{} {:?} {:?} {:?}", row.kind, rounded(row), row.feed, row.arc.map(|arc| arc.2)))
        .collect()
}

#[test]
fn a_reel_ends_with_the_tool_retracted_if_it_can() {
    let pass = |y| format!("G0 X0. Y{y}.\nG1 Z-1. F50.\n{}G0 Z5.\n", "X10.\nX20.\n".repeat(6));
    let text = format!("G21 G90\nS900 M3\nM8\nG0 Z5.\n{}{}M30\n", pass(1), pass(2));
    let (images, _) = reels("--leader 0 --max-length 18 --strict", &text);
    let texts = texts(&images);
    assert!(texts[0].ends_with("X20. | G0 Z5. | G0 X0. Y2. | M9 | M5 | M2"), "{texts:?}");
    assert!(texts[1].starts_with("% | G21 | G90 | S900 M3 | M8 | G0 X0. Y2. | G0 Z5. | G0 F50. | G1 Z-1. F50."));
}

#[test]
fn a_long_cut_is_split_with_a_warning_but_never_where_that_would_damage_the_part() {
    let program =
        |start: &str, block: &str| format!("G21 G90\nS900 M3\nG0 X0. Y0. Z1.\n{start}\n{}M30\n", block.repeat(25));
    let (images, outcome) = reels("--leader 0 --max-length 20", &program("G1 Z-1. F50.", "X1.\nX2.\n"));
    assert!(outcome.messages.contains("reel 1 ends with the tool in a cut"), "{outcome:?}");
    assert!(texts(&images)[1].contains(" Y0. | G1 Z-1. F50. | G1 F50. | X"), "{:?}", texts(&images));
    for (start, block, words) in [
        ("G41 D1 G1 X1. F50.", "X1.\nX2.\n", "cutter compensation is on"),
        ("G84 Z-5. R1. F50.", "X1.\nX2.\n", "a canned cycle is on"),
        ("G1 F50.", "Z-1.\nZ-2.\n", "no safe place"),
        ("G2 X2. I1. F50.", "X0. I-1.\nX2. I1.\n", "no safe place"),
        ("M98 P7", "G0 X1.\nG0 X2.\n", "line 4 jumps"),
    ] {
        let (images, outcome) = reels("--leader 0 --max-length 20", &program(start, block));
        outcome.refused(words);
        assert!(images.is_empty());
    }
    reels("--max-length 20", "M2\n").1.refused("its leader, opening and trailer take 24.2 inches");
}

#[test]
fn a_reel_left_from_a_longer_tape_is_pointed_out() {
    let folder = tempfile::tempdir().unwrap();
    let punch = |reels: usize| pipe_in(folder.path(), "tape-punch -o a.tape", "G00X1\nM02\n".repeat(reels)).messages;
    assert!(!punch(3).contains("warning"));
    assert!(punch(2).contains("a-3.tape is not part of this tape"));
}
