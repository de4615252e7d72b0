//! Damaged streams, full disks and kills.

use crate::support::{cl_text, pipe, shell, tools};
use cltape::cl::{Reader, Record};
use cltape::diag::{Failed, Log};
use cltape::{calc, machine, post};
use std::io::Write;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const PART: &str = "CUTTER/1;FEDRAT/5;SPINDL/900\nFROM/2,0,0;GO/(CIRCLE/0,0,1)\nINDIRV/0,1,0
    TLRGT,GOFWD/(CIRCLE/0,0,1),ON,(LINE/YAXIS)\nCYCLE/DRILL,RAPTO,1,FEDTO,-1;GOTO/3,3,0\nFINI";

/// The bytes cut short at each place, and with each bit flipped in turn.
pub fn damaged(whole: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let flipped = |bit: usize| {
        let mut bytes = whole.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    };
    (0..whole.len()).map(|length| whole[..length].to_vec()).chain((0..8 * whole.len()).map(flipped))
}

/// A stage works on records before it can know that they are damaged, and must get as far as knowing.
#[test]
fn no_stage_finishes_with_a_damaged_stream() {
    let mut options = post::Options::default();
    options.machine = Some(machine::load("linuxcnc", &mut Log::default()).unwrap());
    let posted = |bytes: &[u8]| -> Result<(), Failed> {
        post::post(&mut Reader::new(bytes)?, &options, &mut std::io::sink(), &mut Log::default()).map(drop)
    };
    let calculated = |bytes: &[u8]| -> Result<(), Failed> {
        let mut path: Vec<Record> = vec![];
        calc::calculate(&mut Reader::new(bytes)?, &mut path, Default::default(), &mut Log::default())
    };
    let instructions = pipe("apt-translate", PART).bytes;
    let path = pipe("apt-calc", &instructions).bytes;
    assert_eq!((calculated(&instructions), posted(&path)), (Ok(()), Ok(())));
    assert!(damaged(&instructions).all(|bytes| calculated(&bytes).is_err()));
    assert!(damaged(&path).all(|bytes| posted(&bytes).is_err()));
}

/// With its first bytes damaged, a stream is not known for one, and goes to the importer.
#[test]
fn a_damaged_header_or_end_gives_a_message_and_no_tape() {
    let whole = pipe("apt-translate | apt-calc", PART).bytes;
    let (head, end) = (12, whole.len() - 2);
    let heads =
        damaged(&whole[..head]).map(|start| if start.len() < head { start } else { [&start, &whole[head..]].concat() });
    for bytes in heads.chain(damaged(&whole[end..]).map(|last| [&whole[..end], &last].concat())) {
        let outcome = pipe("apt-post --machine linuxcnc", &bytes);
        assert!(outcome.status == 1 && outcome.bytes.is_empty() && outcome.messages.contains("error"), "{outcome:?}");
    }
}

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
