//! How every tool behaves in a pipeline: its exit status, its output file, and one message for one mistake.

use crate::support::{cl_text, pipe, pipe_in};
use std::process::{Command, Stdio};

const WHOLE_PIPELINE: &str =
    "apt-translate | apt-calc | cl-transform --translate 1,0,0 | cl-weed | apt-post --machine bendix3";

#[test]
fn a_mistake_in_any_stage_gives_one_message_and_no_tape() {
    for (program, words) in [
        ("FROM/0,0,0\nGOTO/P7\nFINI", "`P7` is not defined"),
        (
            "CUTTER/1\nFEDRAT/5\nFROM/0,0,0\nGOTO/1,0,0\nAUTOPS\nTLON,GOFWD/(LINE/XAXIS),TO,(CIRCLE/5,5,1)\nFINI",
            "never reaches",
        ),
        ("FROM/0,0,0\nGOTO/1,0,0\nFINI", "no feed rate"),
    ] {
        let outcome = pipe(WHOLE_PIPELINE, program);
        outcome.refused(words);
        assert!(outcome.bytes.is_empty());
    }
}

#[test]
fn a_partial_path_can_be_filtered_and_printed_but_never_posted() {
    let program = "FEDRAT/5\nFROM/0,0,0\nGOTO/1,0,0\nAUTOPS\nTLON,GOFWD/(LINE/XAXIS),TO,(CIRCLE/5,5,1)\nFINI";
    let stages = "apt-translate | apt-calc --keep-going | cl-transform --translate 0,7,0 | cl-weed";
    let printed = pipe(&format!("{stages} | cl-print"), program);
    assert!(printed.status == 1 && String::from_utf8_lossy(&printed.bytes).contains("GOTO/5,7,0"));
    pipe("apt-post --machine bendix3", &printed.bytes).refused("stops at a failure");
    let posted = pipe(&format!("{stages} | apt-post --machine bendix3"), program);
    assert!(posted.status == 1 && posted.bytes.is_empty());
}

#[test]
fn a_missing_stage_is_named() {
    let program = "P=POINT/1,2\nFROM/P\nFINI";
    for (stages, words) in [
        ("apt-calc", "apt-translate first"),
        ("apt-post", "apt-translate and apt-calc first"),
        ("apt-translate | cl-print", "put apt-calc after"),
        ("apt-translate | apt-translate", "give it to apt-calc"),
        ("apt-translate | apt-calc | apt-calc", "need no calculating"),
        ("apt-translate | apt-calc | apt-post --machine linuxcnc | cl-weed", "is G-code"),
    ] {
        pipe(stages, program).refused(words);
    }
}

#[test]
fn a_failure_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let tape = || std::fs::read_to_string(folder.path().join("part.tap")).unwrap();
    let post = |text: &str| pipe_in(folder.path(), "apt-post --machine linuxcnc -o part.tap", cl_text(text)).status;
    assert_eq!(post("RAPID; GOTO/1,2,3"), 0);
    let old = tape();
    assert_eq!((post("GOTO/4,5,6"), tape(), folder.path().read_dir().unwrap().count()), (1, old, 1));
}

#[test]
fn strict_makes_warnings_errors_and_bad_usage_is_2() {
    let text = cl_text("RAPID; GOTO/1,2,3; WIBBLE/1");
    let status = |flags: &str| pipe(&format!("apt-post --machine linuxcnc {flags}"), &text).status;
    assert_eq!(["", "--strict", "--feed -1", "--wibble"].map(status), [0, 1, 2, 2]);
}

#[test]
fn a_closed_pipe_ends_a_tool_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cl-linearize"));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("long.cl"), cl_text("FROM/0,0,0; GOTO/1000,0,0")).unwrap();
    command
        .args(["--max-length", "0.001", "long.cl"])
        .current_dir(&folder)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let done = child.wait_with_output().unwrap();
    assert!(done.status.success() && done.stderr.is_empty(), "{done:?}");
}
