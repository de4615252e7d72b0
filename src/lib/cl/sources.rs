//! The records that carry a program's text to `apt-calc`, for its messages to quote.

use super::{Body, Record, Sink, Source};
use crate::diag::{Failed, Place, Sources};

pub fn put_sources(sources: &Sources, sink: &mut dyn Sink) -> Result<(), Failed> {
    for source in sources.numbers() {
        let mut put = |body| sink.put(Record { place: Place { source, line: 0 }, body });
        let (name, checksum) = (sources.name(source).unwrap_or("").to_owned(), sources.checksum(source).unwrap_or(0));
        put(Body::Source(Source { name, checksum }))?;
        let mut rest = sources.text(source).unwrap_or("");
        while let Some(end) = (1..=rest.len().min(1 << 20)).rfind(|&end| rest.is_char_boundary(end)) {
            put(Body::SourceText(rest[..end].to_owned()))?;
            rest = &rest[end..];
        }
    }
    Ok(())
}
