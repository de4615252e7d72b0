//! A full disk or a killed tool leaves the old output file as it was.

use crate::support::{cl_text, shell, tools};
use std::io::Write;
use std::process::{Command, Stdio};
use tempfile::TempDir;

fn long_path(moves: usize) -> String {
    cl_text(&(0..moves).fold("SPINDL/900; FEDRAT/90".to_owned(), |text, n| text + &format!("; GOTO/{n},{},0", n % 7)))
}

#[test]
fn a_full_disk_leaves_the_old_file_whole() {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("long.cls"), long_path(2000)).unwrap();
    shell(folder.path(), "apt-post --machine grbl long.cls -o long.nc; mkdir out; echo whole > out/old").text();
    for command in [
        r#"apt-translate "$ROOT/samples/bracket.apt" -o"#,
        "cl-import long.cls -o",
        "cl-print long.cls -o",
        "cl-plot long.cls -o",
        "apt-post --machine grbl long.cls -o",
        "apt-post --machine grbl long.cls --listing",
        "nc-read --machine grbl long.nc -o",
        "tape-punch long.nc -o",
    ] {
        // The system refuses a write past this limit as it does one to a full disk.
        let outcome = shell(folder.path(), &format!("trap '' XFSZ; ulimit -f 1; {command} out/old"));
        outcome.refused("old is left as it was");
        assert!(outcome.bytes.is_empty());
        assert_eq!(shell(folder.path(), "ls -A out; cat out/old").text(), "old\nwhole\n", "{command}");
    }
}

#[test]
fn a_kill_leaves_the_old_file_whole() {
    let folder = TempDir::new().unwrap();
    let old = folder.path().join("old");
    std::fs::write(&old, "whole").unwrap();
    for words in [&["cl-import"][..], &["apt-post", "--machine", "grbl"]] {
        let mut command = Command::new(tools().join(words[0]));
        let mut child = command.args(&words[1..]).arg("-o").arg(&old).stdin(Stdio::piped()).spawn().unwrap();
        // A pipe holds far less than this, so the tool is well under way, and is waiting for the end.
        let unfinished = long_path(100_000).replace("FINI\n", "");
        child.stdin.as_ref().unwrap().write_all(unfinished.as_bytes()).unwrap();
        child.kill().unwrap();
        assert_eq!(child.wait().unwrap().code(), None);
        assert_eq!(std::fs::read(&old).unwrap(), b"whole");
    }
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags, open};
        if open(folder.path(), OFlags::WRONLY | OFlags::TMPFILE, Mode::RWXU).is_ok() {
            assert_eq!(folder.path().read_dir().unwrap().count(), 1, "nothing is left beside it");
        }
    }
}
