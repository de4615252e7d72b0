use super::linearize::linearized;
use super::*;
use crate::support::{Outcome, cl_text, pipe_in, seeded};

fn diff(flags: &str, a: &str, b: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.cl"), cl_text(a)).unwrap();
    std::fs::write(folder.path().join("b.cl"), if b.starts_with("UNITS") { b.to_owned() } else { cl_text(b) }).unwrap();
    pipe_in(folder.path(), &format!("cl-diff {flags} a.cl b.cl"), "")
}

#[track_caller]
fn differ(a: &str, b: &str, words: &str) {
    let outcome = diff("", a, b);
    let report = String::from_utf8_lossy(&outcome.bytes);
    assert!(outcome.status == 1 && report.contains("differ") && report.contains(words), "wanted `{words}`: {report}");
}

#[test]
fn it_reports_the_largest_deviation_and_the_line_on_each_side() {
    let (a, b) = ("FROM/0,0,0; GOTO/10,0,0", "FROM/0,0,0; GOTO/2,0.1,0; GOTO/6,-0.25,0; GOTO/10,0,0");
    let report =
        "largest deviation: 0.25 mm (tolerance 0.3)\n  a.cl, line 3: (6, 0, 0)\n  b.cl, line 4: (6, -0.25, 0)\n";
    assert_eq!(diff("--tolerance 0.3", a, b).text(), format!("the paths agree\n{report}"));
    differ(a, b, "0.25 mm");
}

#[test]
fn order_counts() {
    let square = |corners: &str| format!("FROM/0,0,0; {corners}; GOTO/0,0,0");
    differ(
        &square("GOTO/1,0,0; GOTO/1,1,0; GOTO/0,1,0"),
        &square("GOTO/0,1,0; GOTO/1,1,0; GOTO/1,0,0"),
        "deviation: 1",
    );
    differ("FROM/0,0,0; GOTO/9,0,0", "FROM/0,0,0; GOTO/6,0,0; GOTO/2,0,0; GOTO/9,0,0", "deviation");
    differ("FROM/0,0,0; GOTO/9,0,0", "FROM/0,0,0; GOTO/8,0,0", "deviation: 1 mm");
    differ("FROM/0,0,0", "STOP", "the number of moves");
    let circle = |turns: u32| format!("FROM/1,0,0; MOVARC/0,0,0,0,0,1,1,ANGLE,{}; GOTO/1,0,0", 360 * turns);
    differ(&circle(1), &circle(2), "deviation");
}

#[test]
fn feeds_rapids_tools_spindle_and_axes_count() {
    let a = "LOADTL/1; SPINDL/900,CLW; FEDRAT/90; FROM/0,0,0; GOTO/5,0,0; GOTO/9,0,0";
    for (from, to, words) in [
        (
            "; GOTO/9",
            "; FEDRAT/93; GOTO/9",
            "the feed differs\n  a.cl, line 7: 90 a minute\n  b.cl, line 8: 93 a minute",
        ),
        ("; GOTO/9", "; RAPID; GOTO/9", "a rapid"),
        ("LOADTL/1", "LOADTL/2", "the tool differs"),
        ("CLW", "CCLW", "anticlockwise at 900 rpm"),
        ("; GOTO/9", "; SPINDL/OFF; GOTO/9", "off"),
    ] {
        differ(a, &a.replace(from, to), words);
        assert_eq!(diff("--path-only", a, &a.replace(from, to)).status, 0);
    }
    differ(a, &format!("{a},0.6,0,0.8"), "36.8699 degrees");
    assert_eq!(diff("", a, &a.replace("FEDRAT/90", "FEDRAT/0.1,MMPR")).status, 0);
}

#[test]
fn commands_count_where_they_contradict_or_when_asked() {
    let cut = |before: &str| format!("FROM/0,0,0; {before}; GOTO/9,0,0");
    differ(&cut("CUTCOM/LEFT"), &cut("CUTCOM/RIGHT"), "compensation differs");
    differ(&cut("LOADTL/1,ADJUST,1"), &cut("LOADTL/1,ADJUST,2"), "length register differs");
    differ(&cut("ROTABL/90"), &cut(""), "turning of the work");
    for before in ["CUTCOM/LEFT", "COOLNT/ON", "DELAY/1", "STOP"] {
        assert_eq!(["", "--commands"].map(|flags| diff(flags, &cut(before), &cut("")).status), [0, 1], "{before}");
    }
    let pecks = |step: u32| format!("FEDRAT/9; CYCLE/DEEP,RAPTO,2,FEDTO,-9,STEP,{step}; GOTO/0,0,0");
    assert_eq!(["", "--pecks"].map(|flags| diff(flags, &pecks(2), &pecks(4)).status), [0, 1]);
}

#[test]
fn commands_are_compared_by_what_they_mean() {
    let status = |a: &str, b: &str| {
        let [a, b] = [a, b].map(|before| format!("FROM/0,0,0; {before}; GOTO/9,0,0"));
        diff("--commands", &a, &b).status
    };
    // Thirty revolutions at 600 rpm take three seconds.
    assert_eq!(status("SPINDL/600; DELAY/REV,30", "SPINDL/600; DELAY/30"), 1);
    assert_eq!(status("SPINDL/600; DELAY/REV,30", "SPINDL/600; DWELL/3"), 0);
    assert_eq!(status("DELAY/REV,30", "DELAY/30"), 1);
    assert_eq!(status("DELAY/REV,30", "DELAY/REV,20"), 1);
    assert_eq!(status("ISTOP", "STOP"), 0);
    assert_eq!(status("COOLNT/TAPKUL", "COOLNT/FLOOD"), 1);
    assert_eq!(status("COOLNT/FLOOD; COOLNT/MIST,OFF", "COOLNT/ON"), 0);
}

#[test]
fn a_tool_that_turns_right_over_agrees_with_itself() {
    let text = "GOTO/0,0,0,0,0,1; GOTO/1,0,0,0,0,-1; GOTO/7,0,0,0,0,1";
    assert_eq!(diff("", text, text).status, 0);
    crate::support::pipe("cl-linearize --max-length 0.4", cl_text(text)).refused("turns right over");
}

#[test]
fn units_cycles_and_shifts_are_seen_through() {
    assert_eq!(
        diff("", "FEDRAT/254; FROM/0,0,0; GOTO/25.4,0,0", "UNITS/INCHES\nFEDRAT/10\nFROM/0,0,0\nGOTO/1,0,0\nFINI")
            .status,
        0
    );
    let (cycle, plain) = (
        "FROM/0,0,2; CYCLE/DRILL,RAPTO,2,FEDTO,-5,MMPM,9; GOTO/0,0,0",
        "FROM/0,0,2; FEDRAT/9; GOTO/0,0,-5; RAPID; GOTO/0,0,2",
    );
    assert_eq!(diff("", cycle, plain).status, 0);
    differ(&cycle.replace("-5", "-5.5"), plain, "0.5 mm");
    assert_eq!(diff("", "TRANS/1,0,0; FROM/0,0,0; GOTO/1,0,0", "FROM/1,0,0; GOTO/2,0,0").status, 0);
}

#[test]
fn either_path_may_be_standard_input() {
    let (folder, text) = (tempfile::tempdir().unwrap(), cl_text("GOTO/1,2,3"));
    std::fs::write(folder.path().join("a.cl"), &text).unwrap();
    assert_eq!(
        ["- a.cl", "a.cl -", "a.cl", "- -"]
            .map(|files| pipe_in(folder.path(), &format!("cl-diff {files}"), &text).status),
        [0, 0, 0, 2]
    );
}

#[test]
fn a_fault_in_either_file_is_reported_in_that_file() {
    diff("", "GOTO/1,2,3", "GOTO/1,2,3; GOTO/1,2").refused("b.cl:3");
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn a_path_agrees_with_itself_however_it_is_divided(path in any_path(), longest in 0.1..5.0f64) {
        let comparison = compared(&path, &linearized(&path, 0.01, Some(longest)), 0.01);
        prop_assert!(comparison.agrees(), "{comparison:?}");
    }

    #[test]
    fn one_point_out_of_place_is_measured(count in 3..900usize, which: prop::sample::Index, lift in 0.02..5.0f64) {
        let mut poses: Vec<_> = (0..count).map(|n| Pose::upright(Vec3::new(n as f64, (n as f64).sin(), 0.0))).collect();
        let before = cuts(&poses);
        poses[which.index(count)].tip.z += lift;
        let comparison = compared(&before, &cuts(&poses), 0.01);
        prop_assert!(!comparison.agrees() && (comparison.tip.size - lift).abs() < 1e-9, "{comparison:?}");
    }
}
