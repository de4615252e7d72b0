//! `cl-plot`: a path as a picture, or as a page to explore.
//!
//! `trace` turns records into a `Scene`, `drawing` frames its figures, and `picture` and `page` show the same scene.

mod drawing;
mod page;
mod picture;
mod scene;
mod tools;
mod trace;

pub use picture::{Size, View};

use crate::cl::Records;
use crate::diag::{Diagnostic, Failed, Log};
use std::io::Write;
use std::path::{Path, PathBuf};

/// What [`plot`] writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// A picture in vectors
    #[default]
    Svg,
    /// A picture in pixels
    Png,
    /// A page to orbit and play the path in
    #[value(alias = "htm")]
    Html,
}

impl Format {
    /// The one that a file's name ends in.
    pub fn of(file: &Path) -> Option<Format> {
        clap::ValueEnum::from_str(file.extension()?.to_str()?, true).ok()
    }
}

/// Something that can be left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Layer {
    /// The rapid moves
    Rapids,
    /// The holes of cycles
    Holes,
    /// The marks of direction
    Arrows,
    /// The tool axes
    Whiskers,
    /// The named points, lines and circles
    Geometry,
    /// Their names
    Labels,
    /// The grid and its figures
    Grid,
}

/// How [`plot`] runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// SVG by default.
    pub format: Format,
    /// Without one, a picture has all four and a page opens in the isometric.
    pub view: Option<View>,
    /// Of a picture.
    pub size: Option<Size>,
    /// In place of PARTNO's.
    pub title: Option<String>,
    /// Left out of a picture; switched off at first in a page.
    pub hidden: Vec<Layer>,
    /// Files that the path was made from, for a page to show.
    pub sources: Vec<PathBuf>,
}

/// Draws a stream. One that an earlier stage cut short is drawn as far as it goes, marked so, and is still a failure.
pub fn plot(input: &mut dyn Records, options: &Options, out: &mut dyn Write, log: &mut Log) -> Result<(), Failed> {
    let is_page = options.format == Format::Html;
    if is_page && options.size.is_some() {
        log.report(Diagnostic::warning("--size has no effect on a page, which fills its window"));
    }
    if !is_page && !options.sources.is_empty() {
        log.report(Diagnostic::warning("--source has no effect on a picture").help("write a page, with -o FILE.html"));
    }
    let mut tracer = trace::Tracer::default();
    let whole = loop {
        match input.read(log) {
            Ok(Some(record)) => tracer.take(&record).map_err(|error| error.at(record.place))?,
            Ok(None) => break true,
            Err(Failed::Upstream) => break false,
            Err(failed) => return Err(failed),
        }
    };
    let mut scene = tracer.finish(whole, options, &log.sources);
    if whole && scene.vertices.is_empty() && scene.drawings.is_empty() {
        log.report(Diagnostic::warning("there are no moves to draw"));
    }
    if let Some(title) = &options.title {
        title.clone_into(&mut scene.title);
    }
    match options.format {
        Format::Svg => out.write_all(picture::svg(&scene, options).as_bytes())?,
        Format::Png => out.write_all(&picture::png(&scene, options)?)?,
        Format::Html => page::write(&scene, options, out, log)?,
    }
    if whole { Ok(()) } else { Err(Failed::Upstream) }
}
