//! Comments that say something to the control or to the operator.

use crate::diag::{Outcome, refuse};
use crate::machine::Profile;
use crate::nc::dialects::dialect_of;

#[derive(Debug, PartialEq)]
pub struct OperatorNote<'t> {
    /// Without a prefix such as `MSG,`.
    pub text: &'t str,
    /// The n of a note that starts `LOAD TOOL n`.
    pub requested_tool: Option<u32>,
}

impl<'t> OperatorNote<'t> {
    pub fn read(comment: &'t str, profile: &Profile) -> Outcome<Self> {
        let dialect = dialect_of(profile.control);
        if dialect.obeys_abort_comment && after(comment, "ABORT,").is_some() {
            let why = format!("this comment makes {} abort the program", dialect.name);
            return refuse(why, "take it out, or word it otherwise");
        }
        let prefix = profile.comments.as_ref().map_or("", |style| style.message.trim());
        let text = after(comment, prefix).unwrap_or(comment);
        let digits = after(text, "LOAD TOOL ").and_then(|rest| rest.split(|c: char| !c.is_ascii_digit()).next());
        Ok(OperatorNote { text, requested_tool: digits.and_then(|digits| digits.parse().ok()) })
    }
}

/// The rest of a text that has this prefix, in capitals or not.
fn after<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    text.split_at_checked(prefix.len()).filter(|parts| parts.0.eq_ignore_ascii_case(prefix)).map(|parts| parts.1.trim())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::profile;

    #[test]
    fn a_request_for_a_tool_is_found_behind_the_message_prefix() {
        let note = OperatorNote::read("msg, Load tool 12: drill", profile("linuxcnc"));
        assert_eq!(note, Ok(OperatorNote { text: "Load tool 12: drill", requested_tool: Some(12) }));
    }
}
