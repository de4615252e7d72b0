//! Finding a profile, by name, by file or by a MACHIN statement.

use super::Profile;
use super::layer::Layer;
use crate::cl::Command;
use crate::cl::print::Statement;
use crate::diag::{Diagnostic, Log, did_you_mean, nearest};
use crate::text;
use std::path::{Path, PathBuf};
use toml::de::DeTable;

macro_rules! profiles {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../../profiles/", $name, ".toml")))),*] };
}

const BUILT_IN: &[(&str, &str)] = profiles!("bendix3" "linuxcnc" "grbl" "fanuc" "haas" "heidenhain" "siemens840d" "basic-mill" "linuxcnc-xyzac" "haas-umc750");

/// Bytes in a profile.
const LONGEST: u64 = 1 << 20;

/// The profiles that are built in.
pub fn built_in() -> impl Iterator<Item = Profile> {
    built_in_names().filter_map(|name| load(name, &mut Log::default()).ok())
}

pub(crate) fn built_in_names() -> impl Iterator<Item = &'static str> {
    BUILT_IN.iter().map(|known| known.0)
}

/// A built-in profile by its name, or a TOML file by its path.
pub fn load(name: &str, log: &mut Log) -> Result<Profile, Diagnostic> {
    let mut layers = vec![find(name, Path::new(""))?];
    while let Some(parent) = layers[0].parent(layers.len()).map_err(|error| layers[0].blamed(error, log))? {
        layers.insert(0, parent);
    }
    // Each is whole by itself, so a fault in the sum is that of the one on top.
    let (mut sum, mut profile) = (DeTable::default(), None);
    for layer in &layers {
        profile = Some(layer.laid_over(&mut sum).map_err(|error| layer.blamed(error, log))?);
    }
    let mut profile = profile.ok_or("there is no profile")?;
    profile.files = layers.iter().rev().filter_map(|layer| layer.file.clone()).collect();
    Ok(profile)
}

/// The built-in profile that a MACHIN statement selects. Numbers after those that the profile lists are not looked at.
pub fn for_machin(command: &Command) -> Option<Profile> {
    let statement = format!("{},", Statement(command)).replace('\'', "").to_uppercase();
    let selects = |name: &str| statement.starts_with(&format!("MACHIN/{},", name.to_uppercase())).then_some(name.len());
    let fit = |&(name, text): &(&'static str, &str)| {
        let table = DeTable::parse(text).ok()?.into_inner();
        let listed = table.get("machin").and_then(|names| names.get_ref().as_array()).into_iter().flatten();
        listed
            .filter_map(|name| name.get_ref().as_str())
            .chain([name])
            .filter_map(selects)
            .max()
            .map(|length| (length, name))
    };
    load(BUILT_IN.iter().filter_map(fit).max()?.1, &mut Log::default()).ok()
}

pub(super) fn find(name: &str, folder: &Path) -> Result<Layer, Diagnostic> {
    if let Some((name, text)) = BUILT_IN.iter().find(|known| known.0.eq_ignore_ascii_case(name)) {
        return Ok(Layer { name: name.to_string(), file: None, text: text.to_string() });
    }
    if !name.contains(['.', '/']) {
        let guess = did_you_mean(nearest(&name.to_lowercase(), built_in_names()));
        let help = format!(
            "the machines are {}; a profile of your own is named by its file, as in mill.toml",
            built_in_names().collect::<Vec<_>>().join(", ")
        );
        return Err(Diagnostic::error(format!("there is no machine `{name}`{guess}")).help(help));
    }
    let path: PathBuf = folder.join(name);
    let text = text::read_file(&path, LONGEST)?;
    Ok(Layer { name: path.display().to_string(), file: Some(path), text })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_profile_is_valid() {
        for (name, _) in BUILT_IN {
            assert_eq!(load(name, &mut Log::default()).map(|profile| profile.name), Ok(name.to_string()));
        }
    }
}
