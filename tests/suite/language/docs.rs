//! The pages that describe the language say what the tools do.

use super::translate;
use cltape::apt::Options;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, SystemTime};
use tempfile::TempDir;

const TUTORIAL: &str = include_str!("../../../docs/tutorial.md");
const GEOMETRY: &str = include_str!("../../../docs/geometry.md");

/// The tutorial's fenced blocks: the words after each opening fence, and the text.
fn blocks() -> impl Iterator<Item = (&'static str, &'static str)> {
    TUTORIAL.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// A folder with each block that is marked with the name of a file.
fn tutorial_files() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in blocks().filter_map(|(fence, text)| Some((fence.split_once(' ')?.1, text))) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// All that a command line prints. It must succeed.
#[track_caller]
fn shell(folder: &Path, line: &str) -> String {
    let tools = Path::new(env!("CARGO_BIN_EXE_apt-translate")).parent().unwrap();
    let path = format!("{}:{}", tools.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(folder).env_clear().env("PATH", path);
    let done = command.output().unwrap();
    let text = String::from_utf8(done.stdout).unwrap();
    assert!(done.status.success(), "{line}\n{text}");
    text
}

#[test]
fn the_tutorials_commands_print_what_it_shows() {
    let folder = tutorial_files();
    let sessions: String = blocks().filter(|block| block.0 == "console").map(|block| block.1).collect();
    assert!(sessions.starts_with("$ "));
    for (line, shown) in sessions.split("$ ").filter_map(|step| step.split_once('\n')) {
        let printed = shell(folder.path(), line);
        assert!(printed.split_whitespace().eq(shown.split_whitespace()), "{line}\n{printed}");
    }
}

#[test]
fn the_tutorials_part_posts_for_both_machines() {
    let folder = tutorial_files();
    blocks().filter(|block| block.0 == "sh").for_each(|(_, lines)| drop(shell(folder.path(), lines)));
    for (name, corner) in [("plate.tap", "X+45000"), ("plate.ngc", "X4.25")] {
        let tape = fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(tape.contains(corner), "{tape}");
    }
}

#[test]
fn the_tutorials_makefile_posts_again_when_an_included_file_changes() {
    let folder = tutorial_files();
    let posted = || shell(folder.path(), "make").matches("apt-post").count();
    assert_eq!([posted(), posted()], [2, 0]);
    let length = |name: &str| fs::metadata(folder.path().join(name)).unwrap().len();
    assert!(length("plate-6.tap") > length("plate-4.tap"));
    let holes = File::options().write(true).open(folder.path().join("holes.apt")).unwrap();
    holes.set_modified(SystemTime::now() + Duration::from_secs(5)).unwrap();
    assert_eq!(posted(), 2);
}

#[test]
fn every_form_is_in_the_reference() {
    let page = GEOMETRY.replace("\\|", "|");
    for kind in ["POINT", "LINE", "PLANE", "CIRCLE", "VECTOR", "MATRIX", "PATERN"] {
        let log = translate(&format!("X = {kind}/'no such form'\nFINI"), &Options::default());
        let listed = log.diagnostics()[0].helps().concat();
        let forms: Vec<_> = listed.lines().map(str::trim).filter(|line| line.starts_with(kind)).collect();
        assert!(forms.len() > 5, "{listed}");
        for form in forms {
            assert!(page.contains(&format!("`{form}`")), "docs/geometry.md lacks {form}");
        }
    }
}
