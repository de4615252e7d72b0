//! Matching `--source` files with those that the stream names.

use crate::diag::{Diagnostic, Failed, Log, Sources};
use crate::text;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The most bytes in one source file. Browsers hold no string much longer.
const LONGEST: u64 = 200 << 20;

/// Each of the stream's sources by its number, with its text if it is among `files`.
pub fn read(files: &[PathBuf], log: &mut Log) -> Result<Value, Failed> {
    let mut texts = BTreeMap::new();
    for file in files {
        let text = decoded(file)?;
        let (sources, checksum) = (&log.sources, Sources::fingerprint(&text));
        let free = || sources.numbers().filter(|source| !texts.contains_key(source));
        let is_named =
            |source: &u16| sources.name(*source).is_some_and(|name| Path::new(name).file_name() == file.file_name());
        let same: Vec<_> = free().filter(|&source| sources.checksum(source) == Some(checksum)).collect();
        let source = same.iter().copied().find(is_named).or(same.first().copied());
        let Some(source) = source.or_else(|| free().find(is_named)) else {
            return Err(unrelated_source(file, sources).into());
        };
        if same.is_empty() {
            let warning = format!("{} has changed since the path was made, so its lines may not match", file.display());
            log.report(Diagnostic::warning(warning).help("make the path again"));
        }
        texts.insert(source, text);
    }
    let entry = |source| json!({"number": source, "name": log.sources.name(source), "text": texts.remove(&source)});
    Ok(log.sources.numbers().map(entry).collect())
}

fn decoded(file: &Path) -> Result<String, Diagnostic> {
    let mut bytes = vec![];
    std::fs::File::open(file)
        .and_then(|opened| opened.take(LONGEST + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read {}: {error}", file.display()))?;
    if bytes.len() as u64 > LONGEST {
        let error = format!("{} is over {} MB, which is too long for a page", file.display(), LONGEST >> 20);
        return Err(Diagnostic::error(error).help("leave out --source"));
    }
    Some(text::decode(&bytes)).filter(|text| !text::is_binary(text)).ok_or_else(|| {
        Diagnostic::error(format!("{} is a binary file, and has no lines to show", file.display()))
            .help("--source takes the part program or the CL text")
    })
}

fn unrelated_source(file: &Path, sources: &Sources) -> Diagnostic {
    let names: Vec<_> = sources.numbers().filter_map(|source| sources.name(source)).take(8).collect();
    let help = match &names[..] {
        [] => "the stream names no source; leave out --source".into(),
        names => format!("give each file once; the stream names {}", names.join(", ")),
    };
    Diagnostic::error(format!("the path was not made from {}", file.display())).help(help)
}
