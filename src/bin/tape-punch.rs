//! The flags of `tape-punch`.

use clap::Parser;
use cltape::cli::{self, Common};
use cltape::tape::{Code, Flow, Framing, Length, Link, Options, Title};
use cltape::text::parse_number;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

/// Turns G-code into the image of a punched tape or back again, draws the tape, or sends it down a serial line
#[derive(Parser)]
#[command(
    name = "tape-punch",
    version,
    allow_negative_numbers = true,
    after_help = "With -o FILE.svg, the tape is drawn to scale. Several reels become FILE-1, FILE-2 and so on.\n\n\
        Example: apt-post --machine bendix3 part.cl | tape-punch --code eia --title 'PART 7' -o part.tape"
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// The tape code [default: iso; --read detects it]
    #[arg(long, value_enum, ignore_case = true)]
    code: Option<Code>,
    /// Blank tape at each end of a reel [default: 12]
    #[arg(long, value_name = "INCHES", value_parser = Length::leader)]
    leader: Option<Length>,
    /// Punch this in the leader as a man-readable title
    #[arg(long, value_name = "TEXT", conflicts_with = "no_rewind_stop")]
    title: Option<Title>,
    /// Pad each block to an even number of characters, for a control's TV check
    #[arg(long)]
    tv: bool,
    /// Add no rewind stop (%) at the start; with --read, leave that one out of the text
    #[arg(long)]
    no_rewind_stop: bool,
    /// Split the tape into reels no longer than this; also in feet or metres, as 300ft or 90m
    #[arg(long, value_name = "INCHES")]
    max_length: Option<Length>,
    /// Only this reel, counting from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    reel: Option<u16>,
    /// Turn a tape image back into text
    #[arg(long, conflicts_with_all = ["leader", "title", "tv", "max_length", "reel", "Serial"])]
    read: bool,
    #[command(flatten)]
    serial: Serial,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Serial line")]
#[group(requires = "device", conflicts_with = "output")]
struct Serial {
    /// Send the tape to the punch or the control on this serial port
    #[arg(long, value_name = "PATH")]
    device: Option<PathBuf>,
    /// Bits per second [default: 9600]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(50..=4_000_000))]
    baud: Option<u32>,
    /// Data bits, parity and stop bits, such as 7E2 [default: 8N2]
    #[arg(long, value_name = "FORM")]
    framing: Option<Framing>,
    /// How the other end asks for a pause [default: xon-xoff]
    #[arg(long, value_enum, ignore_case = true)]
    flow: Option<Flow>,
    /// Send at most this many characters per second
    #[arg(long, value_name = "N", value_parser = row_time)]
    pace: Option<Duration>,
    /// Pause after each block
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    block_delay: Option<Duration>,
    /// Send nothing until the other end asks, with XON
    #[arg(long)]
    wait: bool,
    /// Give up on a pause that lasts longer [default: 600]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = parse_number(text).filter(|seconds| (0.001..=1e6).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or_else(|| "expected seconds, from 0.001 to a million".into())
}

fn row_time(text: &str) -> Result<Duration, String> {
    let pace = parse_number(text).filter(|&pace| pace >= 0.1);
    pace.map(|pace| Duration::from_secs_f64(1.0 / pace)).ok_or_else(|| "expected a number of 0.1 or more".into())
}

impl Serial {
    fn link(self) -> Option<Link> {
        let mut link = Link::new(self.device?);
        (link.baud, link.framing) = (self.baud.unwrap_or(link.baud), self.framing.unwrap_or(link.framing));
        (link.flow, link.timeout) = (self.flow.unwrap_or(link.flow), self.timeout.unwrap_or(link.timeout));
        (link.row_time, link.block_delay) = (self.pace.unwrap_or_default(), self.block_delay.unwrap_or_default());
        link.wait = self.wait;
        Some(link)
    }
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    if flags.read {
        return cli::run_tape_reader(&flags.common, flags.code, !flags.no_rewind_stop);
    }
    let mut options = Options::default();
    (options.code, options.leader) = (flags.code.unwrap_or(options.code), flags.leader.unwrap_or(options.leader));
    (options.title, options.max_length) = (flags.title, flags.max_length);
    (options.tv, options.rewind_stop) = (flags.tv, !flags.no_rewind_stop);
    cli::run_punch(&flags.common, &options, flags.serial.link().as_ref(), flags.reel.map(usize::from))
}
