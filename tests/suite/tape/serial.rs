//! `--device`, on pseudo-terminals that the tests make.

use super::{PROGRAM, punch};
use serialport::{SerialPort, TTYPort};
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::time::Duration;

/// A new pair's descriptors pass to any child that is started before they have been replaced.
static STARTING: Mutex<()> = Mutex::new(());
/// Long enough for a row to come, if one were coming.
const QUIET: Duration = Duration::from_millis(300);

/// The far end of a line that `tape-punch` is sending down.
struct Punch {
    far: TTYPort,
    near: TTYPort,
    tool: Child,
    rows: Vec<u8>,
}

impl Punch {
    /// `flags` has `{}` for the terminal's name. With none, the terminal is standard output.
    fn start(flags: &str, text: &str) -> Punch {
        let _alone = STARTING.lock();
        let [far, near] = <[_; 2]>::from(TTYPort::pair().unwrap()).map(|end| end.try_clone_native().unwrap());
        let (mut command, name) = (Command::new(env!("CARGO_BIN_EXE_tape-punch")), near.name().unwrap());
        if !flags.contains("{}") {
            command.stdout(std::fs::File::options().write(true).open(&name).unwrap());
        }
        command.args(flags.replace("{}", &name).split_whitespace()).stdin(Stdio::piped()).stderr(Stdio::piped());
        let mut tool = command.spawn().unwrap();
        // Bad usage ends it before it reads.
        let _ = tool.stdin.take().unwrap().write_all(text.as_bytes());
        Punch { far, near, tool, rows: vec![] }
    }

    /// Reads until it has so many rows.
    fn take(&mut self, rows: usize) {
        let mut more = vec![0; rows - self.rows.len()];
        self.far.set_timeout(Duration::from_secs(60)).unwrap();
        self.far.read_exact(&mut more).unwrap();
        self.rows.extend(more);
    }

    /// Reads until the line is quiet, and says how many rows came.
    fn take_the_rest(&mut self) -> usize {
        self.far.set_timeout(QUIET).unwrap();
        let before = self.rows.len();
        self.far.read_to_end(&mut self.rows).unwrap_err();
        self.rows.len() - before
    }

    fn say(&mut self, code: u8) {
        self.far.write_all(&[code]).unwrap();
    }

    /// The exit status, the messages, and all that was sent.
    fn finish(mut self) -> (i32, String, Vec<u8>) {
        let mut messages = String::new();
        self.tool.stderr.take().unwrap().read_to_string(&mut messages).unwrap();
        self.take_the_rest();
        (self.tool.wait().unwrap().code().unwrap(), messages, self.rows)
    }
}

fn long_program(blocks: usize) -> String {
    "G01X+333F30\n".repeat(blocks) + "M02\n"
}

#[test]
fn a_pause_is_obeyed_with_or_without_parity_and_the_whole_tape_arrives() {
    let (flags, text) = ("--code eia --leader 1 --title A", long_program(60));
    let mut line = Punch::start(&format!("{flags} --device {{}} --wait"), &text);
    assert_eq!(line.take_the_rest(), 0);
    for xoff in [0x13, 0x93] {
        line.say(0x11);
        line.take(line.rows.len() + 50);
        line.say(xoff);
        // What is here by now left before the XOFF. A Fanuc allows ten more.
        let sent_before = line.far.bytes_to_read().unwrap() as usize;
        assert!(line.take_the_rest() <= sent_before + 10);
        assert!(line.tool.try_wait().unwrap().is_none());
    }
    line.say(0x11);
    assert_eq!(line.finish(), (0, String::new(), punch(flags, &text)));
}

#[test]
fn a_pause_that_never_ends_is_an_error_that_says_how_far_it_got() {
    let mut line = Punch::start("--device {} --leader 0 --timeout 0.3", &long_program(2000));
    line.take(30);
    line.say(0x13);
    let (status, messages, rows) = line.finish();
    let blocks = rows.iter().filter(|&&row| row == b'\n').count();
    assert!(status == 1 && messages.contains(&format!("no XON for 0.3 s, after {} of 24006 rows", rows.len())));
    assert!(messages.contains(&format!("block {blocks}, `G01X+333F30`")), "{messages}");
}

#[test]
fn a_lost_link_is_an_error_whether_or_not_it_is_paused() {
    for last_word in [0x11, 0x13] {
        let mut line = Punch::start("--device {} --leader 0", &long_program(2000));
        line.take(100);
        line.say(last_word);
        drop((line.far, line.near));
        let done = line.tool.wait_with_output().unwrap();
        let messages = String::from_utf8_lossy(&done.stderr);
        assert!(done.status.code() == Some(1) && messages.contains("was lost"), "{messages}");
        let sent: usize = messages.split("after ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
        assert!((100..24_006).contains(&sent), "{messages}");
    }
}

#[test]
fn the_line_is_set_as_asked_and_other_flow_control_ignores_xoff() {
    let flags = "--device {} --leader 0 --baud 2400 --framing 7e1 --flow rts-cts --pace 200 --block-delay 0.01";
    let mut line = Punch::start(flags, PROGRAM);
    line.take(1);
    line.say(0x13);
    // A pseudo-terminal keeps no data bits or parity.
    let settings = (line.near.baud_rate().unwrap(), line.near.stop_bits().unwrap(), line.near.flow_control().unwrap());
    assert_eq!(settings, (2400, serialport::StopBits::One, serialport::FlowControl::Hardware));
    assert_eq!(line.finish(), (0, String::new(), format!("%\n{PROGRAM}").into_bytes()));
}

#[test]
fn nothing_goes_to_a_terminal_unless_all_is_well() {
    for (flags, text, status, words) in [
        ("--device {} --code eia", &*(long_program(50) + "X=1\n"), 1, "has no `=`"),
        ("--device {}", &PROGRAM.repeat(2), 1, "with --reel 1"),
        ("--device {} --strict", "G1X1\n", 1, "has no end"),
        ("--device {} --code eia --framing 7E2", PROGRAM, 2, "all 8 channels"),
        ("--device {} --wait --flow none", PROGRAM, 2, "ignores"),
        ("--device {} --read", PROGRAM, 2, "cannot be used with"),
        ("-o {}", PROGRAM, 1, "not written to a terminal"),
        ("", PROGRAM, 2, "not written to a terminal"),
    ] {
        let mut line = Punch::start(flags, text);
        let done = line.tool.wait_with_output().unwrap();
        let messages = String::from_utf8_lossy(&done.stderr);
        assert!(done.status.code() == Some(status) && messages.contains(words), "{flags}: {messages}");
        line.far.set_timeout(Duration::from_millis(10)).unwrap();
        assert!(line.far.read(&mut [0]).is_err(), "{flags}");
    }
}
