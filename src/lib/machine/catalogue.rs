//! Finding a profile, by name, by file or by a MACHIN statement.

use super::layer::Layer;
use super::profile::Profile;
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

/// The largest profile that is read, in bytes.
const LONGEST: u64 = 1 << 20;
/// A longer chain of `extends` is taken for a circle.
const MOST_LAYERS: usize = 16;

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
    while let Some(parent) = parent(&layers[0], layers.len()).map_err(|error| layers[0].quoted(error, log))? {
        layers.insert(0, parent);
    }
    // Each parent has passed its checks before the next layer is merged, so a new fault belongs to that layer.
    let (mut merged, mut profile) = (DeTable::default(), None);
    for layer in &layers {
        profile = Some(layer.merge_into(&mut merged).map_err(|error| layer.quoted(error, log))?);
    }
    let mut profile = profile.ok_or("there is no profile")?;
    profile.files = layers.iter().rev().filter_map(Layer::file).map(Path::to_owned).collect();
    Ok(profile)
}

/// The profile that `layer` extends. `depth` layers have been loaded so far.
fn parent(layer: &Layer, depth: usize) -> Result<Option<Layer>, Diagnostic> {
    let Some((name, span)) = layer.parent()? else { return Ok(None) };
    if depth == MOST_LAYERS {
        return Err(Diagnostic::error("these profiles extend each other in a circle").at(span));
    }
    find(&name, layer.file().and_then(Path::parent).unwrap_or(Path::new(""))).map(Some).map_err(|error| error.at(span))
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

fn find(name: &str, folder: &Path) -> Result<Layer, Diagnostic> {
    if let Some((name, text)) = BUILT_IN.iter().find(|known| known.0.eq_ignore_ascii_case(name)) {
        return Ok(Layer::built_in(name, text));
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
    Ok(Layer::from_file(path, text))
}

#[cfg(test)]
mod tests {
    use super::super::control::ControlKind;
    use super::*;

    #[test]
    fn every_built_in_profile_is_valid() {
        for (name, _) in BUILT_IN {
            assert_eq!(load(name, &mut Log::default()).map(|profile| profile.name), Ok(name.to_string()));
        }
    }

    #[test]
    fn every_built_in_profile_states_its_control() {
        for (name, text) in BUILT_IN {
            assert!(DeTable::parse(text).unwrap().get_ref().contains_key("control"), "{name}");
        }
    }

    fn load_text(text: &str) -> Result<Profile, Diagnostic> {
        let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
        std::fs::write(&file, text).unwrap();
        load(file.path().to_str().unwrap(), &mut Log::default())
    }

    #[test]
    fn a_copy_of_a_built_in_profile_without_the_control_key_has_the_same_control() {
        for (name, text) in BUILT_IN.iter().filter(|known| !known.1.contains("extends =")) {
            let copy: Vec<_> = text.lines().filter(|line| !line.starts_with("control =")).collect();
            let original = load(name, &mut Log::default()).unwrap();
            assert_eq!(load_text(&copy.join("\n")).unwrap().control, original.control, "{name}");
        }
    }

    #[test]
    fn the_control_is_inherited_unless_the_syntax_changes() {
        let control = |text| load_text(text).map(|profile| profile.control);
        assert_eq!(control("extends = 'fanuc'\nblocks.mm = 'G71'"), Ok(ControlKind::Fanuc));
        assert_eq!(control("extends = 'fanuc'\ncontrol = 'linuxcnc'"), Ok(ControlKind::LinuxCnc));
        assert_eq!(control("extends = 'grbl'\nsyntax = 'klartext'"), Ok(ControlKind::Heidenhain));
        assert_eq!(control("extends = 'heidenhain'\nwithout = ['syntax']"), Ok(ControlKind::Generic));
        assert!(control("extends = 'grbl'\ncontrol = 'heidenhain'").is_err());
    }

    #[test]
    fn tip_control_is_another_name_for_tcp() {
        let tcp = |text: &str| {
            let tcp = load_text(&format!("extends = 'haas-umc750'\n{text}")).unwrap().kinematics?.tcp?;
            Some([tcp.on, tcp.off].map(|template| template.fill(&[]).concat()))
        };
        assert_eq!(tcp("kinematics.tip_control.on = 'G43.4'").unwrap(), ["G43.4", "G43"]);
        assert_eq!(tcp("without = ['kinematics.tip_control']"), None);
        let old = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/profiles/v1-haas-umc750.toml");
        let chain = load_text(&format!("extends = '{old}'\nkinematics.tcp.off = 'G49'")).unwrap().kinematics.unwrap();
        assert_eq!(chain.tcp.unwrap().off.fill(&[]), ["G49"]);
        assert!(load_text("extends = 'haas-umc750'\n[kinematics]\ntcp.on = 'A'\ntip_control.on = 'B'").is_err());
    }
}
