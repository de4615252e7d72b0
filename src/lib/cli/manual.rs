//! A tool's manual page and shell completions, made from its flags.

use super::exit::print_plain;
use clap::builder::PossibleValuesParser;
use clap::{Command, Parser};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};
use std::io::{self, Write};
use std::process::ExitCode;

/// The tools, in the order of a pipeline.
const TOOLS: [&str; 13] = [
    "apt-translate",
    "apt-calc",
    "cl-import",
    "aircl",
    "cl-transform",
    "cl-weed",
    "cl-linearize",
    "apt-post",
    "nc-read",
    "cl-diff",
    "cl-print",
    "cl-plot",
    "tape-punch",
];

const STATUSES: [(&str, &str); 3] =
    [("0", "Done."), ("1", "Bad input or a failed check, here or earlier in the pipeline."), ("2", "Bad usage.")];

/// `--generate` is parsed apart from the tool's flags, so that it needs none of them and appears in no tool's help.
#[derive(Parser)]
#[command(about = None, long_about = None)]
struct Request {
    /// Print the manual page, or a shell's completions
    #[arg(long, value_name = "KIND")]
    generate: Kind,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Man,
    Bash,
    Zsh,
    Fish,
}

/// Reads a tool's flags. `--generate KIND` in their place prints its manual page or completions, and exits.
pub fn parse<Flags: Parser>() -> Flags {
    let first = std::env::args_os().nth(1).unwrap_or_default();
    if first.to_string_lossy().split('=').next() != Some("--generate") {
        return Flags::parse();
    }
    let (command, mut text) = (Flags::command(), vec![]);
    match Request::parse().generate {
        Kind::Man => page(command, &mut text).expect("a vector takes any bytes"),
        Kind::Bash => completions(command, Shell::Bash, &mut text),
        Kind::Zsh => completions(command, Shell::Zsh, &mut text),
        Kind::Fish => completions(command, Shell::Fish, &mut text),
    }
    std::process::exit(i32::from(print_plain(&String::from_utf8_lossy(&text)) != ExitCode::SUCCESS))
}

fn completions(command: Command, shell: Shell, out: &mut dyn Write) {
    let name = command.get_name().to_owned();
    let mut command = command.mut_args(|flag| match flag.get_long() {
        Some("machine") => flag.value_parser(PossibleValuesParser::new(crate::machine::built_in_names())),
        _ => flag,
    });
    clap_complete::generate(shell, &mut command, name, out);
}

fn page(command: Command, out: &mut dyn Write) -> io::Result<()> {
    let after = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let (notes, examples) = after.split_once("Example").unwrap_or((&after, ""));
    let name = command.get_name().to_owned();
    let man = Man::new(command)
        .title(name.to_uppercase())
        .source(concat!("cltape ", env!("CARGO_PKG_VERSION")))
        .manual("cltape manual");
    man.render_title(out)?;
    man.render_name_section(out)?;
    man.render_synopsis_section(out)?;
    man.render_description_section(out)?;
    if !notes.is_empty() {
        Roff::new().control("PP", []).text([roman(notes.trim())]).to_writer(out)?;
    }
    man.render_options_section(out)?;

    let mut roff = Roff::new();
    roff.control("SH", ["EXAMPLES"]).control("nf", []);
    for example in examples.trim_start_matches(['s', ':']).trim().lines() {
        roff.text([roman(example.trim())]);
    }
    roff.control("fi", []).control("SH", ["EXIT STATUS"]);
    for (status, meaning) in STATUSES {
        roff.control("TP", []).text([bold(status)]).text([roman(meaning)]);
    }
    roff.control("SH", ["SEE ALSO"]);
    for tool in TOOLS.into_iter().filter(|&tool| tool != name) {
        roff.text([bold(tool), roman("(1),")]);
    }
    roff.text([roman("and the full manual, which starts at share/doc/cltape/README.md.")]).to_writer(out)
}
