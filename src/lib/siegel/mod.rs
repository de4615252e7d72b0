//! `apt-translate --language siegel`: the language of Arnold Siegel's memo of 1955, to instruction records.
//!
//! `syntax` reads a line, `define` works out its geometry, and `interpret` collects the cuts. `route` offsets them,
//! `gouge` checks that the cutter fits, and `moves` writes its moves.

mod corner;
mod curve;
mod define;
mod gouge;
mod interpret;
mod moves;
mod program;
mod route;
mod syntax;

use crate::cl::{Body, Figure, Record, Sink, Units, put_sources};
use crate::diag::{Diagnostic, Failed, Log, Place, Severity};
use define::{Shape, Symbols};
use std::path::Path;
use syntax::Statement;

/// How many lines are looked at to tell the two languages apart.
const SAMPLED: usize = 200;

/// Settings that the language has no words for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Revolutions a minute, clockwise. Without it, the spindle starts at the machine's default speed.
    pub spindle_speed: Option<f64>,
}

/// Translates the decoded text of a program in Siegel's language.
///
/// `path` is where the text came from, if from a file. `log` must have no sources yet. `sink` is given
/// nothing unless the whole program is free of errors.
pub fn translate(
    text: &str,
    path: Option<&Path>,
    options: &Options,
    sink: &mut dyn Sink,
    log: &mut Log,
) -> Result<(), Failed> {
    let name = log.begin_program(path, text)?;
    if is_apt(text) {
        return Err(Diagnostic::error(format!("{name} is in APT")).help("leave out --language siegel").into());
    }
    let (program, symbols) = interpret::interpret(text, log);
    if log.count(Severity::Error) > 0 {
        return Err(Failed::Logged);
    }
    let segments = route::plan(&program)?;
    gouge::check(&segments)?;
    let moves = moves::records(&program, &segments, options.spindle_speed, log);
    put_sources(&log.sources, sink)?;
    sink.put(Record { place: Place::default(), body: Body::Units(Units::Inch) })?;
    figures(&symbols).chain(moves).try_for_each(|record| sink.put(record))
}

/// Whether a text, or the start of one, is in Siegel's language. A few scalars of APT can look like its definitions.
pub(crate) fn recognises(text: &str) -> bool {
    let lines = || syntax::lines(text).take(SAMPLED);
    let statements = || lines().filter_map(|(line, span)| syntax::statement(line, span).ok());
    let is_geometry = |statement| matches!(statement, Statement::Define(..) | Statement::Straight { .. });
    let has_apt = lines().any(|(line, _)| line.contains('/') || line.eq_ignore_ascii_case("FINI"));
    !has_apt && 2 * statements().count() > lines().count() && statements().any(is_geometry)
}

/// APT has a slash in most statements, and Siegel's language has none.
fn is_apt(text: &str) -> bool {
    let lines = || syntax::lines(text).take(SAMPLED);
    let slashes = lines().filter(|(line, _)| line.contains('/') && !line.contains("//")).count();
    slashes > 1 && slashes > lines().filter(|&(line, span)| syntax::statement(line, span).is_ok()).count()
}

fn figures(symbols: &Symbols) -> impl Iterator<Item = Record> {
    let named = symbols.defined().iter().take(Figure::MOST_NAMED).map(|&(symbol, shape)| {
        let name = symbol.to_string();
        let figure = match shape {
            Shape::Point(point) => Figure::point(&name, point.push(0.0)),
            Shape::Line(line) => Figure::line(&name, line),
            Shape::Circle(circle) => Figure::circle(&name, circle),
        };
        figure.at(symbol.span.place)
    });
    let left_out = symbols.defined().len().saturating_sub(Figure::MOST_NAMED);
    named.chain((left_out > 0).then(|| Figure::left_out(left_out).at(Place::default())))
}
