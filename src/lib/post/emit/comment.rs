//! Users' text as comments that stay comments.

use crate::machine::Comments;
use crate::post::step::Audience;
use crate::text::parse_number;

/// Put before text that the control, nc-read or tape-punch would act on.
const GUARD: &str = "- ";
/// With a stop after it, this start tells the operator to change the tool.
const TOOL_CHANGE: &str = "LOADTOOL";

/// The comment's lines, each at most `width` characters. A task for the operator is shown, if the control can.
pub fn lines(text: &str, style: &Comments, audience: Audience, width: usize) -> Vec<String> {
    let fits = |c: char| {
        !style.forbidden.contains(c)
            && !style.close.contains(c)
            && style.allowed.as_ref().is_none_or(|signs| c.is_ascii_alphanumeric() || signs.contains(c))
    };
    let plain = |c: char| {
        let c = match c {
            '(' => '[',
            ')' => ']',
            '%' | ';' => '_',
            ' '..='~' => c,
            _ if c.is_whitespace() => ' ',
            _ => unaccented(c),
        };
        if !fits(c) {
            ' '
        } else if style.capitals {
            c.to_ascii_uppercase()
        } else {
            c
        }
    };
    let text: Vec<char> = text.chars().map(plain).collect::<String>().trim().chars().collect();
    let room = width.saturating_sub(style.open.len() + style.close.len() + style.message.len().max(GUARD.len())).max(1);
    let line = |(n, piece): (usize, &[char])| {
        let piece: String = piece.iter().collect();
        let squeezed = piece.replace(' ', "").to_uppercase();
        let active =
            style.active.iter().map(String::as_str).chain([TOOL_CHANGE]).any(|start| squeezed.starts_with(start));
        let before = if audience == Audience::Operator && n == 0 {
            &style.message
        } else if active || audience != Audience::Punch && is_for_punch(&squeezed) {
            GUARD
        } else {
            ""
        };
        format!("{}{before}{}{}", style.open, piece.trim_end(), style.close)
    };
    text.chunks(room).enumerate().map(line).collect()
}

fn is_for_punch(squeezed: &str) -> bool {
    matches!(squeezed, "BREAK" | "TMARK") || squeezed.strip_prefix("LEADER").and_then(parse_number).is_some()
}

fn unaccented(letter: char) -> char {
    /// For U+00C0 to U+00FF.
    const LATIN: &[u8; 64] = b"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy";
    (letter as usize).checked_sub(0xc0).and_then(|n| LATIN.get(n)).map_or('_', |&plain| plain as char)
}
