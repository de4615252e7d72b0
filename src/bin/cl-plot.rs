//! The flags of `cl-plot`.

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use cltape::cli::{self, Common, OnFailure};
use cltape::plot::{Format, Layer, Options, Size, View, plot};
use std::io::{IsTerminal, stdout};
use std::path::PathBuf;
use std::process::ExitCode;

/// Draws a toolpath as an SVG or PNG picture, or as an HTML page that plays it (a backplot)
#[derive(Parser)]
#[command(
    name = "cl-plot",
    version,
    after_help = "Examples:\n  apt-translate part.apt | apt-calc --keep-going | cl-plot -o part.png\n  \
                  cl-plot job.cls --source job.cls -o job.html"
)]
struct Flags {
    #[command(flatten)]
    common: Common,
    /// What to write [default: from the output file's extension, or svg]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Draw one view instead of all four; for a page, the view that it opens in
    #[arg(long, value_enum, ignore_case = true)]
    view: Option<View>,
    /// The size of a picture, in pixels [default: 1280x960, or 1000x750 for one view]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// The title, instead of the part's name
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Hide these layers; a page can switch them on again
    #[arg(long, value_enum, ignore_case = true, value_delimiter = ',', value_name = "LAYERS")]
    hide: Vec<Layer>,
    /// Show this part program or CL file in the page, linked to its moves; repeat for included files
    #[arg(long, value_name = "FILE")]
    source: Vec<PathBuf>,
}

fn main() -> ExitCode {
    let Flags { common, format, view, size, title, hide, source } = cli::parse();
    let misuse = |why: &str| Flags::command().error(ErrorKind::InvalidValue, why).exit();
    let file = common.output_file();
    let named = file.filter(|file| file.extension().is_some()).map_or(Some(Format::Svg), Format::of);
    let Some(format) = format.or(named) else {
        misuse("the output's name must end in .svg, .png or .html, unless --format says what to write")
    };
    if file.is_none() && stdout().is_terminal() {
        misuse("a picture is not written to a terminal; name a file, as in -o part.png");
    }
    let mut options = Options::default();
    (options.format, options.view, options.size) = (format, view, size);
    (options.title, options.hidden, options.sources) = (title, hide, source);
    common.write_text(OnFailure::KeepPartial, |input, out, log| plot(input, &options, out, log))
}
