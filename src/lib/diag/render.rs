//! Diagnostics as text, in the manner of rustc.

use super::{Diagnostic, Log, Severity, Sources, Span};
use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};

/// The most macro calls that are shown. A longer chain keeps its innermost calls and its outermost.
const CALLS_SHOWN: usize = 4;

/// The log as the tools print it, with ANSI colours if `colour` is set. A source that the stream only names is quoted
/// if the file is still there and unchanged.
pub fn render(log: &mut Log, colour: bool) -> String {
    let places = log.diagnostics().iter().filter_map(Diagnostic::span).map(|span| span.place);
    let named: std::collections::BTreeSet<u16> =
        places.filter(|&place| log.sources.kept_line(place).is_none()).map(|place| place.source).collect();
    named.into_iter().for_each(|source| log.sources.recover(source));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let mut text: String =
        log.diagnostics().iter().map(|diagnostic| render_one(diagnostic, &log.sources, &renderer)).collect();
    if log.left_out() > 0 {
        text += &format!("note: {} more messages are left out\n", log.left_out());
    }
    text
}

fn render_one(diagnostic: &Diagnostic, sources: &Sources, renderer: &Renderer) -> String {
    let level = match diagnostic.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Listing => {
            return format!("{}\n", diagnostic.message().replace(|c: char| c.is_control() && c != '\n', " "));
        }
    };
    let calls = diagnostic.calls();
    let shown = calls.iter().enumerate().filter(|&(n, _)| n + 1 < CALLS_SHOWN || n + 1 == calls.len());
    let places = (diagnostic.span().map(|span| (span, "")).into_iter())
        .chain(diagnostic.related().iter().map(|(span, label)| (*span, label.as_str())))
        .chain(shown.map(|(_, &span)| (span, "in the macro called here")));
    let hidden = (calls.len() > CALLS_SHOWN)
        .then(|| Level::NOTE.message(format!("{} more macro calls are left out", calls.len() - CALLS_SHOWN)));
    let group = (level
        .primary_title(diagnostic.message())
        .elements(places.filter_map(|(span, label)| excerpt(sources, span, label))))
    .elements(hidden)
    .elements(diagnostic.helps().iter().map(|help| Level::HELP.message(help)));
    format!("{}\n\n", renderer.render(&[group]))
}

/// The lines of a span with the span underlined, or just its file and line if the text is not available.
fn excerpt<'a>(sources: &'a Sources, span: Span, label: &'a str) -> Option<Element<'a>> {
    let (name, line) = (sources.name(span.place.source).filter(|_| span.place.line > 0)?, span.place.line as usize);
    let whole_file = sources.text(span.place.source).map(|text| (text, line - 1));
    let quoted = whole_file.or(sources.kept_line(span.place).map(|text| (text, 0))).and_then(|(text, before)| {
        let (start, end) = if span.start < span.end {
            (span.start as usize, span.end as usize)
        } else {
            let offset: usize = text.split_inclusive('\n').take(before).map(str::len).sum();
            let whole = text[offset..].lines().next()?;
            (
                offset + whole.len() - whole.trim_start().len(),
                offset + whole.trim_end().len().max(whole.len() - whole.trim_start().len()),
            )
        };
        text.get(start..end)?;
        let first = text[..start].rfind('\n').map_or(0, |n| n + 1);
        let last = text[end..].find('\n').map_or(text.len(), |n| end + n);
        let kind = if label.is_empty() { AnnotationKind::Primary } else { AnnotationKind::Context };
        let annotation = kind.span(start - first..end - first).label(Some(label).filter(|label| !label.is_empty()));
        Some(Snippet::source(&text[first..last]).line_start(line).path(name).annotation(annotation).into())
    });
    quoted.or_else(|| Some(Origin::path(name).line(line).into()))
}
