//! The text of one profile, and how it is merged over the profiles that it extends.

use super::checks::check_profile;
use super::keys::{self, look_up};
use super::migration;
use super::profile::Profile;
use super::toml_errors::reworded;
use crate::diag::{Diagnostic, Log, Place, Span, did_you_mean, nearest};
use serde::Deserialize;
use std::ops::Range;
use std::path::{Path, PathBuf};
use toml::Spanned;
use toml::de::{DeTable, Deserializer};

/// The source number in a message about a profile, which no source of the stream has.
const PROFILE_SOURCE: u16 = u16::MAX;
/// Keys that describe one profile, and so are not inherited.
const OWN_KEYS: [&str; 4] = ["description", "checked", "machin", "without"];

/// The text of one profile.
pub struct Layer {
    name: String,
    /// `None` for a built-in profile.
    file: Option<PathBuf>,
    text: String,
}

impl Layer {
    pub fn built_in(name: &str, text: &str) -> Layer {
        Layer { name: name.to_owned(), file: None, text: text.to_owned() }
    }

    pub fn from_file(path: PathBuf, text: String) -> Layer {
        Layer { name: path.display().to_string(), file: Some(path), text }
    }

    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Gives this text to the log, so that `error` can quote it.
    pub fn quoted(&self, error: Diagnostic, log: &mut Log) -> Diagnostic {
        log.sources.declare(PROFILE_SOURCE, &self.name, 0);
        log.sources.append(PROFILE_SOURCE, &self.text);
        error
    }

    fn span(&self, range: Range<usize>) -> Span {
        let line = self.text.bytes().take(range.start).filter(|&byte| byte == b'\n').count() as u32 + 1;
        Span { place: Place { source: PROFILE_SOURCE, line }, start: range.start as u32, end: range.end as u32 }
    }

    fn unreadable(&self, error: &toml::de::Error) -> Diagnostic {
        reworded(error).at(self.span(error.span().unwrap_or(0..0)))
    }

    fn table(&self) -> Result<DeTable<'_>, Diagnostic> {
        DeTable::parse(&self.text).map(Spanned::into_inner).map_err(|error| self.unreadable(&error))
    }

    /// The value of `extends`, and where it is written.
    pub fn parent(&self) -> Result<Option<(String, Span)>, Diagnostic> {
        let table = self.table()?;
        let Some(value) = table.get("extends") else { return Ok(None) };
        let span = self.span(value.span());
        match value.get_ref().as_str() {
            Some(name) => Ok(Some((name.to_owned(), span))),
            None => Err(Diagnostic::error("this is the name of a machine or of a file, in quotes").at(span)),
        }
    }

    /// Merges this profile into `merged`, which holds those that it extends, and reads and checks the result.
    pub fn merge_into<'a>(&'a self, merged: &mut DeTable<'a>) -> Result<Profile, Diagnostic> {
        let mut own = self.table()?;
        migration::rename_old_keys(&mut own).map_err(|(error, range)| error.at(self.span(range)))?;
        OWN_KEYS.into_iter().for_each(|key| drop(merged.remove(key)));
        migration::drop_control_of_other_syntax(&own, merged);
        self.remove_unwanted(&own, merged)?;
        let inherited_units = length_units(merged);
        keys::merge(merged, own.clone());
        // An inherited length that was read in other units would change the machine.
        let own_units = look_up(&own, "lengths").or(look_up(&own, "format.units"));
        if let (Some(before), Some((span, _))) = (inherited_units, own_units)
            && Some(&before) != length_units(merged).as_ref()
        {
            let error = Diagnostic::error(format!("the profile that this extends gives its lengths in {before}"));
            return Err(error.at(self.span(span)).help(format!("give yours in the same, with lengths = \"{before}\"")));
        }
        let profile = Profile::deserialize(Deserializer::from(Spanned::new(0..0, merged.clone())));
        let mut profile = profile.map_err(|error| self.unreadable(&error))?;
        if !merged.contains_key("control") {
            profile.control = migration::undeclared_control(&profile);
        }
        check_profile(&profile).map_err(|fault| {
            let found = fault.keys.iter().find_map(|key| Some((key, look_up(&own, key)?.0)));
            let (key, span) = found.unwrap_or((&fault.keys[0], 0..0));
            Diagnostic::error(format!("`{key}` cannot be used: {}", fault.why)).at(self.span(span))
        })?;
        profile.name.clone_from(&self.name);
        Ok(profile)
    }

    /// Takes the keys that `without` lists out of what is inherited.
    fn remove_unwanted(&self, own: &DeTable, inherited: &mut DeTable) -> Result<(), Diagnostic> {
        for key in own.get("without").and_then(|keys| keys.get_ref().as_array()).into_iter().flatten() {
            let Some(name) = key.get_ref().as_str() else { continue };
            if !keys::remove(inherited, &migration::current_name(name)) {
                let known = keys::all(inherited);
                let guess = known.iter().map(String::as_str).find(|known| known.ends_with(&format!(".{name}")));
                let guess = did_you_mean(guess.or_else(|| nearest(name, known.iter().map(String::as_str))));
                let error = Diagnostic::error(format!("the profile that this extends has no such key{guess}"));
                return Err(error.at(self.span(key.span())));
            }
        }
        Ok(())
    }
}

/// The units of a profile's own lengths, if it states them.
fn length_units(table: &DeTable) -> Option<String> {
    ["lengths", "format.units"].into_iter().find_map(|key| Some(look_up(table, key)?.1.as_str()?.to_owned()))
}
