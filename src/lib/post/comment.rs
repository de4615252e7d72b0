//! Users' text as comments that stay comments.

use crate::machine::Comments;

/// The comment's lines, each at most `width` characters.
pub fn lines(text: &str, style: &Comments, width: usize) -> Vec<String> {
    const GUARD: &str = "- ";
    let plain = |c: char| match c {
        '(' => '[',
        ')' => ']',
        '%' | ';' => '_',
        _ if style.close.contains(c) => '_',
        ' '..='~' => c,
        _ if c.is_whitespace() => ' ',
        _ => unaccented(c),
    };
    let text: Vec<char> = text.trim().chars().map(plain).collect();
    let room = width.saturating_sub(style.open.len() + style.close.len() + GUARD.len()).max(1);
    let line = |piece: &[char]| {
        let piece: String = piece.iter().collect();
        let squeezed = piece.replace(' ', "").to_uppercase();
        let guard = if style.active.iter().any(|start| squeezed.starts_with(start)) { GUARD } else { "" };
        format!("{}{guard}{piece}{}", style.open, style.close)
    };
    text.chunks(room).map(line).collect()
}

fn unaccented(letter: char) -> char {
    /// For U+00C0 to U+00FF.
    const LATIN: &[u8; 64] = b"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy";
    (letter as usize).checked_sub(0xc0).and_then(|n| LATIN.get(n)).map_or('_', |&plain| plain as char)
}
