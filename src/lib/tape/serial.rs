//! Sends a tape down a serial line (RS-232), to a punch or to a control for DNC.
//!
//! Rows go one at a time, no faster than the line carries them, so the system's buffer is almost empty when the other
//! end asks for a pause. XON and XOFF are obeyed here and not by the driver, which would miss a DC3 that has parity.

use super::code::Code;
use crate::diag::{Diagnostic, Failed, ProgressMeter};
use serialport::{ClearBuffer, DataBits, FlowControl, Parity, SerialPort, StopBits};
use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::path::PathBuf;
use std::str::FromStr;
use std::time::{Duration, Instant};

const XON: u8 = 0x11;
const XOFF: u8 = 0x13;
/// The most rows that may wait in the driver: enough to keep the line busy.
const MOST_QUEUED: u32 = 1;
/// The time between checks of DSR, which are slow over USB.
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// How the other end asks for a pause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Flow {
    /// It sends DC3 to pause, and DC1 to go on
    #[value(alias = "xonxoff", alias = "xon", alias = "software")]
    XonXoff,
    /// It drops CTS
    #[value(alias = "rtscts", alias = "hardware")]
    RtsCts,
    /// It has no way to ask
    None,
}

/// Data bits, parity and stop bits, read from a form such as `7E2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framing(DataBits, Parity, StopBits);

impl FromStr for Framing {
    type Err = String;

    fn from_str(text: &str) -> Result<Framing, String> {
        let &[data @ (b'7' | b'8'), parity @ (b'N' | b'E' | b'O'), stop @ (b'1' | b'2')] =
            text.to_ascii_uppercase().as_bytes()
        else {
            return Err("expected 7 or 8 data bits, parity N, E or O, and 1 or 2 stop bits, as in 7E2".into());
        };
        let parity = match parity {
            b'E' => Parity::Even,
            b'O' => Parity::Odd,
            _ => Parity::None,
        };
        let data = if data == b'7' { DataBits::Seven } else { DataBits::Eight };
        Ok(Framing(data, parity, if stop == b'1' { StopBits::One } else { StopBits::Two }))
    }
}

impl Framing {
    pub(crate) fn carries_channel_8(self) -> bool {
        self.0 == DataBits::Eight
    }

    /// The bits for one character, including the start bit.
    fn bits(self) -> u32 {
        u32::from(1 + u8::from(self.0) + u8::from(self.1 != Parity::None) + u8::from(self.2))
    }
}

/// A serial line to a punch or a control.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    /// The serial port.
    pub device: PathBuf,
    /// Bits a second.
    pub baud: u32,
    /// With 7 data bits, channel 8 is not sent.
    pub framing: Framing,
    /// How the other end asks for a pause.
    pub flow: Flow,
    /// The least time from one row to the next.
    pub row_time: Duration,
    /// A pause after each block.
    pub block_delay: Duration,
    /// Send nothing until the first XON.
    pub wait: bool,
    /// How long the other end may pause before the transfer fails.
    pub timeout: Duration,
}

/// Why a tape was not sent whole.
enum Fault {
    Lost(String),
    Paused,
    Stalled,
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Fault {
        match error.kind() {
            ErrorKind::TimedOut => Fault::Stalled,
            ErrorKind::BrokenPipe => Fault::Lost("the other end has gone".into()),
            _ => Fault::Lost(error.to_string()),
        }
    }
}

/// What has gone down the line.
#[derive(Default)]
struct Progress {
    rows: u64,
    blocks: u64,
    last_block: String,
    block: String,
}

impl Link {
    /// At 9600 baud, 8N2, with XON/XOFF and pauses of up to ten minutes.
    pub fn new(device: PathBuf) -> Link {
        Link {
            device,
            baud: 9600,
            framing: Framing(DataBits::Eight, Parity::None, StopBits::Two),
            flow: Flow::XonXoff,
            row_time: Duration::ZERO,
            block_delay: Duration::ZERO,
            wait: false,
            timeout: Duration::from_secs(600),
        }
    }

    /// Opens the port and sends an image of `rows` rows. A long one shows a progress bar, if standard error is a terminal.
    pub fn send(&self, image: impl Read, rows: u64, code: Code) -> Result<(), Failed> {
        let (mut line, mut sent) = (self.open()?, Progress::default());
        let row_time = self.row_time.max(Duration::from_secs(self.framing.bits().into()) / self.baud.max(1));
        let mask = if self.framing.carries_channel_8() { 0xff } else { 0x7f };
        let (meter, mut due) = (ProgressMeter::new("sending", rows), Instant::now());
        for row in BufReader::new(image).bytes() {
            let row = row?;
            if let Err(fault) = line.put(row & mask, due) {
                return Err(self.failure(line, fault, &sent, rows));
            }
            // Time that has been lost is not made up with a burst.
            due = (due + row_time).max(Instant::now() + row_time / 2);
            sent.rows += 1;
            match code.character(row) {
                Some('\n') => {
                    (sent.blocks, sent.last_block) = (sent.blocks + 1, std::mem::take(&mut sent.block));
                    due += self.block_delay;
                }
                character => sent.block.extend(character),
            }
            meter.advance(1);
        }
        line.drain().map_err(|fault| self.failure(line, fault, &sent, rows))
    }

    fn open(&self) -> Result<Connection, Failed> {
        let Framing(data, parity, stop) = self.framing;
        let flow = if self.flow == Flow::RtsCts { FlowControl::Hardware } else { FlowControl::None };
        let builder = serialport::new(self.device.to_string_lossy(), self.baud).dtr_on_open(true);
        let mut port =
            builder.data_bits(data).parity(parity).stop_bits(stop).flow_control(flow).open().map_err(|error| {
                Diagnostic::error(format!("cannot open {} as a serial port: {error}", self.device.display()))
                    .help("check its name, that you may write to it, and that nothing else has it; for a file, use -o")
            })?;
        Ok(Connection {
            ready_at: port.read_data_set_ready().unwrap_or(false).then(Instant::now),
            port,
            obeys_xoff: self.flow == Flow::XonXoff,
            is_paused: self.wait,
            timeout: self.timeout,
        })
    }

    fn failure(&self, line: Connection, fault: Fault, sent: &Progress, rows: u64) -> Failed {
        // Closing the port would wait for what is queued, and might send it late.
        let _ = line.port.clear(ClearBuffer::Output);
        let (device, seconds) = (self.device.display(), self.timeout.as_secs_f64());
        let (what, help) = match fault {
            Fault::Lost(why) => (format!("the link to {device} was lost ({why})"), "check the cable and the other end"),
            Fault::Paused => (format!("{device} sent no XON for {seconds} s"), "if it needs longer, raise --timeout"),
            Fault::Stalled => (format!("{device} took nothing for {seconds} s"), "check CTS, or raise --timeout"),
        };
        let error = Diagnostic::error(format!("{what}, after {} of {rows} rows", sent.rows)).help(help);
        if sent.blocks == 0 {
            return error.help("no whole block was sent").into();
        }
        let last = format!("the last whole block sent was block {}, `{:.60}`", sent.blocks, sent.last_block.trim());
        error.help(format!("{last}; what the other end holds is not the whole program")).into()
    }
}

struct Connection {
    port: Box<dyn SerialPort>,
    obeys_xoff: bool,
    is_paused: bool,
    timeout: Duration,
    /// When DSR was last seen, if the other end gives it.
    ready_at: Option<Instant>,
}

impl Connection {
    /// Sends a row once it is due, and the other end is ready for it.
    fn put(&mut self, row: u8, due: Instant) -> Result<(), Fault> {
        let give_up = due.max(Instant::now()) + self.timeout;
        let mut wait = due.saturating_duration_since(Instant::now());
        loop {
            self.listen(wait.min(POLL_INTERVAL))?;
            let now = Instant::now();
            wait = match due.saturating_duration_since(now) {
                Duration::ZERO if self.is_paused => POLL_INTERVAL,
                Duration::ZERO if self.port.bytes_to_write().unwrap_or(0) > MOST_QUEUED => Duration::from_millis(1),
                Duration::ZERO => break,
                left => left,
            };
            if now > give_up {
                return Err(if self.is_paused { Fault::Paused } else { Fault::Stalled });
            }
        }
        self.port.set_timeout(self.timeout).map_err(io::Error::from)?;
        Ok(self.port.write_all(&[row])?)
    }

    /// Takes what the other end has sent, waiting up to `wait` for it.
    fn listen(&mut self, wait: Duration) -> Result<(), Fault> {
        if self.ready_at.is_some_and(|seen| seen.elapsed() > POLL_INTERVAL) {
            if !self.port.read_data_set_ready().map_err(io::Error::from)? {
                return Err(Fault::Lost("DSR has dropped".into()));
            }
            self.ready_at = Some(Instant::now());
        }
        self.port.set_timeout(wait).map_err(io::Error::from)?;
        let mut heard = [0; 4096];
        match self.port.read(&mut heard) {
            Ok(0) => return Err(io::Error::from(ErrorKind::BrokenPipe).into()),
            Ok(count) => {
                let last = heard[..count].iter().map(|byte| byte & 0x7f).rfind(|&code| code == XON || code == XOFF);
                self.is_paused = self.obeys_xoff && last.map_or(self.is_paused, |code| code == XOFF);
            }
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }

    /// Waits for the last rows to leave. The other end may hang up as soon as it has them.
    fn drain(&mut self) -> Result<(), Fault> {
        let give_up = Instant::now() + self.timeout;
        while self.port.bytes_to_write().unwrap_or(0) > 0 {
            if Instant::now() > give_up {
                return Err(Fault::Stalled);
            }
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(())
    }
}
