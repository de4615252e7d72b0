//! `cl-plot`: draws a toolpath as an SVG or PNG picture, or as an HTML page that plays it (a backplot).
//!
//! `trace` turns records into a `Scene`, and `drawing` adds the named geometry. `picture` and `page` each show that
//! scene.

mod drawing;
mod options;
mod page;
mod picture;
mod scene;
mod trace;
mod view;

pub use options::{Format, Layer, Options, Size};
pub use view::View;

use crate::cl::Records;
use crate::diag::{Diagnostic, Failed, Log};
use crate::path::Follower;
use std::io::Write;

/// Draws a stream. If an earlier stage failed, the path is drawn as far as it goes and marked as cut short, and the
/// result is still a failure.
pub fn plot(input: &mut dyn Records, options: &Options, out: &mut dyn Write, log: &mut Log) -> Result<(), Failed> {
    let is_page = options.format == Format::Html;
    if is_page && options.size.is_some() {
        log.report(Diagnostic::warning("--size has no effect on a page, which fills its window"));
    }
    if !is_page && !options.sources.is_empty() {
        log.report(Diagnostic::warning("--source has no effect on a picture").help("write a page, with -o FILE.html"));
    }
    let (mut tracer, mut follower) = (trace::Tracer::default(), Follower::default());
    let whole = loop {
        match input.read(log) {
            Ok(Some(record)) => tracer.take(&record, &mut follower)?,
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
