//! Loading profiles that were written for the first release, which had no `control` key and called TCP `tip_control`.

use super::control::ControlKind;
use super::format::Syntax;
use super::keys::look_up;
use super::profile::Profile;
use super::template::{Field, Template};
use crate::diag::Diagnostic;
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// Keys that have been renamed: their table, their old name and their present name.
const RENAMED: [(&str, &str, &str); 1] = [("kinematics", "tip_control", "tcp")];

/// Gives each key its present name. It is done before profiles are merged, so either spelling overrides the other.
///
/// A profile that has both spellings is an error, which comes with the bytes of the old one.
pub fn rename_old_keys(profile: &mut DeTable) -> Result<(), (Diagnostic, Range<usize>)> {
    for (table, old, new) in RENAMED {
        let Some(DeValue::Table(table)) = profile.get_mut(table).map(Spanned::get_mut) else { continue };
        let Some((key, value)) = table.remove_entry(old) else { continue };
        if table.insert(Spanned::new(key.span(), new.into()), value).is_some() {
            let error = Diagnostic::error(format!("`{old}` is the old name of `{new}`, and this profile has both"));
            return Err((error.help(format!("keep `{new}`")), key.span()));
        }
    }
    Ok(())
}

/// The present name of a dotted key, as `without` lists them.
pub fn current_name(key: &str) -> String {
    let renamed = RENAMED.into_iter().find_map(|(table, old, new)| {
        let rest = key.strip_prefix(&format!("{table}.{old}"))?;
        (rest.is_empty() || rest.starts_with('.')).then(|| format!("{table}.{new}{rest}"))
    });
    renamed.unwrap_or_else(|| key.to_owned())
}

/// A profile could change its parent's `syntax` without naming a control. It cannot then inherit the parent's control.
pub fn drop_control_of_other_syntax(own: &DeTable, inherited: &mut DeTable) {
    let is_klartext = |table: &DeTable| look_up(table, "syntax").map(|found| found.1.as_str() == Some("klartext"));
    let mut unwanted = own.get("without").and_then(|keys| keys.get_ref().as_array()).into_iter().flatten();
    let by_default = unwanted.any(|key| key.get_ref().as_str() == Some("syntax")).then_some(false);
    if is_klartext(own).or(by_default).is_some_and(|own| own != is_klartext(inherited).unwrap_or(false)) {
        inherited.remove("control");
    }
}

/// The control of a profile that neither declares nor inherits one, such as a shop's copy of an old built-in profile.
///
/// The first release told the control by these signs, tried in this order. Add none: a new control is declared.
pub fn undeclared_control(profile: &Profile) -> ControlKind {
    let (blocks, comments) = (&profile.blocks, profile.comments.as_ref());
    let uses = |template: &Option<Template>, code| {
        template.iter().flat_map(Template::sample_blocks).any(|block| block.contains(code))
    };
    let is_active = |prefix: &str| comments.is_some_and(|style| style.active.iter().any(|active| active == prefix));
    if profile.syntax == Syntax::Klartext {
        ControlKind::Heidenhain
    } else if profile.feed.number.is_some() {
        ControlKind::Hardwired
    } else if uses(&blocks.mm, "G71") || is_active("$PATH") {
        ControlKind::Sinumerik
    } else if comments.is_some_and(|style| "?!~".chars().all(|command| style.forbidden.contains(command))) {
        ControlKind::Grbl
    } else if profile.format.bare_numbers_are_counts {
        ControlKind::Fanuc
    } else if uses(&blocks.start, "G91.1") || is_active("AXIS,") {
        ControlKind::LinuxCnc
    } else if blocks.leader.as_ref().is_some_and(|leader| leader.has(Field::Number)) {
        ControlKind::Fanuc
    } else {
        ControlKind::Generic
    }
}
