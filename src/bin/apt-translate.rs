//! The flags of `apt-translate`.

use clap::Parser;
use cltape::apt::{self, Options};
use cltape::cl::Content;
use cltape::cli::{self, Common, Depfile, OnFailure};
use cltape::diag::Diagnostic;
use cltape::siegel;
use std::path::PathBuf;
use std::process::ExitCode;

/// Translates an APT part program into instruction records for apt-calc
#[derive(Parser)]
#[command(
    name = "apt-translate",
    version,
    after_help = "Example: apt-translate part.apt | apt-calc | apt-post --machine bendix3 > part.tap"
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// Give a scalar this value in place of its first assignment
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = cli::assignment)]
    define: Vec<(String, f64)>,
    /// Look for INCLUD, LIBRY and MESH files in this folder too
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    #[command(flatten)]
    depfile: Depfile,
    /// The language of the part program
    #[arg(long, value_enum, ignore_case = true, default_value_t = Language::Apt)]
    language: Language,
    /// The spindle speed, for Siegel's language, which has no word for it [default: the machine's]
    #[arg(long, value_name = "RPM", value_parser = cli::positive)]
    spindle: Option<f64>,
    /// Stop a program whose loops and macros run more statements than this
    #[arg(long, value_name = "N", default_value_t = Options::default().most_statements)]
    max_statements: u64,
    /// Stop a program whose macro calls are nested deeper than this
    #[arg(long, value_name = "N", default_value_t = Options::default().deepest_call)]
    max_depth: usize,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Language {
    Apt,
    /// Siegel's language of 1955: plane outlines of lines and circles
    Siegel,
}

/// The flags that were given and that apply only to APT.
fn apt_flags(options: &Options) -> impl Iterator<Item = &'static str> {
    let default = Options::default();
    let given = [
        ("-D", !options.overrides.is_empty()),
        ("-I", !options.search_path.is_empty()),
        ("--max-statements", options.most_statements != default.most_statements),
        ("--max-depth", options.deepest_call != default.deepest_call),
    ];
    given.into_iter().filter_map(|(flag, given)| given.then_some(flag))
}

fn main() -> ExitCode {
    let flags: Flags = cli::parse();
    let mut options = Options::default();
    (options.overrides, options.search_path) = (flags.define, flags.include);
    (options.most_statements, options.deepest_call) = (flags.max_statements, flags.max_depth);
    flags.common.write_stream(Content::Instructions, OnFailure::Withhold, |sink, log| {
        let input = flags.common.input()?;
        let path = input.path().map(PathBuf::from);
        let included = if flags.language == Language::Apt {
            input.reject_siegel()?;
            if flags.spindle.is_some() {
                log.report(Diagnostic::warning("--spindle has no effect in APT").help("use SPINDL in the program"));
            }
            apt::translate(&input.part_program()?, path.as_deref(), &options, sink, log)?
        } else {
            for flag in apt_flags(&options) {
                log.report(Diagnostic::warning(format!("{flag} has no effect in Siegel's language")));
            }
            let mut options = siegel::Options::default();
            options.spindle_speed = flags.spindle;
            siegel::translate(&input.part_program()?, path.as_deref(), &options, sink, log)?;
            vec![]
        };
        flags.depfile.write(&flags.common, &included)
    })
}
