//! Recognising a text's encoding, and replacing the characters that come with text pasted from a PDF.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Appends a line of UTF-8, or failing that Windows-1252, to `out`. Typeset spaces and dashes become ASCII ones.
pub(super) fn clean_line(bytes: &[u8], out: &mut String) {
    let text =
        std::str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Into::into);
    out.extend(text.char_indices().filter_map(|(at, c)| match c {
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' => None,
        // A soft hyphen inside a word is dropped. Elsewhere it is a minus sign, as many PDFs give it.
        '\u{ad}' if text[..at].ends_with(char::is_alphabetic) && text[at + 2..].starts_with(char::is_alphabetic) => {
            None
        }
        '\u{ad}' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}' => Some('-'),
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        c if c.is_whitespace() && c != '\t' => Some(' '),
        c => Some(c),
    }));
}

/// The byte order of a text that starts with `head`, or `None` if it is not UTF-16.
pub(super) fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
    marked.or_else(|| unmarked_utf16(head)).filter(|&encoding| encoding != encoding_rs::UTF_8)
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(256) & !1];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd * 3 > head.len() => Some(UTF_16LE),
        (even, 0) if even * 3 > head.len() => Some(UTF_16BE),
        _ => None,
    }
}
