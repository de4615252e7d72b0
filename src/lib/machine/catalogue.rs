//! Finding a profile: by name, by file, or by a MACHIN statement.

use super::Profile;
use crate::cl::Command;
use crate::cl::print::Statement;
use crate::diag::{Diagnostic, Log, Place, Span, nearest};

const BUILT_IN: &[(&str, &str)] = &[
    ("bendix3", include_str!("../../../profiles/bendix3.toml")),
    ("linuxcnc", include_str!("../../../profiles/linuxcnc.toml")),
];

/// Profiles are numbered apart from the stream's own sources.
const PROFILE_SOURCE: u16 = u16::MAX;

/// The profiles that are built in.
pub fn built_in() -> impl Iterator<Item = Profile> {
    BUILT_IN.iter().filter_map(|(name, text)| parse(name, text).ok())
}

/// A built-in profile by its name, or a TOML file by its path.
pub fn load(name: &str, log: &mut Log) -> Result<Profile, Diagnostic> {
    if let Some((name, text)) = BUILT_IN.iter().find(|known| known.0.eq_ignore_ascii_case(name)) {
        return parse(name, text);
    }
    if !name.contains(['.', '/']) {
        let names = || BUILT_IN.iter().map(|known| known.0);
        let guess =
            nearest(&name.to_lowercase(), names()).map_or(String::new(), |guess| format!("; did you mean `{guess}`?"));
        let help = format!(
            "the machines are {}; a profile of your own is named by its file, as in mill.toml",
            names().collect::<Vec<_>>().join(", ")
        );
        return Err(Diagnostic::error(format!("there is no machine `{name}`{guess}")).help(help));
    }
    let text = crate::text::decode(&std::fs::read(name).map_err(|error| format!("cannot read {name}: {error}"))?);
    log.sources.declare(PROFILE_SOURCE, name, 0);
    log.sources.append(PROFILE_SOURCE, &text);
    parse(name, &text)
}

/// The built-in profile that a MACHIN statement selects. Numbers after those that the profile lists are not looked at.
pub fn for_machin(command: &Command) -> Option<Profile> {
    let statement = format!("{},", Statement(command));
    let selects = |name: &str| statement.starts_with(&format!("MACHIN/{},", name.to_uppercase()));
    built_in().find(|profile| selects(&profile.name) || profile.machin.iter().any(|name| selects(name)))
}

fn parse(name: &str, text: &str) -> Result<Profile, Diagnostic> {
    let span = |range: std::ops::Range<usize>| {
        let line = text.bytes().take(range.start).filter(|&byte| byte == b'\n').count() as u32 + 1;
        Span { place: Place { source: PROFILE_SOURCE, line }, start: range.start as u32, end: range.end as u32 }
    };
    let profile: Profile = toml::from_str(text)
        .map_err(|error| Diagnostic::error(error.message()).at(span(error.span().unwrap_or(0..0))))?;
    if let Some((key, why)) = profile.fault() {
        let start = text.find(&format!("\n{key}")).map_or(0, |at| at + 1);
        return Err(Diagnostic::error(format!("`{key}` cannot be used: {why}")).at(span(start..start + key.len())));
    }
    Ok(Profile { name: name.to_owned(), ..profile })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_profile_is_valid() {
        for (name, text) in BUILT_IN {
            assert_eq!(parse(name, text).map(|profile| profile.name), Ok(name.to_string()));
        }
    }
}
