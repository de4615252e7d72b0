//! Laying the text of a profile over those that it extends.

use super::Profile;
use super::catalogue::find;
use crate::diag::{Diagnostic, Log, Place, Span, did_you_mean, nearest};
use serde::Deserialize;
use std::ops::Range;
use std::path::{Path, PathBuf};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue, Deserializer};

/// Profiles are numbered apart from the stream's own sources.
const PROFILE_SOURCE: u16 = u16::MAX;
/// Profiles in one line of descent.
const MOST_LAYERS: usize = 16;
/// Keys that say what a profile is, and so are not handed down.
const OWN_KEYS: [&str; 3] = ["description", "checked", "machin"];

/// The text of one profile.
pub struct Layer {
    pub name: String,
    pub file: Option<PathBuf>,
    pub text: String,
}

impl Layer {
    pub fn blamed(&self, error: Diagnostic, log: &mut Log) -> Diagnostic {
        log.sources.declare(PROFILE_SOURCE, &self.name, 0);
        log.sources.append(PROFILE_SOURCE, &self.text);
        error
    }

    fn span(&self, range: Range<usize>) -> Span {
        let line = self.text.bytes().take(range.start).filter(|&byte| byte == b'\n').count() as u32 + 1;
        Span { place: Place { source: PROFILE_SOURCE, line }, start: range.start as u32, end: range.end as u32 }
    }

    fn unreadable(&self, error: &toml::de::Error) -> Diagnostic {
        // Serde quotes the word that it does not know, and then those that it does.
        let mut quoted = error.message().split('`').skip(1).step_by(2);
        let diagnostic = match quoted.next().filter(|_| error.message().starts_with("unknown ")) {
            Some(word) => {
                let known: Vec<&str> = quoted.collect();
                let guess = nearest(&word.to_lowercase(), known.iter().copied())
                    .or(known.iter().copied().find(|known| known.eq_ignore_ascii_case(word)));
                let guess = did_you_mean(guess);
                Diagnostic::error(format!("`{word}` is not known here{guess}"))
                    .help(format!("there are {}", known.join(", ")))
            }
            None if error.message().starts_with("missing ") => Diagnostic::error(error.message())
                .help("give it, or start from a whole profile with extends = \"linuxcnc\""),
            None => Diagnostic::error(in_plain_words(error.message())),
        };
        diagnostic.at(self.span(error.span().unwrap_or(0..0)))
    }

    fn table(&self) -> Result<DeTable<'_>, Diagnostic> {
        DeTable::parse(&self.text).map(Spanned::into_inner).map_err(|error| self.unreadable(&error))
    }

    /// What it extends. `depth` profiles extend that.
    pub fn parent(&self, depth: usize) -> Result<Option<Layer>, Diagnostic> {
        let table = self.table()?;
        let Some(value) = table.get("extends") else { return Ok(None) };
        let parent = match value.get_ref().as_str() {
            None => Err("this is the name of a machine or of a file, in quotes".into()),
            Some(_) if depth == MOST_LAYERS => Err("these profiles extend each other in a circle".into()),
            Some(name) => find(name, Path::new(&self.name).parent().unwrap_or(Path::new(""))),
        };
        parent.map(Some).map_err(|error| error.at(self.span(value.span())))
    }

    pub fn laid_over<'a>(&'a self, sum: &mut DeTable<'a>) -> Result<Profile, Diagnostic> {
        let own = self.table()?;
        OWN_KEYS.into_iter().chain(["without"]).for_each(|key| drop(sum.remove(key)));
        for key in own.get("without").and_then(|keys| keys.get_ref().as_array()).into_iter().flatten() {
            if let Some(name) = key.get_ref().as_str().filter(|key| !remove(sum, key)) {
                let known = keys(sum);
                let guess = known.iter().map(String::as_str).find(|known| known.ends_with(&format!(".{name}")));
                let guess = guess.or_else(|| nearest(name, known.iter().map(String::as_str)));
                let guess = did_you_mean(guess);
                let error = Diagnostic::error(format!("the profile that this extends has no such key{guess}"));
                return Err(error.at(self.span(key.span())));
            }
        }
        // Handing down a length with other units on it would change the machine.
        let units = |table: &DeTable| {
            ["lengths", "format.units"].into_iter().find_map(|key| Some(look_up(table, key)?.1.as_str()?.to_owned()))
        };
        let before = units(sum);
        merge(sum, own.clone());
        if let (Some(before), Some((span, _))) = (before, look_up(&own, "lengths").or(look_up(&own, "format.units")))
            && Some(&before) != units(sum).as_ref()
        {
            let error = Diagnostic::error(format!("the profile that this extends gives its lengths in {before}"));
            return Err(error.at(self.span(span)).help(format!("give yours in the same, with lengths = \"{before}\"")));
        }
        let profile = Profile::deserialize(Deserializer::from(Spanned::new(0..0, sum.clone())));
        let mut profile = profile.map_err(|error| self.unreadable(&error))?;
        profile.vet().map_err(|fault| {
            let found = fault.keys.iter().find_map(|key| Some((key, look_up(&own, key)?.0)));
            let (key, span) = found.unwrap_or((&fault.keys[0], 0..0));
            Diagnostic::error(format!("`{key}` cannot be used: {}", fault.why)).at(self.span(span))
        })?;
        profile.name.clone_from(&self.name);
        Ok(profile)
    }
}

/// Serde names the type that it wanted as Rust does.
fn in_plain_words(message: &str) -> String {
    let Some((found, wanted)) = message.strip_prefix("invalid ").and_then(|rest| rest.rsplit_once(", expected "))
    else {
        return message.to_owned();
    };
    let wanted = match wanted {
        "f64" => "a number, with no quotes",
        "u8" | "u32" | "usize" => "a whole number that is not negative",
        "a sequence" => "a list, in square brackets",
        "a string" => "text, in quotes",
        "a boolean" => "true or false",
        "struct Decimals" => "a table, as in { inch = 4, mm = 3 }",
        _ if wanted.starts_with("struct ") => "a table",
        _ => wanted,
    };
    format!("expected {wanted}, not {}", found.split_once(": ").map_or(found, |parts| parts.1))
}

/// Every dotted key of a table.
fn keys(table: &DeTable) -> Vec<String> {
    let within = |(key, value): (&Spanned<DeString>, &Spanned<DeValue>)| {
        let inner = value.get_ref().as_table().map(keys).unwrap_or_default();
        let key = key.get_ref().to_string();
        inner.iter().map(|inner| format!("{key}.{inner}")).chain([key.clone()]).collect::<Vec<_>>()
    };
    table.iter().flat_map(within).collect()
}

/// Where a dotted key is written, and its value.
fn look_up<'t, 'a>(table: &'t DeTable<'a>, key: &str) -> Option<(Range<usize>, &'t DeValue<'a>)> {
    match key.split_once('.') {
        Some((first, rest)) => look_up(table.get(first)?.get_ref().as_table()?, rest),
        None => table.get_key_value(key).map(|(key, value)| (key.span(), value.get_ref())),
    }
}

fn remove(table: &mut DeTable, key: &str) -> bool {
    let Some((first, rest)) = key.split_once('.') else { return table.remove(key).is_some() };
    if let Some(DeValue::Table(inner)) = table.get_mut(first).map(Spanned::get_mut) {
        remove(inner, rest)
    } else {
        false
    }
}

/// Tables are merged key by key; any other value is replaced.
fn merge<'a>(sum: &mut DeTable<'a>, own: DeTable<'a>) {
    for (key, mut value) in own {
        if let (Some(DeValue::Table(mut below)), DeValue::Table(above)) =
            (sum.remove(&**key.get_ref()).map(Spanned::into_inner), value.get_mut())
        {
            merge(&mut below, std::mem::take(above));
            *above = below;
        }
        sum.insert(key, value);
    }
}
